"""Required assets and the provision for adverse deviation (Taylor 1990, sections 5.2, 6.3, 7.3 and 8)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from alm_cli.cash_flows import CashFlows
from alm_cli.measures.cautions import model_note, tail_check
from alm_cli.measures.findings import Detail, Finding, figure, notes
from alm_cli.measures.variance_split import observe_split, variance_shares
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Block, Observations, Projection
from alm_cli.simulation.sample import Distribution, Estimate, Sample


@dataclass(frozen=True)
class Pad:
    levels: tuple[float, ...]
    basis: Literal["asset_mix", "risk_free"]
    methods: tuple[str, ...]

    @property
    def tails(self) -> list[Tail]:
        main = {"total", self.methods[0]}
        return [Tail(name, level, name not in main) for name in {*main, *self.methods} for level in self.levels]

    def paths_until(self, projection: Projection) -> float:
        return projection.book.expected.end

    def observe(self, block: Block) -> Observations:
        projection, rows = block.projection, slice(block.projection.last_payment + 1)
        seen = observe_split(block, lambda outgo: block.funding(outgo[rows]).needed)
        if "liability" in self.methods:
            outgo = projection.expected_outgo[:, None] + (block.outgo.paid - block.outgo.systematic)
            seen["liability"] = block.per_path(projection.as_expected.funding(outgo[rows]).needed)
        for name in self._own_provisions(projection):
            seen[f"block {name}"] = block.per_path(block.funding(block.outgo.by_block[name][rows]).needed)
        return seen

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        central, caution = self._central(projection, projection.book.expected), model_note(projection)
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
            yield self._table(method, distribution)
        yield from variance_shares("variance_share", sample, seen)
        yield from self._by_block(projection, sample, seen, central)

    def _central(self, projection: Projection, flows: CashFlows) -> float:
        return projection.run_off_value(flows) if self.basis == "asset_mix" else projection.curve.value(flows)

    def _own_provisions(self, projection: Projection) -> list[str]:
        book = projection.book
        return list(book.blocks) if book.is_random and len(book.blocks) > 1 and "total" in self.methods else []

    def _by_block(
        self, projection: Projection, sample: Sample, seen: Observations, central: float
    ) -> Iterator[Finding]:
        """Each block's provision if it stood alone, and what holding them together saves."""
        names = self._own_provisions(projection)
        for level in self.levels if names else ():
            whole = sample.distribution(seen["total"])
            saving, influence = central - whole.at(level), -whole.influence(level)
            for name in names:
                own, own_central = (
                    sample.distribution(seen[f"block {name}"]),
                    self._central(projection, projection.book.blocks[name].expected),
                )
                required = own.quantile(level)
                yield figure("required_assets", "total", required, segment=name, level=level)
                yield figure("pad", "total", required + -own_central, segment=name, level=level)
                saving, influence = saving + required.value - own_central, influence + own.influence(level)
            yield figure("diversification", "", Estimate(saving, sample.mean(influence).std_error), level=level)

    def _table(self, method: str, distribution: Distribution) -> Detail:
        levels, values, errors = distribution.table(self.levels)
        return Detail(
            "distribution",
            {
                "method": [method] * len(levels),
                "level": levels,
                "required_assets": values,
                "std_error": errors,
            },
        )
