"""Hagan and West's monotone convex interpolation: continuous forward rates that do not swing between nodes.

Their optional floor at zero is left out, since negative rates are ordinary.
"""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve


class MonotoneConvexCurve(Curve):
    def __init__(self, terms: Vector, log_discounts: Vector) -> None:
        self._terms, self._logs = np.append(0.0, terms), np.append(0.0, log_discounts)
        self._spans = spans = np.diff(self._terms)
        self._averages = averages = -np.diff(self._logs) / spans
        inner = (spans[:-1] * averages[1:] + spans[1:] * averages[:-1]) / (spans[:-1] + spans[1:])
        first, last = (inner[0], inner[-1]) if len(inner) else (averages[0], averages[0])
        self._forwards = np.concatenate([[1.5 * averages[0] - first / 2], inner, [1.5 * averages[-1] - last / 2]])

    def discount(self, times: Vector) -> Vector:
        within = np.minimum(times, self._terms[-1])
        span = np.clip(np.searchsorted(self._terms, within) - 1, 0, None)
        share, average = (within - self._terms[span]) / self._spans[span], self._averages[span]
        excess = _excess_integral(self._forwards[span] - average, self._forwards[span + 1] - average, share)
        beyond = self._forwards[-1] * (times - within)
        factors: Vector = np.exp(self._logs[span] - self._spans[span] * (average * share + excess) - beyond)
        return factors


def _excess_integral(start: Vector, end: Vector, x: Vector) -> Vector:
    """The integral to x of the forward rate's excess over its average, which runs from `start` to `end` on [0, 1].

    The excess is one parabola where that is monotone, and otherwise two that meet with zero slope.
    """
    parabola = start * x * (1 - x) ** 2 - end * x**2 * (1 - x)
    same_side, late = start * end >= 0, abs(end) > 2 * abs(start)
    total, rise = np.where(start + end == 0, 1, start + end), np.where(end == start, 1, end - start)
    meeting = np.where(same_side, end / total, np.where(late, (end + 2 * start) / rise, 3 * end / rise))
    meeting = np.clip(meeting, 1e-15, 1 - 1e-15)
    level = np.where(same_side, -start * end / total, np.where(late, start, end))
    before = (start - level) * meeting / 3 * (1 - np.maximum(1 - x / meeting, 0) ** 3)
    after = (end - level) * (1 - meeting) / 3 * (np.maximum(x - meeting, 0) / (1 - meeting)) ** 3
    return np.where(same_side | late | (abs(start) > 2 * abs(end)), level * x + before + after, parabola)
