"""The `bonds` sector: a zero rolled at a constant duration, or bonds held to maturity."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum, sum_of_products
from alm_cli.cash_flows import CashFlows
from alm_cli.options.position import Position
from alm_cli.scenarios.affine import AffinePrices
from alm_cli.scenarios.rates import RatePaths


class BondSector(Hashable, Protocol):
    @property
    def flows(self) -> CashFlows:
        """What the bonds held today promise, on any scale, each payment discounted by any credit spread."""

    def growth(self, rates: RatePaths, credit: Paths | None) -> Paths:
        """The total return over each step, as a factor, with proceeds put back into the sector.

        `credit` is the log return that the spread adds, less losses on default.
        """

    def value_if_held(self, rates: RatePaths, credit: Paths | None, point: int) -> Vector:
        """What 1 invested today is worth at a grid point if nothing is sold and proceeds are lent as cash."""


@dataclass(frozen=True)
class RolledZero:
    """At each step a zero of this term is bought, and sold at the next (Djehiche and Horfelt 2004, eq. 3.13)."""

    duration: float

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
class HeldBonds:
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
        options = self.options if isinstance(rates.bonds, AffinePrices) and rates.bonds.states else ()
        flows = self.plain if options and self.plain else self.flows
        paid, parts = flows.amounts[: len(rates.times), None], [rates.bonds.value_after(s, flows) for s in spans]
        values = np.concatenate(parts) if len(parts) > 1 else parts[0]
        for option in options:
            course = option.simulated(rates)
            paid = paid + course.paid
            values = values + [course.value_after(point) for span in spans for point in range(len(paid))[span]]
        return paid, values
