"""The keys under `model.sectors`."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from alm_cli.errors import InputError, nearest
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.risk import RiskContext, RiskKeys
from alm_cli.scenarios.rates.model import RATE_DRIVER
from alm_cli.scenarios.risk import Factor
from alm_cli.scenarios.sectors.regimes import Regimes, SwitchingSector
from alm_cli.scenarios.sectors.sector import Sector
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, Share, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

SectorType = Literal["lognormal", "regime_switching"]
_PositiveProbability = Annotated[Share, Field(gt=0)]


class StressedRegime(Section):
    """The second regime of a regime-switching sector, in which its crashes come."""

    volatility: Annotated[Number, Field(gt=0), decimal_within(0, 1.5)]
    """The yearly volatility of the sector's log return in this regime."""
    return_gap: Annotated[Number, decimal_within(-3, 3)]
    """How far this regime's mean log return is below the low-volatility regime's, a year."""
    enter: _PositiveProbability
    """The probability that a low-volatility month is followed by a stressed one."""
    leave: _PositiveProbability
    """The probability that a stressed month is followed by a low-volatility one."""


class SectorSpec(Section):
    """The model of one sector's total return over cash."""

    type: SectorType | None = None
    """Whether returns are lognormal, or switch between a low-volatility and a stressed regime. If this is left out,
    they are lognormal."""
    volatility: Annotated[Number, decimal_within(0, 1.5)]
    """The yearly volatility of the sector's log return over cash. With regimes, it is the lower of the two."""
    stressed: StressedRegime | None = None
    """The stressed regime, which a sector of the type `regime_switching` needs and no other may have."""
    risk_premium: Annotated[Number, decimal_within(-0.5, 0.5)] | None = None
    """The expected yearly return over the short rate, arithmetic and continuous. Give this or `beta`."""
    beta: Annotated[Number, Field(ge=-10, le=10)] | None = None
    """The multiple of `model.market_risk_premium` that is the sector's risk premium. Give this or `risk_premium`."""

    @model_validator(mode="after")
    def _has_one_premium(self) -> Self:
        self.require_exactly_one("risk_premium", "beta")
        return self

    @model_validator(mode="after")
    def _has_the_regimes_of_its_type(self) -> Self:
        if self.type == "regime_switching" and not self.stressed:
            raise ValueError(
                "regime_switching needs its second regime, which alm calibrate can estimate. Add  "
                "stressed: {volatility: ..., return_gap: ..., enter: ..., leave: ...}"
            )
        if self.stressed and self.type != "regime_switching":
            raise ValueError("a lognormal sector has no stressed regime. Remove it, or add  type: regime_switching")
        return self

    def sector(self, name: str, market_risk_premium: float | None, context: RiskContext) -> Sector:
        """The sector that these keys describe. A file of scenarios gives its returns in place of any regimes."""
        risk_premium = self.risk_premium or (self.beta or 0) * (market_risk_premium or 0)
        scenarios = context.rates.scenarios
        if scenarios or not self.stressed:
            return Sector(name, volatility=self.volatility, risk_premium=risk_premium, scenarios=scenarios)

        if self.stressed.return_gap < 0 or self.stressed.volatility < self.volatility:
            context.inputs.warnings.append(
                f"{context.at / 'sectors' / name / 'stressed'}: this regime earns more than the calm one, or "
                "is steadier. Check its volatility, and that return_gap is positive for a lower return."
            )
        regimes = Regimes(
            calm_volatility=self.volatility,
            stressed_volatility=self.stressed.volatility,
            return_gap=self.stressed.return_gap,
            enter=self.stressed.enter,
            leave=self.stressed.leave,
        )
        return SwitchingSector.from_regimes(name, risk_premium, regimes)


class SectorsKeys(RiskKeys):
    """The keys of the risk in shares, property and other sectors."""

    sectors: dict[str, SectorSpec] = Field(default={})
    """The model of each sector other than cash and bonds, by the name that it has under `assets`."""
    market_risk_premium: Annotated[Number, decimal_within(-0.5, 0.5)] | None = None
    """The market's expected yearly return over the short rate, which each `beta` multiplies. Only a beta needs it."""

    @field_validator("sectors")
    @classmethod
    def _names_are_free(cls, sectors: dict[str, SectorSpec]) -> dict[str, SectorSpec]:
        reserved = sorted(sectors.keys() & {"cash", "bonds", RATE_DRIVER})
        if reserved:
            raise ValueError(
                f'"{reserved[0]}" follows model.rates, and cannot be a lognormal sector. Use another name.'
            )
        return sectors

    @model_validator(mode="after")
    def _betas_have_a_market(self) -> Self:
        for name, sector in self.sectors.items():
            if sector.beta is not None and self.market_risk_premium is None:
                raise ValueError(f"{name} has a beta, which needs the market's premium. Add  market_risk_premium: RATE")
        return self

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"shares": {"sectors": {"equity": {"volatility": 0.18 * size, "risk_premium": 0.04}}}}

    def driver_names(self) -> list[str]:
        return list(self.sectors)

    def factors(self, context: RiskContext) -> Iterator[Factor]:
        """The sectors that are held. No other is simulated, so no other can move a figure."""
        for name, sector in self.sectors.items():
            if name in context.assets.shares:
                yield sector.sector(name, self.market_risk_premium, context)
        for name in context.assets.shares:
            if name not in self.sectors:
                yield self._sector_without_keys(name, context)

    def idle_keys(self, at: KeyPath, economy: Economy, is_simulated: bool) -> Iterator[IdleKey]:
        """The keys of sectors that are not held, and the keys that a file of scenarios or a closed form ignores."""
        held_names = {factor.name for factor in economy.factors}
        for name, sector in self.sectors.items():
            place = at / "sectors" / name
            if name not in held_names:
                yield IdleKey(place, "")
                continue
            if economy.rates.scenarios and sector.volatility:
                yield IdleKey(place / "volatility", "on scenarios from a file, which have their own: write 0")
            elif not is_simulated:
                yield from sector.idle_keys_among(place, "", "volatility", "type", "stressed")
            if economy.rates.scenarios:
                yield from sector.idle_keys_among(place, "on scenarios from a file", "type", "stressed")
        if all(sector.beta is None for sector in self.sectors.values()):
            yield from self.idle_keys_among(at, "without a sector that has a beta", "market_risk_premium")

    def _sector_without_keys(self, name: str, context: RiskContext) -> Sector:
        """A sector that is held but has no model. A file of scenarios gives its risk premium; otherwise it has none."""
        scenarios = context.rates.scenarios
        if scenarios:
            risk_premium = context.rates.mean_return_over_cash(name)
            context.assumed[f"model.sectors.{name}.risk_premium"] = risk_premium
            return Sector(name, volatility=0.0, risk_premium=risk_premium, scenarios=scenarios)
        if context.assets.needs_sector_models:
            raise self._no_model_error(name, context)
        context.inputs.warnings.append(
            f"{name} has no entry in model.sectors, so the asset-mix central estimate gives it no premium."
        )
        return Sector(name, volatility=0.0, risk_premium=0.0)

    def _no_model_error(self, name: str, context: RiskContext) -> InputError:
        similar_name = nearest(name, ["cash", "bonds", *self.sectors])
        guess = f' Did you mean "{similar_name}"?' if similar_name else ""
        cure = (context.at / "sectors").cure_by_adding(f"{name}: {{volatility: ..., risk_premium: ...}}")
        return InputError(f'{context.assets.places[name]}: the sector "{name}" has no model.{guess}\n{cure}')
