"""Scenarios of new-money rates, for cash-flow testing."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from alm_cli.arrays import Vector, running_sum
from alm_cli.curves.curve import INSTANT, Curve
from alm_cli.scenarios.market import RatePaths
from alm_cli.scenarios.rates.affine import AffinePrices
from alm_cli.scenarios.rates.named import NamedScenario

_QUADRATURE_STEP = 1 / 48
_LOW_RATE = 0.025


@dataclass(frozen=True)
class NewMoney:
    """At each time, a flat curve at an annual rate; or today's curve, term for term, with its annual rates shifted."""

    scenario: NamedScenario
    least_shift: float = -np.inf
    by_term: Callable[[Vector, Vector], Vector] | None = None
    """In place of the shift: the rates at some times, from what each was at the start."""

    def paths(self, curve: Curve, times: Vector) -> RatePaths:
        def log_price(now: Vector, maturities: Vector) -> Vector:
            terms = maturities - now
            if self.by_term:
                return -terms * np.log1p(self.by_term(now, curve.zero_rate(terms, "annual")))
            base = 0 if self.scenario.are_rates else curve.zero_rate(terms, "annual")
            return -terms * np.log1p(base + np.maximum(self.scenario.at(now), self.least_shift))

        # Cash earns the short rate of each instant, whatever the steps at which it is observed.
        knots = [time for time in self.scenario.times if time < times[-1]]
        edges = np.unique(np.concatenate([times, knots, np.arange(0, times[-1], _QUADRATURE_STEP)]))
        middles = (edges[:-1] + edges[1:]) / 2
        grown = running_sum(-log_price(middles, middles + INSTANT) / INSTANT * np.diff(edges))
        return certain_path(times, np.diff(grown[np.searchsorted(edges, times)]), log_price)


def shifted_forwards(scenario: NamedScenario, curve: Curve, times: Vector) -> RatePaths:
    """A scenario of the cost of mismatch, in which the force of interest of each day is expected to last."""

    def log_price(now: Vector, maturities: Vector) -> Vector:
        if scenario.are_rates:
            return (now - maturities) * np.log1p(scenario.at(now))
        return curve.log_discount(maturities) - curve.log_discount(now) - scenario.at(now) * (maturities - now)

    return certain_path(times, np.diff(scenario.log_growth(curve, times)), log_price)


def certain_path(times: Vector, log_growth: Vector, log_price: Callable[[Vector, Vector], Vector]) -> RatePaths:
    return RatePaths(times, log_growth[:, None], AffinePrices(times, (), lambda now, due: (log_price(now, due), [])))


def new_york_7(curve: Curve) -> dict[str, NewMoney]:
    """11 NYCRR 95.10(d). The five-year rate falls no lower than half its starting level."""
    least = -max(float(curve.zero_rate(np.array([5.0]), "annual")[0]), 0) / 2
    shapes = {
        "level": ((0.0,), (0.0,)),
        "gradual_up": ((0.0, 10.0), (0.0, 0.05)),
        "up_down": ((0.0, 5.0, 10.0), (0.0, 0.05, 0.0)),
        "pop_up": ((0.0,), (0.03,)),
        "gradual_down": ((0.0, 10.0), (0.0, -0.05)),
        "down_up": ((0.0, 5.0, 10.0), (0.0, -0.05, 0.0)),
        "pop_down": ((0.0,), (-0.03,)),
    }
    return {name: NewMoney(NamedScenario(*shape), least) for name, shape in shapes.items()}


def modified_down(curve: Curve, floors_each: bool) -> dict[str, NewMoney]:
    """New York's modified down scenarios (Department of Financial Services, letter of 16 June 2025), term by term.

    A rate's floor is its start less half the five-year rate, but not below 0; or else half of its start.
    """
    five_year, seven = float(curve.zero_rate(np.array([5.0]), "annual")[0]), new_york_7(curve)

    def falling(years: Vector, start: Vector, step: float) -> Vector:
        rates = start + 0 * years
        for year in range(10):
            rates = rates - np.where(rates > _LOW_RATE + 1e-12, step, step / 4) * np.clip(years - year, 0, 1)
        return rates

    def popped(now: Vector, start: Vector) -> Vector:
        return start + 0 * now - np.interp(start, [_LOW_RATE, 2 * _LOW_RATE], [_LOW_RATE / 4, _LOW_RATE])

    def floored(shape: Callable[[Vector, Vector], Vector], now: Vector, start: Vector) -> Vector:
        floor = start / 2 if floors_each else np.maximum(start - five_year / 2, 0)
        return np.maximum(shape(now, start), np.minimum(floor, start))

    shapes: dict[str, Callable[[Vector, Vector], Vector]] = {
        "gradual_down": lambda now, start: falling(now, start, 0.004),
        "down_up": lambda now, start: falling(5 - abs(now - 5), start, 0.008),
        "pop_down": popped,
    }
    return {name: replace(seven[name], by_term=partial(floored, shape)) for name, shape in shapes.items()}
