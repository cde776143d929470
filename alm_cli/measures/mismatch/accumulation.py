"""Present and future values of net flows, when debt costs more than cash earns (Jacques and Pansera 2002)."""

import numpy as np

from alm_cli.arrays import Paths, Vector, chunks, sum_of_products

_STEPS_AT_ONCE = 24


def equilibrium_value(net_flows: Paths, lending_growth: Paths, spread_growth: Vector) -> Vector:
    """The amount that can be taken out today so that each path ends with nothing (eq. 4.5 and 4.6).

    Works backwards from the last flow. A positive value means the fund is in debt over
    that step, so it is discounted at the borrowing rate, which gives the lesser amount.
    """
    # After the flows last change sign, every path only borrows or only lends.
    last_outflow = np.flatnonzero(net_flows.min(axis=1) < 0).max(initial=0)
    last_inflow = np.flatnonzero(net_flows.max(axis=1) > 0).max(initial=0)
    settled = min(last_outflow, last_inflow) if spread_growth.any() else 0
    later_spread = spread_growth[settled:] * (last_outflow < last_inflow)
    value: Vector = net_flows[settled] + _discounted(net_flows[settled + 1 :], lending_growth[settled:], later_spread)
    lending_discount, spread_discount = np.exp(-lending_growth[:settled]), np.exp(-spread_growth)
    for step in reversed(range(settled)):
        value = net_flows[step] + np.minimum(value, value * spread_discount[step]) * lending_discount[step]
    return value


def _discounted(flows: Paths, growth: Paths, spread_growth: Vector) -> Vector:
    """Each flow falls at the end of its step."""
    flows = flows * np.exp(-np.cumsum(spread_growth))[:, None]
    value, less_running_sum = np.zeros(growth.shape[1]), -np.tri(_STEPS_AT_ONCE)
    for rows in reversed(chunks(len(growth), size=_STEPS_AT_ONCE)):
        steps = rows.stop - rows.start
        logs = less_running_sum[:steps, :steps] @ growth[rows]
        discount = np.exp(logs, out=logs)
        value = sum_of_products(flows[rows], discount) + value * discount[-1]
    return value


def cfvm_values(net_flows: Paths, lending_growth: Paths, spread_growth: Vector) -> tuple[Vector, Vector]:
    """The future value (eq. 2.2), and that divided by what more money today would add to it, per unit (eq. 3.1).

    The paper adds one dollar. Here the amount added is vanishingly small, so the unit of money makes no difference.
    """
    surplus = net_flows[0] + np.zeros(lending_growth.shape[1])
    per_unit, dust = np.ones_like(surplus), 1e-12 * abs(net_flows).sum(axis=0)
    for flow, growth, spread in zip(net_flows[1:], np.exp(lending_growth), np.expm1(spread_growth), strict=True):
        per_unit = per_unit * np.where(surplus < -dust * per_unit, 1 + spread, 1) * growth
        surplus = (surplus + spread * np.minimum(surplus, 0)) * growth + flow
    return surplus, surplus / per_unit
