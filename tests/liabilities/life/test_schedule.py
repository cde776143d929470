from math import exp, sqrt

import numpy as np
import pytest
from scipy.signal import lfilter

from tests.liabilities.life.books import flows
from tests.liabilities.life.pensions import COUPLE, life_sections, sampled, survival
from tests.support import value


def test_a_decreasing_term_falls_in_equal_yearly_steps():
    policy = {"product": "Decreasing Term Assurance", "age": 60, "term": 2, "benefit": 100}
    assert flows([policy]) == pytest.approx({0: 0, 1: 2, 2: 50 * 0.98 * 0.03})


def test_a_contract_of_ones_own():
    contracts = [
        {"product": "mine", "time": 0, "if_alive": -9},
        {"product": "mine", "time": 1.5, "certain": 5, "on_death": 100},
        {"product": "mine", "time": 2, "if_alive": 40},
    ]
    found = flows([{"product": "Mine", "age": 60, "in_force": 1, "benefit": 2, "count": 10}], contracts=contracts)
    assert found == pytest.approx({0.5: 20 * (5 + 100 * 0.015), 1: 20 * 40 * 0.97})


@pytest.mark.usefixtures("table_by_sex")
def test_a_deferred_member_keeps_the_guarantee_only_by_reaching_it_and_an_age_rating_adds_years():
    row = COUPLE | {"product": "deferred_annuity", "age": 58, "age_rating": 2, "deferment": 5, "spouse_age": 60}
    member = survival("male", 60)[:, 0]
    member[5:8] = member[4]
    expected = 100 * (member + 0.5 * survival("female", 60)[:, 0] * (1 - member))[5:].sum()
    assert value(**life_sections([row]))("undiscounted_liability") == pytest.approx(expected)


@pytest.mark.usefixtures("table_by_sex")
@pytest.mark.parametrize("bounds", [(0, 0.03), (0.01, np.inf), (-np.inf, np.inf)])
def test_capped_and_floored_indexation_agrees_with_brute_force(bounds):
    step, speed, size, paths = 1 / 24, 0.3, 0.015, 20_000
    half = np.random.default_rng(2).standard_normal((24 * 25, paths // 2))
    shocks = size * sqrt((1 - exp(-2 * speed * step)) / (2 * speed)) * np.hstack([half, -half])
    rates = np.vstack([np.zeros(paths), lfilter([1], [1, -exp(-speed * step)], shocks, axis=0)])
    logs = np.cumsum(rates[1:] + rates[:-1], axis=0)[23::24] * step / 2
    index = np.vstack(
        [np.ones(paths), np.exp(logs) / np.exp(logs).mean(axis=1, keepdims=True) * 1.025 ** np.arange(1, 26)[:, None]]
    )
    raised = np.cumprod(np.clip(index[1:-1] / index[:-2], 1 + bounds[0], 1 + bounds[1]), axis=0)
    theirs = survival("male", 65)[:25, 0] @ np.vstack([np.ones(paths), raised]) * 100
    row = {"product": "annuity", "sex": "M", "age": 65, "term": 25, "current_benefit": 100, "indexation": "CPI"}
    row |= {
        f"indexation_{name}": bound for name, bound in zip(("floor", "cap"), bounds, strict=True) if np.isfinite(bound)
    }
    sections = life_sections([row], deaths="expected") | {
        "inflation": 0.025,
        "model": {"inflation": {"volatility": size, "mean_reversion": speed}},
    }
    assert value(**sections)("undiscounted_liability") == pytest.approx(theirs.mean(), rel=4e-4)
    outgo = sampled(sections, 10_000, with_revaluation=True).outgo
    ours, reestimated = outgo.paid.sum(axis=0), outgo.reestimated.sum(axis=0)
    assert ours.std() == pytest.approx(theirs.std(), rel=0.04) and reestimated.mean() == pytest.approx(
        theirs.mean(), rel=1e-3
    )
    assert np.polyfit(reestimated, ours, 1)[0] == pytest.approx(1, abs=0.1)
