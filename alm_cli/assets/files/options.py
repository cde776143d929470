"""The columns of holdings that describe calls, puts and pools of mortgages."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import has_figure
from alm_cli.cash_flows import DAYS_PER_YEAR, MINUTE, CashFlows
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.errors import InputError
from alm_cli.loaders.cells import first_row
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.rates import read_rates
from alm_cli.loaders.table import Table
from alm_cli.loaders.terms import read_terms
from alm_cli.loaders.times import holds_dates, require_valuation_date
from alm_cli.options.contracts import Contract, MortgagePool, OptionBond

_FIRST_CALL = Field("first_call", r"((first|next) )?call date|callable from")
_CALL_PRICE = Field("call_price")
_FIRST_PUT = Field("first_put", r"((first|next) )?put date|put+able from")
_PUT_PRICE = Field("put_price")
_PREPAYMENT_RATE = Field("prepayment_rate", r"cpr")
_PREPAYMENT_SENSITIVITY = Field("prepayment_sensitivity")
_REFINANCING_SPREAD = Field("refinancing_spread")
OPTION_FIELDS = (
    _FIRST_CALL,
    _CALL_PRICE,
    _FIRST_PUT,
    _PUT_PRICE,
    _PREPAYMENT_RATE,
    _PREPAYMENT_SENSITIVITY,
    _REFINANCING_SPREAD,
)

_LEAST_PRICE = 10
_HIGHEST_PRICE = 300
_CENTURY_STARTS_YEARS_AGO = 30
"""An exercise date with a two-digit year is in the century that began this many years ago."""


class _Exercise(NamedTuple):
    """The terms of each bond's call, or of each bond's put."""

    first_times: Vector
    """The years until the option may first be used, which are infinite if the bond has none."""
    prices: Vector
    """The exercise prices for 1 of face value."""


def option_columns(table: Table) -> tuple[dict[str, Column], Mask]:
    """The table's columns of options' terms, by the names of their fields; and the rows that fill any in."""
    columns = {}
    for field in OPTION_FIELDS:
        column = table.optional_column(field)
        if column:
            columns[field.name] = column

    has_option = np.zeros(len(table.rows), bool)
    for column in columns.values():
        has_option |= _stated_rows(column)
    return columns, has_option


def read_contracts(
    table: Table,
    columns: Mapping[str, Column],
    bonds: Sequence[TermBond | DatedBond],
    flows: Sequence[CashFlows],
    valuation_date: date | None,
) -> dict[int, Contract]:
    """The contract of each bond that can be called, put or prepaid, by row."""
    maturities = np.array([bond_flows.times[-1] for bond_flows in flows])
    calls = _read_exercise(columns, _FIRST_CALL, _CALL_PRICE, maturities, valuation_date)
    puts = _read_exercise(columns, _FIRST_PUT, _PUT_PRICE, maturities, valuation_date)
    prepayment_rates = _read_figures(columns, _PREPAYMENT_RATE, len(bonds), is_rate=True)
    sensitivities = _read_figures(columns, _PREPAYMENT_SENSITIVITY, len(bonds), is_rate=False)
    refinancing_spreads = _read_figures(columns, _REFINANCING_SPREAD, len(bonds), is_rate=True)

    is_pool = ~np.isnan(prepayment_rates)
    has_call = np.isfinite(calls.first_times)
    has_put = np.isfinite(puts.first_times)
    _check_pools(columns, prepayment_rates, has_call_or_put=has_call | has_put)
    is_crossed = has_call & has_put & (puts.prices > calls.prices)
    if is_crossed.any():
        place = table.required_column(MATURITY).place(first_row(is_crossed))
        raise InputError(f"{place}: this bond's put price is above its call price. Correct one of them.")

    contracts: dict[int, Contract] = {}
    for row in np.flatnonzero(is_pool | has_call | has_put).tolist():
        if is_pool[row]:
            times = np.append(0.0, flows[row].times)
            behaviour = np.nan_to_num([prepayment_rates[row], sensitivities[row], refinancing_spreads[row]]).tolist()
            contracts[row] = MortgagePool(times, bonds[row].coupon, bonds[row].frequency, *behaviour)
        else:
            contracts[row] = OptionBond(
                flows[row], calls.first_times[row], calls.prices[row], puts.first_times[row], puts.prices[row]
            )
    return contracts


def _check_pools(columns: Mapping[str, Column], prepayment_rates: Vector, has_call_or_put: Mask) -> None:
    """A prepayment rate marks a pool of mortgages. Only a pool has terms of prepayment, and it has no call or put."""
    is_pool = ~np.isnan(prepayment_rates)
    for field in (_PREPAYMENT_SENSITIVITY, _REFINANCING_SPREAD):
        column = columns.get(field.name)
        if column:
            column.refuse(_stated_rows(column) & ~is_pool, "{} needs a prepayment_rate, which marks a pool. Add one.")

    column = columns.get(_PREPAYMENT_RATE.name)
    if column:
        column.refuse(
            is_pool & has_call_or_put, "{} marks a mortgage pool, which has no call or put. Remove one of them."
        )
        is_out_of_range = (prepayment_rates < 0) | (prepayment_rates > 1)
        column.refuse(is_out_of_range, "{} is not an annual share of the balance. Write it like 6%.")


def _stated_rows(column: Column) -> Mask:
    """Whether each row states this term. A spreadsheet's #N/A may hide an option, and a price of 0 states none."""
    column.refuse(
        column.cells.matching("^#N/A$"),
        "{} is an error value. Fill it in or, if it means that there is none, say so."
        + column.cure_by_adding(f'values: {{{column.name}: {{"#N/A": ""}}}}'),
    )
    return has_figure(column.cells) if column.name.endswith("price") else ~is_missing(column.cells)


