"""Market quotes of any kind, as instruments with prices.

A curve P fits a quote if its price is the sum over its payments of amount x P(t) (Taylor 1990, eq. 3.1.1). So buying
the instrument is a set of net cash flows that the curve values at nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import PERIODS_PER_YEAR, Compounding, Curve, coupon_periods, discount_at_rates, log_growth
from alm_cli.roots import newton

QuoteKind = Literal["zero", "forward", "discount", "par", "swap", "bond_prices"]


class QuotedBond(NamedTuple):
    """The terms of a bond whose price is quoted."""

    coupon: float
    maturity: str
    """The maturity as a date or in years, whichever the table gives."""
    frequency: int


@dataclass(frozen=True, eq=False)
class Quotes:
    """Instruments in order of maturity, each with a face value of 1, and their prices."""

    kind: QuoteKind
    labels: Sequence[str]
    values: Vector
    """The numbers as quoted: rates as decimals, discount factors, or dirty prices per 100."""
    instruments: Sequence[CashFlows]
    prices: Vector
    """The dirty price of each instrument, per 1 of face value."""
    compounding: Compounding = "annual"
    settlement: float = 0.0
    """The time at which the prices are paid, in years."""
    bonds: Sequence[QuotedBond] = ()
    """The terms of each bond, if the quotes are bond prices."""

    @classmethod
    def of_rates(
        cls, kind: QuoteKind, labels: Sequence[str], terms: Vector, values: Vector, compounding: Compounding
    ) -> Self:
        """The quotes for rates or discount factors: bonds at par for par and swap rates, and otherwise zeros.

        A forward rate runs from the previous term to its own. Par and swap rates pay as often as they compound.
        """
        if kind in ("par", "swap"):
            frequency = PERIODS_PER_YEAR[compounding]
            par_bonds = [_par_bond(term, coupon, frequency) for term, coupon in zip(terms, values, strict=True)]
            return cls(kind, labels, values, par_bonds, prices=np.ones(len(terms)), compounding=compounding)

        if kind == "zero":
            prices = discount_at_rates(values, terms, compounding)
        elif kind == "forward":
            log_growths = log_growth(values, np.diff(terms, prepend=0.0), compounding)
            prices = np.exp(-np.cumsum(log_growths))
        else:
            prices = values
        zero_coupon_bonds = [CashFlows(np.array([term]), np.ones(1)) for term in terms]
        return cls(kind, labels, values, zero_coupon_bonds, prices=prices, compounding=compounding)

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def terms(self) -> Vector:
        """The time of each instrument's last payment."""
        return np.array([instrument.end for instrument in self.instruments])

    @cached_property
    def times(self) -> Vector:
        """Every time at which anything is paid, settlement first."""
        payment_times = [instrument.times for instrument in self.instruments]
        return np.unique(np.concatenate([[self.settlement], *payment_times]))

    @cached_property
    def net_cash_flows(self) -> Matrix:
        """A buyer's net cash flows, with a row per quote and a column per time: the price paid, and the proceeds."""
        cash_flows = np.zeros((len(self), len(self.times)))
        for row, instrument in zip(cash_flows, self.instruments, strict=True):
            row[np.searchsorted(self.times, instrument.times)] = instrument.amounts
        cash_flows[:, 0] -= self.prices
        return cash_flows

    @cached_property
    def yields(self) -> Vector:
        """The one continuous rate at which each instrument is worth its price."""
        years_from_settlement = self.times[1:] - self.settlement

        def log_price_errors(yields: Vector) -> tuple[Vector, Vector]:
            """The errors in the logarithms of the prices, and their derivatives, both multiplied by the values."""
            present_values = self.net_cash_flows[:, 1:] * np.exp(-np.outer(yields, years_from_settlement))
            values = present_values.sum(axis=1)
            return np.log(values / self.prices) * values, -(present_values @ years_from_settlement)

        return newton(log_price_errors, np.zeros(len(self)), "the yields of the curve's quotes")

    @cached_property
    def money_durations(self) -> Vector:
        """The fall in each price per unit rise in its yield."""
        years_from_settlement = self.times - self.settlement
        present_values = self.net_cash_flows * np.exp(-np.outer(self.yields, years_from_settlement))
        durations: Vector = present_values @ years_from_settlement
        return durations

    def price_errors(self, curve: Curve) -> Vector:
        """Each instrument's value on a curve less its price, at settlement and per 1 of face value."""
        discount_factors = curve.discount(self.times)
        errors: Vector = self.net_cash_flows @ discount_factors / discount_factors[0]
        return errors

    def implied_by(self, curve: Curve) -> Vector:
        """The quotes that a curve would give, in the same form as `values`."""
        if self.kind == "zero":
            return curve.zero_rate(self.terms, self.compounding)
        if self.kind == "forward":
            return curve.forward_rate(np.append(0.0, self.terms[:-1]), self.terms, self.compounding)
        if self.kind in ("par", "swap"):
            return curve.par_rate(self.terms, PERIODS_PER_YEAR[self.compounding])
        face_value = 100 if self.kind == "bond_prices" else 1
        return (self.prices + self.price_errors(curve)) * face_value

    def until(self, term: float) -> "Quotes":
        """The quotes that mature by this term."""
        count = int(np.searchsorted(self.terms, term + 1e-9))
        return replace(
            self,
            labels=self.labels[:count],
            values=self.values[:count],
            instruments=self.instruments[:count],
            prices=self.prices[:count],
            bonds=self.bonds[:count],
        )


def _par_bond(term: float, coupon: float, frequency: int) -> CashFlows:
    """The payments of a bond that is issued today at par. A short first period earns in proportion."""
    periods = coupon_periods(term, frequency)
    principal = np.zeros(len(periods.times))
    principal[-1] = 1
    return CashFlows(periods.times, coupon * periods.amounts + principal)
