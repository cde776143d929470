"""What comes between a source's payments and the insurer's: indexation, currency and reinsurance."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.liability import Risks
from alm_cli.liabilities.outgo import OnPaths, Outgo, Sampler, SamplingContext
from alm_cli.scenarios.indices import Index, Multiples, carried_growth, expected_growth
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.market_state import MarketState

REINSURERS = "reinsurers' defaults"


class Payer(Protocol):
    """A source with the adjustments that come before some other."""

    def __hash__(self) -> int: ...

    @property
    def expected(self) -> CashFlows: ...

    @property
    def is_random(self) -> bool: ...

    def sampler(self, context: SamplingContext, stream: str) -> Sampler: ...

    def on_paths(self, context: SamplingContext) -> OnPaths: ...


class Adjusted(NamedTuple):
    expected: CashFlows
    std_error: float = 0.0
    """The standard error of the payments' total, if the adjustment had to be simulated."""


class Adjustment(ABC):
    is_reinsurance = False
    is_proportional = True

    if TYPE_CHECKING:

        @property
        def indices(self) -> tuple[Index, ...]:
            """The indices that it makes the payments follow."""

    else:
        indices = ()

    @abstractmethod
    def risks(self, before: Payer) -> Risks:
        """The risks that it adds."""

    @abstractmethod
    def on_paths(self, before: Payer, context: SamplingContext) -> OnPaths: ...

    def multiples(self, times: Vector) -> Vector:
        """What it is expected to multiply a payment by, if it is proportional."""
        return np.ones_like(times)

    def expected(self, before: Payer) -> Adjusted:
        return Adjusted(self.applied_to(before.expected))

    def applied_to(self, flows: CashFlows) -> CashFlows:
        """What it leaves of payments that are certain."""
        return CashFlows(flows.times, flows.amounts * self.multiples(flows.times))

    def net_change(self, before: Payer, change: CashFlows) -> CashFlows:
        """What it leaves of a change in the payments that is the same on every path."""
        return self.applied_to(change)

    def repriced(self, market: MarketState) -> "Adjustment":
        return self

    def aged(self, years: float, paid: CashFlows) -> "Adjustment":
        """The adjustment this much later, once it has been applied to the payments `paid`."""
        return self


@dataclass(frozen=True)
class Indexation(Adjustment):
    """Amounts that are in today's money, or in another currency, or both."""

    followed: tuple[Index, ...]
    size: float = 1.0
    """What the indices have added since the amounts were stated."""

    @property
    def indices(self) -> tuple[Index, ...]:
        return self.followed

    def risks(self, before: Payer) -> Risks:
        exposures = tuple(index.exposure for index in self.followed)
        return Risks(exposures, follows=frozenset(index.name for index in self.followed))

    def multiples(self, times: Vector) -> Vector:
        return self.size * expected_growth(self.followed, times)

    def on_paths(self, before: Payer, context: SamplingContext) -> OnPaths:
        growth = self.multiples(context.grid.times)[:, None]
        return lambda outgo, market: self._at_random(outgo.multiplied(growth, growth), market, context)

    def _at_random(self, outgo: Outgo, market: Market, context: SamplingContext) -> Outgo:
        """Each payment is multiplied by what the indices reach or, when re-estimated, by what is then expected."""
        multiples = Multiples.of(self.followed, market)
        if multiples is None:
            return outgo
        times = context.grid.times
        is_paying = outgo.paid.any(axis=1) | outgo.reestimated.any(axis=1) | outgo.systematic.any(axis=1)
        paying = np.flatnonzero(is_paying)

        def seen_from(point: int) -> Paths:
            reached = multiples.reached(slice(point + 1))
            later = paying[paying > point]
            rows = np.zeros((len(times), reached.shape[1]))
            rows[: point + 1] = reached
            rows[later] = multiples.projected(point, times[later])
            return rows

        last, revaluation = context.seen_from(market)
        at_last = seen_from(last)
        return outgo.multiplied(at_last, at_last if revaluation == last else seen_from(revaluation))

    def repriced(self, market: MarketState) -> "Indexation":
        return replace(self, followed=tuple(map(market.indices.counterpart, self.followed)))

    def aged(self, years: float, paid: CashFlows) -> "Indexation":
        return replace(self, size=self.size * carried_growth(self.followed, years))


@dataclass(frozen=True)
class QuotaShare(Adjustment):
    retained: float
    is_reinsurance = True

    def risks(self, before: Payer) -> Risks:
        return Risks((REINSURERS,))

    def multiples(self, times: Vector) -> Vector:
        return np.full_like(times, self.retained)

    def on_paths(self, before: Payer, context: SamplingContext) -> OnPaths:
        share = np.full((1, 1), self.retained)
        return lambda outgo, market: outgo.multiplied(share, share)
