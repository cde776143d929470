"""The martingale test, which checks that the simulated scenarios reprice what they should."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Paths, Vector
from alm_cli.findings import Diagnostic, Finding
from alm_cli.measures.measure import Measure, Needs
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

_TEST_TIMES = (1, 5, 10, 20, 30, 50)
_MOST_STANDARD_ERRORS = 5
"""A nightly run makes many tests, and chance alone must not raise the alarm."""
_FEWEST_PATHS = 1000
_WIDEST_LOG_VARIANCE = 2.0
"""A lognormal with a wider variance has a mean that rests on paths too rare to have been drawn."""


class _Moments(NamedTuple):
    """Sums over the paths, each divided by the paths' total weight, with an entry for each test time.

    A replicate's sum is that of weight * value over its paths, and its mass is that of their weights.
    """

    mean: Vector
    replicate_sum_squared: Vector
    replicate_sum_times_mass: Vector
    mean_square: Vector
    mean_log: Vector
    mean_squared_log: Vector


@dataclass(frozen=True, eq=False)
class MartingaleTest(Measure):
    """Compares the mean of each discounted value with its price today.

    Discounted along each path, 1 paid at time t must be worth its closed-form price on average, and a sector, net of
    its risk premium, must be worth 1. Only a few sums outlive each batch.
    """

    horizon: float
    must_pass: bool
    """Whether a failure gets a warning. Another generator's real-world scenarios need not pass."""

    @property
    def needs(self) -> Needs:
        return Needs(until=self.horizon)

    def observe(self, batch: Batch) -> Observations:
        """The batch's sums for each martingale, with the shape (fields of `_Moments`, test times, 1)."""
        economy = batch.projection.economy
        points = self._test_points(batch.projection)
        times = batch.projection.grid.times[points]
        sum_to_points = partial(_sum_to_points, points=points)
        random_processes = [process for process in economy.processes if process.is_random]

        log_values: dict[str, Paths] = {}
        for risk in (economy.rates, *economy.factors, *random_processes):
            log_values |= risk.martingales(batch.market, sum_to_points, times)
        return {name: _batch_sums(batch, logs) for name, logs in log_values.items()}

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """Each mean beside its price. A warning needs a gap of several standard errors."""
        times = projection.grid.times[self._test_points(projection)]
        for name, batch_sums in observations.items():
            moments = _Moments(*(batch_sums.sum(axis=-1) / sample.replicate_weights.sum()))
            prices = projection.economy.rates.expected_discount(times) if name == "cash" else np.ones_like(times)
            std_errors = _standard_errors(moments, sample.replicate_weights)
            failures = self._failures(moments, prices, std_errors, paths=len(sample.weights))
            for time, mean, price, error, fails in zip(times, moments.mean, prices, std_errors, failures, strict=True):
                warning = ""
                if fails:
                    warning = (
                        f"The scenarios fail the martingale test for {name} at {time:g} years: {mean:.6f} against "
                        f"{price:.6f}, with a standard error of {error:.2g}. Raise simulation.steps_per_year."
                    )
                yield Diagnostic("martingale", name, mean, price, error, time, warning=warning)

    def _failures(self, moments: _Moments, prices: Vector, std_errors: Vector, paths: int) -> Mask:
        """Whether the test fails at each time.

        Stratified paths can show a gap too small to matter, so the test allows what plain paths would.
        """
        variances = np.maximum(moments.mean_square - moments.mean**2, 0)
        plain_errors = np.sqrt(variances / paths)
        allowed_gaps = _MOST_STANDARD_ERRORS * np.maximum(std_errors, plain_errors) + 1e-6 * prices

        log_variances = moments.mean_squared_log - moments.mean_log**2
        is_conclusive = (log_variances < _WIDEST_LOG_VARIANCE) & (paths >= _FEWEST_PATHS) & self.must_pass
        failures: Mask = is_conclusive & (abs(moments.mean - prices) > allowed_gaps)
        return failures

    def _test_points(self, projection: Projection) -> list[int]:
        times = [min(time, self.horizon) for time in (*_TEST_TIMES, self.horizon)]
        return sorted({projection.grid.point(time) for time in times})


def _sum_to_points(steps: Paths, points: list[int]) -> Paths:
    """The running sum of the steps, at each of these points of the grid."""
    stretches = np.split(steps, points)[:-1]
    stretch_sums = [np.ones(len(stretch)) @ stretch for stretch in stretches]
    return np.cumsum(stretch_sums, axis=0)


def _batch_sums(batch: Batch, log_values: Paths) -> Paths:
    """The sums over one batch that add up to `_Moments`, in the order of its fields."""
    weights = batch.weights
    replicate_starts = np.arange(0, len(weights), batch.replicate_size)
    masses = np.add.reduceat(weights, replicate_starts)
    values = np.exp(log_values)
    replicate_sums = np.add.reduceat(weights * values, replicate_starts, axis=1)
    terms = (
        replicate_sums,
        replicate_sums**2,
        replicate_sums * masses,
        weights * values**2,
        weights * log_values,
        weights * log_values**2,
    )
    return np.array([term.sum(axis=1, keepdims=True) for term in terms])


def _standard_errors(moments: _Moments, masses: Vector) -> Vector:
    """The standard error of each mean, from the scatter of the n independent replicates.

    error^2 = n / (n - 1) * sum over replicates of (its sum - mean * its mass)^2 / total mass^2
    """
    total_mass = masses.sum()
    replicates = len(masses)
    first_terms = (moments.replicate_sum_squared - 2 * moments.mean * moments.replicate_sum_times_mass) / total_mass
    last_term = moments.mean**2 * np.sum((masses / total_mass) ** 2)
    scatter = np.maximum(first_terms + last_term, 0)
    std_errors: Vector = np.sqrt(scatter * replicates / max(replicates - 1, 1))
    return std_errors
