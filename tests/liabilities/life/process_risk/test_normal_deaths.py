import pytest
from scipy import stats

from tests.liabilities.life.books import MIXED, life
from tests.support import flat, value


def test_normal_deaths_have_the_exact_variance_and_report_their_error():
    small = [{"product": "term", "age": 60, "term": 2, "benefit": 1, "count": 30}]
    measures = {"cost_of_mismatch": {"methods": ["simulation", "moments"]}}
    figures = value(
        liabilities=life(MIXED, deaths="normal"), measures=measures, simulation={"paths": 20_000, "steps_per_year": 1}
    )
    figures.assert_near(
        figures("present_value_standard_deviation", "moments"), "present_value_standard_deviation", "simulation"
    )
    figures = value(
        curve=flat(0), liabilities=life(small, deaths="normal"), measures=measures, simulation={"paths": 4000}
    )
    skewness, z = stats.binom(30, 1 - 0.98 * 0.97).stats("s"), stats.norm.ppf(0.995)
    assert figures.diagnostic("normal_deaths_error", "life") == pytest.approx(skewness * (z * z - 1) / 6 / z)
    assert "too low" in figures.results.warnings[0]
