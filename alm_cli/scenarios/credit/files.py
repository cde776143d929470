"""A one-year matrix of changes of rating."""

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.finding import open_table
from alm_cli.loaders.headings import Field, Kind
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.units import PROBABILITY_UNITS, stated_unit
from alm_cli.scenarios.credit.migration import Transitions
from alm_cli.scenarios.credit.ratings import (
    DEFAULT,
    GOVERNMENT,
    GRADES,
    NEAR_DEFAULT,
    SPELLINGS,
    UNRATED,
    grade_of,
    listed_as,
    rank,
    rating_named,
)

FROM = Field("from", r"from to|from rating|((initial|starting|current) )?rating")
_MATRIX = Kind(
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
"""By how much a row of published figures may miss 1."""


def read_transitions(source: Source) -> Transitions:
    """Withdrawn ratings are shared out in proportion."""
    table = open_table(source, _MATRIX, lambda row: len(_rating_columns(source, row)) > 1)
    states = _rating_columns(source, table.headings)
    first = table.find(FROM)
    if first is None and 0 in states:
        table.require(FROM)
    in_brackets = np.any([table.cells(index).matching(r"^\(.*\)$") for index in states], axis=0)
    table.set_aside(in_brackets & ~table.cells(first or 0).filled, "standard deviations")
    table.set_aside_notes(first or 0, key_is_label=True)
    table.set_aside(np.array([rating_named(text) == DEFAULT for text in _texts(table, first or 0)]), "default is final")
    rows = table.column(first or 0, FROM.name)
    ratings = _starting_ratings(rows)
    if DEFAULT not in states.values():
        raise InputError(f"{table.place}: no column gives default.\n" + source.at.add("columns: {default: HEADING}"))
    shares = _shares(rows, [table.column(index, state) for index, state in states.items()])
    order = sorted(ratings, key=rank)
    matrix = np.zeros((len(order), len(order) + 1))
    for (index, state), column in zip(states.items(), shares.T, strict=True):
        reached = listed_as(state, set(order) & set(NEAR_DEFAULT)) or state
        if reached in (*order, DEFAULT):
            matrix[[order.index(rating) for rating in ratings], [*order, DEFAULT].index(reached)] += column
        elif state != UNRATED:
            rows.refuse(column > 0, f'{{}} can become "{table.headings[index]}", which has no row. Add one.')
    kept = matrix.sum(axis=1, keepdims=True)
    rows.refuse(kept[[order.index(rating) for rating in ratings], 0] <= 0, "{} is always withdrawn. Correct the row.")
    withdrawn = "; withdrawn ratings are shared out in proportion" if UNRATED in states.values() else ""
    source.reading.note(f"ratings {listing(order, 25)}{withdrawn}")
    return Transitions(tuple(order), matrix / kept)


def _texts(table: Table, index: int) -> list[str]:
    cells = table.cells(index)
    return [cells[row] for row in range(len(cells))]


def _rating_columns(source: Source, headings: list[str]) -> dict[int, str]:
    ours = {theirs: name for name, theirs in source.options.columns.items()}
    named = {i: rating_named(ours.get(heading, heading)) for i, heading in enumerate(headings) if heading}
    return {index: name for index, name in named.items() if name and name != GOVERNMENT}


def _starting_ratings(rows: Column) -> list[str]:
    ratings = [rating_named(rows.cells[row]) or "" for row in range(len(rows))]
    unknown = np.array([grade_of(rating) not in GRADES for rating in ratings])
    rows.refuse(unknown, "{} is not a rating that can change. " + SPELLINGS.replace(", or as government", ""))
    repeated = np.array([rating in ratings[:row] for row, rating in enumerate(ratings)])
    rows.refuse(repeated, "{} has a row already. Keep one matrix, with a row for each rating.")
    return ratings


def _shares(rows: Column, columns: list[Column]) -> Matrix:
    """As decimals. The rows' totals show whether the figures are in percent. A blank or a dash is nothing."""
    numbers = [read_numbers(column, small=True, blank=is_missing(column.cells)) for column in columns]
    values = np.nan_to_num(np.column_stack([part.values for part in numbers]))
    for column, own in zip(columns, values.T, strict=True):
        column.refuse(own < 0, "{} is not a probability. Correct the cell.")
    unit = stated_unit(columns[0], PROBABILITY_UNITS) or (
        "percent" if np.median(values.sum(axis=1)) > 10 else "decimal"
    )
    values = np.where(np.column_stack([part.has_unit for part in numbers]), values, values / PROBABILITY_UNITS[unit])
    totals = values.sum(axis=1)
    for row in np.flatnonzero(abs(totals - 1) > _ROUNDING)[:1]:
        raise rows.error(
            int(row),
            f"the row for {{}} adds up to {totals[row]:.2%}, not 100%. Correct it or, if ratings were withdrawn, give "
            "those in a column NR.",
        )
    rows.source.reading.note(f"probabilities in {unit}")
    return values
