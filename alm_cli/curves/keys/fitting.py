"""Fits a curve to its quotes and extrapolates it, by the methods that the `curve` section chooses."""

from dataclasses import asdict, replace

from alm_cli.curves.bootstrap import INTERPOLATIONS, bootstrap
from alm_cli.curves.curve import Curve
from alm_cli.curves.exponential_splines import fit_exponential_splines
from alm_cli.curves.extrapolation import JoinedCurve, extend_at_last_forward, fit_short_rate_model
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.keys import methods
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.curves.quotes import Quotes
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.curves.smith_wilson import fit_smith_wilson
from alm_cli.curves.svensson import fit_svensson
from alm_cli.curves.ultimate_rate import USUAL_ALPHA, UltimateRateTail, extend_to_ultimate_rate, recover_tail
from alm_cli.errors import InputError, located
from alm_cli.spec.nodes import KeyPath

# EIOPA's rule for the convergence point, in years.
_CONVERGENCE_PERIOD = 40
_EARLIEST_CONVERGENCE = 60
_SAME_TERM = 0.05
"""A quote within this many years of a term counts as being at that term."""


def fit_and_extrapolate(quotes: Quotes, market_data: MarketData, spec: CurveSpec, at: KeyPath) -> FittedCurve:
    """The curve through the quotes up to the last liquid point, and its extrapolation."""
    last_term_to_use = _last_term_to_use(market_data, spec)
    if last_term_to_use:
        quotes = quotes.until(last_term_to_use)
    if not len(quotes):
        raise InputError(f"{at / 'last_liquid_point'}: every quote lies beyond it. Move it out.")

    with located(at / "fit" if spec.fit else at):
        fit, parameters = _fit(quotes, market_data, spec)
    with located(at / "extrapolation"):
        last_term = float(quotes.terms[-1])
        unextrapolated = FittedCurve(
            curve=fit, fit=fit, quotes=quotes, extrapolated_from=last_term, parameters=parameters
        )
        fitted = _extrapolate(unextrapolated, quotes, spec)

    # Any quotes beyond the publisher's last liquid point are the publisher's extrapolation.
    publishers_point = market_data.last_liquid_point
    if not (publishers_point and quotes.terms[-1] > publishers_point):
        return fitted
    fitted = replace(fitted, extrapolated_from=min(publishers_point, fitted.extrapolated_from or publishers_point))
    if _makes_own_long_end(spec) or last_term_to_use or market_data.ultimate_forward_rate is None:
        return fitted
    alpha = market_data.alpha or USUAL_ALPHA
    tail = recover_tail(fitted.curve, publishers_point, ultimate_rate=market_data.ultimate_forward_rate, alpha=alpha)
    return replace(fitted, tail=tail)


def _makes_own_long_end(spec: CurveSpec) -> bool:
    """Whether the spec asks for an extrapolation, or for a fit that does more than interpolate."""
    only_interpolates = spec.fit is None or isinstance(spec.fit, methods.BootstrapFit)
    return spec.extrapolation is not None or not only_interpolates


def _last_term_to_use(market_data: MarketData, spec: CurveSpec) -> float | None:
    """The term beyond which quotes are left out, if there is one.

    A publisher's rates beyond its last liquid point are its own extrapolation. They are kept only if we make none.
    """
    if spec.last_liquid_point:
        return spec.last_liquid_point
    if not (market_data.last_liquid_point and _makes_own_long_end(spec)):
        return None
    smoothing_point: float = 0
    if isinstance(spec.extrapolation, methods.UltimateRateExtrapolation):
        smoothing_point = spec.extrapolation.first_smoothing_point
    return max(market_data.last_liquid_point, smoothing_point)


def _fit(quotes: Quotes, market_data: MarketData, spec: CurveSpec) -> tuple[Curve, dict[str, float]]:
    """The curve by the method asked for, and its parameters. By default it is the publisher's own, or a bootstrap."""
    match spec.fit:
        case None:
            return market_data.published_curve or bootstrap(quotes, INTERPOLATIONS["log_linear"]), {}
        case methods.BootstrapFit(interpolation=interpolation):
            return bootstrap(quotes, INTERPOLATIONS[interpolation]), {}
        case methods.Parametric(method=method, minimise=measure):
            humps = 2 if method == "svensson" else 1
            svensson = fit_svensson(quotes, humps, measure)
            return svensson, svensson.parameters
        case methods.ExponentialSplines(pieces=pieces, minimise=measure):
            splines = fit_exponential_splines(quotes, pieces, measure)
            return splines, {"decay": splines.decay, "pieces": len(splines.knots)}
        case methods.SmithWilson() as keys:
            return _fit_smith_wilson(quotes, market_data, keys)


