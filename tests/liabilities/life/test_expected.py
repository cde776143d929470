import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.liabilities.life.books import flows, survivors
from tests.liabilities.life.pensions import (
    COUPLE,
    ENDOWMENT,
    LAPSES_AND_EXPENSES,
    couple_flows,
    endowment_flows,
    life_sections,
    survival,
)
from tests.support import flat, value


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


@pytest.mark.usefixtures("table_by_sex")
def test_expected_flows_and_each_policys_own_value():
    rows = [COUPLE | {"id": "A", "proportion_married": 0.8}, ENDOWMENT | {"id": "B", "count": 2}]
    table = (
        value(**life_sections(rows, **LAPSES_AND_EXPENSES | {"expenses": None}, by_policy=True), curve=flat(0))
        .results["policies"]
        .set_index("policy")
    )
    assert table["central_estimate"]["A"] == pytest.approx(
        couple_flows(survival("male", 70), 0.8 * survival("female", 66)).sum()
    )
    results = value(**life_sections([ENDOWMENT], **LAPSES_AND_EXPENSES, by_policy=True)).results
    flows = endowment_flows(survival("female", 60), [0.2] + [0.1] * 11)[:, 0]
    assert results["cash_flows"]["amount"].tolist() == pytest.approx(flows)
    row = results["policies"].iloc[0]
    assert row["benefits"] - row["premiums"] + row["expenses"] == pytest.approx(flows @ np.exp(-0.03 * np.arange(13)))
