"""Market quotes of any kind, as trades that a fair curve values at nothing (Taylor 1990, eq. 3.1.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import PERIODS_PER_YEAR, Compounding, Curve, coupon_periods, log_growth
from alm_cli.roots import newton

QuoteKind = Literal["zero", "forward", "discount", "par", "swap", "bond_prices"]


@dataclass(frozen=True, eq=False)
class Quotes:
    """Instruments in order of maturity, each with a face value of 1."""

    kind: QuoteKind
    labels: Sequence[str]
    values: Vector
    """As quoted: rates as decimals, discount factors, or dirty prices per 100."""
    instruments: Sequence[CashFlows]
    prices: Vector
    compounding: Compounding = "annual"
    settlement: float = 0.0
    """When the prices are paid."""
    bonds: Sequence[tuple[float, str, int]] = ()
    """For bond prices: each one's coupon, maturity as written, and frequency."""

    @classmethod
    def of_rates(
        cls, kind: QuoteKind, labels: Sequence[str], terms: Vector, values: Vector, compounding: Compounding
    ) -> Self:
        """A forward rate runs from the previous term to its own. Par and swap rates pay as often as they compound."""
        if kind in ("par", "swap"):
            periods = [coupon_periods(term, PERIODS_PER_YEAR[compounding]) for term in terms]
            bonds = [
                CashFlows(p.times, c * p.amounts + (p.times == p.times[-1]))
                for p, c in zip(periods, values, strict=True)
            ]
            return cls(kind, labels, values, bonds, np.ones(len(terms)), compounding)
        prices = values
        if kind == "zero":
            prices = np.exp(-log_growth(values, terms, compounding))
        elif kind == "forward":
            prices = np.exp(-np.cumsum(log_growth(values, np.diff(terms, prepend=0.0), compounding)))
        return cls(kind, labels, values, [CashFlows(np.array([t]), np.ones(1)) for t in terms], prices, compounding)

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def terms(self) -> Vector:
        return np.array([instrument.end for instrument in self.instruments])

    @cached_property
    def times(self) -> Vector:
        """Every time at which anything is paid, settlement first."""
        return np.unique(np.concatenate([[self.settlement], *(instrument.times for instrument in self.instruments)]))

    @cached_property
    def trades(self) -> Matrix:
        """A row per quote and a column per time: its price paid, and its proceeds received."""
        trades = np.zeros((len(self), len(self.times)))
        for row, instrument in zip(trades, self.instruments, strict=True):
            row[np.searchsorted(self.times, instrument.times)] = instrument.amounts
        trades[:, 0] -= self.prices
        return trades

    @cached_property
    def yields(self) -> Vector:
        """The one continuous rate at which each instrument is worth its price."""
        spans = self.times[1:] - self.settlement

        def log_price_errors(yields: Vector) -> tuple[Vector, Vector]:
            """The errors in the logarithms of the prices, and their derivatives, both multiplied by the values."""
            present_values = self.trades[:, 1:] * np.exp(-np.outer(yields, spans))
            values = present_values.sum(axis=1)
            return np.log(values / self.prices) * values, -(present_values @ spans)

        return newton(log_price_errors, np.zeros(len(self)), "the yields of the curve's quotes")

    @cached_property
    def money_durations(self) -> Vector:
        """The fall in each price per unit rise in its yield."""
        spans = self.times - self.settlement
        durations: Vector = (self.trades * np.exp(-np.outer(self.yields, spans))) @ spans
        return durations

    def price_errors(self, curve: Curve) -> Vector:
        discount = curve.discount(self.times)
        errors: Vector = self.trades @ discount / discount[0]
        return errors

    def implied(self, curve: Curve) -> Vector:
        """What the curve would quote."""
        if self.kind == "zero":
            return curve.zero_rate(self.terms, self.compounding)
        if self.kind == "forward":
            return curve.forward_rate(np.append(0.0, self.terms[:-1]), self.terms, self.compounding)
        if self.kind in ("par", "swap"):
            return curve.par_rate(self.terms, PERIODS_PER_YEAR[self.compounding])
        return (self.prices + self.price_errors(curve)) * (100 if self.kind == "bond_prices" else 1)

    def until(self, term: float) -> "Quotes":
        count = int(np.searchsorted(self.terms, term + 1e-9))
        parts = self.labels[:count], self.values[:count], self.instruments[:count], self.prices[:count]
        return Quotes(self.kind, *parts, self.compounding, self.settlement, self.bonds[:count])
