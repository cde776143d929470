"""From one line's cells to its triangle: cut at the valuation date, made cumulative, and checked."""

from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.errors import InputError, counted
from alm_cli.liabilities.claims.chain_ladder import Triangle
from alm_cli.liabilities.claims.files.axes import Axes, month_name
from alm_cli.loaders.column import Column
from alm_cli.loaders.reading import Reading
from alm_cli.spec.document import At

if TYPE_CHECKING:
    from alm_cli.liabilities.claims.keys.tables import ClaimsTable

_MOST_CELLS = 500_000


def triangle_of(
    label: str, axes: Axes, origins: Column, amounts: Vector, options: "ClaimsTable", day: date | None
) -> Triangle:
    """One line's cells that end by the valuation date, as cumulative amounts."""
    reading = origins.source.reading
    kept = np.flatnonzero(axes.ends <= _last_month(label, axes, amounts, options, day))
    if not len(kept):
        raise InputError(f"{label}: no cell ends by the valuation date, {day}. Check both.")
    if len(kept) < len(amounts):
        reading.note(f"{label}: {counted(len(amounts) - len(kept), 'cell')} after the valuation date, not used")
    row, column, today = axes.rows[kept], axes.columns[kept], int(axes.ends[kept].max())
    shape = int(row.max()) + 1, int(column.max()) + 1
    refuse_too_many_cells(label, shape)
    first_of_its_cell = np.zeros(len(kept), bool)
    first_of_its_cell[np.unique(row * shape[1] + column, return_index=True)[1]] = True
    for repeat in np.flatnonzero(~first_of_its_cell)[:1]:
        cell = f"origin {axes.origin_name(row[repeat])}, development {axes.development_name(column[repeat])}"
        cure = origins.add("columns: {line: HEADING}", "where: {HEADING: VALUE}")
        raise origins.error(
            int(kept[repeat]),
            f"the cell for {cell} is repeated. If the file holds several triangles, say how to tell them apart.{cure}",
        )
    values = np.full(shape, np.nan)
    values[row, column] = amounts[kept]
    diagonal: Indices = axes.column_ending(today, np.arange(shape[0]))
    if options.blanks:
        values[np.isnan(values) & (np.arange(shape[1]) <= diagonal[:, None])] = 0
    names = axes.names(shape)
    triangle = Triangle(
        np.cumsum(values, axis=1) if options.amounts == "incremental" else values, diagonal, axes.step / 12, *names
    )
    _refuse_holes(label, triangle, np.isnan(values), options, origins.source.at)
    refuse_unusable(label, triangle, day)
    drops_days = len(kept) < len(amounts) and day and day.day > 1 and axes.month_of(day) < day.year * 12 + day.month
    if day and axes.is_dated and (today < axes.month_of(day) or drops_days):
        reading.warnings.append(
            f"{label}: its last diagonal is at the end of {month_name(today - 1)}, before the valuation date, {day}. "
            "It is valued as if that diagonal were today's. Check that this is the triangle you meant."
        )
    if axes.ends[kept].max() < axes.origin_end(shape[0] - 1):
        reading.warnings.append(
            f"{label}: origin {names[0][-1]} is not over, so its reserve includes claims that have yet to occur."
        )
    return triangle


def refuse_too_many_cells(label: str, shape: tuple[int, int]) -> None:
    if shape[0] * shape[1] > _MOST_CELLS:
        raise InputError(
            f"{label}: it spans {shape[0]:,} origins and {shape[1]:,} developments. Look for a mistyped date."
        )


def warn_of_shape(label: str, triangle: Triangle, options: "ClaimsTable", reading: Reading) -> None:
    """Paid claims that look like filler, or like the other kind of amounts."""
    diagonal, paid = triangle.diagonal, np.diff(triangle.cumulative, prepend=0)
    values = paid if options.amounts == "incremental" else triangle.cumulative
    open_rows = np.flatnonzero((diagonal >= 0) & (diagonal < paid.shape[1]))
    if len(open_rows) > 2 and not np.nan_to_num(paid[open_rows, diagonal[open_rows]], nan=1).any():
        reading.warnings.append(
            f"{label}: nothing at all was paid on its last diagonal. If those cells only fill out the square, "
            "leave them blank, or correct the valuation date."
        )
    rising = np.mean(np.diff(values)[~np.isnan(np.diff(values))] >= 0) if paid.shape[1] > 3 else np.nan
    if rising < 0.5 if options.amounts == "cumulative" else rising > 0.9 and values[0, -1] > 0:
        reading.warnings.append(f"{label}: the amounts do not look {options.amounts}. Check the key amounts.")


def note_size(label: str, triangle: Triangle, basis: str, reading: Reading) -> None:
    reading.note(
        f"{label}: origins {triangle.origins[0]} to {triangle.origins[-1]}, {len(triangle.developments)} developments "
        f"of {counted(round(12 * triangle.period), 'month')}, {basis} {triangle.latest.sum():,.2f}"
    )


def _last_month(label: str, axes: Axes, amounts: Vector, options: "ClaimsTable", day: date | None) -> int:
    """When the triangle ends. If the origins are only numbered, its shape must say."""
    if axes.is_dated:
        return axes.month_of(day) if day else int(axes.ends.max())
    shape = axes.rows.max() + 1, axes.columns.max() + 1
    if len(amounts) < shape[0] * shape[1] or min(shape) < 2:
        return int(axes.ends.max())
    today = int(axes.ends[axes.rows == axes.rows.max()].min())
    square = np.zeros(shape)
    square[axes.rows, axes.columns] = amounts
    is_filler = (square == 0) | ((np.diff(square, prepend=0) == 0) & (options.amounts == "cumulative"))
    if not is_filler[axes.rows, axes.columns][axes.ends > today].all():
        raise InputError(
            f"{label}: every cell is filled, so this is a square, and its numbered origins do not say which diagonal "
            "is today's. Leave the future cells blank, or label the origins with their years."
        )
    return today


def _refuse_holes(label: str, triangle: Triangle, blank: Mask, options: "ClaimsTable", at: At) -> None:
    """Cumulative amounts may lack their earliest diagonals, from before records began. No other cell may be blank."""
    holes = blank & triangle.known
    calendar = np.arange(blank.shape[1]) - triangle.diagonal[:, None]
    is_corner = holes.any() and calendar[holes].max() < calendar[~blank].min() and (~blank).any(axis=1).all()
    if not holes.any() or (is_corner and options.amounts == "cumulative"):
        return
    more = f", and {counted(int(holes.sum()) - 1, 'other cell')}" if holes.sum() > 1 else ""
    if options.amounts == "cumulative":
        cure = "Fill in what had been paid by then, which is the amount before it if nothing more was."
    else:
        cure = f"If nothing was paid then, say so.\n{at.add('blanks: zero')}"
        if is_corner:
            cure += " If it was not recorded, give cumulative amounts, in which the earliest diagonals may be blank."
    raise InputError(f"{label}: the triangle has a hole at {triangle.cell(*np.argwhere(holes)[0])}{more}. {cure}")


def refuse_unusable(label: str, triangle: Triangle, day: date | None) -> None:
    blank = ~triangle.known
    if not blank.any() and day is None and min(blank.shape) > 1:
        raise InputError(
            f"{label}: every origin is fully developed, so this is a square. Add the valuation_date at which to cut it."
        )
    if blank.shape[1] < 2 or not triangle.latest.any():
        why = "there is only one development period" if blank.shape[1] < 2 else "nothing has been paid on any origin"
        raise InputError(
            f"{label}: {why}, so the chain ladder has nothing to go on. Give this line's cash_flows instead."
        )
