"""A stop loss, against closed forms and along paths."""

from math import exp, log1p, sqrt

import numpy as np
import pytest
from scipy.stats import norm

from alm_cli import pipeline
from alm_cli.simulation.engine import plain_batch
from tests.liabilities.claims.triangles import TAYLOR_ASHE_TABLE, reserved
from tests.support import flat, payments, spec


def test_a_stop_loss_after_a_quota_share_is_a_lognormal_layer():
    cover = {"quota_share": 0.2, "stop_loss": {"attachment": 85, "limit": 25}}
    block = payments({1: 40, 3: 60})[0] | {"coefficient_of_variation": 0.2, "reinsurance": cover}
    figures = reserved({"pad": {"levels": [0.8, 0.995]}, "target_capital": {"methods": "var"}}, 10_000, **block)
    spread = sqrt(log1p(0.04))

    def call(strike):
        score = np.log(80 / strike) / spread + spread / 2
        return 80 * norm.cdf(score) - strike * norm.cdf(score - spread)

    assert figures("central_estimate", "risk_free") == pytest.approx(80 - call(85) + call(110), abs=0.005)
    figures.assert_near(20 + call(85) - call(110), "reinsurance_recoverable", "risk_free")
    assert figures("gross_central_estimate", "risk_free") == pytest.approx(100)
    assert figures("required_assets", "total", 0.8) == pytest.approx(85)
    for key in ("required_assets", "total", 0.995), ("target_capital", "var", 0.995):
        figures.assert_near(80 * exp(norm.ppf(0.995) * spread - spread**2 / 2) - 25, *key)


def test_a_stop_loss_sees_inflation_and_keeps_its_value_at_a_revaluation_date():
    block = {"triangle": TAYLOR_ASHE_TABLE, "uncertainty": "calibrated", "indexation": "inflation"}
    block["reinsurance"] = {"stop_loss": {"attachment": 20e6, "limit": 5e6}}
    given = spec(curve=flat(0), liabilities=[block], measures=["target_capital"], simulation={"steps_per_year": 1})
    projection = (
        pipeline.load(given | {"model": {"inflation": {"volatility": 0.03, "mean_reversion": 0.1}}}).runs[0].project()
    )
    outgo, central = plain_batch(projection, projection.grid, 1, 0, 40_000).outgo, projection.expected_outgo.sum()
    for flows in outgo.paid, outgo.reestimated:
        assert flows.sum(axis=0).mean() == pytest.approx(central, rel=0.004)
    assert central < 0.998 * pipeline.load(given).runs[0].project().expected_outgo.sum()
