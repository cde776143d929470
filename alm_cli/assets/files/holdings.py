"""The holdings as their table lists them: bonds, floating-rate notes, derivatives and cash."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.bond_class import BondClass
from alm_cli.assets.files.cash import cash_amounts, cash_labels, cash_rows, columns_saying_cash
from alm_cli.assets.files.classes import read_classes
from alm_cli.assets.files.currencies import CURRENCY, home_currency, read_currencies
from alm_cli.assets.files.faces import FACE, PERHAPS_FACE, QUANTITY, read_faces, refuse_what_is_not_held
from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.kind_checks import check_kinds
from alm_cli.assets.files.kinds import KIND_FIELDS, Kinds, read_kinds
from alm_cli.assets.files.margins import MARGIN, read_margins
from alm_cli.assets.files.names import ISSUER, display_names, read_issuers
from alm_cli.assets.files.options import OPTION_FIELDS, option_columns, read_contracts
from alm_cli.assets.files.ratings import RATING, read_ratings
from alm_cli.assets.files.repeats import repeated_rows
from alm_cli.assets.files.rows import lines_of
from alm_cli.assets.files.schedules import FORWARD_RATE, HoldingSchedule, read_schedules
from alm_cli.assets.files.sovereigns import COUNTRY
from alm_cli.assets.files.spec_context import SpecContext
from alm_cli.assets.files.swap_legs import refuse_single_legs
from alm_cli.assets.files.swap_starts import START, check_inflation_swaps
from alm_cli.assets.files.table_keys import HoldingsTable
from alm_cli.assets.files.values import VALUE_FIELDS, priced_rows, read_values
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.files.bonds import BOND_FIELDS, BOND_LABELS, COUPON, MATURITY, read_bonds
from alm_cli.errors import InputError, counted
from alm_cli.loaders.adding_up import refuse_alternative_rows
from alm_cli.loaders.headings import TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.options.contracts import Contract, MortgagePool

_HOLDINGS = TableKind(
    "face, coupon and maturity",
    (
        FACE,
        QUANTITY,
        *BOND_FIELDS,
        *OPTION_FIELDS,
        *VALUE_FIELDS,
        *KIND_FIELDS,
        MARGIN,
        CURRENCY,
        ISSUER,
        RATING,
        COUNTRY,
        START,
        FORWARD_RATE,
    ),
    rf"{BOND_LABELS}|(fx|exchange) rate|(percent|share) outstanding|change from .*|lot( (no|id|number))?",
    holds_money=True,
    has_spare_columns=True,
)
_TITLED_OTHERWISE = r"^(?!.*\b(ex|excl\w*|non|and)\b).*(index linked|inflation linked|linkers|floating)"
"""A title that says that the table's bonds are index-linked or floating."""


@dataclass(frozen=True, eq=False)
class Holding:
    """One row that is not cash. Amounts are in its own currency, and are NaN where the table gives none."""

    name: str
    instrument: Instrument
    bond_class: BondClass
    face: float
    """The face or notional amount. It is negative for a derivative that pays the fixed rate or inflation, or sells."""
    schedule: HoldingSchedule
    has_coupons: bool
    contract: Contract | None
    """The terms of any call, put or prepayment."""
    issuer: str
    rating: str | None
    currency: str | None
    """The currency's code, or None for the spec's own."""
    index_ratio: float
    value: float
    """The value with accrued interest: the market value if that is given, or else what the price makes it."""
    value_at_price: float
    spread: float
    book_value: float
    is_clean: bool
    """Whether the value came without accrued interest, so that any which ran at the short rate is yet to be added."""

    @property
    def place(self) -> str:
        return self.bond_class.place


@dataclass(frozen=True, eq=False)
class HoldingsList:
    """All that a table of holdings lists."""

    holdings: Sequence[Holding]
    cash: dict[str | None, float]
    """The amount of cash in each currency, with None for the spec's own."""
    proceeds: str | None
    """What the spec says becomes of the bonds' payments."""


def read_holdings(
    source: Source, keys: HoldingsTable, valuation_date: date | None, context: SpecContext
) -> HoldingsList:
    """Reads a table of holdings. Its cash and any duplicates are set aside first, and then the other rows are read."""
    table = open_table(
        source, _HOLDINGS, row_naming(source, FACE, MATURITY), row_naming(source, PERHAPS_FACE, MATURITY)
    )
    table.set_aside_notes(table.require(MATURITY))
    is_cash = cash_rows(table)
    cash_columns = columns_saying_cash(table, is_cash)
    currencies = read_currencies(table, context, cash_labels(table, is_cash, cash_columns))
    refuse_alternative_rows(table, by_labels=False)
    faces = read_faces(table, is_cash, has_foreign_rows=any(currencies))
    refuse_what_is_not_held(table, is_cash & ~(faces <= 0), is_cash=True)  # A blank face counts as positive.

    is_repeat = repeated_rows(table, keys, is_held=faces != 0)
    cash = cash_amounts(table, is_cash & ~is_repeat, faces, currencies)
    table.set_aside(is_repeat, "repeats, left out")
    table.set_aside(is_cash[~is_repeat], "held as cash")

    is_remaining = ~is_cash & ~is_repeat
    faces = faces[is_remaining]
    currencies = [currencies[row] for row in np.flatnonzero(is_remaining).tolist()]
    if not faces.any():
        raise InputError(f"{table.place}: every face amount is zero. List the bonds that are held.")
    holdings = _read_securities(table, keys, valuation_date, context, faces, currencies)
    table.used_columns.update(cash_columns)  # Only now, since the checks on unread columns must see them.
    return HoldingsList(holdings, cash, keys.proceeds)


