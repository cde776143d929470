"""The `measures` section."""

from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from alm_cli.spec.assets import PricedBondTable
from alm_cli.spec.fields import Level, Number, OneOrMore, Rate, Section, Years, decimal_within, or_word
from alm_cli.spec.model import CorrelationsOrOne
from alm_cli.spec.tables import Table


class CentralEstimateSpec(Section):
    """Always produced; name it alone to skip the other measures."""


class PadSpec(Section):
    levels: OneOrMore[Level] = (0.75, 0.995)
    basis: Literal["asset_mix", "risk_free"] = "asset_mix"
    """Which central estimate the provision is added to."""
    methods: OneOrMore[Literal["total", "investment", "liability"]] | None = None
    """By default all three if the liabilities are random, and otherwise the total."""


class ScenarioTable(Table):
    """Scenarios of your own: scenario, time, and either an annual rate or a shift to the force of interest."""

    interpolation: Literal["step", "linear"] = "step"


class MismatchSpec(Section):
    levels: OneOrMore[Level] = (0.99,)
    methods: OneOrMore[Literal["cfvm", "simulation", "moments"]] = ("cfvm", "simulation")
    borrowing_spread: Annotated[Number, decimal_within(0, 0.2)] = 0.0
    """Added to the force of interest while the fund is in debt."""
    horizon: Years | None = None
    """By default, the last cash flow."""
    shift: Annotated[Number, decimal_within(0, 0.2)] = 0.03
    """The size of the four scenarios."""
    quantiles: OneOrMore[Level] | None = None
    """Points of the present value's distribution to report."""
    scenarios: ScenarioTable | None = None


CapitalMethod = Literal["var", "es", "sdp", "duration", "lognormal_bound", "split"]
Share = Annotated[Number, decimal_within(0, 1)]


class DurationSectorSpec(Section):
    duration: Annotated[Number, Field(ge=-1000, le=1000)]
    expected_return: Annotated[Number, decimal_within(-0.9, 0.9)]
    residual_sd: Annotated[Number, decimal_within(0, 3)]


class DurationModelSpec(Section):
    """Per year, except rate_change_sd."""

    rate_change_sd: Annotated[Number, decimal_within(0, 0.3)]
    interest_rate: Rate | None = None
    """Annual. By default, the curve's one-year rate."""
    bond_income: Rate | None = None
    """By default, the interest rate."""
    liability_growth: Rate | None = None
    """As a share of the liability. By default, the interest rate."""
    sectors: dict[str, DurationSectorSpec] = Field(default={})
    residual_correlation: CorrelationsOrOne = Field(default={})


class CapitalSpec(Section):
    levels: OneOrMore[Level] = (0.995,)
    methods: OneOrMore[CapitalMethod] = ("var", "es")
    horizon: Annotated[Years | Literal["duration"], or_word("duration")] = 1.0
    liability: Literal["market", "accrual"] = "market"
    """For simulation: paid and revalued on each path's curve; or grown at the short rate and the guarantee."""
    guarantee: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Annual."""
    duration_model: DurationModelSpec | None = None
    insurance_share: Level | None = None
    """Of the probability of failure, for `split`. By default, the one that needs least capital."""
    contributions: bool = False
    """Share the target surplus out among its sources."""


class BestMixSpec(Section):
    minimise: Literal["target_capital", "required_assets"] = "target_capital"
    method: CapitalMethod | None = None
    """By default, the first of target capital's."""
    level: Level | None = None
    """By default, the measure's highest."""
    bounds: dict[str, tuple[Share, Share]] = Field(default={})
    """The least and most weight, by sector."""

    @field_validator("bounds")
    @classmethod
    def _are_in_order(cls, bounds: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        for sector in (sector for sector, (least, most) in bounds.items() if least > most):
            raise ValueError(f"the least weight of {sector} is above its most. Write them as [least, most].")
        return bounds


class MatchingSpec(Section):
    bonds: PricedBondTable | None = None
    """By default, the instruments that the curve was fitted to. Bonds without prices are priced on the curve."""
    reinvestment_rate: Rate = 0.0
    """Annual: what surplus cash earns until it is needed."""


class MeasuresSpec(Section):
    central_estimate: CentralEstimateSpec | None = None
    pad: PadSpec | None = None
    cost_of_mismatch: MismatchSpec | None = None
    target_capital: CapitalSpec | None = None
    best_mix: BestMixSpec | None = None
    matching: MatchingSpec | None = None

    @classmethod
    def long_form(cls, value: Any) -> Any:
        """A measure named with no settings takes its defaults."""
        if isinstance(value, list) and all(isinstance(name, str) for name in value):
            value = dict.fromkeys(value)
        return (
            {name: {} if given is None else given for name, given in value.items()}
            if isinstance(value, dict)
            else value
        )


def headline_measures() -> MeasuresSpec:
    return MeasuresSpec.model_validate(["central_estimate", "pad", "cost_of_mismatch", "target_capital"])
