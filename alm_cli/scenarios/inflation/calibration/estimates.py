"""The inflation model's parameters, from a price index.

Monthly changes in prices are mostly noise that is gone in a few months, while a liability feels the part that lasts.
So the model is fitted to the variance of inflation over one year, and to the ratio of that over five years to it.
Both are biased in a history of ordinary length, so each is matched to its own distribution on simulated histories of
the same length (Andrews 1993), which gives the intervals too.
"""

from functools import lru_cache

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, running_sum
from alm_cli.curves.decay import annuity
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval

FEWEST_YEARS = 15
_LONG_SPAN = 5
_SPEEDS = np.geomspace(0.01, 8, 25)
_HISTORIES = 600


def fit_inflation(log_index: Vector, per_year: int, confidence: float) -> tuple[Interval, Interval]:
    """The volatility and the mean reversion. `per_year` is 1, 4 or 12."""
    if len(log_index) <= FEWEST_YEARS * per_year:
        raise InputError(f"inflation lasts for years, so it needs at least {FEWEST_YEARS} of history. Give more.")
    if np.ptp(np.diff(log_index)) < 1e-12:
        raise InputError("prices follow a formula exactly, so there is no volatility to estimate. Give observed ones.")
    (spread,), (persistence,) = _statistics(log_index[:, None], per_year)
    spreads, persistences = _simulated(len(log_index), per_year)
    levels = [0.5, (1 - confidence) / 2, (1 + confidence) / 2]
    limits = np.minimum.accumulate(np.quantile(persistences, levels, axis=1), axis=1)
    speed, least, most = (float(np.exp(np.interp(-persistence, -limit, np.log(_SPEEDS)))) for limit in limits)
    # Each simulated history is estimated as the real one was, so the interval allows for the error in the speed.
    typical = np.log(np.median(spreads, axis=1))
    own = int(np.argmin(abs(np.log(_SPEEDS / speed))))
    errors = np.log(spreads[own]) - np.interp(-persistences[own], -limits[0], typical)
    volatility = float(spread / np.exp(np.interp(-persistence, -limits[0], typical)))
    low, high = volatility / np.exp(np.quantile(errors, levels[:0:-1]))
    reversion = Interval(
        speed, 0.0 if least <= _SPEEDS[0] * 1.001 else least, most if most < _SPEEDS[-1] * 0.999 else np.inf
    )
    return Interval(volatility, float(low), float(high)), reversion


def _statistics(log_index: Paths, per_year: int) -> tuple[Vector, Vector]:
    """For each history, the standard deviation of a year's inflation, and the variance ratio."""
    short, long = ((log_index[lag:] - log_index[:-lag]).var(axis=0) for lag in (per_year, _LONG_SPAN * per_year))
    return np.sqrt(short), long / short


@lru_cache(4)
def _simulated(count: int, per_year: int) -> tuple[Matrix, Matrix]:
    """Speed x history: the two statistics at a volatility of 1, in half-monthly steps."""
    within = 24 // per_year
    shocks, results = np.random.default_rng(0).standard_normal(((count - 1) * within + 1, _HISTORIES)), []
    for speed in _SPEEDS:
        rates, kept = shocks * np.sqrt(annuity(2 * speed, np.array(1 / 24))), np.exp(-speed / 24)
        rates[0] = shocks[0] / np.sqrt(2 * speed)
        for step in range(1, len(rates)):
            rates[step] += kept * rates[step - 1]
        results.append(_statistics(running_sum((rates[1:] + rates[:-1]) / 48)[::within], per_year))
    spreads, persistences = np.array(results).transpose(1, 0, 2)
    return spreads, persistences
