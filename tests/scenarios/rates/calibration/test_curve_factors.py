import numpy as np
import pandas as pd
import pytest
import yaml

import alm_cli
from alm_cli.scenarios.rates.gaussian import heath_jarrow_morton
from tests.scenarios.calibration.sample_histories import calibrated
from tests.scenarios.rates.models import CURVE, TWIST, simulate
from tests.support import spec, write


def test_hjm_factors_from_a_history_of_curves():
    terms, rates = (
        np.array([0.5, 1, 2, 5, 10, 20]),
        simulate(heath_jarrow_morton(CURVE, TWIST, [0, 0]), 10, 365, paths=1),
    )
    curves = np.column_stack([-rates.bonds.log_price(slice(None), rates.times + term)[:, 0] / term for term in terms])
    frame = pd.DataFrame(
        curves, pd.date_range("2000-01-03", periods=len(curves), name="date"), [f"{term}Y" for term in terms]
    )
    frame.to_csv("curves.csv")
    history = {"file": "curves.csv", "type": "hjm", "compounding": "continuous", "units": "decimal"}
    done = calibrated(calibration={"rates": history, "frequency": "weekly"})
    fitted = [
        {part["mean_reversion"]: part["volatility"] for part in f["shape"]}
        for f in yaml.safe_load(done.stdout)["model"]["rates"]["factors"]
    ]

    def covariance(factors):
        loadings = np.array(
            [sum(v * (-np.expm1(-k * terms) / (k * terms) if k else 1) for k, v in f.items()) for f in factors]
        )
        return loadings.T @ loadings

    assert covariance(fitted) == pytest.approx(covariance(TWIST), abs=0.15 * covariance(TWIST).max())
    assert len(alm_cli.run(spec(extends=write("model.yaml", done.stdout))).summary)
