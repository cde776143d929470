"""The `bonds` sector: a zero rolled at a constant duration, or bonds held to maturity."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum, sum_of_products
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Position
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import RatePaths
from alm_cli.scenarios.risk import INTEREST_RATES, Stress


class BondSector(ABC):
    is_rolled: ClassVar[bool] = False
    """Whether the bonds keep their terms as time passes."""
    exposures: ClassVar[tuple[str, ...]] = (INTEREST_RATES, SPREADS, DEFAULTS)

    if TYPE_CHECKING:

        @property
        def flows(self) -> CashFlows:
            """What the bonds held today promise, on any scale, each payment discounted by any credit spread."""

        @property
        def options(self) -> Sequence[Position]: ...

    @property
    def fixed_flows(self) -> CashFlows:
        """Those of the bonds without options."""
        return self.flows

    @abstractmethod
    def growth(self, rates: RatePaths, credit: Paths | None) -> Paths:
        """The total return over each step, as a factor, with proceeds put back into the sector.

        `credit` is the log return that the spread adds, less losses on default.
        """

    @abstractmethod
    def value_if_held(self, rates: RatePaths, credit: Paths | None, point: int) -> Vector:
        """What 1 invested today is worth at a grid point if nothing is sold and proceeds are lent as cash."""

    def book_values(self, curve: Curve, times: Vector) -> Vector:
        """Of the bonds without options. By default, their value on today's forward curve."""
        return curve.forward_values(self.fixed_flows, times + MINUTE, times)

    def on_grid(self, grid: Grid, curve: Curve) -> "BondSector":
        """With each payment at a point of the grid, as simulation needs."""
        return self

    def stressed(self, stress: Stress) -> "BondSector":
        return self


@dataclass(frozen=True)
class RolledZero(BondSector):
    """At each step a zero of this term is bought, and sold at the next (Djehiche and Horfelt 2004, eq. 3.13)."""

    duration: float
    is_rolled = True
    options = ()

    @property
    def flows(self) -> CashFlows:
        return CashFlows(np.array([float(self.duration)]), np.ones(1))

    def growth(self, rates: RatePaths, credit: Paths | None) -> Paths:
        starts, ends = rates.times[:-1], rates.times[1:]
        maturities = np.maximum(starts + self.duration, ends)
        growth = rates.bonds.log_price(slice(1, None), maturities) - rates.bonds.log_price(slice(-1), maturities)
        # A term shorter than the step lies between cash and the zero that lasts the step.
        cash_share = np.maximum(1 - self.duration / (ends - starts), 0)[:, None]
        if cash_share.any():
            growth = growth + cash_share * (rates.log_growth - growth)
        return np.exp(growth if credit is None else growth + credit)

    def value_if_held(self, rates: RatePaths, credit: Paths | None, point: int) -> Vector:
        value: Vector = self.growth(rates, credit)[:point].prod(axis=0)
        return value


@dataclass(frozen=True, eq=False)
class HeldBonds(BondSector):
    """Earns the return of the bonds still outstanding, then cash. To be simulated, `flows` must be on the grid."""

    flows: CashFlows
    """Options count at their expected flows."""
    options: Sequence[Position] = ()
    plain: CashFlows | None = None
    """If there are options, the flows of the other bonds."""
    book_value: Callable[[Vector], Vector] | None = None
    """Of the bonds without options, at given times. None means their value on today's forward curve."""
    cash: float = 0.0
    """What the file of holdings lists as cash."""

    @property
    def fixed_flows(self) -> CashFlows:
        return self.plain or self.flows

    def book_values(self, curve: Curve, times: Vector) -> Vector:
        return self.book_value(times) if self.book_value else super().book_values(curve, times)

    def on_grid(self, grid: Grid, curve: Curve) -> "HeldBonds":
        def placed(flows: CashFlows) -> CashFlows:
            return CashFlows(grid.times, grid.place(flows, curve))

        return replace(self, flows=placed(self.flows), plain=placed(self.plain) if self.plain else None)

    def holding(self, plain: CashFlows, options: Sequence[Position]) -> "HeldBonds":
        flows = CashFlows.total([plain, *(option.expected for option in options)])
        return replace(self, flows=flows, options=options, plain=plain if options else None)

    def stressed(self, stress: Stress) -> "HeldBonds":
        return self.holding(self.fixed_flows, [option.stressed(stress) for option in self.options])

    def aged(self, years: float) -> "HeldBonds":
        """As they would stand this much later. What they have paid stays among them, as cash."""
        paid = CashFlows.of([0.0], [self.flows.amounts[self.flows.times <= years + MINUTE].sum()])
        options = list(filter(None, (option.aged(years) for option in self.options)))
        later = self.holding(CashFlows.total([self.fixed_flows.aged(years), paid]), options)
        book_value = self.book_value
        return replace(later, book_value=lambda times: book_value(times + years)) if book_value else later

    def growth(self, rates: RatePaths, credit: Paths | None) -> Paths:
        paid, outstanding = self._along(rates, slice(None))
        live, growth = outstanding[:-1] != 0, np.exp(rates.log_growth)
        np.divide(outstanding[1:] + paid[1:], outstanding[:-1], out=growth, where=live)
        return growth if credit is None else growth * np.exp(credit * live)

    def value_if_held(self, rates: RatePaths, credit: Paths | None, point: int) -> Vector:
        log_cash = running_sum(rates.log_growth[:point])
        kept = np.ones((point + 1, 1)) if credit is None else np.exp(running_sum(credit[:point]))
        paid, (today, then) = self._along(rates, slice(1), slice(point, point + 1))
        lent = sum_of_products(paid[: point + 1] * kept, np.exp(log_cash[-1] - log_cash))
        value: Vector = (lent + kept[-1] * then) / (paid[0] + today)
        return value

    def _along(self, rates: RatePaths, *spans: slice) -> tuple[Paths, Paths]:
        """What is paid at every point, and the value of what is left at the points in the spans."""
        # Where nothing is uncertain, options pay their expected flows.
        options = self.options if rates.bonds.states else ()
        flows = self.fixed_flows if options else self.flows
        paid, parts = flows.amounts[: len(rates.times), None], [rates.bonds.value_after(s, flows) for s in spans]
        values = np.concatenate(parts) if len(parts) > 1 else parts[0]
        for option in options:
            course = option.simulated(rates)
            paid = paid + course.paid
            values = values + [course.value_after(point) for span in spans for point in range(len(paid))[span]]
        return paid, values
