"""The interest scenarios that New York prescribes for cash-flow testing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.rates.named import NamedScenario
from alm_cli.scenarios.rates.named_paths import NewMoneyScenario

_RateRule = Callable[[Vector, Vector], Vector]
"""A function of times and starting rates that gives the rates at those times."""

_LOW_RATE = 0.025
"""The rate at or below which a modified scenario falls at a quarter of its pace."""
_ROUNDING = 1e-12


def new_york_7(curve: Curve) -> dict[str, NewMoneyScenario]:
    """The New York 7 (11 NYCRR 95.10(d)), by name. The five-year rate falls no lower than half its starting level."""
    least_shift = -max(_five_year_rate(curve), 0) / 2
    shifts = {
        "level": NamedScenario(times=(0.0,), values=(0.0,)),
        "gradual_up": NamedScenario(times=(0.0, 10.0), values=(0.0, 0.05)),
        "up_down": NamedScenario(times=(0.0, 5.0, 10.0), values=(0.0, 0.05, 0.0)),
        "pop_up": NamedScenario(times=(0.0,), values=(0.03,)),
        "gradual_down": NamedScenario(times=(0.0, 10.0), values=(0.0, -0.05)),
        "down_up": NamedScenario(times=(0.0, 5.0, 10.0), values=(0.0, -0.05, 0.0)),
        "pop_down": NamedScenario(times=(0.0,), values=(-0.03,)),
    }
    return {name: NewMoneyScenario(scenario, least_shift) for name, scenario in shifts.items()}


def modified_down(curve: Curve, floors_each: bool) -> dict[str, NewMoneyScenario]:
    """New York's three modified down scenarios (Department of Financial Services, letter of 16 June 2025), by name.

    Each term's rate moves on its own. With `floors_each`, its floor is half of its start. Otherwise the floor is its
    start less half the five-year rate, but not below 0. A rate that starts below its floor does not fall.
    """
    five_year_rate = _five_year_rate(curve)
    unmodified = new_york_7(curve)

    def floored_rates(rule: _RateRule, times: Vector, starting_rates: Vector) -> Vector:
        floors = starting_rates / 2 if floors_each else np.maximum(starting_rates - five_year_rate / 2, 0)
        return np.maximum(rule(times, starting_rates), np.minimum(floors, starting_rates))

    rules = {"gradual_down": _gradual_down, "down_up": _down_up, "pop_down": _pop_down}
    return {name: replace(unmodified[name], by_term=partial(floored_rates, rule)) for name, rule in rules.items()}


def _five_year_rate(curve: Curve) -> float:
    return float(curve.zero_rate(np.array([5.0]), "annual")[0])


def _gradual_down(times: Vector, starting_rates: Vector) -> Vector:
    """Rates that fall by 40 basis points a year for ten years."""
    return _rates_after_falling(times, starting_rates, yearly_fall=0.004)


def _down_up(times: Vector, starting_rates: Vector) -> Vector:
    """Rates that fall by 80 basis points a year for five years, and come back the same way over the next five."""
    years_of_falling = 5 - abs(times - 5)
    return _rates_after_falling(years_of_falling, starting_rates, yearly_fall=0.008)


def _pop_down(times: Vector, starting_rates: Vector) -> Vector:
    """Rates that fall at once: 0.625 points from 2.5% or less, 2.5 points from 5% or more, and linearly between."""
    falls = np.interp(starting_rates, [_LOW_RATE, 2 * _LOW_RATE], [_LOW_RATE / 4, _LOW_RATE])
    return _at_every_time(starting_rates, times) - falls


def _rates_after_falling(years: Vector, starting_rates: Vector, yearly_fall: float) -> Vector:
    """The rates after falling for up to ten years. A year that starts from a low rate has a quarter of the fall."""
    rates = _at_every_time(starting_rates, years)
    for year in range(10):
        falls = np.where(rates > _LOW_RATE + _ROUNDING, yearly_fall, yearly_fall / 4)
        elapsed_share = np.clip(years - year, 0, 1)
        rates = rates - falls * elapsed_share
    return rates


def _at_every_time(rates: Vector, times: Vector) -> Vector:
    """The rates, broadcast against the times."""
    return rates + 0 * times
