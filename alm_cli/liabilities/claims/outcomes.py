"""The distribution of what a reserve turns out to cost, and how that emerges over time.

For a standard normal score Z:

    outcome = reserve + base x (g(Z) - 1)
    g(z)    = exp(spread x sinh(d asinh(z)) / d), divided by its mean

With a tail weight d of 1, g is lognormal. Above 1 its tails are heavier, and below 2 it still has every moment. The
transform of z is that of Jones and Pewsey (2009), "Sinh-arcsinh distributions". The rest is this project's own.

Z is the end of a Brownian motion that runs as diagonals arrive. The estimate at any time is the mean outcome given the
motion so far, and each period pays its share of what is then thought to be left. So each period's claims development
result has a mean of zero.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.scenarios.draws import Draws

_LARGEST_SCORE = 9
_NODES = np.linspace(-_LARGEST_SCORE, _LARGEST_SCORE, 73)
"""The scores at which a mean over the standard normal distribution is taken, with `_WEIGHTS`."""
_DENSITIES = np.exp(-(_NODES**2) / 2)
_WEIGHTS = _DENSITIES / _DENSITIES.sum()
_TABULATED_SCORES = np.linspace(-7, 7, 1401)
"""The values of the Brownian motion at which estimates are worked out. Others are interpolated."""
_COMMON_STREAM = "all calibrated claims"

StageNormals = Callable[[Draws, str], Vector]
"""A function that gives each path's standard normal for the stage that is named: "this year" or "later"."""


def _sinh_arcsinh(scores: Vector, tail_weight: float) -> Vector:
    """The scores with their tails stretched: sinh(d asinh(z)) / d."""
    bounded_scores = np.clip(scores, -_LARGEST_SCORE, _LARGEST_SCORE)
    return np.asarray(np.sinh(tail_weight * np.arcsinh(bounded_scores)) / tail_weight)


def mean_multiple(spreads: Vector, tail_weight: float) -> Vector:
    """The mean of exp(spread x sinh(d asinh(Z)) / d) for each spread. Dividing by it gives g a mean of 1."""
    multiples = np.exp(spreads[..., None] * _sinh_arcsinh(_NODES, tail_weight))
    return np.asarray(multiples @ _WEIGHTS)


