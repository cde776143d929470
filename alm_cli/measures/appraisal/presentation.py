"""How the appraisal value is shown."""

from collections.abc import Iterator

from alm_cli.presentation.exhibits import Exhibit
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    meaning = "The company's worth to its owners, at the return that they demand."
    yield Exhibit("Appraisal value", [], figures.lines("appraisal_value"), meaning, rank=46)


PRESENTATION = Presentation(_exhibits)
