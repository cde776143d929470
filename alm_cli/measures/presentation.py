"""What a measure gives to the terminal and the page. It works from the result tables, so it serves saved ones too."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.formatting import Formatter, is_nearly_certain, percent, probability, share, with_error

Row = dict[str, Any]
COLOURS = ("#1f5f9f", "#c8641e", "#3a8f5c", "#8a4f9e", "#7a7a7a", "#b8a21c")
MOST_SEGMENTS_SHOWN = 12


@dataclass(frozen=True)
class Headline:
    """A figure that leads the report, and that `explain` and `history` follow."""

    measure: str
    meaning: str
    title: str = ""
    segment: str = "total"
    is_share: bool = False
    comes_last: bool = False
    in_history: bool = True
    """Whether it has a column in the table that `alm history` prints."""
    weight: int = 0
    """The weightiest stands for a run in the chart of runs."""


class Line(NamedTuple):
    """For the terminal. Lines are shown in order of rank, and neighbours in one table are aligned."""

    cells: Sequence[str]
    noted: Sequence[Row] = ()
    """The rows whose notes it refers to."""
    rank: int = 40
    table: str = ""


class Figures:
    """One run's rows of the summary, and how to write them."""

    def __init__(self, rows: list[Row], settings: Mapping[str, Any], methods: Mapping[str, str]) -> None:
        self._rows, self._methods = rows, methods
        self.settings = settings
        """The run's `measures` section."""
        sizes = (row["value"] for row in rows if row["measure"] in ("undiscounted_liability", "market_value"))
        self.formatter = Formatter.in_full(sizes)

    def find(self, measure: str, **wanted: object) -> list[Row]:
        return [row for row in self._rows if row["measure"] == measure and all(row[k] == v for k, v in wanted.items())]

    def money(self, row: Row) -> str:
        return self.formatter.amount(row["value"])

    def with_error(self, row: Row) -> str:
        return with_error(self.money(row), self.formatter.amount_error(row["std_error"]))

    def ratio(self, row: Row) -> str:
        """The row's ratio, with its standard error."""
        error = None if row["value"] is None else row["std_error"]
        return with_error(self.formatter.ratio(row["value"]), self.formatter.ratio_error(error))

    def amounts(self, measure: str, title: str, rank: int = 40) -> Iterator[Line]:
        """A line for each of a measure's figures for the whole book."""
        for row in self.find(measure, segment="total"):
            method = self._methods.get(row["method"], row["method"].replace("_", " "))
            parts = title, method, percent(row["level"]) if row["level"] else "", row["scenario"].replace("_", " ")
            yield Line([", ".join(filter(None, parts)), self.with_error(row)], [row], rank)


def share_line(title: str, row: Row, rank: int) -> Line:
    """A line for a share or a probability, with its standard error."""
    value = row["value"]
    if "probability" in row["measure"] and is_nearly_certain(value):
        return Line([title, probability(value)], [row], rank)
    error = "" if value is None else Formatter().share_error(row["std_error"])
    return Line([title, with_error(share(value), error)], [row], rank)


Tables = Callable[[str], list[Row]]
"""Gives a result table's rows, for every run."""


class Chart(NamedTuple):
    draw: Callable[[Any, Tables], str]
    """Draws on matplotlib's axes and gives the caption; or gives nothing, if there are no data."""
    rank: int = 40


@dataclass(frozen=True)
class Presentation:
    lines: Callable[[Figures], Iterable[Line]]
    headlines: Sequence[Headline] = ()
    methods: Mapping[str, str] = field(default_factory=dict)
    """In words, where the name will not do."""
    charts: Sequence[Chart] = ()
    page_tables: Mapping[str, Callable[[Row], bool]] = field(default_factory=dict)
    """By title, which further rows of the summary the page lists."""


def of_base(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if row["run"] == "base"]


def numbers(rows: list[Row], column: str) -> Vector:
    return np.array([row[column] for row in rows], float)


def in_percent(axis: Any) -> None:
    from matplotlib.ticker import PercentFormatter

    axis.set_major_formatter(PercentFormatter(1))
