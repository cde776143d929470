"""Contracts that pay, on each of their dates, a share of a balance that depends on the market then."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.scenarios.grid import MINUTE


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
        if not date:
            return Step(0.0, 1.0)
        if date == len(self.flows.times):
            return Step(self.flows.amounts[-1], 0.0)
        cash, staying = self.flows.amounts[date - 1], np.ones(1)
        for first, price, sign in (self.first_call, self.call_price, 1), (self.first_put, self.put_price, -1):
            if self.flows.times[date - 1] >= first - MINUTE:
                gain = sign * (outlook.onward() - price)
                # On a lattice the boundary falls inside a cell. Averaging over the cell keeps durations smooth.
                width = abs(np.gradient(gain)) if outlook.on_lattice else 0.0
                share = np.clip(0.5 + gain / (width + 1e-12), 0, 1)
                cash = cash + staying * (share * price - sign * width * share * (1 - share) / 2)
                staying = staying * (1 - share)
        return Step(cash, staying)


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


@dataclass(frozen=True, eq=False)
class Deposit:
    """An account whose rate is reset, and which may be surrendered, on each anniversary. All rates are annual."""

    times: Vector
    credited_rate: float
    pays_interest: bool
    market_share: float
    crediting_spread: float
    guaranteed_rate: float
    surrender_charges: tuple[float, ...]
    base_lapse: float
    lapse_sensitivity: float
    lapse_threshold: float
    most_lapse: float
    market_value_adjustment: bool
    reference_term: float

    @property
    def responds(self) -> bool:
        return bool(self.market_share or self.lapse_sensitivity or (self.market_value_adjustment and self.base_lapse))

    def step(self, date: int, outlook: Outlook) -> Step:
        # Interest is paid out only at a fixed rate, so its share of the account is known.
        interest = 1 - (1 + self.credited_rate) ** -self._length(date) if self.pays_interest and date else 0.0
        if date == len(self.times) - 1:
            return Step(1.0, 0.0)
        if not date:
            return Step(0.0, 1.0, (1 + self.credited_rate) ** self._length(1))
        following = self.market_share * (outlook.rate - self.crediting_spread - self.credited_rate)
        credited = np.maximum(self.credited_rate + following, self.guaranteed_rate)
        charge = self.surrender_charges[date - 1] if date <= len(self.surrender_charges) else 0.0
        lure = np.maximum(outlook.rate - credited - charge / self.reference_term - self.lapse_threshold, 0)
        yearly = np.minimum(self.base_lapse + self.lapse_sensitivity * lure, self.most_lapse)
        lapsing = (1 - interest) * (1 - (1 - yearly) ** self._length(date))
        years_adjusted = (self.times[-1] - self.times[date]) * self.market_value_adjustment
        paid = (1 - charge) * ((1 + credited) / (1 + outlook.rate)) ** years_adjusted
        return Step(interest + lapsing * paid, 1 - interest - lapsing, (1 + credited) ** self._length(date + 1))

    def _length(self, date: int) -> float:
        return float(self.times[date] - self.times[date - 1])


class WithSpread:
    """A contract with each payment discounted at a credit spread, which its holders' decisions allow for."""

    def __init__(self, contract: Contract, spread: float) -> None:
        self._contract, self.times, self.reference_term = contract, contract.times, contract.reference_term
        self._discounts = np.exp(-spread * np.diff(self.times, append=self.times[-1]))

    def step(self, date: int, outlook: Outlook) -> Step:
        discount = self._discounts[date]
        step = self._contract.step(date, outlook._replace(onward=lambda: outlook.onward() * discount))
        return step._replace(growth=step.growth * discount)
