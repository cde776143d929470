"""A block of business: a source of payments, and the adjustments that apply to it in order."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.adjustments import Adjustment, ExpectedPayments, Indexation
from alm_cli.liabilities.liability import (
    Account,
    Cumulants,
    FollowsProcesses,
    HasFindings,
    HasMoments,
    KnownCashFlows,
    Liability,
    ReservedFromTriangle,
    ReserveEstimate,
    Risks,
)
from alm_cli.liabilities.outgo import Outgo, PathAdjuster, Sampler, SamplingContext
from alm_cli.memo import Memo
from alm_cli.options.position import Position
from alm_cli.scenarios.index import Index, IndexedCurve
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress

PREMIUM_DATE = 0.5
"""The time, in years, at which future business's premium comes in, and so by which all of it has been written."""
_DECIMALS_OF_A_TIME = 9
"""The rounding that lets a time match itself after some years have been taken off and added back."""


class Ceded(NamedTuple):
    """What reinsurers are expected to pay."""

    flows: CashFlows
    relative_error: float
    """The standard error of the flows' total as a share of that total, if they had to be simulated."""


@dataclass(frozen=True, eq=False)
class Block:
    """A block of business, as the insurer pays it: in the spec's currency, indexed, and net of reinsurance."""

    source: Liability
    adjustments: tuple[Adjustment, ...] = ()
    """The adjustments in the order in which they apply: indexation first, and then reinsurance."""
    bound_share: float = 1.0
    """The share of the block that is under contract."""
    is_unearned: bool = False
    """Whether the block is business that is to be earned over the coming year."""
    premium: float = 0.0
    """The premium that such business is to earn, in its own currency."""
    memo: Memo = field(default_factory=Memo, init=False, repr=False)
    """What measures have worked out for the block, which every run that has it shares."""

    @cached_property
    def _underlying(self) -> "Block":
        """The block without its last adjustment."""
        return replace(self, adjustments=self.adjustments[:-1])

    @cached_property
    def _expected_payments(self) -> ExpectedPayments:
        if not self.adjustments:
            return ExpectedPayments(self.source.expected)
        return self.adjustments[-1].expected(self._underlying)

    @property
    def expected(self) -> CashFlows:
        """The expected payments in the spec's currency, net of reinsurance."""
        return self._expected_payments.flows

    @property
    def gross(self) -> "Block":
        """The block before reinsurance."""
        if self.adjustments and self.adjustments[-1].is_reinsurance:
            return self._underlying.gross
        return self

    @property
    def ceded(self) -> Ceded | None:
        """The expected recoveries, which are the gross payments less the net. None if there is no reinsurance."""
        if self.gross is self:
            return None
        recoveries = CashFlows(self.expected.times, self.gross.expected.amounts - self.expected.amounts)
        total = abs(float(recoveries.amounts.sum()))
        return Ceded(recoveries, relative_error=self._expected_payments.standard_error / (total or 1))

    @cached_property
    def risks(self) -> Risks:
        """The source's risks, with those that each adjustment adds."""
        if not self.adjustments:
            return self.source.risks
        return self._underlying.risks | self.adjustments[-1].risks(self._underlying)

    @property
    def has_process_risk(self) -> bool:
        """Whether the outgo is uncertain even when the market's path is known."""
        return bool(self.risks.process_risks)

    @property
    def is_proportional(self) -> bool:
        """Whether the block pays a fixed multiple of what its source does."""
        return all(adjustment.is_proportional for adjustment in self.adjustments)

    @cached_property
    def indices(self) -> tuple[Index, ...]:
        """The price indices and exchange rates that the block's payments follow."""
        return tuple(index for adjustment in self.adjustments for index in adjustment.indices)

    @property
    def currency(self) -> str | None:
        """The code of the source's currency, or None if it is the spec's own."""
        return next((index.name for index in self.indices if index.is_currency), None)

    def multiples(self, times: Vector) -> Vector:
        """What the proportional adjustments are expected to multiply the source's payments by, at each time."""
        multiples = np.ones_like(times)
        for adjustment in self.adjustments:
            multiples = multiples * adjustment.multiples(times)
        return multiples

    @property
    def scale(self) -> float:
        """The cost to the insurer of 1 that the source pays today, before any stop loss."""
        return float(self.multiples(np.zeros(1))[0])

    def source_curve(self, curve: Curve) -> Curve:
        """The curve that discounts the source's payments, as `curve` does the block's. It is 1 today."""
        return IndexedCurve(curve, self.indices) if self.indices else curve

    def source_context(self, context: SamplingContext) -> SamplingContext:
        """The context in the source's money, so that a payment between two grid points keeps its value."""
        return replace(context, curve=self.source_curve(context.curve)) if self.indices else context

    @cached_property
    def account(self) -> Position | None:
        """The retained part of a source that is an account, which stands in the books at its balance."""
        if not isinstance(self.source, Account):
            return None
        position = self.source.position
        return position if self.scale == 1 else replace(position, balance=self.scale * position.balance)

    @cached_property
    def option(self) -> Position | None:
        """The block's account, if its payments respond to interest rates."""
        return self.account if isinstance(self.source, Account) and self.source.responds_to_rates else None

    @cached_property
    def reports(self) -> HasFindings | None:
        """The source, if it has findings of its own. They are in its own money, and before reinsurance."""
        return self.source if isinstance(self.source, HasFindings) else None

    @cached_property
    def reserve_estimate(self) -> ReserveEstimate | None:
        """The source's estimate from a triangle of claims, if it has one."""
        return self.source.reserve_estimate() if isinstance(self.source, ReservedFromTriangle) else None

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        """Samples the source, in its own money. `on_paths` does the rest, once any copula has reordered the samples."""
        return self.source.sampler(self.source_context(context), stream)

    def on_paths(self, context: SamplingContext) -> PathAdjuster:
        """A function that makes the source's samples respond to the market's paths, and applies each adjustment."""
        steps = []
        if isinstance(self.source, FollowsProcesses):
            steps.append(self.source.on_paths(self.source_context(context)))
        steps += self._adjustments_on_paths(context)

        def apply(outgo: Outgo, market: MarketPaths) -> Outgo:
            for step in steps:
                outgo = step(outgo, market)
            return outgo

        return apply

    def _adjustments_on_paths(self, context: SamplingContext) -> list[PathAdjuster]:
        if not self.adjustments:
            return []
        earlier_steps = self._underlying._adjustments_on_paths(context)
        return [*earlier_steps, self.adjustments[-1].on_paths(self._underlying, context)]

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        """The cumulants of each independent part of the source's outgo, after the proportional adjustments."""
        if not isinstance(self.source, HasMoments):
            return
        multiples = self.multiples(context.grid.times[points])
        for part in self.source.cumulants(self.source_context(context), points):
            yield _ScaledCumulants(part, multiples) if self.adjustments else part

    @property
    def without_process_risk(self) -> "Block":
        """The block with only those of its risks that importance sampling can reach, for the trial paths.

        It has no stop loss either: within the layer nothing would move, and trial paths would find no direction.
        """
        proportional = tuple(adjustment for adjustment in self.adjustments if adjustment.is_proportional)
        return replace(self, source=self.source.without_process_risk, adjustments=proportional)

    @property
    def at_its_mean(self) -> "Block":
        """The block with no process risk of any kind. Its payments still follow the random part of any indices."""
        trial_block = self.without_process_risk
        if not trial_block.has_process_risk:
            return trial_block
        random_parts = tuple(Index(index.name, index.exposure) for index in self.indices)
        return replace(self, source=KnownCashFlows(self.expected), adjustments=(Indexation(random_parts),))

    def net_change(self, change: CashFlows) -> CashFlows:
        """How much more the block pays, if its source pays `change` more on every path."""
        if not self.adjustments:
            return change
        underlying_change = self._underlying.net_change(change)
        return self.adjustments[-1].net_change(self._underlying, underlying_change)

    def stressed(self, stress: Stress, market: MarketState) -> "Block":
        """The block on a stress's assumptions, in the market that the stress leaves.

        A block that neither affects returns itself.
        """
        source = self.source.stressed(stress, market)
        adjustments = tuple(adjustment.repriced(market) for adjustment in self.adjustments)
        if source is self.source and adjustments == self.adjustments:
            return self

        stressed = replace(self, source=source, adjustments=adjustments)
        # A stop loss is costly to value again, and most moves in the market leave the gross payments as they were.
        if source is self.source and not self.is_proportional and stressed._has_gross_payments_of(self):
            vars(stressed)["_expected_payments"] = self._expected_payments  # This fills the cached property.
        return stressed

    def _has_gross_payments_of(self, other: "Block") -> bool:
        return np.allclose(self.gross.expected.amounts, other.gross.expected.amounts, rtol=1e-12, atol=0)

    def aged(self, years: float) -> tuple["Block", CashFlows]:
        """What is left this much later if all goes as expected, and what was paid on the way.

        The block is still in today's market, and must then be given that of its new day.
        """
        aged_source = self.source.aged(years)
        paid = self._paid_by_source(years, aged_source)
        aged_adjustments = []
        for adjustment in self.adjustments:
            aged_adjustments.append(adjustment.aged(years, paid))
            paid = adjustment.applied_to(paid)

        is_written = years >= PREMIUM_DATE - MINUTE
        is_earned = years >= 1 - MINUTE
        aged_block = replace(
            self,
            source=aged_source,
            adjustments=tuple(aged_adjustments),
            bound_share=1.0 if is_written else self.bound_share,
            is_unearned=self.is_unearned and not is_earned,
        )
        return aged_block, paid

    def _paid_by_source(self, years: float, aged_source: Liability) -> CashFlows:
        """What the source pays as it ages: whatever it no longer owes, such as the claims for deaths so far."""
        if isinstance(self.source, Account):
            return self.source.position.paid_within(years)
        still_owed = aged_source.expected
        less_still_owed = CashFlows(still_owed.times + years, -still_owed.amounts)
        paid = CashFlows.total([self.source.expected, less_still_owed])
        return CashFlows.of(paid.times.round(_DECIMALS_OF_A_TIME), paid.amounts)


@dataclass(frozen=True, eq=False)
class _ScaledCumulants:
    """The cumulants of outgo that is multiplied by a fixed amount at each point."""

    unscaled: Cumulants
    multiples: Vector

    @property
    def covariance(self) -> Matrix:
        return self.unscaled.covariance * np.outer(self.multiples, self.multiples)

    def third_cumulants(self, middle: int) -> Matrix:
        earlier_multiples = self.multiples[: middle + 1]
        later_multiples = self.multiples[middle:]
        third: Matrix = self.unscaled.third_cumulants(middle) * np.outer(earlier_multiples, later_multiples)
        return third * float(self.multiples[middle])
