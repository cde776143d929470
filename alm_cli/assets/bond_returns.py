"""The return on bonds along paths, if their proceeds are reinvested in them or are lent as cash."""

import numpy as np

from alm_cli.arrays import Mask, Paths, Vector, running_sum, sum_of_products
from alm_cli.scenarios.market_paths import RatePaths

LEAST_GROWTH = 1e-12
"""The growth factor that stands for a total loss. It is above 0, so that amounts can still be divided by it."""


def reinvested_growth(paid: Paths, outstanding: Paths, log_cash_growth: Paths) -> tuple[Paths, Mask]:
    """Each step's growth factor, and whether any bonds are outstanding at its start. Both are step x path.

    The factor is (value outstanding at the step's end + amount paid then) / value outstanding at its start. Once no
    bonds are left, it is the growth of cash.
    """
    has_bonds = outstanding[:-1] != 0
    growth = np.exp(log_cash_growth) * np.ones_like(outstanding[:1])
    np.divide(outstanding[1:] + paid[1:], outstanding[:-1], out=growth, where=has_bonds)
    return growth, has_bonds


def held_value(paid: Paths, outstanding: Vector, rates: RatePaths) -> Vector:
    """Each path's value, at the last point of `paid`, of those payments lent as cash and of the bonds outstanding."""
    log_cash_index = running_sum(rates.log_growth[: len(paid) - 1])
    accumulation_factors = np.exp(log_cash_index[-1] - log_cash_index)
    return sum_of_products(paid, accumulation_factors) + outstanding
