"""Monotone convex interpolation: continuous forward rates that do not swing between nodes.

The source is Hagan and West (2006), "Interpolation methods for curve construction". Their optional floor at zero is
left out, since negative rates are ordinary.

Interval i, of length h_i, ends at node i and has the average forward rate a_i. The forward rate at an inner node is

    f_i = (h_i a_(i+1) + h_(i+1) a_i) / (h_i + h_(i+1))

and at the two ends f_0 = a_1 - (f_1 - a_1) / 2 and f_n = a_n - (f_(n-1) - a_n) / 2. At the share x of interval i the
forward rate is a_i + g(x). The excess g runs from f_(i-1) - a_i to f_i - a_i, and its integral over the interval is 0.
"""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve


class MonotoneConvexCurve(Curve):
    """Hagan and West's curve through the nodes. Beyond the last node, the forward rate there carries on."""

    def __init__(self, terms: Vector, log_discounts: Vector) -> None:
        """Works out each interval's average forward rate, and the forward rate at each node."""
        self._terms = np.append(0.0, terms)
        self._log_discounts = np.append(0.0, log_discounts)
        lengths = np.diff(self._terms)
        averages = -np.diff(self._log_discounts) / lengths

        inner_forwards = (lengths[:-1] * averages[1:] + lengths[1:] * averages[:-1]) / (lengths[:-1] + lengths[1:])
        neighbours = inner_forwards if len(inner_forwards) else averages  # A single interval is flat.
        first_forward = 1.5 * averages[0] - neighbours[0] / 2
        last_forward = 1.5 * averages[-1] - neighbours[-1] / 2

        self._lengths = lengths
        self._average_forwards = averages
        self._node_forwards = np.concatenate([[first_forward], inner_forwards, [last_forward]])

    def discount(self, times: Vector) -> Vector:
        """P(t) = P(the interval's start) x exp(-h (a x + the integral of g to x))."""
        capped_times = np.minimum(times, self._terms[-1])
        interval = np.clip(np.searchsorted(self._terms, capped_times) - 1, 0, None)
        length = self._lengths[interval]
        average = self._average_forwards[interval]
        share = (capped_times - self._terms[interval]) / length

        excess_at_start = self._node_forwards[interval] - average
        excess_at_end = self._node_forwards[interval + 1] - average
        growth_in_interval = length * (average * share + _excess_integral(excess_at_start, excess_at_end, share))
        growth_beyond = self._node_forwards[-1] * (times - capped_times)
        factors: Vector = np.exp(self._log_discounts[interval] - growth_in_interval - growth_beyond)
        return factors


def _excess_integral(g0: Vector, g1: Vector, x: Vector) -> Vector:
    """The integral from 0 to x of the excess g, which runs from g(0) = g0 to g(1) = g1.

    Where it would be monotone, g is the one parabola g0 (1 - 4 x + 3 x^2) + g1 (3 x^2 - 2 x). Otherwise g is two
    parabolas that meet with zero slope, at the point eta and the level A:

        g = A + (g0 - A) ((eta - x) / eta)^2         before eta
        g = A + (g1 - A) ((x - eta) / (1 - eta))^2   after eta

        case                                eta                       A
        g0 and g1 have the same sign        g1 / (g0 + g1)            -g0 g1 / (g0 + g1)
        opposite signs, |g1| > 2 |g0|       (g1 + 2 g0) / (g1 - g0)   g0
        opposite signs, |g0| > 2 |g1|       3 g1 / (g1 - g0)          g1
    """
    one_parabola = g0 * x * (1 - x) ** 2 - g1 * x**2 * (1 - x)

    has_same_sign = g0 * g1 >= 0
    is_flat_at_first = abs(g1) > 2 * abs(g0)
    is_flat_at_last = abs(g0) > 2 * abs(g1)
    # A divisor of zero is replaced by 1. Either its case does not apply, or g is zero throughout.
    total = np.where(g0 + g1 == 0, 1, g0 + g1)
    rise = np.where(g1 == g0, 1, g1 - g0)

    eta_if_opposite = np.where(is_flat_at_first, (g1 + 2 * g0) / rise, 3 * g1 / rise)
    eta = np.where(has_same_sign, g1 / total, eta_if_opposite)
    eta = np.clip(eta, 1e-15, 1 - 1e-15)
    level_if_opposite = np.where(is_flat_at_first, g0, g1)
    level = np.where(has_same_sign, -g0 * g1 / total, level_if_opposite)

    share_left_before_eta = np.maximum(1 - x / eta, 0)
    share_gone_after_eta = np.maximum(x - eta, 0) / (1 - eta)
    before_eta = (g0 - level) * eta / 3 * (1 - share_left_before_eta**3)
    after_eta = (g1 - level) * (1 - eta) / 3 * share_gone_after_eta**3
    two_parabolas = level * x + before_eta + after_eta
    return np.where(has_same_sign | is_flat_at_first | is_flat_at_last, two_parabolas, one_parabola)
