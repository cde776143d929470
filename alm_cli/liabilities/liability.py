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
from alm_cli.liabilities.outgo import Outgo, PathAdjuster, Sampler, SamplingContext
from alm_cli.options.position import Position
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress

PAYMENT_AMOUNT_RISK = "the amounts of payments"
"""The name, in notes and warnings, of the risk that payments differ from their estimate: reserve or premium risk."""


@dataclass(frozen=True)
class Risks:
    """The risks that bear on some payments, beside interest rates."""

    exposures: tuple[str, ...] = ()
    """The risks that the payments are exposed to, but do not sample themselves."""
    process_risks: tuple[str, ...] = ()
    """The risks that the payments do sample, which leave them uncertain even when the market's path is known."""
    processes_followed: frozenset[str] = frozenset()
    """The names of the economy's processes that the payments respond to."""
    lacks: frozenset[Capability] = frozenset()
    """What a measure may need, and these payments cannot give."""
    is_life: bool = False
    """Whether the payments are life business."""

    def __or__(self, other: "Risks") -> "Risks":
        return Risks(
            exposures=self.exposures + other.exposures,
            process_risks=self.process_risks + other.process_risks,
            processes_followed=self.processes_followed | other.processes_followed,
            lacks=self.lacks | other.lacks,
            is_life=self.is_life or other.is_life,
        )


class Liability(ABC):
    """A source of payments in its own money, before any indexation, currency or reinsurance."""

    # Every source has these two. They are declared only for the type checker, so that a source may make them fields.
    if TYPE_CHECKING:

        @property
        def expected(self) -> CashFlows:
            """The expected payments."""

        @property
        def risks(self) -> Risks:
            """The risks that bear on the payments."""

    @abstractmethod
    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        """A function that samples the payments for a batch of paths.

        Whatever all batches share is worked out once, here. `stream` names the random numbers to draw.
        """

    @abstractmethod
    def aged(self, years: float) -> "Liability":
        """What is left this much later if all goes as expected. It has none of the randomness of the years gone."""

    def stressed(self, stress: Stress, market: MarketState) -> "Liability":
        """The source on a stress's assumptions, in the market that the stress leaves.

        A source that neither affects returns itself.
        """
        return self

    @property
    def without_process_risk(self) -> "Liability":
        """The source with only those of its risks that importance sampling can reach, for the trial paths."""
        return KnownCashFlows(self.expected) if self.risks.process_risks else self


@runtime_checkable
class FollowsProcesses(Protocol):
    """A source whose payments move with the economy's processes in a way of its own."""

    def on_paths(self, context: SamplingContext) -> PathAdjuster:
        """A function that makes the source's samples respond to the market's paths."""

    def later_losses(self, context: SamplingContext, years: int) -> Callable[[MarketPaths], Paths]:
        """Gives, for each whole year from 0, the one-year loss on the business then in force, discounted to today.

        The loss is to first order, if each path's insurance risks did in that year what they do in the first.
        """


@runtime_checkable
class HasOwnRiskRunOff(Protocol):
    """A source whose process risk does not run off as the value of its payments does."""

    def process_deviations(self, curve: Curve, years: int) -> Vector:
        """The standard deviation of the loss in each whole year from 0, discounted to today."""


class Cumulants(Protocol):
    """The cumulants of one independent part of the outgo, at chosen grid points."""

    @property
    def covariance(self) -> Matrix:
        """The covariance of the outgo at each pair of points."""

    def third_cumulants(self, middle: int) -> Matrix:
        """The joint third cumulants of points i <= middle <= k: a row for each i and a column for each k."""


@runtime_checkable
class HasMoments(Protocol):
    """A source whose process risk has its second and third moments in closed form."""

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        """The cumulants of each independent part. `points` include every point at which something is expected."""


@runtime_checkable
class Account(Protocol):
    """A source that stands in the books at its balance."""

    @property
    def position(self) -> Position:
        """The contract, with its balance."""

    @property
    def responds_to_rates(self) -> bool:
        """Whether the account's payments depend on interest rates."""


