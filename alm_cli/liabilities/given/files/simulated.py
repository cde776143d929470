"""The reader of the user's own simulated cash flows: a row for each payment, or a row for each simulation."""

from datetime import date
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from alm_cli.arrays import Indices, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.given.files.simulation_count import SpecifiedCount, check_negative_numbers, count_simulations
from alm_cli.liabilities.given.uncertain import SimulatedCashFlows
from alm_cli.loaders.adding_up import refuse_alternative_rows
from alm_cli.loaders.amounts import amount_scale, read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.payments import AMOUNT, DATE, LABELS, SIMULATION, TIME, period_columns
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.loaders.times import Timing, read_times
from alm_cli.spec import tables
from alm_cli.spec.fields import WholeNumber, or_word

_SIMULATED = TableKind(
    "simulation, time and amount, or for periods across the columns",
    (SIMULATION, TIME, DATE, AMOUNT),
    f"{LABELS}|total",
    holds_money=True,
)
_MOST_CELLS = 100_000_000
_FEWEST_WITHOUT_WARNING = 1000


class SimulatedTable(tables.TableOptions):
    """A table of simulated payments: a row for each payment, or a row for each simulation with periods across."""

    simulations: Annotated[Annotated[WholeNumber, Field(ge=2)] | Literal["listed"], or_word("listed")] | None = None
    """The number of simulations that were run, so that any with no row pays nothing; or `listed`, if the table has them
    all. If it is left out, those listed are taken as all, and gaps in their numbers get a warning."""


class _Payments(NamedTuple):
    """Where each payment in the table belongs. The payments are the cells of the amount columns, taken in turn."""

    amount_columns: list[Column]
    times: Vector
    """The time of each payment."""
    simulations: Indices
    """The simulation of each payment, counted from 0."""
    label_column: Column | None
    """The column that names the simulations, if there is one."""


def read_simulated_flows(
    source: Source, valuation_date: date | None, timing: Timing, specified_count: SpecifiedCount
) -> SimulatedCashFlows:
    """The payments of each simulation. `specified_count` is the spec's key `simulations`."""

    def has_periods_across(headings: list[str]) -> bool:
        has_simulation = bool(matching_columns(source, headings, SIMULATION))
        return bool(period_columns(headings, labelled=has_simulation))

    table = open_table(source, _SIMULATED, row_naming(source, SIMULATION, AMOUNT), has_periods_across)
    if table.find(AMOUNT) is None:
        payments = _row_for_each_simulation(table, valuation_date, timing, specified_count)
    else:
        payments = _row_for_each_payment(table, valuation_date, timing)
    refuse_alternative_rows(table)
    if payments.label_column:
        check_negative_numbers(payments.label_column, specified_count)
    for column in payments.amount_columns:
        column.refuse_blanks(" If a blank means that nothing is paid:" + column.cure_by_adding("defaults: {amount: 0}"))

    times, time_of_payment = np.unique(payments.times, return_inverse=True)
    listed_count = int(payments.simulations.max()) + 1
    count = count_simulations(source, payments.label_column, listed_count, specified_count)
    if count < 2 or count * len(times) > _MOST_CELLS:
        raise InputError(
            f"{table.place}: it has {count:,} simulations at {len(times):,} times. Give at least two, at shared times."
        )

    amounts = np.concatenate([read_amounts(column) * amount_scale(column) for column in payments.amount_columns])
    cell_of_payment = time_of_payment * count + payments.simulations
    cell_totals = np.bincount(cell_of_payment, weights=amounts, minlength=len(times) * count)
    simulations = cell_totals.reshape(len(times), count).astype(float)

    source.reading.note(
        f"{count:,} simulations at {len(times):,} times, with a mean total of {simulations.sum() / count:,.2f}"
    )
    if count < _FEWEST_WITHOUT_WARNING:
        source.reading.warnings.append(
            f"{source.label}: {count} simulations say little about the tail, and standard errors do not allow for that."
        )
    return SimulatedCashFlows(times, simulations)


def _row_for_each_simulation(
    table: Table, valuation_date: date | None, timing: Timing, specified_count: SpecifiedCount
) -> _Payments:
    """The payments of a table with periods across. Rows with one label are joined only if the spec gives a count."""
    period_indices = period_columns(table.headings, labelled=True)
    table.set_aside_notes(period_indices[0])
    label_column = table.optional_column(SIMULATION)
    periods = table.row_as_column(table.header_row, period_indices, "time", "time")
    period_times = read_times(periods, valuation_date, timing)
    amount_columns = [table.column(index, "amount") for index in period_indices]

    period_of_payment, row_of_payment = np.indices((len(period_times), len(table.rows))).reshape(2, -1)
    simulations = row_of_payment
    if label_column and isinstance(specified_count, int):
        label_column.refuse_blanks()
        simulation_of_row = label_column.cells.distinct()[1]
        simulations = simulation_of_row[row_of_payment]
    return _Payments(amount_columns, period_times[period_of_payment], simulations, label_column)


def _row_for_each_payment(table: Table, valuation_date: date | None, timing: Timing) -> _Payments:
    """The payments of a table with a simulation, a time or date, and an amount in each row."""
    time_field = TIME if table.find(DATE) is None else DATE
    table.set_aside_notes(table.require(time_field))
    time_column = table.column(table.require(time_field), time_field.name)
    times = read_times(time_column, valuation_date, timing)
    amount_column = table.required_column(AMOUNT)
    label_column = table.required_column(SIMULATION)
    label_column.refuse_blanks()
    simulation_of_row = label_column.cells.distinct()[1]
    return _Payments([amount_column], times, simulation_of_row, label_column)
