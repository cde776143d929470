"""How uncertain each undiscounted reserve is, and how it was arrived at."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from alm_cli.findings import Finding, figure
from alm_cli.liabilities.liability import ReserveEstimate
from alm_cli.measures.measure import Measure, Needs
from alm_cli.simulation.projection import Block, Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True, eq=False)
class ReserveRisk(Measure):
    reserves: Mapping[str, ReserveEstimate]
    precise_figures = ("prediction_error",)

    @property
    def needs(self) -> Needs:
        return Needs(until=0.0)

    def observe(self, block: Block) -> Observations:
        return {name: block.per_path(block.outgo.totals[name]) for name in self.reserves}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        book = projection.book
        segments = {"total": tuple(book.blocks), **book.groups} | {name: (name,) for name in self.reserves}
        for segment, names in segments.items():
            if not set(names) <= self.reserves.keys():
                continue
            if len(names) == 1:
                yield from self.reserves[names[0]].prediction_errors(segment)
            why_none = next(filter(None, (self.reserves[name].why_not_simulated for name in names)), "")
            error = None if why_none else sample.moments(np.sum([seen[name] for name in names], axis=0))[1]
            yield figure("prediction_error", "bootstrap", error, segment=segment, note=why_none)
        for name, reserve in self.reserves.items():
            yield from reserve.workings(name)
