"""A stop loss's recoveries along a simulation's paths.

Recoveries are not linear in the payments, so those on an estimate of the payments are not an estimate of the
recoveries. Each view of the outgo therefore allows for what it leaves unknown, by averaging its recoveries over
residuals from trial paths. Those paths also give the cover's time value, which it keeps when a figure takes some of the
risks as expected. The method is this project's own.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.liabilities.adjustments import Underlying
from alm_cli.liabilities.outgo import Outgo, SamplingContext
from alm_cli.liabilities.stop_loss.layer import Layer
from alm_cli.memo import Memo
from alm_cli.scenarios.market_paths import MarketPaths

FEWEST_TRIAL_BATCHES = 5
_BATCHES_FOR_RESIDUALS = 2
_RESIDUAL_COUNT = 25
"""The number of equally likely residuals that stand for a distribution."""
_LEAST_RESIDUAL_SCALE = 0.1
_MULTIPLES_TRIED = np.linspace(0.6, 1.4, 17)
"""The multiples of the residual development, among which the one that best keeps the mean recoveries is chosen."""


class _Recoveries(NamedTuple):
    """What is recovered, in each of the views that `Outgo` has."""

    paid: Paths
    reestimated: Paths
    systematic: Paths
    systematic_reestimated: Paths
    """The recoveries on the mean of the re-estimated outgo, given the market's path."""


