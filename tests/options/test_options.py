import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import alm_cli
from alm_cli import pipeline
from alm_cli.arrays import running_sum
from alm_cli.scenarios.rates.named import NamedScenario
from alm_cli.scenarios.rates.named_paths import NewMoneyScenario
from alm_cli.simulation.engine import plain_batch
from tests.options.peer import tree_price
from tests.scenarios.rates.models import HJM
from tests.support import CIR, HULL_WHITE, ROOT, VASICEK, Figures, flat, payments, refusal, spec, value, write

BOND = {"face": 100, "coupon": 0.06, "maturity": 10, "frequency": 1}
POOL = BOND | {"frequency": 4, "prepayment_rate": 0.06, "prepayment_sensitivity": 10}
SPDA = {"deposit": 100, "credited_rate": 0.045, "term": 8, "guaranteed_rate": 0.03, "crediting": {"market_share": 0.5}}
SPDA |= {"surrender_charges": [0.03, 0.01], "lapses": {"base": 0.05, "sensitivity": 15, "maximum": 0.6}}


def holding(*bonds, rates=HULL_WHITE, **more):
    return {"curve": flat(0.05), "assets": {"bonds": {"holdings": list(bonds)}}, "model": {"rates": rates}} | more


def price(*bonds, **more):
    return value(**holding(*bonds, **more))("market_value", segment="assets")


@pytest.mark.parametrize(
    ("name", "kind", "strike"),
    [("call", ql.Callability.Call, 102), pytest.param("put", ql.Callability.Put, 101, marks=pytest.mark.slow)],
)
def test_price_and_duration_are_quantlibs(name, kind, strike):
    figures = value(**holding(BOND | {f"first_{name}": 3, f"{name}_price": strike}, measures=["duration"]))
    down, middle, up = (tree_price(1500, kind, strike, rate) for rate in (0.049, 0.05, 0.051))
    assert figures("market_value", segment="assets") == pytest.approx(middle, abs=0.003)
    assert figures("effective_duration", segment="assets") == pytest.approx((down - up) / middle / 0.002, abs=0.01)


@pytest.mark.parametrize(
    ("rates", "peer"),
    [(VASICEK, ql.Vasicek(0.06, 0.3, 0.06, 0.02)), (CIR, ql.CoxIngersollRoss(0.06, 0.06, 0.3, 0.08))],
)
def test_one_call_date_is_a_european_option_in_closed_form(rates, peer):
    curve = {"rows": [{"term": t, "discount_factor": peer.discountBond(0, t, 0.06)} for t in range(1, 12)]}
    bond = BOND | {"maturity": 2, "first_call": 1}
    plain = 6 * peer.discountBond(0, 1, 0.06) + 106 * peer.discountBond(0, 2, 0.06)
    option = 106 * peer.discountBondOption(ql.Option.Call, 100 / 106, 1, 2)
    assert price(bond, rates=rates | {"risk_neutral_mean": 0.06}, curve=curve) == pytest.approx(
        plain - option, abs=1e-3
    )


@pytest.mark.parametrize("rates", [HULL_WHITE, VASICEK, CIR, CIR | {"volatility": 0.25}], ids=str)
def test_along_risk_neutral_paths_what_is_paid_and_left_is_worth_the_price(rates):
    rates = rates if rates is HULL_WHITE else rates | {"risk_neutral_mean": 0.06}
    bonds = BOND | {"first_call": 2, "first_put": 5, "put_price": 95}, POOL
    given = holding(*bonds, rates=rates, liabilities=[{"spda": SPDA | {"market_value_adjustment": True}}])
    projection = pipeline.load(spec(**given)).runs[0].project()
    paths = plain_batch(projection, projection.grid, 1, 0, 20_000).market.rates
    discount = np.exp(-running_sum(paths.log_growth))
    for option in *projection.fund.options, *projection.book.options.values():
        projected = option.project_on_paths(paths)
        for point in 40, len(discount) - 1:
            worth = (projected.paid * discount)[: point + 1].sum(axis=0) + projected.value_after(point) * discount[
                point
            ]
            assert abs(worth.mean() - projected.value_after(0)[0]) < 4 * stats.sem(worth)


