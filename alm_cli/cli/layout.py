"""Laying out text and tables in a terminal's columns."""

import shutil
import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple
from unicodedata import category, combining, east_asian_width

from alm_cli.formatting import on_one_line
from alm_cli.presentation.exhibits import Exhibit, Line

PROSE_WIDTH = 80
_GAP = "  "
_INDENT = "  "
_ERROR_SIGN = " ±"
_NARROWEST_HEADING = 12


def width_of(text: str) -> int:
    """The columns that a text takes as it is printed. East Asian characters take two, and accents none."""
    width = 0
    for character in on_one_line(text):
        if not combining(character) and category(character) != "Cf":
            width += 2 if east_asian_width(character) in "WF" else 1
    return width


def wrapped(text: str, first_indent: str = "", indent: str = "") -> list[str]:
    """A paragraph as lines. A word is never broken, so a name can still be searched for."""
    return textwrap.wrap(
        on_one_line(text),
        PROSE_WIDTH,
        initial_indent=first_indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def aligned(rows: Sequence[Sequence[str]], text_columns: int = 1) -> list[str]:
    """A table's lines, with its first columns to the left and its figures to the right."""
    widths = [max(map(width_of, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = []
        for place, (cell, width) in enumerate(zip(row, widths, strict=True)):
            cells.append(_to_left(cell, width) if place < text_columns else _to_right(cell, width))
        lines.append(_GAP.join(cells).rstrip())
    return lines


def exhibit_lines(exhibit: Exhibit, marks_of: Callable[[Line], str] = lambda line: "") -> list[str]:
    """An exhibit's title, its meaning and its table. `marks_of` gives a line's references to notes."""
    rows = [list(line.cells) for line in exhibit.lines]
    marks = [marks_of(line) for line in exhibit.lines]
    if exhibit.headings:
        rows.insert(0, list(exhibit.headings))
        marks.insert(0, "")

    columns = [list(column) for column in zip(*rows, strict=True)]
    for place in range(exhibit.text_columns, len(columns)):
        columns[place] = _with_errors_aligned(columns[place])
    table = aligned(list(zip(*columns, strict=True)), exhibit.text_columns)
    marked = [f"{_INDENT}{line} {mark}".rstrip() for line, mark in zip(table, marks, strict=True)]
    return [on_one_line(exhibit.title), *wrapped(exhibit.meaning, _INDENT, _INDENT), *marked]


def _with_errors_aligned(cells: list[str]) -> list[str]:
    """A column's cells padded so that, set to the right, the figures line up and their errors stand beyond them."""
    parts = [cell.partition(_ERROR_SIGN) for cell in cells]
    error_width = max(width_of(sign + error) for _, sign, error in parts)
    return [figure + _to_left(sign + error, error_width) for figure, sign, error in parts]


class PrintedColumn(NamedTuple):
    """One column of a table that may be too wide for the terminal."""

    heading: str
    cells: Sequence[str]


def fitted(labels: Sequence[PrintedColumn], figures: Sequence[PrintedColumn]) -> Iterator[str]:
    """A wide table as several, one under another, that each fit the terminal. Each repeats the columns of labels."""
    terminal_width = shutil.get_terminal_size().columns
    labels_width = sum(_width(column) + len(_GAP) for column in labels)
    panels: list[list[PrintedColumn]] = []
    room = 0
    for column in figures:
        if not panels or _width(column) > room:
            panels.append([])
            room = terminal_width - labels_width
        panels[-1].append(column)
        room -= _width(column) + len(_GAP)

    for number, panel in enumerate(panels):
        if number:
            yield ""
        yield from _panel_lines([*labels, *panel], text_columns=len(labels))


def _heading_lines(column: PrintedColumn) -> list[str]:
    """A heading wrapped to about the width of its figures."""
    width = max(_NARROWEST_HEADING, *map(width_of, column.cells))
    return textwrap.wrap(column.heading, width, break_long_words=False, break_on_hyphens=False)


def _width(column: PrintedColumn) -> int:
    return max(map(width_of, [*_heading_lines(column), *column.cells]))


def _panel_lines(columns: Sequence[PrintedColumn], text_columns: int) -> list[str]:
    headings = [_heading_lines(column) for column in columns]
    depth = max(map(len, headings))
    stacks = []
    for heading, column in zip(headings, columns, strict=True):
        blank_lines = [""] * (depth - len(heading))
        stacks.append([*blank_lines, *heading, *column.cells])
    return aligned(list(zip(*stacks, strict=True)), text_columns)


def _to_left(text: str, width: int) -> str:
    return on_one_line(text) + " " * (width - width_of(text))


def _to_right(text: str, width: int) -> str:
    return " " * (width - width_of(text)) + on_one_line(text)