def _read_securities(
    table: Table,
    keys: HoldingsTable,
    valuation_date: date | None,
    context: SpecContext,
    signed_faces: Vector,
    currencies: list[str | None],
) -> list[Holding]:
    """The rows that are not cash. A row with no face is read, and then left out."""
    # What each row is.
    option_terms, has_option = option_columns(table)
    has_price = priced_rows(table)
    kinds = read_kinds(table, context, signed_faces, has_option)
    check_kinds(table, kinds, signed_faces, has_price)
    _check_positions(table, kinds, signed_faces, currencies)
    if keys.proceeds and not kinds.is_derivative.any():
        table.warn("it has no derivative, so the key proceeds has no effect. Remove it.")
    faces = abs(signed_faces)

    # What it pays.
    margins = read_margins(table, kinds)
    bonds = _read_terms(table, keys, valuation_date, kinds)
    has_coupons = np.array([bond.coupon > 0 for bond in bonds])
    _warn_of_bills_with_coupons(table, kinds.is_bill & has_coupons & kinds.are(Instrument.FIXED))
    schedules, swap_starts = read_schedules(table, kinds, bonds, margins.rates, valuation_date)
    refuse_single_legs(table, kinds, faces, currencies, schedules)
    contracts = {}
    if has_option.any():
        flows = [schedule.fixed_flows for schedule in schedules]
        contracts = read_contracts(table, option_terms, bonds, flows, valuation_date)

    # What it is worth.
    rates_by_currency = dict(context.exchange_rates)
    exchange_rates = np.array([rates_by_currency.get(currency or "", np.nan) for currency in currencies], float)
    values = read_values(table, keys, faces, schedules, kinds, exchange_rates, margins.column_index)
    check_inflation_swaps(table, kinds, swap_starts, values.index_ratios)

    # Who owes it.
    issuers = read_issuers(table)
    has_value = ~np.isnan(values.dirty_values) | ~np.isnan(values.spreads)
    ratings, rating_questions = read_ratings(
        table, keys, context, is_derivative=kinds.is_derivative, has_value=has_value
    )
    home = home_currency(table, context)
    classes = read_classes(
        table,
        kinds,
        issuers=issuers,
        currencies=[currency or home for currency in currencies],
        is_mortgage_pool=[isinstance(contracts.get(row), MortgagePool) for row in range(len(bonds))],
    )

    with_options = f", {len(contracts):,} of them with options" if contracts else ""
    table.source.reading.note(f"{counted(len(bonds), 'bond')}{with_options}, with a face value of {faces.sum():,.2f}")
    names = display_names(table)
    return [
        Holding(
            name=names[row],
            instrument=kinds.instruments[row],
            bond_class=replace(classes[row], question=classes[row].question or rating_questions[row]),
            face=float(faces[row] * kinds.sides[row]),
            schedule=schedules[row],
            has_coupons=bool(has_coupons[row]),
            contract=contracts.get(row),
            issuer=issuers[row] or f"the bond in {table.sheet.line(table.rows[row])}",
            rating=ratings[row],
            currency=currencies[row],
            index_ratio=float(values.index_ratios[row]),
            value=float(values.dirty_values[row]),
            value_at_price=float(values.values_at_prices[row]),
            spread=float(values.spreads[row]),
            book_value=float(values.book_values[row]),
            is_clean=bool(values.is_clean[row]),
        )
        for row in np.flatnonzero(faces).tolist()
    ]


def _read_terms(
    table: Table, keys: HoldingsTable, valuation_date: date | None, kinds: Kinds
) -> Sequence[TermBond | DatedBond]:
    """Each row's coupon, maturity and conventions, as those of a fixed-coupon bond."""
    if kinds.is_plain.all():
        table.kind = replace(table.kind, other_meanings=((_TITLED_OTHERWISE, "fixed-coupon bonds"),))
    table.mark_accounted_for(
        index for field in VALUE_FIELDS for index in matching_columns(table.source, table.headings, field)
    )
    # The holder is paid the next coupon even while a buyer would not be.
    conventions = keys.model_copy(update={"ex_dividend_days": 0})
    return read_bonds(table, conventions, valuation_date, kinds.for_reading_terms)


def _check_positions(table: Table, kinds: Kinds, faces: Vector, currencies: Sequence[str | None]) -> None:
    """Refuses what cannot be held as it is listed. Only a currency forward can be a short position."""
    maturity = table.required_column(MATURITY)
    is_forward = kinds.are(Instrument.FORWARD)
    is_foreign = np.array([currency is not None for currency in currencies])
    refuse_what_is_not_held(table, ~is_forward & (faces > 0))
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
        kinds.has_option & (~kinds.is_plain | is_foreign),
        "an option can only be priced on a fixed-coupon bond in the spec's own currency. Clear its terms, to hold the "
        "bond to this maturity.",
    )


def _warn_of_bills_with_coupons(table: Table, is_bill_with_coupon: Mask) -> None:
    """Some custodians put a bill's rate of discount, or its yield, where the coupon would be."""
    if is_bill_with_coupon.any():
        lines = lines_of(table, is_bill_with_coupon)
        table.required_column(COUPON).warn(
            f"a bill or a strip has no coupon, but one is given and is taken to be paid, on {lines}. If it is a rate "
            "of discount or a yield, write 0."
        )
