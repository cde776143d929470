"""The keys of `model.rates` that a history of rates gives."""

from typing import Any

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import InputError, located
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.rates.calibration.curve_factors import fit_curve_factors
from alm_cli.scenarios.rates.calibration.files import RateHistory
from alm_cli.scenarios.rates.calibration.short_rates import fit_short_rate
from alm_cli.scenarios.rates.risk_neutral_curve import risk_neutral_curve
from alm_cli.spec.nodes import KeyPath

_LOWEST_MEAN = -0.2
_HIGHEST_MEAN = 0.9
"""The long-run means that `model.rates` accepts lie between these two, and under CIR are not negative."""


def calibrate_rates(
    result: Calibration, spec: RateHistory, terms: Vector, curve: FittedCurve | None, at: KeyPath
) -> Vector:
    """Adds the keys of `model.rates` to the result, and gives the shocks with which other risks are correlated."""
    with located(at):
        if spec.type == "hjm":
            keys, shocks = _hjm_keys(result, terms, spec.factors)
        else:
            keys, shocks = _short_rate_keys(result, spec.type, curve)
    result.keys["model"]["rates"] = keys
    result.warn_if_averaged(str(at), shocks, noun="changes", cure="Use closing rates, or  frequency: yearly")
    return shocks


def _short_rate_keys(result: Calibration, model_type: str, curve: FittedCurve | None) -> tuple[dict[str, Any], Vector]:
    """The keys of a one-factor model, and its shocks. A curve gives the initial rate and risk-neutral mean."""
    is_cir = model_type == "cir"
    short_rates = result.history.values["rates"][:, 0]
    fit = fit_short_rate(short_rates, result.history.step, is_square_root=is_cir, confidence=result.confidence)
    if not fit.mean_reversion.low:
        result.warnings.append(
            "This history cannot tell the rate from one with no mean reversion, so the long-run mean is barely known."
        )
    keys: dict[str, Any] = {"type": model_type, "mean_reversion": fit.mean_reversion, "volatility": fit.volatility}
    if model_type == "hull_white":
        return keys, fit.shocks

    lowest_mean = 0 if is_cir else _LOWEST_MEAN
    if not lowest_mean <= fit.long_run_mean.value <= _HIGHEST_MEAN:
        raise InputError(
            f"the history gives a long-run mean of {fit.long_run_mean.value:.1%}: it trends rather than reverts. "
            "Use a longer span, or type: hull_white."
        )
    keys["long_run_mean"] = fit.long_run_mean

    if curve:
        lowest_rate = 0 if is_cir else -1
        initial_rate = max(curve.curve.forward_intensity(0), lowest_rate)
        prices = risk_neutral_curve(
            model_type,
            mean_reversion=fit.mean_reversion.value,
            mean=fit.long_run_mean.value,
            volatility=fit.volatility.value,
            initial_rate=initial_rate,
            fit_mean_to=curve,
        )
        keys |= {"initial_rate": initial_rate, "risk_neutral_mean": prices.mean}
    return keys, fit.shocks


def _hjm_keys(result: Calibration, terms: Vector, factor_count: int) -> tuple[dict[str, Any], Vector]:
    """The keys of a Heath-Jarrow-Morton model, and as its shocks the changes in the shortest rate."""
    zero_rates = result.history.values["rates"]
    factors = fit_curve_factors(zero_rates, terms, result.history.step, factor_count, result.confidence)
    factor_keys = []
    for number, factor in enumerate(factors, 1):
        result.others[f"factor {number} volatility"] = factor.volatility
        result.others[f"factor {number} share of variance"] = factor.share_of_variance
        shape = [{"mean_reversion": speed, "volatility": volatility} for speed, volatility in factor.shape.items()]
        factor_keys.append({"shape": shape})
    return {"type": "hjm", "factors": factor_keys}, np.diff(zero_rates[:, 0])
