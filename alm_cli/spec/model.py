"""The `model` section."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, field_validator, model_validator

from alm_cli.errors import suggest
from alm_cli.scenarios.economy import correlation_matrix
from alm_cli.scenarios.rates import RATE_SOURCE
from alm_cli.spec.fields import Number, Rate, Section, decimal_within

MeanReversion = Annotated[Number, Field(ge=0, le=50)]
RateVolatility = Annotated[Number, decimal_within(0, 0.15)]
PositiveRate = Annotated[Number, decimal_within(0, 0.9)]


class Deterministic(Section):
    """Rates follow today's forward curve."""

    type: Literal["deterministic"]


class HullWhite(Section):
    type: Literal["hull_white"]
    mean_reversion: MeanReversion
    volatility: RateVolatility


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
    Deterministic | HullWhite | Vasicek | Cir, Field(discriminator="type"), BeforeValidator(_named_kind)
]


class SectorSpec(Section):
    volatility: Annotated[Number, decimal_within(0, 1.5)]
    risk_premium: Annotated[Number, decimal_within(-0.5, 0.5)]
    """The expected return over the short rate: arithmetic, continuous."""


class ModelSpec(Section):
    rates: RatesSpec = Deterministic(type="deterministic")
    sectors: dict[str, SectorSpec] = Field(default={})
    correlations: dict[str, dict[str, Annotated[Number, decimal_within(-1, 1)]]] = Field(default={})
    """Between `rates` and sectors, each pair once. A pair left out is uncorrelated."""

    @property
    def correlated_pairs(self) -> dict[frozenset[str], float]:
        return {frozenset((a, b)): value for a, row in self.correlations.items() for b, value in row.items() if a != b}

    @field_validator("sectors")
    @classmethod
    def _names_are_free(cls, sectors: dict[str, SectorSpec]) -> dict[str, SectorSpec]:
        if taken := sorted(sectors.keys() & {"cash", "bonds", RATE_SOURCE}):
            raise ValueError(f'"{taken[0]}" follows model.rates, and cannot be a lognormal sector. Use another name.')
        return sectors

    @model_validator(mode="after")
    def _correlations_are_possible(self) -> Self:
        names, pairs = [RATE_SOURCE, *self.sectors], self.correlated_pairs
        for first, row in self.correlations.items():
            for second, value in row.items():
                for name in {first, second} - set(names):
                    raise ValueError(f'correlations names "{name}", which is not in sectors. {suggest(name, names)}')
                if value != (other := pairs.get(frozenset((first, second)), 1.0)):
                    raise ValueError(
                        f"correlations has {value:g} between {first} and {second}, but it is also {other:g}. Keep one."
                    )
        eigenvalues, vectors = np.linalg.eigh(correlation_matrix(names, pairs))
        if eigenvalues[0] < -1e-10:
            involved = ", ".join(name for name, part in zip(names, vectors[:, 0], strict=True) if abs(part) > 0.1)
            raise ValueError(
                f"the correlations among {involved} are impossible together: the correlation matrix is not positive "
                f"semidefinite (it has an eigenvalue of {eigenvalues[0]:.3g}). Check the signs, or move them towards "
                "0. A pair left out counts as 0."
            )
        return self
