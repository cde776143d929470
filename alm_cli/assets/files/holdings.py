"""The holdings as their table lists them: bonds, floating-rate notes, derivatives and cash."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.bond_class import BondClass
from alm_cli.assets.files.amounts import MARKET_VALUE
from alm_cli.assets.files.cash import cash_amounts, cash_labels, cash_rows, columns_saying_cash
from alm_cli.assets.files.classes import CODE, COUNTRY, read_classes
from alm_cli.assets.files.credit import CREDIT_FIELDS, ISSUER, read_issuers, read_ratings
from alm_cli.assets.files.currencies import CURRENCY, home_currency, read_currencies
from alm_cli.assets.files.floating import MARGIN, read_margins
from alm_cli.assets.files.kinds import KIND_FIELDS, Kinds, read_kinds
from alm_cli.assets.files.known import Known
from alm_cli.assets.files.labels import Instrument
from alm_cli.assets.files.options import OPTION_FIELDS, option_columns, read_contracts
from alm_cli.assets.files.repeats import refuse_legs, repeated_rows
from alm_cli.assets.files.schedules import SCHEDULE_FIELDS, Schedule, check_inflation_swaps, read_schedules
from alm_cli.assets.files.values import VALUE_FIELDS, is_priced, read_values
from alm_cli.assets.keys.spec import HoldingsTable
from alm_cli.curves.files.bond_prices import NAME
from alm_cli.curves.files.bonds import BOND_FIELDS, BOND_LABELS, COUPON, MATURITY, read_bonds
from alm_cli.errors import InputError, counted, listing
from alm_cli.loaders.adding_up import refuse_stacked
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, as_yaml, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.reading import currencies_in
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.totals import check_total_rows
from alm_cli.loaders.units import amount_scale, read_amounts
from alm_cli.options.contracts import Contract, MortgagePool

FACE = Field("face", r"(face|par|nominal)( (value|amount|held))?|nennwert")
_PERHAPS_FACE = Field("face", r"(notional|principal)( (value|amount))?|amount")
QUANTITY = Field("quantity", r"qty|units( held)?|number (held|of bonds)")
_HOLDINGS = Kind(
    "face, coupon and maturity",
    (
        *(FACE, QUANTITY, *BOND_FIELDS, *OPTION_FIELDS, *VALUE_FIELDS, *KIND_FIELDS),
        *(MARGIN, CURRENCY, *CREDIT_FIELDS, COUNTRY, *SCHEDULE_FIELDS),
    ),
    rf"{BOND_LABELS}|(fx|exchange) rate|(percent|share) outstanding|change from .*|lot( (no|id|number))?",
    holds_money=True,
    has_spare_columns=True,
)
_TITLED_OTHERWISE = r"^(?!.*\b(ex|excl\w*|non|and)\b).*(index linked|inflation linked|linkers|floating)"
_OWED = r"(?i)\b(owed|payable|overdraft|borrowed)\b"


@dataclass(frozen=True, eq=False)
class Holding:
    """Amounts are in its own currency, and NaN where the table gives none."""

    name: str
    instrument: Instrument
    bond_class: BondClass
    face: float
    """Negative for a derivative that pays the fixed rate, pays inflation or sells a currency."""
    schedule: Schedule
    has_coupons: bool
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
    is_clean: bool
    """Whether its value came without accrued interest, so that any which ran at the short rate is yet to be added."""

    @property
    def place(self) -> str:
        return self.bond_class.place


@dataclass(frozen=True, eq=False)
class Listed:
    bonds: Sequence[Holding]
    cash: dict[str | None, float]
    """By currency."""
    proceeds: str | None
    """What the spec says becomes of the bonds' payments."""


def read_holdings(source: Source, options: HoldingsTable, valuation_date: date | None, known: Known) -> Listed:
    table = open_table(source, _HOLDINGS, having(source, FACE, MATURITY), having(source, _PERHAPS_FACE, MATURITY))
    table.set_aside_notes(table.require(MATURITY))
    is_cash = cash_rows(table)
    saying_cash = columns_saying_cash(table, is_cash)
    currencies = read_currencies(table, known, cash_labels(table, is_cash, saying_cash))
    refuse_stacked(table, by_labels=False)
    faces = _faces(table, is_cash, any(currencies))
    _refuse_what_is_not_held(table, is_cash & ~(faces <= 0), is_cash=True)
    is_repeat = repeated_rows(table, options, faces != 0)
    cash = cash_amounts(table, is_cash & ~is_repeat, faces, currencies)
    table.set_aside(is_repeat, "repeats, left out")
    table.set_aside(is_cash[~is_repeat], "held as cash")
    is_listed = ~is_cash & ~is_repeat
    if not faces[is_listed].any():
        raise InputError(f"{table.place}: every face amount is zero. List the bonds that are held.")
    currencies = [code for code, listed in zip(currencies, is_listed, strict=True) if listed]
    holdings = _holdings(table, options, valuation_date, known, faces[is_listed], currencies)
    table.read.update(saying_cash)  # Only now, since the checks on unread columns must see them.
    return Listed(holdings, cash, options.proceeds)


