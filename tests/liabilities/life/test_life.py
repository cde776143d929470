import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from alm_cli.measures.mismatch.translated_lognormal import TranslatedLognormal
from tests.support import CIR, HULL_WHITE, VASICEK, flat, payments, value

Q = {age: 0.02 + 0.01 * (age - 60) for age in range(60, 79)} | {79: 1.0}
TABLE = [{"age": age, "q": q} for age, q in Q.items()]
MIXED = [
    {"product": "term", "age": 60, "term": 6, "premium": 30, "benefit": 1000, "count": 20, "frequency": 1},
    {
        "product": "annuity",
        "age": 62,
        "in_force": 1.25,
        "term": 8,
        "benefit": 5,
        "count": 300,
        "frequency": 2,
        "benefit_growth": 0.03,
    },
    {
        "product": "endowment",
        "age": 65,
        "in_force": 0.4,
        "term": 5,
        "premium": 50,
        "benefit": 900,
        "count": 1,
        "frequency": 4,
    },
    {
        "product": "deferred annuity",
        "age": 60,
        "deferment": 2,
        "premium": 80,
        "benefit": 60,
        "count": 6,
        "frequency": 1,
    },
]


def life(policies, mortality=None, **more):
    return [{"name": "life", "policies": policies, "mortality": {"rows": TABLE} | (mortality or {})} | more]


def flows(policies, mortality=None, **more):
    table = value(valuation_date="2025-12-31", liabilities=life(policies, mortality, **more)).results.cash_flows
    return dict(zip(table["time"].round(9), table["amount"], strict=True))


def survivors(age, constant_force=False, multiplier=1):
    """Of lives aged 60, by the textbook."""
    rates = {x: min(q * multiplier, 1) if q < 1 else 1 for x, q in Q.items()}
    whole, part = int(age + 1e-9), max(age - int(age + 1e-9), 0)
    alive, q = np.prod([1 - rates.get(x, 1) for x in range(60, whole)]), rates.get(whole, 1)
    return alive * ((1 - q) ** (part if part > 1e-9 else 0) if constant_force else 1 - part * q)


@given(
    st.sampled_from(["term", "whole_life", "endowment", "pure_endowment", "annuity", "deferred_annuity"]),
    st.sampled_from([60, 61.3, 70]),
    st.sampled_from([0, 1, 1.25, 2.6]),
    st.sampled_from([1, 2, 12]),
    st.sampled_from([(0, 0), (0.05, 0), (0, 7)]),
    st.booleans(),
    st.sampled_from([1, 1.5]),
)
def test_expected_flows_agree_with_a_loop_over_payments(
    product, age, in_force, frequency, rise, constant_force, multiplier
):
    deferment, is_annuity = 2 * (product == "deferred_annuity"), "annuity" in product
    term = None if product in ("whole_life", "deferred_annuity") else 12
    premium, single = (0, 500) if product == "annuity" else (9, 0)
    policy = {
        "product": product,
        "age": age,
        "in_force": in_force,
        "term": term,
        "deferment": deferment,
        "frequency": frequency,
    }
    policy |= {
        "premium": premium,
        "single_premium": single,
        "benefit": 100,
        "count": 3,
        "benefit_growth": rise[0],
        "benefit_step": rise[1],
    }
    found = flows(
        [policy], {"fractional_ages": "constant_force" if constant_force else "uniform", "multiplier": multiplier}
    )

    def alive(since_issue):
        return (
            3
            * survivors(age + max(since_issue, in_force), constant_force, multiplier)
            / survivors(age + in_force, constant_force, multiplier)
        )

    last = (term or 25) * frequency
    for period in range(int(np.ceil(in_force * frequency)), last + 1):
        when, year = period / frequency, (period - deferment * frequency - 1) // frequency
        benefit = (100 + rise[1] * year) * (1 + rise[0]) ** year * (when > max(in_force, deferment))
        amount = -single * (period == 0) * 3 - premium * alive(when) * (
            period < (deferment * frequency if is_annuity else last)
        )
        amount += benefit * alive(when) * (is_annuity or (period == last and "endowment" in product))
        amount += (
            benefit * (alive(when - 1 / frequency) - alive(when)) * (product in ("term", "whole_life", "endowment"))
        )
        assert found.pop(round(when - in_force, 9), 0) == pytest.approx(amount, abs=1e-9)
    assert not found


def test_summing_a_book_by_years_of_age_agrees_with_summing_every_payment():
    random = np.random.default_rng(1)
    book = [
        {
            "product": product,
            "age": random.uniform(60, 70),
            "in_force": random.uniform(0, 3),
            "term": int(random.integers(4, 15)),
        }
        | {
            "deferment": int(random.integers(1, 4)),
            "premium": 1,
            "benefit": 50,
            "frequency": int(random.choice([1, 4, 12])),
        }
        for product in ["term", "endowment", "pure endowment", "annuity"] * 120
    ]
    assert flows(book) == pytest.approx(flows([row | {"benefit_step": 1e-13} for row in book]), abs=1e-9)


def test_a_decreasing_term_falls_in_equal_yearly_steps():
    policy = {"product": "Decreasing Term Assurance", "age": 60, "term": 2, "benefit": 100}
    assert flows([policy]) == pytest.approx({0: 0, 1: 2, 2: 50 * 0.98 * 0.03})


