"""What a measure needs to draw a chart of the result tables."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.formatting import short_amount
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.vocabulary import Unit

BLUE = "#1f5f9f"
ORANGE = "#c8641e"
GREEN = "#3a8f5c"
GREY = "#7a7a7a"
COLOURS = (BLUE, ORANGE, GREEN, "#8a4f9e", GREY, "#b8a21c")


class ChartData(NamedTuple):
    """What a chart may draw from."""

    base: Figures
    """The base run's figures."""
    rows: Callable[[str], list[Row]]
    """Gives a result table's rows, for every run."""

    def base_rows(self, table: str) -> list[Row]:
        return of_base_run(self.rows(table))


class Chart(NamedTuple):
    """One chart of the report."""

    draw: Callable[[Any, ChartData], str]
    """Draws on matplotlib's axes and gives the caption. It gives nothing if there are no data."""
    rank: int = 40


def of_base_run(rows: Iterable[Row]) -> list[Row]:
    """The rows that belong to the base run."""
    return [row for row in rows if row["run"] == "base"]


def column_of(rows: Sequence[Row], column: str) -> Vector:
    """One column's numbers, with NaN for an empty cell."""
    return np.array([row[column] for row in rows], float)


def label_axis(axis: Any, unit: Unit) -> None:
    """Writes an axis's ticks as percentages or as short amounts."""
    from matplotlib.ticker import PercentFormatter

    axis.set_major_formatter(PercentFormatter(1) if unit.is_percentage else short_amount)
