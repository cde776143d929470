"""How stresses are shown."""

from collections.abc import Iterator

from alm_cli.presentation.exhibits import Exhibit, Line, Place
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation

_SIDES = ("assets", "liabilities", "surplus")


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """A line for each stress, with its effect through each side of the balance sheet."""
    lines = []
    for total in figures.find("surplus_change", segment="surplus"):
        effects = [figures.one("surplus_change", segment=side, scenario=total["scenario"]) for side in _SIDES]
        cells = [figures.written(effect, sign="+") for effect in effects]
        lines.append(Line([total["scenario"], *cells], [total]))
    headings = ["", "through assets", "through liabilities", "total"]
    meaning = "The instant change in the surplus, which is the assets less the central estimate. A loss is negative."
    yield Exhibit("Stresses", headings, lines, meaning, Place.TERMINAL | Place.REPORT, rank=30)


PRESENTATION = Presentation(_exhibits)
