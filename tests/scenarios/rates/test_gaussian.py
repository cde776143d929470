import numpy as np
import pytest
import QuantLib as ql
from scipy import integrate

from alm_cli.curves.curve import FlatCurve
from alm_cli.curves.decay import annuity_integral, annuity_product_integral
from alm_cli.curves.short_rate import VasicekCurve
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.rates.gaussian import heath_jarrow_morton, hull_white, vasicek
from alm_cli.scenarios.sectors.sector import Sector
from tests.scenarios.rates.models import CURVE, FUND, HJM, TWIST, assert_mean, simulate
from tests.support import EQUITY, HULL_WHITE, value


@pytest.mark.parametrize("speed", [0, 1e-12, 1e-5, 0.049, 0.051, 0.4, 20])
def test_decay_integrals_agree_with_quadrature(speed):
    def b(t):
        return -np.expm1(-speed * t) / speed if speed else t

    for power, function in (1, annuity_integral), (2, lambda speed, t: annuity_product_integral(speed, speed, t)):
        expected = integrate.quad(lambda t, power=power: b(t) ** power, 0, 10, points=[0.1, 1], epsrel=1e-13)[0]
        assert function(speed, np.array([10.0]))[0] == pytest.approx(expected, rel=1e-12)


def test_hull_white_bond_prices_agree_with_quantlib():
    rates = simulate(hull_white(FlatCurve(0.03, "continuous"), 0.1, 0.015), 3, 1, paths=5)
    oracle = ql.HullWhite(
        ql.YieldTermStructureHandle(ql.FlatForward(0, ql.NullCalendar(), 0.03, ql.Actual365Fixed())), 0.1, 0.015
    )
    short_rates = -rates.bonds.log_price(slice(3, 4), np.array([3 + 1e-7]))[0] / 1e-7
    expected = [oracle.discountBond(3, 13, rate) for rate in short_rates]
    assert np.exp(rates.bonds.log_price(slice(3, 4), np.array([13.0]))[0]) == pytest.approx(expected, rel=1e-6)


def test_real_world_vasicek_paths_revert_to_the_long_run_mean_not_the_risk_neutral_one():
    model = vasicek(VasicekCurve(0.3, 0.09, 0.02, 0.02), 0.05)
    expected = ql.Vasicek(0.02, 0.3, 0.05, 0.02).discountBond(0, 10, 0.02)
    assert model.expected_discount(np.array([10.0]))[0] == pytest.approx(expected, rel=1e-12)
    assert_mean(np.exp(-simulate(model, 10, 1).log_growth.sum(axis=0)), expected)


def test_one_long_gaussian_step_has_the_exact_joint_distribution():
    speed, sigma, rho = 0.8, 0.02, -0.6
    economy = Economy(hull_white(CURVE, speed, sigma), [Sector("s", 0.2, 0)], {frozenset(("rates", "s")): rho})
    market = simulate(economy, 1, 1, paths=400_000)
    found = np.cov([market.rates.bonds.states[0][1], market.rates.log_growth[0], market.excess_growth["s"][0]])
    kernels = [
        lambda u: sigma * np.exp(-speed * u),
        lambda u: sigma * (1 - np.exp(-speed * u)) / speed,
        lambda u: 0.2 * rho,
    ]
    expected = np.array([[integrate.quad(lambda u, f=f, g=g: f(u) * g(u), 0, 1)[0] for f in kernels] for g in kernels])
    expected[2, 2] = 0.2**2
    assert found == pytest.approx(expected, rel=0.015)


def test_hjm_with_one_factor_is_hull_white():
    rates = HULL_WHITE | {"market_price_of_risk": 0.2}
    one_factor = {"type": "hjm", "factors": [{key: rates[key] for key in rates if key != "type"}]}
    model = {"sectors": EQUITY, "correlations": {"rates": {"equity": -0.4}}}
    first, second = (value(**FUND, model=model | {"rates": given}).results.summary for given in (rates, one_factor))
    assert first.equals(second)


def test_hjm_forward_rates_have_the_stated_covariance_and_can_twist():
    rates, terms = simulate(heath_jarrow_morton(CURVE, TWIST, [0, 0]), 2, 1), (0.1, 15)
    prices = rates.bonds.prices_at(2, 2 + np.array([t + dt for t in terms for dt in (0, 1e-5)]))

    def covariance(first, second):
        def volatilities(term):
            return np.array([sum(v * np.exp(-k * term) for k, v in factor.items()) for factor in TWIST])

        return integrate.quad(lambda u: volatilities(first + u) @ volatilities(second + u), 0, 2)[0]

    expected = np.array([[covariance(a, b) for a in terms] for b in terms])
    assert np.cov(np.log(prices[::2] / prices[1::2]) / 1e-5) == pytest.approx(expected, abs=0.02 * expected.max())
    assert expected[0, 1] < 0.2 * np.sqrt(expected[0, 0] * expected[1, 1])


def test_a_market_price_of_risk_pays_bonds_that_much_per_unit_of_volatility():
    rates = simulate(heath_jarrow_morton(CURVE, [{0.1: 0.01}, {1.0: 0.02}], [0.3, -0.1]), 1, 1)
    excess = rates.bonds.log_price(slice(None), np.full(2, 10.0))
    premium = integrate.quad(lambda t: 0.3 * 0.1 * -np.expm1(-0.1 * (10 - t)) - 0.1 * 0.02 * -np.expm1(t - 10), 0, 1)[0]
    assert_mean(np.exp(excess[1] - excess[0] - rates.log_growth[0]), np.exp(premium))


def test_hjm_passes_the_martingale_test_and_has_the_simulations_moments():
    measures = {"cost_of_mismatch": {"methods": ["simulation", "moments"]}}
    figures = value(
        **FUND | {"measures": measures, "simulation": {"paths": 40_000, "steps_per_year": 1}},
        model={"rates": HJM, "sectors": EQUITY},
    )
    test = figures.results.diagnostics.query("check == 'martingale'")
    assert len(test) == 6 and (abs(test["value"] - test["expected"]) < 4 * test["std_error"]).all()
    for measure in "present_value_standard_deviation", "future_value_skewness":
        figures.assert_near(figures(measure, "moments"), measure, "simulation")
