"""Regression of prices on exponential splines.

The discount function is a cubic spline, not in the term t, but in x = 1 - exp(-decay t):

    P(t) = the sum over j of coefficient_j B_j(x)

The B_j are cubic B-splines. The first coefficient is 1, so that P(0) = 1. Prices are linear in the others.
The source is Vasicek and Fong (1982), "Term structure modeling using exponential splines"; see also Taylor (1990),
section 3.1.
"""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.least_squares import ErrorMeasure, error_weights, refuse_too_few
from alm_cli.curves.quotes import Quotes

_TRIAL_DECAYS = np.geomspace(0.002, 0.5, 30)
_DEGREE = 3


@dataclass(frozen=True, eq=False)
class ExponentialSplineCurve(Curve):
    """The curve whose discount function is a cubic spline in x = 1 - exp(-decay t), equal to 1 today."""

    decay: float
    knots: Vector
    """The term at which each piece ends, in years. The last is the longest maturity."""
    coefficients: Vector

    def discount(self, times: Vector) -> Vector:
        factors: Vector = _b_splines(times, self.decay, self.knots) @ self.coefficients
        return factors


def _b_splines(times: Vector, decay: float, knots: Vector) -> Matrix:
    """The value of each B-spline, with a row per time and a column per spline."""
    from scipy.interpolate import BSpline

    knots_in_x = -np.expm1(-decay * knots)
    with_repeated_ends = np.concatenate([[0] * (_DEGREE + 1), knots_in_x, [knots_in_x[-1]] * _DEGREE])
    splines = BSpline(with_repeated_ends, np.eye(len(knots) + _DEGREE), _DEGREE)
    values: Matrix = splines(-np.expm1(-decay * times))
    return values


def fit_exponential_splines(quotes: Quotes, pieces: int | None, measure: ErrorMeasure) -> ExponentialSplineCurve:
    """The spline with the least squared errors: a linear regression at each decay, and a search for the best decay.

    The pieces hold equally many maturities. With n maturities, there are about sqrt(n) - 2 pieces by default.
    """
    from scipy.optimize import minimize_scalar

    maturities = np.unique(quotes.terms)
    pieces = pieces or max(1, round(len(maturities) ** 0.5) - 2)
    refuse_too_few(quotes, pieces + _DEGREE, f"an exponential spline in {pieces} pieces")
    knots = np.quantile(maturities, np.arange(1, pieces + 1) / pieces)
    weighted_cash_flows = quotes.net_cash_flows * error_weights(quotes, measure)[:, None]

    def regress(decay: float) -> tuple[Vector, Vector]:
        """The best coefficients at this decay, and the weighted price errors that they leave."""
        regressors = weighted_cash_flows @ _b_splines(quotes.times, decay, knots)
        free_coefficients = np.linalg.lstsq(regressors[:, 1:], -regressors[:, 0])[0]
        coefficients = np.append(1.0, free_coefficients)
        return coefficients, regressors @ coefficients

    def sum_of_squares(decay: float) -> float:
        _, errors = regress(decay)
        return float(np.sum(errors**2))

    trial_errors = [sum_of_squares(decay) for decay in _TRIAL_DECAYS]
    best_trial = int(np.argmin(trial_errors))
    lower = _TRIAL_DECAYS[max(best_trial - 1, 0)]
    upper = _TRIAL_DECAYS[min(best_trial + 1, len(_TRIAL_DECAYS) - 1)]
    search = minimize_scalar(sum_of_squares, bounds=(lower, upper), method="bounded", options={"xatol": 1e-9})
    decay = float(search.x)
    coefficients, _ = regress(decay)
    return ExponentialSplineCurve(decay, knots, coefficients)
