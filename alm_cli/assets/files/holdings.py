"""The holdings as their table lists them: bonds, floating-rate notes, swaps and cash."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.kinds import ISSUER, KIND_FIELDS, Kinds, Known, read_credit, read_currencies, read_kinds
from alm_cli.assets.files.options import OPTION_FIELDS, option_columns, read_contracts
from alm_cli.assets.files.values import MARKET_VALUE, VALUE_FIELDS, cash_amounts, read_values
from alm_cli.assets.keys.spec import HoldingsTable
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.files.bond_prices import NAME
from alm_cli.curves.files.bonds import BOND_FIELDS, BOND_LABELS, MATURITY, read_bonds
from alm_cli.errors import InputError, counted
from alm_cli.loaders.adding_up import refuse_stacked
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, as_yaml, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.reading import currencies_in
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.totals import check_total_rows
from alm_cli.loaders.units import amount_scale, read_amounts
from alm_cli.options.contracts import Contract

FACE = Field("face", r"(face|par|nominal)( (value|amount|held))?|nennwert")
_PERHAPS_FACE = Field("face", r"(notional|principal)( (value|amount))?|amount")
QUANTITY = Field("quantity", r"qty|units( held)?|number (held|of bonds)")
_CODE = Field("id", r"isin|cusip|sedol|(bond|security) id")
_HOLDINGS = Kind(
    "face, coupon and maturity",
    (FACE, QUANTITY, *BOND_FIELDS, *OPTION_FIELDS, *VALUE_FIELDS, *KIND_FIELDS),
    f"{BOND_LABELS}|(fx|exchange) rate",
    holds_money=True,
)
_TITLED_OTHERWISE = r"^(?!.*\b(ex|excl\w*|non|and)\b).*(index linked|inflation linked|linkers|floating)"
_OWED = r"(?i)\b(owed|payable|overdraft|borrowed)\b"
_CASH = r"(?i)\b(cash|money market|(current|bank) account|kontokorrent|bankguthaben|kasse|liquidit[eé]s)\b"
_DERIVATIVE = r"(?i)\b(futures?|forwards?|fwd|swaps?|options?)\b"
_HOW_TO_DESCRIBE = (
    "Give an index-linked bond the columns indexation and index_ratio, a floating-rate note the type floating and a "
    "margin, and a swap the type receiver or payer. Leave out any other, and count its value under another sector."
)


@dataclass(frozen=True, eq=False)
class Holding:
    """Amounts are in its own currency, and NaN where the table gives none."""

    name: str
    place: str
    kind: str
    """fixed, floating or swap."""
    face: float
    """Negative for a swap that pays the fixed rate."""
    payments: CashFlows
    """Those that are fixed, for 1 of face value."""
    has_coupons: bool
    years_accrued: float
    """Of a swap's current period."""
    contract: Contract | None
    issuer: str
    rating: str | None
    currency: str | None
    """None is the spec's own."""
    index_ratio: float
    value: float
    """With accrued interest: its market value if that is given, or else what its price makes it."""
    value_at_price: float
    spread: float
    book_value: float


@dataclass(frozen=True, eq=False)
class Listed:
    bonds: Sequence[Holding]
    cash: dict[str | None, float]
    """By currency."""


def read_holdings(source: Source, options: HoldingsTable, valuation_date: date | None, known: Known) -> Listed:
    table = open_table(source, _HOLDINGS, having(source, FACE, MATURITY), having(source, _PERHAPS_FACE, MATURITY))
    table.set_aside_notes(table.require(MATURITY))
    is_cash = _cash_rows(table)
    currencies = read_currencies(table, known, _cash_labels(table, is_cash))
    refuse_stacked(table, by_labels=False)
    faces = _faces(table, is_cash, any(currencies))
    _refuse_what_is_not_held(table, faces, is_cash)
    cash = cash_amounts(table, is_cash, faces, currencies)
    table.set_aside(is_cash, "held as cash")
    faces, currencies = (
        faces[~is_cash],
        [code for code, as_cash in zip(currencies, is_cash, strict=True) if not as_cash],
    )
    table.required(MATURITY).refuse(
        faces < 0,
        "this bond's face is negative, and short positions are not modelled. Net it against the long position or, "
        "for a swap, give the type payer.",
    )
    if not faces.any():
        raise InputError(f"{table.place}: every face amount is zero. List the bonds that are held.")
    return Listed(_bonds(table, options, valuation_date, known, faces, currencies), cash)


