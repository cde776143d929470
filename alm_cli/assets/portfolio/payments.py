"""The payments of many bonds as one list, from which their values and spreads are found."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.roots import newton
from alm_cli.scenarios.index import expected_growth

_SPREAD_BOUNDS = (-1, 5)


@dataclass(frozen=True, eq=False)
class Payments:
    """Every payment of some bonds, in the spec's currency, if exchange rates and prices move as expected.

    Interest at the short rate is worth the balance at the period's start, less the balance at its end, so it is listed
    as those two payments. Each payment is therefore discounted for interest to its rate time, and for credit to the
    time when it is due.
    """

    bond_numbers: Indices
    """The place of each payment's bond in the list of bonds."""
    due_times: Vector
    rate_times: Vector
    amounts: Vector

    @classmethod
    def of(cls, bonds: Sequence[Bond], with_floating_interest: bool = True) -> "Payments":
        """The fixed payments of all the bonds, and then their interest at the short rate."""
        numbers = list(range(len(bonds)))
        due_times = [bond.fixed_flows.times for bond in bonds]
        rate_times = list(due_times)
        amounts = [bond.fixed_flows.amounts for bond in bonds]
        for number, bond in enumerate(bonds):
            if with_floating_interest and bond.floating_balance:
                starts = bond.reset_times[:-1]
                ends = bond.reset_times[1:]
                balances = np.full(len(ends), bond.floating_balance)
                numbers += [number, number]
                due_times += [ends, ends]
                rate_times += [starts, ends]
                amounts += [balances, -balances]

        payments = cls(
            bond_numbers=np.repeat(numbers, [len(times) for times in due_times]),
            due_times=np.concatenate(due_times),
            rate_times=np.concatenate(rate_times),
            amounts=np.concatenate(amounts),
        )
        for indices in {bond.indices for bond in bonds if bond.indices}:
            has_indices = np.array([bond.indices == indices for bond in bonds])[payments.bond_numbers]
            payments.amounts[has_indices] *= expected_growth(indices, payments.rate_times[has_indices])
        return payments

    def _spread_discounts(self, spreads: Vector) -> Vector:
        return np.exp(-spreads[self.bond_numbers] * self.due_times)

    def at_spreads(self, spreads: Vector, is_included: Mask | None = None) -> CashFlows:
        """The payments of all the bonds, or of those included, each discounted at its bond's spread."""
        amounts = self.amounts * self._spread_discounts(spreads)
        if is_included is not None:
            amounts = amounts * is_included[self.bond_numbers]
        return CashFlows.of(self.rate_times, amounts)

    def forward_premiums(self, bonds: Sequence[Bond]) -> Vector:
        """The forward price of each payment's currency on the day that it is due, over its price today."""
        premiums = np.ones(len(self.due_times))
        currencies = {index for bond in bonds for index in bond.indices if index.is_currency}
        for currency in currencies:
            is_in_currency = np.array([currency in bond.indices for bond in bonds])[self.bond_numbers]
            premiums[is_in_currency] = currency.expected(self.due_times[is_in_currency]) / currency.today
        return premiums

    def are_final(self, bonds: Sequence[Bond]) -> Mask:
        """Whether each payment is due with its bond's last."""
        last_times = np.array([bond.fixed_flows.end for bond in bonds])
        return np.asarray(self.due_times >= last_times[self.bond_numbers] - MINUTE)

    def values(self, curve: Curve, spreads: Vector) -> Vector:
        """Each bond's value: the sum over its payments of amount x v(rate time) x exp(-spread x due time)."""
        values = self.amounts * curve.discount(self.rate_times) * self._spread_discounts(spreads)
        return np.bincount(self.bond_numbers, values, len(spreads)).astype(float)

    def implied_spreads(self, curve: Curve, market_values: Vector) -> Vector:
        """The spreads that give the bonds these values. They stop at -100% or 500%.

        Newton's method solves log(value / market value) = 0, whose slope in the spread is -money duration / value.
        """
        bond_count = len(market_values)
        risk_free_values = self.amounts * curve.discount(self.rate_times)

        def log_gaps_and_slopes(spreads: Vector) -> tuple[Vector, Vector]:
            payment_values = risk_free_values * self._spread_discounts(spreads)
            values = np.bincount(self.bond_numbers, payment_values, bond_count)
            money_durations = np.bincount(self.bond_numbers, payment_values * self.due_times, bond_count)
            return np.log(values / market_values), np.asarray(-money_durations / values, float)

        return newton(log_gaps_and_slopes, np.zeros(bond_count), "the bonds' spreads", _SPREAD_BOUNDS)
