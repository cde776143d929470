"""The `bonds` sector: a zero rolled at a constant duration, or bonds held to maturity."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Mask, Paths, Vector, running_sum, sum_of_products
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Detail
from alm_cli.options.position import Course, Followed, Position
from alm_cli.options.together import followed_together, priced_together
from alm_cli.scenarios.credit.defaults import CREDIT, DEFAULTS, SPREADS
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market, RatePaths
from alm_cli.scenarios.risk import INTEREST_RATES, Stress


class Listing(NamedTuple):
    """Each bond, for a rule that charges them one by one."""

    values: Vector
    """On the scale of the sector's flows."""
    durations: Vector
    """Modified, at the annual yield."""
    ratings: Sequence[str]
    """Empty where none was given."""
    issuers: Sequence[str]
    """Empty for a diversified fund."""


class BondSector(ABC):
    is_rolled: ClassVar[bool] = False
    """Whether the bonds keep their terms as time passes."""

    if TYPE_CHECKING:

        @property
        def flows(self) -> CashFlows:
            """What the bonds held today promise, on any scale, each payment discounted by any credit spread."""

        @property
        def options(self) -> Sequence[Position]: ...

        @property
        def cash(self) -> float:
            """What a file of holdings lists as cash."""

        @property
        def reconciliation(self) -> Detail | None:
            """Each bond's value beside its file's."""

    else:
        cash, reconciliation = 0.0, None

    @property
    def exposures(self) -> tuple[str, ...]:
        return INTEREST_RATES, SPREADS, DEFAULTS

    @property
    def follows(self) -> set[str]:
        """The processes that it responds to."""
        return set()

    @property
    def dates(self) -> CashFlows:
        """Some amount at each time when anything is paid."""
        return self.flows

    @property
    def fixed_flows(self) -> CashFlows:
        """Those of the bonds without options."""
        return self.flows

    @property
    def option_spreads(self) -> list[float]:
        """What each option earns over the bonds' common spread."""
        return [0.0] * len(self.options)

    @property
    def riskless(self) -> "BondSector":
        """Bonds of the same value and terms that earn no spread of their own."""
        return self

    def income(self, risk_premium: float) -> CashFlows:
        """What is expected to be paid, on the scale of `flows`, given the common spread less its expected losses."""
        return self.flows.growing(risk_premium)

    @abstractmethod
    def growth(self, market: Market) -> Paths:
        """The total return over each step, as a factor, with proceeds put back into the sector."""

    @abstractmethod
    def value_if_held(self, market: Market, point: int) -> Vector:
        """What 1 invested today is worth at a grid point if nothing is sold and proceeds are lent as cash."""

    def accounts(self, market: Market, follow: Callable[[Position], Course]) -> Followed | None:
        """For cash-flow testing. None if its fixed flows, book values and options tell all."""
        return None

    def book_values(self, curve: Curve, times: Vector) -> Vector:
        """Of the bonds without options. By default, their value on today's forward curve."""
        return curve.forward_values(self.fixed_flows, times + MINUTE, times)

    def on_grid(self, grid: Grid, curve: Curve, revaluation_date: float | None) -> "BondSector":
        """With each payment at a point of the grid, as simulation needs."""
        return self

    def stressed(self, stress: Stress) -> "BondSector":
        return self

    def value_under(self, stress: Stress) -> float:
        """On the scale of `flows`."""
        return stress.curve.value(self.stressed(stress).flows.growing(-stress.spreads))

    def listing(self, curve: Curve, risk_premium: float) -> Listing:
        """As one fund. `risk_premium` is what its common spread is expected to earn."""
        flows, value = self.income(risk_premium), np.array([curve.value(self.flows)])
        return Listing(value, modified_durations(np.zeros(len(flows.times), np.intp), flows, value), [""], [""])

    def value_as_stated(self, curve: Curve) -> float:
        """On the scale of `flows`, in the market that had this curve."""
        return curve.value(self.stressed(Stress(curve)).flows)

    def aged(self, years: float) -> "BondSector":
        """As they would stand this much later. What they have paid stays among them, as cash."""
        return self


def modified_durations(owners: Indices, flows: CashFlows, values: Vector) -> Vector:
    """At the annual yields that give these values. `owners` says whose each payment is."""
    forces, means = np.zeros((2, len(values)))
    for _ in range(30):
        parts = flows.amounts * np.exp(-forces[owners] * flows.times)
        worth, slopes = (np.bincount(owners, terms, len(values)) for terms in (parts, parts * flows.times))
        usable = (worth * values > 0) & (slopes * worth > 0)
        means = np.divide(slopes, worth, out=np.zeros(len(values)), where=usable)
        forces[usable] += np.log(worth[usable] / values[usable]) / means[usable]
    return np.asarray(means * np.exp(-forces))


def reinvested(paid: Paths, outstanding: Paths, log_growth: Paths) -> tuple[Paths, Mask]:
    """Each step's return on the bonds still outstanding or, once there are none, on cash; and where there are some."""
    live = outstanding[:-1] != 0
    growth = np.exp(log_growth) * np.ones_like(outstanding[:1])
    np.divide(outstanding[1:] + paid[1:], outstanding[:-1], out=growth, where=live)
    return growth, live