def _holdings(
    table: Table, options: HoldingsTable, day: date | None, known: Known, faces: Vector, currencies: list[str | None]
) -> list[Holding]:
    """The rows that are not cash. A row with no face is read, and then left out."""
    terms, has_option = option_columns(table)
    kinds = read_kinds(table, known, faces, is_priced(table), has_option)
    _check_positions(table, kinds, faces, np.array([code is not None for code in currencies]))
    if options.proceeds and not kinds.is_derivative.any():
        table.warn("it has no derivative, so the key proceeds has no effect. Remove it.")
    faces = abs(faces)
    margins = read_margins(table, kinds)
    if not kinds.is_described.any():
        table.kind = replace(table.kind, other_meanings=((_TITLED_OTHERWISE, "fixed-coupon bonds"),))
    table.settle(index for field in VALUE_FIELDS for index in match(table.source, table.headings, field))
    # The holder is paid the next coupon even while a buyer would not be.
    conventions = options.model_copy(update={"ex_dividend_days": 0})
    bonds = read_bonds(table, conventions, day, kinds.described)
    has_coupons = np.array([bond.coupon > 0 for bond in bonds])
    _warn_of_bills(table, kinds.is_bill & has_coupons & kinds.are(Instrument.FIXED))
    schedules, starts = read_schedules(table, kinds, bonds, margins.rates, day)
    refuse_legs(table, kinds, faces, currencies, schedules)
    flows = [schedule.fixed for schedule in schedules]
    contracts = read_contracts(table, terms, bonds, flows, day) if has_option.any() else {}

    rates = [dict(known.rates).get(code or "") for code in currencies]
    values = read_values(table, options, faces, schedules, kinds, rates, margins.column)
    check_inflation_swaps(table, kinds, starts, values.index_ratios)
    issuers = read_issuers(table)
    has_value = ~np.isnan(values.values) | ~np.isnan(values.spreads)
    ratings, questions = read_ratings(table, options, known, kinds.is_derivative, has_value)
    home = home_currency(table, known)
    is_pool = [isinstance(contracts.get(row), MortgagePool) for row in range(len(bonds))]
    classes = read_classes(table, kinds, issuers, [code or home for code in currencies], is_pool)

    with_options = f", {len(contracts):,} of them with options" if contracts else ""
    table.source.reading.note(f"{counted(len(bonds), 'bond')}{with_options}, with a face value of {faces.sum():,.2f}")
    names = _names(table)
    return [
        Holding(
            name=names[row],
            instrument=kinds.instruments[row],
            bond_class=replace(classes[row], question=classes[row].question or questions[row]),
            face=float(faces[row] * kinds.sides[row]),
            schedule=schedules[row],
            has_coupons=bool(has_coupons[row]),
            contract=contracts.get(row),
            issuer=issuers[row] or f"the bond in {table.sheet.line(table.rows[row])}",
            rating=ratings[row],
            currency=currencies[row],
            index_ratio=float(values.index_ratios[row]),
            value=float(values.values[row]),
            value_at_price=float(values.at_prices[row]),
            spread=float(values.spreads[row]),
            book_value=float(values.book_values[row]),
            is_clean=bool(values.are_clean[row]),
        )
        for row in np.flatnonzero(faces).tolist()
    ]


def _check_positions(table: Table, kinds: Kinds, faces: Vector, is_foreign: Mask) -> None:
    """Refuses what cannot be held as it is listed. Only a currency forward can be a short position."""
    maturity = table.required(MATURITY)
    is_forward = kinds.are(Instrument.FORWARD)
    _refuse_what_is_not_held(table, ~is_forward & (faces > 0))
    maturity.refuse(
        (faces < 0) & ~is_forward,
        "this bond's face is negative, and short positions are not modelled. Net it against the long position or, "
        "for a swap, give the type payer and a positive amount.",
    )
    maturity.refuse(
        is_forward & ~is_foreign,
        "this currency forward is in the spec's own currency. Give it on one row, with the other currency and that "
        "currency's amount. The spec must name its own currency, and give the other under currencies.",
    )
    maturity.refuse(
        kinds.has_option & (kinds.is_described | is_foreign),
        "an option can only be priced on a fixed-coupon bond in the spec's own currency. Clear its terms, to hold the "
        "bond to this maturity.",
    )


def _warn_of_bills(table: Table, with_coupons: Mask) -> None:
    """Some custodians put a bill's rate of discount, or its yield, where the coupon would be."""
    if with_coupons.any():
        lines = listing(map(table.sheet.line, table.rows[with_coupons]), 4)
        table.required(COUPON).warn(
            f"a bill or a strip has no coupon, but one is given and is taken to be paid, on {lines}. If it is a rate "
            "of discount or a yield, write 0."
        )


def _names(table: Table) -> list[str]:
    """For the reconciliation: each row's name and code, or else its place."""
    name, issuer, code = (match(table.source, table.headings, field)[:1] for field in (NAME, ISSUER, CODE))
    found = name or issuer, code
    columns = [table.cells(index).distinct() for indices in found for index in indices]
    names = (" ".join(labels[which[row]] for labels, which in columns).strip() for row in range(len(table.rows)))
    return [name or table.sheet.line(row) for name, row in zip(names, table.rows, strict=True)]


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


def _refuse_what_is_not_held(table: Table, is_positive: Mask, is_cash: bool = False) -> None:
    """A positive amount in a row that says it is short or sold or, if it is cash, owed."""
    for index, heading in enumerate(table.headings):
        if index in table.ignored or not is_positive.any():
            continue
        cells = table.cells(index)
        not_held = cells.matching(r"(?i)^(sold|short position)$") | (is_cash and cells.matching(_OWED))
        if re.fullmatch(r"long short|l s|position|side|direction", words(heading)):
            not_held |= cells.matching(r"(?i)^(s|short|sell)$")
        if (not_held & is_positive).any():
            complaint = "{} says that this is not an asset held. Remove the row or, for cash owed, make it negative."
            table.column(index, "").refuse(not_held & is_positive, complaint)
