"""`model.sectors`."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from alm_cli.errors import InputError, nearest
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.risk import RiskKeys, RiskSetting
from alm_cli.scenarios.rates.model import RATE_SOURCE, ScenarioSet
from alm_cli.scenarios.risk import Factor
from alm_cli.scenarios.sectors.regimes import Regimes, SwitchingSector
from alm_cli.scenarios.sectors.sector import Sector
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, Number, Section, Share, decimal_within

SectorType = Literal["lognormal", "regime_switching"]


_Chance = Annotated[Share, Field(gt=0)]


class StressedRegime(Section):
    volatility: Annotated[Number, Field(gt=0), decimal_within(0, 1.5)]
    return_gap: Annotated[Number, decimal_within(-3, 3)]
    """How far its mean log return is below the calm regime's, a year."""
    enter: _Chance
    """The probability that a calm month is followed by a stressed one."""
    leave: _Chance
    """The probability that a stressed month is followed by a calm one."""


class SectorSpec(Section):
    type: SectorType | None = None
    """By default, lognormal."""
    volatility: Annotated[Number, decimal_within(0, 1.5)]
    """With regimes, that of the calm one."""
    stressed: StressedRegime | None = None
    risk_premium: Annotated[Number, decimal_within(-0.5, 0.5)] | None = None
    """The expected return over the short rate: arithmetic, continuous."""
    beta: Annotated[Number, Field(ge=-10, le=10)] | None = None
    """Gives the risk premium as this times the market's."""

    @model_validator(mode="after")
    def _has_one_premium(self) -> Self:
        self.exactly_one("risk_premium", "beta")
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

    def sector(self, name: str, premium: float, scenarios: ScenarioSet | None) -> Sector:
        if scenarios or not self.stressed:
            return Sector(name, self.volatility, premium, scenarios)
        other = self.stressed
        regimes = Regimes(self.volatility, other.volatility, other.return_gap, other.enter, other.leave)
        return SwitchingSector.of(name, premium, regimes)


class SectorsKeys(RiskKeys):
    sectors: dict[str, SectorSpec] = Field(default={})
    market_risk_premium: Annotated[Number, decimal_within(-0.5, 0.5)] | None = None

    @field_validator("sectors")
    @classmethod
    def _names_are_free(cls, sectors: dict[str, SectorSpec]) -> dict[str, SectorSpec]:
        if taken := sorted(sectors.keys() & {"cash", "bonds", RATE_SOURCE}):
            raise ValueError(f'"{taken[0]}" follows model.rates, and cannot be a lognormal sector. Use another name.')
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

    def factors(self, setting: RiskSetting) -> Iterator[Factor]:
        """Only the sectors held are simulated, so no other can move a figure."""
        held, scenarios = setting.held, setting.rates.scenarios
        for name, sector in self.sectors.items():
            if name in held.shares:
                premium = sector.risk_premium or (sector.beta or 0) * (self.market_risk_premium or 0)
                other = sector.stressed
                if other and not scenarios and (other.return_gap < 0 or other.volatility < sector.volatility):
                    setting.inputs.warnings.append(
                        f"{setting.at / 'sectors' / name / 'stressed'}: this regime earns more than the calm one, or "
                        "is steadier. Check its volatility, and that return_gap is positive for a lower return."
                    )
                yield sector.sector(name, premium, scenarios)
        for name in (name for name in held.shares if name not in self.sectors):
            premium = 0.0
            if scenarios:
                premium = setting.rates.mean_return_over_cash(name)
                setting.assumed[f"model.sectors.{name}.risk_premium"] = premium
            elif held.need_models:
                raise self._unmodelled(name, setting)
            else:
                setting.inputs.warnings.append(
                    f"{name} has no entry in model.sectors, so the asset-mix central estimate gives it no premium."
                )
            yield Sector(name, 0.0, premium, scenarios)

    def _unmodelled(self, name: str, setting: RiskSetting) -> InputError:
        close = nearest(name, ["cash", "bonds", *self.sectors])
        guess = f' Did you mean "{close}"?' if close else ""
        cure = (setting.at / "sectors").add(f"{name}: {{volatility: ..., risk_premium: ...}}")
        return InputError(f'{setting.held.places[name]}: the sector "{name}" has no model.{guess}\n{cure}')

    def idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterator[Idle]:
        held = {factor.name for factor in economy.factors}
        for name, sector in self.sectors.items():
            place = at / "sectors" / name
            if name not in held:
                yield Idle(place, "")
            elif economy.rates.scenarios and sector.volatility:
                yield Idle(place / "volatility", "on scenarios from a file, which have their own: write 0")
            elif not is_simulated:
                yield from sector.idle(place, "", "volatility", "type", "stressed")
            if name in held and economy.rates.scenarios:
                yield from sector.idle(place, "on scenarios from a file", "type", "stressed")
        if all(sector.beta is None for sector in self.sectors.values()):
            yield from self.idle(at, "without a sector that has a beta", "market_risk_premium")
