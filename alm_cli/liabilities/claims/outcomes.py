"""The distribution of what a reserve turns out to cost, and how that comes to light.

The outcome is the reserve plus base x (g(Z) - 1), for a standard normal Z. Here g(z) is proportional to
exp(spread x sinh(d asinh z) / d) and has a mean of 1. With a tail weight d of 1 it is lognormal. Above 1 its tails are
heavier (Jones and Pewsey 2009), and below 2 it still has every moment.

Z is the end of a Brownian motion that runs as diagonals arrive. The estimate at any time is the mean outcome given the
motion so far, and each period pays its share of what is then thought to be left.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.scenarios.market import Draws

_NODES = np.linspace(-9, 9, 73)
_WEIGHTS = np.exp(-(_NODES**2) / 2) / np.exp(-(_NODES**2) / 2).sum()
_SCORES = np.linspace(-7, 7, 1401)
_SHARED_SOURCE = "all calibrated claims"


def stretched(scores: Vector, tail_weight: float) -> Vector:
    return np.asarray(np.sinh(tail_weight * np.arcsinh(np.clip(scores, -9, 9))) / tail_weight)


def mean_multiple(spreads: Vector, tail_weight: float) -> Vector:
    """What g is divided by."""
    return np.asarray(np.exp(spreads[..., None] * stretched(_NODES, tail_weight)) @ _WEIGHTS)


@dataclass(frozen=True, eq=False)
class Outcomes:
    expected: Vector
    """By coming period."""
    base: float
    spread: float
    known: Vector
    """The share of Z's variance that is known by each period's end. The last is 1."""
    periods_a_year: int
    tail_weight: float = 1.0
    shared: float = 0.0
    """The share of Z's variance that it has in common with other lines."""

    def excess(self, scores: Vector) -> Vector:
        """Over the reserve."""
        multiples = np.exp(self.spread * stretched(scores, self.tail_weight))
        return np.asarray(self.base * (multiples / mean_multiple(np.array(self.spread), self.tail_weight) - 1))

    @cached_property
    def _estimates(self) -> Paths:
        """For each period's end, the mean excess at each of the scores that the motion may have reached."""
        return np.array(
            [self.excess(_SCORES[:, None] + np.sqrt(1 - share) * _NODES) @ _WEIGHTS for share in self.known]
        )

    def deviation(self, periods: int | None = None) -> float:
        """Of the outcome or, given some periods, of the estimate at their end."""
        row = min(periods or len(self.known), len(self.known)) - 1
        estimates = np.interp(np.sqrt(self.known[row]) * _NODES, _SCORES, self._estimates[row])
        return float(np.sqrt(estimates**2 @ _WEIGHTS))

    def sample(
        self,
        draws: Draws,
        stream: str,
        seen_periods: int | None,
        is_steered: bool,
        has_noise: bool,
        joint_normals: Callable[[Draws, str], Vector] | None = None,
    ) -> tuple[Paths, Paths]:
        """Payments by coming period; and the same as estimated once `seen_periods` have passed.

        `joint_normals` gives each stage's normal, in place of the line's own.
        """
        normals = joint_normals or (lambda draws, stage: self.normal(draws, stream, stage))
        motion = self._motion(draws, stream, normals if is_steered else None, has_noise)
        sizes = abs(self.expected) if self.expected.any() else np.eye(len(self.expected))[0]
        left = np.cumsum(sizes[::-1])[::-1]
        shares = np.divide(sizes, left, out=np.ones_like(left), where=left > 0)
        paid, so_far = np.empty((len(sizes), draws.paths)), np.zeros(draws.paths)
        reestimated = np.zeros_like(paid) if seen_periods == 0 else paid
        for period, score in enumerate(motion):
            unpaid = np.interp(score, _SCORES, self._estimates[period]) - so_far
            paid[period] = shares[period] * unpaid
            so_far += paid[period]
            if period + 1 == seen_periods and left[period]:
                reestimated = np.concatenate([paid[:period], np.outer(sizes[period:] / left[period], unpaid)])
        return self.expected[:, None] + paid, self.expected[:, None] + reestimated

    @property
    def _stage_rows(self) -> dict[str, slice]:
        return {"this year": slice(self.periods_a_year), "later": slice(self.periods_a_year, None)}

    @property
    def stages(self) -> dict[str, float]:
        variances = np.diff(self.known, prepend=0.0)
        return {stage: float(variances[rows].sum()) for stage, rows in self._stage_rows.items()}

    def normal(self, draws: Draws, stream: str, stage: str) -> Vector:
        own = draws.normal(f"{stream} {stage}")
        if not self.shared:
            return own
        common = draws.normal(f"{_SHARED_SOURCE} {stage}")
        return np.asarray(np.sqrt(1 - self.shared) * own + np.sqrt(self.shared) * common)

    def _motion(
        self, draws: Draws, stream: str, normals: Callable[[Draws, str], Vector] | None, has_noise: bool
    ) -> Paths:
        """One normal decides the first year and one the rest, so tail sampling reaches both. Noise bridges them."""
        random = draws.generator(stream)
        variances = np.diff(self.known, prepend=0.0)
        steps = np.zeros((len(variances), draws.paths))
        if has_noise:
            steps = np.sqrt(variances)[:, None] * random.standard_normal(steps.shape)
        for stage, rows in self._stage_rows.items():
            if not (variance := variances[rows].sum()):
                continue
            normal = normals(draws, stage) if normals else random.standard_normal(draws.paths)
            steps[rows] += np.outer(variances[rows] / variance, np.sqrt(variance) * normal - steps[rows].sum(axis=0))
        return np.cumsum(steps, axis=0)


def lognormal_outcomes(expected: Vector, variance_left: Vector, periods_a_year: int) -> Outcomes:
    """With this variance today and after each period. A reserve smaller than its error may turn out negative."""
    error = float(np.sqrt(variance_left[0]))
    base = max(abs(float(expected.sum())), error) or 1.0
    logs = np.log1p((variance_left[0] - padded(variance_left[1:], len(expected))) / base**2)
    known = logs / logs[-1] if error else np.ones(len(expected))
    return Outcomes(expected, base, float(np.sqrt(logs[-1])), known, periods_a_year)


def padded(variance_left: Vector, count: int) -> Vector:
    """For this many periods, after the last of which nothing is left."""
    return np.append(np.append(variance_left, np.zeros(count))[: count - 1], 0.0)
