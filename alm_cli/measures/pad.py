"""Required assets and the provision for adverse deviation (Taylor 1990, sections 5.2, 6.3 and 7.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from alm_cli.measures.cautions import model_note, tail_check
from alm_cli.measures.findings import Finding, figure, notes
from alm_cli.measures.variance_split import observe_split, variance_shares
from alm_cli.simulation.engine import Observations
from alm_cli.simulation.projection import Block, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True)
class Pad:
    levels: tuple[float, ...]
    basis: Literal["asset_mix", "risk_free"]
    methods: tuple[str, ...]

    def paths_until(self, projection: Projection) -> float:
        return projection.book.expected.end

    def observe(self, block: Block) -> Observations:
        rows = slice(block.projection.last_payment + 1)
        seen = observe_split(block, lambda outgo: block.funding(outgo[rows]).needed)
        if "liability" in self.methods:
            outgo = block.projection.expected_outgo[:, None] + (block.outgo.paid - block.outgo.systematic)
            seen["liability"] = block.per_path(block.projection.as_expected.funding(outgo[rows]).needed)
        return seen

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        flows = projection.book.expected
        central = projection.run_off_value(flows) if self.basis == "asset_mix" else projection.curve.value(flows)
        caution = model_note(projection)
        for method in self.methods:
            distribution = sample.distribution(seen.get(method, seen["total"]))
            for level in self.levels:
                checks, thin = tail_check("pad", distribution, level)
                yield from checks if method == self.methods[0] else ()
                required, note = distribution.quantile(level), notes(thin, caution)
                yield figure("required_assets", method, required, level=level, note=note)
                yield figure("pad", method, required + -central, level=level, note=note)
                if central > projection.negligible:
                    yield figure("asset_multiplier", method, required * (1 / central), level=level, note=note)
                else:
                    why = "The central estimate is not positive, so a multiple of it has no meaning."
                    yield figure("asset_multiplier", method, None, level=level, note=why)
            adequate = distribution.probability(projection.fund.market_value + projection.negligible)
            yield figure("probability_of_adequacy", method, adequate, note=caution)
        yield from variance_shares("variance_share", sample, seen)
