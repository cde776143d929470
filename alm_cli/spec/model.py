"""The `model` section."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, field_validator, model_validator

from alm_cli.curves.curve import Compounding
from alm_cli.errors import InputError, listing, suggest
from alm_cli.scenarios.economy import correlation_matrix
from alm_cli.scenarios.rates import RATE_SOURCE
from alm_cli.spec.fields import Number, Rate, Section, Whole, decimal_within, or_word
from alm_cli.spec.tables import Table

EVERY_PAIR = "*"
CONSERVATIVE = "conservative"
MeanReversion = Annotated[Number, Field(ge=0, le=50)]
RateVolatility = Annotated[Number, decimal_within(0, 0.15)]
PriceOfRisk = Annotated[Number, Field(ge=-3, le=3)]
Correlations = dict[str, dict[str, Annotated[Number, decimal_within(-1, 1)]]]
PositiveRate = Annotated[Number, decimal_within(0, 0.9)]


class Deterministic(Section):
    """Rates follow today's forward curve."""

    type: Literal["deterministic"]


class HullWhite(Section):
    type: Literal["hull_white"]
    mean_reversion: MeanReversion
    volatility: RateVolatility
    market_price_of_risk: PriceOfRisk = 0.0
    """A bond's expected return over cash, per unit of its volatility."""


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


class Hjm(Section):
    type: Literal["hjm"]
    factors: Annotated[list[HjmFactor], Field(min_length=1, max_length=8)]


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


def _for_every_pair(value: Any) -> Any:
    return value if isinstance(value, dict) else {EVERY_PAIR: {EVERY_PAIR: value}}


CorrelationsOrOne = Annotated[Correlations, BeforeValidator(_for_every_pair)]


class SectorSpec(Section):
    volatility: Annotated[Number, decimal_within(0, 1.5)]
    risk_premium: Annotated[Number, decimal_within(-0.5, 0.5)] | None = None
    """The expected return over the short rate: arithmetic, continuous."""
    beta: Annotated[Number, Field(ge=-10, le=10)] | None = None
    """Gives the risk premium as this times the market's."""

    @model_validator(mode="after")
    def _has_one_premium(self) -> Self:
        self.exactly_one("risk_premium", "beta")
        return self


class ModelSpec(Section):
    rates: RatesSpec = Deterministic(type="deterministic")
    sectors: dict[str, SectorSpec] = Field(default={})
    market_risk_premium: Annotated[Number, decimal_within(-0.5, 0.5)] | None = None
    correlations: Annotated[Correlations | Literal["conservative"], or_word(CONSERVATIVE)] = Field(default={})
    """Between `rates` and sectors, each pair once. A pair left out is uncorrelated."""
    liability_correlations: CorrelationsOrOne = Field(default={})
    """Between random blocks of liabilities, in the same form; or one number for every pair."""

    @field_validator("sectors")
    @classmethod
    def _names_are_free(cls, sectors: dict[str, SectorSpec]) -> dict[str, SectorSpec]:
        if taken := sorted(sectors.keys() & {"cash", "bonds", RATE_SOURCE}):
            raise ValueError(f'"{taken[0]}" follows model.rates, and cannot be a lognormal sector. Use another name.')
        return sectors

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for name, sector in self.sectors.items():
            if sector.beta is not None and self.market_risk_premium is None:
                raise ValueError(f"{name} has a beta, which needs the market's premium. Add  market_risk_premium: RATE")
        if isinstance(self.correlations, dict):
            correlated_pairs(self.correlations, [RATE_SOURCE, *self.sectors], "sectors")
        return self


def correlated_pairs(correlations: Correlations, names: list[str], among: str) -> dict[frozenset[str], float]:
    """Raises InputError unless they name known things, and are possible together."""
    if EVERY_PAIR in correlations:
        correlations = {
            name: dict.fromkeys(names[:index], correlations[EVERY_PAIR][EVERY_PAIR]) for index, name in enumerate(names)
        }
    pairs = {frozenset((a, b)): value for a, row in correlations.items() for b, value in row.items() if a != b}
    for first, row in correlations.items():
        for second, value in row.items():
            for name in {first, second} - set(names):
                raise InputError(f'correlations names "{name}", which is not in {among}. {suggest(name, names)}')
            if value != (other := pairs.get(frozenset((first, second)), 1.0)):
                raise InputError(
                    f"correlations has {value:g} between {first} and {second}, but it is also {other:g}. Keep one."
                )
    if pairs:
        eigenvalues, vectors = np.linalg.eigh(correlation_matrix(names, pairs))
        if eigenvalues[0] < -1e-10:
            involved = listing(name for name, part in zip(names, vectors[:, 0], strict=True) if abs(part) > 0.05)
            raise InputError(
                f"the correlations among {involved} are impossible together: the correlation matrix is not positive "
                f"semidefinite (it has an eigenvalue of {eigenvalues[0]:.3g}). Check the signs, or move them towards "
                "0. A pair left out counts as 0."
            )
    return pairs
