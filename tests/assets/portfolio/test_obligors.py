"""Expected losses from defaults, worked by hand."""

from math import exp

import pytest

from tests.assets.support import RATINGS
from tests.support import payments, value


def test_expected_losses_by_hand():
    """A two-year zero at 1%, rated A: it may default in either year, and in the second from either rating."""
    zero = [{"face": 100, "coupon": 0, "maturity": 2, "rating": "A"}]
    assets = {"bonds": {"holdings": zero}, "strategy": "buy_and_hold"}
    figures = value(assets=assets, model={"credit": RATINGS}, liabilities=payments({2: 100}))
    second = 0.8 * 0.05 + 0.15 * 0.2
    worth = 0.05 * 0.4 * exp(-0.01) + second * 0.4 + (0.95 - second)
    assert figures("central_estimate", "asset_mix") == pytest.approx(100 * exp(-0.08) / worth)
    assert figures.results["cash_flows"].query("segment == 'assets'")["amount"].sum() == pytest.approx(100 * worth)
