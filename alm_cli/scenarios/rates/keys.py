"""`model.rates`, and how it becomes a rate model."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from alm_cli.curves.curve import Compounding, Curve
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.errors import InputError
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.risk import RiskKeys
from alm_cli.scenarios.rates.cir import CirRates
from alm_cli.scenarios.rates.external import ExternalRates
from alm_cli.scenarios.rates.files.external import read_scenario_file
from alm_cli.scenarios.rates.files.named import read_scenarios
from alm_cli.scenarios.rates.gaussian import GaussianRates, heath_jarrow_morton, hull_white, vasicek
from alm_cli.scenarios.rates.model import RATE_SOURCE, RateModel
from alm_cli.scenarios.rates.named import NamedScenario
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, MeanReversion, Number, Rate, Section, Whole, decimal_within
from alm_cli.spec.tables import Table

RateVolatility = Annotated[Number, decimal_within(0, 0.15)]
PriceOfRisk = Annotated[Number, Field(ge=-3, le=3)]
PositiveRate = Annotated[Number, decimal_within(0, 0.9)]
_FITTED_TERMS = np.arange(1.0, 31)


class Deterministic(Section):
    """Rates follow today's forward curve."""

    type: Literal["deterministic"]

    def model(self, curve: Curve) -> RateModel:
        return GaussianRates(curve)


class HullWhite(Section):
    type: Literal["hull_white"]
    mean_reversion: MeanReversion
    volatility: RateVolatility
    market_price_of_risk: PriceOfRisk = 0.0
    """A bond's expected return over cash, per unit of its volatility."""

    def model(self, curve: Curve) -> RateModel:
        return hull_white(curve, self.mean_reversion, self.volatility, self.market_price_of_risk)


class VolatilityTerm(Section):
    """At term t, forward rates have this volatility times exp(-mean_reversion t)."""

    mean_reversion: MeanReversion
    volatility: Annotated[Number, Field(ge=-1, le=1)]


class HjmFactor(Section):
    """One independent source of movement: one decaying volatility, or a `shape` that is the sum of several."""

    mean_reversion: MeanReversion | None = None
    volatility: RateVolatility | None = None
    shape: Annotated[list[VolatilityTerm], Field(min_length=1, max_length=6)] | None = None
    market_price_of_risk: PriceOfRisk = 0.0

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        self.exactly_one("volatility", "shape")
        self.exactly_one("mean_reversion", "shape")
        return self

    @property
    def volatilities(self) -> dict[float, float]:
        """By speed of decay."""
        shape: dict[float, float] = {}
        for term in self.shape or ():
            shape[term.mean_reversion] = shape.get(term.mean_reversion, 0.0) + term.volatility
        return shape or {self.mean_reversion or 0.0: self.volatility or 0.0}


class Hjm(Section):
    type: Literal["hjm"]
    factors: Annotated[list[HjmFactor], Field(min_length=1, max_length=8)]

    def model(self, curve: Curve) -> RateModel:
        shapes, prices = zip(*((f.volatilities, f.market_price_of_risk) for f in self.factors), strict=True)
        return heath_jarrow_morton(curve, shapes, prices)


class External(Table):
    """Scenarios from a file: scenario, time, zero rates by term, and sector returns."""

    type: Literal["external"]
    compounding: Compounding | None = None
    steps_per_year: Annotated[Whole, Field(ge=1, le=365)] | None = None
    """For a file with no column of times."""


class Vasicek(Section):
    type: Literal["vasicek"]
    mean_reversion: MeanReversion
    long_run_mean: Rate
    volatility: RateVolatility
    initial_rate: Rate | None = None
    """By default, the curve's instantaneous rate today."""
    risk_neutral_mean: Rate | None = None
    """The mean that prices bonds. By default, the one that best fits the curve."""


class Cir(Section):
    type: Literal["cir"]
    mean_reversion: MeanReversion
    long_run_mean: PositiveRate
    volatility: Annotated[Number, decimal_within(0, 1.5)]
    initial_rate: PositiveRate | None = None
    """By default, the curve's instantaneous rate today."""
    risk_neutral_mean: PositiveRate | None = None
    """The mean that prices bonds. By default, the one that best fits the curve."""


