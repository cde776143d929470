"""`model.longevity` and `model.lapses`."""

from collections.abc import Iterator
from typing import Annotated

from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.risk import RiskKeys, RiskSetting, idle_process
from alm_cli.scenarios.longevity.process import (
    LAPSE_MULTIPLE,
    LAPSES,
    LONGEVITY,
    MORTALITY_MULTIPLE,
    MORTALITY_TREND,
    LapseRisk,
    Longevity,
)
from alm_cli.scenarios.risk import Process
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, MeanReversion, Number, Section, Share, decimal_within


class Pandemic(Section):
    probability: Share
    """In each year."""
    extra_deaths: Annotated[Number, decimal_within(0, 0.05)]
    """Added to that year's death rates of assured lives, such as 0.0015."""


class LongevityModel(Section):
    volatility: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Of the logarithm of every force of mortality."""
    trend_volatility: Annotated[Number, decimal_within(0, 0.02)] = 0.0
    """Of its yearly rate of change."""
    level_uncertainty: Annotated[Number, decimal_within(0, 0.5)] = 0.0
    """How far today's table may be out."""
    pandemic: Pandemic | None = None


class LapseModel(Section):
    volatility: Annotated[Number, decimal_within(0, 1.5)]
    """Of the logarithm of every force of lapse."""
    mean_reversion: MeanReversion


class LongevityKeys(RiskKeys):
    longevity: LongevityModel | None = None
    """How every life's mortality departs from its table."""
    lapses: LapseModel | None = None
    """How every policy's lapses depart from the rates given."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        longevity = {"volatility": 0.02 * size, "trend_volatility": 0.003 * size, "level_uncertainty": 0.04 * size}
        return {
            "longevity": {"longevity": longevity},
            "lapses": {"lapses": {"volatility": 0.3 * size, "mean_reversion": 0.3}},
        }

    def driver_names(self) -> list[str]:
        return self.given(LONGEVITY, LAPSES)

    def scenario_columns(self) -> list[str]:
        columns = {LONGEVITY: [MORTALITY_MULTIPLE, MORTALITY_TREND], LAPSES: [LAPSE_MULTIPLE]}
        return [column for key in self.given(*columns) for column in columns[key]]

    def processes(self, setting: RiskSetting) -> Iterator[Process]:
        if model := self.longevity:
            pandemic = (model.pandemic.probability, model.pandemic.extra_deaths) if model.pandemic else (0.0, 0.0)
            sizes = model.volatility, model.trend_volatility, model.level_uncertainty
            yield Longevity(*sizes, *pandemic, setting.file_with(MORTALITY_MULTIPLE))
        if self.lapses:
            yield LapseRisk(self.lapses.volatility, self.lapses.mean_reversion, setting.file_with(LAPSE_MULTIPLE))

    def idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterator[Idle]:
        reasons = {LONGEVITY: "without a block of policies", LAPSES: "without policies that have lapses"}
        for key in self.given(*reasons):
            yield from idle_process(at / key, key, reasons[key], economy, is_simulated)
