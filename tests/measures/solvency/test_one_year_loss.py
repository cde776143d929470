"""The simulated SCR, against closed forms."""

from math import exp, sqrt

import numpy as np
import pytest
from scipy.stats import norm

from tests.laws.insurers import liability_examples
from tests.measures.solvency.support import CASH, adjusted
from tests.support import flat, value


def test_the_volatility_adjustment_unwinds_over_the_year():
    """The cash earns 2%, while the liability grows at 2.2%."""
    found = adjusted(assets=CASH, measures=["solvency"])
    assert found("capital_requirement", "simulation", 0.995) == pytest.approx(1000 / 1.022**8 * (1.022 / 1.02 - 1))


def test_a_guaranteed_pension_has_the_longevity_risk_of_reaching_its_start():
    table = {"rows": [{"age": age, "q": 0.05} for age in range(60, 80)]}
    pension = {"product": "deferred_annuity", "age": 60, "deferment": 3, "term": 10, "guarantee": 10, "benefit": 10}
    endowment = {"product": "pure_endowment", "age": 60, "term": 3, "benefit": 100}

    def scr(policy):
        return value(
            curve=flat(0),
            liabilities=[{"policies": [policy], "mortality": table, "deaths": "expected"}],
            model={"longevity": {"volatility": 0.02, "trend_volatility": 0.01, "level_uncertainty": 0.05}},
            assets=CASH,
            measures=["solvency"],
            simulation={"paths": 2000, "sampling": "plain"},
        )("capital_requirement", "simulation", 0.995)

    assert scr(pension) == pytest.approx(scr(endowment), rel=1e-3)


def test_the_scr_under_a_layer_of_a_stop_loss_allows_for_what_is_still_unknown():
    """Under Mack's model the year's estimate is lognormal, and so is the outcome around that estimate."""
    block = liability_examples()["mack"]
    sections = {"curve": flat(0), "assets": CASH, "simulation": {"paths": 8000, "steps_per_year": 1}}
    gross = value(**sections, liabilities=[block])
    reserve = gross("central_estimate", "risk_free")
    whole, first = (np.log1p((gross("prediction_error", m) / reserve) ** 2) for m in ("mack", "merz_wuthrich"))
    layer = {"attachment": reserve, "limit": 2.5 * reserve * sqrt(whole)}

    def net(mean, variance):
        def above(strike):
            d = (np.log(mean / strike) + variance / 2) / sqrt(variance)
            return mean * norm.cdf(d) - strike * norm.cdf(d - sqrt(variance))

        return mean - above(reserve) + above(reserve + layer["limit"])

    bad_estimate = reserve * exp(norm.ppf(0.995) * sqrt(first) - first / 2)
    found = value(**sections, liabilities=[block | {"reinsurance": {"stop_loss": layer}}], measures=["solvency"])
    wanted = net(bad_estimate, whole - first) - net(reserve, whole)
    assert found("capital_requirement", "simulation", 0.995) == pytest.approx(wanted, rel=0.04)
