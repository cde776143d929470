"""Three risk measures of simulated paths, each solved for the starting assets (Djehiche and Horfelt 2004, section 2).

On each path, the liabilities less the assets at the horizon are

    loss = growth * (required assets - starting assets)

where the required assets are those that would leave exactly nothing, and growth is what 1 more of starting assets adds
at the horizon. Each capital is a weighted mean of the paths' required assets. The same weights, which are Euler's,
share the capital out among its sources.
"""

from collections.abc import Callable, Mapping
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import ConvergenceError
from alm_cli.findings import Estimate
from alm_cli.measures.capital.deviation_principle import solve_deviation_principle
from alm_cli.simulation.sample import Sample

_MOST_NEWTON_STEPS = 100


class Solution(NamedTuple):
    """The capital under one risk measure."""

    capital: Estimate | None
    """The starting assets at which the risk measure is zero, or None if there are none."""
    euler_weights: Vector
    """Each path's weight in the capital. Their mean is 1."""


RiskMeasure = Callable[[Sample, Vector, Vector, float], Solution]
"""Solves for the capital, given the sample, each path's required assets and growth, and the level."""


def value_at_risk(sample: Sample, required_assets: Vector, growth: Vector, level: float) -> Solution:
    """The capital by value at risk (eq. 2.2), which is the level's quantile of the required assets.

    The Euler weights are those of a linear regression on the paths around the quantile, read off at the quantile.
    """
    distribution = sample.distribution(required_assets)
    capital = distribution.quantile(level)

    half_width = min(level, 1 - level) / 2
    is_below = required_assets < distribution.value_at(level - half_width)
    is_above = required_assets > distribution.value_at(level + half_width)
    is_near = ~(is_below | is_above)
    probability_near = sample.mean(is_near).value
    euler_weights = is_near / probability_near

    mean_near = sample.mean(is_near * required_assets).value / probability_near
    deviations = is_near * (required_assets - mean_near)
    mean_square = sample.mean(deviations**2).value
    if mean_square > (1e-12 * capital.value) ** 2:
        euler_weights = euler_weights + (capital.value - mean_near) * deviations / mean_square
    return Solution(capital, euler_weights)


def expected_shortfall(sample: Sample, required_assets: Vector, growth: Vector, level: float) -> Solution:
    """The capital at which the expected shortfall of the loss is zero (eq. 2.3).

        expected shortfall = VaR + E[max(loss - VaR, 0)] / (1 - level)

    That is convex and piecewise linear in the assets, so Newton's method ends in a few steps.
    """
    tail_probability = 1 - level
    capital = sample.distribution(required_assets).value_at(level)
    for _ in range(_MOST_NEWTON_STEPS):
        loss = growth * (required_assets - capital)
        quantile = sample.distribution(loss).value_at(level)
        mean_excess = sample.mean(np.maximum(loss - quantile, 0))
        shortfall = mean_excess * (1 / tail_probability) + quantile

        # The paths at the quantile itself count only as far as is needed to fill the tail.
        is_beyond = loss > quantile
        is_at_quantile = loss == quantile
        unfilled_probability = tail_probability - sample.mean(is_beyond).value
        share_in_tail = unfilled_probability / max(sample.mean(is_at_quantile).value, 1e-300)
        sensitivities = growth * (is_beyond + share_in_tail * is_at_quantile) / tail_probability

        slope = sample.mean(sensitivities).value
        step = shortfall * (1 / slope)
        is_moving = abs(step.value) > 1e-12 * abs(required_assets).max()
        if not is_moving:
            return Solution(step + capital, sensitivities / slope)
        capital += step.value
    raise ConvergenceError("the capital by expected shortfall", _MOST_NEWTON_STEPS)


def standard_deviation_principle(sample: Sample, required_assets: Vector, growth: Vector, level: float) -> Solution:
    """The capital at which E[loss] + z * sd(loss) = 0, on the sample's moments (eq. 2.1).

    z is the level's normal score. The standard error is by the delta method.
    """
    liability = required_assets * growth
    mean_liability = sample.mean(liability).value
    mean_growth = sample.mean(growth).value
    centred_liability = liability - mean_liability
    centred_growth = growth - mean_growth
    centred = (centred_liability, centred_growth)
    covariance = np.array([[sample.mean(first * second).value for first in centred] for second in centred])
    capital = solve_deviation_principle(mean_liability, mean_growth, covariance, level)
    if capital is None:
        return Solution(None, growth)

    score = NormalDist().inv_cdf(level)
    centred_loss = centred_liability - capital * centred_growth
    loss_sd = np.sqrt(sample.mean(centred_loss**2).value)
    loss_sd = max(loss_sd, 1e-9 * abs(mean_liability), 1e-300)
    sensitivities = growth * (1 + score * centred_loss / loss_sd)
    slope = sample.mean(sensitivities).value

    influence = centred_loss + score * centred_loss**2 / (2 * loss_sd)
    std_error = (sample.mean(influence) * (1 / slope)).std_error
    return Solution(Estimate(capital, std_error), sensitivities / slope)


RISK_MEASURES: dict[str, RiskMeasure] = {
    "var": value_at_risk,
    "es": expected_shortfall,
    "sdp": standard_deviation_principle,
}


def euler_contributions(
    risk_measure: RiskMeasure,
    sample: Sample,
    required_assets: Vector,
    growth: Vector,
    level: float,
    parts: Mapping[str, Vector],
) -> dict[str, Estimate]:
    """Each part's Euler contribution, which is its mean under the risk measure's Euler weights.

    The standard errors are by jackknife, so they include that of the capital, which decides the paths that count.
    """

    def contributions_in(paths: Sample) -> Vector:
        euler_weights = risk_measure(paths, required_assets, growth, level).euler_weights
        return np.array([paths.mean(euler_weights * part).value for part in parts.values()])

    std_errors = [None] * len(parts) if sample.is_exact else sample.jackknife(contributions_in).tolist()
    values = contributions_in(sample).tolist()
    return {name: Estimate(value, error) for name, value, error in zip(parts, values, std_errors, strict=True)}