def _bonds(
    table: Table, options: HoldingsTable, day: date | None, known: Known, faces: Vector, currencies: list[str | None]
) -> list[Holding]:
    """The rows that are not cash. A row with no face is read, and then left out."""
    terms, has_option = option_columns(table)
    kinds, maturity = read_kinds(table, known), table.required(MATURITY)
    if not kinds.is_described.any():
        table.kind = replace(table.kind, other_meanings=((_TITLED_OTHERWISE, "fixed-coupon bonds"),))
    maturity.refuse(
        has_option & (kinds.is_described | np.array([code is not None for code in currencies])),
        "an option can only be priced on a fixed-coupon bond in the spec's own currency. Clear its terms, to hold the "
        "bond to this maturity.",
    )
    table.settle(index for field in VALUE_FIELDS for index in match(table.source, table.headings, field))
    # The holder is paid the next coupon even while a buyer would not be.
    conventions = options.model_copy(update={"ex_dividend_days": 0})
    bonds = read_bonds(table, conventions, day, has_option, kinds.is_described, _HOW_TO_DESCRIBE)
    payments = [bond.payments() for bond in bonds]
    contracts = read_contracts(table, terms, bonds, [p.flows for p in payments], day) if has_option.any() else {}
    values = read_values(table, options, faces, payments, kinds, [dict(known.rates).get(c or "") for c in currencies])
    issuers, ratings = read_credit(table, known, kinds.swaps != 0)
    with_options = f", {len(contracts):,} of them with options" if contracts else ""
    table.source.reading.note(f"{counted(len(bonds), 'bond')}{with_options}, with a face value of {faces.sum():,.2f}")
    holdings, names = [], _names(table)
    for row in np.flatnonzero(faces).tolist():
        kind, flows, accrued = _fixed_payments(bonds[row], payments[row].flows, kinds, row)
        place = f"{table.sheet.label}, {table.sheet.line(table.rows[row])}"
        face, amounts = float(faces[row] * (kinds.swaps[row] or 1)), (float(column[row]) for column in values)
        described = contracts.get(row), issuers[row], ratings[row], currencies[row]
        holdings.append(
            Holding(names[row], place, kind, face, flows, bonds[row].coupon > 0, accrued, *described, *amounts)
        )
    return holdings


def _fixed_payments(bond: TermBond | DatedBond, own: CashFlows, kinds: Kinds, row: int) -> tuple[str, CashFlows, float]:
    """The row's kind, its fixed payments and the years of the current period that have passed.

    A note's coupon is the current period's, and later ones are its margin. A swap's margin is on its floating leg.
    """
    if not (kinds.is_floating[row] or kinds.swaps[row]):
        return "fixed", own, 0.0
    unit = replace(bond, coupon=1.0).payments()
    principal = np.eye(1, len(own.times), len(own.times) - 1)[0]
    years = unit.flows.amounts - principal
    if kinds.swaps[row]:
        return "swap", CashFlows(own.times, (bond.coupon - kinds.margins[row]) * years), unit.accrued
    coupons = np.append(bond.coupon, np.full(len(years) - 1, kinds.margins[row]))
    return "floating", CashFlows(own.times, coupons * years + principal), unit.accrued


def _names(table: Table) -> list[str]:
    """For the reconciliation: each row's name and code, or else its place."""
    name, issuer, code = (match(table.source, table.headings, field)[:1] for field in (NAME, ISSUER, _CODE))
    found = name or issuer, code
    columns = [table.cells(index).distinct() for indices in found for index in indices]
    names = (" ".join(labels[which[row]] for labels, which in columns).strip() for row in range(len(table.rows)))
    return [name or table.sheet.line(row) for name, row in zip(names, table.rows, strict=True)]


