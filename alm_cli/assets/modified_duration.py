"""The modified durations of many bonds at once."""

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.roots import newton


def modified_durations(bond_numbers: Indices, flows: CashFlows, market_values: Vector) -> Vector:
    """Each bond's modified duration, at the annual yield that gives its value. `bond_numbers` has each flow's bond.

    The force of interest d = log(1 + yield) solves: value = sum of amount x exp(-d t). Then

        modified duration = Macaulay duration / (1 + yield) = (sum of t x amount x exp(-d t)) / value x exp(-d).

    What has no yield, such as a swap or a short position, has a duration of nil.
    """
    bond_count = len(market_values)

    def values_and_durations(forces: Vector) -> tuple[Vector, Vector]:
        present_values = flows.amounts * np.exp(-forces[bond_numbers] * flows.times)
        values = np.asarray(np.bincount(bond_numbers, present_values, bond_count), float)
        money_durations = np.bincount(bond_numbers, present_values * flows.times, bond_count)
        return values, money_durations / values

    def log_gaps_and_slopes(forces: Vector) -> tuple[Vector, Vector]:
        values, durations = values_and_durations(forces)
        has_yield = (market_values > 0) & (durations > 0)
        return np.log(values / market_values), np.where(has_yield, -durations, np.nan)

    with np.errstate(all="ignore"):
        forces = newton(log_gaps_and_slopes, np.zeros(bond_count), "the bonds' yields")
        _, macaulay_durations = values_and_durations(forces)
        return np.nan_to_num(macaulay_durations * np.exp(-forces))
