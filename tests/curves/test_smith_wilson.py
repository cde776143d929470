import numpy as np
import pytest

from tests.curves.support import fitted, table
from tests.support import real, value

EXACT_FITS = [
    {"method": "bootstrap", "interpolation": name} for name in ("log_linear", "cubic_spline", "monotone_convex")
]
EXACT_FITS.append({"method": "smith_wilson", "ultimate_forward_rate": 0.033})


@pytest.mark.parametrize("day", ["2015-12-31", "2025-12-31"])
def test_smith_wilson_from_the_liquid_rates_gives_eiopas_curve(day):
    curve = {"file": real(f"curves/EIOPA_RFR_{day.replace('-', '')}_Term_Structures.xlsx"), "name": "Euro"}
    figures = value(valuation_date=day, curve=curve, runs={"refitted": {"curve": {"fit": "smith_wilson"}}})
    rates = figures.results.curve.query("term >= 1").pivot(index="term", columns="run", values="zero_rate")
    assert len(rates) == 150 and len(figures.results.quotes.query("run == 'refitted'")) == 20
    assert abs(rates["refitted"] - rates["base"]).max() < 0.5e-4


def test_the_solved_alpha_is_the_least_that_converges():
    def gap(**more):
        found = fitted(table(fit=EXACT_FITS[3] | more))
        return found.parameters["alpha"], abs(found.curve.forward_intensity(70) - np.log(1.033))

    alpha, at_alpha = gap()
    assert at_alpha <= 1e-4 < gap(alpha=alpha - 1e-5)[1]
    assert gap(convergence_point=190)[0] == 0.05


def test_smith_wilson_by_running_sums_is_the_same_curve(monkeypatch):
    rows = [{"term": term, "rate": 0.02 + term / 2000} for term in (0.7, 2, 5.3, 10, 20)]
    curve = {"rows": rows, "quotes": "par", "compounding": "annual"}
    curve["fit"] = {"method": "smith_wilson", "ultimate_forward_rate": 0.033, "alpha": 0.1}
    whole = value(curve=curve).results["curve"]["zero_rate"]
    monkeypatch.setattr("alm_cli.curves.smith_wilson._MANY_TIMES", 1)
    assert value(curve=curve).results["curve"]["zero_rate"].tolist() == pytest.approx(whole.tolist(), abs=1e-10)
