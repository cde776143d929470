"""The keys under `model.rates`, and how they become a rate model."""

from collections.abc import Iterable
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from alm_cli.curves.curve import Curve
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.short_rate import CirCurve
from alm_cli.errors import InputError
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.risk import RiskKeys
from alm_cli.scenarios.rates.cir import CirRates
from alm_cli.scenarios.rates.external import ExternalRates
from alm_cli.scenarios.rates.files.external import External, read_scenario_file
from alm_cli.scenarios.rates.gaussian import GaussianRates, heath_jarrow_morton, hull_white, vasicek
from alm_cli.scenarios.rates.model import RATE_DRIVER, RateModel
from alm_cli.scenarios.rates.risk_neutral_curve import risk_neutral_curve
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import MeanReversion, Number, Rate, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

RateVolatility = Annotated[Number, decimal_within(0, 0.15)]
PriceOfRisk = Annotated[Number, Field(ge=-3, le=3)]
PositiveRate = Annotated[Number, decimal_within(0, 0.9)]


class Deterministic(Section):
    """Certain interest rates, which follow today's forward curve."""

    type: Literal["deterministic"]
    """The kind of rate model."""

    def model(self, curve: Curve) -> RateModel:
        return GaussianRates(curve)


class HullWhite(Section):
    """The Hull-White model, dr = (theta(t) - mean_reversion r) dt + volatility dW, which fits today's curve."""

    type: Literal["hull_white"]
    """The kind of rate model."""
    mean_reversion: MeanReversion
    """The speed, per year, at which a shock to the short rate dies away."""
    volatility: RateVolatility
    """The yearly volatility of the short rate, in absolute terms: 1% is 100 basis points."""
    market_price_of_risk: PriceOfRisk = 0.0
    """A bond's expected return over cash, per unit of its volatility."""

    def model(self, curve: Curve) -> RateModel:
        return hull_white(curve, self.mean_reversion, self.volatility, price_of_risk=self.market_price_of_risk)


class VolatilityTerm(Section):
    """One part of a factor's shape, which gives forward rates at term t a volatility x exp(-mean_reversion t)."""

    mean_reversion: MeanReversion
    """The speed, per year of term, at which this part decays."""
    volatility: Annotated[Number, Field(ge=-1, le=1)]
    """The yearly volatility of this part at term 0, in absolute terms. It may be negative, to twist the curve."""


class HjmFactor(Section):
    """One independent source of movement in the curve: one decaying volatility, or a `shape` that sums several."""

    mean_reversion: MeanReversion | None = None
    """The speed, per year of term, at which the factor's volatility decays. Leave it out if there is a `shape`."""
    volatility: RateVolatility | None = None
    """The factor's yearly volatility at term 0, in absolute terms. Leave it out if there is a `shape`."""
    shape: Annotated[list[VolatilityTerm], Field(min_length=1, max_length=6)] | None = None
    """Several decaying volatilities whose sum is the factor's, in place of `mean_reversion` and `volatility`."""
    market_price_of_risk: PriceOfRisk = 0.0
    """A bond's expected return over cash, per unit of the volatility that this factor gives it."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        self.require_exactly_one("volatility", "shape")
        self.require_exactly_one("mean_reversion", "shape")
        return self

    @property
    def volatility_by_speed(self) -> dict[float, float]:
        """The factor's volatility at each speed of decay. Parts that have the same speed are added."""
        if not self.shape:
            return {self.mean_reversion or 0.0: self.volatility or 0.0}
        volatilities: dict[float, float] = {}
        for part in self.shape:
            volatilities[part.mean_reversion] = volatilities.get(part.mean_reversion, 0.0) + part.volatility
        return volatilities


class Hjm(Section):
    """The Heath-Jarrow-Morton model, with Gaussian factors and the no-arbitrage drift. It fits today's curve."""

    type: Literal["hjm"]
    """The kind of rate model."""
    factors: Annotated[list[HjmFactor], Field(min_length=1, max_length=8)]
    """The independent factors that move forward rates."""

    def model(self, curve: Curve) -> RateModel:
        volatilities = [factor.volatility_by_speed for factor in self.factors]
        prices_of_risk = [factor.market_price_of_risk for factor in self.factors]
        return heath_jarrow_morton(curve, volatilities, prices_of_risk)


