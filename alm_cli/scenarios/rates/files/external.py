"""Another generator's scenarios: scenario, time, zero rates by term, and each sector's return."""

import re
from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.curves.curve import Compounding, log_growth
from alm_cli.errors import InputError, counted
from alm_cli.loaders.adding_up import choice_of_rows
from alm_cli.loaders.column import Column
from alm_cli.loaders.finding import open_table
from alm_cli.loaders.headings import Field, Kind, words
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.payments import DATE, SIMULATION, TIME
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.times import read_instants, read_terms, term_in
from alm_cli.loaders.units import RATE_UNITS, read_rates, stated_unit
from alm_cli.scenarios.rates.model import ScenarioSet

if TYPE_CHECKING:
    from alm_cli.scenarios.rates.keys import External

SCENARIO = Field("scenario", SIMULATION.synonyms)
_SERIES_SYNONYMS = {"price_index": r"(cpi|rpi|hicp|inflation) index|cpi|rpi|hicp"}
_UNHELD = r"(?!(price|inflation) index).* (returns?|index)|equit(y|ies)|shares|property|run"
"""The returns of sectors that are not held."""


def _term_columns(headings: Sequence[str]) -> list[int]:
    return [index for index, heading in enumerate(headings) if term_in(heading) or looks_like_number(heading)]


def read_scenario_file(
    source: Source, options: "External", sectors: Sequence[str], series: Sequence[str], valuation_date: date | None
) -> ScenarioSet:
    """Bond prices by scenario, time and term, the returns of cash and these sectors, and any of the series."""
    fields = [Field(name, rf"{words(name)} (total )?(returns?|index)") for name in dict.fromkeys(["cash", *sectors])]
    optional = [Field(name, _SERIES_SYNONYMS.get(name, "")) for name in series]
    table = open_table(
        source,
        Kind("scenario, time and rates by term", (SCENARIO, TIME, DATE, Field("rates"), *fields, *optional), _UNHELD),
        lambda row: (
            bool(_term_columns(row)) and (bool(options.header) or not all(map(looks_like_number, filter(None, row))))
        ),
    )
    indices = _term_columns(table.headings)
    table.set_aside_notes(indices[0])
    times, order = _layout(table, options, valuation_date)
    headings = table.across(table.header, indices, "term", "terms").with_hint("")
    terms = read_terms(headings)
    rising = np.argsort(terms, kind="stable")
    terms, indices = terms[rising], [indices[position] for position in rising]
    headings.take(rising).refuse(
        np.diff(terms, prepend=0) <= 0, "{} is not positive, or is repeated. Correct the term."
    )
    ours = all(table.headings[index].startswith("continuous_") for index in indices)
    compounding: Compounding | None = options.compounding or ("continuous" if ours else None)
    if compounding is None:
        raise InputError(
            f"{table.place}: nothing says how these zero rates compound.\n"
            + source.at.add("compounding: annual", "compounding: continuous")
        )
    log_prices = np.empty((len(times), len(terms), order.shape[1]))
    for position, index in enumerate(indices):
        column = table.column(index, "rates")
        column.refuse_blanks()
        log_prices[:, position] = -log_growth(
            read_rates(column, "decimal" if ours else None), terms[position], compounding
        )[order]
    growth = {
        f.name: _log_growth(table.column(table.require(f), f.name), order)
        for f in fields
        if f.name != "cash" or table.find(f) is not None
    }
    given = {column.name: _series(column, order, times) for column in map(table.optional, optional) if column}
    _account_for_unused(table)
    if "cash" in growth:
        earned = growth["cash"].sum(axis=0).mean()
        implied = -np.diff(times) @ log_prices[:-1, 0].mean(axis=1) / terms[0]
        if abs(earned - implied) > 0.015 * times[-1]:
            source.reading.warnings.append(
                f"{table.sheet.label}: cash earns {earned / times[-1]:.2%} a year on average, but the shortest rate "
                f"averages {implied / times[-1]:.2%}. Check that its column is an index, or the return over each step."
            )
    source.reading.note(
        f"{counted(order.shape[1], 'scenario')} at {len(times):,} times to {times[-1]:.6g} years; {len(terms)} "
        f"terms, {compounding}"
    )
    return ScenarioSet(times, terms, log_prices, growth, given)


def _series(column: Column, order: Indices, times: Vector) -> Paths:
    """A level at each time. Indices, rates of exchange and multiples are positive."""
    column.refuse_blanks()
    values = read_numbers(column, small=True).values
    if column.name.endswith(("index", "rate", "multiple")):
        column.refuse(values <= 0, "{} is not a positive level. Give the level at each time, not its change.")
    if column.name.endswith("departure"):
        column.refuse(abs(values) > 0.5, "{} is not a rate as a decimal. Divide the column by 100.")
        column.take(order[0]).refuse(values[order[0]] != 0, "{} is not 0 at time 0. Take away the inflation expected.")
    variance = np.mean(np.diff(values[order], axis=0) ** 2 / np.diff(times)[:, None])
    if column.name.endswith("driver") and order[1:].size >= 100 and not 0.5 < variance < 2:
        raise column.error(0, f"its steps have a variance of {variance:.3g} a year, not 1. Give a Brownian motion.")
    return values[order]