@dataclass(frozen=True, eq=False)
class OutcomeDistribution:
    """What one line's reserve may turn out to cost. The excess is the outcome less the reserve."""

    expected_payments: Vector
    """The mean payments in each future period, which sum to the reserve."""
    base: float
    """The amount that g multiplies, and so the most by which the outcome can fall short of the reserve."""
    spread: float
    """The standard deviation of log(g), if the tail weight is 1."""
    shares_known: Vector
    """The share of Z's variance that has emerged by each period's end. The last is 1."""
    periods_per_year: int
    tail_weight: float = 1.0
    common_share: float = 0.0
    """The share of Z's variance that the line has in common with other lines."""

    def _excess(self, scores: Vector) -> Vector:
        """The excess at each final score: base x (g(z) - 1)."""
        multiples = np.exp(self.spread * _sinh_arcsinh(scores, self.tail_weight))
        mean = mean_multiple(np.array(self.spread), self.tail_weight)
        return np.asarray(self.base * (multiples / mean - 1))

    @cached_property
    def _estimated_excess(self) -> Matrix:
        """The mean excess given the motion so far, with a row for each period's end and a column for each score."""
        rows = []
        for share_known in self.shares_known:
            final_scores = _TABULATED_SCORES[:, None] + np.sqrt(1 - share_known) * _NODES
            rows.append(self._excess(final_scores) @ _WEIGHTS)
        return np.array(rows)

    def standard_deviation(self, periods: int | None = None) -> float:
        """The standard deviation of the outcome or, given some periods, of the claims development result over them."""
        all_periods = len(self.shares_known)
        last_period = min(periods or all_periods, all_periods) - 1
        scores = np.sqrt(self.shares_known[last_period]) * _NODES
        excess = np.interp(scores, _TABULATED_SCORES, self._estimated_excess[last_period])
        return float(np.sqrt(excess**2 @ _WEIGHTS))

    def sample(
        self,
        draws: Draws,
        stream: str,
        periods_to_revaluation: int | None,
        uses_path_normals: bool,
        has_noise: bool,
        joint_normals: StageNormals | None = None,
    ) -> tuple[Paths, Paths]:
        """Samples the payments in each future period, and the same as re-estimated on the revaluation date.

        `uses_path_normals` takes each stage's normal from the path's own, which importance sampling can shift.
        `has_noise` lets the motion wander within each stage, in place of running straight.
        `joint_normals` gives each stage's normal, in place of the line's own.
        """

        def own_normals(draws: Draws, stage: str) -> Vector:
            return self.stage_normal(draws, stream, stage)

        path_normals = joint_normals or own_normals
        motion = self._brownian_motion(draws, stream, path_normals if uses_path_normals else None, has_noise)

        sizes = self._payment_sizes()
        unpaid_sizes = np.cumsum(sizes[::-1])[::-1]
        shares_of_unpaid = np.divide(sizes, unpaid_sizes, out=np.ones_like(unpaid_sizes), where=unpaid_sizes > 0)

        paid_excess = np.empty((len(sizes), draws.paths))
        paid_so_far = np.zeros(draws.paths)
        reestimated_excess = np.zeros_like(paid_excess) if periods_to_revaluation == 0 else paid_excess
        for period, scores in enumerate(motion):
            unpaid_excess = np.interp(scores, _TABULATED_SCORES, self._estimated_excess[period]) - paid_so_far
            paid_excess[period] = shares_of_unpaid[period] * unpaid_excess
            paid_so_far += paid_excess[period]
            if period + 1 == periods_to_revaluation and unpaid_sizes[period]:
                remaining_pattern = sizes[period:] / unpaid_sizes[period]
                reestimated_excess = np.concatenate([paid_excess[:period], np.outer(remaining_pattern, unpaid_excess)])

        expected = self.expected_payments[:, None]
        return expected + paid_excess, expected + reestimated_excess

    def _payment_sizes(self) -> Vector:
        """The weights by which the excess is spread over the periods. If nothing is expected, the first takes all."""
        sizes = abs(self.expected_payments)
        if not sizes.any():
            sizes[0] = 1.0
        return sizes

    @property
    def _stage_periods(self) -> dict[str, slice]:
        return {"this year": slice(self.periods_per_year), "later": slice(self.periods_per_year, None)}

    @property
    def stage_shares(self) -> dict[str, float]:
        """The share of Z's variance that emerges in each stage: the first year, and the rest."""
        variances = np.diff(self.shares_known, prepend=0.0)
        return {stage: float(variances[periods].sum()) for stage, periods in self._stage_periods.items()}

    def stage_normal(self, draws: Draws, stream: str, stage: str) -> Vector:
        """Each path's standard normal for a stage: sqrt(1 - c) x the line's own + sqrt(c) x that of all lines."""
        specific = draws.normal(f"{stream} {stage}")
        if not self.common_share:
            return specific
        common = draws.normal(f"{_COMMON_STREAM} {stage}")
        specific_loading = np.sqrt(1 - self.common_share)
        common_loading = np.sqrt(self.common_share)
        return np.asarray(specific_loading * specific + common_loading * common)

    def _brownian_motion(self, draws: Draws, stream: str, path_normals: StageNormals | None, has_noise: bool) -> Paths:
        """The motion at each period's end.

        One normal decides the first year and one the rest, so importance sampling reaches both. Within each stage the
        motion is a Brownian bridge.
        """
        random = draws.generator(stream)
        variances = np.diff(self.shares_known, prepend=0.0)
        increments = np.zeros((len(variances), draws.paths))
        if has_noise:
            increments = np.sqrt(variances)[:, None] * random.standard_normal(increments.shape)

        for stage, periods in self._stage_periods.items():
            stage_variance = variances[periods].sum()
            if not stage_variance:
                continue
            normals = path_normals(draws, stage) if path_normals else random.standard_normal(draws.paths)
            gap_to_close = np.sqrt(stage_variance) * normals - increments[periods].sum(axis=0)
            increments[periods] += np.outer(variances[periods] / stage_variance, gap_to_close)
        return np.cumsum(increments, axis=0)


def lognormal_outcomes(
    expected_payments: Vector, remaining_variances: Vector, periods_per_year: int
) -> OutcomeDistribution:
    """A lognormal outcome, with the variance that remains today and after each period.

    With V[t] the variance that has emerged by period t, the estimate then has a log-variance of
    log(1 + V[t] / base^2). The base is the size of the reserve, or its prediction error if that is larger. So a reserve
    smaller than its error may turn out negative.
    """
    periods = len(expected_payments)
    prediction_error = float(np.sqrt(remaining_variances[0]))
    reserve = float(expected_payments.sum())
    base = max(abs(reserve), prediction_error) or 1.0

    emerged_variances = remaining_variances[0] - variances_at_period_ends(remaining_variances, periods)
    log_variances = np.log1p(emerged_variances / base**2)
    shares_known = log_variances / log_variances[-1] if prediction_error else np.ones(periods)
    return OutcomeDistribution(
        expected_payments,
        base=base,
        spread=float(np.sqrt(log_variances[-1])),
        shares_known=shares_known,
        periods_per_year=periods_per_year,
    )


def variances_at_period_ends(remaining_variances: Vector, periods: int) -> Vector:
    """The variance that remains after each of this many periods, from a run-off that starts with today's.

    The run-off is cut short or padded to fit, and nothing remains after the last period.
    """
    padded = np.append(remaining_variances[1:], np.zeros(periods))
    return np.append(padded[: periods - 1], 0.0)
