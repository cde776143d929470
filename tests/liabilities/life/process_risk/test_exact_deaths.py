import pytest
from scipy import stats

from tests.liabilities.life.books import life, survivors
from tests.support import flat, value


@pytest.mark.parametrize("count", [1, 200], ids=["death by death", "period by period"])
def test_deaths_are_binomial(count):
    figures = value(
        curve=flat(0),
        liabilities=life([{"product": "term", "age": 70, "term": 2, "benefit": 1, "count": count}]),
        assets={"market_value": int(0.24 * count)},
        simulation={"paths": 20_000, "steps_per_year": 1},
        measures={"pad": {"levels": 0.9}},
    )
    deaths = stats.binom(count, 1 - 0.88 * 0.87)
    figures.assert_near(deaths.cdf(int(0.24 * count)), "probability_of_adequacy", "total")
    assert figures("required_assets", "total", 0.9) == pytest.approx(deaths.ppf(0.9))


@pytest.mark.parametrize(("count", "deaths"), [(5, "exact"), (5000, "exact"), (5000, "normal")])
def test_target_capital_revalues_only_the_survivors_at_the_horizon(count, deaths):
    """The horizon falls between payments: the dead are owed their benefit, and the living their reserve."""
    figures = value(
        curve=flat(0),
        liabilities=life(
            [{"product": "term", "age": 70, "in_force": 0.5, "term": 3, "benefit": 1, "count": count}], deaths=deaths
        ),
        simulation={"paths": 20_000, "steps_per_year": 1},
        measures={"target_capital": {"levels": 0.95, "methods": "var"}},
    )
    dead = stats.binom(count, 1 - survivors(71.5) / survivors(70.5)).ppf(0.95)
    reserve = 1 - survivors(73) / survivors(71.5)
    assert figures("target_capital", "var", 0.95) == pytest.approx(
        dead + (count - dead) * reserve, abs=1e-9 + 1.5 * (count > 5)
    )
