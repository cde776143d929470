"""The bonds held: plain, callable, putable, or pools of mortgages."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.bonds import DatedBond, TermBond
from alm_cli.cash_flows import DAYS_PER_YEAR, CashFlows
from alm_cli.errors import InputError, counted
from alm_cli.loaders.bonds import BOND_FIELDS, MATURITY, read_bonds
from alm_cli.loaders.table.adding_up import refuse_stacked
from alm_cli.loaders.table.column import Column
from alm_cli.loaders.table.dates import read_dates
from alm_cli.loaders.table.headings import Field
from alm_cli.loaders.table.numbers import is_missing, read_numbers
from alm_cli.loaders.table.source import Source
from alm_cli.loaders.table.table import Table, match, open_table
from alm_cli.loaders.table.times import holds_dates, needed_date, read_terms
from alm_cli.loaders.table.totals import check_total_rows
from alm_cli.loaders.table.units import amount_scale, read_amounts, read_rates
from alm_cli.options.contracts import Contract, MortgagePool, OptionBond
from alm_cli.scenarios.grid import MINUTE
from alm_cli.spec.assets import HoldingsTable

FACE = Field("face", r"(face|par|nominal|notional|principal)( (value|amount))?|amount|nennwert")
QUANTITY = Field("quantity", r"qty|units( held)?|number (held|of bonds)")
CALL = Field("first_call", r"((first|next) )?call date|callable from"), Field("call_price")
PUT = Field("first_put", r"((first|next) )?put date|put+able from"), Field("put_price")
POOL = Field("prepayment_rate", r"cpr"), Field("prepayment_sensitivity"), Field("refinancing_spread")


@dataclass(frozen=True, eq=False)
class Holdings:
    plain: CashFlows
    """All that the bonds without options pay."""
    faces: CashFlows
    """Of those with coupons, when they are repaid."""
    zeros: CashFlows
    options: Sequence[tuple[Contract, float]]
    """Each with its face value."""


def read_holdings(source: Source, options: HoldingsTable, valuation_date: date | None) -> Holdings:
    table = open_table(
        source, "face, coupon and maturity", lambda row: all(match(source, row, field) for field in (FACE, MATURITY))
    )
    key, face = table.require(MATURITY), table.require(FACE)
    table.set_aside_notes(key)
    terms = {field.name: column for field in (*CALL, *PUT, *POOL) if (column := table.optional(field))}
    described = np.zeros(len(table.rows), bool)
    for column in terms.values():
        described |= _stated(column)
    bonds = read_bonds(table, options, valuation_date, described)
    column = table.column(face, "face")
    column.refuse_blanks()
    faces = read_amounts(column)
    column.refuse(faces < 0, "{} is negative, and short positions are not modelled. Net it against the long position.")
    check_total_rows(table, key, face, faces)
    faces = faces * amount_scale(column)
    if not faces.any():
        raise column.error(0, "every face amount is zero. List the bonds that are held.")
    refuse_stacked(table)
    if quantity := table.optional(QUANTITY):
        quantity.refuse_blanks()
        quantity.refuse(
            ~((units := read_amounts(quantity)) >= 0), "{} is not a number of bonds held. Correct the cell."
        )
        quantity.note("multiplies the face value")
        faces = faces * units
    flows = [bond.payments().flows for bond in bonds]
    contracts = _contracts(table, terms, bonds, flows, valuation_date) if described.any() else {}
    table.finish([FACE, QUANTITY, *BOND_FIELDS, *CALL, *PUT, *POOL])
    with_options = f", {len(contracts):,} of them with options" * bool(contracts)
    source.reading.note(f"{counted(len(bonds), 'bond')}{with_options}, with a face value of {faces.sum():,.2f}")
    ends, pays = np.array([part.times[-1] for part in flows]), np.array([bond.coupon > 0 for bond in bonds])
    return Holdings(
        CashFlows.total(part.scaled(face) for part, face in zip(flows, faces * ~described, strict=True)),
        CashFlows.of(ends, faces * (pays & ~described)),
        CashFlows.of(ends, faces * (~pays & ~described)),
        [(contract, float(faces[row])) for row, contract in contracts.items() if faces[row]],
    )


def _contracts(
    table: Table,
    columns: dict[str, Column],
    bonds: Sequence[TermBond | DatedBond],
    flows: Sequence[CashFlows],
    day: date | None,
) -> dict[int, Contract]:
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
        place = table.column(table.require(MATURITY), "maturity").place(int(np.argmax(crossed)))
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
    return column.cells.filled & ~is_missing(column.cells)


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
