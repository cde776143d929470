"""Long-only bond portfolios that share the liabilities' duration moments, key-rate durations, or early cash flows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.measures.matching.cover import SOLVER_OPTIONS


class Condition(NamedTuple):
    """A weighted sum of cash flows that must be the same for the bonds as for the liabilities."""

    name: str
    """What is matched, in words for the user."""
    weight: Callable[[Vector], Vector]
    """Gives what 1 paid at each time counts for."""
    is_minimum: bool = False
    """Whether the bonds' sum may also be greater than the liabilities'."""


@dataclass(frozen=True)
class Immunisation:
    """The immunised portfolios that are asked for. Each field that is set gives one."""

    moments: int | None = None
    """The number of duration moments to match."""
    key_rates: tuple[float, ...] = ()
    """The terms whose key-rate durations are to be matched."""
    cash_flow_years: float | None = None
    """The years for which every payment is to be covered."""

    def conditions(
        self, liabilities: CashFlows, curve: Curve, reinvestment_curve: Curve
    ) -> Iterator[tuple[str, list[Condition]]]:
        """Each method that is asked for, with what its portfolio must share with the liabilities."""
        present_value = _moment_condition(0, curve)
        if self.moments:
            yield "moments", [_moment_condition(order, curve) for order in range(self.moments + 1)]
        if self.key_rates:
            durations = [_key_rate_condition(self.key_rates, index, curve) for index in range(len(self.key_rates))]
            yield "key_rates", [present_value, *durations]
        if self.cash_flow_years:
            early_times = liabilities.paying_times[liabilities.paying_times <= self.cash_flow_years + MINUTE]
            covers = [_cover_condition(time, reinvestment_curve) for time in early_times.tolist()]
            yield "horizon", [*covers, present_value, _moment_condition(1, curve)]


def _moment_condition(order: int, curve: Curve) -> Condition:
    """The condition on the sum of time^order * present value."""
    name = {0: "the present value", 1: "the duration"}.get(order, f"duration moment {order}")
    return Condition(name, lambda times: times**order * curve.discount(times))


def _key_rate_condition(key_rates: Sequence[float], index: int, curve: Curve) -> Condition:
    """The condition on one key rate's money duration. A key rate's effect fades in a line to its neighbours."""
    shift_at_key_rates = np.eye(len(key_rates))[index]

    def weight(times: Vector) -> Vector:
        shifts: Vector = np.interp(times, key_rates, shift_at_key_rates)
        return times * shifts * curve.discount(times)

    return Condition(f"the {key_rates[index]:g}-year key-rate duration", weight)


def _cover_condition(time: float, reinvestment_curve: Curve) -> Condition:
    """The condition that the income up to a time, with interest, is at least the outgo."""

    def weight(times: Vector) -> Vector:
        return np.where(times <= time + MINUTE, reinvestment_curve.discount(times), 0.0)

    return Condition(f"the payments up to {time:.4g} years", weight, is_minimum=True)


def cheapest_portfolio(
    conditions: Sequence[Condition], assets: Sequence[CashFlows], prices: Vector, liabilities: CashFlows
) -> Vector | Condition:
    """The amount of each asset in the cheapest long-only portfolio that meets the conditions, by linear programming.

    If there is none, the result is the first condition that cannot be met along with those before it.
    """
    from scipy.optimize import linprog

    # Amounts are in units of the liabilities' size, and each condition is scaled to a right-hand side of about 1.
    size = float(abs(liabilities.amounts).sum()) or 1.0
    sums = _weighted_sums(conditions, [*assets, liabilities])
    sums[:, -1] /= size
    sums /= np.maximum(abs(sums[:, -1:]), 1e-6)
    is_minimum = np.array([condition.is_minimum for condition in conditions])

    def solve(condition_count: int) -> Vector | None:
        """The cheapest portfolio that meets this many of the conditions, from the first on."""
        upper_bounds = -sums[:condition_count][is_minimum[:condition_count]]
        equalities = sums[:condition_count][~is_minimum[:condition_count]]
        solution = linprog(
            prices,
            A_ub=upper_bounds[:, :-1],
            b_ub=upper_bounds[:, -1],
            A_eq=equalities[:, :-1],
            b_eq=equalities[:, -1],
            options=SOLVER_OPTIONS,
        )
        return np.maximum(solution.x, 0) * size if solution.success else None

    holdings = solve(len(conditions))
    if holdings is not None:
        return holdings
    first_in_doubt = int(is_minimum.sum())  # The minimums come first, and cash alone can meet them.
    for index in range(first_in_doubt, len(conditions) - 1):
        if solve(index + 1) is None:
            return conditions[index]
    return conditions[-1]


def _weighted_sums(conditions: Sequence[Condition], instruments: Sequence[CashFlows]) -> Matrix:
    """Each condition's weighted sum of each instrument's flows, with the shape (conditions, instruments)."""
    times = np.concatenate([flows.times for flows in instruments])
    amounts = np.concatenate([flows.amounts for flows in instruments])
    flow_counts = [len(flows.times) for flows in instruments]
    first_flows = np.cumsum([0, *flow_counts[:-1]])
    weighted_amounts = (amounts * condition.weight(times) for condition in conditions)
    return np.array([np.add.reduceat(weighted, first_flows) for weighted in weighted_amounts])
