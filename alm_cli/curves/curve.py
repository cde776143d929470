"""A curve is a discount function; every kind of rate derives from it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import CashFlows

Compounding = Literal["continuous", "annual", "semiannual", "quarterly", "monthly", "simple"]
PERIODS_PER_YEAR = {"annual": 1, "semiannual": 2, "quarterly": 4, "monthly": 12}
INSTANT = 1e-5
"""Years: the span over which an instantaneous forward rate is measured."""


def log_growth(rates: Vector, terms: Vector, compounding: Compounding) -> Vector:
    """The logarithm of what 1 grows to, at each rate over its term."""
    if compounding == "continuous":
        return rates * terms
    if compounding == "simple":
        return np.log1p(rates * terms)
    periods = PERIODS_PER_YEAR[compounding]
    return periods * terms * np.log1p(rates / periods)


def rate_for(growth: Vector, terms: Vector, compounding: Compounding) -> Vector:
    """The inverse of `log_growth`."""
    if compounding == "continuous":
        return growth / terms
    if compounding == "simple":
        return np.expm1(growth) / terms
    periods = PERIODS_PER_YEAR[compounding]
    return periods * np.expm1(growth / (periods * terms))


def coupon_periods(term: float, frequency: int) -> CashFlows:
    """Coupon times counted back from `term`, each with the years it pays for. The first period may be short."""
    count = max(1, int(np.ceil(term * frequency - 1e-6)))
    times = term - np.arange(count - 1, -1, -1) / frequency
    return CashFlows(times, np.diff(times, prepend=0.0))


class Curve(ABC):
    @abstractmethod
    def discount(self, times: Vector) -> Vector:
        """Today's price of 1 paid at each time."""

    def log_discount(self, times: Vector) -> Vector:
        return np.log(self.discount(times))

    def value(self, flows: CashFlows) -> float:
        return float((flows.amounts * self.discount(flows.times)).sum())

    def forward_values(self, flows: CashFlows, after: Vector, times: Vector) -> Vector:
        """At each time, the value on today's forward curve of the flows later than the corresponding `after`."""
        later = np.append(np.cumsum((flows.amounts * self.discount(flows.times))[::-1])[::-1], 0.0)
        values: Vector = later[np.searchsorted(flows.times, after)] / self.discount(times)
        return values

    def nearly_all_paid_by(self, flows: CashFlows, share_left: float) -> float:
        """The first time after which no more than this share of the value, of income and outgo alike, is left."""
        paid = np.cumsum(abs(flows.amounts) * self.discount(flows.times))
        return float(flows.times[np.searchsorted(paid, (1 - share_left) * paid[-1])])

    def money_duration(self, flows: CashFlows) -> float:
        """The fall in value per unit rise in every continuous rate."""
        return self.value(CashFlows(flows.times, flows.amounts * flows.times))

    def zero_rate(self, terms: Vector, compounding: Compounding = "continuous") -> Vector:
        terms = np.maximum(terms, INSTANT)
        return rate_for(-self.log_discount(terms), terms, compounding)

    def forward_rate(self, starts: Vector, ends: Vector, compounding: Compounding = "continuous") -> Vector:
        return rate_for(self.log_discount(starts) - self.log_discount(ends), ends - starts, compounding)

    def forward_intensity(self, time: float) -> float:
        """The instantaneous forward rate just before `time`, or just after 0."""
        start = np.array([max(time - INSTANT, 0.0)])
        return float(self.forward_rate(start, start + INSTANT)[0])

    def par_rate(self, terms: Vector, frequency: int = 1) -> Vector:
        annuities = np.array([self.value(coupon_periods(term, frequency)) for term in terms])
        rates: Vector = (1 - self.discount(terms)) / annuities
        return rates


@dataclass(frozen=True)
class FlatCurve(Curve):
    rate: float
    compounding: Compounding

    def discount(self, times: Vector) -> Vector:
        return np.exp(-log_growth(np.asarray(self.rate), times, self.compounding))
