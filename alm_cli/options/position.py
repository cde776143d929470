"""An amount of a contract: its price today, and what it pays and is worth along paths."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple, Protocol

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError
from alm_cli.options.contracts import AgedContract, Contract, Outlook, Step, repayment
from alm_cli.options.lattice import Lattice
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.rates.gaussian import forward_path
from alm_cli.scenarios.rates.one_factor import OneFactorDynamics


class Pricer(Protocol):
    """A way to value one contract along paths."""

    def value(self, date: int, rates: RatePaths, point: int) -> Vector:
        """The value at a grid point, on each path, of 1 of balance that reaches a date of the contract."""


@dataclass(frozen=True, eq=False)
class IntrinsicPricer:
    """Values a contract as if rates were sure to follow the forward curve of the day, so with no time value."""

    contract: Contract

    def value(self, date: int, rates: RatePaths, point: int) -> Vector:
        """The value by backward induction, with every amount discounted to the grid point."""
        times = self.contract.times[date:]
        reference_term = self.contract.reference_term
        discount_factors = rates.bonds.prices_at(point, times)
        forward_growth = discount_factors / rates.bonds.prices_at(point, times + reference_term)
        forward_rates = forward_growth ** (1 / reference_term) - 1

        value = np.zeros(discount_factors.shape[1])
        for index in reversed(range(len(times))):
            continuation_value = partial(np.divide, value, discount_factors[index])
            step = self.contract.step(date + index, Outlook(forward_rates[index], continuation_value))
            value = discount_factors[index] * step.cash + step.remaining * step.growth * value
        return value


@dataclass(frozen=True, eq=False)
class Position:
    """A balance that is held or owed under a contract, with the market in which it is priced."""

    contract: Contract
    balance: float
    curve: Curve
    """The curve on which the position is priced today."""
    dynamics: OneFactorDynamics | None
    """The short rate's dynamics; or None if rates are certain, or the payments do not depend on them."""
    model_curve: Curve
    """The curve from which simulated paths start."""

    @classmethod
    def of(cls, contract: Contract, balance: float, market: MarketState) -> "Position":
        """The position in a market, whose rate model must have one factor if it is random.

        Scenarios from a file give no arbitrage-free prices, so on them each day's forward curve values options.
        """
        model = market.rate_model
        is_certain = not model.is_random or bool(model.scenarios)
        if not (is_certain or model.one_factor):
            raise InputError(
                "payments that respond to rates are priced on one factor, which this rate model does not have. "
                "Set model.rates.type to hull_white, vasicek or cir."
            )
        dynamics = None if is_certain else model.one_factor
        return cls(contract, balance, curve=market.curve, dynamics=dynamics, model_curve=model.curve)

    @cached_property
    def expected(self) -> CashFlows:
        """Certain flows with the same arbitrage-free price, date by date."""
        if self.dynamics:
            return Lattice(self.contract, self.dynamics, self.curve).expected.scaled(self.balance)
        times = self.contract.times
        projected = self.project_in_scenario(forward_path(self.curve, times))
        return CashFlows(times[1:], projected.paid[1:, 0])

    @property
    def is_priced(self) -> bool:
        """Whether `expected` has been worked out already."""
        return "expected" in vars(self)

    def keep_expected(self, expected: CashFlows) -> None:
        """Takes `expected` from a caller that has worked it out beside other positions', unless it is already known."""
        vars(self).setdefault("expected", expected)

    def repriced(self, market: MarketState) -> "Position":
        """The same position in another market."""
        model = market.rate_model
        if market.curve is self.curve and (model.curve is self.model_curve or not self.dynamics):
            return self
        dynamics = self.dynamics
        if dynamics and model.one_factor:
            dynamics = model.one_factor
        return replace(self, curve=market.curve, dynamics=dynamics, model_curve=model.curve)

    def _project_until(self, years: float) -> tuple[Vector, "ProjectedPosition"]:
        """The times of the dates up to a later day, with that day; and the position projected on the forward curve."""
        times = self.contract.times[self.contract.times <= years + MINUTE]
        if years > times[-1] + MINUTE:
            times = np.append(times, years)
        return times, self.project_in_scenario(forward_path(self.curve, times))

    def paid_within(self, years: float) -> CashFlows:
        """What the position pays up to a later day, if rates follow the forward curve."""
        times, projected = self._project_until(years)
        return CashFlows(times, projected.paid[:, 0])

    def aged(self, years: float) -> "Position | None":
        """What is left this much later, if rates follow the forward curve. None if it has ended."""
        times = self.contract.times
        dates_passed = int(np.searchsorted(times, years + MINUTE))
        if dates_passed == len(times):
            return None
        _, projected = self._project_until(years)
        balance = float(projected.book_value()[-1, 0])
        if not balance:
            return None

        growth = float(projected.next_balance[0]) / balance
        later_times = np.append(0.0, times[dates_passed:] - years)
        contract = AgedContract(self.contract, dates_passed, later_times, growth)
        return replace(self, contract=contract, balance=balance)

    @cached_property
    def _pricer(self) -> Pricer:
        if self.dynamics:
            return Lattice(self.contract, self.dynamics, self.model_curve)
        return IntrinsicPricer(self.contract)

    def project_on_paths(self, rates: RatePaths) -> "ProjectedPosition":
        """The position projected along paths of its rate model, where decisions allow for time value."""
        return ProjectedPosition(self, self._pricer, rates)

    def project_in_scenario(self, rates: RatePaths) -> "ProjectedPosition":
        """The position projected along given scenarios, where each decision rests on the day's curve alone."""
        return ProjectedPosition(self, IntrinsicPricer(self.contract), rates)


