"""How the risk adjustment is shown."""

from collections.abc import Iterator

from alm_cli.presentation.exhibits import Exhibit
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.vocabulary import Headline, Unit

_MEANING = "The margin over the best estimate that covers insurance risk alone, at this confidence level."


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    lines = figures.lines("risk_adjustment")
    for row in figures.find("implied_level"):
        lines.append(figures.line(f"confidence level of an adjustment of {row['scenario']}", row))
    yield Exhibit("Risk adjustment", [], lines, _MEANING, rank=26)


PRESENTATION = Presentation(
    _exhibits, headlines=[Headline("risk_adjustment", _MEANING)], units={"implied_level": Unit.PROBABILITY}
)
