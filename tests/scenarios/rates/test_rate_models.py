import numpy as np
import pytest
import QuantLib as ql
from scipy import integrate, stats

from alm_cli.arrays import running_sum
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import FlatCurve
from alm_cli.curves.decay import annuity_integral, annuity_product_integral
from alm_cli.curves.log_linear import LogLinearCurve
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.rates.cir import CirRates
from alm_cli.scenarios.rates.gaussian import GaussianRates, heath_jarrow_morton, hull_white, vasicek
from alm_cli.scenarios.sectors.sector import Sector
from alm_cli.simulation.streams import Streams
from tests.support import CIR, EQUITY, HULL_WHITE, VASICEK, flat, value

CURVE = LogLinearCurve(np.array([1.0, 5, 20]), np.array([0.005, -0.05, -0.6]))
MODELS = {
    "hull_white": hull_white(CURVE, 0.1, 0.015),
    "no_reversion": hull_white(CURVE, 0.0, 0.01),
    "hjm": heath_jarrow_morton(CURVE, [{0.0: 0.006, 0.5: 0.004}, {0.0: 0.005, 0.5: -0.02}, {2.0: 0.01}], [0, 0, 0]),
    "vasicek": vasicek(VasicekCurve(0.3, 0.06, 0.02, 0.02), 0.06),
    "cir": CirRates(CirCurve(0.3, 0.06, 0.08, 0.02), 0.06),
    "cir_without_feller": CirRates(CirCurve(0.2, 0.03, 0.3, 0.01), 0.03),
}


def simulate(model, years, steps_per_year, paths=40_000):
    grid = Grid.covering([], [years], steps_per_year)
    return model.simulate(grid.times, Streams(1, 0, paths, grid))


def assert_mean(values, expected):
    assert abs(values.mean() - expected) < 4 * stats.sem(values)


@pytest.mark.parametrize("speed", [0, 1e-12, 1e-5, 0.049, 0.051, 0.4, 20])
def test_decay_integrals_agree_with_quadrature(speed):
    def b(t):
        return -np.expm1(-speed * t) / speed if speed else t

    for power, function in (1, annuity_integral), (2, lambda speed, t: annuity_product_integral(speed, speed, t)):
        expected = integrate.quad(lambda t, power=power: b(t) ** power, 0, 10, points=[0.1, 1], epsrel=1e-13)[0]
        assert function(speed, np.array([10.0]))[0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("model", "oracle"),
    [
        (MODELS["vasicek"], lambda: ql.Vasicek(0.02, 0.3, 0.06, 0.02)),
        (MODELS["cir"], lambda: ql.CoxIngersollRoss(0.02, 0.06, 0.3, 0.08)),
    ],
)
def test_bond_prices_agree_with_quantlib(model, oracle):
    rates = simulate(model, 3, 1, paths=5)
    short_rates = -rates.bonds.log_price(slice(3, 4), np.array([3 + 1e-7]))[0] / 1e-7
    expected = [oracle().discountBond(3, 13, rate) for rate in short_rates]
    assert np.exp(rates.bonds.log_price(slice(3, 4), np.array([13.0]))[0]) == pytest.approx(expected, rel=1e-6)
    assert model.curve.discount(np.array([25.0]))[0] == pytest.approx(oracle().discountBond(0, 25, 0.02), rel=1e-12)


def test_hull_white_bond_prices_agree_with_quantlib():
    rates = simulate(hull_white(FlatCurve(0.03, "continuous"), 0.1, 0.015), 3, 1, paths=5)
    oracle = ql.HullWhite(
        ql.YieldTermStructureHandle(ql.FlatForward(0, ql.NullCalendar(), 0.03, ql.Actual365Fixed())), 0.1, 0.015
    )
    short_rates = -rates.bonds.log_price(slice(3, 4), np.array([3 + 1e-7]))[0] / 1e-7
    expected = [oracle.discountBond(3, 13, rate) for rate in short_rates]
    assert np.exp(rates.bonds.log_price(slice(3, 4), np.array([13.0]))[0]) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("steps_per_year", [1, 12])
