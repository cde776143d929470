"""Contracts that pay, on each of their dates, a share of a balance that depends on the market then.

A contract's dates are known by their numbers: date 0 is today, and date n falls at `times[n]`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE, CashFlows

# The sign of an option holder's gain from exercise, as the bond's value rises above the exercise price.
CALL = 1
PUT = -1


class Outlook(NamedTuple):
    """All that a decision may use: what is known on its date, in each state or on each path."""

    rate: Vector
    """The annual zero rate for the contract's reference term."""
    continuation_value: Callable[[], Vector]
    """A function that gives the value now of 1 of balance that reaches the next date."""
    on_lattice: bool = False
    """Whether the values are those of neighbouring states, each of which represents the cell around it."""


class Step(NamedTuple):
    """What happens to 1 of balance on one date."""

    cash: Vector | float
    """The amount that is paid."""
    remaining: Vector | float
    """The share of the balance that stays in force."""
    growth: Vector | float = 1.0
    """The factor by which the remaining balance grows until the next date."""


def repayment(cash: Vector | float, remaining: Vector | float) -> Vector:
    """The part of a date's payment that repays the balance. A last payment counts in full."""
    return np.where(np.asarray(remaining) > 0, np.minimum(cash, 1 - remaining), cash)


class Contract(Protocol):
    """The terms of something whose payments may respond to interest rates."""

    @property
    def times(self) -> Vector:
        """The times of the contract's dates, in years. The first is today, when nothing is paid."""

    @property
    def reference_term(self) -> float:
        """The term, in years, of the market rate that the contract responds to."""

    def step(self, date: int, outlook: Outlook) -> Step:
        """What happens to 1 of balance on the date with this number."""


@dataclass(frozen=True, eq=False)
class OptionBond:
    """A bond that its issuer may call, or its holder put, after each coupon from a first time on.

    Each does so when it pays. Times are in years, and prices per 1 of face value.
    """

    flows: CashFlows
    """The payments per 1 of face value if neither option is exercised."""
    first_call: float = np.inf
    call_price: float = 1.0
    first_put: float = np.inf
    put_price: float = 1.0
    reference_term: float = 1.0

    @property
    def times(self) -> Vector:
        return np.append(0.0, self.flows.times)

    def step(self, date: int, outlook: Outlook) -> Step:
        """The coupon, and the call or put price where exercise is worth more to its owner than going on."""
        if date == 0:
            return Step(cash=0.0, remaining=1.0)
        if date == len(self.flows.times):
            return Step(cash=self.flows.amounts[-1], remaining=0.0)

        cash = self.flows.amounts[date - 1]
        remaining = np.ones(1)
        call = (self.first_call, self.call_price, CALL)
        put = (self.first_put, self.put_price, PUT)
        for first_time, price, sign in (call, put):
            if self.flows.times[date - 1] >= first_time - MINUTE:
                payment, share_exercised = exercise(outlook.continuation_value(), price, sign, outlook.on_lattice)
                cash = cash + remaining * payment
                remaining = remaining * (1 - share_exercised)
        return Step(cash, remaining)


def exercise(continuation_value: Vector, price: Vector | float, sign: int, on_lattice: bool) -> tuple[Vector, Vector]:
    """What a `CALL` or a `PUT` pays per 1 of balance, and the share of the balance on which it is exercised.

    It is exercised where the gain, sign x (continuation value - price), is positive. On a lattice that boundary falls
    inside a cell, and averaging over the cell keeps durations smooth. If the gain rises evenly by w across a cell, the
    share exercised is s = 1/2 + gain / w, held between 0 and 1. The part that goes on is then worth
    sign x w s (1 - s) / 2 less than it would be at the cell's central value, and the payment takes up that difference.
    """
    gain = sign * (continuation_value - price)
    cell_width = abs(np.gradient(gain, axis=0)) if on_lattice else 0.0
    share = np.clip(0.5 + gain / (cell_width + 1e-12), 0, 1)
    payment = share * price
    if on_lattice:
        payment = payment - sign * cell_width * share * (1 - share) / 2
    return payment, share


@dataclass(frozen=True, eq=False)
class MortgagePool:
    """Mortgages with level payments, whose prepayments rise with what the obligors would save by refinancing.

    annual rate of prepayment = prepayment_rate + sensitivity x max(coupon - refinancing_spread - market rate, 0)
    """

    times: Vector
    coupon: float
    frequency: int
    prepayment_rate: float
    sensitivity: float
    refinancing_spread: float
    reference_term: float = 10.0

    def step(self, date: int, outlook: Outlook) -> Step:
        """The interest, the scheduled repayment and any prepayment.

        With n level payments left at interest i a period, the schedule repays the share i / ((1 + i)^n - 1).
        """
        if date == 0:
            return Step(cash=0.0, remaining=1.0)
        interest = self.coupon / self.frequency
        payments_left = len(self.times) - date
        scheduled_share = interest / np.expm1(payments_left * np.log1p(interest)) if interest else 1 / payments_left

        saving = np.maximum(self.coupon - self.refinancing_spread - outlook.rate, 0)
        annual_prepayment = np.minimum(self.prepayment_rate + self.sensitivity * saving, 1)
        remaining = (1 - scheduled_share) * (1 - annual_prepayment) ** (1 / self.frequency)
        return Step(cash=interest + 1 - remaining, remaining=remaining)


class WithSpread:
    """A contract with each payment discounted at a continuous credit spread, which its holders' decisions allow for."""

    def __init__(self, contract: Contract, spread: float) -> None:
        self.contract = contract
        self.spread = spread
        self.times = contract.times
        self.reference_term = contract.reference_term
        years_to_next_date = np.diff(self.times, append=self.times[-1])
        self._spread_discounts = np.exp(-spread * years_to_next_date)

    def step(self, date: int, outlook: Outlook) -> Step:
        spread_discount = self._spread_discounts[date]

        def continuation_value() -> Vector:
            value: Vector = outlook.continuation_value() * spread_discount
            return value

        step = self.contract.step(date, outlook._replace(continuation_value=continuation_value))
        return step._replace(growth=step.growth * spread_discount)


@dataclass(frozen=True, eq=False)
class AgedContract:
    """What is left of a contract on a later day, which becomes its date 0."""

    contract: Contract
    dates_passed: int
    """The number of the contract's dates that have gone by, counting its date 0."""
    times: Vector
    growth: float
    """The factor by which the balance grows until the next date."""

    @property
    def reference_term(self) -> float:
        return self.contract.reference_term

    def step(self, date: int, outlook: Outlook) -> Step:
        if date == 0:
            return Step(cash=0.0, remaining=1.0, growth=self.growth)
        return self.contract.step(date + self.dates_passed - 1, outlook)
