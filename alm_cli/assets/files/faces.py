"""The face amount of each holding, and whether it is an asset that is held."""

import re

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import MARKET_VALUE
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.errors import InputError
from alm_cli.loaders.amounts import amount_scale, read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.currency_codes import currencies_in
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, words
from alm_cli.loaders.totals import check_total_rows

FACE = Field("face", r"(face|par|nominal)( (value|amount|held))?|nennwert")
PERHAPS_FACE = Field("face", r"(notional|principal)( (value|amount))?|amount")
QUANTITY = Field("quantity", r"qty|units( held)?|number (held|of bonds)")
_OWED = r"(?i)\b(owed|payable|overdraft|borrowed)\b"
_LARGEST_DENOMINATION = 1000
"""A quantity may happen to equal a face amount of up to this, which is then that of one bond."""


def read_faces(table: Table, is_cash: Mask, has_foreign_rows: bool) -> Vector:
    """Each row's face amount in its own currency, times any quantity. It is NaN for cash that has none.

    A vague heading such as Amount is taken for the face amount only if it does not repeat the market value.
    """
    has_clear_heading = table.find(FACE) is not None
    index = table.require(FACE if has_clear_heading else PERHAPS_FACE)
    column = table.column(index, "face")
    if has_foreign_rows:
        _refuse_one_currency(table, column)

    is_blank = is_cash & is_missing(column.cells)
    column.take(np.flatnonzero(~is_cash)).refuse_blanks()
    faces = np.nan_to_num(read_amounts(column, blank=is_blank))
    if not has_clear_heading and _repeats_market_value(table, index) and any(faces % 1):
        raise InputError(
            f'{table.place}: "{column.heading}" repeats the market value, so it is not the face amount. Add a column '
            "with each bond's face or par value."
        )
    check_total_rows(table, table.require(MATURITY), index, faces)

    quantity_column = table.optional_column(QUANTITY)
    if quantity_column:
        faces = faces * _read_quantities(quantity_column, is_cash, faces)
    return np.where(is_blank, np.nan, faces) * amount_scale(column)


def _refuse_one_currency(table: Table, column: Column) -> None:
    currencies = currencies_in(column.hint)
    if currencies:
        raise InputError(
            f'{table.place}: "{column.heading}" says that every face amount is in {currencies[0]}, but some bonds are '
            "in another currency. Give each in its own, or name the column of currencies under ignore."
        )


def _repeats_market_value(table: Table, index: int) -> bool:
    labels, _ = table.cells(index).distinct()
    value_indices = matching_columns(table.source, table.headings, MARKET_VALUE)
    return any(table.cells(other).distinct()[0] == labels for other in value_indices)


def _read_quantities(column: Column, is_cash: Mask, faces: Vector) -> Vector:
    """The number of bonds that each row holds. Cash that has no quantity counts once."""
    column.take(np.flatnonzero(~is_cash)).refuse_blanks()
    is_blank = is_cash & is_missing(column.cells)
    quantities = np.where(is_blank, 1, read_amounts(column, blank=is_blank))
    column.refuse(~(quantities >= 0), "{} is not a number of bonds held. Correct the cell.")
    if (quantities == faces).all() and quantities.max() > _LARGEST_DENOMINATION:
        cure = column.cure_by_adding(f"ignore: [{as_yaml(column.heading)}]")
        raise column.error(0, "{} repeats the face amount, which it would multiply." + cure)
    column.note("multiplies the face value")
    return quantities


def refuse_what_is_not_held(table: Table, is_positive: Mask, is_cash: bool = False) -> None:
    """Refuses a positive amount in a row that says it is short or sold or, if it is cash, owed."""
    if not is_positive.any():
        return
    for index, heading in enumerate(table.headings):
        if index in table.ignored_columns:
            continue
        cells = table.cells(index)
        says_not_held = cells.matching(r"(?i)^(sold|short position)$")
        if is_cash:
            says_not_held = says_not_held | cells.matching(_OWED)
        if re.fullmatch(r"long short|l s|position|side|direction", words(heading)):
            says_not_held = says_not_held | cells.matching(r"(?i)^(s|short|sell)$")

        is_refused = says_not_held & is_positive
        if is_refused.any():
            complaint = "{} says that this is not an asset held. Remove the row or, for cash owed, make it negative."
            table.column(index, "").refuse(is_refused, complaint)
