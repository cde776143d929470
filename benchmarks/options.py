"""Callable-bond pricing against QuantLib's tree, and cash-flow testing with many bonds against few."""

from functools import partial

import numpy as np

import alm_cli
from alm_cli.curves.bonds import TermBond
from alm_cli.curves.curve import FlatCurve
from alm_cli.options import lattice
from alm_cli.options.contracts import OptionBond
from benchmarks.timing import best_seconds, report
from tests.options.peer import tree_price

ACCURACY = 0.002


def our_price() -> float:
    lattice._chain.cache_clear()
    curve, bond = FlatCurve(0.05, "continuous"), OptionBond(TermBond(0.06, 10, 1).payments().flows, first_call=3)
    return 100 * curve.value(lattice.Lattice(bond, lattice.Dynamics(0.1, 0.01), curve).expected)


def cash_flow_test(count: int) -> None:
    terms = np.random.default_rng(1).uniform(1, 30, count).tolist()
    bonds = [{"face": 1000 / count, "coupon": 0.04, "maturity": term, "frequency": 2} for term in terms]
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


def main() -> None:
    exact, steps = tree_price(3000), 1600
    assert abs(our_price() - exact) < ACCURACY
    while steps > 25 and abs(tree_price(steps // 2) - exact) < ACCURACY:
        steps //= 2
    what = f"Callable bond to {ACCURACY} per 100, which takes the tree {steps} steps"
    report(what, *best_seconds(our_price, partial(tree_price, steps), repeats=3), "at most 1")
    report(
        "Adequacy, 1,000 bonds against 10",
        *best_seconds(*(partial(cash_flow_test, n) for n in (1000, 10))),
        "at most 2",
    )
