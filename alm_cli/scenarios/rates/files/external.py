"""Another generator's scenarios: scenario, time, zero rates by term, each sector's return, and other series."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal

import numpy as np
import pydantic

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.curve import Compounding, log_growth
from alm_cli.errors import InputError, counted
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.payments import DATE, TIME
from alm_cli.loaders.rates import read_rates
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table
from alm_cli.loaders.terms import read_terms, term_in
from alm_cli.loaders.text import words
from alm_cli.scenarios.rates.files.layout import SCENARIO, Layout, read_layout
from alm_cli.scenarios.rates.files.returns import read_log_returns
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.spec import tables
from alm_cli.spec.fields import WholeNumber

_SERIES_SYNONYMS = {"price_index": r"(cpi|rpi|hicp|inflation) index|cpi|rpi|hicp"}
_HARMLESS_HEADINGS = r"(?!(price|inflation) index).* (returns?|index)|equit(y|ies)|shares|property|run"
"""Headings that may go unread, such as the returns of sectors that are not held."""
_WIDEST_CASH_GAP = 0.015
"""The most by which cash's mean yearly return may differ from the shortest rate without a warning."""
_LARGEST_DEPARTURE = 0.5
"""The size above which a departure from expected inflation must have been written in percent."""
_FEWEST_STEPS_TO_JUDGE = 100


class External(tables.TableOptions):
    """Scenarios from a file, with columns for the scenario, the time, zero rates by term, and each sector's return."""

    type: Literal["external"]
    """The kind of rate model."""
    compounding: Compounding | None = None
    """How the file's zero rates compound. It may be left out only for a file that `output.scenarios` wrote."""
    steps_per_year: Annotated[WholeNumber, pydantic.Field(ge=1, le=365)] | None = None
    """The number of rows that each scenario has for a year, in a file with no column of times."""


def read_scenario_file(
    source: Source, options: External, sectors: Sequence[str], series: Sequence[str], valuation_date: date | None
) -> ScenarioSet:
    """A file's bond prices, the returns of cash and of these sectors, and whichever of the series it has."""
    return_names = dict.fromkeys(["cash", *sectors])
    return_fields = [Field(name, rf"{words(name)} (total )?(returns?|index)") for name in return_names]
    series_fields = [Field(name, _SERIES_SYNONYMS.get(name, "")) for name in series]
    table = _open_scenarios(source, options, [*return_fields, *series_fields])

    rate_columns = _term_columns(table.headings)
    table.set_aside_notes(rate_columns[0])
    layout = read_layout(table, options.steps_per_year, valuation_date)
    terms, rate_columns = _ascending_terms(table, rate_columns)
    log_prices, compounding = _read_log_prices(table, rate_columns, terms, layout, options.compounding)

    log_returns = {}
    for field in return_fields:
        if field.name != "cash" or table.find(field) is not None:
            column = table.column(table.require(field), field.name)
            log_returns[field.name] = read_log_returns(column, layout.rows)
    series_columns = map(table.optional_column, series_fields)
    series_values = {column.name: _read_series(column, layout) for column in series_columns if column}
    _check_unused_columns(table)

    scenarios = ScenarioSet(layout.times, terms, log_prices, log_growth=log_returns, series=series_values)
    if "cash" in log_returns:
        _warn_if_cash_departs_from_rates(table, scenarios)
    source.reading.note(
        f"{counted(scenarios.count, 'scenario')} at {len(layout.times):,} times to {layout.times[-1]:.6g} years; "
        f"{len(terms)} terms, {compounding}"
    )
    return scenarios


def _open_scenarios(source: Source, options: External, other_fields: Sequence[Field]) -> Table:
    """The table whose header has terms. A row of numbers alone is a header only if the spec gives it."""

    def is_header(row: list[str]) -> bool:
        if not _term_columns(row):
            return False
        return bool(options.header) or not all(looks_like_number(cell) for cell in row if cell)

    fields = (SCENARIO, TIME, DATE, Field("rates"), *other_fields)
    return open_table(source, TableKind("scenario, time and rates by term", fields, _HARMLESS_HEADINGS), is_header)


def _term_columns(headings: Sequence[str]) -> list[int]:
    return [index for index, heading in enumerate(headings) if term_in(heading) or looks_like_number(heading)]


