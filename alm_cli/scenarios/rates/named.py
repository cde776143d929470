"""Named interest scenarios, each of which is one certain path of rates or of shifts to rates."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector, running_sum
from alm_cli.cash_flows import MINUTE
from alm_cli.curves.curve import Curve

BASE = "base"
"""The name of the scenario in which rates follow today's forward curve."""


@dataclass(frozen=True)
class NamedScenario:
    """A rate or a shift at each of some times, from time 0 on. It stays level after the last time."""

    times: tuple[float, ...] = (0.0,)
    values: tuple[float, ...] = (0.0,)
    are_rates: bool = False
    """Whether the values are the annual rates of a flat curve.

    Otherwise they are shifts to the force of interest on today's forward curve.
    """
    is_linear: bool = True
    """Whether the force of interest moves in a line between the times. Otherwise each value holds until the next."""

    def at(self, times: Vector) -> Vector:
        """The scenario's rate or shift at each time."""
        if not self.is_linear:
            latest_knots = np.searchsorted(self.times, times + MINUTE) - 1
            return np.array(self.values)[latest_knots]
        if self.are_rates:
            forces = np.interp(times, self.times, np.log1p(self.values))
            return np.expm1(forces)
        return np.interp(times, self.times, self.values)

    def log_growth(self, curve: Curve, times: Vector) -> Vector:
        """The integral of the short rate from 0 to each time. The trapezium rule is exact between the knots."""
        knots = np.array(self.times)
        forces = np.log1p(self.values) if self.are_rates else np.array(self.values)
        latest_knots = np.searchsorted(knots, times, side="right") - 1
        if self.is_linear:
            forces_at_span_ends = forces[1:]
            forces_at_times = np.interp(times, knots, forces)
        else:
            forces_at_span_ends = forces[:-1]
            forces_at_times = forces[latest_knots]

        span_integrals = np.diff(knots) * (forces[:-1] + forces_at_span_ends) / 2
        integrals_to_knots = running_sum(span_integrals)
        integrals_since_knots = (times - knots[latest_knots]) * (forces[latest_knots] + forces_at_times) / 2
        integrals: Vector = integrals_to_knots[latest_knots] + integrals_since_knots
        if self.are_rates:
            return integrals
        return integrals - curve.log_discount(times)


def cfvm_scenarios(horizon: float, size: float) -> dict[str, NamedScenario]:
    """The four scenarios of the Cash Flow Valuation Method (Jacques and Pansera 2002, sections 3.1 and 3.5).

    A shift of this size builds over half a year, and reverses over the year centred on half the horizon.
    Under two years those spans would overlap, so they shrink with the horizon.
    """
    ramp = min(0.5, horizon / 4)
    popping_times = (0.0, ramp)
    reversing_times = (0.0, ramp, horizon / 2 - ramp, horizon / 2 + ramp)
    return {
        "pop_up": NamedScenario(popping_times, (0.0, size)),
        "pop_down": NamedScenario(popping_times, (0.0, -size)),
        "up_down": NamedScenario(reversing_times, (0.0, size, size, -size)),
        "down_up": NamedScenario(reversing_times, (0.0, -size, -size, size)),
    }
