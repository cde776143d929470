"""A sector's two regimes, by maximum likelihood on its monthly log returns over cash.

The model and the method are those of Hardy (2001, "A regime-switching model of long-term stock returns").

The search is over a point of six numbers, on scales that keep volatilities and probabilities in range: the risk
premium, the return gap, the logarithms of the two volatilities, and the log odds of entering and of leaving stress.
"""

from collections.abc import Callable
from functools import partial
from itertools import combinations_with_replacement
from math import log, sqrt
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval
from alm_cli.scenarios.sectors.regimes import Regimes


class RegimeFit(NamedTuple):
    """The estimated parameters of a sector with two regimes, in the order of the search's point."""

    risk_premium: Interval
    return_gap: Interval
    calm_volatility: Interval
    stressed_volatility: Interval
    enter: Interval
    leave: Interval


class _Start(NamedTuple):
    """A place from which to search. The two volatilities are multiples of that of all the returns."""

    volatility_multiples: tuple[float, float]
    enter: float
    leave: float


_STARTS = (
    _Start((0.7, 1.7), enter=0.04, leave=0.2),
    _Start((0.8, 2.5), enter=0.01, leave=0.1),
    _Start((0.6, 1.3), enter=0.15, leave=0.3),
)
_PREMIUM_BOUNDS = (-0.5, 0.5)
_RETURN_GAP_BOUNDS = (-3, 3)
_LOG_ODDS_BOUNDS = (-7, 3)
_HIGHEST_VOLATILITY = 1.5
_BOUND_TOLERANCE = 1e-6
_LEAST_GAIN = 7.0
"""The log likelihood that two regimes must gain over one. Normal returns seldom gain so much by chance."""
_DIFFERENCE_STEP = 1e-3
_LEAST_DENSITY = 1e-300


def fit_regimes(excess_returns: Vector, confidence: float) -> RegimeFit:
    """The best of several searches for the maximum likelihood, with intervals from its curvature.

    Raises InputError if two regimes are not clearly better than one, or if the maximum is not a proper one.
    """
    from scipy.optimize import minimize

    monthly_deviation = float(excess_returns.std())
    volatility = monthly_deviation * sqrt(12)
    risk_premium = 12 * float(excess_returns.mean()) + volatility**2 / 2
    cost = partial(_negative_log_likelihood, excess_returns)
    bounds = _search_bounds(volatility)
    starting_points = [_starting_point(start, risk_premium, volatility) for start in _STARTS]
    searches = [minimize(cost, point, method="L-BFGS-B", bounds=bounds) for point in starting_points]
    best = min(searches, key=lambda search: search.fun)

    point = _with_steadier_regime_first(best.x)
    hessian = _hessian(cost, point)
    one_regime_cost = len(excess_returns) * (log(monthly_deviation) + 0.5)
    gain = one_regime_cost - best.fun
    if gain < _LEAST_GAIN or _is_on_a_bound(best.x, bounds) or np.linalg.eigvalsh(hessian).min() <= 0:
        raise InputError(
            f"these {len(excess_returns):,} months do not show two regimes clearly enough to estimate them. Use a "
            "longer history, which takes in some crashes, or  type: lognormal"
        )

    standard_errors = np.sqrt(np.diag(np.linalg.inv(hessian)))
    margins = NormalDist().inv_cdf((1 + confidence) / 2) * standard_errors
    intervals = map(Interval, _parameters(point), _parameters(point - margins), _parameters(point + margins))
    return RegimeFit(*intervals)


def _search_bounds(volatility: float) -> list[tuple[float, float]]:
    """The bounds of each number in the point. A regime's volatility is from a fifth to eight times the returns'."""
    highest_volatility = min(8 * volatility, _HIGHEST_VOLATILITY)
    log_volatility_bounds = (log(volatility / 5), log(highest_volatility))
    return [
        _PREMIUM_BOUNDS,
        _RETURN_GAP_BOUNDS,
        log_volatility_bounds,
        log_volatility_bounds,
        _LOG_ODDS_BOUNDS,
        _LOG_ODDS_BOUNDS,
    ]