def _fit_smith_wilson(
    quotes: Quotes, market_data: MarketData, keys: methods.SmithWilson
) -> tuple[Curve, dict[str, float]]:
    """The Smith-Wilson curve and its parameters. The curve's file supplies those that the spec leaves out."""
    ultimate_rate = keys.ultimate_forward_rate
    if ultimate_rate is None:
        ultimate_rate = market_data.ultimate_forward_rate
    if ultimate_rate is None:
        raise InputError("Smith-Wilson needs the rate to converge to. Add  ultimate_forward_rate: RATE")

    usual_point = max(quotes.terms[-1] + _CONVERGENCE_PERIOD, _EARLIEST_CONVERGENCE)
    convergence_point = keys.convergence_point or market_data.convergence_point or usual_point
    curve = fit_smith_wilson(quotes, ultimate_rate, convergence_point, keys.alpha)
    return curve, {"alpha": curve.alpha, "ultimate_forward_rate": ultimate_rate, "convergence_point": convergence_point}


def _extrapolate(fitted: FittedCurve, quotes: Quotes, spec: CurveSpec) -> FittedCurve:
    """The whole curve, with the parameters of its extrapolation."""
    last_term = float(quotes.terms[-1])
    match spec.extrapolation:
        case None if isinstance(spec.fit, methods.BootstrapFit | methods.SmithWilson):
            return _extrapolate_as_fitted(fitted, last_term)
        case methods.PlainExtrapolation(method="fitted"):
            return _extrapolate_as_fitted(fitted, last_term)
        case methods.ShortRateExtrapolation() as keys:
            return _extrapolate_by_short_rate_model(fitted, quotes, keys)
        case methods.UltimateRateExtrapolation() as keys:
            return _extrapolate_to_ultimate_rate(fitted, quotes, keys)
        case _:
            return replace(fitted, curve=extend_at_last_forward(fitted.fit, last_term))


def _extrapolate_as_fitted(fitted: FittedCurve, last_term: float) -> FittedCurve:
    """The fit as it is. An interpolation ends in its last forward rate, and Smith-Wilson in an ultimate one."""
    ultimate_rate = fitted.parameters.get("ultimate_forward_rate")
    if ultimate_rate is None:
        return fitted
    tail = recover_tail(fitted.fit, last_term, ultimate_rate=ultimate_rate, alpha=fitted.parameters["alpha"])
    return replace(fitted, tail=tail)


def _extrapolate_by_short_rate_model(
    fitted: FittedCurve, quotes: Quotes, keys: methods.ShortRateExtrapolation
) -> FittedCurve:
    """The fit up to the last quote, and from there the forward rates of a model that is fitted to the same quotes."""
    fixed_parameters = {key: getattr(keys, key) for key in keys.keys_set("mean_reversion", "volatility")}
    model = fit_short_rate_model(quotes, CirCurve if keys.method == "cir" else VasicekCurve, fixed_parameters)
    model_parameters = {f"extrapolation_{name}": value for name, value in asdict(model).items()}
    curve = JoinedCurve(fitted.fit, float(quotes.terms[-1]), model)
    return replace(fitted, curve=curve, parameters={**fitted.parameters, **model_parameters})


def _extrapolate_to_ultimate_rate(
    fitted: FittedCurve, quotes: Quotes, keys: methods.UltimateRateExtrapolation
) -> FittedCurve:
    """The fit up to the first smoothing point, and from there Solvency II's extrapolation of 2027."""
    smoothing_point = keys.first_smoothing_point
    ultimate_rate = keys.ultimate_forward_rate
    weights = keys.weights or {smoothing_point: 1.0}
    longest_term_needed = max(smoothing_point, *weights)
    last_term = quotes.terms[-1]
    if longest_term_needed > last_term + _SAME_TERM:
        raise InputError(
            f"this needs market rates to {longest_term_needed:g} years, but they end at {last_term:.4g}. "
            "Use shorter terms."
        )

    last_liquid_forward = keys.last_liquid_forward_rate
    if last_liquid_forward is None:
        earlier_terms = quotes.terms[quotes.terms < smoothing_point - _SAME_TERM]
        previous_term = float(earlier_terms.max(initial=0))
        tail = UltimateRateTail(fitted.fit, smoothing_point, previous_term, weights, ultimate_rate, keys.alpha)
        last_liquid_forward = tail.last_liquid_forward
        curve = tail.curve
    else:
        curve = extend_to_ultimate_rate(
            fitted.fit,
            smoothing_point,
            last_liquid_forward=last_liquid_forward,
            ultimate_rate=ultimate_rate,
            alpha=keys.alpha,
        )
        tail = recover_tail(curve, smoothing_point, ultimate_rate=ultimate_rate, alpha=keys.alpha)

    parameters = {**fitted.parameters, "last_liquid_forward_rate": last_liquid_forward}
    return replace(fitted, curve=curve, extrapolated_from=smoothing_point, parameters=parameters, tail=tail)
