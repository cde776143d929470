"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from alm_cli.formatting import short_amount
from alm_cli.measures.presentation import (
    COLOURS,
    MOST_SEGMENTS_SHOWN,
    Chart,
    Figures,
    Headline,
    Line,
    Presentation,
    Tables,
    in_percent,
    numbers,
    of_base,
    share_line,
)


def _lines(figures: Figures) -> Iterator[Line]:
    yield Line(["Central estimate", "risk-free", "asset mix", "duration"], (), 0, "central")
    segments = figures.find("central_estimate", method="risk_free")
    for row in segments[: 1 if len(segments) == 2 else MOST_SEGMENTS_SHOWN + 1]:
        (mixed,) = figures.find("central_estimate", method="asset_mix", segment=row["segment"])
        (duration,) = figures.find("macaulay_duration", segment=row["segment"])
        years = "none" if duration["value"] is None else f"{duration['value']:.2f}"
        yield Line(
            [f"  {row['segment']}", figures.money(row), figures.money(mixed), years], [row, duration], 0, "central"
        )
    yield from figures.amounts("reinsurance_recoverable", "Reinsurance recoverable", 24)
    yield from figures.amounts("time_value_of_options", "Time value of options", 25)
    for row in figures.find("extrapolated_share", segment="total"):
        if row["value"]:
            yield share_line("Share of the value that is extrapolated", row, 56)


def _curve(axes: Any, tables: Tables) -> str:
    """Zero and forward rates to a little beyond the last payment or quote."""
    quotes, flows = of_base(tables("quotes")), of_base(tables("cash_flows"))
    last = 1.1 * max(10, *numbers(flows, "time"), *numbers(quotes, "term"))
    rows = [row for row in of_base(tables("curve")) if row["term"] <= last]
    for name, colour in zip(("zero_rate", "forward_rate"), COLOURS, strict=False):
        axes.plot(numbers(rows, "term"), numbers(rows, name), color=colour, label=name.replace("_", " "))
    if quotes:
        terms, kind = numbers(quotes, "term"), quotes[0]["kind"]
        rates = numbers(quotes, "yield" if kind == "bond_prices" else "quoted")
        rates = rates ** (-1 / terms) - 1 if kind == "discount" else rates
        axes.plot(terms, rates, "o", color="black", markersize=2.5, label=f"quotes ({kind.replace('_', ' ')})")
    middle, (low, high) = np.mean(axes.get_ylim()), axes.get_ylim()
    axes.set(xlabel="term, years", ylim=(min(low, middle - 0.005), max(high, middle + 0.005)))
    in_percent(axes.yaxis)
    axes.legend()
    with_quotes = ", and the quotes in their own convention" if quotes else ""
    return f"The curve: annual zero and one-year forward rates{with_quotes}."


def _flows(axes: Any, tables: Tables) -> str:
    """Bonds that come to a single payment are a fund or a zero, which a line marks and a bar would dwarf."""
    rows = [row for row in of_base(tables("cash_flows")) if row["amount"]]
    years = np.ceil(numbers(rows, "time") - 1e-6).astype(int)
    held = np.array([row["segment"] == "assets" for row in rows], bool)
    sides = [("liabilities", ~held, -0.2, COLOURS[1]), ("bonds", held, 0.2, COLOURS[0])]
    if held.sum() == 1:
        term = float(numbers(rows, "time")[held][0])
        axes.axvline(term, color=COLOURS[0], linestyle="--", label=f"the bonds' duration, {term:.3g} years")
        del sides[1]
    for name, chosen, offset, colour in sides:
        totals = np.bincount(years[chosen], numbers(rows, "amount")[chosen])
        if len(paying := np.flatnonzero(totals)):
            axes.bar(paying + offset, totals[paying], 0.4, color=colour, label=name)
            axes.legend()
    axes.set(xlabel="year")
    axes.yaxis.set_major_formatter(short_amount)
    return "The run-off: expected cash flows by year."


PRESENTATION = Presentation(
    _lines,
    [
        Headline("central_estimate", "The present value of the expected payments, with no margin for risk.", weight=1),
        Headline("market_value", "The assets held today.", "Assets held", segment="assets", comes_last=True),
    ],
    {"risk_free": "risk-free"},
    [Chart(_flows, 0), Chart(_curve, 1)],
)
