"""The curve on which a Vasicek or Cox-Ingersoll-Ross model prices bonds."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.short_rate import CirCurve, VasicekCurve

_LONGEST_FITTED_TERM = 30


def risk_neutral_curve(
    model_type: str,
    mean_reversion: float,
    mean: float,
    volatility: float,
    initial_rate: float,
    fit_mean_to: FittedCurve | None,
) -> CirCurve | VasicekCurve:
    """The bond prices of a model whose type is "cir" or "vasicek".

    With a curve in `fit_mean_to`, the mean is replaced by the one that fits that curve's zero rates by least squares.
    A CIR mean is never below 0.
    """
    curve_class = CirCurve if model_type == "cir" else VasicekCurve
    prices: CirCurve | VasicekCurve = curve_class(mean_reversion, mean, volatility, initial_rate)
    if fit_mean_to:
        prices = prices.with_mean_fitted(fit_mean_to.curve, _terms_to_fit(fit_mean_to))
    if model_type == "cir":
        return replace(prices, mean=max(prices.mean, 0))
    return prices


def _terms_to_fit(fitted: FittedCurve) -> Vector:
    """The curve's quoted terms up to 30 years or, if it has none, every whole year up to then."""
    if fitted.quotes:
        quoted_terms: Vector = fitted.quotes.terms[fitted.quotes.terms <= _LONGEST_FITTED_TERM]
        if len(quoted_terms):
            return quoted_terms
    return np.arange(1.0, _LONGEST_FITTED_TERM + 1)
