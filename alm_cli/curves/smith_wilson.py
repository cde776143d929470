"""The Smith-Wilson curve: exact at the quotes, then converging to an ultimate forward rate (UFR).

With w = log(1 + UFR), and u running over every time at which a quoted instrument pays or is paid for:

    P(t) = exp(-w t) (1 + the sum over u of weight_u H(t, u))
    H(t, u) = alpha min(t, u) - exp(-alpha max(t, u)) sinh(alpha min(t, u))

Let Q hold each quote's net cash flows, a row each, discounted at w. The curve reprices the quotes if
Q (1 + H weights) = 0, and the smoothest such curve has

    weights = -Q' (Q H Q')^-1 Q 1

The method is that of Smith and Wilson (2001), "Fitting yield curves with long term constraints". This form, and the
rule for alpha, follow EIOPA's "Technical documentation of the methodology to derive EIOPA's risk-free interest rate
term structures".
"""

from dataclasses import dataclass
from functools import lru_cache
from math import log1p
from typing import Any

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.bootstrap import refuse_inexact, refuse_shared_maturities
from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError
from alm_cli.roots import bisect

LEAST_ALPHA = 0.05
CONVERGENCE_TOLERANCE = 1e-4
_MOST_ALPHA = 10
_ALPHA_GROWTH = 1.1
"""The factor by which alpha is raised until the curve converges, before bisection."""
_REFINEMENTS = 3
_MANY_TIMES = 400
"""The number of payment times above which H is too large to form, so that running sums stand in for it."""
_LARGEST_EXPONENT = 600
"""Running sums would overflow if alpha times the last payment time were much more than this."""
_MOST_CELLS = 1_000_000


@dataclass(frozen=True, eq=False)
class SmithWilsonCurve(Curve):
    """The curve P(t) = exp(-w t) (1 + the sum over payment times u of weight x H(t, u))."""

    ultimate_intensity: float
    """The ultimate forward rate as a continuous rate, w."""
    alpha: float
    """The speed of convergence."""
    payment_times: Vector
    weights: Vector

    def discount(self, times: Vector) -> Vector:
        distinct_times, position_of_time = np.unique(times, return_inverse=True)
        distinct_corrections = _kernel_times_weights(distinct_times, self.payment_times, self.alpha, self.weights)
        corrections = distinct_corrections[position_of_time].reshape(times.shape)
        factors: Vector = np.exp(-self.ultimate_intensity * times) * (1 + corrections)
        return factors


def fit_smith_wilson(
    quotes: Quotes, ultimate_forward_rate: float, convergence_point: float, alpha: float | None
) -> SmithWilsonCurve:
    """The curve through the quotes. The ultimate forward rate is annual. Without `alpha`, EIOPA's rule chooses it."""
    refuse_shared_maturities(quotes)
    ultimate_intensity = log1p(ultimate_forward_rate)
    alpha = alpha or _least_converging_alpha(quotes, ultimate_intensity, convergence_point)
    curve = _solve(quotes, ultimate_intensity, alpha)
    refuse_inexact(curve, quotes)
    return curve


def _least_converging_alpha(quotes: Quotes, ultimate_intensity: float, convergence_point: float) -> float:
    """EIOPA's alpha: the least from 0.05 that brings the forward intensity within 1 basis point of the ultimate one."""
    if convergence_point <= quotes.terms[-1]:
        raise InputError(
            f"the convergence point, {convergence_point:g} years, is not beyond the last quote, at "
            f"{quotes.terms[-1]:g}. Move it out, or add  last_liquid_point: YEARS  to the curve."
        )

    def converges(alpha: float) -> bool:
        curve = _solve(quotes, ultimate_intensity, alpha)
        return abs(curve.forward_intensity(convergence_point) - ultimate_intensity) <= CONVERGENCE_TOLERANCE

    if converges(LEAST_ALPHA):
        return LEAST_ALPHA
    low = LEAST_ALPHA
    high = _ALPHA_GROWTH * low
    while not converges(high):
        if high > _MOST_ALPHA:
            raise InputError(
                f"no alpha reaches the ultimate forward rate by {convergence_point:g} years. "
                "Move the convergence point out."
            )
        low = high
        high = _ALPHA_GROWTH * low
    return bisect(converges, low, high, "Smith-Wilson's alpha", tolerance=1e-8)


