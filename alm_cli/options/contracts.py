"""Contracts that pay, on each of their dates, a share of a balance that depends on the market then."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE, CashFlows


class Outlook(NamedTuple):
    """All that a decision may use: what is known on its date."""

    rate: Vector
    """The annual zero rate for the contract's reference term."""
    onward: Callable[[], Vector]
    """The value of 1 of balance that reaches the next date."""
    on_lattice: bool = False
    """The values are those of neighbouring states, each standing for the cell around it."""


class Step(NamedTuple):
    """Per 1 of balance."""

    cash: Vector | float
    staying: Vector | float
    growth: Vector | float = 1.0
    """Of what stays, until the next date."""


def repayment(cash: Vector | float, staying: Vector | float) -> Vector:
    """The part of a date's payment that repays the balance. A last payment counts in full."""
    return np.where(np.asarray(staying) > 0, np.minimum(cash, 1 - staying), cash)


class Contract(Protocol):
    @property
    def times(self) -> Vector:
        """Its dates. The first is today, when nothing is paid."""

    @property
    def reference_term(self) -> float: ...

    def step(self, date: int, outlook: Outlook) -> Step: ...


@dataclass(frozen=True, eq=False)
class OptionBond:
    """The issuer may call it, or the holder put it, after each coupon from a first time on. Each does when it pays."""

    flows: CashFlows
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
        if not date:
            return Step(0.0, 1.0)
        if date == len(self.flows.times):
            return Step(self.flows.amounts[-1], 0.0)
        cash, staying = self.flows.amounts[date - 1], np.ones(1)
        for first, price, sign in (self.first_call, self.call_price, 1), (self.first_put, self.put_price, -1):
            if self.flows.times[date - 1] >= first - MINUTE:
                paid, share = exercise(outlook.onward(), price, sign, outlook.on_lattice)
                cash, staying = cash + staying * paid, staying * (1 - share)
        return Step(cash, staying)


def exercise(onward: Vector, price: Vector | float, sign: int, on_lattice: bool) -> tuple[Vector, Vector]:
    """What a call (1) or put (-1) pays, and the share that it ends.

    On a lattice the boundary falls inside a cell. Averaging over the cell keeps durations smooth.
    """
    gain = sign * (onward - price)
    width = abs(np.gradient(gain, axis=0)) if on_lattice else 0.0
    share = np.clip(0.5 + gain / (width + 1e-12), 0, 1)
    return share * price - sign * width * share * (1 - share) / 2 if on_lattice else share * price, share


@dataclass(frozen=True, eq=False)
class MortgagePool:
    """Level payments. The annual rate of prepayment rises with what borrowers would save by refinancing."""

    times: Vector
    coupon: float
    frequency: int
    prepayment_rate: float
    sensitivity: float
    refinancing_spread: float
    reference_term: float = 10.0

    def step(self, date: int, outlook: Outlook) -> Step:
        if not date:
            return Step(0.0, 1.0)
        interest, left = self.coupon / self.frequency, len(self.times) - date
        repaid = interest / np.expm1(left * np.log1p(interest)) if interest else 1 / left
        saving = np.maximum(self.coupon - self.refinancing_spread - outlook.rate, 0)
        prepaying = np.minimum(self.prepayment_rate + self.sensitivity * saving, 1)
        staying = (1 - repaid) * (1 - prepaying) ** (1 / self.frequency)
        return Step(interest + 1 - staying, staying)


class WithSpread:
    """A contract with each payment discounted at a credit spread, which its holders' decisions allow for."""

    def __init__(self, contract: Contract, spread: float) -> None:
        self.contract, self.spread = contract, spread
        self.times, self.reference_term = contract.times, contract.reference_term
        self._discounts = np.exp(-spread * np.diff(self.times, append=self.times[-1]))

    def step(self, date: int, outlook: Outlook) -> Step:
        discount = self._discounts[date]
        step = self.contract.step(date, outlook._replace(onward=lambda: outlook.onward() * discount))
        return step._replace(growth=step.growth * discount)


@dataclass(frozen=True, eq=False)
class AgedContract:
    """What is left of a contract once `passed` of its dates have gone by."""

    contract: Contract
    passed: int
    times: Vector
    growth: float
    """What the balance grows by until the next date."""

    @property
    def reference_term(self) -> float:
        return self.contract.reference_term

    def step(self, date: int, outlook: Outlook) -> Step:
        return self.contract.step(date + self.passed - 1, outlook) if date else Step(0.0, 1.0, self.growth)
