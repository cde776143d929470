"""The charts of the expected cash flows and of the curve."""

from typing import Any

from alm_cli.presentation.charts import BLUE, ORANGE, ChartData, column_of, label_axis
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.vocabulary import Unit, in_words
from alm_cli.presentation.yearly import yearly_totals

_SHORTEST_CURVE_YEARS = 10
_NARROWEST_RATE_RANGE = 0.01
_BAR_WIDTH = 0.4


def draw_run_off(axes: Any, data: ChartData) -> str:
    """Draws each year's expected outgo beside what the bonds pay.

    Bonds that come to a single payment are a fund or a zero, which a line marks and a bar would dwarf.
    """
    flows = [row for row in data.base_rows("cash_flows") if row["amount"]]
    bond_flows = [row for row in flows if row["segment"] == "assets"]
    liability_flows = [row for row in flows if row["segment"] != "assets"]

    day = data.base.spec.get("valuation_date")
    _draw_bars(axes, yearly_totals(liability_flows, day), "liabilities", ORANGE, offset=-_BAR_WIDTH / 2)
    if len(bond_flows) == 1:
        term = bond_flows[0]["time"]
        axes.axvline(term, color=BLUE, linestyle="--", label=f"the bonds' duration, {term:.3g} years")
    else:
        _draw_bars(axes, yearly_totals(bond_flows, day), "bonds", BLUE, offset=_BAR_WIDTH / 2)

    if flows:
        axes.legend()
    axes.set(xlabel="year")
    label_axis(axes.yaxis, Unit.AMOUNT)
    return "The run-off: expected cash flows by year."


def _draw_bars(axes: Any, totals: dict[int, float], name: str, colour: str, offset: float) -> None:
    if totals:
        axes.bar([year + offset for year in totals], list(totals.values()), _BAR_WIDTH, color=colour, label=name)


def draw_curve(axes: Any, data: ChartData) -> str:
    """Draws zero and forward rates, to a little beyond the last payment or quote."""
    quotes = data.base_rows("quotes")
    payment_times = column_of(data.base_rows("cash_flows"), "time")
    last_term = 1.1 * max(_SHORTEST_CURVE_YEARS, *payment_times, *column_of(quotes, "term"))
    curve = [row for row in data.base_rows("curve") if row["term"] <= last_term]
    terms = column_of(curve, "term")

    axes.plot(terms, column_of(curve, "zero_rate"), color=BLUE, label="zero rate")
    axes.plot(terms, column_of(curve, "forward_rate"), color=ORANGE, label="forward rate")
    if quotes:
        _draw_quotes(axes, quotes)

    # A flat curve would otherwise be magnified until its rounding errors showed.
    low, high = axes.get_ylim()
    padding = max(_NARROWEST_RATE_RANGE - (high - low), 0) / 2
    axes.set(xlabel="term, years", ylim=(low - padding, high + padding))
    label_axis(axes.yaxis, Unit.SHARE)
    axes.legend()

    with_quotes = ", and the quotes in their own convention" if quotes else ""
    return f"The curve: annual zero and one-year forward rates{with_quotes}."


def _draw_quotes(axes: Any, quotes: list[Row]) -> None:
    kind = quotes[0]["kind"]
    terms = column_of(quotes, "term")
    rates = column_of(quotes, "yield" if kind == "bond_prices" else "quoted")
    if kind == "discount":
        rates = rates ** (-1 / terms) - 1
    axes.plot(terms, rates, "o", color="black", markersize=2.5, label=f"quotes ({in_words(kind)})")
