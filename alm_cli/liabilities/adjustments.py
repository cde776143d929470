"""What comes between a source's payments and the insurer's: indexation, currency and reinsurance."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.liability import Risks
from alm_cli.liabilities.outgo import Outgo, PathAdjuster, Sampler, SamplingContext
from alm_cli.scenarios.index import Index, combined_restatement_factor, expected_growth
from alm_cli.scenarios.index_paths import IndexMultiples
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState

REINSURER_DEFAULT_RISK = "reinsurers' defaults"


class Underlying(Protocol):
    """What an adjustment applies to: a block with only the adjustments that come before it."""

    def __hash__(self) -> int: ...

    @property
    def expected(self) -> CashFlows: ...

    @property
    def has_process_risk(self) -> bool: ...

    def sampler(self, context: SamplingContext, stream: str) -> Sampler: ...

    def on_paths(self, context: SamplingContext) -> PathAdjuster: ...


class ExpectedPayments(NamedTuple):
    """The payments that are expected after an adjustment."""

    flows: CashFlows
    standard_error: float = 0.0
    """The standard error of the payments' total, if the adjustment had to be simulated."""


class Adjustment(ABC):
    """One step from a source's payments to the insurer's. It works on expected flows and on paths alike."""

    is_reinsurance = False
    is_proportional = True

    # To the type checker this is a property, so that an adjustment may work it out.
    if TYPE_CHECKING:

        @property
        def indices(self) -> tuple[Index, ...]:
            """The indices that the adjustment makes the payments follow."""

    else:
        indices = ()

    @abstractmethod
    def risks(self, underlying: Underlying) -> Risks:
        """The risks that the adjustment adds."""

    @abstractmethod
    def on_paths(self, underlying: Underlying, context: SamplingContext) -> PathAdjuster:
        """A function that applies the adjustment to sampled outgo."""

    def multiples(self, times: Vector) -> Vector:
        """What a proportional adjustment is expected to multiply a payment by, at each time."""
        return np.ones_like(times)

    def expected(self, underlying: Underlying) -> ExpectedPayments:
        """The mean of the adjusted payments."""
        return ExpectedPayments(self.applied_to(underlying.expected))

    def applied_to(self, flows: CashFlows) -> CashFlows:
        """What the adjustment makes of payments that are certain."""
        return CashFlows(flows.times, flows.amounts * self.multiples(flows.times))

    def net_change(self, underlying: Underlying, change: CashFlows) -> CashFlows:
        """What the adjustment makes of a change in the payments that is the same on every path."""
        return self.applied_to(change)

    def repriced(self, market: MarketState) -> "Adjustment":
        """The adjustment in another state of the market."""
        return self

    def aged(self, years: float, paid: CashFlows) -> "Adjustment":
        """The adjustment this much later, once it has been applied to the payments `paid`."""
        return self


@dataclass(frozen=True)
class Indexation(Adjustment):
    """The conversion of amounts that are in today's money, or in another currency, or both."""

    linked_to: tuple[Index, ...]
    """The price indices and exchange rates that multiply the amounts."""
    past_growth: float = 1.0
    """What the indices have grown by since the amounts were stated, as a multiple."""

    @property
    def indices(self) -> tuple[Index, ...]:
        return self.linked_to

    def risks(self, underlying: Underlying) -> Risks:
        exposures = tuple(index.exposure for index in self.linked_to)
        return Risks(exposures, processes_followed=frozenset(index.name for index in self.linked_to))

    def multiples(self, times: Vector) -> Vector:
        return self.past_growth * expected_growth(self.linked_to, times)

    def on_paths(self, underlying: Underlying, context: SamplingContext) -> PathAdjuster:
        growth = self.multiples(context.grid.times)[:, None]

        def apply(outgo: Outgo, market: MarketPaths) -> Outgo:
            return self._with_random_growth(outgo.multiplied(growth, growth), market, context)

        return apply

    def _with_random_growth(self, outgo: Outgo, market: MarketPaths, context: SamplingContext) -> Outgo:
        """Applies the indices' departure from their expected growth, if they are random.

        Each payment is multiplied by what the indices reach or, when re-estimated, by what is then expected.
        """
        departures = IndexMultiples.of(self.linked_to, market)
        if departures is None:
            return outgo
        times = context.grid.times
        has_payment = outgo.paid.any(axis=1) | outgo.reestimated.any(axis=1) | outgo.systematic.any(axis=1)
        payment_points = np.flatnonzero(has_payment)

        def multiples_known_at(point: int) -> Paths:
            past_multiples = departures.at_points(slice(point + 1))
            later_points = payment_points[payment_points > point]
            multiples = np.zeros((len(times), past_multiples.shape[1]))
            multiples[: point + 1] = past_multiples
            multiples[later_points] = departures.projected(point, times[later_points])
            return multiples

        last_known_point, revaluation_point = context.last_known_and_revaluation_points(market)
        on_paid = multiples_known_at(last_known_point)
        on_reestimated = on_paid if revaluation_point == last_known_point else multiples_known_at(revaluation_point)
        return outgo.multiplied(on_paid, on_reestimated)

    def repriced(self, market: MarketState) -> "Indexation":
        return replace(self, linked_to=tuple(market.indices.counterpart(index) for index in self.linked_to))

    def aged(self, years: float, paid: CashFlows) -> "Indexation":
        return replace(self, past_growth=self.past_growth * combined_restatement_factor(self.linked_to, years))


@dataclass(frozen=True)
class QuotaShare(Adjustment):
    """Reinsurance of a fixed share of every payment."""

    retained_share: float
    is_reinsurance = True

    def risks(self, underlying: Underlying) -> Risks:
        return Risks(exposures=(REINSURER_DEFAULT_RISK,))

    def multiples(self, times: Vector) -> Vector:
        return np.full_like(times, self.retained_share)

    def on_paths(self, underlying: Underlying, context: SamplingContext) -> PathAdjuster:
        share = np.full((1, 1), self.retained_share)
        return lambda outgo, market: outgo.multiplied(share, share)
