"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator

from alm_cli.formatting import percent
from alm_cli.measures.presentation import Figures, Line, Presentation, share_line


def _lines(figures: Figures) -> Iterator[Line]:
    for row in figures.find("required_assets", scenario="best_mix"):
        yield Line([f"Required assets, {percent(row['level'])}, best mix", figures.with_error(row)], [row], 53)
    for row in figures.find("best_mix"):
        yield share_line(f"Best mix: {row['segment']}", row, 53)


PRESENTATION = Presentation(_lines)
