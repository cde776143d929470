import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import FlatCurve
from alm_cli.scenarios.grid import Grid

CURVE = FlatCurve(0.05, "annual")


def test_payments_keep_their_own_times_unless_within_a_minute_of_a_step():
    grid = Grid.covering([CashFlows.of([0.3, 1 + MINUTE / 2, 1.7], [1, 1, 1])], [0.5], 1)
    assert grid.times.tolist() == [0, 0.3, 0.5, 1, 1.7]


@given(st.integers(0, 1000), st.sampled_from([1, 12]))
def test_daily_payments_are_split_keeping_value_and_duration(seed, steps_per_year):
    flows = CashFlows.of(np.arange(1, 4000) / 365, np.random.default_rng(seed).uniform(-1, 3, 3999))
    grid = Grid.covering([flows], [], steps_per_year)
    placed = grid.place(flows, CURVE)
    assert len(grid.times) <= 11 * steps_per_year + 2
    for power in 0, 1:
        expected = CURVE.value(CashFlows(flows.times, flows.amounts * flows.times**power))
        assert CURVE.value(CashFlows(grid.times, placed * grid.times**power)) == pytest.approx(expected, rel=1e-12)
