import numpy as np
import pytest

from alm_cli.arrays import running_sum
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.streams import Streams
from tests.support import EQUITY, HULL_WHITE, payments, value

RANDOM = {
    "model": {"rates": HULL_WHITE, "sectors": EQUITY},
    "assets": {"mix": {"cash": 0.5, "equity": 0.5}},
    "measures": {"pad": {"levels": 0.9}},
    "simulation": {"paths": 500, "steps_per_year": 2},
}


def test_new_dates_and_a_longer_horizon_leave_the_brownian_motion_alone():
    def motion(grid):
        normals = Streams(3, 0, 20_000, grid).normals("rates")
        return normals, running_sum(normals * np.sqrt(grid.lengths)[:, None])

    plain, fuller = Grid.covering([], [2], 2), Grid.covering([], [0.1, 0.2, 0.45, 1.3, 3.2], 2)
    normals, bridged = motion(fuller)
    assert bridged[[fuller.point(time) for time in plain.times]] == pytest.approx(motion(plain)[1], abs=1e-12)
    assert np.cov(normals) == pytest.approx(np.eye(len(normals)), abs=0.04)


def test_a_run_is_valued_on_the_base_runs_random_numbers():
    unheld = {"sectors": {"art": EQUITY["equity"]}, "correlations": {"art": {"equity": 0.5}}}
    figures = value(
        **RANDOM,
        runs={
            "doubled": {"liabilities": payments({8: 1000}) + payments({8: 1000}, "more")},
            "another_sector": {"model": unheld},
            "another_measure": {"measures": {"target_capital": {"horizon": 20}}},
        },
    )
    base = figures("pad", "total", 0.9)
    assert figures("pad", "total", 0.9, run="doubled") == pytest.approx(2 * base, rel=1e-12)
    assert figures("pad", "total", 0.9, run="another_sector") == base
    assert figures("pad", "total", 0.9, run="another_measure") == pytest.approx(base, rel=1e-12)
