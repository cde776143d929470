"""The cheapest long-only portfolio of cash and bonds that meets every payment on time."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes

SOLVER_OPTIONS = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


def cheapest_cover(bonds: Quotes, prices: Vector, liabilities: CashFlows, reinvestment_curve: Curve) -> Vector:
    """The cash today, and then the face value of each bond, that cover the liabilities at least cost.

    `prices` are in the same order. The cash in hand must never be negative. So, with every amount discounted at the
    reinvestment rate, the linear programme requires at each time that income so far >= outgo so far.
    """
    from scipy.optimize import linprog

    # The rows are today and each time at which a bond pays. The columns are cash and each bond.
    receipt_times = bonds.times[1:]
    discounted_receipts = bonds.net_cash_flows[:, 1:] * reinvestment_curve.discount(receipt_times)
    income_so_far = np.zeros((len(receipt_times) + 1, len(bonds) + 1))
    income_so_far[:, 0] = 1
    income_so_far[1:, 1:] = np.cumsum(discounted_receipts, axis=1).T

    # Each row must cover the most that is owed before the next receipt.
    outgo_so_far = np.cumsum(liabilities.amounts * reinvestment_curve.discount(liabilities.times))
    most_owed = np.zeros(len(income_so_far))
    np.maximum.at(most_owed, np.searchsorted(receipt_times, liabilities.times + MINUTE), outgo_so_far)
    scale = most_owed.max()
    if not scale:
        return np.zeros(len(prices))

    # Income only grows, so a row can bind only if more is owed in it than in any before.
    most_owed_earlier = np.maximum.accumulate(np.append(0.0, most_owed[:-1]))
    can_bind = most_owed > most_owed_earlier
    solution = linprog(prices, A_ub=-income_so_far[can_bind], b_ub=-most_owed[can_bind] / scale, options=SOLVER_OPTIONS)
    if not solution.success:
        raise ArithmeticError(f"the linear programme failed: {solution.message}")
    holdings: Vector = np.maximum(solution.x, 0) * scale
    return holdings
