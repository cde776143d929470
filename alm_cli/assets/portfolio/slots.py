"""Bonds' payments, placed in slots on the time grid.

Each grid point has two slots. Slot 2p holds the amounts that are due at point p. Slot 2p + 1 holds the balances that
earn the short rate over the step to p, and are due there with that interest. Such a balance is discounted for interest
only to the step's start. It is taken back in slot 2p, which leaves the interest.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.payments import Payments
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.index import expected_growth


class SlottedPayments(NamedTuple):
    """Some payments, with an entry for each in every array."""

    bond_numbers: Indices
    slots: Indices
    amounts: Vector

    def take(self, entries: Indices | Mask | slice) -> "SlottedPayments":
        return SlottedPayments(self.bond_numbers[entries], self.slots[entries], self.amounts[entries])


def first_slot(point: int) -> int:
    """The first of a grid point's two slots."""
    return 2 * point


def due_points(slots: Indices) -> Indices:
    """The grid point at which each slot's payments are due."""
    return slots // 2


def steps_of_interest(slots: Indices) -> Indices:
    """The number of steps for which each slot's amounts earn the short rate: 0 for amounts due, and 1 for balances."""
    return slots % 2


def place_in_slots(bonds: Sequence[Bond], grid: Grid, curve: Curve) -> tuple[SlottedPayments, SlottedPayments]:
    """All the bonds' payments, in order of slot; and, apart, each bond's final fixed payment."""
    fixed, is_final = _fixed_payments(bonds, grid, curve)
    parts = [fixed]
    parts += [_floating_payments(number, bond, grid) for number, bond in enumerate(bonds) if bond.floating_balance]
    payments = SlottedPayments(
        bond_numbers=np.concatenate([part.bond_numbers for part in parts]),
        slots=np.concatenate([part.slots for part in parts]),
        amounts=np.concatenate([part.amounts for part in parts]),
    )
    order = np.argsort(payments.slots, kind="stable")
    return payments.take(order), fixed.take(is_final)


def _fixed_payments(bonds: Sequence[Bond], grid: Grid, curve: Curve) -> tuple[SlottedPayments, Mask]:
    """The fixed payments, and whether each is its bond's last.

    A payment that falls between two grid points is moved to them, and keeps its value at its bond's spread.
    """
    payments = Payments.of(bonds, with_floating_interest=False)
    placement = grid.placement(payments.due_times, curve)
    bond_numbers = payments.bond_numbers[placement.rows]
    spreads = np.array([bond.spread for bond in bonds])[bond_numbers]
    years_moved = grid.times[placement.points] - payments.due_times[placement.rows]
    amounts = payments.amounts[placement.rows] * placement.factors * np.exp(spreads * years_moved)
    is_final = payments.are_final(bonds)[placement.rows]
    return SlottedPayments(bond_numbers, 2 * placement.points, amounts), is_final


def _floating_payments(bond_number: int, bond: Bond, grid: Grid) -> SlottedPayments:
    """A bond's interest at the short rate, which is paid at every step, for the share of the step that it floats."""
    floating_times = np.clip(grid.times, bond.reset_times[0], bond.reset_times[-1])
    floating_shares = np.diff(floating_times) / np.diff(grid.times)
    steps = np.flatnonzero(floating_shares)
    index_growth = expected_growth(bond.indices, grid.times)

    opening_balances = floating_shares[steps] * index_growth[steps]
    closing_balances = floating_shares[steps] * index_growth[steps + 1]
    amounts = bond.floating_balance * np.append(opening_balances, -closing_balances)
    end_points = steps + 1
    slots = np.append(2 * end_points + 1, 2 * end_points)
    return SlottedPayments(np.full(len(amounts), bond_number), slots, amounts)
