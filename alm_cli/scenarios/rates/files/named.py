"""The user's own interest scenarios: scenario, time, and a rate or a shift."""

from datetime import date

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind
from alm_cli.loaders.payments import DATE, TIME
from alm_cli.loaders.source import Source
from alm_cli.loaders.times import read_instants
from alm_cli.loaders.units import read_rates
from alm_cli.scenarios.rates.named import NamedScenario

SCENARIO = Field("scenario", r"scenario name|name")
RATE = Field("rate", r"(new money|interest) rate")
SHIFT = Field("shift", r"shock|change")
_SCENARIOS = Kind("scenario, time, and rate or shift", (SCENARIO, TIME, DATE, RATE, SHIFT))


def read_scenarios(
    source: Source, is_linear: bool, valuation_date: date | None, taken: tuple[str, ...]
) -> dict[str, NamedScenario]:
    """`taken` are the names of the scenarios that these will stand beside."""
    table = open_table(source, _SCENARIOS, having(source, SCENARIO))
    when = TIME if table.find(DATE) is None else DATE
    table.set_aside_notes(table.require(when))
    names, clock = table.required(SCENARIO), table.column(table.require(when), when.name)
    names.refuse_blanks()
    times, (labels, which) = read_instants(clock, valuation_date), names.labels()
    names.refuse(np.isin(labels, taken)[which], "{} is the name of a built-in scenario. Give yours another.")
    columns = [column for field in (RATE, SHIFT) if (column := table.optional(field))]
    if not columns:
        raise InputError(
            f"{table.place}: no column gives a rate or a shift.\n" + source.at.add("columns: {rate: HEADING}")
        )
    values, scenarios = [read_rates(column) for column in columns], {}
    for index, label in enumerate(labels):
        rows = np.flatnonzero(which == index)
        clock.take(rows).refuse(
            np.diff(times[rows], prepend=-1) <= 0,
            "{} is not after the scenario's previous time. Put its rows in order, one for each time.",
        )
        used = int(np.argmax([column.cells.filled[rows[0]] for column in columns]))
        columns[used].take(rows).refuse_blanks()
        for other in columns[:used] + columns[used + 1 :]:
            other.take(rows).refuse(
                other.cells.filled[rows], "{} mixes rates and shifts in one scenario. Use one kind."
            )
        is_rate = columns[used].name == "rate"
        if is_rate and times[rows[0]] > 0:
            raise clock.error(int(rows[0]), "a scenario of rates starts at time 0, not {}. Add a row for today.")
        start = (0.0,) if times[rows[0]] > 0 else ()
        knots, levels = (*start, *times[rows].tolist()), (*start, *values[used][rows].tolist())
        scenarios[label] = NamedScenario(knots, levels, is_rate, is_linear)
    source.reading.note(f"scenarios: {listing(scenarios, 20)}")
    return scenarios