def test_improvement_runs_from_the_valuation_date_or_the_middle_of_the_base_year():
    policy = {"product": "term", "age": 60, "term": 2, "benefit": 100}
    assert flows([policy], {"improvement": 0.1}) == pytest.approx({0: 0, 1: 2, 2: 100 * 0.98 * 0.027})
    assert flows([policy], {"improvement": 0.1, "base_year": 2023})[1] == pytest.approx(2 * 0.9**2.5, rel=1e-4)


def test_a_contract_of_ones_own():
    contracts = [
        {"product": "mine", "time": 0, "if_alive": -9},
        {"product": "mine", "time": 1.5, "certain": 5, "on_death": 100},
        {"product": "mine", "time": 2, "if_alive": 40},
    ]
    found = flows([{"product": "Mine", "age": 60, "in_force": 1, "benefit": 2, "count": 10}], contracts=contracts)
    assert found == pytest.approx({0.5: 20 * (5 + 100 * 0.015), 1: 20 * 40 * 0.97})


def test_dates_give_the_time_in_force_and_the_age():
    common = {"product": "term", "term": 5, "benefit": 100, "premium": 1, "frequency": 12}
    dated = flows([common | {"issue_date": "2024-05-31", "birth_date": "1963-05-31"}])
    assert dated == pytest.approx(flows([common | {"in_force_months": 19, "age": 61}]))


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


@pytest.mark.parametrize(
    "rates", [HULL_WHITE | {"volatility": 0.02}, VASICEK, CIR, {"type": "deterministic"}], ids=lambda r: r["type"]
)
def test_without_a_borrowing_spread_the_moments_are_those_of_the_simulation(rates):
    figures = value(
        liabilities=life(MIXED) + payments({3.3: 2000}),
        assets={"market_value": 20_000, "mix": {"bonds": 0.5, "cash": 0.5}, "bonds": {"maturity": 4}},
        model={"rates": rates},
        simulation={"paths": 60_000, "steps_per_year": 2},
        measures={"cost_of_mismatch": {"methods": ["simulation", "moments"], "horizon": 22}},
    )
    for measure in (
        f"{v}_value_{m}" for v in ("present", "future") for m in ("mean", "standard_deviation", "skewness")
    ):
        assert figures.row(measure, "moments")["note"] == ""
        figures.assert_near(figures(measure, "moments"), measure, "simulation")


def test_moments_of_one_life_by_enumeration():
    policy = {"product": "endowment", "age": 70, "term": 3, "premium": 20, "benefit": 100}
    figures = value(
        liabilities=life([policy]), assets={"market_value": 0}, measures={"cost_of_mismatch": {"methods": "moments"}}
    )
    discount = np.exp(-0.03 * np.arange(4))
    outcomes = [20 * discount[:year].sum() - 100 * discount[year] for year in (1, 2, 3)]
    chances = np.array([0.12, 0.88 * 0.13, 0.88 * 0.87])
    mean = chances @ outcomes
    variance, third = (chances @ (outcomes - mean) ** power for power in (2, 3))
    found = [figures(f"present_value_{moment}", "moments") for moment in ("mean", "standard_deviation", "skewness")]
    assert found == pytest.approx([mean, variance**0.5, third / variance**1.5], rel=1e-9)


def test_a_cir_moment_that_does_not_exist_is_empty_with_the_reason():
    figures = value(
        liabilities=payments({40: 100}),
        model={"rates": CIR | {"volatility": 0.17}},
        measures={"cost_of_mismatch": {"methods": "moments", "quantiles": 0.5}},
    )
    assert figures("future_value_mean", "moments") > 0 and figures("cost_of_mismatch", "moments", 0.99) > 0
    for row in figures.row("future_value_skewness", "moments"), figures.row("future_value_quantile", "moments", 0.5):
        assert row["value"] is None and "not exist" in row["note"]


@given(st.floats(0.01, 1), st.sampled_from([-1, 1]), st.floats(0.01, 0.99))
def test_the_translated_lognormal_recovers_a_lognormal_of_either_sign(shape, sign, level):
    lognormal = stats.lognorm(shape, loc=3)
    fitted = TranslatedLognormal(sign * lognormal.mean(), lognormal.std(), sign * float(lognormal.stats("s")))
    assert fitted.quantile(level) == pytest.approx(sign * lognormal.ppf(level if sign > 0 else 1 - level))
    assert fitted.probability(fitted.quantile(level)) == pytest.approx(level)


@pytest.mark.parametrize("skewness", [0, 1e-14, -1e-14])
def test_the_translated_lognormal_has_the_normal_as_its_limit(skewness):
    assert TranslatedLognormal(5, 2, skewness).quantile(0.01) == pytest.approx(stats.norm(5, 2).ppf(0.01), rel=1e-12)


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


def test_expected_deaths_are_not_random_and_the_order_of_rows_changes_nothing():
    common = {"measures": {"pad": {"levels": 0.9}}, "simulation": {"paths": 500, "steps_per_year": 1}}
    assert value(liabilities=life(MIXED, deaths="expected"), **common).row("pad", "total", 0.9)["std_error"] is None
    split = [MIXED[0] | {"count": 5}, *MIXED[:0:-1], MIXED[0] | {"count": 15}]
    first, second = (value(liabilities=life(rows), **common)("pad", "total", 0.9) for rows in (MIXED, split))
    assert first == pytest.approx(second, rel=1e-9)