def _starting_point(start: _Start, risk_premium: float, volatility: float) -> list[float]:
    """A point from which to search, whose return gap is one volatility."""
    log_volatilities = np.log(volatility * np.array(start.volatility_multiples))
    log_odds = [log(probability / (1 - probability)) for probability in (start.enter, start.leave)]
    return [risk_premium, volatility, *log_volatilities, *log_odds]


def _with_steadier_regime_first(point: Vector) -> Vector:
    """The same model, with the regimes' labels swapped if the first is the more volatile."""
    risk_premium, return_gap, first_log_volatility, second_log_volatility, enter_log_odds, leave_log_odds = point
    if second_log_volatility >= first_log_volatility:
        return point
    return np.array(
        [risk_premium, -return_gap, second_log_volatility, first_log_volatility, leave_log_odds, enter_log_odds]
    )


def _is_on_a_bound(point: Vector, bounds: list[tuple[float, float]]) -> bool:
    distances = [min(abs(value - low), abs(value - high)) for value, (low, high) in zip(point, bounds, strict=True)]
    return any(distance < _BOUND_TOLERANCE for distance in distances)


def _parameters(point: Vector) -> list[float]:
    """The six parameters on their natural scales."""
    premium_and_gap = point[:2]
    volatilities = np.exp(point[2:4])
    probabilities = 1 / (1 + np.exp(-point[4:]))
    return [*premium_and_gap.tolist(), *volatilities.tolist(), *probabilities.tolist()]


def _negative_log_likelihood(excess_returns: Vector, point: Vector) -> float:
    """Minus the log likelihood, without its constant, by the filter of Hamilton (1989).

    Let p be the probability that a month is stressed, given the months before, and f the normal density of its return
    in each regime. The log likelihood is the sum of log(density), where

        density = (1 - p) f_calm + p f_stressed
        next p = enter + (1 - leave - enter) p f_stressed / density

    The risk premium is the long-run rate of growth of the mean, which the largest eigenvalue of a month's growth sets.
    """
    risk_premium, return_gap, calm_volatility, stressed_volatility, enter, leave = _parameters(point)
    regimes = Regimes(calm_volatility, stressed_volatility, return_gap, enter, leave)
    largest_eigenvalue = np.linalg.eigvals(regimes.monthly_growth).real.max()
    calm_mean = risk_premium / 12 - log(largest_eigenvalue)
    means = calm_mean - np.array([0, return_gap / 12])
    deviations = regimes.volatilities / sqrt(12)
    scores = (excess_returns[:, None] - means) / deviations
    densities = np.exp(-(scores**2) / 2) / deviations + _LEAST_DENSITY

    probability_stressed = float(regimes.long_run_shares[1])
    log_likelihood = 0.0
    for calm_density, stressed_density in densities.tolist():
        density = (1 - probability_stressed) * calm_density + probability_stressed * stressed_density
        log_likelihood += log(density)
        probability_stressed = enter + (1 - leave - enter) * probability_stressed * stressed_density / density
    return -log_likelihood


def _hessian(cost: Callable[[Vector], float], point: Vector) -> Matrix:
    """The matrix of second derivatives at a point, by central differences."""
    steps = _DIFFERENCE_STEP * np.eye(len(point))
    hessian = np.empty((len(point), len(point)))
    for row, column in combinations_with_replacement(range(len(point)), 2):
        together = steps[row] + steps[column]
        apart = steps[row] - steps[column]
        difference = cost(point + together) + cost(point - together) - cost(point + apart) - cost(point - apart)
        hessian[row, column] = difference / (4 * _DIFFERENCE_STEP**2)
        hessian[column, row] = hessian[row, column]
    return hessian
