"""Required assets and the provision for adverse deviation (Taylor 1990, sections 5.2, 6.3, 7.3 and 8).

On each path, some amount of starting assets would leave nothing after the last payment. At a level p,

    required assets  = the quantile of that amount at p
    PAD              = required assets - central estimate
    asset multiplier = required assets / central estimate          (the lambda of eq. 5.2.10 and 7.3.6)

The probability of adequacy is the probability that the assets held are at least that amount (eq. 5.1.14).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.findings import Detail, Estimate, Finding, figure, notes
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.model_gap import model_note
from alm_cli.measures.pad.overtaking import overtaking_level
from alm_cli.measures.tail_checks import NOTHING_IS_ENOUGH, check_tail, is_out_of_reach
from alm_cli.measures.variance_split import TOTAL, observe_variance_split, variance_shares
from alm_cli.simulation.observer import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Distribution, Sample

_BLOCK = "block "
"""The prefix of the observations of each block alone. The whole book's are under the names of the methods."""


@dataclass(frozen=True, eq=False)
class Pad(Measure):
    """The provision for adverse deviation, for the whole book and for each block alone."""

    levels: tuple[float, ...]
    basis: Literal["asset_mix", "risk_free"]
    """The central estimate to which the provision is added."""
    methods: tuple[str, ...]
    horizon: float
    """The time of the last payment, in years."""
    by_block: bool = True
    """Whether each block's stand-alone provision is wanted."""

    precise_figures = ("pad",)
    risk_figures = ("pad", "required_assets", "probability_of_adequacy")

    @property
    def tails(self) -> list[Tail]:
        main_methods = {TOTAL, self.methods[0]}
        tails = []
        for method in {*main_methods, *self.methods}:
            is_minor = method not in main_methods
            tails += [Tail(method, level, is_minor) for level in self.levels]
        return tails

    @property
    def needs(self) -> Needs:
        return Needs(until=self.horizon)

    def observe(self, batch: Batch) -> Observations:
        """The starting assets that each path requires: by each method, and for each block alone."""
        projection = batch.projection
        up_to_last_payment = slice(projection.last_payment_point + 1)

        def required_assets(outgo: Paths) -> Vector:
            return batch.funding(outgo[up_to_last_payment]).assets_needed

        observations = observe_variance_split(batch, required_assets)
        if "liability" in self.methods:
            outgo = projection.expected_outgo[:, None] + (batch.outgo.paid - batch.mean_outgo_given_market)
            at_expected_returns = projection.as_expected.funding(outgo[up_to_last_payment])
            observations["liability"] = batch.per_path(at_expected_returns.assets_needed)
        for name in self._standalone_blocks(projection):
            expected_flows = projection.book.blocks[name].expected
            required_alone = batch.stand_alone_required_assets(expected_flows, batch.outgo.of_block(name).paid)
            if required_alone is not None:
                observations[_BLOCK + name] = required_alone
        return observations

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The figures by each method, the split of their variance, and each block's stand-alone figures."""
        central_estimate = self._central_estimate(projection, "total")
        note = model_note(projection)
        for method in self.methods:
            # If the liabilities are certain, investment risk is not observed apart from the total.
            distribution = sample.distribution(observations.get(method, observations[TOTAL]))
            for level in self.levels:
                tail = check_tail("pad", distribution, level)
                if method == self.methods[0]:
                    yield from tail.diagnostics
                required = distribution.quantile(level)
                yield from _provision_rows(
                    projection, method, level, required, central_estimate, note=notes(tail.note, note)
                )
            adequacy = distribution.probability(projection.fund.market_value + projection.negligible)
            yield figure("probability_of_adequacy", method, adequacy, note=note)
            yield self._distribution_table(projection, method, distribution)

        yield from variance_shares("variance_share", sample, observations)
        if self._standalone_blocks(projection):
            for level in self.levels:
                yield from self._standalone_provisions(projection, sample, observations, central_estimate, level)

    def compare_with_base(self, base_findings: Sequence[Finding], run_findings: Sequence[Finding]) -> Sequence[Finding]:
        return overtaking_level(base_findings, run_findings)

    def _central_estimate(self, projection: Projection, segment: str) -> float:
        if self.basis == "asset_mix":
            return projection.run_off_value(projection.book.expected_of(segment))
        return projection.sheet.value().of_blocks(projection.book.segments[segment])

    def _standalone_blocks(self, projection: Projection) -> list[str]:
        """The blocks that get a provision of their own: all of them, if there are several and some insurance risk."""
        blocks = projection.book.blocks
        if self.by_block and TOTAL in self.methods and projection.has_insurance_risk and len(blocks) > 1:
            return list(blocks)
        return []

    def _standalone_provisions(
        self, projection: Projection, sample: Sample, observations: Observations, central_estimate: float, level: float
    ) -> Iterator[Finding]:
        """Each block's provision if it stood alone, and what holding the blocks together saves.

        diversification = sum of the blocks' stand-alone PADs - the whole book's PAD
        """
        total = sample.distribution(observations[TOTAL])
        diversification = central_estimate - total.value_at(level)
        influence = -total.influence(level)
        why_none = NOTHING_IS_ENOUGH if is_out_of_reach(projection, total.value_at(level)) else ""

        for name in self._standalone_blocks(projection):
            if _BLOCK + name not in observations:
                why_none = f"The net value of {name} is not always positive, so no bonds match it alone."
                yield from _empty_block_rows(name, level, why_none)
                continue
            standalone = sample.distribution(observations[_BLOCK + name])
            required = standalone.quantile(level)
            if is_out_of_reach(projection, required.value):
                why_none = NOTHING_IS_ENOUGH
                yield from _empty_block_rows(name, level, why_none)
                continue

            block_estimate = self._central_estimate(projection, name)
            pad = Estimate(required.value - block_estimate, required.std_error)
            yield figure("required_assets", TOTAL, required, segment=name, level=level)
            yield figure("pad", TOTAL, pad, segment=name, level=level)
            diversification = diversification + required.value - block_estimate
            influence = influence + standalone.influence(level)

        estimate = None if why_none else Estimate(diversification, sample.mean(influence).std_error)
        yield figure("diversification", "", estimate, level=level, note=why_none)

    def _distribution_table(self, projection: Projection, method: str, distribution: Distribution) -> Detail:
        """The required assets at many levels. They are blank where no assets are enough."""
        levels, required_assets, std_errors = distribution.table(self.levels)
        is_blank = is_out_of_reach(projection, required_assets)
        columns = {
            "level": levels,
            "required_assets": np.where(is_blank, np.nan, required_assets),
            "std_error": np.where(is_blank, np.nan, std_errors),
        }
        return Detail("distribution", {"method": [method] * len(levels), **columns})


def _provision_rows(
    projection: Projection, method: str, level: float, required: Estimate, central_estimate: float, note: str
) -> Iterator[Finding]:
    """The whole book's required assets, PAD and asset multiplier at one level."""
    if is_out_of_reach(projection, required.value):
        for name in ("required_assets", "pad", "asset_multiplier"):
            yield figure(name, method, None, level=level, note=NOTHING_IS_ENOUGH)
        return

    pad = Estimate(required.value - central_estimate, required.std_error)
    yield figure("required_assets", method, required, level=level, note=note)
    yield figure("pad", method, pad, level=level, note=note)
    if central_estimate > projection.negligible:
        yield figure("asset_multiplier", method, required * (1 / central_estimate), level=level, note=note)
    else:
        why_none = "The central estimate is not positive, so a multiple of it has no meaning."
        yield figure("asset_multiplier", method, None, level=level, note=why_none)


def _empty_block_rows(block: str, level: float, why_none: str) -> Iterator[Finding]:
    for name in ("required_assets", "pad"):
        yield figure(name, TOTAL, None, segment=block, level=level, note=why_none)
