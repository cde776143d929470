"""The `measures` section."""

from typing import Annotated, Any, Literal

from alm_cli.spec.assets import PricedBondTable
from alm_cli.spec.fields import Level, Number, OneOrMore, Rate, Section, Years, decimal_within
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


class CapitalSpec(Section):
    levels: OneOrMore[Level] = (0.995,)
    methods: OneOrMore[Literal["var", "es"]] = ("var", "es")
    horizon: Years = 1.0
    liability: Literal["market"] = "market"
    """What falls due is paid, and the rest revalued on each path's curve."""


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
