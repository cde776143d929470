"""A fitted tail (Sherman 1984): log(factor - 1) is a line in the step of development, or in its logarithm."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError

TailCurve = Literal["exponential", "inverse_power"]
_YEARS_CARRIED = 100
_MOST_YEARS_PAID = 25
_LEAST_GROWTH = 1e-5
_LARGEST_TAIL = 10
_WIDEST_ERROR = 0.75
"""The standard error, as a share of the growth in the tail, beyond which the factors hardly show a tail at all."""


@dataclass(frozen=True, eq=False)
class FittedTail:
    factors: Vector
    """The last takes in all that would follow it."""
    error: float
    """The standard error of their product, from that of the line."""
    last_growth: float
    """On the line, the triangle's last factor less 1."""
    left_out: int
    """How many of the triangle's factors are not above 1, and so have no say in the line."""
    follows_noise: bool
    """Whether the triangle's own factors fail to show the dying growth that the line carries on."""


def fit_tail(factors: Vector, curve: TailCurve, period: float) -> FittedTail:
    """The line is fitted to the factors above 1, and carried on for 100 years."""
    steps = np.arange(1.0, len(factors) + round(_YEARS_CARRIED / period) + 1)
    terms = np.column_stack([np.ones_like(steps), steps if curve == "exponential" else np.log(steps)])
    used = np.flatnonzero(factors > 1 + _LEAST_GROWTH)
    if len(used) < 3:
        raise InputError(f"a tail is fitted to three or more factors above 1, not {len(used)}. Give a tail_factor.")
    line, (squares,), *_ = np.linalg.lstsq(terms[used], np.log(factors[used] - 1))
    growth = np.exp(np.minimum(terms @ line, 50))
    beyond = growth[len(factors) :]
    if line[1] >= 0 or np.log1p(beyond).sum() > np.log(_LARGEST_TAIL):
        raise InputError(f"the factors do not die away fast enough for an {curve} tail. Give a tail_factor.")
    reached = np.cumprod(1 + beyond)
    slopes = reached[-1] * (beyond / (1 + beyond)) @ terms[len(factors) :]
    variance = squares / (len(used) - 2) * slopes @ np.linalg.solve(terms[used].T @ terms[used], slopes)
    slope_error = np.sqrt(squares / (len(used) - 2) / (len(used) * terms[used, 1].var()))
    count = min(int(np.searchsorted(reached - 1, 0.99 * (reached[-1] - 1))), round(_MOST_YEARS_PAID / period) - 1)
    kept = np.concatenate([[1.0], reached[:count], reached[-1:]])
    error = float(np.sqrt(variance))
    is_vague = -line[1] < 2 * slope_error or error > _WIDEST_ERROR * (reached[-1] - 1)
    return FittedTail(
        factors=kept[1:] / kept[:-1],
        error=error,
        last_growth=float(growth[len(factors) - 1]),
        left_out=len(factors) - len(used),
        follows_noise=bool(is_vague) or _overstates_growth(factors, growth[: len(factors)]),
    )


def _overstates_growth(factors: Vector, fitted_growth: Vector) -> bool:
    """Whether, from the first factor that is not above 1, claims grew by under half of what the line gives.

    The last factor rests on one origin, so it shows nothing alone.
    """
    is_late = np.cumsum(factors <= 1 + _LEAST_GROWTH) > 0
    return bool(is_late.sum() > 1 and np.log(factors[is_late]).sum() < np.log1p(fitted_growth[is_late]).sum() / 2)
