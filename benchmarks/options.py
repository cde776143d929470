"""Callable-bond pricing against QuantLib's tree, and cash-flow testing with many bonds against few."""

from functools import partial

import numpy as np

import alm_cli
from alm_cli.curves.bonds import TermBond
from alm_cli.curves.curve import FlatCurve
from alm_cli.options import lattice
from alm_cli.options.contracts import OptionBond
from alm_cli.scenarios.rates.one_factor import OneFactorDynamics
from benchmarks.timing import compare_times
from tests.options.peer import tree_price

ACCURACY = 0.002
"""The greatest error allowed in a price, per 100 of face."""


def our_price() -> float:
    """The price per 100 of the bond that `tree_price` values. The cache is cleared, so that all the work is timed."""
    lattice._chain.cache_clear()
    curve = FlatCurve(0.05, "continuous")
    straight_bond = TermBond(0.06, 10, 1)
    callable_bond = OptionBond(straight_bond.payments().flows, first_call=3)
    dynamics = OneFactorDynamics(speed=0.1, volatility=0.01)
    expected_flows = lattice.Lattice(callable_bond, dynamics, curve).expected
    return 100 * curve.value(expected_flows)


def cash_flow_test(bond_count: int) -> None:
    """Runs the adequacy measure on a fund whose 1,000 of face is split among bonds of random terms."""
    terms = np.random.default_rng(1).uniform(1, 30, bond_count).tolist()
    bonds = [{"face": 1000 / bond_count, "coupon": 0.04, "maturity": term, "frequency": 2} for term in terms]
    alm_cli.run(
        {
            "curve": {"flat": 0.04, "compounding": "annual"},
            "liabilities": [{"cash_flows": [{"time": year, "amount": 55} for year in range(1, 31)]}],
            "assets": {"bonds": {"holdings": bonds}},
            "model": {"rates": {"type": "hull_white", "mean_reversion": 0.1, "volatility": 0.01}},
            "simulation": {"paths": 10_000},
            "measures": {"adequacy": {"levels": 0.95, "reinvestment_term": 5}},
        }
    )


def _tree_steps_needed(exact_price: float) -> int:
    """The number of steps that QuantLib's tree needs, found by halving for as long as its price stays accurate."""
    steps = 1600
    while steps > 25 and abs(tree_price(steps // 2) - exact_price) < ACCURACY:
        steps //= 2
    return steps


def main() -> None:
    """Prints each comparison as a ratio of times. A tree of 3,000 steps stands for the exact price."""
    exact_price = tree_price(3000)
    assert abs(our_price() - exact_price) < ACCURACY
    steps = _tree_steps_needed(exact_price)
    label = f"Callable bond to {ACCURACY} per 100, which takes the tree {steps} steps"
    compare_times(label, our_price, partial(tree_price, steps), target="at most 1", repeats=3)

    label = "Adequacy, 1,000 bonds against 10"
    compare_times(label, partial(cash_flow_test, 1000), partial(cash_flow_test, 10), target="at most 2")
