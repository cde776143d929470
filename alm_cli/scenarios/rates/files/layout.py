"""Which row of a file of scenarios holds each scenario at each time."""

from datetime import date
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.payments import DATE, SIMULATION, TIME
from alm_cli.loaders.row_sets import choice_of_rows
from alm_cli.loaders.table import Table
from alm_cli.loaders.times import read_instants

SCENARIO = Field("scenario", SIMULATION.synonyms)


class Layout(NamedTuple):
    """The arrangement of a file's rows."""

    times: Vector
    """The times in years that every scenario has, ascending from 0."""
    rows: Indices
    """The table's row for each time and scenario."""


def read_layout(table: Table, steps_per_year: int | None, valuation_date: date | None) -> Layout:
    """The layout of a table, in which every scenario must have exactly one row for each time.

    A table with no column of scenarios is a single scenario.
    """
    scenario_column = table.optional_column(SCENARIO)
    time_column = table.optional_column(TIME) or table.optional_column(DATE)
    row_scenarios = scenario_column.cells.distinct()[1] if scenario_column else np.zeros(len(table.rows), np.intp)

    if time_column:
        row_times = read_instants(time_column, valuation_date)
        if steps_per_year:
            time_column.warn("it gives the times, so steps_per_year has no effect. Remove the key.")
    elif steps_per_year:
        row_times = _positions_within_scenarios(row_scenarios) / steps_per_year
    else:
        raise InputError(
            f"{table.place}: no column gives the time.\n"
            + table.source.at.cure_by_adding("columns: {time: HEADING}", "steps_per_year: 12")
        )

    times, row_points = np.unique(row_times, return_inverse=True)
    if times[0] > 0 or len(times) < 2:
        raise InputError(
            f"{table.place}: the scenarios need a row for time 0, with today's rates, and at least one later."
        )
    scenario_count = int(row_scenarios.max()) + 1
    blamed_column = scenario_column or time_column
    if blamed_column:
        _refuse_repeated_rows(table, blamed_column, row_keys=row_points * scenario_count + row_scenarios)
        _refuse_missing_times(blamed_column, row_scenarios, row_times=row_times, times=times)

    rows = np.empty((len(times), scenario_count), np.intp)
    rows[row_points, row_scenarios] = np.arange(len(row_points))
    return Layout(times, rows)


def _positions_within_scenarios(row_scenarios: Indices) -> Vector:
    """The number of earlier rows that each row's scenario has."""
    order = np.argsort(row_scenarios, kind="stable")
    sorted_scenarios = row_scenarios[order]
    scenario_starts = np.searchsorted(sorted_scenarios, sorted_scenarios)
    positions = np.empty(len(row_scenarios))
    positions[order] = np.arange(len(row_scenarios)) - scenario_starts
    return positions


def _refuse_repeated_rows(table: Table, column: Column, row_keys: Indices) -> None:
    _, first_rows = np.unique(row_keys, return_index=True)
    is_repeated = np.ones(len(row_keys), bool)
    is_repeated[first_rows] = False
    cure = column.cure_by_adding(choice_of_rows(table))
    column.refuse(is_repeated, "this scenario and time are repeated. Keep one set of scenarios." + cure)


def _refuse_missing_times(column: Column, row_scenarios: Indices, row_times: Vector, times: Vector) -> None:
    short_scenarios = np.flatnonzero(np.bincount(row_scenarios) < len(times))
    if len(short_scenarios):
        is_in_scenario = row_scenarios == short_scenarios[0]
        missing_time = np.setdiff1d(times, row_times[is_in_scenario])[0]
        raise column.error(
            int(np.argmax(is_in_scenario)),
            f"scenario {{}} has no row for time {missing_time:.6g}. Give every scenario the same times.",
        )