class Cover:
    """A stop loss on one simulation's grid.

    `expected_recoveries` has a row for each grid point. `processes` names the random processes that the payments
    follow. `trial_batches` gives the gross outgo on trial paths, with only the named processes random, or all for None.
    """

    def __init__(
        self,
        layer: Layer,
        underlying: Underlying,
        context: SamplingContext,
        expected_recoveries: Paths,
        processes: frozenset[str],
        trial_batches: Callable[[frozenset[str] | None], Iterator[Outgo]],
    ) -> None:
        """Keeps the terms. Nothing is simulated until it is needed."""
        self._layer = layer
        self._underlying = underlying
        self._context = context
        self._expected_recoveries = expected_recoveries
        self._processes = processes
        self._trial_batches = trial_batches
        self._time_values = Memo()

    def net_outgo(self, gross: Outgo, market: MarketPaths) -> Outgo:
        """The gross outgo less the recoveries and their time value, in each view."""
        random_processes = self._processes & frozenset(market.process_paths)
        recoveries = self._recoveries(gross, random_processes)
        time_value = self._time_values.get(random_processes, partial(self._time_value, random_processes))

        paid = gross.paid - recoveries.paid - time_value.paid
        reestimated = paid
        if self._context.revaluation_date is not None:
            reestimated = gross.reestimated - recoveries.reestimated - time_value.reestimated
        if not self._underlying.has_process_risk:
            return Outgo(paid, reestimated, systematic=paid, revaluation=reestimated - paid)

        systematic = gross.systematic - recoveries.systematic - time_value.systematic
        systematic_reestimated = (
            gross.systematic + gross.revaluation - recoveries.systematic_reestimated - time_value.systematic_reestimated
        )
        return Outgo(paid, reestimated, systematic, revaluation=systematic_reestimated - systematic)

    def _recoveries(self, gross: Outgo, random_processes: frozenset[str]) -> _Recoveries:
        """The recoveries in each view of the gross outgo, averaged over what that view leaves unknown."""
        layer = self._layer
        paid = layer.recoveries(gross.paid)
        reestimated = paid
        if self._context.revaluation_date is not None:
            residual_scales = self._residual_scales(gross.reestimated)
            reestimated = layer.recoveries(gross.reestimated, self._residual_development, residual_scales)

        if not self._underlying.has_process_risk:
            return _Recoveries(paid, reestimated, systematic=paid, systematic_reestimated=reestimated)
        if not random_processes:
            expected = self._expected_recoveries
            return _Recoveries(paid, reestimated, systematic=expected, systematic_reestimated=expected)

        around_systematic, around_reestimate = self._process_residuals
        systematic = layer.recoveries(gross.systematic, around_systematic)
        systematic_reestimated = layer.recoveries(gross.systematic + gross.revaluation, around_reestimate)
        return _Recoveries(paid, reestimated, systematic, systematic_reestimated)

    def _time_value(self, random_processes: frozenset[str]) -> _Recoveries:
        """What must be added to each view's recoveries to keep their mean, when only some processes are random."""
        zero = np.zeros((1, 1))
        has_every_process = random_processes == self._processes
        has_market_and_process_risk = bool(random_processes) and self._underlying.has_process_risk
        if has_every_process and not has_market_and_process_risk:
            return _Recoveries(zero, zero, zero, zero)

        batch_means = []
        for gross in islice(self._trial_batches(random_processes), FEWEST_TRIAL_BATCHES):
            batch_means.append([view.mean(axis=1) for view in self._recoveries(gross, random_processes)])
        view_means = np.mean(batch_means, axis=0)
        time_value = _Recoveries(*(self._expected_recoveries - mean[:, None] for mean in view_means))
        return time_value._replace(paid=zero, reestimated=zero) if has_every_process else time_value

    @cached_property
    def _trials(self) -> list[Outgo]:
        """The batches of gross outgo from which residuals are taken."""
        return list(islice(self._trial_batches(None), _BATCHES_FOR_RESIDUALS))

    @cached_property
    def _process_residuals(self) -> tuple[Paths, Paths]:
        """What cumulative payments differ by from their mean on the market's path, as paid and as re-estimated."""
        around_systematic = np.hstack([trial.paid - trial.systematic for trial in self._trials])
        around_reestimate = np.hstack([trial.paid - trial.systematic - trial.revaluation for trial in self._trials])
        return _equally_likely_residuals(around_systematic), _equally_likely_residuals(around_reestimate)

    @cached_property
    def _residual_development(self) -> Paths | None:
        """What cumulative payments may yet differ by after the revaluation date, or None if they are certain.

        One set serves all paths, in proportion to what each has left to pay, and at the multiple that keeps the mean
        recoveries.
        """
        if self._trials[0].paid.shape[1] == 1:
            return None
        paid = np.hstack([trial.paid for trial in self._trials])
        reestimated = np.hstack([trial.reestimated for trial in self._trials])
        residual_scales = self._residual_scales(reestimated)
        residuals = _equally_likely_residuals((paid - reestimated) / residual_scales)

        final_excess = reestimated.sum(axis=0) - self._layer.attachment
        final_shifts = residuals[-1, :, None] * residual_scales
        mean_recoveries = [
            np.clip(final_excess + multiple * final_shifts, 0, self._layer.limit).mean()
            for multiple in _MULTIPLES_TRIED
        ]
        errors = abs(np.array(mean_recoveries) - self._expected_recoveries.sum())
        return np.asarray(residuals * _MULTIPLES_TRIED[np.argmin(errors)])

    def _residual_scales(self, reestimated: Paths) -> Vector:
        """What each path has left to pay after the revaluation date, as a multiple of what is expected."""
        unpaid: Vector = abs(reestimated[self._points_after_revaluation]).sum(axis=0)
        return np.maximum(unpaid / self._expected_unpaid, _LEAST_RESIDUAL_SCALE)

    @cached_property
    def _points_after_revaluation(self) -> slice:
        revaluation_point = self._context.grid.point(self._context.revaluation_date or 0.0)
        return slice(revaluation_point + 1, None)

    @cached_property
    def _expected_unpaid(self) -> float:
        """The total size of the gross payments expected after the revaluation date, or 1 if there are none."""
        expected = self._context.grid.place(self._underlying.expected, self._context.curve)
        return float(abs(expected[self._points_after_revaluation]).sum()) or 1.0


def _equally_likely_residuals(differences: Paths) -> Paths:
    """A few columns, with a mean of zero, that stand for the distribution of the differences' running totals.

    At each grid point the running totals are sorted and cut into equal groups, and each group gives its mean.
    """
    running_totals = np.sort(np.cumsum(differences, axis=0), axis=1)
    groups = np.array_split(running_totals, _RESIDUAL_COUNT, axis=1)
    group_means: Paths = np.stack([group.mean(axis=1) for group in groups], axis=1)
    return np.asarray(group_means - group_means.mean(axis=1, keepdims=True))
