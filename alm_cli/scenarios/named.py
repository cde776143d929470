"""Named interest scenarios: shifts to today's forward rates."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector

BASE = "base"


@dataclass(frozen=True)
class RateShift:
    """A shift to the force of interest, linear between its knots and level after the last. The first knot is at 0."""

    times: tuple[float, ...]
    shifts: tuple[float, ...]

    def integral(self, times: Vector) -> Vector:
        """From time 0, exactly."""
        knots, shifts = np.array(self.times), np.array(self.shifts)
        at_knots = np.append(0.0, np.cumsum(np.diff(knots) * (shifts[:-1] + shifts[1:]) / 2))
        last = np.searchsorted(knots, times, side="right") - 1
        total: Vector = at_knots[last] + (times - knots[last]) * (shifts[last] + np.interp(times, knots, shifts)) / 2
        return total


def cfvm_scenarios(horizon: float, size: float) -> dict[str, RateShift]:
    """The four scenarios of the Cash Flow Valuation Method (Jacques and Pansera 2002, sections 3.1 and 3.5).

    A shift builds over half a year, and reverses over the year centred on half the horizon.
    Under two years those spans would overlap, so they shrink with the horizon.
    """
    ramp = min(0.5, horizon / 4)
    reversing = (0.0, ramp, horizon / 2 - ramp, horizon / 2 + ramp)
    return {
        "pop_up": RateShift((0.0, ramp), (0.0, size)),
        "pop_down": RateShift((0.0, ramp), (0.0, -size)),
        "up_down": RateShift(reversing, (0.0, size, size, -size)),
        "down_up": RateShift(reversing, (0.0, -size, -size, size)),
    }
