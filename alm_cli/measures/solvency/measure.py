"""The solvency measure: the SCR, the risk margin, own funds and the solvency ratio.

By simulation, the SCR is a quantile of the one-year loss, which is today's surplus less next year's, discounted.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from alm_cli.findings import Finding, figure, notes
from alm_cli.measures.horizon_cautions import horizon_cautions
from alm_cli.measures.isolated_risks import outgo_with_only_insurance_risk
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.model_gap import model_note
from alm_cli.measures.solvency.by_risk import SIMULATION, observe_by_risk, report_by_risk
from alm_cli.measures.solvency.one_year_loss import ONE_YEAR, earned_insurance_loss, one_year_loss
from alm_cli.measures.solvency.own_funds import own_funds_and_ratio
from alm_cli.measures.solvency.risk_margin import CostOfCapital
from alm_cli.measures.solvency.simulated_run_off import SimulatedRunOff
from alm_cli.measures.solvency.standard_formula.scr import StandardFormula
from alm_cli.measures.tail_checks import check_tail
from alm_cli.simulation.observer import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

# The names of the observations. Importance sampling takes tails in the order of their names.
_ONE_YEAR_LOSS = "one-year loss"
_INSURANCE_LOSS = "insurance loss"


@dataclass(frozen=True, eq=False)
class Solvency(Measure):
    """The solvency position by simulation, by the standard formula, or by both."""

    level: float
    """The probability with which the simulated SCR covers the one-year loss."""
    is_simulated: bool
    cost_of_capital: CostOfCapital
    formula: StandardFormula | None = None
    formula_exposures: frozenset[str] = frozenset()
    """The exposures that the standard formula allows for."""
    omitted_parts: tuple[str, ...] = ()
    scr_only: bool = False
    """Whether the simulation stops at the total SCR, with no split by risk and no risk margin."""
    run_off: SimulatedRunOff | None = None
    """How the simulated SCR for insurance risk runs off. It is set when the measure is prepared."""

    precise_figures = ("capital_requirement",)
    risk_figures = ("capital_requirement", "solvency_ratio")

    @property
    def needs(self) -> Needs:
        if self.is_simulated:
            return Needs(until=ONE_YEAR, times=[ONE_YEAR], revaluation_date=ONE_YEAR)
        return Needs()

    @property
    def tails(self) -> list[Tail]:
        return [Tail(_ONE_YEAR_LOSS, self.level), Tail(_INSURANCE_LOSS, self.level)]

    def covered_exposures(self, market: set[str], process_risks: set[str]) -> set[str]:
        if self.is_simulated:
            return market | process_risks
        return set(self.formula_exposures)

    def for_importance_sampling(self) -> "Solvency":
        return replace(self, scr_only=True, run_off=None)

    def prepare(self, projection: Projection) -> "Solvency":
        if self.is_simulated and not self.scr_only:
            return replace(self, run_off=SimulatedRunOff.of(projection, ONE_YEAR))
        return self

    def observe(self, batch: Batch) -> Observations:
        """The one-year loss on each path, and what is needed to split it by risk and to find the risk margin."""
        batch = batch.revalued_on(ONE_YEAR)
        insurance_outgo = outgo_with_only_insurance_risk(batch)
        loss = one_year_loss(batch, batch.outgo.reestimated)
        observations = {_ONE_YEAR_LOSS: loss, _INSURANCE_LOSS: earned_insurance_loss(batch, insurance_outgo)}
        if not self.scr_only:
            observations.update(observe_by_risk(batch, loss))
        if self.run_off:
            observations.update(self.run_off.observe(batch, insurance_outgo))
        return observations

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        if self.is_simulated:
            yield from self._report_simulation(projection, sample, observations)
        if self.formula:
            yield from self.formula.report(projection, self.cost_of_capital)

    def _report_simulation(
        self, projection: Projection, sample: Sample, observations: Observations
    ) -> Iterator[Finding]:
        """The simulated SCR, its split by risk, and the risk margin, own funds and ratio that go with it."""
        level = self.level
        losses = observations[_ONE_YEAR_LOSS]
        distribution = sample.distribution(losses)
        tail = check_tail("capital_requirement", distribution, level)
        scr = distribution.quantile(level)
        note = notes(tail.note, model_note(projection))
        yield figure("capital_requirement", SIMULATION, scr, level=level, note=note)
        yield from tail.diagnostics
        if not self.run_off:
            return

        yield from report_by_risk(projection, sample, observations, losses, level)
        risk_margin = self.run_off.risk_margin(projection, sample, observations, level, self.cost_of_capital)
        yield self.cost_of_capital.risk_margin_row(SIMULATION, risk_margin)
        yield from own_funds_and_ratio(
            projection, SIMULATION, scr=scr, risk_margin=risk_margin, ratio_note=note, level=level
        )
        yield from horizon_cautions(projection, ONE_YEAR)
