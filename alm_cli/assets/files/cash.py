"""The rows of the holdings that are cash."""

from collections.abc import Mapping, Sequence

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import MARKET_VALUE, WIDEST_GAP
from alm_cli.assets.files.descriptions import TYPE
from alm_cli.assets.files.options import has_prices
from alm_cli.curves.files.bond_prices import CLEAN_PRICE, DIRTY_PRICE, PRICE
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.totals import check_total_rows
from alm_cli.loaders.units import amount_scale, read_amounts

_CASH = r"(?i)\b(cash|money market|(current|bank) account|kontokorrent|bankguthaben|kasse|liquidit[eé]s)\b"
_NOT_CASH = r"(?i)\b(equit|share|stock|bond|note|corporate|government|etf|propert|borrow|loan|repo)"
_DERIVATIVE = r"(?i)\b(futures?|forwards?|fwd|swaps?|options?|irs|ois|cds|derivatives?)\b"


def cash_rows(table: Table) -> Mask:
    """Those with no maturity that say they are cash."""
    undated = is_missing(table.required(MATURITY).cells)
    if not undated.any():
        return undated
    is_cash: Mask = undated & np.any(
        [table.cells(index).matching(_CASH) for index in range(len(table.headings))], axis=0
    )
    _refuse_undated(table, undated & ~is_cash)
    for index in match(table.source, table.headings, TYPE):
        column = table.look_at(index, TYPE.name)
        column.refuse(
            is_cash & column.cells.matching(_NOT_CASH) & ~column.cells.matching(_CASH),
            "{} is not cash, whatever the row's name says, and it has no maturity. Fill that in, write cash as its "
            "type, or leave it out and count its value under another sector.",
        )
    for index in table.unused():
        complaint = "{} seems to be a derivative, not cash. Leave it out with exclude, or give a swap its terms."
        if (is_other := is_cash & table.cells(index).matching(_DERIVATIVE) & ~table.cells(index).matching(_CASH)).any():
            table.column(index, "").refuse(is_other, complaint)
    return is_cash


def _refuse_undated(table: Table, is_undated: Mask) -> None:
    """Where such rows are all the rows of their types, those types can be left out by name."""
    if not is_undated.any():
        return
    complaint = "{} is no maturity. Fill it in or, if this row is cash, write that in its name or type."
    for index in match(table.source, table.headings, TYPE):
        which = table.cells(index).distinct()[1]
        if table.cells(index).filled[is_undated].all() and not np.isin(which[~is_undated], which[is_undated]).any():
            column = table.look_at(index, "")
            complaint += " Or leave it out, and count its value under another sector."
            complaint += column.add(column.excluding(is_undated))
            break
    table.required(MATURITY).refuse(is_undated, complaint)


def columns_saying_cash(table: Table, is_cash: Mask) -> dict[int, Mask]:
    """The unread columns that mark some rows as cash, each with those rows."""
    marks = {index: is_cash & table.cells(index).matching(_CASH) for index in table.unused() if is_cash.any()}
    return {index: rows for index, rows in marks.items() if rows.any()}


def cash_labels(table: Table, is_cash: Mask, saying_cash: Mapping[int, Mask]) -> dict[int, str]:
    """By row, what says that it is cash. That may name its currency."""
    labels = dict.fromkeys(np.flatnonzero(is_cash).tolist(), "")
    for index, rows in saying_cash.items():
        cells = table.cells(index)
        for row in np.flatnonzero(rows).tolist():
            labels[row] = f"{labels[row]} {cells[row]}".strip()
    return labels


def cash_amounts(
    table: Table, is_cash: Mask, faces: Vector, currencies: Sequence[str | None]
) -> dict[str | None, float]:
    """By currency: the market value, or else the face amount. A foreign value could be in either currency."""
    amounts, is_home = faces.copy(), np.array([code is None for code in currencies])
    has_value = np.zeros(len(faces), bool)
    if (is_cash.any() or len(table.totals)) and (index := table.find(MARKET_VALUE)) is not None:
        column = table.column(index, MARKET_VALUE.name)
        values = read_amounts(column, is_missing(column.cells))
        if is_home.all():
            check_total_rows(table, table.require(MATURITY), index, np.nan_to_num(values))
        has_value = is_home & ~np.isnan(values)
        amounts = np.where(has_value, values * amount_scale(column), faces)
    if is_cash.any():
        _refuse_units_of_a_fund(table, is_cash & ~has_value)
    table.required(MATURITY).refuse(
        is_cash & np.isnan(amounts), "this cash has no amount. Give it as the face, in its own currency."
    )
    totals: dict[str | None, float] = {}
    for row in np.flatnonzero(is_cash).tolist():
        totals[currencies[row]] = totals.get(currencies[row], 0.0) + float(amounts[row])
    return totals


def _refuse_units_of_a_fund(table: Table, is_at_face: Mask) -> None:
    """Cash has a price of 1 or of 100. At any other, the face amount may be a number of units."""
    for column in filter(None, map(table.optional, (PRICE, CLEAN_PRICE, DIRTY_PRICE))):
        part = column.take(np.flatnonzero(is_at_face & has_prices(column.cells)))
        prices = read_numbers(part).values
        part.refuse(
            np.minimum(abs(prices - 1), abs(prices / 100 - 1)) > WIDEST_GAP,
            "{} is not the price of cash, so the row's face amount may be a number of units. Give its market_value or, "
            "in another currency, give its value as the face and clear the price.",
        )
