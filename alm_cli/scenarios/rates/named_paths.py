"""The cash account and bond prices along a named scenario.

Cash-flow testing reads a scenario as new-money rates, and the cost of mismatch reads it as shifts to forward rates.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from alm_cli.arrays import Vector, running_sum
from alm_cli.curves.curve import INSTANT, Curve
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.rates.affine import AffinePrices
from alm_cli.scenarios.rates.named import NamedScenario

_QUADRATURE_STEP = 1 / 48
"""The longest step, in years, of the midpoint rule that integrates the short rate."""


@dataclass(frozen=True)
class NewMoneyScenario:
    """A scenario of new-money rates, for cash-flow testing.

    At each time the curve is flat at the scenario's annual rate. For a scenario of shifts it is today's curve, term for
    term, with its annual zero rates shifted.
    """

    scenario: NamedScenario
    least_shift: float = -np.inf
    """The floor under the scenario's shifts."""
    by_term: Callable[[Vector, Vector], Vector] | None = None
    """A rule that replaces the shift. It gives the annual zero rates at some times, from what each was at the start."""

    def paths(self, curve: Curve, times: Vector) -> RatePaths:
        """The scenario's one path. Cash earns the short rate of each instant, whatever the steps of the grid."""
        knots = [time for time in self.scenario.times if time < times[-1]]
        regular_times = np.arange(0, times[-1], _QUADRATURE_STEP)
        edges = np.unique(np.concatenate([times, knots, regular_times]))
        midpoints = (edges[:-1] + edges[1:]) / 2

        short_rates = -self._log_price(curve, midpoints, midpoints + INSTANT) / INSTANT
        log_cash_account = running_sum(short_rates * np.diff(edges))
        log_growth = np.diff(log_cash_account[np.searchsorted(edges, times)])
        return _certain_path(times, log_growth, partial(self._log_price, curve))

    def _log_price(self, curve: Curve, now: Vector, maturities: Vector) -> Vector:
        terms = maturities - now
        if self.by_term:
            annual_rates = self.by_term(now, curve.zero_rate(terms, "annual"))
        else:
            starting_rates = 0 if self.scenario.are_rates else curve.zero_rate(terms, "annual")
            annual_rates = starting_rates + np.maximum(self.scenario.at(now), self.least_shift)
        return -terms * np.log1p(annual_rates)


def shifted_forwards(scenario: NamedScenario, curve: Curve, times: Vector) -> RatePaths:
    """The one path of a scenario of the cost of mismatch, in which each day's rate or shift is expected to last."""

    def log_price(now: Vector, maturities: Vector) -> Vector:
        if scenario.are_rates:
            return (now - maturities) * np.log1p(scenario.at(now))
        log_forward_price = curve.log_discount(maturities) - curve.log_discount(now)
        return log_forward_price - scenario.at(now) * (maturities - now)

    log_growth = np.diff(scenario.log_growth(curve, times))
    return _certain_path(times, log_growth, log_price)


def _certain_path(times: Vector, log_growth: Vector, log_price: Callable[[Vector, Vector], Vector]) -> RatePaths:
    """One path, whose bond prices are a function of the time and the maturity alone."""

    def loadings(now: Vector, maturities: Vector) -> tuple[Vector, list[Vector]]:
        return log_price(now, maturities), []

    return RatePaths(times, log_growth[:, None], AffinePrices(times, states=(), loadings=loadings))
