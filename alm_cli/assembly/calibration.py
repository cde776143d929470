"""The `calibration` section: from histories to the keys of a spec."""

from dataclasses import dataclass, field
from functools import partial
from itertools import combinations
from math import expm1, sqrt
from typing import Any

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assembly.curve import build_curve
from alm_cli.assembly.economy import short_rate_prices
from alm_cli.assembly.inputs import Inputs
from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import InputError, Problems, located
from alm_cli.loaders.history import Span, read_index_history, read_rate_history
from alm_cli.scenarios.calibration.alignment import History, align
from alm_cli.scenarios.calibration.curve_factors import fit_curve_factors
from alm_cli.scenarios.calibration.intervals import Interval, correlation, deviation, regression
from alm_cli.scenarios.calibration.sectors import dividend_duration, lognormal_sector, smoothing_weight, unsmoothed
from alm_cli.scenarios.calibration.short_rates import fit_short_rate
from alm_cli.spec.calibration import CalibrationSpec
from alm_cli.spec.document import At
from alm_cli.spec.run import RunSpec


@dataclass
class Calibration:
    history: History
    confidence: float
    keys: dict[str, Any] = field(default_factory=dict)
    """Part of a spec, in which an estimate is an `Interval`."""
    others: dict[str, Interval | float] = field(default_factory=dict)
    """Estimates that are not keys of it."""
    warnings: list[str] = field(default_factory=list)


def calibrate(run: RunSpec, spec: CalibrationSpec, root: At, has_curve: bool) -> Calibration:
    at, inputs, problems = root / "calibration", Inputs(), Problems()
    span, series, curve = Span(spec.start, spec.end or run.valuation_date), {}, None
    with problems.collect():
        series["rates"], terms = inputs.read(
            spec.rates, at / "rates", lambda source: read_rate_history(source, spec.rates, span)
        )
    for name, table in spec.sectors.items():
        with problems.collect():
            series[name] = inputs.read(
                table,
                at / "sectors" / name,
                partial(read_index_history, span=span, adds_income=bool(table.income_yield)),
            )
    with problems.collect():
        curve = build_curve(run.curve, root / "curve", run.valuation_date, inputs).fitted if has_curve else None
    problems.raise_any()
    with located(at):
        result = Calibration(align(series, spec.frequency), spec.confidence)
    result.warnings += [
        warning for reading in inputs.readings for warning in reading.warnings
    ] + result.history.warnings
    with located(at / "rates"):
        rates, shocks = _hjm(result, spec, terms) if spec.rates.type == "hjm" else _short_rate(result, spec, curve)
    result.keys["model"] = {"rates": rates}
    returns = _returns(result, spec, at / "sectors")
    _sectors(result, spec, at / "sectors", returns, shocks)
    if spec.duration_model:
        with located(at / "duration_model"):
            result.keys["measures"] = {"target_capital": {"duration_model": _duration_model(result, spec, returns)}}
        result.warnings.append(
            "These keys name a measure, so a spec that takes them in gets no other by default. List any that it needs."
        )
    return result


def _short_rate(result: Calibration, spec: CalibrationSpec, curve: FittedCurve | None) -> tuple[dict[str, Any], Vector]:
    kind, rates = spec.rates.type, result.history.values["rates"][:, 0]
    fit = fit_short_rate(rates, result.history.step, kind == "cir", spec.confidence)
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


def _hjm(result: Calibration, spec: CalibrationSpec, terms: Vector) -> tuple[dict[str, Any], Vector]:
    curves = result.history.values["rates"]
    factors = fit_curve_factors(curves, terms, result.history.step, spec.rates.factors, spec.confidence)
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


def _returns(result: Calibration, spec: CalibrationSpec, at: At) -> dict[str, Vector]:
    """Total returns by period, all ending together."""
    returns = {}
    for name, sector in spec.sectors.items():
        index = result.history.values[name][:, 0]
        changes = index[1:] / index[:-1] - 1
        with located(at / name):
            if np.ptp(changes) < 1e-12:
                raise InputError(
                    "its return never varies, so nothing can be estimated from it. Give an observed index."
                )
            if sector.unsmoothing == "estimate":
                result.others[f"{name} unsmoothing weight"] = weight = smoothing_weight(changes, spec.confidence)
                changes = unsmoothed(changes, weight.value)
            elif sector.unsmoothing:
                changes = unsmoothed(changes, sector.unsmoothing)
        returns[name] = (1 + changes) * np.exp(sector.income_yield * result.history.step) - 1
        if dividends := sector.dividends:
            result.others[f"{name} duration by dividends"] = dividend_duration(
                dividends.dividend_yield, dividends.growth
            )
    count = min(map(len, returns.values()), default=0)
    return {name: values[-count:] for name, values in returns.items()}


def _sectors(
    result: Calibration, spec: CalibrationSpec, at: At, returns: dict[str, Vector], rate_shocks: Vector
) -> None:
    if not returns:
        return
    rates, step, count = result.history.values["rates"][:, 0], result.history.step, len(next(iter(returns.values())))
    cash = (rates[:-1] + rates[1:])[-count:] / 2 * step
    excess, model, sectors = (
        {name: np.log1p(values) - cash for name, values in returns.items()},
        result.keys["model"],
        {},
    )
    for name, values in excess.items():
        volatility, premium = lognormal_sector(values, step, spec.confidence)
        if abs(premium.value) > 0.5 or volatility.value > 1.5:
            raise InputError(
                f"{at / name}: it gives a premium of {premium.value:.0%} and a volatility of "
                f"{volatility.value:.0%}, which no spec accepts. Check the column, or use a longer span."
            )
        sectors[name] = {"volatility": volatility, "risk_premium": premium}
        if spec.market:
            result.others[f"{name} own risk premium"] = premium
            sectors[name] = {
                "volatility": volatility,
                "beta": regression(excess[spec.market], values, spec.confidence).slope,
            }
        if name == spec.market:
            model["market_risk_premium"] = premium
    model |= {
        "sectors": sectors,
        "correlations": _correlations({"rates": rate_shocks[-count:]} | excess, spec.confidence),
    }


def _correlations(shocks: dict[str, Vector], confidence: float) -> dict[str, dict[str, Interval]]:
    table: dict[str, dict[str, Interval]] = {}
    for first, second in combinations(shocks, 2):
        table.setdefault(first, {})[second] = correlation(shocks[first], shocks[second], confidence)
    return table


def _duration_model(result: Calibration, spec: CalibrationSpec, returns: dict[str, Vector]) -> dict[str, Any]:
    """Section 6.1, per year."""
    rates, step = result.history.values["rates"][:, 0], result.history.step
    keys: dict[str, Any] = {"interest_rate": expm1(rates[-1])}
    keys["rate_change_sd"] = fit_short_rate(rates, step, False, spec.confidence).stationary_deviation
    lines = {
        name: regression(np.diff(rates)[-len(values) :], values, spec.confidence) for name, values in returns.items()
    }
    keys["sectors"] = {
        name: {
            "duration": result.others.get(f"{name} duration by dividends", line.slope * -1),
            "expected_return": line.intercept * (1 / step),
            "residual_sd": deviation(line.residuals, 2, spec.confidence) * (1 / sqrt(step)),
        }
        for name, line in lines.items()
    }
    return keys | {
        "residual_correlation": _correlations({name: line.residuals for name, line in lines.items()}, spec.confidence)
    }
