"""The keys of `measures.cost_of_mismatch`."""

from collections.abc import Iterator, Mapping
from typing import Annotated, ClassVar, Literal

from alm_cli.capabilities import Capability
from alm_cli.cash_flows import MINUTE
from alm_cli.errors import InputError
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.measures.mismatch.measure import CostOfMismatch
from alm_cli.measures.mismatch.presentation import PRESENTATION
from alm_cli.scenarios.rates.files.named import ScenarioTable
from alm_cli.scenarios.rates.named import BASE, NamedScenario, cfvm_scenarios
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Level, Number, OneOrMore, Years, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey


class MismatchSpec(MeasureKeys):
    """The cost of mismatch: what the surplus is worth on today's forward curve, less what it is worth if rates hurt."""

    key = "cost_of_mismatch"
    example: ClassVar[Example] = {"levels": [0.9], "borrowing_spread": 0.01}
    presentation = PRESENTATION
    is_default = True
    uses_model_in_closed_form = True

    levels: OneOrMore[Level] = (0.99,)
    """The probabilities with which the cost must cover the loss, under the methods `simulation` and `moments`."""
    methods: OneOrMore[Literal["cfvm", "simulation", "moments"]] = ("cfvm", "simulation")
    """How the cost is found.

    `cfvm` takes the worst of the Cash Flow Valuation Method's four scenarios. `simulation` takes a quantile of
    simulated paths, and `moments` a quantile of a distribution fitted to three moments.
    """
    borrowing_spread: Annotated[Number, decimal_within(0, 0.2)] = 0.0
    """The spread added to the force of interest while the fund is in debt."""
    horizon: Years | None = None
    """The time in years to which the flows are accumulated. Left out, it is the last flow's. It cannot be earlier."""
    shift: Annotated[Number, decimal_within(0, 0.2)] = 0.03
    """The amount by which the four scenarios move the force of interest up or down."""
    quantiles: OneOrMore[Level] | None = None
    """The levels at which to report the distribution of the present value. Left out, none is reported."""
    scenarios: ScenarioTable | None = None
    """Interest rate scenarios of your own, which are valued beside the four."""

    @property
    def is_simulated(self) -> bool:
        return "simulation" in self.methods

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure:
        """The measure. Its horizon must reach the last flow, since the value is that of all the flows."""
        if "moments" in self.methods:
            cure = "Use  methods: [cfvm, simulation]"
            valuation_inputs.require(Capability.FIXED_PAYMENTS, at, cure)
            valuation_inputs.require(Capability.MOMENTS, at / "methods", cure)
        last_date = valuation_inputs.last_date
        if self.horizon and self.horizon < last_date - MINUTE:
            raise InputError(
                f"{at / 'horizon'}: {self.horizon:g} years is before the last cash flow of the liabilities and bonds, "
                f"at {last_date:.6g}, and no flow may be left out. Raise the horizon, or remove the key."
            )

        user_scenarios = self._read_scenarios(at, valuation_inputs)
        horizon = self.horizon or last_date
        valuation_inputs.derived_values["measures.cost_of_mismatch.horizon"] = horizon
        return CostOfMismatch(
            levels=self.levels,
            methods=self.methods,
            borrowing_spread=self.borrowing_spread,
            horizon=horizon,
            shift=self.shift,
            quantile_levels=self.quantiles or (),
            user_scenarios=user_scenarios,
            is_horizon_from_spec=bool(self.horizon),
        )

    def idle_keys(self, at: KeyPath) -> Iterator[IdleKey]:
        if self.methods == ("cfvm",):
            yield from self.idle_keys_among(at, "under the method cfvm alone", "levels", "quantiles")

    def _read_scenarios(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Mapping[str, NamedScenario]:
        if not self.scenarios:
            return {}
        reserved_names = (BASE, *cfvm_scenarios(1, 0))
        return self.scenarios.read(
            at / "scenarios", valuation_inputs.valuation_date, reserved_names, valuation_inputs.reader
        )
