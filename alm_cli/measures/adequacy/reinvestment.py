"""The investment-year method: each step's net cash buys par bonds at that step's rates, or is raised."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector, sum_of_products
from alm_cli.cash_flows import CashFlows
from alm_cli.errors import ConvergenceError
from alm_cli.measures.adequacy.ledgers import Ledger
from alm_cli.scenarios.market import RatePaths

_MOST_SECANTS = 200


@dataclass(frozen=True)
class Policy:
    steps_per_year: int
    term: int | None
    """In steps. None invests until the horizon."""
    borrowing_spread: float
    sells: bool
    """When cash is short, a like share of every asset is sold before anything is borrowed."""


class Entry(NamedTuple):
    """One step's accounts."""

    asset_flows: Vector
    liability_flows: Vector
    investment_income: Vector
    credited_interest: Vector
    realised_gains: Vector
    tax: Vector
    earnings: Vector
    assets: Vector
    liabilities: Vector


@dataclass(frozen=True, eq=False)
class Test:
    assets: Ledger
    liabilities: Ledger
    rates: RatePaths
    points: Indices
    policy: Policy

    @cached_property
    def _times(self) -> Vector:
        """The steps, carried on past the horizon for bonds that outlast it."""
        steps = self.rates.times[self.points]
        return np.append(steps, steps[-1] + np.arange(1, (self.policy.term or 0) + 1) / self.policy.steps_per_year)

    def _maturity(self, step: int) -> int:
        return step + self.policy.term if self.policy.term else len(self.points) - 1

    @cached_property
    def _coupons(self) -> list[Vector]:
        """The par rate at each step but the last."""
        coupons, prices = [], self.rates.bonds
        for step, point in enumerate(self.points[:-1].tolist()):
            times = self._times[step : self._maturity(step) + 1]
            annuity = prices.value_after(slice(point, point + 1), CashFlows(times[1:], np.diff(times)))[0]
            coupons.append((1 - prices.prices_at(point, times[-1:])[0]) / annuity)
        return coupons

    def surplus(
        self,
        tax_rate: float = 0.0,
        cash: Paths | None = None,
        extra: Ledger | None = None,
        face: Vector | float = 0.0,
        entries: list[Entry] | None = None,
        pays_out: bool = False,
    ) -> Vector:
        """What is left once everything is sold and settled at the horizon.

        `cash` is added at each step, free of tax, and so is `face` of an `extra` asset today. Each step's accounts
        go into `entries`. With `pays_out`, each step's earnings leave as a dividend.
        """
        held, owed, last = self.assets, self.liabilities, len(self.points) - 1
        flows, book = (
            (held.flows + face * extra.flows, held.book + face * extra.book) if extra else (held.flows, held.book)
        )
        added = np.zeros((1, 1)) if cash is None else cash
        by_path = flows, book, owed.flows, added, self.rates.log_growth, held.final_value, owed.final_value
        width = max(values.shape[-1] for values in by_path)
        lent, debt = _Bonds(self._times, width), _Bonds(self._times, width)
        share, left = np.ones(width), np.zeros(width)  # Of the first assets, the share not yet sold.
        for step in range(last + 1):
            (received, repaid), (charged, due) = lent.collect(step), debt.collect(step)
            income = credited = gains = np.zeros(width)
            if step and (tax_rate or entries is not None):
                income = share * (flows[step] + book[step] - book[step - 1]) + received - charged
                credited = owed.flows[step] + owed.book[step] - owed.book[step - 1]
            arriving = share * flows[step]
            left = arriving - owed.flows[step] + received + repaid - charged - due
            if step < len(added):
                left = left + added[step]
            retained = 0.0 if pays_out else 1 - tax_rate
            left = left - (1 - retained) * (income - credited)
            if step == last or (self.policy.sells and left.min() < 0):
                value = self._value(held, step) + (face * self._value(extra, step) if extra else 0)
                value, cost = share * value + self._worth(lent, step), share * book[step] + lent.principal
                if step == last:
                    value = value - self._worth(debt, step) - owed.final_value
                    gains = value - (cost - debt.principal - owed.book[step])
                    left = left + value - (1 - retained) * gains
                else:
                    proceeds = value - (1 - retained) * (value - cost)
                    sold = np.clip(-left / np.where(proceeds > 0, proceeds, np.inf), 0, 1)
                    gains, left, share = sold * (value - cost), left + sold * proceeds, share * (1 - sold)
                    lent.scale(1 - sold, step)
            if step < last:
                lent.issue(np.maximum(left, 0), self._coupons[step], self._maturity(step))
                debt.issue(
                    np.maximum(-left, 0), self._coupons[step] + self.policy.borrowing_spread, self._maturity(step)
                )
            if entries is not None:
                profit = income - credited + gains
                invested = share * book[step] + lent.principal - debt.principal
                closing = (invested, owed.book[step]) if step < last else (left, 0 * left)
                taxed = tax_rate * profit, (1 - tax_rate) * profit
                entries.append(Entry(arriving, owed.flows[step], income, credited, gains, *taxed, *closing))
        return left

    def _value(self, ledger: Ledger, step: int) -> Vector:
        return ledger.final_value if step == len(self.points) - 1 else ledger.values[step]

    def _worth(self, bonds: "_Bonds", step: int) -> Vector:
        times = self._times[step : self._maturity(step) + 1]
        later = slice(step + 1, step + len(times))
        coupons = np.cumsum(bonds.ending[later][::-1], axis=0)[::-1] * np.diff(times)[:, None]
        prices = self.rates.bonds.prices_at(int(self.points[step]), times[1:])
        return sum_of_products(coupons + bonds.maturing[later], prices)


