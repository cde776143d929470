"""The table of a one-year transition matrix between ratings."""

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.stated_units import PROBABILITY_UNITS, stated_unit
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table
from alm_cli.scenarios.credit.migration import Transitions
from alm_cli.scenarios.credit.rating_scale import (
    DEFAULT,
    GOVERNMENT,
    GRADES,
    NEAR_DEFAULT,
    UNRATED,
    grade_of,
    listed_as,
    rank,
)
from alm_cli.scenarios.credit.rating_spellings import SPELLINGS, rating_named

FROM = Field("from", r"from to|from rating|((initial|starting|current) )?rating")
_MATRIX = TableKind(
    "from, a column for each rating, and default",
    (FROM, Field(DEFAULT)),
    "total|sum|issuers|count",
    other_meanings=(
        (
            r"\b([2-9]|\d\d|two|three|four|five|seven|ten|multi) years?\b(?! \d)|\bquarterly|\bmonthly",
            "a matrix for one year",
        ),
    ),
)
_ROUNDING = 0.0025
"""The most by which a row of published figures may miss 1."""
_LEAST_TOTAL_IN_PERCENT = 10
"""Rows that typically add up to more than this are in percent."""


def read_transitions(source: Source) -> Transitions:
    """A table's transition matrix, from best rating to worst. Withdrawn ratings are shared out in proportion."""
    table = open_table(source, _MATRIX, lambda row: len(_outcome_columns(source, row)) > 1)
    outcomes = _outcome_columns(source, table.headings)
    from_column = _starting_rating_column(table, outcomes)
    row_ratings = _read_starting_ratings(from_column)
    if DEFAULT not in outcomes.values():
        raise InputError(
            f"{table.place}: no column gives default.\n" + source.at.cure_by_adding("columns: {default: HEADING}")
        )
    outcome_columns = [table.column(index, outcome) for index, outcome in outcomes.items()]
    probabilities = _read_probabilities(from_column, outcome_columns)

    ratings = sorted(row_ratings, key=rank)
    states = [*ratings, DEFAULT]
    matrix_rows = [ratings.index(rating) for rating in row_ratings]
    near_default_ratings = set(ratings) & set(NEAR_DEFAULT)
    matrix = np.zeros((len(ratings), len(states)))
    for (index, outcome), outcome_probabilities in zip(outcomes.items(), probabilities.T, strict=True):
        state = listed_as(outcome, near_default_ratings) or outcome
        if state in states:
            matrix[matrix_rows, states.index(state)] += outcome_probabilities
        elif outcome != UNRATED:
            from_column.refuse(
                outcome_probabilities > 0, f'{{}} can become "{table.headings[index]}", which has no row. Add one.'
            )

    not_withdrawn = matrix.sum(axis=1, keepdims=True)
    from_column.refuse(not_withdrawn[matrix_rows, 0] <= 0, "{} is always withdrawn. Correct the row.")
    remark = "; withdrawn ratings are shared out in proportion" if UNRATED in outcomes.values() else ""
    source.reading.note(f"ratings {listing(ratings, 25)}{remark}")
    return Transitions(tuple(ratings), matrix / not_withdrawn)


def _outcome_columns(source: Source, headings: list[str]) -> dict[int, str]:
    """The rating, default or withdrawal that each column's heading names, by the column's position."""
    name_by_heading = {heading: name for name, heading in source.options.columns.items()}
    outcomes = {}
    for index, heading in enumerate(headings):
        outcome = rating_named(name_by_heading.get(heading, heading)) if heading else None
        if outcome and outcome != GOVERNMENT:
            outcomes[index] = outcome
    return outcomes


def _starting_rating_column(table: Table, outcomes: dict[int, str]) -> Column:
    """The column of starting ratings, which is the first unless one is headed so.

    Rows of standard deviations in brackets, notes, and any row for default itself are set aside.
    """
    headed_index = table.find(FROM)
    if headed_index is None and 0 in outcomes:
        table.require(FROM)
    from_index = headed_index or 0

    is_in_brackets_by_column = [table.cells(index).matching(r"^\(.*\)$") for index in outcomes]
    is_in_brackets = np.any(is_in_brackets_by_column, axis=0)
    table.set_aside(is_in_brackets & ~table.cells(from_index).is_filled, "standard deviations")
    table.set_aside_notes(from_index, key_is_label=True)

    cells = table.cells(from_index)
    is_default = [rating_named(cells[row]) == DEFAULT for row in range(len(cells))]
    table.set_aside(np.array(is_default), "default is final")
    return table.column(from_index, FROM.name)


def _read_starting_ratings(from_column: Column) -> list[str]:
    ratings = [rating_named(from_column.cells[row]) or "" for row in range(len(from_column))]
    is_unknown = np.array([grade_of(rating) not in GRADES for rating in ratings])
    spellings = SPELLINGS.replace(", or as government", "")
    from_column.refuse(is_unknown, "{} is not a rating that can change. " + spellings)
    is_repeated = np.array([rating in ratings[:row] for row, rating in enumerate(ratings)])
    from_column.refuse(is_repeated, "{} has a row already. Keep one matrix, with a row for each rating.")
    return ratings


def _read_probabilities(from_column: Column, outcome_columns: list[Column]) -> Matrix:
    """The table's probabilities as decimals, in its own order. A blank or a dash is 0.

    If no unit is stated, the rows' totals show whether the figures are in percent.
    """
    numbers = [read_numbers(column, small=True, blank=is_missing(column.cells)) for column in outcome_columns]
    values = np.nan_to_num(np.column_stack([column_numbers.values for column_numbers in numbers]))
    for column, column_values in zip(outcome_columns, values.T, strict=True):
        column.refuse(column_values < 0, "{} is not a probability. Correct the cell.")

    unit = stated_unit(outcome_columns[0], PROBABILITY_UNITS)
    if not unit:
        unit = "percent" if np.median(values.sum(axis=1)) > _LEAST_TOTAL_IN_PERCENT else "decimal"
    has_unit = np.column_stack([column_numbers.has_unit for column_numbers in numbers])
    probabilities = np.where(has_unit, values, values / PROBABILITY_UNITS[unit])

    totals = probabilities.sum(axis=1)
    faulty_rows = np.flatnonzero(abs(totals - 1) > _ROUNDING)
    if len(faulty_rows):
        row = int(faulty_rows[0])
        raise from_column.error(
            row,
            f"the row for {{}} adds up to {totals[row]:.2%}, not 100%. Correct it or, if ratings were withdrawn, give "
            "those in a column NR.",
        )
    from_column.source.reading.note(f"probabilities in {unit}")
    return probabilities
