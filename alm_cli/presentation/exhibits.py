"""An exhibit is a titled table of written figures. The terminal and the report each lay it out in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import Any, NamedTuple

Row = dict[str, Any]
"""One row of a result table, by column."""


class Place(Flag):
    """Where an exhibit is shown."""

    TERMINAL = auto()
    REPORT = auto()
    FIRST_PAGE = auto()
    """The report's first page, beside the verdict. A notebook shows the same."""


class Line(NamedTuple):
    """One line of an exhibit."""

    cells: Sequence[str]
    rows: Sequence[Row] = ()
    """The summary's rows whose notes a reader of this line should see."""
    is_total: bool = False


@dataclass(frozen=True)
class Exhibit:
    """A table for people to read. An exhibit with no lines is not shown."""

    title: str
    headings: Sequence[str]
    """A heading for each column, or none at all."""
    lines: Sequence[Line]
    meaning: str = ""
    """What the figures are, in words that need no manual."""
    places: Place = Place.TERMINAL
    rank: int = 40
    """Exhibits are shown from the lowest rank to the highest."""
    text_columns: int = 1
    """How many of the first columns hold words and not figures."""