def _ascending_terms(table: Table, rate_columns: list[int]) -> tuple[Vector, list[int]]:
    """The terms in years that head these columns, and the columns, both in order of term."""
    headings = table.row_as_column(table.header_row, rate_columns, "term", "terms").with_hint("")
    terms = read_terms(headings)
    order = np.argsort(terms, kind="stable")
    is_repeated_or_not_positive = np.diff(terms[order], prepend=0) <= 0
    headings.take(order).refuse(is_repeated_or_not_positive, "{} is not positive, or is repeated. Correct the term.")
    return terms[order], [rate_columns[position] for position in order]


def _read_log_prices(
    table: Table, rate_columns: list[int], terms: Vector, layout: Layout, compounding: Compounding | None
) -> tuple[Paths, Compounding]:
    """The log prices of zero-coupon bonds by time, term and scenario, and the compounding that gave them."""
    is_our_output = all(table.headings[index].startswith("continuous_") for index in rate_columns)
    if compounding is None and is_our_output:
        compounding = "continuous"
    if compounding is None:
        raise InputError(
            f"{table.place}: nothing says how these zero rates compound.\n"
            + table.source.at.cure_by_adding("compounding: annual", "compounding: continuous")
        )

    time_count, scenario_count = layout.rows.shape
    log_prices = np.empty((time_count, len(terms), scenario_count))
    for position, index in enumerate(rate_columns):
        column = table.column(index, "rates")
        column.refuse_blanks()
        zero_rates = read_rates(column, "decimal" if is_our_output else None)
        log_prices[:, position] = -log_growth(zero_rates, terms[position], compounding)[layout.rows]
    return log_prices, compounding


def _read_series(column: Column, layout: Layout) -> Paths:
    """A process's values by time and scenario. The end of the column's name says which values are possible."""
    column.refuse_blanks()
    values = read_numbers(column, small=True).values
    if column.name.endswith(("index", "rate", "multiple")):
        column.refuse(values <= 0, "{} is not a positive level. Give the level at each time, not its change.")
    if column.name.endswith("departure"):
        column.refuse(abs(values) > _LARGEST_DEPARTURE, "{} is not a rate as a decimal. Divide the column by 100.")
        starting_rows = layout.rows[0]
        column.take(starting_rows).refuse(
            values[starting_rows] != 0, "{} is not 0 at time 0. Take away the inflation expected."
        )

    paths: Paths = values[layout.rows]
    changes = np.diff(paths, axis=0)
    variance = np.mean(changes**2 / np.diff(layout.times)[:, None])
    if column.name.endswith("driver") and changes.size >= _FEWEST_STEPS_TO_JUDGE and not 0.5 < variance < 2:
        raise column.error(0, f"its steps have a variance of {variance:.3g} a year, not 1. Give a Brownian motion.")
    return paths


def _check_unused_columns(table: Table) -> None:
    """Refuses scenario weights that differ, and warns that a column of bond returns is not used."""
    for index in table.unused_columns():
        heading = table.headings[index]
        if re.fullmatch(r"(scenario |path )?(weights?|prob(ability)?|likelihood)", words(heading)):
            column = table.column(index, "weight")
            weight_codes = column.cells.distinct()[1]
            column.refuse(
                weight_codes > 0, "{} differs from the first scenario's. Give scenarios that are equally likely."
            )
        elif re.fullmatch(r"bonds?( total)?( returns?| index)?", words(heading)):
            table.source.reading.warnings.append(
                f'{table.sheet.label}: "{heading}" is not used, since bonds are priced from the rates by term. '
                "To earn that column's returns, give it and its sector another name."
            )
            table.mark_accounted_for([index])


def _warn_if_cash_departs_from_rates(table: Table, scenarios: ScenarioSet) -> None:
    """Warns if cash's mean log return is far from the mean integral of the shortest zero rate."""
    years = scenarios.times[-1]
    cash_return = scenarios.log_growth["cash"].sum(axis=0).mean()
    shortest_log_prices = scenarios.log_prices[:-1, 0].mean(axis=1)
    implied_return = -np.diff(scenarios.times) @ shortest_log_prices / scenarios.terms[0]
    if abs(cash_return - implied_return) > _WIDEST_CASH_GAP * years:
        table.source.reading.warnings.append(
            f"{table.sheet.label}: cash earns {cash_return / years:.2%} a year on average, but the shortest rate "
            f"averages {implied_return / years:.2%}. Check that its column is an index, or the return over each step."
        )
