"""The user's own simulated cash flows: a row per simulation and time, or a row per simulation."""

import re
from datetime import date
from typing import Literal

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.liabilities.given.blocks import SimulatedCashFlows
from alm_cli.loaders.adding_up import refuse_stacked
from alm_cli.loaders.column import Column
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
_NUMBERED = re.compile(r"(\D*?)(\d{1,15}|\d{1,3}(?:[,.' \u00a0\u202f]\d{3}){1,4})(?:[.,]0{1,2})?(\D*)")
"""A whole number, perhaps with thousands separators, and the words before and after it."""
_NEGATIVE = re.compile(r"[-\u2212\u2013] ?0*[1-9]\d*([.,]0+)?")

StatedCount = int | Literal["listed"] | None


def read_simulated_flows(
    source: Source, valuation_date: date | None, timing: Timing, stated: StatedCount
) -> SimulatedCashFlows:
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
        names = table.optional(SIMULATION)
        times = read_times(table.across(table.header, indices, "time", "time"), valuation_date, timing)
        columns = [table.column(index, "amount") for index in indices]
        row, column = np.indices((len(times), len(table.rows))).reshape(2, -1)
        times = times[row]
        if names and isinstance(stated, int):
            names.refuse_blanks()
            column = names.cells.distinct()[1][column]
    else:
        when = TIME if table.find(DATE) is None else DATE
        table.set_aside_notes(table.require(when))
        times = read_times(table.column(table.require(when), when.name), valuation_date, timing)
        columns = [table.required(AMOUNT)]
        names = table.required(SIMULATION)
        names.refuse_blanks()
        column = names.cells.distinct()[1]
    refuse_stacked(table)
    if names:
        _heed_negative_numbers(names, stated)
    for amounts in columns:
        amounts.refuse_blanks(" If a blank means that nothing is paid:" + amounts.add("defaults: {amount: 0}"))
    distinct, row = np.unique(times, return_inverse=True)
    count = _count_of_simulations(source, names, int(column.max()) + 1, stated)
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


def _heed_negative_numbers(names: Column, stated: StatedCount) -> None:
    """Oasis gives its statistics, such as the mean loss, negative numbers among those of the simulations."""
    labels, which = names.cells.distinct()
    negative = [label for label in labels if _NEGATIVE.fullmatch(label)]
    if not negative:
        return
    is_negative = np.isin(labels, negative)[which]
    doubt = (
        "Catastrophe models such as Oasis give negative numbers to statistics, such as the mean, which are not "
        "simulations. If these are simulations, number them all from 1. Otherwise leave them out."
        + names.add(names.excluding(is_negative))
    )
    if isinstance(stated, int):
        raise names.error(int(is_negative.argmax()), f"{{}} is a negative number. {doubt}")
    names.warn(f"the figures count the rows numbered {listing(negative)} as simulations. {doubt}")


def _count_of_simulations(source: Source, names: Column | None, listed: int, stated: StatedCount) -> int:
    """A year loss table has rows only for the years with a loss, and cannot show how many years were simulated."""
    if stated == "listed":
        return listed
    numbers = simulation_numbers(names.cells.distinct()[0]) if names else []
    if stated is None:
        if names and numbers:
            _warn_of_gaps(names, numbers, listed)
        return listed
    fewest = max(listed, numbers[-1] - numbers[0] + 1) if numbers else listed
    if stated < fewest:
        numbered = f", numbered from {numbers[0]:,} to {numbers[-1]:,}" if numbers else ""
        raise InputError(
            f"{source.at / 'simulations'}: found {stated:,}, but {source.label} lists {listed:,}{numbered}. Give the "
            "number that were run or, if those listed are all there are, write  simulations: listed"
        )
    source.reading.note(f"{stated - listed:,} of the {stated:,} simulations have no row, and pay nothing")
    return stated


def simulation_numbers(labels: list[str]) -> list[int]:
    """The labels' numbers in order, as for 7 or "Year 007". The list is empty unless all are numbered in one way."""
    numbers = set()
    wordings = set()
    for label in filter(None, labels):
        match = _NUMBERED.fullmatch(label)
        if match is None:
            return []
        before, digits, after = match.groups()
        numbers.add(int(re.sub(r"\D", "", digits)))
        wordings.add((before.casefold(), after.casefold()))
    return sorted(numbers) if len(wordings) == 1 else []


def _warn_of_gaps(names: Column, numbers: list[int], listed: int) -> None:
    """Numbers that start far from 1, such as 1001 to 2000, are taken for a later batch that is whole."""
    is_later_batch = numbers[0] > len(numbers)
    first = numbers[0] if is_later_batch else min(numbers[0], 1)
    absent = numbers[-1] - first + 1 - len(numbers)
    if not absent:
        return
    present = set(numbers)
    searched = range(first, min(first + len(numbers) + 3, numbers[-1]))
    examples = [number for number in searched if number not in present][:3]
    names.warn(
        f"the numbers run to {numbers[-1]:,} but skip {absent:,}, starting with {listing(examples)}. The figures take "
        f"the {listed:,} listed as all there are, which overstates them if the absent simulations paid nothing. Say "
        "how many were run, or that all are listed." + names.add("simulations: NUMBER", "simulations: listed")
    )
