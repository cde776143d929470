"""A sector's column in a file of scenarios, which may hold an index, returns by step or returns since time 0."""

import re

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.stated_units import RATE_UNITS, stated_unit
from alm_cli.loaders.text import words

_CUMULATIVE = r"\b(cum(ul(ative|ated))?|accumulated|to date)\b"
_LARGEST_TYPICAL_RETURN = 0.3
"""The median size above which returns with no unit must have been written in percent."""
_LEAST_AUTOCORRELATION = -0.3
"""Growth factors that are mistaken for an index give changes whose autocorrelation is about -0.5."""
_FEWEST_STEPS_TO_JUDGE = 100


def read_log_returns(column: Column, rows: Indices) -> Paths:
    """The log return over each step of each scenario. `rows` has the column's row for each time and scenario.

    The column is an index if every scenario has the same positive value at time 0. Otherwise it holds the return over
    the step that ends at each time or, if its heading says so, the return since time 0.
    """
    numbers = read_numbers(column)
    is_at_start = np.zeros(len(column), bool)
    is_at_start[rows[0]] = True
    column.refuse(np.isnan(numbers.values) & ~is_at_start, "the return is blank. Fill it in.")

    starting_values = numbers.values[is_at_start]
    if (starting_values > 0).all() and np.ptp(starting_values) == 0:
        return _log_returns_of_index(column, numbers.values, rows)

    column.refuse(
        is_at_start & (np.nan_to_num(numbers.values) != 0),
        "{} is a return at time 0. A return belongs to the row at the end of its step.",
    )
    unit = stated_unit(column, RATE_UNITS)
    returns = np.where(numbers.has_unit, numbers.values, numbers.values / RATE_UNITS[unit or "decimal"])
    is_cumulative = bool(re.search(_CUMULATIVE, words(column.hint)))
    one_step_rows = rows[1] if is_cumulative else ~is_at_start
    seems_in_percent = not unit and np.median(abs(returns[one_step_rows])) > _LARGEST_TYPICAL_RETURN
    column.refuse(
        ~is_at_start & ((returns <= -1) | seems_in_percent),
        "{} is not a total return as a decimal." + column.cure_by_adding(f"units: {{{column.name}: percent}}"),
    )

    log_returns: Paths = np.log1p(returns[rows[1:]])
    if is_cumulative:
        column.note("returns since time 0")
        return np.diff(log_returns, axis=0, prepend=0)
    return log_returns


def _log_returns_of_index(column: Column, levels: Vector, rows: Indices) -> Paths:
    """The log changes of an index. Refuses one whose changes undo each other, as those of 1 + return would."""
    column.refuse(levels <= 0, "{} is not a positive index. Correct the cell.")
    column.note("an index")
    log_returns: Paths = np.diff(np.log(levels[rows]), axis=0)

    deviations = log_returns - log_returns.mean(axis=1, keepdims=True)
    if deviations[1:].size >= _FEWEST_STEPS_TO_JUDGE:
        lagged_products = np.sum(deviations[1:] * deviations[:-1])
        if lagged_products < _LEAST_AUTOCORRELATION * np.sum(deviations**2) - 1e-12:
            raise InputError(
                f'{column.sheet.label}, column "{column.heading}": as an index, this gives back each step\'s return at '
                "the next. If it is 1 plus the return over each step, take away the 1."
            )
    return log_returns
