"""Select tables, with a column for each year of the select period and one for the ultimate rates."""

import re

import numpy as np

from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.central_rates import MortalityMeasure
from alm_cli.liabilities.life.files.death_rates import read_consecutive_ages, read_probabilities
from alm_cli.liabilities.life.files.rate_columns import spec_names_rate_column
from alm_cli.liabilities.life.mortality_table import (
    OLDEST_AGE,
    MortalityTable,
    select_rows_by_issue_age,
    ultimate_by_attained_age,
)
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words

_SELECT_RATE = re.compile(r"q_?[({]?\[x(-\d+)?\](\+\d+)?[)}]?")
_ULTIMATE_RATE = re.compile(r"q_?[({]?x(\+\d+)?[)}]?")
_DURATION = re.compile(r"((duration|dur|year|select|policy year) )?\d\d?|ult(imate)?")
_MOST_NUMBERED_CLASSES = 4
"""The most columns headed just 1, 2, 3 and so on that are taken for classes rather than for durations."""


def find_select_columns(table: Table) -> list[int]:
    """The columns of a select table in order, with the ultimate rates last. Any other table has none."""
    if spec_names_rate_column(table):
        return []
    symbols = {index: _symbol(table.headings[index]) for index in table.unused_columns()}
    select = [index for index, symbol in symbols.items() if _SELECT_RATE.fullmatch(symbol)]
    if select:
        ultimate = [index for index, symbol in symbols.items() if _ULTIMATE_RATE.fullmatch(symbol)]
        if len(ultimate) != 1:
            raise InputError(f"{table.place}: the select rates need one column of ultimate rates, headed like qx+2.")
        return select + ultimate

    by_duration = [index for index in symbols if _DURATION.fullmatch(words(table.headings[index]))]
    return by_duration if _are_durations([symbols[index] for index in by_duration]) else []


def _symbol(heading: str) -> str:
    return heading.replace(" ", "").casefold()


def _are_durations(symbols: list[str]) -> bool:
    """Whether these headings count the years of a select period, from 0 or 1."""
    numbers = [int(number) for symbol in symbols for number in re.findall(r"\d+", symbol)]
    if len(symbols) < 2 or not numbers:
        return False
    counts_years = numbers[0] in (0, 1) and (np.diff(numbers) == 1).all()
    are_bare_numbers = all(symbol.isdigit() for symbol in symbols)
    could_be_classes = are_bare_numbers and 0 not in numbers and len(numbers) <= _MOST_NUMBERED_CLASSES
    return bool(counts_years) and not could_be_classes


def read_select_table(
    table: Table, age_column: int, rate_columns: list[int], select_by: str | None, holds: MortalityMeasure | None
) -> MortalityTable:
    """The select and ultimate rates in these columns.

    A row holds q_[x], q_[x]+1, q_x+2 for one age at issue; or q_[x], q_[x-1]+1, q_x for one attained age.
    """
    select_by = _meaning_of_rows(table, age_column, rate_columns[-1], select_by)
    ages = read_consecutive_ages(table, table.column(age_column, "age")).values
    by_column = [read_probabilities(table, table.column(index, "q"), ages, holds) for index in rate_columns]
    rates = np.full((OLDEST_AGE + 1, len(rate_columns)), np.nan)
    rates[ages] = np.column_stack(by_column)

    select = rates[:, :-1]
    ultimate = rates[:, -1]
    select_period = select.shape[1]
    table.source.reading.note(f"select rates for {select_period} years, by {select_by.replace('_', ' ')}")
    if select_by == "attained_age":
        return MortalityTable(ultimate, select_rows_by_issue_age(select))
    return MortalityTable(ultimate_by_attained_age(ultimate, select_period), select)


def _meaning_of_rows(table: Table, age_column: int, ultimate_column: int, select_by: str | None) -> str:
    """The age that each row is for, issue_age or attained_age.

    The symbol over the ultimate rates decides. Failing that the spec does, and then the heading of the ages.
    """
    ultimate_symbol = _symbol(table.headings[ultimate_column])
    if _ULTIMATE_RATE.fullmatch(ultimate_symbol):
        return "issue_age" if "+" in ultimate_symbol else "attained_age"
    if select_by:
        return select_by
    age_heading = re.match(r"(issue|attained) age", words(table.headings[age_column]))
    if age_heading:
        return f"{age_heading[1]}_age"
    raise InputError(
        f"{table.place}: this is a select table, and nothing says whether each row is for one age at issue or one "
        f"attained age.\n{table.source.at.cure_by_adding('select_by: issue_age', 'select_by: attained_age')}"
    )
