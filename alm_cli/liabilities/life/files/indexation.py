"""The columns that say how a benefit follows inflation, and within what bounds."""

from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.policies import NOT_INDEXED
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.rates import read_rates
from alm_cli.scenarios.inflation.keys import missing_inflation_advice

_PRICE_INDEX = r"(?i)^(inflation|rpi|cpi[hu]?|hicp|lpi|index(ed|[ -]linked)?)$"
_LEVEL = r"(?i)^(none|level|fixed|no|n|nil)$"
_STARTS_WITH_A_WORD = r"^\D{2,}"


class IndexationBounds(NamedTuple):
    """The least and the most that a benefit rises in a year. A bound is infinite if there is none."""

    floor: float
    cap: float


def read_indexation(columns: PolicyColumns, has_inflation: bool) -> tuple[Mask, Vector]:
    """Whether each row follows inflation; and any fixed rate of growth that the same column gives, or NaN."""
    column = columns.optional("indexation")
    if not column:
        return np.zeros(columns.row_count, bool), columns.blanks()

    follows_inflation = column.cells.matching(_PRICE_INDEX)
    should_be_rate = ~follows_inflation & ~column.cells.matching(_LEVEL) & ~is_missing(column.cells)
    column.refuse(
        should_be_rate & column.cells.matching(_STARTS_WITH_A_WORD),
        "{} is not inflation, none or a rate. Put any bounds in indexation_cap and indexation_floor."
        + column.cure_by_adding("values: {indexation: {CODE: inflation}}"),
    )
    fixed_rates = _rates_where(column, should_be_rate)
    if not has_inflation:
        cure = missing_inflation_advice(column.source.at)
        column.refuse(follows_inflation, f"{{}} needs an inflation to follow, and the spec gives none.\n{cure}")
    return follows_inflation, fixed_rates


def read_indexation_bounds(columns: PolicyColumns, follows_inflation: Mask) -> tuple[Indices, list[IndexationBounds]]:
    """Each row's position among the different bounds that the file has, or `NOT_INDEXED`; and those bounds."""
    floors = _read_bound(columns, "indexation_floor")
    caps = _read_bound(columns, "indexation_cap")
    columns.refuse("indexation_cap", caps < floors, "{} is below this policy's floor. Correct one of them.")
    complaint = "{} bounds an increase by inflation, which this policy lacks. Give it  indexation: inflation"
    columns.refuse("indexation_floor", ~follows_inflation & (np.nan_to_num(floors) != 0), complaint)
    columns.refuse("indexation_cap", ~follows_inflation & (np.nan_to_num(caps) != 0), complaint)

    floors = np.where(np.isnan(floors), -np.inf, floors)
    caps = np.where(np.isnan(caps), np.inf, caps)
    pairs = np.column_stack([floors, caps])[follows_inflation]
    distinct_pairs, position_of_pair = np.unique(pairs, axis=0, return_inverse=True)
    positions = np.full(columns.row_count, NOT_INDEXED)
    positions[follows_inflation] = position_of_pair.ravel()
    return positions, [IndexationBounds(floor, cap) for floor, cap in distinct_pairs.tolist()]


def _read_bound(columns: PolicyColumns, name: str) -> Vector:
    column = columns.optional(name)
    return _rates_where(column, ~is_missing(column.cells)) if column else columns.blanks()


def _rates_where(column: Column, has_rate: Mask) -> Vector:
    """The rates in these of a column's rows, with NaN in the others."""
    rates = np.full(len(column), np.nan)
    rows = np.flatnonzero(has_rate)
    if len(rows):
        rates[rows] = read_rates(column.take(rows))
    return rates
