"""How the best asset mix is shown."""

from collections.abc import Iterator

from alm_cli.presentation.exhibits import Exhibit
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.vocabulary import Unit


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """Each sector's weight, and then the figure that the best mix minimises."""
    lines = [figures.line(f"share in {row['segment']}", row) for row in figures.find("best_mix")]
    for measure in "required_assets", "target_capital", "capital_requirement":
        for row in figures.find(measure, scenario="best_mix"):
            lines.append(figures.line(figures.vocabulary.label(row | {"scenario": ""}), row))
    yield Exhibit("Best mix", [], lines, "The asset mix that gives the least figure in the last line.", rank=53)


PRESENTATION = Presentation(_exhibits, units={"best_mix": Unit.SHARE})
