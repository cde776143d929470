"""What a source of payments is, and the further things that only some sources can do. Outgo is positive."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, Protocol, runtime_checkable

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Figure, Finding
from alm_cli.liabilities.outgo import OnPaths, Outgo, Sampler, SamplingContext
from alm_cli.options.position import Position
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress

AMOUNTS = "the amounts of payments"


@dataclass(frozen=True)
class Risks:
    """What bears on some payments, beside interest rates."""

    exposures: tuple[str, ...] = ()
    """The risks that they do not sample themselves."""
    process_risks: tuple[str, ...] = ()
    """The risks that they do sample, which leave them uncertain even when the market's path is known."""
    follows: frozenset[str] = frozenset()
    """The economy's processes that they respond to."""
    lacks: frozenset[Capability] = frozenset()
    is_life: bool = False

    def __or__(self, other: "Risks") -> "Risks":
        return Risks(
            self.exposures + other.exposures,
            self.process_risks + other.process_risks,
            self.follows | other.follows,
            self.lacks | other.lacks,
            self.is_life or other.is_life,
        )


class Liability(ABC):
    """A source of payments in its own money, before any indexation, currency or reinsurance."""

    if TYPE_CHECKING:

        @property
        def expected(self) -> CashFlows: ...

        @property
        def risks(self) -> Risks: ...

    @abstractmethod
    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        """Does once whatever all batches of paths share. `stream` names the random numbers to draw."""

    @abstractmethod
    def aged(self, years: float) -> "Liability":
        """What is left this much later if all goes as expected. It has none of the randomness of the years gone."""

    def stressed(self, stress: Stress, market: MarketState) -> "Liability":
        """The source on a stress's assumptions, in the market that the stress leaves. Itself, if it feels neither."""
        return self

    @property
    def without_process_risk(self) -> "Liability":
        """The source with only those of its risks that importance sampling can reach, for the trial paths."""
        return KnownCashFlows(self.expected) if self.risks.process_risks else self


@runtime_checkable
class FollowsProcesses(Protocol):
    """A source whose payments move with the economy's processes in a way of its own."""

    def on_paths(self, context: SamplingContext) -> OnPaths: ...

    def later_losses(self, context: SamplingContext, years: int) -> Callable[[Market], Paths]:
        """Gives, for each whole year from 0, the one-year loss on the business then in force, discounted to today.

        The loss is to first order, if each path's insurance risks did in that year what they do in the first.
        """


@runtime_checkable
class RunsOff(Protocol):
    """A source whose process risk does not run off as the value of its payments does."""

    def process_deviations(self, curve: Curve, years: int) -> Vector:
        """For each whole year from 0, the standard deviation of that year's loss, discounted to today."""


class Cumulants(Protocol):
    """The cumulants of one independent part of the outgo, at chosen grid points."""

    @property
    def covariance(self) -> Matrix: ...

    def third(self, middle: int) -> Matrix:
        """The joint third cumulants of points i <= middle <= k: a row for each i and a column for each k."""


@runtime_checkable
class HasMoments(Protocol):
    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        """The cumulants of each independent part. `points` include every point at which something is expected."""


@runtime_checkable
class Account(Protocol):
    """A source that stands in the books at its balance."""

    @property
    def position(self) -> Position: ...

    @property
    def responds(self) -> bool:
        """Whether its payments depend on interest rates."""


class PolicyValues(NamedTuple):
    """Some policies, a row each, with a column for each of some dates.

    A figure is for the business that is expected to be in force on its date, and is discounted to today.
    """

    rows: Indices
    """The policies' places in their source."""
    values: Matrix
    stressed: Sequence[Matrix]
    """The values under each stress, applied from that date on."""
    surrender_strain: Matrix
    """What it would cost, beyond their value, if all that can lapse did so on that date."""


@runtime_checkable
class PolicyByPolicy(Protocol):
    """A source that can value each of its policies under a stress."""

    def policy_values(self, stresses: Sequence[Stress], curve: Curve, dates: Vector) -> Iterator[PolicyValues]:
        """The values of a few policies at a time. A premium that falls due on a date is still to come."""

    def only(self, rows: Indices) -> Liability:
        """The source with just these policies."""

    def annual_premiums(self) -> float: ...

    def gains_from_deaths(self) -> bool:
        """Whether more deaths are sure to cost nothing, so that such a stress need not be tried."""


class ReserveEstimate(Protocol):
    """What a source that was reserved from its own claims can say of that estimate."""

    @property
    def why_not_simulated(self) -> str:
        """Empty if its samples show its prediction error."""

    @property
    def method(self) -> str:
        """The method by which it is sampled."""

    @property
    def caution(self) -> str:
        """What that method leaves out."""

    def prediction_errors(self, segment: str) -> Iterator[Figure]:
        """The prediction errors that have a closed form."""

    def workings(self, name: str) -> Iterator[Finding]: ...


class SystemicError(Protocol):
    """An outcome that is decided by a normal for each stage, part of which other lines share."""

    @property
    def shared(self) -> float:
        """The share of each normal's variance that all such lines have in common."""

    @property
    def stages(self) -> Mapping[str, float]:
        """Each stage's share of the variance of the outcome's normal score."""

    def normal(self, draws: Draws, stream: str, stage: str) -> Vector: ...


@runtime_checkable
class Reserved(Protocol):
    """A source that comes from a triangle of claims."""

    def reserve_estimate(self) -> ReserveEstimate | None:
        """None once the source has aged, since the triangle then no longer describes it."""

    def systemic_error(self) -> SystemicError | None:
        """None if it shares none with other lines."""


@runtime_checkable
class Reports(Protocol):
    """A source with findings of its own."""

    def details(self, name: str, curve: Curve) -> Iterator[Finding]:
        """The details of its central estimate."""

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        """What to know before it is simulated."""

    def checks(self, name: str, context: SamplingContext) -> Iterator[Finding]:
        """How well it was simulated."""


@dataclass(frozen=True, eq=False)
class KnownCashFlows(Liability):
    """Claims whose amounts are taken as certain."""

    expected: CashFlows
    risks: Risks = Risks((AMOUNTS,))

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        outgo = context.grid.place(self.expected, context.curve)[:, None]
        return lambda market, draws: Outgo(outgo, outgo, outgo)

    def aged(self, years: float) -> Liability:
        return replace(self, expected=self.expected.aged(years))

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        return replace(self, expected=self.expected.scaled(1 + stress.claims)) if stress.claims else self


NO_POLICIES_LEFT = KnownCashFlows(CashFlows.of([0.0], [0.0]), Risks(is_life=True))
