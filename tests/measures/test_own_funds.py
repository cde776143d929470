"""Own funds, the risk margin, operational risk and the lapse shocks, against sums made by hand."""

from math import exp, hypot, sqrt

import numpy as np
import pytest
from scipy.stats import norm

from tests.laws.insurers import liability_examples
from tests.measures.test_solvency import FORMULA, charges, formula, zero
from tests.support import HULL_WHITE, eiopa_workbook, flat, payments, value

CASH = {"amounts": {"cash": 2000}}
MOTOR = {"claims": "motor_liability"}
IMMORTAL = {"rows": [{"age": age, "q": 0} for age in range(60, 70)]}


@pytest.mark.parametrize(("regime", "cost", "taper"), [(2016, 0.06, 1), (2027, 0.0475, 0.96)])
def test_own_funds_are_the_assets_less_the_reserve_and_the_cost_of_each_years_requirement(regime, cost, taper):
    figures = value(liabilities=payments({1: 600, 2: 400}), assets=CASH, measures=formula(regime, segments=MOTOR))
    v = exp(-0.03)
    reserves = 600 * v + 400 * v**2, 400 * v
    first, second = ((3 * 0.09 + 0.03) * reserve for reserve in reserves)
    margin = cost * (first * v + taper * second * v**2)
    assert figures("risk_margin", FORMULA) == pytest.approx(margin)
    assert figures("own_funds", FORMULA) == pytest.approx(2000 - reserves[0] - margin)


def test_the_simulated_risk_margin_of_a_lognormal_payment():
    block = payments({1: 1000})[0] | {"coefficient_of_variation": 0.1}
    figures = value(liabilities=[block], assets=CASH, measures=["solvency"], simulation={"paths": 4000})
    variance = np.log(1.01)
    requirement = 1000 * exp(-0.03) * (exp(norm.ppf(0.995) * sqrt(variance) - variance / 2) - 1)
    figures.assert_near(0.06 * requirement * exp(-0.03), "risk_margin", "simulation")


@pytest.mark.parametrize(("premium", "wanted"), [(500, 0.03 * 1000), (1500, 0.03 * 1500)])
def test_operational_risk_is_on_the_larger_of_gross_premiums_and_gross_provisions(premium, wanted):
    block = payments({1: 1000})[0] | {"reinsurance": {"quota_share": 0.4}}
    found = charges(
        value(curve=flat(0), liabilities=[block], measures=formula(segments=MOTOR, premiums={"claims": premium}))
    )
    on_premium, on_reserve = 0.6 * premium * 0.1 * 0.8, 0.6 * 1000 * 0.09
    assert found["non_life"] == pytest.approx(3 * sqrt(on_premium**2 + on_premium * on_reserve + on_reserve**2))
    assert found["operational"] == pytest.approx(wanted)


def test_operational_risk_is_at_most_three_tenths_of_the_basic_requirement():
    block = payments({1: 1000})[0] | {"reinsurance": {"quota_share": 0.9}}
    found = charges(value(curve=flat(0), liabilities=[block], measures=formula(segments=MOTOR)))
    assert found["operational"] == pytest.approx(0.3 * 3 * 0.09 * 100)


def endowment_value(lapse, surrender):
    """A pure endowment of 100 in three years, which can lapse at the end of the first two."""
    staying = (1 - lapse) ** 2
    return 100 * (staying + surrender * (1 - staying))


@pytest.mark.parametrize(
    ("lapse", "surrender", "wanted"),
    [
        (0.1, 0.3, endowment_value(0.05, 0.3) - endowment_value(0.1, 0.3)),
        (0.6, 0.3, endowment_value(0.4, 0.3) - endowment_value(0.6, 0.3)),
        (0.1, 1.5, 0.4 * (150 - endowment_value(0.1, 1.5))),
    ],
    ids=["a fall by half", "a fall of at most twenty points", "a mass lapse"],
)
def test_lapse_risk_is_the_worst_of_its_shocks(lapse, surrender, wanted):
    policy = {"product": "pure_endowment", "age": 60, "term": 3, "benefit": 100}
    block = {"policies": [policy], "mortality": IMMORTAL, "lapses": lapse, "surrender_values": surrender}
    assert charges(value(curve=flat(0), liabilities=[block], measures=formula()))["lapse"] == pytest.approx(wanted)


def test_lapse_risk_can_be_a_rise_by_half():
    """Surrender pays nothing today, so a mass lapse would be a gain."""
    policy = {"product": "pure_endowment", "age": 60, "term": 4, "benefit": 100}
    block = {"policies": [policy], "mortality": IMMORTAL, "lapses": [0, 0.2, 0], "surrender_values": [0, 1.5]}
    assert charges(value(curve=flat(0), liabilities=[block], measures=formula()))["lapse"] == pytest.approx(0.1 * 50)