def _read_figures(columns: Mapping[str, Column], field: Field, row_count: int, is_rate: bool) -> Vector:
    """A field's figures, with NaN where a row states none. Rates are decimals, and in other fields 101% is 101."""
    figures = np.full(row_count, np.nan)
    column = columns.get(field.name)
    if not column:
        return figures
    rows = np.flatnonzero(_stated_rows(column))
    if not len(rows):
        return figures

    if is_rate:
        figures[rows] = read_rates(column.take(rows))
    else:
        numbers = read_numbers(column.take(rows), small=True)
        figures[rows] = np.where(numbers.has_unit, 100, 1) * numbers.values
    column.refuse(figures < 0, "{} is negative. Correct the cell.")
    return figures


def _read_exercise(
    columns: Mapping[str, Column],
    date_field: Field,
    price_field: Field,
    maturities: Vector,
    valuation_date: date | None,
) -> _Exercise:
    """The calls or the puts. An option with no price is exercised at par."""
    prices = _read_figures(columns, price_field, len(maturities), is_rate=False)
    first_times = _read_first_times(columns.get(date_field.name), maturities, valuation_date)
    column = columns.get(price_field.name)
    if column:
        has_only_price = np.isinf(first_times) & ~np.isnan(prices)
        column.refuse(has_only_price, f"{{}} has no {date_field.name}. Add it, or clear the price.")
        is_out_of_range = (prices < _LEAST_PRICE) | (prices > _HIGHEST_PRICE)
        column.refuse(is_out_of_range, "{} is not a price per 100 of face value. Correct the cell.")
    return _Exercise(first_times, np.nan_to_num(prices, nan=100) / 100)


def _read_first_times(column: Column | None, maturities: Vector, valuation_date: date | None) -> Vector:
    """The years until each option may first be used, from dates or terms. They are infinite where there is none."""
    times = np.full(len(maturities), np.inf)
    if not column:
        return times
    rows = np.flatnonzero(_stated_rows(column))
    if not len(rows):
        return times

    stated = column.take(rows)
    if holds_dates(stated):
        today = require_valuation_date(stated, valuation_date)
        days = read_dates(stated, today.year - _CENTURY_STARTS_YEARS_AGO) - np.datetime64(today)
        times[rows] = days.astype(float) / DAYS_PER_YEAR
    else:
        times[rows] = read_terms(stated)
        column.refuse(times < 0, "{} is negative. Write 0 for an option that can already be used.")
    stated.refuse(times[rows] > maturities[rows] + MINUTE, "{} is after the bond's maturity. Correct the cell.")
    return times
