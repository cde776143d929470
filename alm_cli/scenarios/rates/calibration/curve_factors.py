"""Heath-Jarrow-Morton factors, as the principal components of a history of curves."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.decay import annuity
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval, standard_deviation

_SPEEDS = (0.02, 0.2, 0.6, 2.0)
"""The speeds of the decaying exponentials from which each factor's shape is built."""
_NEGLIGIBLE_SINGULAR_VALUE = 1e-9
_BASIS_CUTOFF = 1e-3
"""Combinations of the exponentials that are this small beside the largest are left out of a fit."""


@dataclass(frozen=True, eq=False)
class CurveFactor:
    """One estimated factor."""

    shape: dict[float, float]
    """The factor's forward-rate volatility at each speed of decay."""
    volatility: Interval
    """The yearly volatility that the factor gives zero rates, as a root mean square over the terms."""
    share_of_variance: float
    """The share of the variance of the changes in zero rates that the fitted shape explains."""


def fit_curve_factors(
    zero_rates: Matrix, terms: Vector, step: float, count: int, confidence: float
) -> list[CurveFactor]:
    """The first `count` principal components of the changes in zero rates, each fitted by decaying exponentials.

    `zero_rates` has a row for each date, `step` years apart, and a column for each term. A forward-rate volatility of
    s exp(-k u) gives the zero rate of term T the volatility s (1 - exp(-k T)) / (k T). Each component, scaled to its
    yearly standard deviation, is regressed on those shapes by least squares.
    """
    changes = np.diff(zero_rates, axis=0) / sqrt(step)
    changes -= changes.mean(axis=0)
    _, singular_values, components = np.linalg.svd(changes, full_matrices=False)
    rank = int(np.sum(singular_values > _NEGLIGIBLE_SINGULAR_VALUE))
    if count > rank:
        raise InputError(
            f"the curves move in only {rank} independent ways, so they give no {count} factors. Ask for fewer."
        )

    # A component's sign is arbitrary. Each is turned so that it raises the longest rate.
    signs = np.copysign(1, components[:count, -1:])
    speeds = _SPEEDS[: len(terms)]
    basis = np.column_stack([annuity(speed, terms) / terms for speed in speeds])
    total_variance = changes.var(axis=0, ddof=1).sum()

    factors = []
    for component in components[:count] * signs:
        deviation = standard_deviation(changes @ component, parameter_count=1, confidence=confidence)
        volatilities = np.linalg.lstsq(basis, component * deviation.value, rcond=_BASIS_CUTOFF)[0]
        explained_variance = np.sum((basis @ volatilities) ** 2)
        factor = CurveFactor(
            shape=dict(zip(speeds, volatilities.tolist(), strict=True)),
            volatility=deviation * (1 / sqrt(len(terms))),
            share_of_variance=float(explained_variance / total_variance),
        )
        factors.append(factor)
    return factors
