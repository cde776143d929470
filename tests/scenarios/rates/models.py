"""The rate models that several tests share, and how they are simulated."""

import numpy as np
from scipy import stats

from alm_cli.curves.log_linear import LogLinearCurve
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.rates.cir import CirRates
from alm_cli.scenarios.rates.gaussian import heath_jarrow_morton, hull_white, vasicek
from alm_cli.simulation.streams import Streams
from tests.support import payments

CURVE = LogLinearCurve(np.array([1.0, 5, 20]), np.array([0.005, -0.05, -0.6]))
MODELS = {
    "hull_white": hull_white(CURVE, 0.1, 0.015),
    "no_reversion": hull_white(CURVE, 0.0, 0.01),
    "hjm": heath_jarrow_morton(CURVE, [{0.0: 0.006, 0.5: 0.004}, {0.0: 0.005, 0.5: -0.02}, {2.0: 0.01}], [0, 0, 0]),
    "vasicek": vasicek(VasicekCurve(0.3, 0.06, 0.02, 0.02), 0.06),
    "cir": CirRates(CirCurve(0.3, 0.06, 0.08, 0.02), 0.06),
    "cir_without_feller": CirRates(CirCurve(0.2, 0.03, 0.3, 0.01), 0.03),
}


def simulate(model, years, steps_per_year, paths=40_000):
    grid = Grid.covering([], [years], steps_per_year)
    return model.simulate(grid.times, Streams(1, 0, paths, grid))


def assert_mean(values, expected):
    assert abs(values.mean() - expected) < 4 * stats.sem(values)


TWIST = [{0.0: 0.006, 0.5: 0.004}, {0.0: 0.005, 0.5: -0.02}]
HJM = {
    "type": "hjm",
    "factors": [{"shape": [{"mean_reversion": k, "volatility": v} for k, v in f.items()]} for f in TWIST],
}
FUND = {
    "curve": {
        "rows": [{"term": 1, "rate": 0.01}, {"term": 3.7, "rate": 0.025}, {"term": 20, "rate": 0.03}],
        "compounding": "annual",
    },
    "liabilities": [payments({0.3: 100, 2: 300, 6.5: 400})[0] | {"coefficient_of_variation": 0.05}],
    "assets": {"mix": {"bonds": 0.7, "equity": 0.3}, "bonds": {"duration": 4.3}},
    "simulation": {"paths": 2100, "steps_per_year": 2},
    "measures": None,
}