def _cash_labels(table: Table, is_cash: Mask) -> dict[int, str]:
    """By row, what says that it is cash. That may name its currency."""
    labels = dict.fromkeys(np.flatnonzero(is_cash).tolist(), "")
    for cells in (table.cells(index) for index in table.unused() if labels):
        for row in np.flatnonzero(is_cash & cells.matching(_CASH)).tolist():
            labels[row] = f"{labels[row]} {cells[row]}".strip()
    return labels


def _faces(table: Table, is_cash: Mask, has_foreign: bool) -> Vector:
    """A vague heading such as Quantity is taken for the face amount only if it does not repeat the market value."""
    is_plain = table.find(FACE) is not None
    index = table.require(FACE if is_plain else _PERHAPS_FACE)
    column = table.column(index, "face")
    if has_foreign and (named := currencies_in(column.hint)):
        raise InputError(
            f'{table.place}: "{column.heading}" says that every face amount is in {named[0]}, but some bonds are in '
            "another currency. Give each in its own, or name the column of currencies under ignore."
        )
    is_blank = is_cash & is_missing(column.cells)
    column.take(np.flatnonzero(~is_cash)).refuse_blanks()
    faces = np.nan_to_num(read_amounts(column, blank=is_blank))
    values = [table.cells(other).distinct()[0] for other in match(table.source, table.headings, MARKET_VALUE)]
    if not is_plain and table.cells(index).distinct()[0] in values and any(faces % 1):
        raise InputError(
            f'{table.place}: "{column.heading}" repeats the market value, so it is not the face amount. Add a column '
            "with each bond's face or par value."
        )
    check_total_rows(table, table.require(MATURITY), index, faces)
    if quantity := table.optional(QUANTITY):
        quantity.take(np.flatnonzero(~is_cash)).refuse_blanks()
        uncounted = is_cash & is_missing(quantity.cells)
        units = np.where(uncounted, 1, read_amounts(quantity, blank=uncounted))
        quantity.refuse(~(units >= 0), "{} is not a number of bonds held. Correct the cell.")
        if (units == faces).all() and units.max() > 1000:
            cure = quantity.add(f"ignore: [{as_yaml(quantity.heading)}]")
            raise quantity.error(0, "{} repeats the face amount, which it would multiply." + cure)
        quantity.note("multiplies the face value")
        faces = faces * units
    return np.where(is_blank, np.nan, faces) * amount_scale(column)


def _cash_rows(table: Table) -> Mask:
    """Those with no maturity that say they are cash."""
    undated = is_missing(table.required(MATURITY).cells)
    if not undated.any():
        return undated
    is_cash: Mask = undated & np.any(
        [table.cells(index).matching(_CASH) for index in range(len(table.headings))], axis=0
    )
    table.required(MATURITY).refuse(
        undated & ~is_cash, "{} is no maturity. Fill it in or, if this row is cash, write that in its name or type."
    )
    for index in table.unused():
        complaint = "{} seems to be a derivative, not cash. Leave it out with exclude, or give a swap its terms."
        if (is_other := is_cash & table.cells(index).matching(_DERIVATIVE) & ~table.cells(index).matching(_CASH)).any():
            table.column(index, "").refuse(is_other, complaint)
    return is_cash


def _refuse_what_is_not_held(table: Table, faces: Vector, is_cash: Mask) -> None:
    """A positive amount in a row that says it is owed, short or sold."""
    for index in table.unused():
        heading, cells = table.headings[index], table.cells(index)
        not_held = cells.matching(r"(?i)^(sold|short position)$") | (is_cash & cells.matching(_OWED))
        if re.fullmatch(r"long short|l s|position|side|direction", words(heading)):
            not_held |= cells.matching(r"(?i)^(s|short|sell)$")
        not_held &= ~(faces <= 0)
        if not_held.any():
            complaint = "{} says that this is not an asset held. Remove the row or, for cash owed, make it negative."
            table.column(index, "").refuse(not_held, complaint)
