"""The keys under `model.longevity` and `model.lapses`."""

from collections.abc import Iterator
from typing import Annotated

from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.risk import RiskContext, RiskKeys, idle_process
from alm_cli.scenarios.longevity.lapses import LAPSE_MULTIPLE, LAPSES, LapseRisk
from alm_cli.scenarios.longevity.process import LONGEVITY, MORTALITY_MULTIPLE, MORTALITY_TREND, Longevity
from alm_cli.scenarios.risk import Process
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import MeanReversion, Number, Share, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section


class Pandemic(Section):
    """Pandemics, which strike each year independently, and raise the death rates of assured lives for that year."""

    probability: Share
    """The probability of a pandemic in each year."""
    extra_deaths: Annotated[Number, decimal_within(0, 0.05)]
    """What a pandemic adds to that year's death rates of assured lives, such as 0.0015."""


class LongevityModel(Section):
    """The model of mortality, in which every force of mortality is multiplied by exp(K).

    K follows dK = T dt + volatility dW1, and its trend follows dT = trend_volatility dW2 from 0.
    """

    volatility: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """The yearly volatility of the logarithm of every force of mortality."""
    trend_volatility: Annotated[Number, decimal_within(0, 0.02)] = 0.0
    """The yearly volatility of the trend, which is that logarithm's yearly rate of change."""
    level_uncertainty: Annotated[Number, decimal_within(0, 0.5)] = 0.0
    """How far today's table may be out, as the standard deviation of that logarithm today."""
    pandemic: Pandemic | None = None
    """The probability and size of a pandemic. Left out, there are none."""

    def process(self, context: RiskContext) -> Longevity:
        return Longevity(
            volatility=self.volatility,
            trend_volatility=self.trend_volatility,
            level_uncertainty=self.level_uncertainty,
            pandemic_probability=self.pandemic.probability if self.pandemic else 0.0,
            pandemic_deaths=self.pandemic.extra_deaths if self.pandemic else 0.0,
            scenarios=context.scenarios_with(MORTALITY_MULTIPLE),
        )


class LapseModel(Section):
    """The model of lapses: every force of lapse is multiplied by a factor of mean 1 whose logarithm reverts."""

    volatility: Annotated[Number, decimal_within(0, 1.5)]
    """The yearly volatility of the logarithm of every force of lapse."""
    mean_reversion: MeanReversion
    """The speed, per year, at which lapses return to the rates given."""

    def process(self, context: RiskContext) -> LapseRisk:
        scenarios = context.scenarios_with(LAPSE_MULTIPLE)
        return LapseRisk(volatility=self.volatility, mean_reversion=self.mean_reversion, scenarios=scenarios)


class LongevityKeys(RiskKeys):
    """The keys of longevity risk and lapse risk."""

    longevity: LongevityModel | None = None
    """How every life's mortality departs from its table. Left out, the tables are taken to be right."""
    lapses: LapseModel | None = None
    """How every policy's lapses depart from the rates given. Left out, those rates are taken to be right."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        longevity = {"volatility": 0.02 * size, "trend_volatility": 0.003 * size, "level_uncertainty": 0.04 * size}
        return {
            "longevity": {"longevity": longevity},
            "lapses": {"lapses": {"volatility": 0.3 * size, "mean_reversion": 0.3}},
        }

    def driver_names(self) -> list[str]:
        return self.keys_set(LONGEVITY, LAPSES)

    def scenario_columns(self) -> list[str]:
        columns = []
        if self.longevity:
            columns += [MORTALITY_MULTIPLE, MORTALITY_TREND]
        if self.lapses:
            columns.append(LAPSE_MULTIPLE)
        return columns

    def processes(self, context: RiskContext) -> Iterator[Process]:
        if self.longevity:
            yield self.longevity.process(context)
        if self.lapses:
            yield self.lapses.process(context)

    def idle_keys(self, at: KeyPath, economy: Economy, is_simulated: bool) -> Iterator[IdleKey]:
        reasons = {LONGEVITY: "without a block of policies", LAPSES: "without policies that have lapses"}
        for key in self.keys_set(*reasons):
            yield from idle_process(at / key, key, reasons[key], economy, is_simulated)
