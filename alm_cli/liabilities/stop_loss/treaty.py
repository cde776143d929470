"""A stop loss as an adjustment to a block.

The expected recoveries have no closed form, so they come from trial paths that are the same for every seed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from alm_cli.arrays import Paths
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.adjustments import REINSURER_DEFAULT_RISK, Adjustment, ExpectedPayments, Underlying
from alm_cli.liabilities.liability import Risks
from alm_cli.liabilities.outgo import Outgo, PathAdjuster, SamplingContext
from alm_cli.liabilities.stop_loss.cover import FEWEST_TRIAL_BATCHES, Cover
from alm_cli.liabilities.stop_loss.layer import Layer
from alm_cli.liabilities.trial import trial_market
from alm_cli.memo import Memo
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.risk import Process

_MOST_TRIAL_BATCHES = 50
_PRECISION = 2e-4
"""The standard error that is sought for the expected recoveries, as a share of the gross payments."""


@dataclass(frozen=True, eq=False)
class StopLoss(Adjustment):
    """Reinsurance of a layer of the block's cumulative future payments."""

    layer: Layer
    curve: Curve
    """The curve whose forward rates the trial paths follow."""
    processes: tuple[Process, ...] = ()
    """The random processes that the payments follow."""
    _memo: Memo = field(default_factory=Memo, init=False, repr=False)
    is_reinsurance = True
    is_proportional = False

    def risks(self, underlying: Underlying) -> Risks:
        lacks = [Capability.MOMENTS] if underlying.has_process_risk else []
        return Risks(exposures=(REINSURER_DEFAULT_RISK,), lacks=frozenset(lacks))

    def applied_to(self, flows: CashFlows) -> CashFlows:
        recoveries = self.layer.recoveries(flows.amounts[:, None])[:, 0]
        return CashFlows(flows.times, flows.amounts - recoveries)

    def expected(self, underlying: Underlying) -> ExpectedPayments:
        return self._memo.get(underlying, partial(self._expected_net, underlying))

    def _expected_net(self, underlying: Underlying) -> ExpectedPayments:
        """The gross payments less the mean recoveries. Batches of trial paths are added until that mean is precise."""
        gross = underlying.expected
        if not self._has_random_payments(underlying):
            return ExpectedPayments(self.applied_to(gross))

        context = SamplingContext(_grid_of_payment_times(gross), self.curve)
        error_sought = _PRECISION * abs(gross.amounts).sum()
        batch_means = []
        standard_error = 0.0
        for outgo in self._trial_batches(underlying, context):
            mean_recoveries = self.layer.recoveries(outgo.paid).mean(axis=1)
            batch_means.append(mean_recoveries[-len(gross.times) :])
            batch_totals = np.sum(batch_means, axis=1)
            degrees_of_freedom = max(len(batch_totals) - 1, 1)
            standard_error = float(batch_totals.std() / np.sqrt(degrees_of_freedom))
            if len(batch_means) >= FEWEST_TRIAL_BATCHES and standard_error <= error_sought:
                break
        net = CashFlows(gross.times, gross.amounts - np.mean(batch_means, axis=0))
        return ExpectedPayments(net, standard_error)

    def net_change(self, underlying: Underlying, change: CashFlows) -> CashFlows:
        """The change less what it adds to the mean recoveries, which one batch of trial paths gives."""
        grid = _grid_of_payment_times(underlying.expected)
        payments = grid.place(underlying.expected, self.curve)[:, None]
        if self._has_random_payments(underlying):
            payments = self._memo.get((underlying, "paths"), partial(self._first_trial_payments, underlying, grid))

        extra_payments = grid.place(change, self.curve)
        extra_recoveries = self.layer.recoveries(payments + extra_payments[:, None]) - self.layer.recoveries(payments)
        return CashFlows(grid.times, extra_payments - extra_recoveries.mean(axis=1))

    def on_paths(self, underlying: Underlying, context: SamplingContext) -> PathAdjuster:
        """A function that takes the recoveries from sampled outgo."""
        gross = underlying.expected
        net = self.expected(underlying).flows
        recoveries = CashFlows(gross.times, gross.amounts - net.amounts)
        cover = Cover(
            self.layer,
            underlying,
            context,
            expected_recoveries=context.grid.place(recoveries, context.curve)[:, None],
            processes=self._process_names,
            trial_batches=partial(self._trial_batches, underlying, context),
        )
        return cover.net_outgo

    def aged(self, years: float, paid: CashFlows) -> "StopLoss":
        total_paid = float(paid.amounts.sum())
        return replace(self, layer=self.layer.after_paying(total_paid))

    @property
    def _process_names(self) -> frozenset[str]:
        return frozenset(process.name for process in self.processes)

    def _has_random_payments(self, underlying: Underlying) -> bool:
        return underlying.has_process_risk or bool(self.processes)

    def _first_trial_payments(self, underlying: Underlying, grid: Grid) -> Paths:
        batches = self._trial_batches(underlying, SamplingContext(grid, self.curve))
        return next(batches).paid

    def _trial_batches(
        self, underlying: Underlying, context: SamplingContext, random_processes: frozenset[str] | None = None
    ) -> Iterator[Outgo]:
        """The gross outgo on each batch of trial paths. All the processes are random, unless only some are named."""
        context = replace(context, processes=self._process_names, needs_run_off=True)
        sampler = underlying.sampler(context, "reinsured")
        on_paths = underlying.on_paths(context)
        for batch in range(_MOST_TRIAL_BATCHES):
            market, draws = trial_market(self.processes, context, batch)
            if random_processes is not None:
                market = market.with_only(random_processes)
            yield on_paths(sampler(market, draws), market)


def _grid_of_payment_times(flows: CashFlows) -> Grid:
    return Grid(np.union1d(0.0, flows.times), 1)
