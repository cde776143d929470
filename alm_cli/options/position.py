"""An amount of a contract: its price today, and what it pays and is worth along paths."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Protocol

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError
from alm_cli.options.contracts import AgedContract, Contract, Outlook, Step, repayment
from alm_cli.options.lattice import Lattice
from alm_cli.scenarios.market import RatePaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.rates.gaussian import forward_path
from alm_cli.scenarios.rates.one_factor import Dynamics


class Pricer(Protocol):
    def value(self, date: int, rates: RatePaths, point: int) -> Vector:
        """At a grid point, the value of 1 of balance that reaches a date of the contract."""


@dataclass(frozen=True, eq=False)
class Intrinsic:
    """Values a contract as if rates were sure to follow the forward curve of the day."""

    contract: Contract

    def value(self, date: int, rates: RatePaths, point: int) -> Vector:
        times, term = self.contract.times[date:], self.contract.reference_term
        prices = rates.bonds.prices_at(point, times)
        forwards = (prices / rates.bonds.prices_at(point, times + term)) ** (1 / term) - 1
        value = np.zeros(prices.shape[1])
        for index in reversed(range(len(times))):
            step = self.contract.step(date + index, Outlook(forwards[index], partial(np.divide, value, prices[index])))
            value = prices[index] * step.cash + step.staying * step.growth * value
        return value


@dataclass(frozen=True, eq=False)
class Position:
    contract: Contract
    balance: float
    curve: Curve
    dynamics: Dynamics | None
    """None if rates are certain, or the payments do not depend on them."""
    model_curve: Curve
    """The curve from which simulated paths start."""

    @classmethod
    def of(cls, contract: Contract, balance: float, market: MarketState) -> "Position":
        """Scenarios from a file give no arbitrage-free prices, so on them each day's forward curve values options."""
        model = market.rate_model
        is_certain = not model.is_random or bool(model.scenarios)
        if not (is_certain or model.one_factor):
            raise InputError(
                "payments that respond to rates are priced on one factor, which this rate model does not have. "
                "Set model.rates.type to hull_white, vasicek or cir."
            )
        return cls(contract, balance, market.curve, None if is_certain else model.one_factor, model.curve)

    @cached_property
    def expected(self) -> CashFlows:
        """Certain flows with the same arbitrage-free price, date by date."""
        if self.dynamics:
            return Lattice(self.contract, self.dynamics, self.curve).expected.scaled(self.balance)
        times = self.contract.times
        return CashFlows(times[1:], self.in_scenario(forward_path(self.curve, times)).paid[1:, 0])

    @property
    def is_priced(self) -> bool:
        return "expected" in vars(self)

    def price_at(self, expected: CashFlows) -> None:
        """For a caller that has worked out `expected` beside other positions'."""
        vars(self).setdefault("expected", expected)

    def repriced(self, market: MarketState) -> "Position":
        """The same position in another market."""
        model = market.rate_model
        if market.curve is self.curve and (model.curve is self.model_curve or not self.dynamics):
            return self
        dynamics = self.dynamics and (model.one_factor or self.dynamics)
        return replace(self, curve=market.curve, dynamics=dynamics, model_curve=model.curve)

    def _until(self, years: float) -> tuple[Vector, "Course"]:
        """The dates up to a later day, and the position's course to then on the forward curve."""
        times = self.contract.times[self.contract.times <= years + MINUTE]
        times = np.append(times, years) if years > times[-1] + MINUTE else times
        return times, self.in_scenario(forward_path(self.curve, times))

    def paid_within(self, years: float) -> CashFlows:
        """What the position pays up to a later day, if rates follow the forward curve."""
        times, course = self._until(years)
        return CashFlows(times, course.paid[:, 0])

    def aged(self, years: float) -> "Position | None":
        """What is left this much later, if rates follow the forward curve. None if it has ended."""
        dates = self.contract.times
        passed = int(np.searchsorted(dates, years + MINUTE))
        if passed == len(dates):
            return None
        _, course = self._until(years)
        balance = float(course.book_value()[-1, 0])
        if not balance:
            return None
        growth = float(course.next_balance[0]) / balance
        contract = AgedContract(self.contract, passed, np.append(0.0, dates[passed:] - years), growth)
        return replace(self, contract=contract, balance=balance)

    @cached_property
    def _pricer(self) -> Pricer:
        return Lattice(self.contract, self.dynamics, self.model_curve) if self.dynamics else Intrinsic(self.contract)

    def simulated(self, rates: RatePaths) -> "Course":
        return Course(self, self._pricer, rates)

    def in_scenario(self, rates: RatePaths) -> "Course":
        return Course(self, Intrinsic(self.contract), rates)


class Followed(Protocol):
    """Anything that has been followed along paths."""

    @property
    def paid(self) -> Paths: ...

    def value_after(self, point: int) -> Vector: ...

    def book_value(self) -> Paths: ...


class Course:
    """A position followed along paths. A date between grid points is settled at the earlier one, at its value then."""

    def __init__(self, position: Position, pricer: Pricer, rates: RatePaths) -> None:
        contract, width = position.contract, rates.log_growth.shape[1]
        self._pricer, self._rates, self._times = pricer, rates, contract.times
        reached = self._times[self._times <= rates.times[-1] + MINUTE]
        self._points = np.searchsorted(rates.times, reached + MINUTE) - 1
        self.paid = np.zeros((len(rates.times), width))
        self._repayments: list[tuple[int, Vector, Step]] = []
        self._kept, self._growth = np.ones((2, len(reached), width))
        balance, term = np.full(width, position.balance), contract.reference_term
        for date, point in enumerate(self._points.tolist()):
            now, later = rates.bonds.prices_at(point, reached[date] + np.array([0, term]))
            outlook = Outlook((now / later) ** (1 / term) - 1, partial(self._onward, date + 1, point, now))
            step = contract.step(date, outlook)
            self.paid[point] += balance * step.cash * now
            self._repayments.append((point, balance * now, step))
            self._kept[date], self._growth[date] = balance * step.staying, step.growth
            balance = self._kept[date] * step.growth
        self.next_balance = balance
        """The balance that reaches the first date after the paths' end."""

    @cached_property
    def repaid(self) -> Paths:
        """The part of each point's payments that repays the balance."""
        repaid = np.zeros_like(self.paid)
        for point, balance, step in self._repayments:
            repaid[point] += balance * repayment(step.cash, step.staying)
        return repaid

    def _onward(self, date: int, point: int, discount: Vector) -> Vector:
        return self._pricer.value(date, self._rates, point) / discount

    def value_after(self, point: int) -> Vector:
        last = int(np.searchsorted(self._points, point, side="right")) - 1
        if last + 1 == len(self._times):
            return np.zeros(self.paid.shape[1])
        value: Vector = self._kept[last] * self._growth[last] * self._pricer.value(last + 1, self._rates, point)
        return value

    def book_value(self) -> Paths:
        """At each grid point, the balance with what it has earned since the last date."""
        last = np.searchsorted(self._points, np.arange(len(self.paid)), side="right") - 1
        elapsed = np.maximum(self._rates.times - self._times[last], 0) / np.diff(self._times, append=np.inf)[last]
        book: Paths = self._kept[last] * self._growth[last] ** elapsed[:, None]
        return book
