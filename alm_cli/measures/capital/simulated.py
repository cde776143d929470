"""Risk measures of liabilities less assets at the horizon, solved for the starting assets (section 2).

On a path that difference is growth x (needed - starting assets), where `needed` would leave exactly nothing. Each
capital is a weighted mean of `needed` over the paths, and the same weights share it out among its sources.
"""

from collections.abc import Callable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import ConvergenceError
from alm_cli.findings import Estimate
from alm_cli.measures.capital.deviation import deviation_capital
from alm_cli.simulation.projection import Observations
from alm_cli.simulation.sample import Sample

_MOST_STEPS = 100


class Solution(NamedTuple):
    capital: Estimate | None
    emphasis: Vector
    """The paths' weights, of mean 1."""


def value_at_risk(sample: Sample, needed: Vector, growth: Vector, level: float) -> Solution:
    """The weights are those of a regression on the paths around the quantile."""
    distribution, width = sample.distribution(needed), min(level, 1 - level) / 2
    capital = distribution.quantile(level)
    near = ~((needed < distribution.at(level - width)) | (needed > distribution.at(level + width)))
    share = sample.mean(near).value
    centred = near * (needed - sample.mean(near * needed).value / share)
    offset = capital.value - sample.mean(near * needed).value / share
    variance = sample.mean(centred**2).value
    return Solution(
        capital, near / share + (offset * centred / variance if variance > (1e-12 * capital.value) ** 2 else 0)
    )


def expected_shortfall(sample: Sample, needed: Vector, growth: Vector, level: float) -> Solution:
    """The shortfall (eq. 2.3) is convex and piecewise linear in the assets, so Newton's method ends in a few steps."""
    capital = sample.distribution(needed).at(level)
    for _ in range(_MOST_STEPS):
        loss = growth * (needed - capital)
        threshold = sample.distribution(loss).at(level)
        shortfall = sample.mean(np.maximum(loss - threshold, 0)) * (1 / (1 - level)) + threshold
        beyond, on_edge = loss > threshold, loss == threshold
        edge_share = (1 - level - sample.mean(beyond).value) / max(sample.mean(on_edge).value, 1e-300)
        emphasis = growth * (beyond + edge_share * on_edge) / (1 - level)
        tail_growth = sample.mean(emphasis).value
        step = shortfall * (1 / tail_growth)
        if not abs(step.value) > 1e-12 * abs(needed).max():
            return Solution(step + capital, emphasis / tail_growth)
        capital += step.value
    raise ConvergenceError("the capital by expected shortfall", _MOST_STEPS)


def standard_deviation_principle(sample: Sample, needed: Vector, growth: Vector, level: float) -> Solution:
    """Mean loss plus the level's normal score times its standard deviation is zero (eq.

    2.1), on the sample's moments.
    """
    parts = needed * growth, growth
    means = [sample.mean(part).value for part in parts]
    centred = [part - mean for part, mean in zip(parts, means, strict=True)]
    covariance = np.array([[sample.mean(first * second).value for first in centred] for second in centred])
    if (capital := deviation_capital(means[0], means[1], covariance, level)) is None:
        return Solution(None, growth)
    loss, score = centred[0] - capital * centred[1], NormalDist().inv_cdf(level)
    deviation = max(np.sqrt(sample.mean(loss**2).value), 1e-9 * abs(means[0]), 1e-300)
    emphasis = growth * (1 + score * loss / deviation)
    slope = sample.mean(emphasis).value
    return Solution(
        Estimate(capital, (sample.mean(loss + score * loss**2 / (2 * deviation)) * (1 / slope)).std_error),
        emphasis / slope,
    )


def contributions(
    solve: Callable[[Sample, Vector, Vector, float], Solution], sample: Sample, seen: Observations, level: float
) -> dict[str, Estimate]:
    """Their errors include that of the capital, which decides the paths that count."""
    parts = {name.removeprefix("from "): part for name, part in seen.items() if name.startswith("from ")}

    def shares(paths: Sample) -> Vector:
        emphasis = solve(paths, seen["needed"], seen["growth"], level).emphasis
        return np.array([paths.mean(emphasis * part).value for part in parts.values()])

    errors = [None] * len(parts) if sample.is_exact else sample.jackknife(shares).tolist()
    return dict(zip(parts, map(Estimate, shares(sample).tolist(), errors), strict=True))


RISK_MEASURES = {"var": value_at_risk, "es": expected_shortfall, "sdp": standard_deviation_principle}
