"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator

from alm_cli.formatting import percent
from alm_cli.measures.adequacy.measure import AFTER_TAX, BEFORE_TAX
from alm_cli.measures.presentation import Figures, Headline, Line, Presentation, share_line


def _lines(figures: Figures) -> Iterator[Line]:
    """A line for each scenario and level, after tax if there is any."""
    for row in figures.find("probability_of_adequacy", method=BEFORE_TAX):
        yield share_line("Probability of passing the cash-flow test", row, 51)
    method = AFTER_TAX if figures.find("cash_flow_surplus") else BEFORE_TAX
    ends = figures.find("accumulated_surplus", method=method)
    if ends:
        title = "Cash-flow test, after tax" if method == AFTER_TAX else "Cash-flow test"
        yield Line([title, "surplus at the horizon", "additional reserve"], (), 60, "adequacy")
    for end in ends:
        key = {name: end[name] for name in ("method", "scenario", "level")}
        (reserve,) = figures.find("additional_reserve", segment="cash", **key)
        label = end["scenario"] or f"simulated, {percent(end['level'])}"
        noted = [reserve, *figures.find("lowest_surplus", **key)]
        yield Line([f"  {label}", figures.money(end), figures.with_error(reserve)], noted, 60, "adequacy")
    for row in figures.find("additional_reserve_cte", method=method):
        yield Line([f"  CTE {row['level'] * 100:g}", "", figures.with_error(row)], [row], 60, "adequacy")


_MEANING = "The cash to add today so as to end the cash-flow test at zero. Negative means some to spare."
PRESENTATION = Presentation(
    _lines,
    [Headline("additional_reserve", _MEANING, segment="cash")],
    page_tables={"Cash-flow test": lambda row: row["measure"] == "additional_reserve" and bool(row["scenario"])},
)
