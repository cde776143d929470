"""What a grid of amounts shows by its shape: whether claims develop along its rows or down its columns."""

import numpy as np

from alm_cli.arrays import Matrix, Vector

_FEWEST_TO_JUDGE = 4
"""The rows and columns without which the amounts show nothing of the way that they lie."""
_MOST_LEFT_OF_A_RUN_OFF = 1 / 3
"""The size of an origin's last increment, as a share of its largest, under which its claims have run off."""
_LEAST_LEFT_ACROSS_ORIGINS = 0.5
_LEAST_FIRST_GROWTH = 0.15
"""The logarithm of the smallest first development factor that shows development."""
_MOST_RECOVERIES = 0.1
"""The share of steps of development at which cumulative claims may be expected to fall."""


def develops_down(amounts: Matrix, is_cumulative: bool) -> bool:
    """Whether the amounts run off down the columns, as claims do, and do not along the rows."""
    if min(amounts.shape) < _FEWEST_TO_JUDGE:
        return False
    return _cumulative_develops_down(amounts) if is_cumulative else _increments_develop_down(amounts)


def _increments_develop_down(increments: Matrix) -> bool:
    """Whether the first column dies away, and the first row does far less."""
    left_down = _last_over_largest(increments[:, 0])
    left_across = _last_over_largest(increments[0])
    return left_down < _MOST_LEFT_OF_A_RUN_OFF and left_across > max(2 * left_down, _LEAST_LEFT_ACROSS_ORIGINS)


def _cumulative_develops_down(amounts: Matrix) -> bool:
    """Whether the columns hardly ever fall, and their first step grows over twice as fast as its two rivals.

    The rivals are the first step along the rows, and the late steps down the columns.
    """
    if share_falling_along_rows(amounts.T) > _MOST_RECOVERIES:
        return False
    first_growth, *later_growth = _log_growth_down(amounts)
    first_growth_across = abs(_log_growth_down(amounts.T)[0])
    second_half = later_growth[len(later_growth) // 2 :]
    late_growth = abs(float(np.median(second_half)))
    return bool(first_growth > max(_LEAST_FIRST_GROWTH, 2 * max(first_growth_across, late_growth)))


def only_rows_fall(amounts: Matrix, least_share: float) -> bool:
    """Whether cumulative amounts fall at over this share of the steps along the rows, and far less down the columns."""
    if min(amounts.shape) < _FEWEST_TO_JUDGE:
        return False
    share_falling_down = share_falling_along_rows(amounts.T)
    return share_falling_along_rows(amounts) > max(least_share, 3 * share_falling_down)


def share_falling_along_rows(amounts: Matrix) -> float:
    """The share of steps along the rows at which the amount falls."""
    steps = np.diff(amounts)
    step_count = (~np.isnan(steps)).sum()
    return float((steps < 0).sum() / max(step_count, 1))


def _log_growth_down(amounts: Matrix) -> list[float]:
    """The logarithm of each row's ratio to the row above, in the columns that both have."""
    is_pair = ~np.isnan(amounts[:-1] + amounts[1:])
    above = np.where(is_pair, amounts[:-1], 0).sum(axis=1)
    below = np.where(is_pair, amounts[1:], 0).sum(axis=1)
    ratios = np.divide(below, above, out=np.ones(len(above)), where=(above > 0) & (below > 0))
    return [float(growth) for growth in np.log(ratios)]


def _last_over_largest(increments: Vector) -> float:
    """The last increment's size, as a share of the largest."""
    sizes = abs(increments[~np.isnan(increments)])
    return float(sizes[-1] / sizes.max()) if sizes.any() else 1.0
