"""Present and future values of net flows, when debt costs more than cash earns (Jacques and Pansera 2002).

Throughout, `net_flows` has the shape (points, paths), with income positive. `lending_growth` is the integral of the
short rate over each step, with the shape (steps, paths), and `spread_growth` is that of the borrowing spread.
"""

import numpy as np

from alm_cli.arrays import Paths, Vector, chunks, sum_of_products

_STEPS_AT_ONCE = 24


def equilibrium_value(net_flows: Paths, lending_growth: Paths, spread_growth: Vector) -> Vector:
    """The amount that can be taken out today so that each path ends with nothing (section 4.3, eq. 4.5 and 4.6).

    It is found backwards from the last flow:

        value(i) = net flow(i) + value(i + 1) * discount factor over the step

    A positive value(i + 1) means that the fund is in debt over that step, so it is discounted at the borrowing rate,
    which gives the lesser amount. A negative one is discounted at the lending rate.
    """
    # After the flows last change sign, every path only borrows or only lends, so that stretch needs no recursion.
    last_outflow = np.flatnonzero(net_flows.min(axis=1) < 0).max(initial=0)
    last_inflow = np.flatnonzero(net_flows.max(axis=1) > 0).max(initial=0)
    tail_start = min(last_outflow, last_inflow) if spread_growth.any() else 0
    tail_spread = spread_growth[tail_start:]
    if last_inflow <= last_outflow:  # The flows end with outgo, so the fund lends.
        tail_spread = np.zeros_like(tail_spread)
    tail_value = _present_value(net_flows[tail_start + 1 :], lending_growth[tail_start:], tail_spread)

    value: Vector = net_flows[tail_start] + tail_value
    lending_discount = np.exp(-lending_growth[:tail_start])
    spread_discount = np.exp(-spread_growth)
    for step in reversed(range(tail_start)):
        value = net_flows[step] + np.minimum(value, value * spread_discount[step]) * lending_discount[step]
    return value


def _present_value(flows: Paths, lending_growth: Paths, spread_growth: Vector) -> Vector:
    """The value of flows that each fall at the end of a step, discounted at the lending rate plus the spread.

    The steps are taken a few at a time, from the last, with a matrix product for each running sum of the growth.
    """
    flows = flows * np.exp(-np.cumsum(spread_growth))[:, None]
    negated_running_sum = -np.tri(_STEPS_AT_ONCE)
    value = np.zeros(lending_growth.shape[1])
    for rows in reversed(chunks(len(lending_growth), size=_STEPS_AT_ONCE)):
        steps = rows.stop - rows.start
        log_discount_factors = negated_running_sum[:steps, :steps] @ lending_growth[rows]
        discount_factors = np.exp(log_discount_factors, out=log_discount_factors)
        value = sum_of_products(flows[rows], discount_factors) + value * discount_factors[-1]
    return value


def cfvm_values(net_flows: Paths, lending_growth: Paths, spread_growth: Vector) -> tuple[Vector, Vector]:
    """The future value and the present value on each path, by the Cash Flow Valuation Method (CFVM).

        surplus(i) = surplus(i - 1) * accumulation factor over the step + net flow(i)           (eq. 2.2)
        present value = last surplus / what 1 more today would add to it                        (eq. 3.1)

    A negative surplus accumulates at the borrowing rate (eq. 2.1). The paper adds one dollar. Here the amount added is
    vanishingly small, so the unit of money makes no difference.
    """
    surplus = net_flows[0] + np.zeros(lending_growth.shape[1])
    marginal_growth = np.ones_like(surplus)
    rounding_error = 1e-12 * abs(net_flows).sum(axis=0)
    steps = zip(net_flows[1:], np.exp(lending_growth), np.expm1(spread_growth), strict=True)
    for net_flow, lending_factor, spread in steps:
        is_in_debt = surplus < -rounding_error * marginal_growth
        marginal_growth = marginal_growth * np.where(is_in_debt, 1 + spread, 1) * lending_factor
        surplus = (surplus + spread * np.minimum(surplus, 0)) * lending_factor + net_flow
    return surplus, surplus / marginal_growth
