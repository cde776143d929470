"""Heath-Jarrow-Morton factors from a history of curves."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.decay import annuity
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval, deviation

_SPEEDS = (0.02, 0.2, 0.6, 2.0)


@dataclass(frozen=True, eq=False)
class CurveFactor:
    shape: dict[float, float]
    """Forward-rate volatility, by speed of decay."""
    size: Interval
    """Its volatility, as a root mean square over the terms."""
    share: float
    """Of the variance of the changes in zero rates that its fitted shape explains."""


def fit_curve_factors(
    zero_rates: Matrix, terms: Vector, step: float, count: int, confidence: float
) -> list[CurveFactor]:
    """The principal components of changes in zero rates, each fitted by a sum of decaying exponentials."""
    changes = np.diff(zero_rates, axis=0) / sqrt(step)
    changes -= changes.mean(axis=0)
    _, sizes, directions = np.linalg.svd(changes, full_matrices=False)
    if count > (rank := int(np.sum(sizes > 1e-9))):
        raise InputError(
            f"the curves move in only {rank} independent ways, so they give no {count} factors. Ask for fewer."
        )
    speeds = _SPEEDS[: len(terms)]
    basis = np.column_stack([annuity(speed, terms) / terms for speed in speeds])
    factors = []
    for direction in directions[:count] * np.copysign(1, directions[:count, -1:]):
        size = deviation(changes @ direction, 1, confidence)
        volatilities = np.linalg.lstsq(basis, direction * size.value, rcond=1e-3)[0]
        share = float(np.sum((basis @ volatilities) ** 2) / changes.var(axis=0, ddof=1).sum())
        factors.append(
            CurveFactor(dict(zip(speeds, volatilities.tolist(), strict=True)), size * (1 / sqrt(len(terms))), share)
        )
    return factors
