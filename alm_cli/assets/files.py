"""The bonds held: plain, callable, putable, or pools of mortgages."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.keys.spec import HoldingsTable
from alm_cli.cash_flows import DAYS_PER_YEAR, MINUTE, CashFlows
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.files.bond_prices import CLEAN_PRICE, DIRTY_PRICE, PRICE
from alm_cli.curves.files.bonds import BOND_FIELDS, BOND_LABELS, MATURITY, YIELDS, read_bonds
from alm_cli.errors import InputError, counted, listing
from alm_cli.loaders.adding_up import refuse_stacked
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, as_yaml, quoted, words
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.sheet import Cells
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.times import holds_dates, needed_date, read_terms
from alm_cli.loaders.totals import check_total_rows
from alm_cli.loaders.units import amount_scale, read_amounts, read_rates
from alm_cli.options.contracts import Contract, MortgagePool, OptionBond

FACE = Field("face", r"(face|par|nominal)( (value|amount|held))?|nennwert")
_PERHAPS_FACE = Field("face", r"(notional|principal)( (value|amount))?|amount")
_MARKET_VALUE = Field("market_value", r"(market|fair|dirty|clean) val(ue)?|mv|value")
QUANTITY = Field("quantity", r"qty|units( held)?|number (held|of bonds)")
CALL = Field("first_call", r"((first|next) )?call date|callable from"), Field("call_price")
PUT = Field("first_put", r"((first|next) )?put date|put+able from"), Field("put_price")
POOL = Field("prepayment_rate", r"cpr"), Field("prepayment_sensitivity"), Field("refinancing_spread")
_HOLDINGS = Kind(
    "face, coupon and maturity",
    (FACE, QUANTITY, *BOND_FIELDS, *CALL, *PUT, *POOL),
    f"{BOND_LABELS}|(fx|exchange) rate",
    holds_money=True,
    other_meanings=(
        (r"^(?!.*\b(ex|excl\w*|non|and)\b).*(index linked|inflation linked|linkers|floating)", "fixed-coupon bonds"),
    ),
)
_OWED = r"(?i)\b(owed|payable|overdraft|borrowed)\b"
_CASH = r"(?i)\b(cash|money market)\b"


@dataclass(frozen=True, eq=False)
class Holdings:
    plain: CashFlows
    """All that the bonds without options pay."""
    faces: CashFlows
    """Of those with coupons, when they are repaid."""
    zeros: CashFlows
    options: Sequence[tuple[Contract, float]]
    """Each with its face value."""
    cash: float


def read_holdings(source: Source, options: HoldingsTable, valuation_date: date | None) -> Holdings:
    """The bonds' payments by face value, the contracts of those with options, and any cash listed among them."""
    table = open_table(source, _HOLDINGS, having(source, FACE, MATURITY), having(source, _PERHAPS_FACE, MATURITY))
    table.set_aside_notes(table.require(MATURITY))
    refuse_stacked(table, by_labels=False)
    faces = _faces(table)
    is_cash = _cash_rows(table)
    _refuse_what_is_not_held(table, faces, is_cash)
    table.set_aside(is_cash, "held as cash")
    cash, faces = float(faces[is_cash].sum()), faces[~is_cash]
    table.required(MATURITY).refuse(
        faces < 0,
        "this bond's face is negative, and short positions are not modelled. Net it against the long position.",
    )
    if not faces.any():
        raise InputError(f"{table.place}: every face amount is zero. List the bonds that are held.")
    terms = {field.name: column for field in (*CALL, *PUT, *POOL) if (column := table.optional(field))}
    described = np.zeros(len(table.rows), bool)
    for column in terms.values():
        described |= _stated(column)
    # The holder is paid the next coupon even while a buyer would not be.
    bonds = read_bonds(table, options.model_copy(update={"ex_dividend_days": 0}), valuation_date, described)
    _report_prices(table)
    flows = [bond.payments().flows for bond in bonds]
    contracts = _contracts(table, terms, bonds, flows, valuation_date) if described.any() else {}
    with_options = f", {len(contracts):,} of them with options" if contracts else ""
    source.reading.note(f"{counted(len(bonds), 'bond')}{with_options}, with a face value of {faces.sum():,.2f}")
    ends, pays = np.array([part.times[-1] for part in flows]), np.array([bond.coupon > 0 for bond in bonds])
    return Holdings(
        CashFlows.total(part.scaled(face) for part, face in zip(flows, faces * ~described, strict=True)),
        CashFlows.of(ends, faces * (pays & ~described)),
        CashFlows.of(ends, faces * (~pays & ~described)),
        [(contract, float(faces[row])) for row, contract in contracts.items() if faces[row]],
        cash,
    )


