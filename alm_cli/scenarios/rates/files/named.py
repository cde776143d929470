"""The user's own interest scenarios: scenario, time, and a rate or a shift."""

from datetime import date
from typing import Literal

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.inputs import InputReader
from alm_cli.loaders.payments import DATE, TIME
from alm_cli.loaders.rates import read_rates
from alm_cli.loaders.source import Source
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.loaders.times import read_instants
from alm_cli.scenarios.rates.named import NamedScenario
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.tables import TableOptions

SCENARIO = Field("scenario", r"scenario name|name")
RATE = Field("rate", r"(new money|interest) rate")
SHIFT = Field("shift", r"shock|change")
_SCENARIOS = TableKind("scenario, time, and rate or shift", (SCENARIO, TIME, DATE, RATE, SHIFT))


class ScenarioTable(TableOptions):
    """Scenarios of your own, with columns for the scenario, the time, and either an annual rate or a shift."""

    interpolation: Literal["step", "linear"] = "step"
    """What happens between a scenario's times: each value holds until the next, or moves to it in a line."""

    def read(
        self, at: KeyPath, day: date | None, taken: tuple[str, ...], inputs: InputReader
    ) -> dict[str, NamedScenario]:
        """The table's scenarios, by name. `taken` are the names of the built-in scenarios, which they may not use."""
        is_linear = self.interpolation == "linear"
        return inputs.read(self, at, read_scenarios, is_linear, day, taken)


def read_scenarios(
    source: Source, is_linear: bool, valuation_date: date | None, built_in_names: tuple[str, ...]
) -> dict[str, NamedScenario]:
    """A table's scenarios, by name. A scenario of shifts that has no row for time 0 starts from no shift."""
    table = open_table(source, _SCENARIOS, row_naming(source, SCENARIO))
    time_field = TIME if table.find(DATE) is None else DATE
    table.set_aside_notes(table.require(time_field))
    name_column = table.required_column(SCENARIO)
    time_column = table.column(table.require(time_field), time_field.name)

    name_column.refuse_blanks()
    times = read_instants(time_column, valuation_date)
    names, row_scenarios = name_column.labels()
    is_built_in = np.isin(names, built_in_names)
    name_column.refuse(is_built_in[row_scenarios], "{} is the name of a built-in scenario. Give yours another.")

    value_columns = [column for column in map(table.optional_column, (RATE, SHIFT)) if column]
    if not value_columns:
        raise InputError(
            f"{table.place}: no column gives a rate or a shift.\n"
            + source.at.cure_by_adding("columns: {rate: HEADING}")
        )
    values_by_column = {column.name: read_rates(column) for column in value_columns}

    scenarios = {}
    for number, name in enumerate(names):
        rows = np.flatnonzero(row_scenarios == number)
        time_column.take(rows).refuse(
            np.diff(times[rows], prepend=-1) <= 0,
            "{} is not after the scenario's previous time. Put its rows in order, one for each time.",
        )
        value_column = _column_of_scenario(value_columns, rows)
        are_rates = value_column.name == RATE.name
        knots = times[rows].tolist()
        values = values_by_column[value_column.name][rows].tolist()
        if knots[0] > 0:
            if are_rates:
                raise time_column.error(
                    int(rows[0]), "a scenario of rates starts at time 0, not {}. Add a row for today."
                )
            knots.insert(0, 0.0)
            values.insert(0, 0.0)
        scenarios[name] = NamedScenario(tuple(knots), tuple(values), are_rates=are_rates, is_linear=is_linear)

    source.reading.note(f"scenarios: {listing(scenarios, 20)}")
    return scenarios


def _column_of_scenario(value_columns: list[Column], rows: Indices) -> Column:
    """The column, of rates or of shifts, that a scenario's first row fills. Its other rows must fill only that one."""
    is_filled = [column.cells.is_filled[rows[0]] for column in value_columns]
    used_column = value_columns[int(np.argmax(is_filled))]
    used_column.take(rows).refuse_blanks()
    for column in value_columns:
        if column is not used_column:
            column.take(rows).refuse(
                column.cells.is_filled[rows], "{} mixes rates and shifts in one scenario. Use one kind."
            )
    return used_column
