"""Named interest scenarios."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.curves.curve import Curve

BASE = "base"


@dataclass(frozen=True)
class NamedScenario:
    """Values from time 0 on, level after the last."""

    times: tuple[float, ...] = (0.0,)
    values: tuple[float, ...] = (0.0,)
    are_rates: bool = False
    """Annual rates, of a flat curve. Otherwise they are shifts to the force of interest on today's forward curve."""
    is_linear: bool = True
    """The force of interest moves in a line between the times. Otherwise each value holds until the next."""

    def at(self, times: Vector) -> Vector:
        if not self.is_linear:
            return np.array(self.values)[np.searchsorted(self.times, times + MINUTE) - 1]
        if self.are_rates:
            return np.expm1(np.interp(times, self.times, np.log1p(self.values)))
        return np.interp(times, self.times, self.values)

    def log_growth(self, curve: Curve, times: Vector) -> Vector:
        """The integral of the short rate from time 0, exactly."""
        knots, forces = np.array(self.times), np.log1p(self.values) if self.are_rates else np.array(self.values)
        last = np.searchsorted(knots, times, side="right") - 1
        at_next, at_times = (
            (forces[1:], np.interp(times, knots, forces)) if self.is_linear else (forces[:-1], forces[last])
        )
        at_knots = np.append(0.0, np.cumsum(np.diff(knots) * (forces[:-1] + at_next) / 2))
        total: Vector = at_knots[last] + (times - knots[last]) * (forces[last] + at_times) / 2
        return total if self.are_rates else total - curve.log_discount(times)


def cfvm_scenarios(horizon: float, size: float) -> dict[str, NamedScenario]:
    """The four scenarios of the Cash Flow Valuation Method (Jacques and Pansera 2002, sections 3.1 and 3.5).

    A shift builds over half a year, and reverses over the year centred on half the horizon.
    Under two years those spans would overlap, so they shrink with the horizon.
    """
    ramp = min(0.5, horizon / 4)
    reversing = (0.0, ramp, horizon / 2 - ramp, horizon / 2 + ramp)
    return {
        "pop_up": NamedScenario((0.0, ramp), (0.0, size)),
        "pop_down": NamedScenario((0.0, ramp), (0.0, -size)),
        "up_down": NamedScenario(reversing, (0.0, size, size, -size)),
        "down_up": NamedScenario(reversing, (0.0, -size, -size, size)),
    }
