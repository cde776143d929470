"""What a block of liabilities is. Outgo is positive."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Protocol

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Figure, Finding
from alm_cli.options.position import Position
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.indices import Index
from alm_cli.scenarios.longevity.process import LONGEVITY
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.risk import Stress

AMOUNTS = "the amounts of payments"
MASS_LAPSE = 0.4


@dataclass(frozen=True, eq=False)
class SamplingContext:
    """Where a block is sampled."""

    grid: Grid
    curve: Curve
    revaluation_date: float | None = None
    """A time at which the payments still to come are estimated afresh, from what is then known."""
    is_reordered: bool = False
    """A copula will deal the block's samples out to other paths, so they must not follow any path's own normals."""
    processes: frozenset[str] = frozenset()
    """Those that are simulated."""
    elapsed: float = 0.0
    """For `on_paths`: the years by which the block has aged."""

    def seen_from(self, market: Market) -> tuple[int, int]:
        """The last point at which the market is known, and that of the review."""
        last = len(market.rates.times) - 1 if market.known_until is None else market.known_until
        return last, last if self.revaluation_date is None else min(self.grid.point(self.revaluation_date), last)


@dataclass(frozen=True, eq=False)
class Outgo:
    """For a batch of paths, with a row for each point of the whole grid."""

    paid: Paths
    reestimated: Paths
    """What has been paid by the review, and what is then expected to be paid after it."""
    systematic: Paths
    """The mean of `paid`, given the market's path: without the luck of deaths and claims."""
    revaluation: Paths | float = 0.0
    """What `foreseen` differs from `paid` by, for payments that respond to the market after the review."""
    by_block: Callable[[str], Paths] = dict[str, Paths]().__getitem__
    """For a whole book, what a block pays."""
    totals: Mapping[str, Vector] = field(default_factory=dict)
    """For a whole book, what each block pays in all, before reinsurance, with indices as expected."""
    on_market: "Callable[[Market], Outgo] | None" = None
    """For a whole book, its outgo with the same luck on other paths of the market."""


Sampler = Callable[[Market, Draws], Outgo]


class Cumulants(Protocol):
    """Of one independent part of the outgo, at chosen grid points."""

    @property
    def covariance(self) -> Matrix: ...

    def third(self, middle: int) -> Matrix:
        """The joint third cumulants of points i <= middle <= k: a row for each i and a column for each k."""


class ReserveEstimate(Protocol):
    """What a block that was reserved from its own claims can say of that estimate."""

    @property
    def why_not_simulated(self) -> str:
        """Empty if its samples show its prediction error."""

    @property
    def method(self) -> str:
        """That by which it is sampled."""

    @property
    def caution(self) -> str:
        """What that method leaves out."""

    def prediction_errors(self, segment: str) -> Iterator[Figure]:
        """Those in closed form."""

    def workings(self, name: str) -> Iterator[Finding]: ...


class Ceded(NamedTuple):
    """What reinsurers are expected to pay."""

    flows: CashFlows
    relative_error: float = 0.0
    """The standard error of its total, if it had to be simulated."""


class LifeLosses(NamedTuple):
    """Under each of the standard formula's shocks, for the policies that it hurts; and a year's premiums."""

    mortality: float = 0.0
    longevity: float = 0.0
    expense: float = 0.0
    lapses_up: float = 0.0
    lapses_down: float = 0.0
    mass_lapse: float = 0.0
    catastrophe: float = 0.0
    premiums: float = 0.0

    def scaled(self, factor: float) -> "LifeLosses":
        return LifeLosses(*(factor * amount for amount in self))


