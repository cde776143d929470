"""The reading option `table`, which picks one of several tables in a file by its title."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices
from alm_cli.errors import InputError
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.headings import TableKind
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.text import same_text
from alm_cli.loaders.times import is_time


def sheets_to_search(source: Source, kind: TableKind) -> Iterator[Sheet]:
    """The input's sheets or, with the option `table`, only what stands under that title or on a sheet of that name."""
    title = source.options.table
    if not title or (kind.picks_table and not any(_has_title(sheet, title) for sheet in source.sheets())):
        yield from source.sheets()
        return

    source.applied_options.add(("table", ""))
    parts = [sheet if same_text(sheet.name, title) else _part_under_title(sheet, title) for sheet in source.sheets()]
    titled_parts = [part for part in parts if part is not None]
    if not titled_parts:
        raise InputError(
            f'{source.at / "table"}: no table in {source.label} has the title "{title}". Give the text of the cell '
            "above its headings."
        )
    yield from titled_parts


def _has_title(sheet: Sheet, title: str) -> bool:
    """Whether the title is the sheet's name, or stands alone in a row, as the heading of a column does not."""
    if same_text(sheet.name, title):
        return True
    if len(sheet.columns) < 2:
        return False
    row = _first_row_with(sheet.columns[0], title)
    return row is not None and not any(sheet.row(row)[1:])


def _first_row_with(cells: Cells, text: str) -> int | None:
    labels, label_of_row = cells.distinct()
    is_text = np.array([same_text(label, text) for label in labels], bool)
    rows = np.flatnonzero(is_text[label_of_row])
    return int(rows[0]) if len(rows) else None


def _part_under_title(sheet: Sheet, title: str) -> Sheet | None:
    """The table whose top left cell is the title, if at least its headings and one row stand below that."""
    is_filled = np.array([cells.is_filled for cells in sheet.columns]).T  # By row and column.
    for left, cells in enumerate(sheet.columns):
        top = _first_row_with(cells, title)
        if top is None:
            continue
        rows_below = top + 1 + np.flatnonzero(is_filled[top + 1 :, left:].any(axis=1))
        if len(rows_below) >= 2:
            right = _right_edge(is_filled, top, left, rows_below)
            bottom = _bottom_edge(is_filled[:, left:right], cells, rows_below)
            return sheet.part(range(top, bottom), range(left, right))
    return None


def _right_edge(is_filled: NDArray[np.bool_], top: int, left: int, rows_below: Indices) -> int:
    """A table ends at the next title beside its own, or at a column that is empty in its first two rows."""
    is_edge = is_filled[top] | ~is_filled[rows_below[:2]].any(axis=0)
    return next((index for index in range(left + 1, len(is_edge)) if is_edge[index]), len(is_edge))


def _bottom_edge(is_filled: NDArray[np.bool_], first_column: Cells, rows_below: Indices) -> int:
    """A table ends at the next title below it, which is text that stands alone in its first column."""
    body_rows = rows_below[1:]
    stands_alone = is_filled[body_rows, 0] & ~is_filled[body_rows, 1:].any(axis=1)
    title_rows = (row for row in body_rows[stands_alone].tolist() if not is_time(first_column[row]))
    return next(title_rows, len(first_column))
