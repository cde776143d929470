import numpy as np
import pytest
import QuantLib as ql
from scipy import integrate

from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.scenarios.rates.gaussian import GaussianRates
from tests.scenarios.rates.models import MODELS, assert_mean, simulate
from tests.support import EQUITY, HULL_WHITE, VASICEK, flat, value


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


@pytest.mark.parametrize("steps_per_year", [1, 12])
@pytest.mark.parametrize("name", MODELS)
def test_discounted_cash_and_bonds_are_martingales(name, steps_per_year):
    model = MODELS[name]
    rates = simulate(model, 6, steps_per_year)
    log_discount = -rates.log_growth.sum(axis=0)
    assert_mean(np.exp(log_discount), model.curve.discount(np.array([6.0]))[0])
    bond = rates.bonds.log_price(slice(-1, None), np.array([15.0]))[0]
    assert_mean(np.exp(log_discount + bond), model.curve.discount(np.array([15.0]))[0])


@pytest.mark.parametrize("curve", [VasicekCurve, CirCurve])
@pytest.mark.parametrize(("speed", "volatility"), [(0, 0), (1e-12, 1e-12), (0.3, 1e-9), (0.3, 0)])
def test_prices_stay_accurate_as_parameters_vanish(curve, speed, volatility):
    integral = integrate.quad(lambda t: 0.05 - 0.03 * np.exp(-speed * t), 0, 30)[0]
    assert curve(speed, 0.05, volatility, 0.02).log_discount(np.array([30.0]))[0] == pytest.approx(-integral, abs=1e-9)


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
