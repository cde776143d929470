"""The long-only mix, within bounds, that needs the least target capital, required assets or SCR."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import inf

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.fund import Fund
from alm_cli.findings import Figure, Finding, figure
from alm_cli.measures.best_mix.pattern_search import pattern_search
from alm_cli.measures.measure import Measure, Needs
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.simulation.engine import Sampling, join_observations, plain_batch
from alm_cli.simulation.observer import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import BATCH_SIZE

NO_BOUNDS = (0.0, 1.0)
"""The least and most weight of a sector that the spec does not bound."""

_MOST_SEARCH_PATHS = 50_000
_MOST_SEARCH_CELLS = 5_000_000
"""The limit on the search's paths times their points, all of which stay in memory."""
_FIRST_SEARCH_BATCH = 10**9
"""The search's batches are numbered far beyond any of the run's own, so that the run's paths are fresh."""
_EXACT_PRECISION = 1e-7
_SIMULATED_PRECISION = 4e-3


@dataclass(frozen=True, eq=False)
class _CachingFund(Fund):
    """A fund that remembers its sectors' returns, which are the same for every mix tried."""

    growth_cache: dict[tuple[str, MarketPaths], Paths] = field(default_factory=dict)

    def growth(self, sector: str, market: MarketPaths) -> Paths:
        if (sector, market) not in self.growth_cache:
            self.growth_cache[sector, market] = super().growth(sector, market)
        return self.growth_cache[sector, market]


@dataclass(frozen=True, eq=False)
class BestMix(Measure):
    """The mix that minimises another measure's figure, and that figure for it."""

    objective: Measure
    """The measure to be minimised, with one method and one level."""
    figure_name: str
    """The name of the objective's figure that is minimised."""
    bounds: Mapping[str, tuple[float, float]]
    """The least and most weight, by sector."""
    sampling: Sampling
    best_projection: Projection | None = None
    """The projection with the best mix. It is set when the measure is prepared."""

    @property
    def needs(self) -> Needs:
        return self.objective.needs

    @property
    def tails(self) -> list[Tail]:
        return self.objective.tails

    def prepare(self, projection: Projection) -> Measure:
        """The search is made on paths of its own, and the run's paths then confirm its result."""
        return replace(self, best_projection=projection.with_weights(self._search(projection)))

    def observe(self, batch: Batch) -> Observations:
        assert self.best_projection
        return self.objective.observe(replace(batch, projection=self.best_projection))

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The objective's figure for the best mix, and that mix's weights. They are empty if the figure is."""
        assert self.best_projection
        row = self._objective_row(self.best_projection, sample, observations)
        yield replace(row, scenario="best_mix")

        note = "" if row.std_error is None else "Found on other paths, so nearby mixes may be as good."
        for sector, weight in self.best_projection.fund.weights.items():
            if row.value is None:
                yield figure("best_mix", row.method, None, segment=sector, level=row.level, note=row.note)
            else:
                yield figure("best_mix", row.method, weight, segment=sector, level=row.level, note=note)

    def _objective_row(self, projection: Projection, sample: Sample, observations: Observations) -> Figure:
        findings = self.objective.report(projection, sample, observations)
        return next(row for row in findings if isinstance(row, Figure) and row.measure == self.figure_name)

    def _search(self, projection: Projection) -> dict[str, float]:
        """The best weights. Every mix is tried on the same paths, so that their differences are not noise."""
        sectors = list(projection.fund.weights)
        batches = self._search_batches(projection)
        path_weights = np.concatenate([batch.weights for batch in batches]) if batches else np.ones(1)
        sample = Sample(path_weights)
        caching_fund = _CachingFund(**vars(projection.fund_on_grid))
        caching_projection = projection.with_weights(projection.fund.weights, caching_fund)

        def by_sector(weights: Vector) -> dict[str, float]:
            return dict(zip(sectors, weights.tolist(), strict=True))

        def cost_of(weights: Vector) -> float:
            trial = caching_projection.with_weights(by_sector(weights))
            by_batch = [self.objective.observe(replace(batch, projection=trial)) for batch in batches]
            observations = join_observations(by_batch) if by_batch else {}
            value = self._objective_row(trial, sample, observations).value
            return inf if value is None else value

        lowest, highest = np.array([self.bounds.get(sector, NO_BOUNDS) for sector in sectors]).T
        precision = _EXACT_PRECISION if sample.is_exact else _SIMULATED_PRECISION
        return by_sector(pattern_search(cost_of, lowest, highest, precision))

    def _search_batches(self, projection: Projection) -> list[Batch]:
        """The paths on which mixes are tried: none for a closed form, and just one if nothing is random."""
        horizon = self.needs.until
        if horizon is None:
            return []
        grid = projection.grid.until(horizon)

        paths = 1
        if projection.is_random:
            # Random outgo spans the whole grid.
            grid_held = projection.grid if projection.book.has_process_risk else grid
            paths_that_fit = max(_MOST_SEARCH_CELLS // len(grid_held.times), BATCH_SIZE)
            paths = min(self.sampling.paths, _MOST_SEARCH_PATHS, paths_that_fit)
        batch_size = min(paths, BATCH_SIZE)
        return [
            plain_batch(projection, grid, self.sampling.seed, _FIRST_SEARCH_BATCH + first_path, batch_size)
            for first_path in range(0, paths, BATCH_SIZE)
        ]
