"""A tail factor, from a curve that is fitted to the development factors.

With k the number of a step, counted from 1, a line is fitted by least squares to the growth f[k] - 1:

    exponential     log(f[k] - 1) = a + b k
    inverse power   log(f[k] - 1) = a + b log(k)

The tail factor is the product of the fitted factors after the triangle's last step.

Source: Sherman (1984), "Extrapolating, smoothing, and interpolating development factors".
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError

TailCurve = Literal["exponential", "inverse_power"]

_YEARS_EXTRAPOLATED = 100
_MOST_YEARS_PAID = 25
_SHARE_PAID_BEFORE_LAST_STEP = 0.99
_FEWEST_FACTORS = 3
_LEAST_GROWTH = 1e-5
"""The growth below which a factor does not count as above 1."""
_LARGEST_LOG_GROWTH = 50
"""A cap that keeps a rising line from overflowing before it is refused."""
_LARGEST_TAIL_FACTOR = 10
_WIDEST_ERROR = 0.75
"""The standard error, as a share of the growth in the tail, beyond which the factors hardly show a tail at all."""


@dataclass(frozen=True, eq=False)
class FittedTail:
    """The development that a fitted curve adds after the triangle, and how well the factors support it."""

    factors: Vector
    """The development factor of each step of the tail. The last takes in all that would follow it."""
    standard_error: float
    """The standard error of the product of those factors, which comes from that of the line."""
    last_fitted_growth: float
    """The line's value of f - 1 at the triangle's last step."""
    factors_left_out: int
    """How many of the triangle's factors are not above 1, and so have no say in the line."""
    follows_noise: bool
    """Whether the triangle's own factors fail to show the dying growth that the line carries on."""


def fit_tail(factors: Vector, curve: TailCurve, period: float) -> FittedTail:
    """Fits the curve to the development factors above 1, and extrapolates it for 100 years.

    `period` is the length of a step, in years.
    """
    steps = len(factors)
    design = _design_matrix(steps + round(_YEARS_EXTRAPOLATED / period), curve)
    used_steps = np.flatnonzero(factors > 1 + _LEAST_GROWTH)
    count = len(used_steps)
    if count < _FEWEST_FACTORS:
        raise InputError(f"a tail is fitted to three or more factors above 1, not {count}. Give a tail_factor.")

    coefficients, (sum_of_squares,), *_ = np.linalg.lstsq(design[used_steps], np.log(factors[used_steps] - 1))
    slope = coefficients[1]
    fitted_growth = np.exp(np.minimum(design @ coefficients, _LARGEST_LOG_GROWTH))
    tail_growth = fitted_growth[steps:]
    if slope >= 0 or np.log1p(tail_growth).sum() > np.log(_LARGEST_TAIL_FACTOR):
        raise InputError(f"the factors do not die away fast enough for an {curve} tail. Give a tail_factor.")
    cumulative_factors = np.cumprod(1 + tail_growth)
    tail_factor = cumulative_factors[-1]

    # The delta method. With X the design matrix and d the tail factor's gradient in (a, b), its variance is
    # the residual variance x d' (X'X)^-1 d.
    residual_variance = sum_of_squares / (count - 2)
    gradient = tail_factor * (tail_growth / (1 + tail_growth)) @ design[steps:]
    normal_matrix = design[used_steps].T @ design[used_steps]
    variance = residual_variance * gradient @ np.linalg.solve(normal_matrix, gradient)
    standard_error = float(np.sqrt(variance))

    slope_error = np.sqrt(residual_variance / (count * design[used_steps, 1].var()))
    is_vague = -slope < 2 * slope_error or standard_error > _WIDEST_ERROR * (tail_factor - 1)
    return FittedTail(
        factors=_factors_until_paid(cumulative_factors, period),
        standard_error=standard_error,
        last_fitted_growth=float(fitted_growth[steps - 1]),
        factors_left_out=steps - count,
        follows_noise=bool(is_vague) or _overstates_growth(factors, fitted_growth[:steps]),
    )


def _design_matrix(steps: int, curve: TailCurve) -> Matrix:
    """A row for each step k, which holds 1 and either k or log(k)."""
    step_numbers = np.arange(1.0, steps + 1)
    regressor = step_numbers if curve == "exponential" else np.log(step_numbers)
    return np.column_stack([np.ones_like(step_numbers), regressor])


def _factors_until_paid(cumulative_factors: Vector, period: float) -> Vector:
    """The tail's factors, up to the step by which 99% is paid or 25 years have passed. That step pays the rest."""
    growth_so_far = cumulative_factors - 1
    steps_until_nearly_paid = int(np.searchsorted(growth_so_far, _SHARE_PAID_BEFORE_LAST_STEP * growth_so_far[-1]))
    steps_before_last = min(steps_until_nearly_paid, round(_MOST_YEARS_PAID / period) - 1)
    shortened = np.concatenate([[1.0], cumulative_factors[:steps_before_last], cumulative_factors[-1:]])
    factors: Vector = shortened[1:] / shortened[:-1]
    return factors


def _overstates_growth(factors: Vector, fitted_growth: Vector) -> bool:
    """Whether, from the first factor that is not above 1, claims grew by under half of what the line gives.

    The last factor rests on one origin, so it shows nothing alone.
    """
    is_late = np.cumsum(factors <= 1 + _LEAST_GROWTH) > 0
    if is_late.sum() <= 1:
        return False
    actual_log_growth = np.log(factors[is_late]).sum()
    fitted_log_growth = np.log1p(fitted_growth[is_late]).sum()
    return bool(actual_log_growth < fitted_log_growth / 2)
