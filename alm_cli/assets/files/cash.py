"""The rows of the holdings that are cash."""

from collections.abc import Mapping, Sequence

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import MARKET_VALUE, WIDEST_GAP, has_figure
from alm_cli.assets.files.descriptions import TYPE
from alm_cli.curves.files.bond_prices import CLEAN_PRICE, DIRTY_PRICE, PRICE
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.loaders.amounts import amount_scale, read_amounts
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.loaders.totals import check_total_rows

_CASH = r"(?i)\b(cash|money market|(current|bank) account|kontokorrent|bankguthaben|kasse|liquidit[eé]s)\b"
_NOT_CASH = r"(?i)\b(equit|share|stock|bond|note|corporate|government|etf|propert|borrow|loan|repo)"
_DERIVATIVE = r"(?i)\b(futures?|forwards?|fwd|swaps?|options?|irs|ois|cds|derivatives?)\b"


def cash_rows(table: Table) -> Mask:
    """Whether each row is cash: it has no maturity, and says that it is. Any other row with no maturity is refused."""
    is_undated = is_missing(table.required_column(MATURITY).cells)
    if not is_undated.any():
        return is_undated
    says_cash_by_column = [table.cells(index).matching(_CASH) for index in range(len(table.headings))]
    is_cash: Mask = is_undated & np.any(says_cash_by_column, axis=0)
    _refuse_undated(table, is_undated & ~is_cash)
    _refuse_what_only_looks_like_cash(table, is_cash)
    return is_cash


def _refuse_undated(table: Table, is_undated: Mask) -> None:
    """Refuses these rows. Where they are all the rows of their types, the cure offers to leave those types out."""
    if not is_undated.any():
        return
    complaint = "{} is no maturity. Fill it in or, if this row is cash, write that in its name or type."
    for index in matching_columns(table.source, table.headings, TYPE):
        cells = table.cells(index)
        _, label_numbers = cells.distinct()
        types_have_dated_rows = np.isin(label_numbers[~is_undated], label_numbers[is_undated]).any()
        if cells.is_filled[is_undated].all() and not types_have_dated_rows:
            column = table.look_at(index, "")
            complaint += " Or leave it out, and count its value under another sector."
            complaint += column.cure_by_adding(column.exclude_setting(is_undated))
            break
    table.required_column(MATURITY).refuse(is_undated, complaint)


def _refuse_what_only_looks_like_cash(table: Table, is_cash: Mask) -> None:
    """Refuses a row that speaks of cash, but whose type is another asset's, or which also speaks of a derivative."""
    for index in matching_columns(table.source, table.headings, TYPE):
        column = table.look_at(index, TYPE.name)
        column.refuse(
            is_cash & column.cells.matching(_NOT_CASH) & ~column.cells.matching(_CASH),
            "{} is not cash, whatever the row's name says, and it has no maturity. Fill that in, write cash as its "
            "type, or leave it out and count its value under another sector.",
        )
    for index in table.unused_columns():
        cells = table.cells(index)
        is_derivative = is_cash & cells.matching(_DERIVATIVE) & ~cells.matching(_CASH)
        if is_derivative.any():
            complaint = "{} seems to be a derivative, not cash. Leave it out with exclude, or give a swap its terms."
            table.column(index, "").refuse(is_derivative, complaint)


def columns_saying_cash(table: Table, is_cash: Mask) -> dict[int, Mask]:
    """The places of the unread columns that mark some rows as cash, each with those rows."""
    if not is_cash.any():
        return {}
    marks = {index: is_cash & table.cells(index).matching(_CASH) for index in table.unused_columns()}
    return {index: is_marked for index, is_marked in marks.items() if is_marked.any()}


def cash_labels(table: Table, is_cash: Mask, cash_columns: Mapping[int, Mask]) -> dict[int, str]:
    """The words that say that each row of cash is cash, by row. They may name its currency."""
    labels = dict.fromkeys(np.flatnonzero(is_cash).tolist(), "")
    for index, is_marked in cash_columns.items():
        cells = table.cells(index)
        for row in np.flatnonzero(is_marked).tolist():
            labels[row] = f"{labels[row]} {cells[row]}".strip()
    return labels


def cash_amounts(
    table: Table, is_cash: Mask, faces: Vector, currencies: Sequence[str | None]
) -> dict[str | None, float]:
    """The cash in each currency: each row's market value, or else its face amount.

    Foreign cash always counts at its face amount, since its market value could be in either currency.
    """
    is_home = np.array([currency is None for currency in currencies])
    amounts = faces
    has_value = np.zeros(len(faces), bool)
    index = table.find(MARKET_VALUE) if is_cash.any() or len(table.total_rows) else None
    if index is not None:
        column = table.column(index, MARKET_VALUE.name)
        values = read_amounts(column, is_missing(column.cells))
        if is_home.all():
            check_total_rows(table, table.require(MATURITY), index, np.nan_to_num(values))
        has_value = is_home & ~np.isnan(values)
        amounts = np.where(has_value, values * amount_scale(column), faces)

    if is_cash.any():
        _refuse_units_of_a_fund(table, is_cash & ~has_value)
    table.required_column(MATURITY).refuse(
        is_cash & np.isnan(amounts), "this cash has no amount. Give it as the face, in its own currency."
    )

    totals: dict[str | None, float] = {}
    for row in np.flatnonzero(is_cash).tolist():
        currency = currencies[row]
        totals[currency] = totals.get(currency, 0.0) + float(amounts[row])
    return totals


def _refuse_units_of_a_fund(table: Table, is_at_face: Mask) -> None:
    """Cash has a price of 1 or of 100. At any other, the face amount may be a number of units."""
    for field in (PRICE, CLEAN_PRICE, DIRTY_PRICE):
        column = table.optional_column(field)
        if not column:
            continue
        priced = column.take(np.flatnonzero(is_at_face & has_figure(column.cells)))
        prices = read_numbers(priced).values
        gaps_from_par = np.minimum(abs(prices - 1), abs(prices / 100 - 1))
        priced.refuse(
            gaps_from_par > WIDEST_GAP,
            "{} is not the price of cash, so the row's face amount may be a number of units. Give its market_value or, "
            "in another currency, give its value as the face and clear the price.",
        )
