"""Each later year's requirement for insurance risk by simulation, from which the risk margin follows.

On every path, each block's one-year loss is scaled to a later year by that block's own exposure. What longevity and
lapses cost then is found from the sensitivities of the policies that will be left. The losses are then added up again,
so the diversification is that year's own. Life and non-life business do not diversify.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Estimate
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.liability import FollowsProcesses, RunsOff
from alm_cli.liabilities.outgo import BookOutgo
from alm_cli.measures.solvency.margin import Margin, run_off_dates
from alm_cli.scenarios.market import Market
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

_MOST_PATHS = 20_000
"""Later years are set against the first on this many paths, so that memory does not grow with the run."""
_SMALL_RISE = 0.03
_BUSINESSES = {True: "life", False: "non-life"}


@dataclass(frozen=True, eq=False)
class _Exposure:
    """How one block's insurance risk runs off. Every loss is discounted to today."""

    name: str
    block: Block
    expected: float
    """The value of its expected payments."""
    pattern: Vector
    """For each year, the multiple of today's loss that is not explained by `later_losses`."""
    later_losses: Callable[[Market], Paths] | None
    kept: float
    """What the insurer bears of 1 that the source loses."""

    def by_year(self, loss: Vector, market: Market) -> Paths:
        if not self.later_losses:
            return np.outer(self.pattern, loss)
        explained = self.kept * self.later_losses(market)
        return np.asarray(explained + np.outer(self.pattern, loss - explained[0]))


@dataclass(frozen=True, eq=False)
class RunOff:
    dates: Vector
    exposures: list[_Exposure]

    @classmethod
    def of(cls, projection: Projection, horizon: float) -> "RunOff":
        dates = run_off_dates(projection.book)
        return cls(dates, list(_exposures(projection, horizon, dates)))

    def observe(self, batch: Batch, insurance: BookOutgo) -> Observations:
        """Each business's loss on every path, and that in each later year on the run's first paths."""
        discount = batch.projection.curve.discount(batch.projection.grid.times)
        wanted = min(max(_MOST_PATHS - batch.first, 0), len(batch.weights))
        seen: dict[str, Paths] = {}
        for exposure in self.exposures:
            business, bound = _BUSINESSES[exposure.block.risks.is_life], exposure.block.bound
            loss = batch.per_path(discount @ insurance.of_block(exposure.name).reestimated - exposure.expected)
            later = exposure.by_year(loss, batch.market)[:, :wanted] if wanted else np.zeros((len(self.dates), 0))
            seen[business] = seen.get(business, 0) + bound * loss
            seen[f"{business} by year"] = seen.get(f"{business} by year", 0) + bound * later
        return seen

    def risk_margin(
        self, projection: Projection, sample: Sample, seen: Observations, level: float, margin: Margin
    ) -> Estimate:
        """Its relative error is taken to be that of today's requirement."""
        total, variance = 0.0, 0.0
        for business in (business for business in _BUSINESSES.values() if business in seen):
            by_year = seen[f"{business} by year"]
            first_paths = Sample(sample.weights[: by_year.shape[1]], sample.replicate_size)
            quantiles = np.array([first_paths.distribution(losses).at(level) for losses in by_year])
            quantiles[quantiles <= projection.negligible] = 0
            cost = margin.cost_of(quantiles / projection.curve.discount(self.dates), projection.curve)
            today = sample.distribution(seen[business]).quantile(level)
            if quantiles[0] and today.value > 0:
                cost *= today.value / quantiles[0]
                variance += (cost * (today.std_error or 0) / today.value) ** 2
            total += cost
        return Estimate(total, variance**0.5 if total and not sample.is_exact else None)


def _exposures(projection: Projection, horizon: float, dates: Vector) -> Iterator[_Exposure]:
    curve = projection.curve
    (context,) = (context for context in projection.contexts if context.revaluation_date == horizon)
    for name, block in projection.book.blocks.items():
        follows_insurance = block.risks.follows & projection.economy.insurance_risks
        if not (block.bound and (block.is_random or follows_insurance)):
            continue
        later_losses = None
        if follows_insurance and isinstance(block.source, FollowsProcesses):
            later_losses = block.source.later_losses(block.own_context(context), len(dates))
        kept = block.scale * (1.0 if block.is_proportional or not later_losses else _share_kept(block, curve))
        yield _Exposure(name, block, curve.value(block.expected), _pattern(block, curve, dates), later_losses, kept)


def _share_kept(block: Block, curve: Curve) -> float:
    """The share of a small rise in every payment that a stop loss leaves with the insurer."""
    flows = block.source.expected
    rise = CashFlows(flows.times, _SMALL_RISE * abs(flows.amounts))
    return curve.value(block.net_change(rise)) / ((block.scale * block.own_curve(curve).value(rise)) or 1)


def _pattern(block: Block, curve: Curve, dates: Vector) -> Vector:
    """A block's exposure on each date as a multiple of today's, discounted to today.

    Unless its source knows better, that is the value of the payments still to come, with none set against another.
    """
    flows = block.expected
    exposures = curve.forward_values(CashFlows(flows.times, abs(flows.amounts)), dates + MINUTE, 0 * dates)
    if block.is_random and isinstance(block.source, RunsOff):
        deviations = block.source.process_deviations(block.own_curve(curve), len(dates))
        exposures = deviations if deviations[0] else exposures
    return exposures / exposures[0] if exposures[0] else 0 * exposures