def adjusted(is_adjusted=True, **sections):
    """On a basic curve of 2%, with an adjustment of 0.2%."""
    curve = {"file": eiopa_workbook(), "name": "Euro", "volatility_adjustment": is_adjusted}
    return value(valuation_date="2025-11-30", currency="EUR", curve=curve, **sections)


def test_the_volatility_adjustment_discounts_the_liabilities_and_not_the_assets_or_the_risk_margin():
    sections = {"assets": {"bonds": {"holdings": [zero(1500, 8)]}}, "measures": formula(segments=MOTOR)}
    found, basic = adjusted(**sections), adjusted(False, **sections)
    assert found("market_value", segment="assets") == pytest.approx(1500 / 1.02**8)
    assert found("central_estimate", "risk_free") == pytest.approx(1000 / 1.022**8)
    assert found("central_estimate", "asset_mix") == pytest.approx(1000 / 1.02**8)
    assert found("risk_margin", FORMULA) == pytest.approx(basic("risk_margin", FORMULA))
    assert found("own_funds", FORMULA) - basic("own_funds", FORMULA) == pytest.approx(1000 / 1.02**8 - 1000 / 1.022**8)


def test_the_volatility_adjustment_is_held_under_a_stress():
    found = adjusted(assets=CASH, measures={"stresses": {"up": {"rates": 0.01}}})
    assert found("surplus_change", segment="surplus", scenario="up") == pytest.approx(1000 / 1.022**8 - 1000 / 1.032**8)


def test_the_volatility_adjustment_unwinds_over_the_year():
    """The cash earns 2%, while the liability grows at 2.2%."""
    found = adjusted(assets=CASH, measures=["solvency"])
    assert found("capital_requirement", "simulation", 0.995) == pytest.approx(1000 / 1.022**8 * (1.022 / 1.02 - 1))


def test_capital_over_two_horizons_in_one_run():
    model = {"rates": HULL_WHITE}
    block = payments({8: 1000})[0] | {"coefficient_of_variation": 0.1}
    sections = {"liabilities": [block], "assets": CASH, "model": model, "simulation": {"paths": 4000}}
    longer = {"target_capital": {"horizon": 3, "methods": ["var"]}}
    both = value(**sections, measures=longer | {"solvency": {}})
    for measures, key in (
        (longer, ("target_capital", "var", 0.995)),
        (["solvency"], ("capital_requirement", "simulation", 0.995)),
    ):
        alone = value(**sections, measures=measures).row(*key)
        assert both(*key) == pytest.approx(
            alone["value"], abs=4 * hypot(alone["std_error"], both.row(*key)["std_error"])
        )


def test_a_guaranteed_pension_has_the_longevity_risk_of_reaching_its_start():
    table = {"rows": [{"age": age, "q": 0.05} for age in range(60, 80)]}
    pension = {"product": "deferred_annuity", "age": 60, "deferment": 3, "term": 10, "guarantee": 10, "benefit": 10}
    endowment = {"product": "pure_endowment", "age": 60, "term": 3, "benefit": 100}

    def requirement(policy):
        return value(
            curve=flat(0),
            liabilities=[{"policies": [policy], "mortality": table, "deaths": "expected"}],
            model={"longevity": {"volatility": 0.02, "trend_volatility": 0.01, "level_uncertainty": 0.05}},
            assets=CASH,
            measures=["solvency"],
            simulation={"paths": 2000, "sampling": "plain"},
        )("capital_requirement", "simulation", 0.995)

    assert requirement(pension) == pytest.approx(requirement(endowment), rel=1e-3)


def test_durations_under_the_volatility_adjustment_are_of_the_payments_as_they_will_be_made():
    found, worth = adjusted(assets=CASH, measures={"duration": {"shifts": [0.01]}}), 1000 / 1.022**8
    assert found("discount") == pytest.approx(1000 - worth)
    assert found("balance_sheet", "gross_assets") == pytest.approx(1000)
    assert found("modified_duration") == pytest.approx(8 / 1.022)
    assert found("total_return") == pytest.approx(0.022)
    assert found("value_change", "revaluation", scenario="up_100bp") == pytest.approx(worth * (exp(-0.08) - 1))


@pytest.mark.parametrize(("coupon", "is_warned_of"), [(0.055, True), (0.01, False)])
def test_a_call_that_wider_spreads_would_stop_gets_a_warning(coupon, is_warned_of):
    bond = zero(1000, 20, "BBB") | {"coupon": coupon, "spread": 0.014, "first_call": 2}
    figures = value(
        assets={"strategy": "buy_and_hold", "bonds": {"holdings": [bond]}},
        model={"credit": {"spread_volatility": 0.6, "mean_reversion": 0.3}},
        measures=["solvency"],
        simulation={"paths": 200, "steps_per_year": 1},
    )
    assert any("the simulated capital is too low" in warning for warning in figures.results.warnings) == is_warned_of


def test_the_requirement_under_a_layer_of_a_stop_loss_allows_for_what_is_still_unknown():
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