class Vasicek(Section):
    """Vasicek's model, dr = mean_reversion (long_run_mean - r) dt + volatility dW. It does not fit today's curve."""

    type: Literal["vasicek"]
    """The kind of rate model."""
    mean_reversion: MeanReversion
    """The speed, per year, at which the short rate reverts to its mean."""
    long_run_mean: Rate
    """The continuous rate to which the short rate reverts in the real world."""
    volatility: RateVolatility
    """The yearly volatility of the short rate, in absolute terms: 1% is 100 basis points."""
    initial_rate: Rate | None = None
    """The continuous short rate today. Left out, it is the curve's instantaneous rate."""
    risk_neutral_mean: Rate | None = None
    """The long-run mean on which bonds are priced. Left out, it is fitted to the curve's zero rates up to 30 years."""


class Cir(Section):
    """The Cox-Ingersoll-Ross model, dr = mean_reversion (long_run_mean - r) dt + volatility sqrt(r) dW.

    Its rates are never negative. It does not fit today's curve.
    """

    type: Literal["cir"]
    """The kind of rate model."""
    mean_reversion: MeanReversion
    """The speed, per year, at which the short rate reverts to its mean."""
    long_run_mean: PositiveRate
    """The continuous rate to which the short rate reverts in the real world."""
    volatility: Annotated[Number, decimal_within(0, 1.5)]
    """The multiple of the short rate's square root that gives its yearly volatility."""
    initial_rate: PositiveRate | None = None
    """The continuous short rate today. Left out, it is the curve's instantaneous rate."""
    risk_neutral_mean: PositiveRate | None = None
    """The long-run mean on which bonds are priced. Left out, it is fitted to the curve's zero rates up to 30 years."""


def _type_from_bare_name(value: Any) -> Any:
    return {"type": value} if isinstance(value, str) else value


RatesSpec = Annotated[
    Deterministic | HullWhite | Vasicek | Cir | Hjm | External,
    Field(discriminator="type"),
    BeforeValidator(_type_from_bare_name),
]


class RatesKeys(RiskKeys):
    """The keys of interest-rate risk."""

    rates: RatesSpec = Deterministic(type="deterministic")
    """The model of interest rates, or a file of scenarios. Left out, rates follow today's forward curve."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"rates": {"rates": {"type": "hull_white", "mean_reversion": 0.1, "volatility": 0.01 * size}}}

    def driver_names(self) -> list[str]:
        return [RATE_DRIVER]

    def rate_model(
        self,
        at: KeyPath,
        fitted: FittedCurve,
        sectors: tuple[str, ...],
        series: tuple[str, ...],
        day: date | None,
        inputs: InputReader,
    ) -> tuple[RateModel, dict[str, float]]:
        """The rate model, and the values of the keys that had to be derived.

        A file of scenarios must give the returns of these `sectors` too, and may give the columns named in `series`.
        """
        if self.rates.type == "external":
            scenarios = inputs.read(self.rates, at / "rates", read_scenario_file, self.rates, sectors, series, day)
            return inputs.build_once(ExternalRates, scenarios, fitted.curve), {}
        return inputs.build_once(_built_in_model, self.rates, at / "rates", fitted)

    def idle_keys(self, at: KeyPath, economy: Economy, is_simulated: bool) -> Iterable[IdleKey]:
        return () if is_simulated else self.idle_keys_among(at, "", "rates")


def _built_in_model(
    spec: Deterministic | HullWhite | Hjm | Vasicek | Cir, at: KeyPath, fitted: FittedCurve
) -> tuple[RateModel, dict[str, float]]:
    """The rate model, and the values of the keys that had to be derived.

    Vasicek and CIR do not fit the curve, but by default take their initial rate and risk-neutral mean from it.
    """
    if not isinstance(spec, Vasicek | Cir):
        return spec.model(fitted.curve), {}

    initial_rate = fitted.curve.forward_intensity(0) if spec.initial_rate is None else spec.initial_rate
    if spec.type == "cir" and initial_rate < 0:
        raise InputError(
            f"{at}: the curve starts at {initial_rate:.3%}, and a CIR rate cannot be negative. Add initial_rate, or "
            "use hull_white."
        )
    prices = risk_neutral_curve(
        spec.type,
        mean_reversion=spec.mean_reversion,
        mean=spec.long_run_mean if spec.risk_neutral_mean is None else spec.risk_neutral_mean,
        volatility=spec.volatility,
        initial_rate=initial_rate,
        fit_mean_to=fitted if spec.risk_neutral_mean is None else None,
    )
    assumed = {"model.rates.initial_rate": initial_rate, "model.rates.risk_neutral_mean": prices.mean}
    if isinstance(prices, CirCurve):
        return CirRates(prices, spec.long_run_mean), assumed
    return vasicek(prices, spec.long_run_mean), assumed
