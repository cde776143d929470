"""The representative investor's curve (Taylor 1990, appendix B)."""

import numpy as np
import pytest
from scipy import stats

from alm_cli.curves.investor import InvestorCurve
from alm_cli.curves.short_rate import VasicekCurve
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.rates.gaussian import vasicek
from alm_cli.scenarios.sectors.sector import Sector
from tests.scenarios.rates.models import simulate
from tests.support import payments, value

INVESTOR = {"mean_reversion": 0.3, "long_run_mean": 0.04, "volatility": 0.03, "initial_rate": 0.04}
INVESTOR |= {"risk_aversion": 2, "wealth_covariance": 0.002, "horizon": 10}


def investor_factor(term, **changes):
    return value(curve={"investor": INVESTOR | changes}, liabilities=payments({term: 1}))(
        "central_estimate", "risk_free"
    )


def test_the_investors_discount_factor_is_the_ratio_of_expectations_in_b1_4():
    rates = vasicek(VasicekCurve(0.3, 0.04, 0.03, 0.04), 0.04)
    economy = Economy(rates, [Sector("wealth", 0.1, 0)], {frozenset(("rates", "wealth")): 0.002 / 0.003})
    market = simulate(economy, 10, 1, paths=200_000)
    marginal_utility, growth = np.exp(-2 * market.excess_growth["wealth"].sum(axis=0)), market.rates.log_growth
    gap = marginal_utility * (np.exp(growth[4:].sum(axis=0)) - investor_factor(4) * np.exp(growth.sum(axis=0)))
    assert abs(gap.mean()) < 4 * stats.sem(gap) < 0.002 * marginal_utility.mean()


def test_the_special_cases_of_appendix_b():
    uncoupled = {"mean_reversion": 1e7, "volatility": 0.05e7}  # Log growth is then a random walk, of volatility 0.05.
    reciprocal = np.exp(-(0.04 + 0.05**2 / 2) * 6)
    assert investor_factor(6, volatility=0, wealth_covariance=0) == pytest.approx(np.exp(-0.24))
    assert investor_factor(6, **uncoupled, risk_aversion=0) == pytest.approx(reciprocal)
    assert investor_factor(6, **uncoupled, wealth_covariance=0) == pytest.approx(reciprocal)
    assert investor_factor(6, **uncoupled, wealth_covariance=0.001e7) == pytest.approx(
        reciprocal * np.exp(2 * 0.001 * 6)
    )
    neutral = InvestorCurve(**INVESTOR | {"wealth_covariance": 0, "horizon": 40})
    assert (np.diff(neutral.zero_rate(np.arange(1.0, 30))) > 0).all()
