"""`calibration.rates`, and the keys of `model.rates` that it gives."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Compounding
from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.rates.calibration.curve_factors import fit_curve_factors
from alm_cli.scenarios.rates.calibration.short_rates import fit_short_rate
from alm_cli.scenarios.rates.keys import short_rate_prices
from alm_cli.spec.fields import Whole
from alm_cli.spec.tables import Table


class RateHistory(Table):
    """A short rate by date or, for `hjm`, zero rates by date and term."""

    type: Literal["vasicek", "cir", "hull_white", "hjm"] = "vasicek"
    compounding: Compounding
    """A simple rate is taken to be for three months."""
    factors: Annotated[Whole, Field(ge=1, le=4)] = 2
    """For `hjm`."""


def calibrate_rates(
    result: Calibration, spec: RateHistory, terms: Vector, curve: FittedCurve | None
) -> tuple[dict[str, Any], Vector]:
    """The keys, and the rate's shocks, with which sectors are correlated."""
    return _hjm(result, spec, terms) if spec.type == "hjm" else _short_rate(result, spec, curve)


def _short_rate(result: Calibration, spec: RateHistory, curve: FittedCurve | None) -> tuple[dict[str, Any], Vector]:
    """The keys of a one-factor model, and the history's shocks, from which its correlations are estimated."""
    kind, rates = spec.type, result.history.values["rates"][:, 0]
    fit = fit_short_rate(rates, result.history.step, kind == "cir", result.confidence)
    if not fit.mean_reversion.low:
        result.warnings.append(
            "This history cannot tell the rate from one with no mean reversion, so the long-run mean is barely known."
        )
    keys: dict[str, Any] = {"type": kind, "mean_reversion": fit.mean_reversion, "volatility": fit.volatility}
    if kind == "hull_white":
        return keys, fit.shocks
    if not (0 if kind == "cir" else -0.2) <= fit.long_run_mean.value <= 0.9:
        raise InputError(
            f"the history gives a long-run mean of {fit.long_run_mean.value:.1%}: it trends rather than reverts. "
            "Use a longer span, or type: hull_white."
        )
    keys["long_run_mean"] = fit.long_run_mean
    if curve:
        start = max(curve.curve.forward_intensity(0), 0 if kind == "cir" else -1)
        prices = short_rate_prices(
            kind, fit.mean_reversion.value, fit.long_run_mean.value, fit.volatility.value, start, curve
        )
        keys |= {"initial_rate": start, "risk_neutral_mean": prices.mean}
    return keys, fit.shocks


def _hjm(result: Calibration, spec: RateHistory, terms: Vector) -> tuple[dict[str, Any], Vector]:
    curves = result.history.values["rates"]
    factors = fit_curve_factors(curves, terms, result.history.step, spec.factors, result.confidence)
    for number, factor in enumerate(factors, 1):
        result.others |= {
            f"factor {number} volatility": factor.size,
            f"factor {number} share of variance": factor.share,
        }
    shapes = [
        {"shape": [{"mean_reversion": speed, "volatility": v} for speed, v in factor.shape.items()]}
        for factor in factors
    ]
    return {"type": "hjm", "factors": shapes}, np.diff(curves[:, 0])
