"""`measures.cost_of_mismatch`."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from alm_cli.capabilities import Capability
from alm_cli.cash_flows import MINUTE
from alm_cli.errors import InputError
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.measure import Measure
from alm_cli.measures.mismatch.measure import CostOfMismatch
from alm_cli.measures.mismatch.presentation import PRESENTATION
from alm_cli.scenarios.rates.keys import ScenarioTable
from alm_cli.scenarios.rates.named import BASE, cfvm_scenarios
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Idle, Level, Number, OneOrMore, Years, decimal_within


class MismatchSpec(MeasureKeys):
    key = "cost_of_mismatch"
    example: ClassVar[Example] = {"levels": [0.9], "borrowing_spread": 0.01}
    presentation = PRESENTATION
    is_default = has_formulas = True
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

    @property
    def is_simulated(self) -> bool:
        return "simulation" in self.methods

    def build(self, at: At, subject: Subject) -> Measure:
        """The horizon must reach the last flow, since the value is that of all of them."""
        if "moments" in self.methods:
            cure = "Use  methods: [cfvm, simulation]"
            subject.require(Capability.FIXED_PAYMENTS, at, cure)
            subject.require(Capability.MOMENTS, at / "methods", cure)
        if self.horizon and self.horizon < subject.last_date - MINUTE:
            raise InputError(
                f"{at / 'horizon'}: {self.horizon:g} years is before the last cash flow of the liabilities and bonds, "
                f"at {subject.last_date:.6g}, and no flow may be left out. Raise the horizon, or remove the key."
            )
        own = {}
        if self.scenarios:
            own = self.scenarios.read(at / "scenarios", subject.day, (BASE, *cfvm_scenarios(1, 0)), subject.inputs)
        horizon = subject.assumed["measures.cost_of_mismatch.horizon"] = self.horizon or subject.last_date
        quantiles, is_stated = self.quantiles or (), bool(self.horizon)
        return CostOfMismatch(
            self.levels, self.methods, self.borrowing_spread, horizon, self.shift, quantiles, own, is_stated
        )

    def idle_keys(self, at: At) -> Iterator[Idle]:
        if self.methods == ("cfvm",):
            yield from self.idle(at, "under the method cfvm alone", "levels", "quantiles")
