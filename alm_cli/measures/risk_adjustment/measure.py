"""The risk adjustment, from the liabilities' value over their whole run-off with only insurance risks random.

    risk adjustment = quantile of the value at the confidence level - mean of the value

The value is on today's curve, and is of the business that is under contract.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from alm_cli.findings import Estimate, Finding, figure, notes
from alm_cli.measures.isolated_risks import outgo_with_only_insurance_risk
from alm_cli.measures.liability_value import liability_value
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.tail_checks import check_tail
from alm_cli.simulation.observer import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

_VALUE = "value"


@dataclass(frozen=True, eq=False)
class RiskAdjustment(Measure):
    """The risk adjustment at some confidence levels, and the levels that some given adjustments reach."""

    levels: tuple[float, ...]
    amounts: tuple[float, ...]
    """The adjustments whose confidence levels are wanted."""
    horizon: float
    insurance_exposures: frozenset[str]
    """The exposures that the economy's insurance risks cover."""

    precise_figures = ("risk_adjustment",)
    risk_figures = ("risk_adjustment",)

    @property
    def needs(self) -> Needs:
        return Needs(until=self.horizon)

    @property
    def tails(self) -> list[Tail]:
        return [Tail(_VALUE, level) for level in self.levels]

    def covered_exposures(self, market: set[str], process_risks: set[str]) -> set[str]:
        return process_risks | self.insurance_exposures

    def observe(self, batch: Batch) -> Observations:
        """The value on each path of the business that is under contract."""
        outgo = outgo_with_only_insurance_risk(batch)
        planned_shares = batch.projection.book.unbound_shares
        planned_outgo = sum(share * outgo.of_block(name).paid for name, share in planned_shares.items())
        return {_VALUE: batch.per_path(liability_value(batch, outgo.paid - planned_outgo))}

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The adjustment at each level, and the level that each given amount implies."""
        values = observations[_VALUE]
        distribution = sample.distribution(values)
        mean = sample.mean(values).value
        has_random_block = any(
            block.bound_share and block.has_process_risk for block in projection.book.blocks.values()
        )
        has_insurance_risk = has_random_block or bool(projection.economy.insurance_risks)
        no_risk_note = "" if has_insurance_risk else "No insurance risk is modelled."

        for level in self.levels:
            tail = check_tail("risk_adjustment", distribution, level)
            yield from tail.diagnostics
            adjustment = Estimate(0.0)
            if has_insurance_risk:
                std_error = sample.mean(distribution.influence(level) - values).std_error
                adjustment = Estimate(distribution.value_at(level) - mean, std_error)
            yield figure("risk_adjustment", "", adjustment, level=level, note=notes(tail.note, no_risk_note))

        for amount in self.amounts:
            implied_level = distribution.probability(mean + amount) if has_insurance_risk else None
            yield figure("implied_level", "", implied_level, scenario=f"{amount:.12g}", note=no_risk_note)