class ProjectedCashFlows(Protocol):
    """The projected cash flows and values of anything that is held or owed, along paths."""

    @property
    def paid(self) -> Paths:
        """The payments at each grid point."""

    def value_after(self, point: int) -> Vector:
        """The market value at a grid point, on each path, once that point's payments have been made."""

    def book_value(self) -> Paths:
        """The book value at each grid point."""


class _Settlement(NamedTuple):
    """One date of a contract, as it is settled at a grid point."""

    point: int
    discounted_balance: Vector
    """The balance that reaches the date, discounted to the grid point."""
    step: Step


class ProjectedPosition:
    """A position projected along paths. A date between grid points is settled at the earlier one, at its value then."""

    def __init__(self, position: Position, pricer: Pricer, rates: RatePaths) -> None:
        """Takes the balance through each of the contract's dates that the paths reach."""
        contract = position.contract
        reference_term = contract.reference_term
        paths = rates.log_growth.shape[1]
        self._pricer = pricer
        self._rates = rates
        self._times = contract.times
        times_reached = self._times[self._times <= rates.times[-1] + MINUTE]
        self._point_of_date = np.searchsorted(rates.times, times_reached + MINUTE) - 1

        self.paid = np.zeros((len(rates.times), paths))
        """The payments at each grid point."""
        self._settlements: list[_Settlement] = []
        self._balance_after_date = np.ones((len(times_reached), paths))
        self._growth_after_date = np.ones((len(times_reached), paths))
        balance = np.full(paths, position.balance)
        for date, point in enumerate(self._point_of_date.tolist()):
            reference_period = times_reached[date] + np.array([0, reference_term])
            discount_to_date, discount_to_end = rates.bonds.prices_at(point, reference_period)
            reference_rate = (discount_to_date / discount_to_end) ** (1 / reference_term) - 1
            continuation_value = partial(self._continuation_value, date, point, discount_to_date)
            step = contract.step(date, Outlook(reference_rate, continuation_value))

            self.paid[point] += balance * step.cash * discount_to_date
            self._settlements.append(_Settlement(point, balance * discount_to_date, step))
            self._balance_after_date[date] = balance * step.remaining
            self._growth_after_date[date] = step.growth
            balance = self._balance_after_date[date] * step.growth
        self.next_balance = balance
        """The balance that reaches the first date after the paths' end."""

    def _continuation_value(self, date: int, point: int, discount_to_date: Vector) -> Vector:
        return self._pricer.value(date + 1, self._rates, point) / discount_to_date

    @cached_property
    def repaid(self) -> Paths:
        """The part of each point's payments that repays the balance."""
        repaid = np.zeros_like(self.paid)
        for point, discounted_balance, step in self._settlements:
            repaid[point] += discounted_balance * repayment(step.cash, step.remaining)
        return repaid

    def value_after(self, point: int) -> Vector:
        """The market value at a grid point, on each path, once that point's payments have been made."""
        last_date = int(np.searchsorted(self._point_of_date, point, side="right")) - 1
        if last_date + 1 == len(self._times):
            return np.zeros(self.paid.shape[1])
        next_balance = self._balance_after_date[last_date] * self._growth_after_date[last_date]
        value: Vector = next_balance * self._pricer.value(last_date + 1, self._rates, point)
        return value

    def book_value(self) -> Paths:
        """The balance at each grid point, with what it has earned since the last date."""
        last_dates = np.searchsorted(self._point_of_date, np.arange(len(self.paid)), side="right") - 1
        years_elapsed = np.maximum(self._rates.times - self._times[last_dates], 0)
        period_lengths = np.diff(self._times, append=np.inf)[last_dates]
        share_elapsed = (years_elapsed / period_lengths)[:, None]
        values: Paths = self._balance_after_date[last_dates] * self._growth_after_date[last_dates] ** share_elapsed
        return values