class PolicyValues(NamedTuple):
    """The values of some policies, with a row for each policy and a column for each of some dates.

    A figure is for the business that is expected to be in force on its date, and is discounted to today.
    """

    rows: Indices
    """The policies' places in their source."""
    values: Matrix
    """The values with no stress."""
    stressed_values: Sequence[Matrix]
    """The values under each stress, applied from that date on."""
    surrender_strain: Matrix
    """What it would cost, beyond their value, if all that can lapse did so on that date."""


@runtime_checkable
class PolicyByPolicy(Protocol):
    """A source that can value each of its policies under a stress."""

    def policy_values(self, stresses: Sequence[Stress], curve: Curve, dates: Vector) -> Iterator[PolicyValues]:
        """The values of a few policies at a time. A premium that falls due on a date is still to come."""

    def with_policies(self, rows: Indices) -> Liability:
        """The source with just these policies."""

    def annual_premiums(self) -> float:
        """The premiums that the policies pay in a year."""

    def gains_from_deaths(self) -> bool:
        """Whether more deaths are sure to cost nothing, so that such a stress need not be tried."""


class ReserveEstimate(Protocol):
    """What a source that was reserved from its own claims can say of that estimate."""

    @property
    def why_not_simulated(self) -> str:
        """The reason why the reserve has no model to sample. It is empty if the samples show its prediction error."""

    @property
    def method(self) -> str:
        """The name of the model by which the reserve is sampled."""

    @property
    def caution(self) -> str:
        """A note of what that model leaves out, if it leaves out anything."""

    def prediction_errors(self, segment: str) -> Iterator[Figure]:
        """The prediction errors that have a closed form."""

    def workings(self, name: str) -> Iterator[Finding]:
        """The tables, diagnostics and warnings that show how the reserve was reached."""


class SystemicError(Protocol):
    """An outcome that is decided by a normal for each stage of its run-off, part of which other lines share."""

    @property
    def common_share(self) -> float:
        """The share of each normal's variance that all such lines have in common."""

    @property
    def stage_shares(self) -> Mapping[str, float]:
        """Each stage's share of the variance of the outcome's normal score."""

    def stage_normal(self, draws: Draws, stream: str, stage: str) -> Vector:
        """Each path's standard normal for one stage."""


@runtime_checkable
class ReservedFromTriangle(Protocol):
    """A source that comes from a triangle of claims."""

    def reserve_estimate(self) -> ReserveEstimate | None:
        """The estimate from the triangle, or None once the source has aged and the triangle no longer describes it."""

    def systemic_error(self) -> SystemicError | None:
        """The error that the source shares with other lines, or None if it shares none."""


@runtime_checkable
class HasFindings(Protocol):
    """A source with findings of its own."""

    def details(self, name: str, curve: Curve) -> Iterator[Finding]:
        """The details of the source's central estimate."""

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        """The warnings to give before the source is simulated."""

    def checks(self, name: str, context: SamplingContext) -> Iterator[Finding]:
        """The diagnostics of how well the source was simulated."""


@dataclass(frozen=True, eq=False)
class KnownCashFlows(Liability):
    """Claims whose amounts are taken as certain."""

    expected: CashFlows
    risks: Risks = Risks(exposures=(PAYMENT_AMOUNT_RISK,))

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        payments = context.grid.place(self.expected, context.curve)[:, None]
        return lambda market, draws: Outgo(paid=payments, reestimated=payments, systematic=payments)

    def aged(self, years: float) -> Liability:
        return replace(self, expected=self.expected.aged(years))

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        if not stress.claims:
            return self
        return replace(self, expected=self.expected.scaled(1 + stress.claims))


NO_POLICIES_LEFT = KnownCashFlows(CashFlows.of([0.0], [0.0]), Risks(is_life=True))
"""What stands for a block of life business once all its policies have ended."""
