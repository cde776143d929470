"""Recognising the rows of a table that are not data: units, comments, repeated headings and footnotes."""

import re
from collections.abc import Callable
from functools import partial
from itertools import takewhile

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.errors import InputError
from alm_cli.loaders.cells import ERROR_VALUE
from alm_cli.loaders.table_body import TableBody
from alm_cli.loaders.text import as_yaml, comparable_label, quoted
from alm_cli.loaders.times import is_time

_START_OF_NOTE = re.compile(
    r"#(?![A-Z/]+[!?0]|N/A)|[*†‡©¹²³]|```|\(\w\) |(source|notes?|quelle|generated|exported|printed)\b", re.I
)
_PLACEHOLDER = re.compile(r"tb[acd]|\?+|unknown|pending|missing", re.I)
_THOUSANDS_AS_UNIT = re.compile(r"\W*000\W*")
_MOST_FOOTNOTES = 50
_FEWEST_WORDS_OF_PROSE = 3


def set_aside_note_rows(table: TableBody, key_is_label: bool) -> None:
    """Takes out the notes before and after the data, and the comments and repeated headings within it."""
    set_aside_leading_rows(table, partial(is_note, table))

    is_not_data = np.zeros(len(table.rows), bool)
    from_the_end = reversed(range(len(table.rows)))
    footnote_positions = list(takewhile(partial(is_note, table), from_the_end))
    is_not_data[footnote_positions] = True
    _mark_comments_and_headings(table, is_not_data, key_is_label)

    for row in table.rows[is_not_data][:_MOST_FOOTNOTES]:
        _record_footnote(table, row)
    table.set_aside(is_not_data, "not data")


def set_aside_leading_rows(table: TableBody, is_preamble: Callable[[int], bool]) -> None:
    """Takes out the first rows, for as long as `is_preamble` holds of their positions. They may name units."""
    preamble = list(takewhile(is_preamble, range(len(table.rows))))
    for row in table.rows[: len(preamble)]:
        cells = table.sheet.row(row)
        table.hints = [f"{hint} {cell}" for hint, cell in zip(table.hints, cells, strict=True)]
        if any(map(_PLACEHOLDER.fullmatch, cells)):
            _warn_of_row_left_out(table, row)
    table.set_aside(np.arange(len(table.rows)) < len(preamble), "under the headings, not data")


def is_note(table: TableBody, position: int) -> bool:
    """Whether a row has no number, date or term; or has only one, and starts as notes do.

    A row that is listed in the spec is never a note, nor is one with an error value or one of the spec's codes.
    """
    options = table.source.options
    if isinstance(options.rows, list):
        return False

    cells = [cell for cell in table.sheet.row(table.rows[position]) if cell]
    codes = {comparable_label(code) for value_by_code in (options.values or {}).values() for code in value_by_code}
    if any(re.match(ERROR_VALUE, cell) or comparable_label(cell) in codes for cell in cells):
        return False

    figures = [cell for cell in cells if is_time(cell) and not _THOUSANDS_AS_UNIT.fullmatch(cell)]
    return not figures or (len(figures) == 1 and bool(_START_OF_NOTE.match(cells[0])))


def _mark_comments_and_headings(table: TableBody, is_not_data: Mask, key_is_label: bool) -> None:
    """Marks each row that repeats the headings, or that starts with "# " where a name could not."""
    first_heading = table.headings[0]
    is_candidate = table.cells(0).matching(rf"^(# |\Q{first_heading}\E$)", first_letters="#" + first_heading[:1])
    for position in np.flatnonzero(is_candidate):
        cells = table.sheet.row(table.rows[position])
        repeats_headings = _repeats_headings(table, cells)
        if repeats_headings and position > 0 and not is_not_data[position - 1]:
            _refuse_second_title(table, table.sheet.row(table.rows[position - 1]))
        is_comment = cells[0].startswith("# ") and not key_is_label
        is_not_data[position] |= repeats_headings or is_comment


def _repeats_headings(table: TableBody, cells: list[str]) -> bool:
    if cells == table.headings:
        return True
    return not table.source.options.header and cells == table.sheet.row(table.header_row)


def _refuse_second_title(table: TableBody, cells: list[str]) -> None:
    """Stops if text stands alone in the row above a second set of headings, as the first set's title does."""
    if table.titles and not any(cells[1:]) and not is_time(cells[0]):
        cure = table.source.at.cure_by_adding(f"table: {as_yaml(table.titles[-1])}", f"table: {as_yaml(cells[0])}")
        raise InputError(f"{table.place}: another table, {quoted(cells[0])}, stands below this one.\n{cure}")


def _record_footnote(table: TableBody, row: int) -> None:
    """A row of several short cells may be data that has lost its numbers, so it is warned of too."""
    cells = table.sheet.row(row)
    filled_cells = list(filter(None, cells))
    table.footnotes.append(" ".join(filled_cells))

    has_prose = any(len(cell.split()) >= _FEWEST_WORDS_OF_PROSE for cell in filled_cells)
    is_plainly_not_data = has_prose or _START_OF_NOTE.match(filled_cells[0]) or _repeats_headings(table, cells)
    if len(filled_cells) > 1 and not is_plainly_not_data:
        _warn_of_row_left_out(table, row)


def _warn_of_row_left_out(table: TableBody, row: int) -> None:
    cells = table.sheet.row(row)
    warning = f"{table.sheet.label}, {table.sheet.line(row)}: {quoted(' '.join(cells))} has no number, and is left out."
    first_filled = next(index for index, cell in enumerate(cells) if cell)
    heading = table.headings[first_filled]
    if heading:
        cure = table.source.at.cure_by_adding(f"exclude: {{{as_yaml(heading)}: {as_yaml(cells[first_filled])}}}")
        warning += f" If it is not data: {cure}"
    table.source.reading.warnings.append(warning)
