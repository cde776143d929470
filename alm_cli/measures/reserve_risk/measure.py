"""How uncertain each undiscounted reserve is, and how it was arrived at."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.findings import Figure, Finding, figure, notes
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
        segments = {"total": tuple(book.blocks), **book.groups} | {name: (name,) for name in self.reserves}
        for segment, names in segments.items():
            if not set(names) <= self.reserves.keys():
                continue
            gross = "Before reinsurance." if any(book.blocks[name].ceded for name in names) else ""
            for row in self._errors(segment, names, sample, seen):
                yield replace(row, note=notes(row.note, gross))
        for name, reserve in self.reserves.items():
            yield from reserve.workings(name)

    def _errors(self, segment: str, names: Sequence[str], sample: Sample, seen: Observations) -> Iterator[Figure]:
        """One line's in closed form; and the deviation of the samples, where those forms do not give it."""
        reserves = [self.reserves[name] for name in names]
        exact = list(reserves[0].prediction_errors(segment)) if len(names) == 1 else []
        yield from exact
        method = reserves[0].method if len({reserve.method for reserve in reserves}) == 1 else "simulation"
        if all(row.method != method for row in exact):
            why_none = next(filter(None, (reserve.why_not_simulated for reserve in reserves)), "")
            caution = next(filter(None, (reserve.caution for reserve in reserves)), "")
            error = None if why_none else sample.moments(np.sum([seen[name] for name in names], axis=0))[1]
            yield figure("prediction_error", method, error, segment=segment, note=why_none or caution)