def held_to(paid: Paths, outstanding: Vector, rates: RatePaths) -> Vector:
    """At the last point of `paid`, all of it lent as cash since, and what is still outstanding."""
    log_cash = running_sum(rates.log_growth[: len(paid) - 1])
    return sum_of_products(paid, np.exp(log_cash[-1] - log_cash)) + outstanding


@dataclass(frozen=True)
class RolledZero(BondSector):
    """At each step a zero of this term is bought, and sold at the next (Djehiche and Horfelt 2004, eq. 3.13)."""

    duration: float
    spread: float = 0.0
    """Today's. The factor `bonds` earns that, and this class adds what comes of its moving."""
    is_rolled = True
    options = ()

    @property
    def flows(self) -> CashFlows:
        return CashFlows(np.array([float(self.duration)]), np.ones(1))

    @property
    def follows(self) -> set[str]:
        return {SPREADS} if self.spread else set()

    def growth(self, market: Market) -> Paths:
        rates, credit = market.rates, market.excess_growth.get(CREDIT)
        starts, ends = rates.times[:-1], rates.times[1:]
        maturities = np.maximum(starts + self.duration, ends)
        growth = rates.bonds.log_price(slice(1, None), maturities) - rates.bonds.log_price(slice(-1), maturities)
        # A term shorter than the step lies between cash and the zero that lasts the step.
        cash_share = np.maximum(1 - self.duration / (ends - starts), 0)[:, None]
        if cash_share.any():
            growth = growth + cash_share * (rates.log_growth - growth)
        if SPREADS in market.states:
            rise = self.spread * np.expm1(market.states[SPREADS])
            growth = growth + rise[:-1] * (maturities - starts)[:, None] - rise[1:] * (maturities - ends)[:, None]
        return np.exp(growth if credit is None else growth + credit)

    def value_if_held(self, market: Market, point: int) -> Vector:
        value: Vector = self.growth(market)[:point].prod(axis=0)
        return value


@dataclass(frozen=True, eq=False)
class HeldBonds(BondSector):
    """Bonds at one constant spread, as one list of payments. To be simulated, `flows` must be on the grid."""

    flows: CashFlows
    """Options count at their expected flows."""
    options: Sequence[Position] = ()
    plain: CashFlows | None = None
    """If there are options, the flows of the other bonds."""
    book_value: Callable[[Vector], Vector] | None = None
    """Of the bonds without options, at given times. None means their value on today's forward curve."""
    cash: float = 0.0

    @property
    def fixed_flows(self) -> CashFlows:
        return self.plain or self.flows

    def book_values(self, curve: Curve, times: Vector) -> Vector:
        return self.book_value(times) if self.book_value else super().book_values(curve, times)

    def on_grid(self, grid: Grid, curve: Curve, revaluation_date: float | None) -> "HeldBonds":
        def placed(flows: CashFlows) -> CashFlows:
            return CashFlows(grid.times, grid.place(flows, curve))

        return replace(self, flows=placed(self.flows), plain=placed(self.plain) if self.plain else None)

    def holding(self, plain: CashFlows, options: Sequence[Position]) -> "HeldBonds":
        flows = CashFlows.total([plain, *(option.expected for option in priced_together(options))])
        return replace(self, flows=flows, options=options, plain=plain if options else None)

    def stressed(self, stress: Stress) -> "HeldBonds":
        return self.holding(self.fixed_flows, [option.stressed(stress) for option in self.options])

    def aged(self, years: float) -> "HeldBonds":
        paid = CashFlows.of([0.0], [self.flows.amounts[self.flows.times <= years + MINUTE].sum()])
        options = list(filter(None, (option.aged(years) for option in self.options)))
        later = self.holding(CashFlows.total([self.fixed_flows.aged(years), paid]), options)
        book_value = self.book_value
        return replace(later, book_value=lambda times: book_value(times + years)) if book_value else later

    def growth(self, market: Market) -> Paths:
        credit = market.excess_growth.get(CREDIT)
        growth, live = reinvested(*self._along(market.rates, slice(None)), market.rates.log_growth)
        return growth if credit is None else growth * np.exp(credit * live)

    def value_if_held(self, market: Market, point: int) -> Vector:
        credit = market.excess_growth.get(CREDIT)
        kept = np.ones((point + 1, 1)) if credit is None else np.exp(running_sum(credit[:point]))
        paid, (today, then) = self._along(market.rates, slice(1), slice(point, point + 1))
        value: Vector = held_to(paid[: point + 1] * kept, kept[-1] * then, market.rates) / (paid[0] + today)
        return value

    def _along(self, rates: RatePaths, *spans: slice) -> tuple[Paths, Paths]:
        """What is paid at every point, and the value of what is left at the points in the spans."""
        options = self.options if rates.is_stochastic else ()
        flows = self.fixed_flows if options else self.flows
        paid, parts = flows.amounts[: len(rates.times), None], [rates.bonds.value_after(s, flows) for s in spans]
        values = np.concatenate(parts) if len(parts) > 1 else parts[0]
        if options:
            points = [point for span in spans for point in range(len(paid))[span]]
            exercised, left = followed_together(options, rates, np.zeros(len(options)), sorted(set(points)))
            paid, values = paid + exercised, values + left[points]
        return paid, values