def _faces(table: Table) -> Vector:
    """A vague heading such as Quantity is taken for the face amount only if it does not repeat the market value."""
    is_plain = table.find(FACE) is not None
    index = table.require(FACE if is_plain else _PERHAPS_FACE)
    column = table.column(index, "face")
    column.refuse_blanks()
    faces = read_amounts(column)
    values = [table.cells(other).distinct()[0] for other in match(table.source, table.headings, _MARKET_VALUE)]
    if not is_plain and table.cells(index).distinct()[0] in values and any(faces % 1):
        raise InputError(
            f'{table.place}: "{column.heading}" repeats the market value, so it is not the face amount. Add a column '
            "with each bond's face or par value."
        )
    check_total_rows(table, table.require(MATURITY), index, faces)
    if quantity := table.optional(QUANTITY):
        quantity.refuse_blanks()
        units = read_amounts(quantity)
        quantity.refuse(~(units >= 0), "{} is not a number of bonds held. Correct the cell.")
        if (units == faces).all() and units.max() > 1000:
            cure = quantity.add(f"ignore: [{as_yaml(quantity.heading)}]")
            raise quantity.error(0, "{} repeats the face amount, which it would multiply." + cure)
        quantity.note("multiplies the face value")
        faces = faces * units
    return faces * amount_scale(column)


def _cash_rows(table: Table) -> Mask:
    """Those with no maturity that say they are cash."""
    undated = is_missing(table.required(MATURITY).cells)
    if not undated.any():
        return undated
    is_cash: Mask = undated & np.any(
        [table.cells(index).matching(_CASH) for index in range(len(table.headings))], axis=0
    )
    return is_cash


def _refuse_what_is_not_held(table: Table, faces: Vector, is_cash: Mask) -> None:
    """A positive amount in a row that says it is owed, short or sold. Cash may also name its currency."""
    for index in table.unused():
        heading, cells = table.headings[index], table.cells(index)
        not_held = cells.matching(r"(?i)^(sold|short position)$") | (is_cash & cells.matching(_OWED))
        if re.fullmatch(r"long short|l s|position|side|direction", words(heading)):
            not_held |= cells.matching(r"(?i)^(s|short|sell)$")
        not_held &= faces > 0
        if not_held.any():
            complaint = "{} says that this is not an asset held. Remove the row or, for cash owed, make it negative."
            table.column(index, "").refuse(not_held, complaint)
        for label in cells.take(np.flatnonzero(is_cash & cells.matching(_CASH))).distinct()[0]:
            table.source.reading.note_currencies(label, quoted(label))


def _report_prices(table: Table) -> None:
    """A bond is valued on the curve, whatever the file says that it is worth."""
    fields = PRICE, CLEAN_PRICE, DIRTY_PRICE, _MARKET_VALUE
    found = [index for index, heading in enumerate(table.headings) if any(f.closeness(heading) for f in fields)]
    table.settle(found)
    priced = [index for index in found if _has_prices(table.cells(index)).any()]
    if not priced:
        return
    for index in table.unused():
        if Field("yield", f"{YIELDS}|notional( value)?").closeness(table.headings[index]):
            table.settle([index])
    headings = [as_yaml(table.headings[index]) for index in priced if index not in table.ignored]
    if headings and table.source.options.ignore != "others":
        table.warn(
            f"{listing(headings)} is not used: bonds are valued on the curve, plus any credit_spread, so the assets "
            "may differ from their market value. To accept that: "
            + table.source.at.add(f"ignore: [{listing(headings)}]")
        )


