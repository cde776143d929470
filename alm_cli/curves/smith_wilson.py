"""The Smith-Wilson curve: exact at the quotes, then converging to an ultimate forward rate."""

from dataclasses import dataclass
from functools import lru_cache
from math import log1p
from typing import Any

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.bootstrap import checked_exact, refuse_shared_maturities
from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError
from alm_cli.roots import bisect

LEAST_ALPHA = 0.05
_MOST_ALPHA = 10
CONVERGENCE_TOLERANCE = 1e-4
_MANY_TIMES, _LARGEST_EXPONENT = 400, 600


@dataclass(frozen=True, eq=False)
class SmithWilsonCurve(Curve):
    """P(t) = exp(-intensity t) (1 + the sum over payment times u of weight x H(t, u))."""

    intensity: float
    alpha: float
    times: Vector
    weights: Vector

    def discount(self, times: Vector) -> Vector:
        distinct, which = np.unique(times, return_inverse=True)
        correction = _applied(distinct, self.times, self.alpha, self.weights)
        factors: Vector = np.exp(-self.intensity * times) * (1 + correction[which].reshape(times.shape))
        return factors


def _wilson(times: Vector, others: Vector, alpha: float) -> Matrix:
    """H(t, u) = alpha min(t, u) - exp(-alpha max(t, u)) sinh(alpha min(t, u))."""
    least, gap = np.minimum.outer(times, others), abs(np.subtract.outer(times, others))
    heart: Matrix = alpha * least + np.exp(-alpha * gap) * np.expm1(-2 * alpha * least) / 2
    return heart


def _is_long(times: Vector, alpha: float) -> bool:
    return len(times) > _MANY_TIMES and alpha * times[-1] < _LARGEST_EXPONENT


def _applied(times: Vector, others: Vector, alpha: float, weights: Vector) -> Vector:
    """H times the weights.

    On each side of t it is a sum of products of a function of t and one of u, so running sums do.
    """
    if not _is_long(others, alpha):
        parts = np.array_split(times, 1 + len(times) * len(others) // 1_000_000)
        return np.concatenate([_wilson(part, others, alpha) @ weights for part in parts])
    split, t, u = np.searchsorted(others, times), alpha * times, alpha * others

    def before(terms: Vector) -> Vector:
        return np.asarray(np.append(0.0, np.cumsum(terms))[split])

    def after(terms: Vector) -> Vector:
        return np.asarray(np.append(np.cumsum(terms[::-1])[::-1], 0.0)[split])

    earlier = before(u * weights) - np.exp(-t) * before(np.sinh(u) * weights)
    return np.asarray(earlier + t * after(weights) - np.sinh(np.minimum(t, u[-1])) * after(np.exp(-u) * weights))


def _long_system(trades: Any, times: Vector, alpha: float) -> Matrix:
    """Trades x H x trades, as one triangle of H and its mirror. Each half of the diagonal goes with one of them."""
    scaled, half = alpha * times, np.zeros((trades.shape[0],) * 2)
    for earlier, later in (scaled, np.ones_like(scaled)), (np.sinh(scaled), -np.exp(-scaled)):
        terms, weighted = (trades * earlier).T.tocsr(), (trades * later).tocsr()
        sums = terms.toarray()
        half += weighted @ np.cumsum(sums, axis=0, out=sums) - (weighted @ terms).toarray() / 2
    return np.asarray(half + half.T)


def _solve(quotes: Quotes, intensity: float, alpha: float) -> SmithWilsonCurve:
    times, weights = quotes.times, np.zeros(len(quotes.times))
    if _is_long(times, alpha):
        trades = (_sparse(quotes) * np.exp(-intensity * times)).tocsr()
        system = _long_system(trades, times, alpha)
    else:
        trades = quotes.trades * np.exp(-intensity * times)
        system = trades @ _wilson(times, times, alpha) @ trades.T
    for _ in range(3):  # Close maturities make the system ill-conditioned; refining recovers the lost digits.
        weights = weights - trades.T @ np.linalg.solve(system, trades @ (1 + _applied(times, times, alpha, weights)))
    return SmithWilsonCurve(intensity, alpha, times, weights)


@lru_cache(1)
def _sparse(quotes: Quotes) -> Any:
    from scipy.sparse import csr_array

    return csr_array(quotes.trades)


def fit_smith_wilson(
    quotes: Quotes, ultimate_forward_rate: float, convergence_point: float, alpha: float | None
) -> SmithWilsonCurve:
    """The ultimate forward rate is annual. Without `alpha`, EIOPA's rule chooses it."""
    refuse_shared_maturities(quotes)
    intensity = log1p(ultimate_forward_rate)
    curve = _solve(quotes, intensity, alpha or _least_converging_alpha(quotes, intensity, convergence_point))
    checked_exact(curve, quotes)
    return curve


def _least_converging_alpha(quotes: Quotes, intensity: float, point: float) -> float:
    """The least alpha from 0.05 that brings the forward intensity within 1 bp of the ultimate one at `point`."""
    if point <= quotes.terms[-1]:
        raise InputError(
            f"the convergence point, {point:g} years, is not beyond the last quote, at {quotes.terms[-1]:g}. "
            "Move it out, or add  last_liquid_point: YEARS  to the curve."
        )

    def converges(alpha: float) -> bool:
        return abs(_solve(quotes, intensity, alpha).forward_intensity(point) - intensity) <= CONVERGENCE_TOLERANCE

    if converges(LEAST_ALPHA):
        return LEAST_ALPHA
    low = LEAST_ALPHA
    high = 1.1 * low
    while not converges(high):
        if high > _MOST_ALPHA:
            raise InputError(
                f"no alpha reaches the ultimate forward rate by {point:g} years. Move the convergence point out."
            )
        low = high
        high = 1.1 * low
    return bisect(converges, low, high, "Smith-Wilson's alpha", tolerance=1e-8)
