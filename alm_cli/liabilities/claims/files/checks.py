"""Checks of a triangle as a whole, whether it was read from cells or from a listing of payments."""

from datetime import date

import numpy as np

from alm_cli.errors import InputError, counted
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.loaders.reading import Reading

_MOST_CELLS = 500_000
_FEWEST_CELLS_ON_A_DIAGONAL = 3
_FEWEST_COLUMNS_TO_JUDGE = 4
_LEAST_RISING_IF_CUMULATIVE = 0.5
_MOST_RISING_IF_INCREMENTAL = 0.9
"""The share of steps of development at which incremental amounts may rise or stay level."""


def refuse_too_many_cells(label: str, origins: int, developments: int) -> None:
    """Stops at a triangle so large that a date in it must be wrong."""
    if origins * developments > _MOST_CELLS:
        raise InputError(
            f"{label}: it spans {origins:,} origins and {developments:,} developments. Look for a mistyped date."
        )


def refuse_unusable(label: str, triangle: Triangle, valuation_date: date | None) -> None:
    """Stops at a square with no date at which to cut it, and at a triangle that shows no development."""
    origins, developments = triangle.cumulative.shape
    if triangle.is_past.all() and valuation_date is None and min(origins, developments) > 1:
        raise InputError(
            f"{label}: every origin is fully developed, so this is a square. Add the valuation_date at which to cut it."
        )
    if developments < 2 or not triangle.latest.any():
        reason = "there is only one development period" if developments < 2 else "nothing has been paid on any origin"
        raise InputError(
            f"{label}: {reason}, so the chain ladder has nothing to go on. Give this line's cash_flows instead."
        )


def warn_of_odd_amounts(label: str, triangle: Triangle, options: ClaimsTable, reading: Reading) -> None:
    """Warns of paid claims whose last diagonal looks like filler, or that look like the other kind of amounts."""
    if _has_empty_last_diagonal(triangle):
        reading.warnings.append(
            f"{label}: nothing at all was paid on its last diagonal. If those cells only fill out the square, "
            "leave them blank, or correct the valuation date."
        )
    if _looks_like_the_other_kind(triangle, is_cumulative=options.amounts == "cumulative"):
        reading.warnings.append(f"{label}: the amounts do not look {options.amounts}. Check the key amounts.")


def _has_empty_last_diagonal(triangle: Triangle) -> bool:
    increments = np.diff(triangle.cumulative, prepend=0)
    is_on_diagonal = (triangle.diagonal >= 0) & (triangle.diagonal < increments.shape[1])
    rows = np.flatnonzero(is_on_diagonal)
    last_increments = increments[rows, triangle.diagonal[rows]]
    return len(rows) >= _FEWEST_CELLS_ON_A_DIAGONAL and bool((last_increments == 0).all())


def _looks_like_the_other_kind(triangle: Triangle, is_cumulative: bool) -> bool:
    """Whether amounts that are said to be cumulative mostly fall, or incremental ones nearly always rise."""
    as_written = triangle.cumulative if is_cumulative else np.diff(triangle.cumulative, prepend=0)
    if as_written.shape[1] < _FEWEST_COLUMNS_TO_JUDGE:
        return False
    changes = np.diff(as_written)
    share_rising = np.mean(changes[~np.isnan(changes)] >= 0)
    if is_cumulative:
        return bool(share_rising < _LEAST_RISING_IF_CUMULATIVE)
    return bool(share_rising > _MOST_RISING_IF_INCREMENTAL and as_written[0, -1] > 0)


def note_size(label: str, triangle: Triangle, basis: str, reading: Reading) -> None:
    """Records the triangle's extent and its claims to date, for the user to check against their own."""
    reading.note(
        f"{label}: origins {triangle.origins[0]} to {triangle.origins[-1]}, {len(triangle.developments)} developments "
        f"of {counted(round(12 * triangle.period_years), 'month')}, {basis} {triangle.latest.sum():,.2f}"
    )