@pytest.mark.parametrize("name", MODELS)
def test_discounted_cash_and_bonds_are_martingales(name, steps_per_year):
    model = MODELS[name]
    rates = simulate(model, 6, steps_per_year)
    log_discount = -rates.log_growth.sum(axis=0)
    assert_mean(np.exp(log_discount), model.curve.discount(np.array([6.0]))[0])
    bond = rates.bonds.log_price(slice(-1, None), np.array([15.0]))[0]
    assert_mean(np.exp(log_discount + bond), model.curve.discount(np.array([15.0]))[0])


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


def test_cir_stays_non_negative_and_keeps_its_law_when_fellers_condition_fails():
    rates = simulate(MODELS["cir_without_feller"], 4, 12)
    assert rates.bonds.states[0].min() == 0 and rates.log_growth.min() >= 0
    scale = 0.3**2 * (1 - np.exp(-0.8)) / 0.8
    exact = stats.ncx2(4 * 0.2 * 0.03 / 0.3**2, 0.01 * np.exp(-0.8) / scale, scale=scale)
    for level in 0.9, 0.99:
        assert_mean(rates.bonds.states[0][-1] <= exact.ppf(level), level)


@pytest.mark.parametrize("curve", [VasicekCurve, CirCurve])
@pytest.mark.parametrize(("speed", "volatility"), [(0, 0), (1e-12, 1e-12), (0.3, 1e-9), (0.3, 0)])
def test_prices_stay_accurate_as_parameters_vanish(curve, speed, volatility):
    integral = integrate.quad(lambda t: 0.05 - 0.03 * np.exp(-speed * t), 0, 30)[0]
    assert curve(speed, 0.05, volatility, 0.02).log_discount(np.array([30.0]))[0] == pytest.approx(-integral, abs=1e-9)


@pytest.mark.parametrize("name", MODELS)
def test_the_value_of_many_flows_is_the_sum_of_their_prices(name):
    rates = simulate(MODELS[name], 40, 2, paths=50)
    flows = CashFlows(np.arange(0.5, 70, 0.5), np.linspace(9, 1, 139))
    values = rates.bonds.value_after(slice(None), flows)
    for point in 0, 31, 32, 80:
        later = [(t, a) for t, a in zip(flows.times, flows.amounts, strict=True) if t > rates.times[point]]
        direct = sum(a * np.exp(rates.bonds.log_price(slice(point, point + 1), np.array([t]))[0]) for t, a in later)
        assert values[point] == pytest.approx(direct, rel=1e-11)


def test_perfectly_correlated_sectors_move_together():
    economy = Economy(GaussianRates(CURVE), [Sector(name, 0.2, 0.01) for name in "ab"], {frozenset("ab"): 1.0})
    first, second = map(running_sum, simulate(economy, 2, 4, paths=10).excess_growth.values())
    assert first == pytest.approx(second)


@pytest.mark.parametrize("rates", [VASICEK, CIR])
def test_the_risk_neutral_mean_is_recovered_from_the_models_own_curve(rates):
    kind = CirCurve if rates is CIR else VasicekCurve
    terms = np.arange(1.0, 21)
    factors = kind(0.3, 0.045, rates["volatility"], 0.06).discount(terms)
    figures = value(
        curve=[{"term": t, "discount_factor": f} for t, f in zip(terms, factors, strict=True)], model={"rates": rates}
    )
    assert figures.results.manifest["assumed"]["base"]["model.rates.risk_neutral_mean"] == pytest.approx(0.045)


def test_a_model_far_from_the_curve_is_reported():
    figures = value(
        curve=flat(0.01), model={"rates": VASICEK}, measures={"pad": {"levels": 0.5}}, simulation={"paths": 100}
    )
    assert "gap to the curve" in figures.row("pad", "total", 0.5)["note"]
    assert "own bond prices" in figures.results.warnings[0]


def test_the_martingale_test_catches_a_wrong_drift(monkeypatch):
    given = {
        "model": {"rates": HULL_WHITE | {"volatility": 0.03}, "sectors": EQUITY},
        "assets": {"mix": {"equity": 1}},
        "measures": ["pad"],
        "simulation": {"paths": 20_000, "steps_per_year": 1},
    }
    assert value(**given).results.warnings == []
    monkeypatch.setattr(GaussianRates, "convexity", lambda self, times: 0 * times)
    assert "fail the martingale test for cash" in value(**given).results.warnings[0]
