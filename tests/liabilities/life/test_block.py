import numpy as np
import pytest
from scipy import stats

import alm_cli
from tests.liabilities.life.books import MIXED, life, survivors
from tests.liabilities.life.pensions import COUPLE, ENDOWMENT, LAPSES_AND_EXPENSES, LONGEVITY, life_sections
from tests.support import HULL_WHITE, alm, flat, refusal, spec, value


def test_the_variance_split_of_a_product_of_independent_factors():
    """Taylor's (8.4), for one payment: a binomial number of survivors, discounted by a lognormal."""
    figures = value(
        liabilities=life([{"product": "pure endowment", "age": 65, "term": 10, "benefit": 1, "count": 12}]),
        assets={"mix": {"shares": 1}},
        model={"sectors": {"shares": {"volatility": 0.15, "risk_premium": 0.02}}},
        simulation={"paths": 60_000, "steps_per_year": 1},
        measures={"pad": {"levels": 0.9}},
    )
    alive = stats.binom(12, survivors(75) / survivors(65))
    liability, investment = alive.var() / alive.mean() ** 2, np.expm1(0.15**2 * 10)
    parts = {"liability": liability, "investment": investment, "interaction": liability * investment}
    for method, part in parts.items():
        figures.assert_near(part / sum(parts.values()), "variance_share", method)
    assert figures("required_assets", "liability", 0.9) == pytest.approx(alive.ppf(0.9) * np.exp(-0.5))
    needed = alive.mean() * np.exp(-0.5 + 0.1125 + 0.15 * np.sqrt(10) * stats.norm.ppf(0.9))
    figures.assert_near(needed, "required_assets", "investment", 0.9)


def test_expected_deaths_are_not_random_and_the_order_of_rows_changes_nothing():
    common = {"measures": {"pad": {"levels": 0.9}}, "simulation": {"paths": 500, "steps_per_year": 1}}
    assert value(liabilities=life(MIXED, deaths="expected"), **common).row("pad", "total", 0.9)["std_error"] is None
    split = [MIXED[0] | {"count": 5}, *MIXED[:0:-1], MIXED[0] | {"count": 15}]
    first, second = (value(liabilities=life(rows), **common)("pad", "total", 0.9) for rows in (MIXED, split))
    assert first == pytest.approx(second, rel=1e-9)


@pytest.mark.usefixtures("table_by_sex")
def test_every_measure_takes_them_together_and_longevity_counts_as_a_liability_risk():
    rows = [
        COUPLE | {"indexation": "inflation", "indexation_cap": 0.05, "count": 500, "term": 15},
        ENDOWMENT | {"count": 50},
    ]
    model = {"rates": HULL_WHITE, "longevity": LONGEVITY, "inflation": {"volatility": 0.01, "mean_reversion": 0.2}}
    model |= {"lapses": {"volatility": 0.3, "mean_reversion": 0.2}, "correlations": {"rates": {"lapses": 0.5}}}
    sections = life_sections(
        rows, deaths="auto", currency="USD", reinsurance={"quota_share": 0.1}, **LAPSES_AND_EXPENSES
    ) | {"model": model}
    sections |= {"inflation": 0.02, "currency": "EUR", "currencies": {"USD": {"rate": 0.9, "curve": flat(0.04)}}}
    sections |= {"simulation": {"paths": 400, "steps_per_year": 1}, "valuation_date": "2025-12-31"}
    measures = {
        "pad": {"levels": 0.9},
        "target_capital": {"levels": 0.9, "contributions": True},
        "adequacy": {"levels": 0.9},
    }
    figures = value(**sections, measures=measures)
    parts = {
        r["segment"]: r["value"] for r in figures.rows if (r["measure"], r["method"]) == ("capital_contribution", "es")
    }
    assert parts.keys() == {"rates", "inflation", "longevity", "lapses", "liabilities"} and parts["longevity"] > 0
    assert sum(parts.values()) == pytest.approx(figures("target_surplus", "es", 0.9))
    without = value(**sections | {"model": model | {"longevity": None}}, measures=measures)
    assert figures("pad", "investment", 0.9) == pytest.approx(without("pad", "investment", 0.9), rel=0.02)
    assert figures("pad", "liability", 0.9) > 1.2 * without("pad", "liability", 0.9)
    assert "spouses, lapses" in refusal(**sections, measures={"cost_of_mismatch": {"methods": "moments"}})
    for day in "2025-12-31", "2026-06-30":
        alm_cli.run(
            spec(**sections | {"valuation_date": day}, measures={"target_capital": {"levels": 0.9}}), output=day
        )
    done = alm("explain", "2025-12-31", "2026-06-30")
    assert done.exit_code == 0 and "cannot be valued alone" not in done.stdout + done.stderr