def _account_for_unused(table: Table) -> None:
    for index in table.unused():
        heading = table.headings[index]
        if re.fullmatch(r"(scenario |path )?(weights?|prob(ability)?|likelihood)", words(heading)):
            column = table.column(index, "weight")
            which = (column).cells.distinct()[1]
            column.refuse(which > 0, "{} differs from the first scenario's. Give scenarios that are equally likely.")
        elif re.fullmatch(r"bonds?( total)?( returns?| index)?", words(heading)):
            table.source.reading.warnings.append(
                f'{table.sheet.label}: "{heading}" is not used, since bonds are priced from the rates by term. '
                "To earn that column's returns, give it and its sector another name."
            )
            table.settle([index])


def _layout(table: Table, options: "External", valuation_date: date | None) -> tuple[Vector, Indices]:
    """The times, and for each time and scenario its row."""
    names, clock = table.optional(SCENARIO), table.optional(TIME) or table.optional(DATE)
    scenario = names.cells.distinct()[1] if names else np.zeros(len(table.rows), np.intp)
    if clock:
        times = read_instants(clock, valuation_date)
        if options.steps_per_year:
            clock.warn("it gives the times, so steps_per_year has no effect. Remove the key.")
    elif options.steps_per_year:
        by_scenario = np.argsort(scenario, kind="stable")
        times = np.empty(len(scenario))
        times[by_scenario] = (
            np.arange(len(scenario)) - np.searchsorted(scenario[by_scenario], scenario[by_scenario])
        ) / options.steps_per_year
    else:
        raise InputError(
            f"{table.place}: no column gives the time.\n"
            + table.source.at.add("columns: {time: HEADING}", "steps_per_year: 12")
        )
    distinct, point = np.unique(times, return_inverse=True)
    if distinct[0] > 0 or len(distinct) < 2:
        raise InputError(
            f"{table.place}: the scenarios need a row for time 0, with today's rates, and at least one later."
        )
    count, marker = int(scenario.max()) + 1, names or clock
    if marker:
        cells, repeated = point * count + scenario, np.ones(len(point), bool)
        repeated[np.unique(cells, return_index=True)[1]] = False
        marker.refuse(
            repeated,
            "this scenario and time are repeated. Keep one set of scenarios." + marker.add(choice_of_rows(table)),
        )
        for short in np.flatnonzero(np.bincount(scenario) < len(distinct))[:1]:
            absent = np.setdiff1d(distinct, times[scenario == short])[0]
            raise marker.error(
                int(np.argmax(scenario == short)),
                f"scenario {{}} has no row for time {absent:.6g}. Give every scenario the same times.",
            )
    order = np.empty((len(distinct), count), np.intp)
    order[point, scenario] = np.arange(len(point))
    return distinct, order


def _log_growth(column: Column, order: Indices) -> Paths:
    """From the return over the step that ends at each time or, if time 0 has a value, from an index."""
    numbers, at_start = read_numbers(column), np.zeros(len(column), bool)
    at_start[order[0]] = True
    column.refuse(np.isnan(numbers.values) & ~at_start, "the return is blank. Fill it in.")
    if (numbers.values[at_start] > 0).all() and np.ptp(numbers.values[at_start]) == 0:
        column.refuse(numbers.values <= 0, "{} is not a positive index. Correct the cell.")
        column.note("an index")
        steps: Paths = np.diff(np.log(numbers.values[order]), axis=0)
        surprises = steps - steps.mean(axis=1, keepdims=True)
        if surprises[1:].size >= 100 and np.sum(surprises[1:] * surprises[:-1]) < -0.3 * np.sum(surprises**2) - 1e-12:
            raise InputError(
                f'{column.sheet.label}, column "{column.heading}": as an index, this gives back each step\'s return at '
                "the next. If it is 1 plus the return over each step, take away the 1."
            )
        return steps
    column.refuse(
        at_start & (np.nan_to_num(numbers.values) != 0),
        "{} is a return at time 0. A return belongs to the row at the end of its step.",
    )
    unit = stated_unit(column, RATE_UNITS)
    returns = np.where(numbers.has_unit, numbers.values, numbers.values / RATE_UNITS[unit or "decimal"])
    cumulative = bool(re.search(r"\b(cum(ul(ative|ated))?|accumulated|to date)\b", words(column.hint)))
    doubtful = not unit and np.median(abs(returns[order[1] if cumulative else ~at_start])) > 0.3
    column.refuse(
        ~at_start & ((returns <= -1) | doubtful),
        "{} is not a total return as a decimal." + column.add(f"units: {{{column.name}: percent}}"),
    )
    growth: Paths = np.log1p(returns[order[1:]])
    if cumulative:
        column.note("returns since time 0")
    return np.diff(growth, axis=0, prepend=0) if cumulative else growth