def _solve(quotes: Quotes, ultimate_intensity: float, alpha: float) -> SmithWilsonCurve:
    """The curve that reprices the quotes at this alpha."""
    times = quotes.times
    ultimate_discount_factors = np.exp(-ultimate_intensity * times)
    if _uses_running_sums(times, alpha):
        discounted_flows = (_sparse_cash_flows(quotes) * ultimate_discount_factors).tocsr()
        system = _system_by_running_sums(discounted_flows, times, alpha)
    else:
        discounted_flows = quotes.net_cash_flows * ultimate_discount_factors
        system = discounted_flows @ _kernel(times, times, alpha) @ discounted_flows.T

    # The first pass is the formula. Close maturities make the system ill-conditioned, so more recover the lost digits.
    weights = np.zeros(len(times))
    for _ in range(_REFINEMENTS):
        price_errors = discounted_flows @ (1 + _kernel_times_weights(times, times, alpha, weights))
        weights = weights - discounted_flows.T @ np.linalg.solve(system, price_errors)
    return SmithWilsonCurve(ultimate_intensity, alpha, times, weights)


def _kernel(times: Vector, payment_times: Vector, alpha: float) -> Matrix:
    """H(t, u), with a row per time t and a column per payment time u.

    It is written as alpha min(t, u) + exp(-alpha |t - u|) (exp(-2 alpha min(t, u)) - 1) / 2, which cannot overflow.
    """
    earlier_times = np.minimum.outer(times, payment_times)
    gaps = abs(np.subtract.outer(times, payment_times))
    kernel: Matrix = alpha * earlier_times + np.exp(-alpha * gaps) * np.expm1(-2 * alpha * earlier_times) / 2
    return kernel


def _uses_running_sums(payment_times: Vector, alpha: float) -> bool:
    return len(payment_times) > _MANY_TIMES and alpha * payment_times[-1] < _LARGEST_EXPONENT


def _kernel_times_weights(times: Vector, payment_times: Vector, alpha: float, weights: Vector) -> Vector:
    """The sum over payment times u of weight x H(t, u), for each time t."""
    if _uses_running_sums(payment_times, alpha):
        return _kernel_times_weights_by_running_sums(times, payment_times, alpha, weights)
    parts = np.array_split(times, 1 + len(times) * len(payment_times) // _MOST_CELLS)
    return np.concatenate([_kernel(part, payment_times, alpha) @ weights for part in parts])


def _kernel_times_weights_by_running_sums(
    times: Vector, payment_times: Vector, alpha: float, weights: Vector
) -> Vector:
    """The sum over payment times u of weight x H(t, u), without forming H.

    On each side of t, H is a sum of products of a function of t and a function of u. So running sums over u are enough:

        H = alpha u - exp(-alpha t) sinh(alpha u)   where u < t
        H = alpha t - sinh(alpha t) exp(-alpha u)   elsewhere
    """
    payments_before = np.searchsorted(payment_times, times)
    alpha_t = alpha * times
    alpha_u = alpha * payment_times

    def sum_before(summands: Vector) -> Vector:
        totals = np.append(0.0, np.cumsum(summands))
        return np.asarray(totals[payments_before])

    def sum_after(summands: Vector) -> Vector:
        totals = np.append(np.cumsum(summands[::-1])[::-1], 0.0)
        return np.asarray(totals[payments_before])

    earlier_linear_part = sum_before(alpha_u * weights)
    earlier_decaying_part = np.exp(-alpha_t) * sum_before(np.sinh(alpha_u) * weights)
    later_linear_part = alpha_t * sum_after(weights)
    # Past the last payment the sinh multiplies 0, and could overflow.
    capped_sinh = np.sinh(np.minimum(alpha_t, alpha_u[-1]))
    later_decaying_part = capped_sinh * sum_after(np.exp(-alpha_u) * weights)
    return np.asarray(earlier_linear_part - earlier_decaying_part + later_linear_part - later_decaying_part)


def _system_by_running_sums(discounted_flows: Any, times: Vector, alpha: float) -> Matrix:
    """Q H Q' for a sparse Q, without forming H.

    H is one triangle and its mirror, each with half of the diagonal. Within the triangle it is the sum of two products
    of a function of the earlier time and a function of the later one.
    """
    alpha_t = alpha * times
    linear_product = (alpha_t, np.ones_like(alpha_t))
    decaying_product = (np.sinh(alpha_t), -np.exp(-alpha_t))

    quote_count = discounted_flows.shape[0]
    triangle = np.zeros((quote_count, quote_count))
    for of_earlier_time, of_later_time in (linear_product, decaying_product):
        earlier_flows = (discounted_flows * of_earlier_time).T.tocsr()
        later_flows = (discounted_flows * of_later_time).tocsr()
        running_sums = earlier_flows.toarray()
        np.cumsum(running_sums, axis=0, out=running_sums)
        triangle += later_flows @ running_sums - (later_flows @ earlier_flows).toarray() / 2
    return np.asarray(triangle + triangle.T)


@lru_cache(1)
def _sparse_cash_flows(quotes: Quotes) -> Any:
    from scipy.sparse import csr_array

    return csr_array(quotes.net_cash_flows)
