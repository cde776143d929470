"""Series whose yearly risk is more than their months imply."""

import re

import numpy as np
import pandas as pd
import pytest

from alm_cli import pipeline
from alm_cli.scenarios.calibration.variance_ratio import hidden_yearly_risk


def warnings_for(log_prices):
    dates = pd.date_range("1800-01-31", periods=len(log_prices), freq="ME")
    pd.DataFrame({"date": dates, "value": np.exp(log_prices)}).to_csv("h.csv", index=False)
    return pipeline.estimate({"calibration": {"cash_rate": 0, "sectors": {"shares": "h.csv"}}}).warnings


def test_monthly_averages_are_noticed_and_closing_prices_are_not():
    """Working (1960): averaging leaves 2/3 of a month's variance, and 35/36 of a year's."""
    daily = np.cumsum(np.random.default_rng(0).normal(0, 0.01, 2400 * 21)).reshape(-1, 21)
    (warning,) = warnings_for(daily.mean(axis=1))
    assert float(re.search(r"vary (\S+) times", warning)[1]) == pytest.approx((35 / 36 * 3 / 2) ** 0.5, abs=0.1)
    assert warnings_for(daily[:, -1]) == []


def test_independent_returns_seldom_raise_the_alarm():
    alarms = [hidden_yearly_risk(returns, 12) for returns in np.random.default_rng(1).normal(size=(1000, 240))]
    assert sum(map(bool, alarms)) < 15