def _contracts(
    table: Table,
    columns: dict[str, Column],
    bonds: Sequence[TermBond | DatedBond],
    flows: Sequence[CashFlows],
    day: date | None,
) -> dict[int, Contract]:
    """By row, the bonds that can be called, put or prepaid."""
    ends = np.array([part.times[-1] for part in flows])
    (calls, call_prices), (puts, put_prices) = (_exercise(columns, fields, ends, day) for fields in (CALL, PUT))
    base, sensitivity, spread = (_where_stated(columns.get(field.name), len(bonds)) for field in POOL)
    pooled, optional = ~np.isnan(base), np.isfinite(calls) | np.isfinite(puts)
    for field in POOL[1:]:
        if column := columns.get(field.name):
            column.refuse(_stated(column) & ~pooled, "{} needs a prepayment_rate, which marks a pool. Add one.")
    if column := columns.get(POOL[0].name):
        column.refuse(pooled & optional, "{} marks a mortgage pool, which has no call or put. Remove one of them.")
        column.refuse((base < 0) | (base > 1), "{} is not an annual share of the balance. Write it like 6%.")
    if (crossed := np.isfinite(calls + puts) & (put_prices > call_prices)).any():
        place = table.required(MATURITY).place(int(np.argmax(crossed)))
        raise InputError(f"{place}: this bond's put price is above its call price. Correct one of them.")
    contracts: dict[int, Contract] = {}
    for row in np.flatnonzero(pooled | optional).tolist():
        bond = bonds[row]
        if pooled[row]:
            behaviour = np.nan_to_num([base[row], sensitivity[row], spread[row]]).tolist()
            contracts[row] = MortgagePool(np.append(0.0, flows[row].times), bond.coupon, bond.frequency, *behaviour)
        else:
            contracts[row] = OptionBond(flows[row], calls[row], call_prices[row], puts[row], put_prices[row])
    return contracts


def _stated(column: Column) -> Mask:
    """A spreadsheet's #N/A may hide an option, and a price of 0 means that there is none."""
    failed = column.cells.matching("^#N/A$")
    column.refuse(
        failed,
        "{} is an error value. Fill it in or, if it means that there is none, say so."
        + column.add(f'values: {{{column.name}: {{"#N/A": ""}}}}'),
    )
    return _has_prices(column.cells) if column.name.endswith("price") else ~is_missing(column.cells)


def _has_prices(cells: Cells) -> Mask:
    is_zero: Mask = (cells.number == 0) | cells.matching(r"^0([.,]0*)?$")
    return ~is_missing(cells) & ~is_zero


def _where_stated(column: Column | None, count: int) -> Vector:
    values = np.full(count, np.nan)
    if column and len(rows := np.flatnonzero(_stated(column))):
        part = column.take(rows)
        is_rate = column.name in (POOL[0].name, POOL[2].name)
        numbers = None if is_rate else read_numbers(part, small=True)
        values[rows] = np.where(numbers.has_unit, 100, 1) * numbers.values if numbers else read_rates(part)
        column.refuse(values < 0, "{} is negative. Correct the cell.")
    return values


def _exercise(
    columns: dict[str, Column], fields: tuple[Field, Field], ends: Vector, day: date | None
) -> tuple[Vector, Vector]:
    """From when each bond's option may be used, infinite if it has none; and its price per 1 of face value."""
    first, price = (columns.get(field.name) for field in fields)
    times, prices = np.full(len(ends), np.inf), _where_stated(price, len(ends))
    if first and len(rows := np.flatnonzero(_stated(first))):
        part = first.take(rows)
        if holds_dates(part):
            day = needed_date(part, day)
            times[rows] = (read_dates(part, day.year - 30) - np.datetime64(day)).astype(float) / DAYS_PER_YEAR
        else:
            times[rows] = read_terms(part)
            first.refuse(times < 0, "{} is negative. Write 0 for an option that can already be used.")
        part.refuse(times[rows] > ends[rows] + MINUTE, "{} is after the bond's maturity. Correct the cell.")
    if price:
        price.refuse(np.isinf(times) & ~np.isnan(prices), f"{{}} has no {fields[0].name}. Add it, or clear the price.")
        price.refuse((prices < 10) | (prices > 300), "{} is not a price per 100 of face value. Correct the cell.")
    return times, np.nan_to_num(prices, nan=100) / 100
