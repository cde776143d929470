"""The risks of the economy together."""

import pytest

from alm_cli.arrays import running_sum
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.rates.gaussian import GaussianRates
from alm_cli.scenarios.sectors.sector import Sector
from tests.scenarios.rates.models import CURVE, simulate


def test_perfectly_correlated_sectors_move_together():
    economy = Economy(GaussianRates(CURVE), [Sector(name, 0.2, 0.01) for name in "ab"], {frozenset("ab"): 1.0})
    first, second = map(running_sum, simulate(economy, 2, 4, paths=10).excess_growth.values())
    assert first == pytest.approx(second)
