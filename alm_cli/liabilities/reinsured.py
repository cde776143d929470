"""A block net of reinsurance: a quota share, and then a stop loss on the cumulative payments that it leaves."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Finding
from alm_cli.liabilities.indexed import ScaledCumulants, multiplied, under
from alm_cli.liabilities.liability import (
    Ceded,
    Cumulants,
    Liability,
    LifeLosses,
    Outgo,
    ReserveEstimate,
    Sampler,
    SamplingContext,
)
from alm_cli.liabilities.trial import trial_market
from alm_cli.options.position import Position
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.indices import Index
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.risk import Process, Stress

_FEWEST_TRIALS, _MOST_TRIALS = 5, 50
_SURPRISES = 25
_PRECISION = 2e-4
"""Sought for the expected recoveries, as a share of the gross payments."""


@dataclass(frozen=True)
class Layer:
    attachment: float
    limit: float

    def recoveries(self, payments: Paths, surprises: Paths | None = None) -> Paths:
        """By row. If the cumulative payments may yet differ by one of some equally likely `surprises`, their mean."""
        rows = np.flatnonzero(payments.any(axis=1))
        excess, steps = np.cumsum(payments[rows], axis=0) - self.attachment, np.zeros_like(payments)
        shifts = np.zeros((1, len(rows), 1)) if surprises is None else surprises.T[:, rows, None]
        recovered = sum(np.clip(excess + shift, 0, self.limit) for shift in shifts) / len(shifts)
        steps[rows] = np.diff(recovered, axis=0, prepend=0.0)
        return steps


@dataclass(frozen=True, eq=False)
class Reinsured(Liability):
    """Its sampler gives gross payments. `on_paths` makes them net."""

    block: Liability
    retained: float
    layer: Layer | None
    curve: Curve
    processes: tuple[Process, ...] = ()
    """Those that the block follows."""
    bears_claims = False

    @property
    def indices(self) -> tuple[Index, ...]:
        return self.block.indices

    @property
    def follows(self) -> set[str]:
        return self.block.follows

    def details(self, name: str, curve: Curve) -> Iterator[Finding]:
        """Before reinsurance."""
        return self.block.details(name, curve)

    @property
    def is_random(self) -> bool:
        return self.block.is_random

    @property
    def exposures(self) -> tuple[str, ...]:
        return (*self.block.exposures, "reinsurers' defaults")

    @property
    def luck(self) -> tuple[str, ...]:
        return self.block.luck

    @property
    def lacks(self) -> frozenset[Capability]:
        return self.block.lacks | ({Capability.MOMENTS} if self.layer and self.is_random else set())

    @cached_property
    def account(self) -> Position | None:
        return self._kept(self.block.account)

    @cached_property
    def option(self) -> Position | None:
        return self._kept(self.block.option)

    def _kept(self, position: Position | None) -> Position | None:
        return replace(position, balance=self.retained * position.balance) if position else None

    @property
    def reserve(self) -> ReserveEstimate | None:
        return self.block.reserve

    @cached_property
    def expected(self) -> CashFlows:
        gross = self.block.expected
        return CashFlows(gross.times, self.retained * gross.amounts - self._recoveries[0])

    @property
    def ceded(self) -> Ceded:
        gross = self.block.expected
        flows = CashFlows(gross.times, gross.amounts - self.expected.amounts)
        return Ceded(flows, self._recoveries[1] / (abs(float(flows.amounts.sum())) or 1))

    def _trials(self, context: SamplingContext) -> Iterator[Outgo]:
        """After the quota share."""
        context = replace(context, processes=frozenset(process.name for process in self.processes))
        sampler, later = self.block.sampler(context, "reinsured"), self.block.on_paths(context)
        for number in range(_MOST_TRIALS):
            market, draws = trial_market(self.processes, context, number)
            yield multiplied(later(sampler(market, draws), market), *[np.full((1, 1), self.retained)] * 2)

    @cached_property
    def _recoveries(self) -> tuple[Vector, float]:
        """The stop loss's, at the block's own times; and the standard error of their total."""
        gross = self.block.expected
        if not self.layer:
            return np.zeros(len(gross.times)), 0.0
        if not (self.is_random or self.processes):
            return self.layer.recoveries(self.retained * gross.amounts[:, None])[:, 0], 0.0
        grid, means, error = Grid(np.union1d(0.0, gross.times), 1), [], 0.0
        for outgo in self._trials(SamplingContext(grid, self.curve)):
            means.append(self.layer.recoveries(outgo.paid).mean(axis=1)[-len(gross.times) :])
            error = float(np.sum(means, axis=1).std() / np.sqrt(max(len(means) - 1, 1)))
            if len(means) >= _FEWEST_TRIALS and error <= _PRECISION * abs(gross.amounts).sum():
                break
        return np.mean(means, axis=0), error

    def sampler(self, context: SamplingContext, source: str) -> Sampler:
        return self.block.sampler(context, source)

    def on_paths(self, context: SamplingContext) -> Callable[[Outgo, Market], Outgo]:
        """At a review, what is still to be recovered allows for the uncertainty that is left."""
        own, layer, share = self.block.on_paths(context), self.layer, np.full((1, 1), self.retained)
        if not layer:
            return lambda outgo, market: multiplied(own(outgo, market), share, share)
        mean = context.grid.place(CashFlows(self.expected.times, self._recoveries[0]), context.curve)[:, None]
        surprises = None if context.revaluation_date is None else self._surprises(layer, context, float(mean.sum()))

        def net(outgo: Outgo, market: Market) -> Outgo:
            kept = multiplied(own(outgo, market), share, share)
            paid = kept.paid - layer.recoveries(kept.paid)
            reestimated = (
                paid
                if context.revaluation_date is None
                else kept.reestimated - layer.recoveries(kept.reestimated, surprises)
            )
            if self.is_random:
                return Outgo(paid, reestimated, kept.systematic - mean, kept.revaluation)
            return Outgo(paid, reestimated, paid, reestimated - paid)

        return net

    def _surprises(self, layer: Layer, context: SamplingContext, recovered: float) -> Paths | None:
        """What cumulative payments may yet differ by after the review.

        They are larger on some paths than on others. One set serves all, at the scale that keeps the mean recovered.
        """
        trials = list(islice(self._trials(context), 2))
        if trials[0].paid.shape[1] == 1:
            return None
        paid, reestimated = (np.hstack([getattr(trial, name) for trial in trials]) for name in ("paid", "foreseen"))
        gaps = np.sort(np.cumsum(paid - reestimated, axis=0), axis=1)
        surprises = np.stack([part.mean(axis=1) for part in np.array_split(gaps, _SURPRISES, axis=1)], axis=1)
        surprises -= surprises.mean(axis=1, keepdims=True)
        excess, scales = reestimated.sum(axis=0) - layer.attachment, np.linspace(0.6, 1.4, 17)
        means = np.array([np.clip(excess + scale * surprises[-1, :, None], 0, layer.limit).mean() for scale in scales])
        return np.asarray(surprises * scales[np.argmin(abs(means - recovered))])

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        share = np.full(len(points), self.retained)
        return (ScaledCumulants(part, share) for part in self.block.cumulants(context, points))

    @property
    def without_process_risk(self) -> Liability:
        """Without the stop loss: within its layer nothing would move, and the trial paths would find no direction."""
        return replace(self, block=self.block.without_process_risk, layer=None)

    def stressed(self, stress: Stress) -> Liability:
        gross = under(stress, self.block)
        is_same = np.array_equal(gross.expected.amounts, self.block.expected.amounts)
        return self if is_same else replace(self, block=gross)

    def life_losses(self, curve: Curve) -> LifeLosses | None:
        """A stop loss is given no credit."""
        own = self.block.life_losses(curve)
        return own.scaled(self.retained) if own else None

    def aged(self, years: float) -> Liability:
        gross, layer = self.block.expected, self.layer
        if layer:
            paid = self.retained * float(gross.amounts[gross.times <= years + MINUTE].sum())
            layer = Layer(max(layer.attachment - paid, 0), max(layer.limit - max(paid - layer.attachment, 0), 0))
        return replace(self, block=self.block.aged(years), layer=layer)

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        return self.block.cautions(name, paths)

    def checks(self, name: str, curve: Curve) -> Iterator[Finding]:
        return self.block.checks(name, curve)
