"""A block of business: a source of payments, and the adjustments that apply to it in order."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.adjustments import Adjusted, Adjustment, Indexation
from alm_cli.liabilities.liability import (
    Account,
    Cumulants,
    FollowsProcesses,
    HasMoments,
    KnownCashFlows,
    Liability,
    Reports,
    Reserved,
    ReserveEstimate,
    Risks,
)
from alm_cli.liabilities.outgo import OnPaths, Outgo, Sampler, SamplingContext
from alm_cli.memo import Memo
from alm_cli.options.position import Position
from alm_cli.scenarios.indices import Index, OwnCurve
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress

PREMIUM_DATE = 0.5
"""When future business's premium comes in, and so by when all of it has been written."""


class Ceded(NamedTuple):
    """What reinsurers are expected to pay."""

    flows: CashFlows
    relative_error: float
    """The standard error of its total, if it had to be simulated."""


@dataclass(frozen=True, eq=False)
class Block:
    source: Liability
    adjustments: tuple[Adjustment, ...] = ()
    """Indexation first, and then reinsurance."""
    bound: float = 1.0
    """The share of the block that is under contract."""
    is_unearned: bool = False
    """Whether it is business that is to be earned over the coming year."""
    premium: float = 0.0
    """The premium that such business is to earn, in its own currency."""
    memo: Memo = field(default_factory=Memo, init=False, repr=False)
    """What measures have worked out for the block, which every run that has it shares."""

    @cached_property
    def _before(self) -> "Block":
        """The block without its last adjustment."""
        return replace(self, adjustments=self.adjustments[:-1])

    @cached_property
    def _adjusted(self) -> Adjusted:
        return self.adjustments[-1].expected(self._before) if self.adjustments else Adjusted(self.source.expected)

    @property
    def expected(self) -> CashFlows:
        """The expected payments in the spec's currency, net of reinsurance."""
        return self._adjusted.expected

    @property
    def gross(self) -> "Block":
        """The block before reinsurance."""
        return self._before.gross if self.adjustments and self.adjustments[-1].is_reinsurance else self

    @property
    def ceded(self) -> Ceded | None:
        if self.gross is self:
            return None
        flows = CashFlows(self.expected.times, self.gross.expected.amounts - self.expected.amounts)
        return Ceded(flows, self._adjusted.std_error / (abs(float(flows.amounts.sum())) or 1))

    @cached_property
    def risks(self) -> Risks:
        return self._before.risks | self.adjustments[-1].risks(self._before) if self.adjustments else self.source.risks

    @property
    def is_random(self) -> bool:
        """Whether the outgo is uncertain even when the market's path is known."""
        return bool(self.risks.process_risks)

    @property
    def is_proportional(self) -> bool:
        """Whether the block pays a fixed multiple of what its source does."""
        return all(adjustment.is_proportional for adjustment in self.adjustments)

    @cached_property
    def indices(self) -> tuple[Index, ...]:
        """The indices that the block's payments follow."""
        return tuple(index for adjustment in self.adjustments for index in adjustment.indices)

    @property
    def currency(self) -> str | None:
        """None if it is the spec's own."""
        return next((index.name for index in self.indices if index.is_currency), None)

    def multiples(self, times: Vector) -> Vector:
        """What the proportional adjustments are expected to multiply the source's payments by."""
        multiples = np.ones_like(times)
        for adjustment in self.adjustments:
            multiples = multiples * adjustment.multiples(times)
        return multiples

    @property
    def scale(self) -> float:
        """What 1 that the source pays today costs the insurer, before any stop loss."""
        return float(self.multiples(np.zeros(1))[0])

    def own_curve(self, curve: Curve) -> Curve:
        """The curve that discounts the source's payments, as this one does the block's. It is 1 today."""
        return OwnCurve(curve, self.indices) if self.indices else curve

    def own_context(self, context: SamplingContext) -> SamplingContext:
        """The context in the source's money, so that a payment between two grid points keeps its value."""
        return replace(context, curve=self.own_curve(context.curve)) if self.indices else context

    @cached_property
    def account(self) -> Position | None:
        """The part that is kept of an account, which stands in the books at its balance."""
        if not isinstance(self.source, Account):
            return None
        position = self.source.position
        return position if self.scale == 1 else replace(position, balance=self.scale * position.balance)

    @cached_property
    def option(self) -> Position | None:
        """The block's account, if its payments respond to interest rates."""
        return self.account if isinstance(self.source, Account) and self.source.responds else None

    @cached_property
    def reports(self) -> Reports | None:
        """The source, if it has findings of its own. They are in its own money, and before reinsurance."""
        return self.source if isinstance(self.source, Reports) else None

    @cached_property
    def reserve_estimate(self) -> ReserveEstimate | None:
        return self.source.reserve_estimate() if isinstance(self.source, Reserved) else None

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        """Samples the source, in its own money. `on_paths` does the rest, once any copula has reordered the samples."""
        return self.source.sampler(self.own_context(context), stream)

    def on_paths(self, context: SamplingContext) -> OnPaths:
        """Makes the source's samples respond to the market's paths, and applies each adjustment in turn."""
        steps = [self.source.on_paths(self.own_context(context))] if isinstance(self.source, FollowsProcesses) else []
        steps += self._adjusting(context)

        def adjusted(outgo: Outgo, market: Market) -> Outgo:
            for step in steps:
                outgo = step(outgo, market)
            return outgo

        return adjusted

    def _adjusting(self, context: SamplingContext) -> list[OnPaths]:
        if not self.adjustments:
            return []
        return [*self._before._adjusting(context), self.adjustments[-1].on_paths(self._before, context)]

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        if not isinstance(self.source, HasMoments):
            return
        multiples = self.multiples(context.grid.times[points])
        for part in self.source.cumulants(self.own_context(context), points):
            yield _ScaledCumulants(part, multiples) if self.adjustments else part

    @property
    def without_process_risk(self) -> "Block":
        """It has no stop loss either: within the layer nothing would move, and trial paths would find no direction."""
        proportional = tuple(adjustment for adjustment in self.adjustments if adjustment.is_proportional)
        return replace(self, source=self.source.without_process_risk, adjustments=proportional)

    @property
    def at_its_mean(self) -> "Block":
        """The block with no process risk of any kind. Its payments still follow the random part of any indices."""
        steered = self.without_process_risk
        if not steered.is_random:
            return steered
        departures = tuple(Index(index.name, index.exposure) for index in self.indices)
        return replace(self, source=KnownCashFlows(self.expected), adjustments=(Indexation(departures),))

    def net_change(self, change: CashFlows) -> CashFlows:
        """What the block pays more, if its source pays this much more on every path."""
        if not self.adjustments:
            return change
        return self.adjustments[-1].net_change(self._before, self._before.net_change(change))

    def stressed(self, stress: Stress, market: MarketState) -> "Block":
        """The block on a stress's assumptions, in the market that the stress leaves. Itself, if it feels neither."""
        source = self.source.stressed(stress, market)
        adjustments = tuple(adjustment.repriced(market) for adjustment in self.adjustments)
        if source is self.source and adjustments == self.adjustments:
            return self
        stressed = replace(self, source=source, adjustments=adjustments)
        if source is self.source and not self.is_proportional:
            # A stop loss is costly to value again, and most moves in the market leave the gross payments as they were.
            is_same = np.allclose(stressed.gross.expected.amounts, self.gross.expected.amounts, rtol=1e-12, atol=0)
            vars(stressed).update({"_adjusted": self._adjusted} if is_same else {})
        return stressed

    def aged(self, years: float) -> tuple["Block", CashFlows]:
        """What is left this much later if all goes as expected, and what was paid on the way.

        The block is still in today's market, and must then be given that of its new day.
        """
        source = self.source.aged(years)
        paid = self._paid_by_source(years, source)
        adjustments = []
        for adjustment in self.adjustments:
            adjustments.append(adjustment.aged(years, paid))
            paid = adjustment.applied_to(paid)
        is_written = years >= PREMIUM_DATE - MINUTE
        is_earned = years >= 1 - MINUTE
        bound = 1.0 if is_written else self.bound
        is_unearned = self.is_unearned and not is_earned
        return replace(self, source=source, adjustments=tuple(adjustments), bound=bound, is_unearned=is_unearned), paid

    def _paid_by_source(self, years: float, left: Liability) -> CashFlows:
        """Whatever is no longer owed has been paid, such as the claims for deaths so far."""
        if isinstance(self.source, Account):
            return self.source.position.paid_within(years)
        owed = left.expected
        difference = CashFlows.total([self.source.expected, CashFlows(owed.times + years, -owed.amounts)])
        return CashFlows.of(difference.times.round(9), difference.amounts)


@dataclass(frozen=True, eq=False)
class _ScaledCumulants:
    own: Cumulants
    multiples: Vector

    @property
    def covariance(self) -> Matrix:
        return self.own.covariance * np.outer(self.multiples, self.multiples)

    def third(self, middle: int) -> Matrix:
        third: Matrix = self.own.third(middle) * np.outer(self.multiples[: middle + 1], self.multiples[middle:])
        return third * float(self.multiples[middle])
