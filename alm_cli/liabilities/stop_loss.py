"""A stop loss on a block's cumulative payments.

Its expected recoveries have no closed form, so they come from trial paths that are the same for every seed. Those paths
also give its time value, which it keeps when a figure takes some of the risks as expected.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.adjustments import REINSURERS, Adjusted, Adjustment, Payer
from alm_cli.liabilities.liability import Risks
from alm_cli.liabilities.outgo import OnPaths, Outgo, SamplingContext
from alm_cli.liabilities.trial import trial_market
from alm_cli.memo import Memo
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.risk import Process

_FEWEST_TRIALS, _MOST_TRIALS = 5, 50
_RESIDUALS = 25
_LEAST_SIZE = 0.1
_PRECISION = 2e-4
"""Sought for the expected recoveries, as a share of the gross payments."""


@dataclass(frozen=True, eq=False)
class StopLoss(Adjustment):
    attachment: float
    limit: float
    curve: Curve
    processes: tuple[Process, ...] = ()
    """The random processes that the payments follow."""
    _memo: Memo = field(default_factory=Memo, init=False, repr=False)
    is_reinsurance = True
    is_proportional = False

    def risks(self, before: Payer) -> Risks:
        return Risks((REINSURERS,), lacks=frozenset([Capability.MOMENTS] if before.is_random else []))

    def recoveries(self, payments: Paths, residuals: Paths | None = None, sizes: Vector | float = 1.0) -> Paths:
        """What is recovered in each row.

        If the cumulative payments may yet differ by one of some equally likely `residuals`, it is the mean over those.
        On each path they are multiplied by its one of `sizes`.
        """
        rows = np.flatnonzero(payments.any(axis=1))
        excess = np.cumsum(payments[rows], axis=0) - self.attachment
        shifts = np.zeros((1, len(rows), 1)) if residuals is None else residuals.T[:, rows, None]
        recovered = sum(np.clip(excess + shift * sizes, 0, self.limit) for shift in shifts) / len(shifts)
        steps = np.zeros_like(payments)
        steps[rows] = np.diff(recovered, axis=0, prepend=0.0)
        return steps

    def applied_to(self, flows: CashFlows) -> CashFlows:
        return CashFlows(flows.times, flows.amounts - self.recoveries(flows.amounts[:, None])[:, 0])

    def expected(self, before: Payer) -> Adjusted:
        return self._memo.get(before, partial(self._expected, before))

    def _expected(self, before: Payer) -> Adjusted:
        gross = before.expected
        if not (before.is_random or self.processes):
            return Adjusted(self.applied_to(gross))
        means, error = [], 0.0
        for outgo in self.trials(before, SamplingContext(_own_grid(gross), self.curve)):
            means.append(self.recoveries(outgo.paid).mean(axis=1)[-len(gross.times) :])
            error = float(np.sum(means, axis=1).std() / np.sqrt(max(len(means) - 1, 1)))
            if len(means) >= _FEWEST_TRIALS and error <= _PRECISION * abs(gross.amounts).sum():
                break
        return Adjusted(CashFlows(gross.times, gross.amounts - np.mean(means, axis=0)), error)

    def net_change(self, before: Payer, change: CashFlows) -> CashFlows:
        grid = _own_grid(before.expected)
        payments = grid.place(before.expected, self.curve)[:, None]
        if before.is_random or self.processes:
            payments = self._memo.get((before, "paths"), partial(self._trial_payments, before, grid))
        added = grid.place(change, self.curve)
        recovered = self.recoveries(payments + added[:, None]) - self.recoveries(payments)
        return CashFlows(grid.times, added - recovered.mean(axis=1))

    def _trial_payments(self, before: Payer, grid: Grid) -> Paths:
        return next(self.trials(before, SamplingContext(grid, self.curve))).paid

    def trials(self, before: Payer, context: SamplingContext, present: frozenset[str] | None = None) -> Iterator[Outgo]:
        """The payments on batches of trial paths, on which all the processes are random, or only those `present`."""
        names = frozenset(process.name for process in self.processes)
        context = replace(context, processes=names, needs_run_off=True)
        sampler = before.sampler(context, "reinsured")
        on_paths = before.on_paths(context)
        for number in range(_MOST_TRIALS):
            market, draws = trial_market(self.processes, context, number)
            market = market if present is None else market.with_only(present)
            yield on_paths(sampler(market, draws), market)

    def on_paths(self, before: Payer, context: SamplingContext) -> OnPaths:
        gross = before.expected
        recovered = CashFlows(gross.times, gross.amounts - self.expected(before).expected.amounts)
        return _Cover(self, before, context, context.grid.place(recovered, context.curve)[:, None]).net

    def aged(self, years: float, paid: CashFlows) -> "StopLoss":
        total = float(paid.amounts.sum())
        used = max(total - self.attachment, 0)
        return replace(self, attachment=max(self.attachment - total, 0), limit=max(self.limit - used, 0))


def _own_grid(flows: CashFlows) -> Grid:
    return Grid(np.union1d(0.0, flows.times), 1)


class _Recoveries(NamedTuple):
    """What is recovered, in each of the views that `Outgo` has."""

    paid: Paths
    reestimated: Paths
    systematic: Paths
    systematic_reestimated: Paths


class _Cover:
    """A stop loss on one grid. `mean` is what it is expected to recover at each point."""

    def __init__(self, terms: StopLoss, before: Payer, context: SamplingContext, mean: Paths) -> None:
        self._terms = terms
        self._before = before
        self._context = context
        self._mean = mean
        self._followed = frozenset(process.name for process in terms.processes)
        self._time_values = Memo()

    def net(self, outgo: Outgo, market: Market) -> Outgo:
        present = self._followed & frozenset(market.states)
        recovered = self._recoveries(outgo, present)
        extra = self._time_values.get(present, partial(self._time_value, present))
        paid = outgo.paid - recovered.paid - extra.paid
        reestimated = paid
        if self._context.revaluation_date is not None:
            reestimated = outgo.reestimated - recovered.reestimated - extra.reestimated
        if not self._before.is_random:
            return Outgo(paid, reestimated, paid, reestimated - paid)
        systematic = outgo.systematic - recovered.systematic - extra.systematic
        later = outgo.systematic + outgo.revaluation - recovered.systematic_reestimated - extra.systematic_reestimated
        return Outgo(paid, reestimated, systematic, later - systematic)

    def _recoveries(self, outgo: Outgo, present: frozenset[str]) -> _Recoveries:
        """Each view allows for what it leaves unknown."""
        recoveries = self._terms.recoveries
        paid = reestimated = recoveries(outgo.paid)
        if self._context.revaluation_date is not None:
            reestimated = recoveries(outgo.reestimated, self._residual_development, self._sizes(outgo.reestimated))
        if not self._before.is_random:
            return _Recoveries(paid, reestimated, paid, reestimated)
        if not present:
            return _Recoveries(paid, reestimated, self._mean, self._mean)
        of_process_risk, of_all_but_the_year = self._process_residuals
        systematic = recoveries(outgo.systematic, of_process_risk)
        later = recoveries(outgo.systematic + outgo.revaluation, of_all_but_the_year)
        return _Recoveries(paid, reestimated, systematic, later)

    def _time_value(self, present: frozenset[str]) -> _Recoveries:
        """What must be added to each view's recoveries to keep their mean, when only some processes are random."""
        nothing = np.zeros((1, 1))
        is_whole = present == self._followed
        if is_whole and not (present and self._before.is_random):
            return _Recoveries(nothing, nothing, nothing, nothing)
        batches = islice(self._terms.trials(self._before, self._context, present), _FEWEST_TRIALS)
        means = np.mean([[view.mean(axis=1) for view in self._recoveries(outgo, present)] for outgo in batches], axis=0)
        extra = _Recoveries(*(self._mean - mean[:, None] for mean in means))
        return extra._replace(paid=nothing, reestimated=nothing) if is_whole else extra

    @cached_property
    def _trials(self) -> list[Outgo]:
        return list(islice(self._terms.trials(self._before, self._context), 2))

    @cached_property
    def _process_residuals(self) -> tuple[Paths, Paths]:
        """What cumulative payments differ by from their mean on the market's path, as paid and as re-estimated."""
        process = np.hstack([trial.paid - trial.systematic for trial in self._trials])
        later = np.hstack([trial.paid - trial.systematic - trial.revaluation for trial in self._trials])
        return _equally_likely(process), _equally_likely(later)

    @cached_property
    def _residual_development(self) -> Paths | None:
        """What cumulative payments may yet differ by after the revaluation date.

        One set serves all paths, in proportion to what each has left to pay, and at the scale that keeps the mean
        recovered.
        """
        if self._trials[0].paid.shape[1] == 1:
            return None
        paid = np.hstack([trial.paid for trial in self._trials])
        reestimated = np.hstack([trial.reestimated for trial in self._trials])
        sizes = self._sizes(reestimated)
        residuals = _equally_likely((paid - reestimated) / sizes)
        excess = reestimated.sum(axis=0) - self._terms.attachment
        shifts = residuals[-1, :, None] * sizes
        scales = np.linspace(0.6, 1.4, 17)
        means = [np.clip(excess + scale * shifts, 0, self._terms.limit).mean() for scale in scales]
        return np.asarray(residuals * scales[np.argmin(abs(np.array(means) - self._mean.sum()))])

    def _sizes(self, reestimated: Paths) -> Vector:
        """What each path has left to pay after the revaluation date, as a multiple of what is expected."""
        left: Vector = abs(reestimated[self._later_points]).sum(axis=0)
        return np.maximum(left / self._expected_later, _LEAST_SIZE)

    @cached_property
    def _later_points(self) -> slice:
        return slice(self._context.grid.point(self._context.revaluation_date or 0.0) + 1, None)

    @cached_property
    def _expected_later(self) -> float:
        expected = self._context.grid.place(self._before.expected, self._context.curve)
        return float(abs(expected[self._later_points]).sum()) or 1.0


def _equally_likely(differences: Paths) -> Paths:
    """A few columns of mean nil that stand for the distribution of the differences' running totals."""
    ordered = np.sort(np.cumsum(differences, axis=0), axis=1)
    means: Vector = np.stack([part.mean(axis=1) for part in np.array_split(ordered, _RESIDUALS, axis=1)], axis=1)
    return np.asarray(means - means.mean(axis=1, keepdims=True))
