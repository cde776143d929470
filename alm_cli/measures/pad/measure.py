"""Required assets and the provision for adverse deviation (Taylor 1990, sections 5.2, 6.3, 7.3 and 8)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from alm_cli.findings import Detail, Estimate, Finding, figure, notes
from alm_cli.measures.cautions import NOTHING_IS_ENOUGH, is_out_of_reach, model_note, tail_check
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.pad.overtaking import overtaking_level
from alm_cli.measures.variance_split import observe_split, variance_shares
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Distribution, Sample


@dataclass(frozen=True, eq=False)
class Pad(Measure):
    """The required assets at a level are that quantile of the starting assets that just meet every payment."""

    levels: tuple[float, ...]
    basis: Literal["asset_mix", "risk_free"]
    methods: tuple[str, ...]
    horizon: float
    by_block: bool = True
    precise_figures = ("pad",)
    risk_figures = ("pad", "required_assets", "probability_of_adequacy")

    @property
    def tails(self) -> list[Tail]:
        main = {"total", self.methods[0]}
        return [Tail(name, level, name not in main) for name in {*main, *self.methods} for level in self.levels]

    @property
    def needs(self) -> Needs:
        return Needs(self.horizon)

    def observe(self, batch: Batch) -> Observations:
        projection, rows = batch.projection, slice(batch.projection.last_payment + 1)
        seen = observe_split(batch, lambda outgo: batch.funding(outgo[rows]).needed)
        if "liability" in self.methods:
            outgo = projection.expected_outgo[:, None] + (batch.outgo.paid - batch.given_the_market)
            seen["liability"] = batch.per_path(projection.as_expected.funding(outgo[rows]).needed)
        for name in self._own_provisions(projection):
            flows = projection.book.blocks[name].expected
            if (needed := batch.needed_alone(flows, batch.outgo.of_block(name).paid)) is not None:
                seen[f"block {name}"] = needed
        return seen

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        """The provision is the required assets less the central estimate, and the multiplier is their ratio."""
        central, caution = self._central(projection, "total"), model_note(projection)
        for method in self.methods:
            distribution = sample.distribution(seen.get(method, seen["total"]))
            for level in self.levels:
                checks, thin = tail_check("pad", distribution, level)
                yield from checks if method == self.methods[0] else ()
                required, note = distribution.quantile(level), notes(thin, caution)
                if is_out_of_reach(projection, required.value):
                    yield from _none_enough(("required_assets", "pad", "asset_multiplier"), method, "total", level)
                    continue
                yield figure("required_assets", method, required, level=level, note=note)
                yield figure("pad", method, required + -central, level=level, note=note)
                if central > projection.negligible:
                    yield figure("asset_multiplier", method, required * (1 / central), level=level, note=note)
                else:
                    why = "The central estimate is not positive, so a multiple of it has no meaning."
                    yield figure("asset_multiplier", method, None, level=level, note=why)
            adequate = distribution.probability(projection.fund.market_value + projection.negligible)
            yield figure("probability_of_adequacy", method, adequate, note=caution)
            yield self._table(projection, method, distribution)
        yield from variance_shares("variance_share", sample, seen)
        yield from self._by_block(projection, sample, seen, central)

    def against_base(self, base: Sequence[Finding], own: Sequence[Finding]) -> Sequence[Finding]:
        return overtaking_level(base, own)

    def _central(self, projection: Projection, segment: str) -> float:
        if self.basis == "asset_mix":
            return projection.run_off_value(projection.book.expected_of(segment))
        return projection.sheet.value().of_blocks(projection.book.segments[segment])

    def _own_provisions(self, projection: Projection) -> list[str]:
        book = projection.book
        is_wanted = self.by_block and "total" in self.methods
        return list(book.blocks) if is_wanted and projection.has_insurance_risk and len(book.blocks) > 1 else []

    def _by_block(
        self, projection: Projection, sample: Sample, seen: Observations, central: float
    ) -> Iterator[Finding]:
        """Each block's provision if it stood alone, and what holding them together saves."""
        names = self._own_provisions(projection)
        for level in self.levels if names else ():
            whole = sample.distribution(seen["total"])
            saving, influence = central - whole.at(level), -whole.influence(level)
            why_none = NOTHING_IS_ENOUGH if is_out_of_reach(projection, whole.at(level)) else ""
            for name in names:
                if f"block {name}" not in seen:
                    why_none = f"The net value of {name} is not always positive, so no bonds match it alone."
                    yield from _none_enough(("required_assets", "pad"), "total", name, level, why_none)
                    continue
                own = sample.distribution(seen[f"block {name}"])
                required = own.quantile(level)
                if is_out_of_reach(projection, required.value):
                    why_none = NOTHING_IS_ENOUGH
                    yield from _none_enough(("required_assets", "pad"), "total", name, level)
                    continue
                own_central = self._central(projection, name)
                yield figure("required_assets", "total", required, segment=name, level=level)
                yield figure("pad", "total", required + -own_central, segment=name, level=level)
                saving, influence = saving + required.value - own_central, influence + own.influence(level)
            saved = None if why_none else Estimate(saving, sample.mean(influence).std_error)
            yield figure("diversification", "", saved, level=level, note=why_none)

    def _table(self, projection: Projection, method: str, distribution: Distribution) -> Detail:
        levels, values, errors = distribution.table(self.levels)
        values, errors = (np.where(is_out_of_reach(projection, values), np.nan, column) for column in (values, errors))
        columns = {"level": levels, "required_assets": values, "std_error": errors}
        return Detail("distribution", {"method": [method] * len(levels), **columns})


def _none_enough(
    measures: tuple[str, ...], method: str, segment: str, level: float, why: str = NOTHING_IS_ENOUGH
) -> Iterator[Finding]:
    return (figure(measure, method, None, segment=segment, level=level, note=why) for measure in measures)
