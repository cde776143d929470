"""Dated series of rates, curves or index values."""

import re
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import log_growth
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import Dates
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.times import read_terms, term_in
from alm_cli.loaders.units import read_rates, refuse_change_of_units
from alm_cli.scenarios.calibration.alignment import Series
from alm_cli.scenarios.calibration.files import shiller
from alm_cli.scenarios.calibration.files.dated_rows import dated_table, within
from alm_cli.spec.document import At

if TYPE_CHECKING:
    from alm_cli.scenarios.rates.calibration.keys import RateHistory

_VALUES = r"adj(usted)? close|total return( index)?", r"rate|yield|index|close|price|level|obs value"
_FRED_YIELDS = re.compile(r"[DW]?(AAA|BAA)(10YM?|FFM?)?|D?GS\d+(MO?)?|BAML\w+")
"""The St. Louis Fed's codes for series that it publishes in percent."""
_BILL_TERM = 0.25
_WIDEST_MOVE = 5.0


@dataclass(frozen=True)
class Span:
    start: date | None
    end: date | None


def read_rate_history(source: Source, options: "RateHistory", span: Span) -> tuple[Series, Vector]:
    """Continuous rates, with a column for each of the terms."""
    if options.type != "hjm" and (published := shiller.read(source, "rate")):
        dates, yields = within(source.label, span, *published)
        forces = log_growth(yields, np.array(_BILL_TERM), options.compounding) / _BILL_TERM
        return Series(source.label, dates, forces[:, None]), np.array([_BILL_TERM])
    dated = dated_table(source, span)
    table = dated.table
    indices, terms = [], np.array([_BILL_TERM])
    if options.type == "hjm":
        indices = [i for i in table.unused() if term_in(table.headings[i]) or looks_like_number(table.headings[i])]
        if len(indices) < 2:
            raise InputError(f"{table.place}: HJM factors need a column for each term, headed like 1Y or 10Y.")
        headings = table.across(table.header, indices, "term", "terms").with_hint("")
        terms = read_terms(headings)
        headings.refuse(
            np.diff(terms, prepend=0) <= 0, "{} is not a term above the one before it. Put the terms in order."
        )
    columns, dates = dated.observed(indices or [_value_column(table)], "rate")
    rates = []
    for column, term in zip(columns, terms, strict=True):
        values = read_rates(column)
        refuse_change_of_units(column, values)
        column.refuse(
            (values < 0) & (options.type == "cir"),
            "{} is negative, which CIR does not allow. Use type: vasicek, or another span.",
        )
        rates.append(log_growth(values, term, options.compounding) / term)
    return _series(table, dates, rates), terms


def read_yield_history(source: Source, span: Span) -> Series:
    """Yields, spreads or default rates, as decimals and as they are quoted."""
    if published := shiller.read(source, "rate", is_short_rate=False):
        dates, values = within(source.label, span, *published)
        return Series(source.label, dates, values[:, None])
    dated = dated_table(source, span)
    table = dated.table
    (column,), dates = dated.observed([_value_column(table)], "rate")
    values = read_rates(column, "percent" if _FRED_YIELDS.fullmatch(column.heading) else None)
    refuse_change_of_units(column, values)
    return _series(table, dates, [values])


def read_index_history(source: Source, span: Span, adds_income: bool, default: str | None = None) -> Series:
    """`adds_income` says that the spec gives the income itself, so the index must be of prices alone.

    `default` is the series to take from Shiller's workbook, if not his shares.
    """
    if published := shiller.read(source, "value", with_dividends=not adds_income, default=default):
        dates, levels = within(source.label, span, *published)
        return Series(source.label, dates, levels[:, None])
    dated = dated_table(source, span)
    table = dated.table
    (column,), dates = dated.observed([_value_column(table)], "value")
    return _series(table, dates, [_levels(column)])


def read_exchange_history(source: Source, span: Span, code: str, home: str | None, inverted: bool | None) -> Series:
    """The price of one unit of a currency. The European Central Bank's table has the units of each that a euro buys."""
    dated = dated_table(source, span)
    table = dated.table
    named = {heading: index for index, heading in enumerate(table.headings) if re.fullmatch("[A-Z]{3}", heading)}
    is_the_banks = {"USD", "JPY", "GBP"} <= named.keys() and "EUR" not in named
    if not is_the_banks or inverted is not None or source.options.columns:
        index = named[code] if code in named and not source.options.columns else _value_column(table)
        (column,), dates = dated.observed([index], "value")
        is_inverted = is_the_banks if inverted is None else inverted
        column.note(f"units of {code} for one of ours" if is_inverted else f"the price of one {code}")
        return _series(table, dates, [_levels(column) ** (-1 if is_inverted else 1)])
    home = home or "EUR"
    if code == home:
        raise InputError(
            f"{source.at}: this would price {code} in itself.\n" + At(source.at.root).add("currency: CODE")
        )
    for lacking in sorted({code, home} - {*named, "EUR"}):
        raise InputError(f"{table.place}: it has no column for {lacking}. Give a history of that rate.")
    columns, dates = dated.observed([named[name] for name in (code, home) if name != "EUR"], "value")
    per_euro = {column.heading: _levels(column) for column in columns}
    source.reading.note(f"the European Central Bank's rates, as the price of one {code} in {home}")
    return _series(table, dates, [per_euro.get(home, np.ones(1)) / per_euro.get(code, np.ones(1))])


def _levels(column: Column) -> Vector:
    values = read_numbers(column).values
    column.refuse(
        values <= 0, "{} is not a positive index. Correct the cell; this column must hold levels, not returns."
    )
    moves = abs(np.diff(np.log(values), prepend=np.log(values[0])))
    column.refuse(
        moves > np.log(_WIDEST_MOVE),
        "{} is far from the value before it, so the index seems to change its base or units. Join it up, or "
        "leave that part out.",
    )
    return values


def _value_column(table: Table) -> int:
    name = "rate" if "rate" in table.source.options.columns else "value"
    if name in table.source.options.columns:
        return next(iter(match(table.source, table.headings, Field(name))), None) or table.require(Field(name))
    numeric = [index for index in table.unused() if table.is_numeric(index)]
    if len(numeric) == 1:
        return numeric[0]
    found = table.find(Field(name, _VALUES[0]))
    return table.require(Field(name, _VALUES[1])) if found is None else found


def _series(table: Table, dates: Dates, columns: list[Vector]) -> Series:
    series = Series(table.sheet.label, dates, np.column_stack(columns))
    table.source.reading.note(f"{len(dates):,} {series.frequency} observations, from {dates[0]} to {dates[-1]}")
    return series
