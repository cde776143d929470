"""The columns of holdings that describe calls, puts and pools of mortgages."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR, MINUTE, CashFlows
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.sheet import Cells
from alm_cli.loaders.table import Table
from alm_cli.loaders.times import holds_dates, needed_date, read_terms
from alm_cli.loaders.units import read_rates
from alm_cli.options.contracts import Contract, MortgagePool, OptionBond

CALL = Field("first_call", r"((first|next) )?call date|callable from"), Field("call_price")
PUT = Field("first_put", r"((first|next) )?put date|put+able from"), Field("put_price")
POOL = Field("prepayment_rate", r"cpr"), Field("prepayment_sensitivity"), Field("refinancing_spread")
OPTION_FIELDS = (*CALL, *PUT, *POOL)


def option_columns(table: Table) -> tuple[dict[str, Column], Mask]:
    """Those that the table has, and the rows that fill any in."""
    columns = {field.name: column for field in OPTION_FIELDS if (column := table.optional(field))}
    return columns, np.any([np.zeros(len(table.rows), bool), *map(_stated, columns.values())], axis=0)


def read_contracts(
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
    return has_prices(column.cells) if column.name.endswith("price") else ~is_missing(column.cells)


def has_prices(cells: Cells) -> Mask:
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
