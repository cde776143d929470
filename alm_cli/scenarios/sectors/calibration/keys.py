"""The keys under `calibration.sectors`, and the keys of `model.sectors` that they give."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, located
from alm_cli.scenarios.calibration.intervals import Interval, regression
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.sectors.calibration.estimates import (
    dividend_duration,
    fit_lognormal,
    smoothing_weight,
    unsmoothed_returns,
)
from alm_cli.scenarios.sectors.calibration.regimes import fit_regimes
from alm_cli.scenarios.sectors.keys import SectorType
from alm_cli.spec.fields import Number, Rate, decimal_within, or_word
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section
from alm_cli.spec.tables import TableOptions

_Unsmoothing = Annotated[Annotated[Number, Field(gt=0, le=1)] | Literal["estimate"], or_word("estimate")]
_NEGLIGIBLE = 1e-12

# These are the bounds that `model.sectors` puts on its keys.
_LARGEST_PREMIUM = 0.5
_HIGHEST_VOLATILITY = 1.5


class Dividends(Section):
    """A sector's dividends, which give its duration by dividend discounting."""

    dividend_yield: Annotated[Number, decimal_within(0.001, 0.5)]
    """Next year's dividend over today's price."""
    growth: Rate = 0.0
    """The annual rate at which dividends grow for ever."""


class SectorHistory(TableOptions):
    """A sector's index by date."""

    type: SectorType | None = None
    """The model to estimate. Left out, it is lognormal. Regimes need monthly returns."""
    income_yield: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """The continuous yearly yield to add, for an index that leaves out dividends or rents."""
    unsmoothing: _Unsmoothing | None = None
    """Geltner's weight on the true return in an appraisal index, per period of the common frequency, or `estimate`.

    Left out, the returns are taken as they are.
    """
    dividends: Dividends | None = None
    """The dividends from which the sector's duration is found. Left out, `duration_model` finds it by regression."""


def total_returns(result: Calibration, sectors: Mapping[str, SectorHistory], at: KeyPath) -> dict[str, Vector]:
    """Each sector's total returns by period, unsmoothed and with its income, over the last periods that they all have.

    Any estimated smoothing weight and any duration by dividends are added to the result.
    """
    returns = {}
    for name, sector in sectors.items():
        with located(at / name):
            index_returns = _index_returns(result, name, sector)
        income_growth = np.exp(sector.income_yield * result.history.step)
        returns[name] = (1 + index_returns) * income_growth - 1
        if sector.dividends:
            duration = dividend_duration(sector.dividends.dividend_yield, sector.dividends.growth)
            result.others[f"{name} duration by dividends"] = duration
    count = min(map(len, returns.values()), default=0)
    return {name: sector_returns[-count:] for name, sector_returns in returns.items()}


def _index_returns(result: Calibration, name: str, sector: SectorHistory) -> Vector:
    """The returns on a sector's index by period, unsmoothed if the spec asks for that."""
    levels = result.history.values[name][:, 0]
    returns = levels[1:] / levels[:-1] - 1
    if np.ptp(returns) < _NEGLIGIBLE:
        raise InputError("its return never varies, so nothing can be estimated from it. Give an observed index.")
    if sector.unsmoothing == "estimate":
        weight = smoothing_weight(returns, result.confidence)
        result.others[f"{name} unsmoothing weight"] = weight
        return unsmoothed_returns(returns, weight.value)
    if sector.unsmoothing:
        return unsmoothed_returns(returns, sector.unsmoothing)
    return returns


def calibrate_sectors(
    result: Calibration,
    specs: Mapping[str, SectorHistory],
    market: str | None,
    at: KeyPath,
    excess_returns: dict[str, Vector],
) -> None:
    """Adds the keys of `model.sectors` to the result, from each sector's log returns over cash.

    If one sector is the `market`, each sector gets a beta in place of a risk premium. That is the slope of the
    regression of its returns on the market's.
    """
    model_keys = result.keys["model"]
    keys_by_sector = {}
    for name, returns in excess_returns.items():
        keys, risk_premium = _volatility_keys(result, specs[name], returns, at / name)
        if market:
            result.others[f"{name} own risk premium"] = risk_premium
            keys["beta"] = regression(x=excess_returns[market], y=returns, confidence=result.confidence).slope
        else:
            keys["risk_premium"] = risk_premium
        if name == market:
            model_keys["market_risk_premium"] = risk_premium
        keys_by_sector[name] = keys
    model_keys["sectors"] = keys_by_sector


def _volatility_keys(
    result: Calibration, spec: SectorHistory, excess_returns: Vector, at: KeyPath
) -> tuple[dict[str, Any], Interval]:
    """The keys that describe a sector's volatility or its regimes, and its risk premium."""
    volatility, risk_premium = fit_lognormal(excess_returns, result.history.step, result.confidence)
    if abs(risk_premium.value) > _LARGEST_PREMIUM or volatility.value > _HIGHEST_VOLATILITY:
        raise InputError(
            f"{at}: it gives a premium of {risk_premium.value:.0%} and a volatility of "
            f"{volatility.value:.0%}, which no spec accepts. Check the column, or use a longer span."
        )
    cure = "Use closing prices, unsmoothing, or  frequency: yearly"
    result.warn_if_averaged(str(at), excess_returns, noun="returns", cure=cure)
    if spec.type == "regime_switching":
        with located(at):
            return _regime_keys(result, excess_returns)
    return {"volatility": volatility}, risk_premium


def _regime_keys(result: Calibration, excess_returns: Vector) -> tuple[dict[str, Any], Interval]:
    """The keys that describe a sector's regimes, and its risk premium."""
    if result.history.frequency != "monthly":
        raise InputError(
            f"regimes switch monthly, but the history is taken {result.history.frequency}. Give series that are at "
            "least monthly, and add  frequency: monthly  to calibration."
        )
    fit = fit_regimes(excess_returns, result.confidence)
    stressed = {
        "volatility": fit.stressed_volatility,
        "return_gap": fit.return_gap,
        "enter": fit.enter,
        "leave": fit.leave,
    }
    return {"type": "regime_switching", "volatility": fit.calm_volatility, "stressed": stressed}, fit.risk_premium
