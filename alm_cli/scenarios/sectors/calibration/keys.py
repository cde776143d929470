"""`calibration.sectors`, and the keys of a spec that they give."""

from collections.abc import Mapping
from math import expm1, sqrt
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, located
from alm_cli.scenarios.calibration.intervals import Interval, correlations, deviation, regression
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.rates.calibration.short_rates import fit_short_rate
from alm_cli.scenarios.sectors.calibration.estimates import (
    dividend_duration,
    lognormal_sector,
    smoothing_weight,
    unsmoothed,
)
from alm_cli.scenarios.sectors.calibration.regimes import fit_regimes
from alm_cli.scenarios.sectors.keys import SectorType
from alm_cli.spec.document import At
from alm_cli.spec.fields import Number, Rate, Section, decimal_within, or_word
from alm_cli.spec.tables import Table


class Dividends(Section):
    dividend_yield: Annotated[Number, decimal_within(0.001, 0.5)]
    """Next year's dividend over today's price."""
    growth: Rate = 0.0


class SectorHistory(Table):
    """An index by date."""

    type: SectorType | None = None
    """By default, lognormal."""
    income_yield: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Continuous, for an index that leaves out dividends or rents."""
    unsmoothing: Annotated[Annotated[Number, Field(gt=0, le=1)] | Literal["estimate"], or_word("estimate")] | None = (
        None
    )
    """Geltner's weight on the true return, per period of the common frequency."""
    dividends: Dividends | None = None
    """Gives the sector's duration by dividend discounting."""


def total_returns(result: Calibration, sectors: Mapping[str, SectorHistory], at: At) -> dict[str, Vector]:
    """Total returns by period, all ending together."""
    returns = {}
    for name, sector in sectors.items():
        index = result.history.values[name][:, 0]
        changes = index[1:] / index[:-1] - 1
        with located(at / name):
            if np.ptp(changes) < 1e-12:
                raise InputError(
                    "its return never varies, so nothing can be estimated from it. Give an observed index."
                )
            if sector.unsmoothing == "estimate":
                result.others[f"{name} unsmoothing weight"] = weight = smoothing_weight(changes, result.confidence)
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


def calibrate_sectors(
    result: Calibration,
    specs: Mapping[str, SectorHistory],
    market: str | None,
    at: At,
    excess: dict[str, Vector],
) -> None:
    """Adds each sector's volatility and premium, or its beta to `market`. `excess` are their log returns over cash."""
    if not excess:
        return
    step = result.history.step
    model, sectors = result.keys["model"], dict[str, dict[str, Any]]()
    for name, values in excess.items():
        volatility, premium = lognormal_sector(values, step, result.confidence)
        if abs(premium.value) > 0.5 or volatility.value > 1.5:
            raise InputError(
                f"{at / name}: it gives a premium of {premium.value:.0%} and a volatility of "
                f"{volatility.value:.0%}, which no spec accepts. Check the column, or use a longer span."
            )
        result.warn_if_averaged(
            str(at / name), "returns", values, "Use closing prices, unsmoothing, or  frequency: yearly"
        )
        sectors[name] = {"volatility": volatility}
        if specs[name].type == "regime_switching":
            with located(at / name):
                sectors[name], premium = _regime_keys(result, values)
        if market:
            result.others[f"{name} own risk premium"] = premium
            sectors[name]["beta"] = regression(excess[market], values, result.confidence).slope
        else:
            sectors[name]["risk_premium"] = premium
        if name == market:
            model["market_risk_premium"] = premium
    model["sectors"] = sectors


def _regime_keys(result: Calibration, excess: Vector) -> tuple[dict[str, Any], Interval]:
    """The sector's keys, and its risk premium."""
    if result.history.frequency != "monthly":
        raise InputError(
            f"regimes switch monthly, but the history is taken {result.history.frequency}. Give series that are at "
            "least monthly, and add  frequency: monthly  to calibration."
        )
    fit = fit_regimes(excess, result.confidence)
    stressed = {
        "volatility": fit.stressed_volatility,
        "return_gap": fit.return_gap,
        "enter": fit.enter,
        "leave": fit.leave,
    }
    return {"type": "regime_switching", "volatility": fit.calm_volatility, "stressed": stressed}, fit.risk_premium


def duration_model_keys(result: Calibration, returns: dict[str, Vector]) -> dict[str, Any]:
    """The regressions of returns on changes in the rate (Djehiche and Horfelt 2004, section 6.1), per year."""
    rates, step = result.history.values["rates"][:, 0], result.history.step
    keys: dict[str, Any] = {"interest_rate": expm1(rates[-1])}
    keys["rate_change_sd"] = fit_short_rate(rates, step, False, result.confidence).stationary_deviation
    lines = {
        name: regression(np.diff(rates)[-len(values) :], values, result.confidence) for name, values in returns.items()
    }
    keys["sectors"] = {
        name: {
            "duration": result.others.get(f"{name} duration by dividends", line.slope * -1),
            "expected_return": line.intercept * (1 / step),
            "residual_sd": deviation(line.residuals, 2, result.confidence) * (1 / sqrt(step)),
        }
        for name, line in lines.items()
    }
    return keys | {
        "residual_correlation": correlations({name: line.residuals for name, line in lines.items()}, result.confidence)
    }
