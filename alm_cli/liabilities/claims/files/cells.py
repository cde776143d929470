"""One line's triangle from its cells: cut at the valuation date, made cumulative, and checked for holes."""

from datetime import date

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector, first_matching_rows
from alm_cli.errors import InputError, counted
from alm_cli.liabilities.claims.files.axes import Axes, read_axes
from alm_cli.liabilities.claims.files.checks import refuse_too_many_cells, refuse_unusable
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.entries import Entries
from alm_cli.liabilities.claims.files.months import month_name, months_completed
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.loaders.column import Column
from alm_cli.spec.nodes import KeyPath


def triangle_of_cells(label: str, cells: Entries, options: ClaimsTable, valuation_date: date | None) -> Triangle:
    """The triangle of one line's cells that end by the valuation date. `label` names the line in messages."""
    source = cells.origins.source
    axes = read_axes(cells.origins, cells.developments, options.origin_period)
    cut_off = _cut_off_month(label, axes, cells.amounts, options, valuation_date)
    past_cells = np.flatnonzero(axes.end_months <= cut_off)
    if not len(past_cells):
        raise InputError(f"{label}: no cell ends by the valuation date, {valuation_date}. Check both.")
    later_count = len(cells.amounts) - len(past_cells)
    if later_count:
        source.reading.note(f"{label}: {counted(later_count, 'cell')} after the valuation date, not used")

    rows = axes.rows[past_cells]
    columns = axes.columns[past_cells]
    origin_count = int(rows.max()) + 1
    development_count = int(columns.max()) + 1
    refuse_too_many_cells(label, origin_count, development_count)
    _refuse_repeated_cells(cells.origins, axes, past_cells)

    diagonal_month = int(axes.end_months[past_cells].max())
    diagonal = axes.columns_ending_by(diagonal_month, np.arange(origin_count))
    amounts = np.full((origin_count, development_count), np.nan)
    amounts[rows, columns] = cells.amounts[past_cells]
    if options.blanks:
        is_past = np.arange(development_count) <= diagonal[:, None]
        amounts[np.isnan(amounts) & is_past] = 0
    triangle = Triangle(
        cumulative=np.cumsum(amounts, axis=1) if options.amounts == "incremental" else amounts,
        diagonal=diagonal,
        period_years=axes.development_months / 12,
        origins=axes.origin_names(origin_count),
        developments=axes.development_names(development_count),
    )
    _refuse_holes(label, triangle, np.isnan(amounts), options, source.at)
    refuse_unusable(label, triangle, valuation_date)

    if valuation_date and axes.origins.is_dated and _is_out_of_date(diagonal_month, valuation_date, later_count > 0):
        source.reading.warnings.append(
            f"{label}: its last diagonal is at the end of {month_name(diagonal_month - 1)}, before the valuation date, "
            f"{valuation_date}. It is valued as if that diagonal were today's. Check that this is the triangle you "
            "meant."
        )
    if diagonal_month < axes.origins.end_of(origin_count - 1):
        source.reading.warnings.append(
            f"{label}: origin {triangle.origins[-1]} is not over, so its reserve includes claims that have yet to "
            "occur."
        )
    return triangle


def _cut_off_month(label: str, axes: Axes, amounts: Vector, options: ClaimsTable, valuation_date: date | None) -> int:
    """The time after which cells are not used. If the origins are only numbered, the table's shape must say."""
    if axes.origins.is_dated and valuation_date:
        return months_completed(valuation_date)
    origin_count = axes.rows.max() + 1
    development_count = axes.columns.max() + 1
    is_square = len(amounts) >= origin_count * development_count and min(origin_count, development_count) > 1
    if axes.origins.is_dated or not is_square:
        return int(axes.end_months.max())

    # A square is taken as a triangle if all that follows the last origin's first cell only fills it out.
    is_last_origin = axes.rows == axes.rows.max()
    diagonal_month = int(axes.end_months[is_last_origin].min())
    square = np.zeros((origin_count, development_count))
    square[axes.rows, axes.columns] = amounts
    is_filler = square == 0
    if options.amounts == "cumulative":
        is_filler |= np.diff(square, prepend=0) == 0
    is_future = axes.end_months > diagonal_month
    if not is_filler[axes.rows[is_future], axes.columns[is_future]].all():
        raise InputError(
            f"{label}: every cell is filled, so this is a square, and its numbered origins do not say which diagonal "
            "is today's. Leave the future cells blank, or label the origins with their years."
        )
    return diagonal_month


def _is_out_of_date(diagonal_month: int, valuation_date: date, has_later_cells: bool) -> bool:
    """Whether the last diagonal is from an earlier month's end, or the cut drops some days of the present month."""
    valuation_month = months_completed(valuation_date)
    end_of_its_month = valuation_date.year * 12 + valuation_date.month
    is_mid_month = valuation_date.day > 1 and valuation_month < end_of_its_month
    return diagonal_month < valuation_month or (has_later_cells and is_mid_month)


def _refuse_repeated_cells(origins: Column, axes: Axes, entries: Indices) -> None:
    """Stops at the first of these entries that is for the same cell as an earlier one."""
    rows = axes.rows[entries]
    columns = axes.columns[entries]
    first_of_same_cell = first_matching_rows([rows, columns])
    is_repeat = first_of_same_cell != np.arange(len(entries))
    if not is_repeat.any():
        return

    repeat = np.argmax(is_repeat)
    cell = f"origin {axes.origins.name_of(rows[repeat])}, development {axes.development_name(columns[repeat])}"
    cure = origins.cure_by_adding("columns: {line: HEADING}", "where: {HEADING: VALUE}")
    raise origins.error(
        int(entries[repeat]),
        f"the cell for {cell} is repeated. If the file holds several triangles, say how to tell them apart.{cure}",
    )


def _refuse_holes(label: str, triangle: Triangle, is_blank: Mask, options: ClaimsTable, at: KeyPath) -> None:
    """Stops at a blank cell in the past. Cumulative amounts may lack the diagonals from before records began."""
    is_hole = is_blank & triangle.is_past
    if not is_hole.any():
        return
    calendar_periods = np.arange(is_blank.shape[1]) - triangle.diagonal[:, None]
    are_holes_earliest = calendar_periods[is_hole].max() < calendar_periods[~is_blank].min()
    has_every_origin = (~is_blank).any(axis=1).all()
    is_before_records = are_holes_earliest and has_every_origin

    if options.amounts == "cumulative":
        if is_before_records:
            return
        cure = "Fill in what had been paid by then, which is the amount before it if nothing more was."
    else:
        cure = f"If nothing was paid then, say so.\n{at.cure_by_adding('blanks: zero')}"
        if is_before_records:
            cure += " If it was not recorded, give cumulative amounts, in which the earliest diagonals may be blank."

    first_hole = triangle.cell_name(*np.argwhere(is_hole)[0])
    other_count = int(is_hole.sum()) - 1
    others = f", and {counted(other_count, 'other cell')}" if other_count else ""
    raise InputError(f"{label}: the triangle has a hole at {first_hole}{others}. {cure}")
