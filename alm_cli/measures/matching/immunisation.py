"""Long-only bond portfolios that share the liabilities' duration moments, key rates, or early cash flows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.measures.duration.measure import key_rate_shares


class Condition(NamedTuple):
    name: str
    weight: Callable[[Vector], Vector]
    """What 1 paid at each time counts for. The bonds' total must equal the liabilities'."""
    at_least: bool = False


@dataclass(frozen=True)
class Immunisation:
    moments: int | None = None
    key_rates: tuple[float, ...] = ()
    cash_flow_years: float | None = None

    def conditions(
        self, curve: Curve, liabilities: CashFlows, carry: FlatCurve
    ) -> Iterator[tuple[str, list[Condition]]]:
        """For each method asked for, what its portfolio must share with the liabilities."""

        def moment(order: int) -> Condition:
            name = {0: "the present value", 1: "the duration"}.get(order, f"duration moment {order}")
            return Condition(name, lambda times: times**order * curve.discount(times))

        def key_rate(index: int) -> Condition:
            name = f"the {self.key_rates[index]:g}-year key-rate duration"
            return Condition(name, lambda t: t * key_rate_shares(self.key_rates, t)[index] * curve.discount(t))

        def cover(time: float) -> Condition:
            name = f"the payments up to {time:.4g} years"
            return Condition(name, lambda times: (times <= time + MINUTE) * carry.discount(times), at_least=True)

        if self.moments:
            yield "moments", list(map(moment, range(self.moments + 1)))
        if self.key_rates:
            yield "key_rates", [moment(0), *map(key_rate, range(len(self.key_rates)))]
        if self.cash_flow_years:
            early = liabilities.paying_times[liabilities.paying_times <= self.cash_flow_years + MINUTE]
            yield "horizon", [*map(cover, early.tolist()), moment(0), moment(1)]


def cheapest(
    conditions: Sequence[Condition], assets: Sequence[CashFlows], prices: Vector, liabilities: CashFlows
) -> Vector | Condition:
    """The amount of each asset; or else the first condition that cannot be met along with those before it."""
    from scipy.optimize import linprog

    everything = [*assets, liabilities]
    times, size = np.concatenate([flows.times for flows in everything]), float(abs(liabilities.amounts).sum()) or 1.0
    amounts = np.concatenate([flows.amounts for flows in everything])
    starts = np.cumsum([0, *(len(flows.times) for flows in assets)])
    rows = np.array([np.add.reduceat(amounts * condition.weight(times), starts) for condition in conditions])
    rows[:, -1] /= size
    rows /= np.maximum(abs(rows[:, -1:]), 1e-6)
    floors = np.array([condition.at_least for condition in conditions])
    options = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}

    def solve(count: int) -> Vector | None:
        least, equal = -rows[:count][floors[:count]], rows[:count][~floors[:count]]
        found = linprog(prices, least[:, :-1], least[:, -1], equal[:, :-1], equal[:, -1], options=options)
        return np.maximum(found.x, 0) * size if found.success else None

    if (holdings := solve(len(conditions))) is not None:
        return holdings
    first = int(floors.sum())  # Cash alone can cover any payments.
    return next(c for count, c in enumerate(conditions[first:], first + 1) if solve(count) is None)
