"""Target capital: the starting assets at which the risk of liabilities less assets at the horizon is zero.

Djehiche and Horfelt (2004), section 2.2. On a path, liabilities less assets at the horizon are
growth x (needed - starting assets), where `needed` would leave exactly nothing.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector, sum_of_products
from alm_cli.measures.cautions import model_note, tail_check
from alm_cli.measures.findings import Finding, figure, notes
from alm_cli.simulation.engine import Observations
from alm_cli.simulation.projection import Block, Projection
from alm_cli.simulation.sample import Estimate, Sample


def shortfall_capital(sample: Sample, needed: Vector, growth: Vector, level: float, start: float) -> Estimate:
    """The starting assets at which the expected shortfall (eq. 2.3) is zero.

    The shortfall is convex and piecewise linear in the assets, so Newton's method ends in a few steps.
    """
    capital = start
    for _ in range(100):
        loss = growth * (needed - capital)
        threshold = sample.distribution(loss).at(level)
        shortfall = sample.mean(np.maximum(loss - threshold, 0)) * (1 / (1 - level)) + threshold
        beyond, on_edge = loss > threshold, loss == threshold
        edge_share = (1 - level - sample.mean(beyond).value) / max(sample.mean(on_edge).value, 1e-300)
        tail_growth = sample.mean(growth * (beyond + edge_share * on_edge)).value / (1 - level)
        step = shortfall * (1 / tail_growth)
        if not abs(step.value) > 1e-12 * abs(needed).max():
            return step + capital
        capital += step.value
    raise ArithmeticError("the expected shortfall did not converge")


@dataclass(frozen=True)
class TargetCapital:
    levels: tuple[float, ...]
    methods: tuple[str, ...]
    horizon: float

    def paths_until(self, projection: Projection) -> float:
        return self.horizon

    def observe(self, block: Block) -> Observations:
        """What falls due is paid; the rest is revalued on each path's curve, and paid at the horizon."""
        projection = block.projection
        point = projection.grid.point(self.horizon)
        later = point + 1 + np.flatnonzero(block.outgo.foreseen[point + 1 :].any(axis=1))
        prices = block.market.rates.bonds.prices_at(point, projection.grid.times[later])
        outgo = block.per_path(block.outgo.foreseen[: point + 1])  # A copy.
        outgo[-1] += sum_of_products(block.outgo.foreseen[later], prices)
        funding = block.funding(outgo)
        # Growth is negative only for matched bonds of negative value, where more assets mean fewer bonds.
        return {"needed": funding.needed, "growth": block.per_path(abs(funding.growth))}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        central, caution = projection.curve.value(projection.book.expected), model_note(projection)
        distribution = sample.distribution(seen["needed"])
        for level in self.levels:
            checks, thin = tail_check("target_capital", distribution, level)
            yield from checks
            for method in self.methods:
                capital, note = distribution.quantile(level), notes(thin, caution)
                if method == "es" and np.isfinite(capital.value):
                    error = capital.std_error
                    capital = shortfall_capital(sample, seen["needed"], seen["growth"], level, capital.value)
                    if thin:  # An empty tail shows no spread, yet the figure is no surer than the quantile.
                        capital = Estimate(capital.value, max(capital.std_error or 0, error or 0))
                yield figure("target_capital", method, capital, level=level, note=note)
                yield figure("target_surplus", method, capital + -central, level=level, note=note)
