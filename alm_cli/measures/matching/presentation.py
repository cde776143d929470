"""How the cost of matching bonds is shown."""

from collections.abc import Iterator

from alm_cli.presentation.exhibits import Exhibit
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    meaning = "The price today of a portfolio of bonds that backs the expected payments."
    yield Exhibit("Matching bonds", [], figures.lines("matching_cost"), meaning, rank=44)


PRESENTATION = Presentation(_exhibits, methods={"long_only": "cheapest long-only cover"})