def _named_kind(value: Any) -> Any:
    return {"type": value} if isinstance(value, str) else value


RatesSpec = Annotated[
    Deterministic | HullWhite | Vasicek | Cir | Hjm | External,
    Field(discriminator="type"),
    BeforeValidator(_named_kind),
]


class ScenarioTable(Table):
    """Scenarios of your own: scenario, time, and either an annual rate or a shift to the force of interest."""

    interpolation: Literal["step", "linear"] = "step"

    def read(self, at: At, day: date | None, taken: tuple[str, ...], inputs: Inputs) -> dict[str, NamedScenario]:
        """`taken` are the names of the scenarios that these will stand beside."""
        return inputs.read(self, at, read_scenarios, self.interpolation == "linear", day, taken)


class RatesKeys(RiskKeys):
    rates: RatesSpec = Deterministic(type="deterministic")

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"rates": {"rates": {"type": "hull_white", "mean_reversion": 0.1, "volatility": 0.01 * size}}}

    def driver_names(self) -> list[str]:
        return [RATE_SOURCE]

    def rate_model(
        self,
        at: At,
        fitted: FittedCurve,
        sectors: tuple[str, ...],
        series: tuple[str, ...],
        day: date | None,
        inputs: Inputs,
    ) -> tuple[RateModel, dict[str, float]]:
        """The model, and the parameters that had to be derived.

        A file of scenarios must give these `sectors` too, and may give the `series`.
        """
        if self.rates.type == "external":
            scenarios = inputs.read(self.rates, at / "rates", read_scenario_file, self.rates, sectors, series, day)
            return inputs.shared(ExternalRates, scenarios, fitted.curve), {}
        return inputs.shared(_built_in_model, self.rates, at / "rates", fitted)

    def idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterable[Idle]:
        return () if is_simulated else self.idle(at, "", "rates")


def _built_in_model(
    spec: Deterministic | HullWhite | Hjm | Vasicek | Cir, at: At, fitted: FittedCurve
) -> tuple[RateModel, dict[str, float]]:
    """Vasicek and CIR do not fit the curve, but take their starting rate and risk-neutral mean from it by default."""
    if not isinstance(spec, Vasicek | Cir):
        return spec.model(fitted.curve), {}
    start = fitted.curve.forward_intensity(0) if spec.initial_rate is None else spec.initial_rate
    if spec.type == "cir" and start < 0:
        raise InputError(
            f"{at}: the curve starts at {start:.3%}, and a CIR rate cannot be negative. Add initial_rate, or use "
            "hull_white."
        )
    mean, fit_to = (spec.long_run_mean, fitted) if spec.risk_neutral_mean is None else (spec.risk_neutral_mean, None)
    prices = short_rate_prices(spec.type, spec.mean_reversion, mean, spec.volatility, start, fit_to)
    derived = {"model.rates.initial_rate": start, "model.rates.risk_neutral_mean": prices.mean}
    if isinstance(prices, CirCurve):
        return CirRates(prices, spec.long_run_mean), derived
    return vasicek(prices, spec.long_run_mean), derived


def short_rate_prices(
    kind: str, speed: float, mean: float, volatility: float, start: float, fit_to: FittedCurve | None
) -> CirCurve | VasicekCurve:
    """Given a curve, the mean is the one that best fits it."""
    prices: CirCurve | VasicekCurve = (CirCurve if kind == "cir" else VasicekCurve)(speed, mean, volatility, start)
    if fit_to:
        quoted = fit_to.quotes.terms[fit_to.quotes.terms <= _FITTED_TERMS[-1]] if fit_to.quotes else _FITTED_TERMS
        prices = prices.with_mean_fitted(fit_to.curve, quoted if len(quoted) else _FITTED_TERMS)
    return replace(prices, mean=max(prices.mean, 0)) if kind == "cir" else prices