def test_no_decision_looks_ahead():
    given = holding(BOND | {"first_call": 1}, POOL, liabilities=[{"spda": SPDA}])
    projection = pipeline.load(spec(**given)).runs[0].project()
    grid = projection.grid
    long, short = (plain_batch(projection, part, 1, 0, 50).market.rates for part in (grid, grid.until(4)))
    rise, fall = (
        NewMoneyScenario(NamedScenario((0, 4.5), (0.012, later), is_linear=False)).paths(projection.curve, grid.times)
        for later in (0.04, -0.04)
    )
    for option in *projection.fund.options, *projection.book.options.values():
        assert option.project_on_paths(long).paid[:49] == pytest.approx(option.project_on_paths(short).paid)
        first, second = (option.project_in_scenario(rates).paid for rates in (rise, fall))
        assert (first[:49] == second[:49]).all()
        assert (first != second).any()


@given(st.floats(0, 0.1), st.floats(0, 0.5), st.integers(1, 12), st.floats(0, 0.1))
def test_an_spda_with_no_options_prices_to_its_closed_form(rate, lapse, term, charge):
    terms = {"deposit": 100, "credited_rate": rate, "term": term, "surrender_charges": [charge] * term}
    factor = (1 + rate) * np.exp(-0.05)
    staying = factor * (1 - lapse)
    expected = 100 * factor * (lapse * (1 - charge) * sum(staying**k for k in range(term - 1)) + staying ** (term - 1))
    for lapses in {"base": lapse}, {"base": lapse, "maximum": lapse, "sensitivity": 5}:  # The second uses the lattice.
        figures = value(**holding(BOND, liabilities=[{"spda": terms | {"lapses": lapses}}]))
        assert figures("central_estimate", "risk_free") == pytest.approx(expected, rel=1e-9)


def test_an_account_that_floats_or_is_adjusted_to_market_has_a_known_value():
    floating = {"crediting": {"market_share": 1}, "guaranteed_rate": -0.2, "reference_term": 1, "surrender_charges": []}
    figures = value(**holding(BOND, liabilities=[{"spda": SPDA | floating}], measures=["duration"]))
    assert figures("central_estimate", "risk_free") == pytest.approx(104.5 * np.exp(-0.05))
    assert figures("effective_duration") == pytest.approx(1, abs=1e-5)
    adjusted = {"deposit": 100, "credited_rate": 0.03, "term": 2, "reference_term": 1, "market_value_adjustment": True}
    figures = value(**holding(BOND, liabilities=[{"gic": adjusted | {"lapses": SPDA["lapses"]}}]))
    assert figures("central_estimate", "risk_free") == pytest.approx(100 * 1.03**2 * np.exp(-0.1))


def test_whatever_earns_the_market_rate_is_worth_par():
    par = {"curve": flat(0.06, "quarterly")}
    assert price(POOL | {"prepayment_sensitivity": 0}, **par) == pytest.approx(100)
    assert price(POOL, **par) < 100
    gic = {"deposit": 50, "credited_rate": 0.04, "term": 4.5, "interest": "paid", "lapses": {"base": 0.1}}
    figures = value(curve=flat(0.04, "annual"), liabilities=[{"gic": gic}])
    assert figures("central_estimate", "risk_free") == pytest.approx(50)


def test_a_credit_spread_is_a_higher_curve_to_the_issuer():
    bond = BOND | {"first_call": 3}
    spread = price(bond, assets={"bonds": {"holdings": [bond], "credit_spread": 0.01}})
    assert spread == pytest.approx(price(bond, curve=flat(0.06)))


def test_macaulay_duration_overstates_an_spdas():
    figures = Figures(alm_cli.run(ROOT / "configs/spda.yaml"))
    assert figures("scenario_duration", "average") > figures("effective_duration") + 2
    assert figures("time_value_of_options") > 0
    assert figures("effective_convexity", segment="assets") < figures("convexity", segment="assets")


