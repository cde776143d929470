"""Present and future values of net flows, when debt costs more than cash earns (Jacques and Pansera 2002)."""

import numpy as np

from alm_cli.arrays import Paths, Vector


def equilibrium_value(net_flows: Paths, lending_growth: Paths, spread_growth: Vector) -> Vector:
    """The amount that can be taken out today so that each path ends with nothing (eq. 4.5 and 4.6).

    Works backwards from the last flow. A positive value means the fund is in debt over
    that step, so it is discounted at the borrowing rate, which gives the lesser amount.
    """
    lending_discount, spread_discount = np.exp(-lending_growth), np.exp(-spread_growth)
    value: Vector = net_flows[-1]
    for step in reversed(range(len(lending_growth))):
        value = net_flows[step] + np.minimum(value, value * spread_discount[step]) * lending_discount[step]
    return value


def cfvm_values(net_flows: Paths, lending_growth: Paths, spread_growth: Vector) -> tuple[Vector, Vector]:
    """The future value (eq. 2.2), and that divided by what one more unit today would add to it (eq. 3.1).

    The extra unit is followed by itself: as a difference of two large sums it would lose its digits.
    """
    surplus = net_flows[0] + np.zeros(lending_growth.shape[1])
    extra = np.ones_like(surplus)
    for flow, growth, spread in zip(net_flows[1:], np.exp(lending_growth), np.expm1(spread_growth), strict=True):
        debt = np.maximum(-surplus, 0)
        extra = (extra + spread * np.minimum(extra, debt)) * growth
        surplus = (surplus - spread * debt) * growth + flow
    return surplus, surplus / extra
