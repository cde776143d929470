import numpy as np
import pytest

from tests.liabilities.life.pensions import (
    COUPLE,
    ENDOWMENT,
    LAPSES_AND_EXPENSES,
    couple_flows,
    endowment_flows,
    life_sections,
    sampled,
    survival,
)


@pytest.mark.usefixtures("table_by_sex")
@pytest.mark.parametrize(("deaths", "tolerance"), [("exact", 0.02), ("auto", 0.02), ("normal", 0.05)])
def test_the_process_risk_of_couples_has_the_spread_of_a_simulation_life_by_life(deaths, tolerance):
    uniforms = np.random.default_rng(0).random((2, 100_000))
    theirs = couple_flows(uniforms[0] < survival("male", 70), uniforms[1] < survival("female", 66)).sum(axis=0)
    outgo = sampled(life_sections([COUPLE | {"count": 4}], deaths=deaths), 20_000, with_revaluation=True).outgo
    ours, reestimated = outgo.paid.sum(axis=0), outgo.reestimated.sum(axis=0)
    assert ours.std() == pytest.approx(2 * theirs.std(), rel=tolerance)
    assert (ours.mean(), reestimated.mean()) == pytest.approx([4 * theirs.mean()] * 2, rel=0.005)
    assert abs(np.corrcoef(reestimated, ours - reestimated)[0, 1]) < 0.03


@pytest.mark.usefixtures("table_by_sex")
def test_exact_lapses_have_the_distribution_of_a_simulation_policy_by_policy():
    random = np.random.default_rng(1)
    lapses = random.random((12, 100_000)) < np.array([0.2] + [0.1] * 11)[:, None]
    theirs = endowment_flows((random.random(100_000) < survival("female", 60)).astype(float), lapses).sum(axis=0)
    ours = sampled(life_sections([ENDOWMENT], **LAPSES_AND_EXPENSES), 20_000).outgo.paid.sum(axis=0)
    assert np.quantile(ours, [0.1, 0.3, 0.9]) == pytest.approx(np.quantile(theirs, [0.1, 0.3, 0.9]), rel=0.01)
    assert ours.mean() == pytest.approx(theirs.mean(), abs=4 * theirs.std() / 130)
