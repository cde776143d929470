"""A quantile of the liabilities' value on today's curve, less its mean, with insurance risks alone random."""

from collections.abc import Iterator
from dataclasses import dataclass

from alm_cli.findings import Estimate, Finding, figure, notes
from alm_cli.measures.cautions import tail_check
from alm_cli.measures.horizon import insurance_alone, value_today
from alm_cli.measures.measure import Measure, Needs
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True, eq=False)
class RiskAdjustment(Measure):
    levels: tuple[float, ...]
    amounts: tuple[float, ...]
    """Whose levels are wanted."""
    horizon: float
    insurance: frozenset[str]
    """The exposures that the economy's insurance risks cover."""
    precise_figures = risk_figures = ("risk_adjustment",)

    @property
    def needs(self) -> Needs:
        return Needs(self.horizon)

    @property
    def tails(self) -> list[Tail]:
        return [Tail("value", level) for level in self.levels]

    def covers(self, market: set[str], process_risks: set[str]) -> set[str]:
        return process_risks | self.insurance

    def observe(self, batch: Batch) -> Observations:
        """The value of the business that is under contract."""
        outgo = insurance_alone(batch)
        planned = batch.projection.book.planned
        paid = outgo.paid - sum(share * outgo.of_block(name).paid for name, share in planned.items())
        return {"value": batch.per_path(value_today(batch, paid))}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        values, distribution = seen["value"], sample.distribution(seen["value"])
        mean = sample.mean(values).value
        is_random = any(block.bound and block.is_random for block in projection.book.blocks.values())
        none = "" if is_random or projection.economy.insurance_risks else "No insurance risk is modelled."
        for level in self.levels:
            checks, thin = tail_check("risk_adjustment", distribution, level)
            yield from checks
            error = None if none else sample.mean(distribution.influence(level) - values).std_error
            margin = Estimate(0.0 if none else distribution.at(level) - mean, error)
            yield figure("risk_adjustment", "", margin, level=level, note=notes(thin, none))
        for amount in self.amounts:
            implied = None if none else distribution.probability(mean + amount)
            yield figure("implied_level", "", implied, scenario=f"{amount:.12g}", note=none)
