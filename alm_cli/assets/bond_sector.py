"""The `bonds` sector: a zero rolled at a constant duration, or bonds held to maturity."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum, sum_of_products
from alm_cli.cash_flows import CashFlows
from alm_cli.scenarios.rates import RatePaths


class BondSector(Protocol):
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
        return CashFlows.of([self.duration], [1.0])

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

    def growth(self, rates: RatePaths, credit: Paths | None) -> Paths:
        outstanding = rates.bonds.value_after(slice(None), self.flows)
        live = int(np.sum(rates.times[:-1] < self.flows.end))
        growth = np.exp(rates.log_growth)
        growth[:live] = (outstanding[1 : live + 1] + self.flows.amounts[1 : live + 1, None]) / outstanding[:live]
        return growth if credit is None else growth * np.exp(credit * (np.arange(len(growth)) < live)[:, None])

    def value_if_held(self, rates: RatePaths, credit: Paths | None, point: int) -> Vector:
        log_cash = running_sum(rates.log_growth[:point])
        kept = np.ones((point + 1, 1)) if credit is None else np.exp(running_sum(credit[:point]))
        lent = sum_of_products(self.flows.amounts[: point + 1, None] * kept, np.exp(log_cash[-1] - log_cash))
        price = self.flows.amounts[0] + rates.bonds.value_after(slice(1), self.flows)[0]
        value: Vector = (lent + kept[-1] * rates.bonds.value_after(slice(point, point + 1), self.flows)[0]) / price
        return value