class _Bonds:
    """Par bonds that pay interest at every step, by the step at which they mature."""

    def __init__(self, times: Vector, width: int) -> None:
        self._lengths = np.diff(times, prepend=0.0)
        self.maturing, self.ending = np.zeros((2, len(times), width))
        self.principal, self._income = np.zeros((2, width))

    def issue(self, amount: Vector, coupon: Vector, maturity: int) -> None:
        self.maturing[maturity] += amount
        self.ending[maturity] += amount * coupon
        self.principal += amount
        self._income += amount * coupon

    def collect(self, step: int) -> tuple[Vector, Vector]:
        """The step's interest, and the principal repaid."""
        interest = self._income * self._lengths[step]
        self.principal -= self.maturing[step]
        self._income -= self.ending[step]
        return interest, self.maturing[step]

    def scale(self, factor: Vector, step: int) -> None:
        for amounts in self.maturing[step + 1 :], self.ending[step + 1 :], self.principal, self._income:
            amounts *= factor


def amount_needed(surplus: Callable[[Vector], Vector], without: Vector, size: float) -> Vector:
    """The amount at which each path's surplus is zero. `without` is the surplus when nothing is added.

    The surplus rises along straight pieces, so a secant is exact once both its ends lie on the right piece.
    SciPy has no equal: its secants keep to no bracket, and its bracketing methods need one before they start.
    """
    low = np.where(without < 0, 0, -np.inf)
    high = np.where(without > 0, 0, np.inf)
    last_amount = np.zeros_like(without)
    last_surplus = without
    amount = np.where(without > 0, -size, size) / 10
    for _ in range(_MOST_SECANTS):
        new_surplus = surplus(amount)
        low = np.where(new_surplus < 0, np.maximum(low, amount), low)
        high = np.where(new_surplus > 0, np.minimum(high, amount), high)
        rise = new_surplus - last_surplus
        step = np.divide(
            new_surplus * (last_amount - amount), rise, out=np.zeros_like(rise), where=new_surplus != last_surplus
        )
        by_secant = amount + step
        is_moving = abs(step) > 1e-11 * (size + abs(amount))
        if not is_moving.any():
            return np.where(np.isfinite(new_surplus), by_secant, np.nan)
        # Where the secant leaves the bracket, take its middle. Until there is a bracket, double the amount.
        has_bracket = np.isfinite(high - low)
        fallback = np.where(has_bracket, low, 0) / 2 + np.where(has_bracket, high, 4 * amount) / 2
        is_inside = (by_secant > low) & (by_secant < high)
        last_amount = amount
        last_surplus = new_surplus
        amount = np.where(is_moving, np.where(is_inside, by_secant, fallback), amount)
    raise ConvergenceError("the additional reserve", _MOST_SECANTS)
