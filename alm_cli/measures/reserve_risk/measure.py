"""How uncertain each undiscounted reserve is, and how it was arrived at."""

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
    reserves: Mapping[str, ReserveEstimate]
    precise_figures = ("prediction_error",)

    @property
    def needs(self) -> Needs:
        return Needs(until=0.0)

    def observe(self, batch: Batch) -> Observations:
        return {name: batch.per_path(batch.outgo.totals[name]) for name in self.reserves}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        book = projection.book
        for segment, names in book.segments.items():
            if not set(names) <= self.reserves.keys():
                continue
            gross = "Before reinsurance." if any(book.blocks[name].ceded for name in names) else ""
            for row in self._errors(book, segment, sample, seen):
                yield replace(row, note=notes(row.note, gross))
        for name, reserve in self.reserves.items():
            yield from reserve.workings(name)

    def _errors(self, book: Book, segment: str, sample: Sample, seen: Observations) -> Iterator[Figure]:
        """One line's in closed form; and the deviation of the samples, where those forms do not give it."""
        names = book.segments[segment]
        reserves = [self.reserves[name] for name in names]
        exact = list(reserves[0].prediction_errors(segment)) if len(names) == 1 else []
        yield from (_converted(row, book.blocks[names[0]]) for row in exact)
        method = reserves[0].method if len({reserve.method for reserve in reserves}) == 1 else "simulation"
        if all(row.method != method for row in exact):
            why_none = next(filter(None, (reserve.why_not_simulated for reserve in reserves)), "")
            caution = next(filter(None, (reserve.caution for reserve in reserves)), "")
            error = None if why_none else sample.moments(np.sum([seen[name] for name in names], axis=0))[1]
            yield figure("prediction_error", method, error, segment=segment, note=why_none or caution)


def _converted(row: Figure, block: Block) -> Figure:
    """A reserve's error in the spec's currency. Its workings stay in the triangle's."""
    own = float(block.source.expected.amounts.sum())
    rate = float(block.gross.expected.amounts.sum()) / own if own else 1.0
    if row.value is None or rate == 1:
        return row
    note = notes(row.note, "Converted at the reserve's mean forward exchange rate.")
    return replace(row, value=row.value * rate, note=note)
