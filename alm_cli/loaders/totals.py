"""Checking a table's own totals against the amounts they claim to add."""

from math import sqrt

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.errors import listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import TOTAL, Table
from alm_cli.loaders.units import read_amounts


def agrees(stated: float, parts: Vector) -> bool:
    """Within what rounding the parts, and the total, to their last digit could explain."""
    whole = np.append(parts, stated)
    unit = next((10.0**-d for d in range(7) if np.allclose(whole, whole.round(d), rtol=1e-13, atol=0)), 1e-7)
    rounding = unit * min(len(parts) / 2, sqrt(len(parts))) + (0.5 if stated == round(stated) and unit < 1 else 0)
    return bool(abs(stated - parts.sum()) <= rounding + 1e-11 * abs(parts).sum())


def refuse_total(column: Column, row: int, parts: Vector, cure: str = "") -> None:
    raise column.error(
        row,
        f"the total says {{}}, but the amounts add up to {parts.sum():,.2f}. "
        + (cure or "Look for a missing or altered amount, or correct the total."),
    )


def check_total_rows(table: Table, key: int, index: int, amounts: Vector) -> None:
    """A total may cover the whole table, the rows since the last total, or the rows with its own key.

    A spreadsheet's subtotal covers only the rows that are shown, which is accepted once the spec includes the others.
    """
    if not len(table.totals):
        return
    column = table.column(index, "amount", np.append(table.totals, table.rows))  # The rows settle its decimal mark.
    blank = np.append(
        table.sheet.columns[index].take(table.totals).matching(rf"(?i)\b({TOTAL})\b"),
        np.isnan(amounts) | (amounts == 0) | is_missing(table.cells(index)),
    )
    amounts, ends = np.nan_to_num(amounts), np.searchsorted(table.rows, table.totals)
    keys, which = table.cells(key).distinct()
    is_shown = ~table.sheet.hides(table.rows)
    for position, stated in enumerate(read_amounts(column, blank)[: len(ends)]):
        if np.isnan(stated):
            continue
        own_key = table.sheet.columns[key][table.totals[position]]
        scopes: list[slice | Mask] = [slice(ends[position - 1] if position else 0, ends[position]), slice(None)]
        if own_key in keys:
            scopes.insert(0, which == keys.index(own_key))
        if any(agrees(stated, amounts[scope]) for scope in scopes):
            continue
        parts = next(amounts[scope] for scope in scopes if len(amounts[scope]))
        if not any(agrees(stated, amounts[scope][is_shown[scope]]) for scope in scopes):
            refuse_total(column, position, parts)
        if not table.source.options.hidden_rows:
            cure = column.add("hidden_rows: include", "hidden_rows: exclude")
            refuse_total(column, position, parts, f"It leaves out the hidden rows. Say whether they count.{cure}")
    table.source.reading.note(f"totals checked, and not counted: {listing(map(table.sheet.line, table.totals), 4)}")
