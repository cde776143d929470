"""The `measures` section."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, field_validator

from alm_cli.assets.bonds import Frequency
from alm_cli.spec.assets import PricedBondTable
from alm_cli.spec.fields import Level, Number, OneOrMore, Rate, Section, Whole, Years, decimal_within, or_word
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


KeyRates = Annotated[OneOrMore[Years], AfterValidator(lambda terms: tuple(sorted(terms)))]


class MatchingSpec(Section):
    bonds: PricedBondTable | None = None
    """By default, the instruments that the curve was fitted to. Bonds without prices are priced on the curve."""
    reinvestment_rate: Rate = 0.0
    """Annual: what surplus cash earns until it is needed."""
    moments: Annotated[Whole, Field(ge=1, le=8)] | None = None
    """Match the present value and this many duration moments."""
    key_rates: KeyRates | None = None
    """Match the present value and the durations at these terms."""
    cash_flow_years: Years | None = None
    """Cover the payments for this long, and match the present value and duration."""


class AdditionalAsset(Section):
    coupon: Annotated[Number, decimal_within(0, 0.9)]
    maturity: Years
    frequency: Frequency = 1


class AdequacySpec(Section):
    scenarios: ScenarioTable | None = None
    new_york_7: bool | None = None
    """By default, only if there are no scenarios of your own."""
    levels: OneOrMore[Level] | None = None
    """Simulate. By default at 0.95, if something is random and no scenarios are asked for."""
    horizon: Years | None = None
    """When everything is sold and settled. By default, the liabilities' last payment."""
    steps_per_year: Annotated[Whole, Field(ge=1, le=12)] = 1
    """How often cash is invested."""
    reinvestment_term: Annotated[Years | Literal["horizon"], or_word("horizon")] = 1.0
    when_short: Literal["borrow", "sell"] = "borrow"
    borrowing_spread: Annotated[Number, decimal_within(0, 0.2)] = 0.0
    """Added to the coupon on what is borrowed."""
    tax_rate: Annotated[Number, decimal_within(0, 0.9)] | None = None
    additional_assets: dict[str, AdditionalAsset] = Field(default={})
    """Bonds in which to state the additional reserve, as a face value."""

    @field_validator("additional_assets")
    @classmethod
    def _are_not_cash(cls, assets: dict[str, AdditionalAsset]) -> dict[str, AdditionalAsset]:
        if assets.keys() & {"cash", ""}:
            raise ValueError('the results use "cash" for rows of their own. Give each bond another name.')
        return assets


class DurationSpec(Section):
    order: Annotated[Whole, Field(ge=1, le=40)] = 4
    """Of the highest duration moment, and of the Taylor series."""
    key_rates: KeyRates = (1.0, 2.0, 5.0, 10.0, 20.0, 30.0)
    shifts: OneOrMore[Annotated[Number, decimal_within(-0.2, 0.2)]] = (-0.01, 0.01)
    """Parallel, of continuous rates."""


class AppraisalSpec(Section):
    """Rates are annual."""

    discount_rate: Rate
    """What the owners demand."""
    asset_return: Rate | None = None
    """By default, the curve's one-year rate."""
    opportunity_cost: Rate = 0.0
    """Of restricted surplus."""
    restricted_surplus: Annotated[Number, decimal_within(0, 5)] = 0.0
    """As a share of the unpaid losses."""


class MeasuresSpec(Section):
    central_estimate: CentralEstimateSpec | None = None
    pad: PadSpec | None = None
    cost_of_mismatch: MismatchSpec | None = None
    target_capital: CapitalSpec | None = None
    best_mix: BestMixSpec | None = None
    matching: MatchingSpec | None = None
    adequacy: AdequacySpec | None = None
    duration: DurationSpec | None = None
    appraisal: AppraisalSpec | None = None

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
