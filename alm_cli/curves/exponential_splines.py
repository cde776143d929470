"""Regression of prices on exponential splines, after Vasicek and Fong (see Taylor 1990, section 3.1)."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.least_squares import ErrorMeasure, error_weights, refuse_too_few
from alm_cli.curves.quotes import Quotes

_DECAY_RATES = np.geomspace(0.002, 0.5, 30)


@dataclass(frozen=True, eq=False)
class ExponentialSplineCurve(Curve):
    """The discount function is a cubic spline in x = 1 - exp(-decay t), equal to 1 today."""

    decay: float
    knots: Vector
    """In years; the last is the longest maturity."""
    coefficients: Vector

    def discount(self, times: Vector) -> Vector:
        factors: Vector = _basis(times, self.decay, self.knots) @ self.coefficients
        return factors


def _basis(times: Vector, decay: float, knots: Vector) -> Matrix:
    from scipy.interpolate import BSpline

    x = -np.expm1(-decay * knots)
    basis: Matrix = BSpline(np.concatenate([[0] * 4, x, [x[-1]] * 3]), np.eye(len(x) + 3), 3)(-np.expm1(-decay * times))
    return basis


def fit_exponential_splines(quotes: Quotes, pieces: int | None, measure: ErrorMeasure) -> ExponentialSplineCurve:
    """Linear regression at each decay rate, and a search for the best of those. Pieces hold equally many maturities."""
    from scipy.optimize import minimize_scalar

    maturities = np.unique(quotes.terms)
    pieces = pieces or max(1, round(len(maturities) ** 0.5) - 2)
    refuse_too_few(quotes, pieces + 3, f"an exponential spline in {pieces} pieces")
    knots = np.quantile(maturities, np.arange(1, pieces + 1) / pieces)
    weighted = quotes.trades * error_weights(quotes, measure)[:, None]

    def regress(decay: float) -> tuple[float, Vector]:
        design = weighted @ _basis(quotes.times, decay, knots)
        coefficients = np.append(1.0, np.linalg.lstsq(design[:, 1:], -design[:, 0])[0])
        return float(np.sum((design @ coefficients) ** 2)), coefficients

    best = int(np.argmin([regress(decay)[0] for decay in _DECAY_RATES]))
    bracket = _DECAY_RATES[max(best - 1, 0)], _DECAY_RATES[min(best + 1, len(_DECAY_RATES) - 1)]
    decay = float(minimize_scalar(lambda d: regress(d)[0], bounds=bracket, method="bounded", options={"xatol": 1e-9}).x)
    return ExponentialSplineCurve(decay, knots, regress(decay)[1])
