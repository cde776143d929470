"""The long-only mix, within bounds, that needs least target capital or required assets."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import permutations
from math import inf

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.fund import Fund
from alm_cli.findings import Figure, Finding, figure
from alm_cli.measures.measure import Measure, Needs
from alm_cli.scenarios.market import Market
from alm_cli.simulation.engine import Sampling, joined, sample_batch
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import BATCH_SIZE

SCENARIO = "best_mix"
_MOST_SEARCH_CELLS = 5_000_000
_MOST_SEARCH_PATHS = 50_000
_SEARCH_BATCHES_FROM = 10**9  # Far beyond any block of the run itself, which are therefore fresh.


@dataclass(frozen=True, eq=False)
class _RememberingFund(Fund):
    """Sector returns are the same for every mix tried."""

    known: dict[tuple[str, Market], Paths] = field(default_factory=dict)

    def growth(self, sector: str, market: Market) -> Paths:
        if (sector, market) not in self.known:
            self.known[sector, market] = super().growth(sector, market)
        return self.known[sector, market]


@dataclass(frozen=True, eq=False)
class BestMix(Measure):
    objective: Measure
    """With one method and one level."""
    figure_name: str
    bounds: Mapping[str, tuple[float, float]]
    sampling: Sampling
    best: Projection | None = None
    """Once the search has been made."""

    @property
    def needs(self) -> Needs:
        return self.objective.needs

    @property
    def tails(self) -> list[Tail]:
        return self.objective.tails

    def prepared(self, projection: Projection) -> Measure:
        """The search is made on paths of its own, and the run's paths then confirm its result."""
        return replace(self, best=projection.with_weights(self._search(projection)))

    def observe(self, batch: Batch) -> Observations:
        assert self.best
        return self.objective.observe(replace(batch, projection=self.best))

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        assert self.best
        row = self._figure(self.best, sample, seen)
        yield replace(row, scenario=SCENARIO)
        caution = "" if row.std_error is None else "Found on other paths, so nearby mixes may be as good."
        for sector, weight in self.best.fund.weights.items():
            value, note = (None, row.note) if row.value is None else (weight, caution)
            yield figure("best_mix", row.method, value, segment=sector, level=row.level, note=note)

    def _figure(self, projection: Projection, sample: Sample, seen: Observations) -> Figure:
        rows = self.objective.report(projection, sample, seen)
        return next(row for row in rows if isinstance(row, Figure) and row.measure == self.figure_name)

    def _search(self, projection: Projection) -> dict[str, float]:
        """Every mix is tried on the same paths, so that their differences are not noise."""
        sectors, batches, until = list(projection.fund.weights), [], self.needs.until
        if until is not None:
            grid = projection.grid.until(until)
            points = len((projection.grid if projection.book.is_random else grid).times)
            paths = min(self.sampling.paths, _MOST_SEARCH_PATHS, max(_MOST_SEARCH_CELLS // points, BATCH_SIZE))
            starts = range(0, paths if projection.is_random else 1, BATCH_SIZE)
            size = min(paths, BATCH_SIZE) if projection.is_random else 1
            batches = [
                sample_batch(projection, grid, self.sampling.seed, _SEARCH_BATCHES_FROM + start, size)
                for start in starts
            ]
        sample = Sample(np.concatenate([batch.weights for batch in batches]) if batches else np.ones(1))
        remembering = projection.with_weights(
            projection.fund.weights, _RememberingFund(**vars(projection.fund_on_grid))
        )

        def cost(weights: Vector) -> float:
            trial = remembering.with_weights(dict(zip(sectors, weights.tolist(), strict=True)))
            seen = [self.objective.observe(replace(batch, projection=trial)) for batch in batches]
            value = self._figure(trial, sample, joined(seen) if seen else {}).value
            return inf if value is None else value

        low, high = np.array([self.bounds.get(sector, (0.0, 1.0)) for sector in sectors]).T
        weights = _pattern_search(cost, low, high, 1e-7 if sample.is_exact else 4e-3)
        return dict(zip(sectors, weights.tolist(), strict=True))


def _pattern_search(cost: Callable[[Vector], float], low: Vector, high: Vector, precision: float) -> Vector:
    """From the best of a few corners, moves weight between pairs of sectors in ever smaller steps."""
    room, spare = high - low, 1 - low.sum()
    starts = [low + room * spare / (room.sum() or 1)]
    for first in range(len(low)):
        order = np.roll(np.arange(len(low)), -first)
        starts.append(low.copy())
        starts[-1][order] += np.diff(np.minimum(np.cumsum(room[order]), spare), prepend=0)
    least, best = min(((cost(start), start) for start in starts), key=lambda tried: tried[0])
    step = 0.25
    while step >= precision:
        before = least
        for giver, taker in permutations(range(len(low)), 2):
            if (moved := min(step, best[giver] - low[giver], high[taker] - best[taker])) > 1e-12:
                trial = best.copy()
                trial[[giver, taker]] += -moved, moved
                if (value := cost(trial)) < least:
                    least, best = value, trial
        if not least < before:
            step /= 2
    return np.asarray(best)
