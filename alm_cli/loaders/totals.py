"""Checking a table's own totals against the amounts that they claim to add."""

from math import sqrt

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.errors import listing
from alm_cli.loaders.amounts import read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.total_rows import TOTAL

_MOST_DECIMALS = 6
_FINEST_UNIT = 1e-7
_RELATIVE_ARITHMETIC_ERROR = 1e-11


def total_agrees(stated: float, parts: Vector) -> bool:
    """Whether a stated total differs from the sum of its parts by no more than rounding could explain.

    The rule is this project's own. With n parts, each rounded to a last digit worth u, the allowance is

        u * min(n / 2, sqrt(n))

    The first is the worst case. The second is about 3.5 standard deviations of the sum of n independent rounding
    errors, each of variance u^2 / 12. A whole total of parts with decimals may itself be rounded, so it gets 0.5 more.
    """
    unit = _last_digit_unit(np.append(parts, stated))
    allowance = unit * min(len(parts) / 2, sqrt(len(parts)))
    if stated == round(stated) and unit < 1:
        allowance += 0.5
    arithmetic_error = _RELATIVE_ARITHMETIC_ERROR * abs(parts).sum()
    return bool(abs(stated - parts.sum()) <= allowance + arithmetic_error)


def _last_digit_unit(amounts: Vector) -> float:
    """The value of the last decimal place that any of the amounts uses."""
    for decimals in range(_MOST_DECIMALS + 1):
        if np.allclose(amounts, amounts.round(decimals), rtol=1e-13, atol=0):
            return 10.0**-decimals
    return _FINEST_UNIT


def refuse_total(column: Column, row: int, parts: Vector, cure: str = "") -> None:
    """Stops the run, since the total in this row is not the sum of these parts."""
    raise column.error(
        row,
        f"the total says {{}}, but the amounts add up to {parts.sum():,.2f}. "
        + (cure or "Look for a missing or altered amount, or correct the total."),
    )


def check_total_rows(table: Table, key: int, index: int, amounts: Vector) -> None:
    """Checks each row of totals in column `index` against the `amounts` that were read from that column.

    A total may cover the rows with its own `key`, the rows since the last total, or the whole table.
    """
    if not len(table.total_rows):
        return
    column, stated_totals = _read_totals(table, index, amounts)
    amounts = np.nan_to_num(amounts)
    rows_above = np.searchsorted(table.rows, table.total_rows)
    keys, key_of_row = table.cells(key).distinct()
    is_shown = ~table.sheet.are_hidden(table.rows)

    for position, stated in enumerate(stated_totals):
        if np.isnan(stated):
            continue
        start = rows_above[position - 1] if position else 0
        scopes: list[slice | Mask] = [slice(start, rows_above[position]), slice(None)]
        own_key = table.sheet.columns[key][table.total_rows[position]]
        if own_key in keys:
            scopes.insert(0, key_of_row == keys.index(own_key))

        if any(total_agrees(stated, amounts[scope]) for scope in scopes):
            continue
        parts = next(amounts[scope] for scope in scopes if len(amounts[scope]))
        # A spreadsheet's subtotal covers only the rows shown. It is accepted once the spec includes the others.
        is_total_of_shown = any(total_agrees(stated, amounts[scope][is_shown[scope]]) for scope in scopes)
        if not is_total_of_shown:
            refuse_total(column, position, parts)
        if not table.source.options.hidden_rows:
            cure = column.cure_by_adding("hidden_rows: include", "hidden_rows: exclude")
            refuse_total(column, position, parts, f"It leaves out the hidden rows. Say whether they count.{cure}")

    lines = listing(map(table.sheet.line, table.total_rows), most=4)
    table.source.reading.note(f"totals checked, and not counted: {lines}")


def _read_totals(table: Table, index: int, amounts: Vector) -> tuple[Column, Vector]:
    """A column that starts with the totals, and their values, with NaN for a blank or for the word "total".

    The rows of data follow the totals in the column, since they settle its decimal mark.
    """
    column = table.column(index, "amount", rows=np.append(table.total_rows, table.rows))
    is_word = table.sheet.columns[index].take(table.total_rows).matching(rf"(?i)\b({TOTAL})\b")
    has_no_amount = np.isnan(amounts) | (amounts == 0) | is_missing(table.cells(index))
    values = read_amounts(column, blank=np.append(is_word, has_no_amount))
    return column, values[: len(table.total_rows)]