class Liability(ABC):
    bears_claims: ClassVar[bool] = True
    """Whether a stress to claims multiplies its payments."""

    if TYPE_CHECKING:

        @property
        def expected(self) -> CashFlows: ...

        @property
        def indices(self) -> tuple[Index, ...]:
            """Those that its payments follow."""

    else:
        indices = ()

    @property
    def is_random(self) -> bool:
        """Whether the outgo is uncertain even when the market's path is known."""
        return False

    @property
    def exposures(self) -> tuple[str, ...]:
        """The risks that bear on it, other than interest rates and those that it samples itself."""
        return ()

    @property
    def follows(self) -> set[str]:
        """The processes that its payments respond to."""
        return {index.name for index in self.indices}

    @property
    def luck(self) -> tuple[str, ...]:
        """The risks that it samples itself."""
        return (AMOUNTS,) if self.is_random else ()

    @property
    def lacks(self) -> frozenset[Capability]:
        return frozenset()

    @property
    def account(self) -> Position | None:
        """If the block is an account, which stands in the books at its balance."""
        return None

    @property
    def option(self) -> Position | None:
        """If its payments respond to interest rates."""
        return None

    @property
    def reserve(self) -> ReserveEstimate | None:
        return None

    @abstractmethod
    def sampler(self, context: SamplingContext, source: str) -> Sampler:
        """Does once whatever all batches of paths share. `source` names this block's random streams."""

    def on_paths(self, context: SamplingContext) -> Callable[[Outgo, Market], Outgo]:
        """What follows once any copula has dealt the samples out: random indices, and then reinsurance."""
        return lambda outgo, market: outgo

    @property
    def ceded(self) -> Ceded | None:
        return None

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        """Of the block's independent parts. `points` include every point at which something is expected."""
        return iter(())

    @property
    def without_process_risk(self) -> "Liability":
        """With deaths and claims at their expected values, for the trial paths that aim the sampling."""
        return KnownCashFlows(self.expected) if self.is_random else self

    def stressed(self, stress: Stress) -> "Liability":
        return self

    @property
    def is_life(self) -> bool:
        """Whether it has `life_losses`."""
        return self.account is not None or LONGEVITY in self.follows

    def life_losses(self, curve: Curve) -> LifeLosses | None:
        """None if it is not life business whose terms are known."""
        return None

    def aged(self, years: float) -> "Liability":
        """As it would stand this much later, with what fell due on the way paid."""
        return _Aged(self, years) if self.is_random or self.follows else KnownCashFlows(self.expected.aged(years))

    def details(self, name: str, curve: Curve) -> Iterator[Finding]:
        """Of its central estimate."""
        return iter(())

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        """What to know before it is simulated."""
        return iter(())

    def checks(self, name: str, curve: Curve) -> Iterator[Finding]:
        """Of how well it was simulated."""
        return iter(())


@dataclass(frozen=True, eq=False)
class KnownCashFlows(Liability):
    expected: CashFlows
    exposures: ClassVar[tuple[str, ...]] = (AMOUNTS,)

    def sampler(self, context: SamplingContext, source: str) -> Sampler:
        outgo = context.grid.place(self.expected, context.curve)[:, None]
        return lambda market, draws: Outgo(outgo, outgo, outgo)


@dataclass(frozen=True, eq=False)
class AgreedCashFlows(KnownCashFlows):
    """Amounts that are not in doubt."""

    exposures = ()
    bears_claims = False


@dataclass(frozen=True, eq=False)
class _Aged(Liability):
    """Sampled from its own start, on a grid with the past in front. The past is then dropped."""

    block: Liability
    years: float

    @property
    def is_random(self) -> bool:
        return self.block.is_random

    @property
    def follows(self) -> set[str]:
        return self.block.follows

    def stressed(self, stress: Stress) -> Liability:
        return replace(self, block=self.block.stressed(stress))

    def life_losses(self, curve: Curve) -> LifeLosses | None:
        """In proportion to the value that is left."""
        own, before = self.block.life_losses(curve), curve.value(self.block.expected)
        return own.scaled(min(abs(curve.value(self.expected) / (before or 1)), 1)) if own else None

    @property
    def without_process_risk(self) -> Liability:
        return replace(self, block=self.block.without_process_risk) if self.follows else super().without_process_risk

    def on_paths(self, context: SamplingContext) -> Callable[[Outgo, Market], Outgo]:
        return self.block.on_paths(replace(context, elapsed=context.elapsed + self.years))

    @property
    def expected(self) -> CashFlows:
        return self.block.expected.aged(self.years)

    def _from_the_start(self, context: SamplingContext) -> tuple[SamplingContext, int]:
        times = self.block.expected.times
        past = np.union1d([0.0], times[times <= self.years + MINUTE])
        grid = Grid(
            np.append(past, np.maximum(context.grid.times, 3 * MINUTE) + self.years), context.grid.steps_per_year
        )
        revaluation_date = context.revaluation_date + self.years if context.revaluation_date else None
        return replace(context, grid=grid, revaluation_date=revaluation_date), len(past)

    def sampler(self, context: SamplingContext, source: str) -> Sampler:
        whole, past = self._from_the_start(context)
        sampler = self.block.sampler(whole, source)

        def sample(market: Market, draws: Draws) -> Outgo:
            later = replace(market, rates=replace(market.rates, times=market.rates.times + self.years))
            outgo = sampler(later, draws)
            return Outgo(outgo.paid[past:], outgo.reestimated[past:], outgo.systematic[past:])

        return sample

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        whole, past = self._from_the_start(context)
        return (_Future(part, past) for part in self.block.cumulants(whole, np.append(np.arange(past), points + past)))


@dataclass(frozen=True, eq=False)
class _Future:
    """Cumulants without their first `past` points."""

    whole: Cumulants
    past: int

    @property
    def covariance(self) -> Matrix:
        return self.whole.covariance[self.past :, self.past :]

    def third(self, middle: int) -> Matrix:
        return self.whole.third(middle + self.past)[self.past :]
