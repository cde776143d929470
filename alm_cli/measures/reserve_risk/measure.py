"""The prediction error of each undiscounted reserve, and the workings by which the reserve was arrived at."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.findings import Figure, Finding, figure, notes
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.liability import ReserveEstimate
from alm_cli.measures.measure import Measure, Needs
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True, eq=False)
class ReserveRisk(Measure):
    """The prediction errors of the blocks that were reserved from their own claims, before reinsurance."""

    reserves: Mapping[str, ReserveEstimate]
    """The reserve of each such block."""

    precise_figures = ("prediction_error",)

    @property
    def needs(self) -> Needs:
        return Needs(until=0.0)

    def observe(self, batch: Batch) -> Observations:
        """What each block pays in all, on each path."""
        return {name: batch.per_path(batch.outgo.gross_totals[name]) for name in self.reserves}

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The prediction errors of each segment that has only such blocks, and then each block's workings."""
        book = projection.book
        for segment, block_names in book.segments.items():
            if not all(name in self.reserves for name in block_names):
                continue
            is_reinsured = any(book.blocks[name].ceded for name in block_names)
            reinsurance_note = "Before reinsurance." if is_reinsured else ""
            for row in self._prediction_errors(book, segment, sample, observations):
                yield replace(row, note=notes(row.note, reinsurance_note))
        for name, reserve in self.reserves.items():
            yield from reserve.workings(name)

    def _prediction_errors(
        self, book: Book, segment: str, sample: Sample, observations: Observations
    ) -> Iterator[Figure]:
        """A single block's errors in closed form, and the simulated standard deviation if no closed form gives it."""
        block_names = book.segments[segment]
        reserves = [self.reserves[name] for name in block_names]
        closed_forms = list(reserves[0].prediction_errors(segment)) if len(block_names) == 1 else []
        for row in closed_forms:
            yield _in_spec_currency(row, book.blocks[block_names[0]])

        methods = {reserve.method for reserve in reserves}
        method = reserves[0].method if len(methods) == 1 else "simulation"
        if any(row.method == method for row in closed_forms):
            return

        reasons_for_none = [reserve.why_not_simulated for reserve in reserves if reserve.why_not_simulated]
        if reasons_for_none:
            yield figure("prediction_error", method, None, segment=segment, note=reasons_for_none[0])
            return
        total_payments = np.sum([observations[name] for name in block_names], axis=0)
        _, standard_deviation, _ = sample.moments(total_payments)
        first_caution = next((reserve.caution for reserve in reserves if reserve.caution), "")
        yield figure("prediction_error", method, standard_deviation, segment=segment, note=first_caution)


def _in_spec_currency(row: Figure, block: Block) -> Figure:
    """A reserve's error converted to the spec's currency. The reserve's workings stay in the triangle's."""
    local_reserve = float(block.source.expected.amounts.sum())
    converted_reserve = float(block.gross.expected.amounts.sum())
    exchange_rate = converted_reserve / local_reserve if local_reserve else 1.0
    if row.value is None or exchange_rate == 1:
        return row
    note = notes(row.note, "Converted at the reserve's mean forward exchange rate.")
    return replace(row, value=row.value * exchange_rate, note=note)
