"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator

from alm_cli.formatting import percent
from alm_cli.measures.presentation import Figures, Headline, Line, Presentation


def _lines(figures: Figures) -> Iterator[Line]:
    yield from figures.amounts("target_capital", "Target capital", 21)
    yield from figures.amounts("bound_margin", "Above the simulated figure", 21)
    for row in figures.find("capital_contribution"):
        title = f"Surplus for {row['segment']}, {row['method']}, {percent(row['level'])}"
        yield Line([title, figures.with_error(row)], rank=54)


PRESENTATION = Presentation(
    _lines,
    [Headline("target_capital", "The assets needed today to still cover the liabilities at the horizon.", weight=3)],
    {
        "sdp": "standard-deviation principle",
        "duration": "duration model",
        "var": "value at risk",
        "es": "expected shortfall",
    },
)
