"""The user's own simulated cash flows: a row per simulation and time, or a row per simulation."""

from datetime import date

import numpy as np

from alm_cli.errors import InputError
from alm_cli.liabilities.given.blocks import SimulatedCashFlows
from alm_cli.loaders.adding_up import refuse_stacked
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Kind
from alm_cli.loaders.payments import AMOUNT, DATE, LABELS, SIMULATION, TIME, period_columns
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import match
from alm_cli.loaders.times import Timing, read_times
from alm_cli.loaders.units import amount_scale, read_amounts

_SIMULATED = Kind(
    "simulation, time and amount, or for periods across the columns",
    (SIMULATION, TIME, DATE, AMOUNT),
    f"{LABELS}|total",
    holds_money=True,
)
_MOST_CELLS = 100_000_000
_FEW = 1000


def read_simulated_flows(source: Source, valuation_date: date | None, timing: Timing) -> SimulatedCashFlows:
    """A vector of payments for each simulation, from a row for each payment or a row for each simulation."""
    table = open_table(
        source,
        _SIMULATED,
        having(source, SIMULATION, AMOUNT),
        lambda row: bool(period_columns(row, labelled=bool(match(source, row, SIMULATION)))),
    )
    if table.find(AMOUNT) is None:
        indices = period_columns(table.headings, labelled=True)
        table.set_aside_notes(indices[0])
        table.optional(SIMULATION)
        times = read_times(table.across(table.header, indices, "time", "time"), valuation_date, timing)
        columns = [table.column(index, "amount") for index in indices]
        row, column = np.indices((len(times), len(table.rows))).reshape(2, -1)
        times = times[row]
    else:
        when = TIME if table.find(DATE) is None else DATE
        table.set_aside_notes(table.require(when))
        times = read_times(table.column(table.require(when), when.name), valuation_date, timing)
        columns = [table.required(AMOUNT)]
        names = table.required(SIMULATION)
        names.refuse_blanks()
        column = names.cells.distinct()[1]
    refuse_stacked(table)
    for amounts in columns:
        amounts.refuse_blanks(" If a blank means that nothing is paid:" + amounts.add("defaults: {amount: 0}"))
    distinct, row = np.unique(times, return_inverse=True)
    count = int(column.max()) + 1
    if count < 2 or count * len(distinct) > _MOST_CELLS:
        raise InputError(
            f"{table.place}: it has {count:,} simulations at {len(distinct):,} times. Give at least two, at "
            "shared times."
        )
    values = np.concatenate([read_amounts(amounts) * amount_scale(amounts) for amounts in columns])
    vectors = (
        np.bincount(row * count + column, values, len(distinct) * count).reshape(len(distinct), count).astype(float)
    )
    source.reading.note(
        f"{count:,} simulations at {len(distinct):,} times, with a mean total of {vectors.sum() / count:,.2f}"
    )
    if count < _FEW:
        source.reading.warnings.append(
            f"{source.label}: {count} simulations say little about the tail, and standard errors do not allow for that."
        )
    return SimulatedCashFlows(distinct, vectors)