def test_options_follow_each_path_in_every_simulated_measure():
    """A floating account backed by cash has almost no risk; its expected flows, if fixed, would have a great deal."""
    account = {"deposit": 100, "credited_rate": 0.05, "term": 10, "guaranteed_rate": -0.2, "reference_term": 1}
    measures = {"pad": {"levels": 0.99}, "cost_of_mismatch": {}, "target_capital": {"contributions": True}}
    common = {"curve": flat(0.05), "model": {"rates": HULL_WHITE}, "simulation": {"paths": 4000}, "measures": measures}
    floating, fixed = (value(**common, liabilities=[{"spda": account | rule}]) for rule in ({"crediting": {}}, {}))
    for key in ("pad", "total", 0.99), ("cost_of_mismatch", "simulation", 0.99), ("target_surplus", "var", 0.995):
        assert 0 < floating(*key) < fixed(*key) / 5
    assert floating("cost_of_mismatch", "cfvm") < fixed("cost_of_mismatch", "cfvm") / 5


def test_a_bond_that_is_sure_to_be_called_acts_as_a_short_one():
    measures = ["pad", "cost_of_mismatch", "target_capital", "adequacy"]
    rich = BOND | {"coupon": "30%"}
    called, short = (
        value(**holding(bond, measures=measures, simulation={"paths": 2000, "steps_per_year": 2})).results.summary
        for bond in (rich | {"first_call": 2}, rich | {"maturity": 2})
    )
    kept = ~called["measure"].isin(["future_value", "present_value", "scenario_percentile"]) & (
        called["method"] != "cfvm"
    )
    assert called["value"][kept].tolist() == pytest.approx(short["value"][kept].tolist(), rel=1e-4)


def test_dated_options_from_a_file():
    write("b.csv", "Nominal;Coupon;Maturity;Call date;Call price;Type\n100;6,0%;31.12.2035;31.12.2028;100,0;Callable\n")
    assets = {"bonds": {"holdings": {"file": "b.csv", "frequency": 1}}}
    assert price(assets=assets, valuation_date="2025-12-31") == pytest.approx(price(BOND | {"first_call": 3}), abs=0.03)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (holding(BOND, BOND | {"first_call": 11}), "after the bond's maturity"),
        (holding(BOND | {"first_put": -1}), "negative"),
        (holding(BOND | {"call_price": 101}), "has no first_call"),
        (holding(BOND | {"first_call": 1, "call_price": 1.01}), "per 100"),
        (holding(BOND | {"type": "Callable"}), "not a plain"),
        (holding(POOL | {"first_call": 1}), "no call or put"),
        (holding(POOL, rates=HJM), "one factor"),
        (holding(POOL, measures={"cost_of_mismatch": {"methods": "moments"}}), "need fixed payments"),
        ({"liabilities": [{"gic": {"deposit": 1, "credited_rate": 0.01, "term": -4}}]}, "gic.term"),
    ],
)
def test_bad_options_are_refused(changes, expected):
    assert expected in refusal(**changes)


@pytest.mark.parametrize("more", [{}, {"rating": "A", "spread": 0.01}])
def test_bonds_in_bundles_give_the_figures_that_they_give_one_by_one(more, monkeypatch):
    bonds = [
        {"face": 100, "coupon": 0.02 + n / 200, "maturity": 2.3 + n, "frequency": 2, right: 0.7 + n / 3} | more
        for n, right in enumerate(["first_call", "first_put", "first_call", "first_call"])
    ]
    given = {
        "assets": {"bonds": {"holdings": bonds}},
        "liabilities": payments({4: 420}),
        "model": {"rates": HULL_WHITE},
    }
    given |= {"simulation": {"paths": 200, "steps_per_year": 1}, "measures": None}
    alone = value(**given).results.summary["value"]
    monkeypatch.setattr("alm_cli.options.totals.FEWEST_IN_BUNDLES", 1)
    assert value(**given).results.summary["value"].tolist() == pytest.approx(alone.tolist(), rel=1e-6, abs=1e-6)
