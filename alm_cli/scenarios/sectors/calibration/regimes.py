"""The two regimes of a sector, by maximum likelihood on monthly log returns over cash (Hardy 2001)."""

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

_LEAST_GAIN = 7.0
"""In log likelihood over one regime. Normal returns seldom gain so much by chance."""
_STARTS = ((0.7, 1.7, 0.04, 0.2), (0.8, 2.5, 0.01, 0.1), (0.6, 1.3, 0.15, 0.3))
"""The two volatilities as multiples of the returns' own, and the chances of entering and leaving stress."""
_NUDGE = 1e-3


class RegimeEstimates(NamedTuple):
    risk_premium: Interval
    return_gap: Interval
    calm_volatility: Interval
    stressed_volatility: Interval
    enter: Interval
    leave: Interval


def fit_regimes(excess: Vector, confidence: float) -> RegimeEstimates:
    """The intervals are from the likelihood's curvature, on scales that keep volatilities and chances in range."""
    from scipy.optimize import minimize

    volatility = float(excess.std()) * sqrt(12)
    premium, logs = 12 * float(excess.mean()) + volatility**2 / 2, (log(volatility / 5), log(min(8 * volatility, 1.5)))
    cost, bounds = partial(_cost, excess), [(-0.5, 0.5), (-3, 3), logs, logs, (-7, 3), (-7, 3)]
    starts = (
        [premium, volatility, *np.log(volatility * np.array(start[:2])), *(log(p / (1 - p)) for p in start[2:])]
        for start in _STARTS
    )
    best = min((minimize(cost, start, method="L-BFGS-B", bounds=bounds) for start in starts), key=lambda fit: fit.fun)
    point = best.x if best.x[3] >= best.x[2] else best.x[[0, 1, 3, 2, 5, 4]] * [1, -1, 1, 1, 1, 1]
    one_regime = len(excess) * (log(float(excess.std())) + 0.5)
    curvature = _curvature(cost, point)
    is_on_edge = any(
        min(abs(value - low), abs(value - high)) < 1e-6 for value, (low, high) in zip(best.x, bounds, strict=True)
    )
    if one_regime - best.fun < _LEAST_GAIN or is_on_edge or np.linalg.eigvalsh(curvature).min() <= 0:
        raise InputError(
            f"these {len(excess):,} months do not show two regimes clearly enough to estimate them. Use a longer "
            "history, which takes in some crashes, or  type: lognormal"
        )
    margin = NormalDist().inv_cdf((1 + confidence) / 2) * np.sqrt(np.diag(np.linalg.inv(curvature)))
    return RegimeEstimates(*map(Interval, _natural(point), _natural(point - margin), _natural(point + margin)))


def _natural(point: Vector) -> list[float]:
    """From the scales of the search: logarithms of the volatilities, and log odds of the chances."""
    return [*point[:2].tolist(), *np.exp(point[2:4]).tolist(), *(1 / (1 + np.exp(-point[4:]))).tolist()]


def _cost(excess: Vector, point: Vector) -> float:
    """Minus the log likelihood, without its constant, by Hamilton's filter.

    The premium is the long-run rate of growth of the mean, which is set by the largest eigenvalue of a month's growth.
    """
    premium, gap, calm_volatility, stressed_volatility, enter, leave = _natural(point)
    regimes = Regimes(calm_volatility, stressed_volatility, gap, enter, leave)
    calm_mean = premium / 12 - log(np.linalg.eigvals(regimes.monthly_growth).real.max())
    means, deviations = calm_mean - np.array([0, gap / 12]), regimes.volatilities / sqrt(12)
    densities = np.exp(-(((excess[:, None] - means) / deviations) ** 2) / 2) / deviations + 1e-300
    chance, total = float(regimes.shares[1]), 0.0
    for if_calm, if_stressed in densities.tolist():
        density = (1 - chance) * if_calm + chance * if_stressed
        total += log(density)
        chance = enter + (1 - leave - enter) * chance * if_stressed / density
    return -total


def _curvature(cost: Callable[[Vector], float], point: Vector) -> Matrix:
    """Second derivatives, by central differences."""
    nudges, curvature = _NUDGE * np.eye(len(point)), np.empty((len(point), len(point)))
    for row, column in combinations_with_replacement(range(len(point)), 2):
        together, apart = nudges[row] + nudges[column], nudges[row] - nudges[column]
        change = cost(point + together) + cost(point - together) - cost(point + apart) - cost(point - apart)
        curvature[row, column] = curvature[column, row] = change / (4 * _NUDGE**2)
    return curvature
