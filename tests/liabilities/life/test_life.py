"""Jacques and Pansera (2002), table by table. Cells that cannot be read in our copy are left out."""

from decimal import Decimal
from functools import cache

import numpy as np
import pytest
from scipy.stats import norm

import alm_cli
from tests.support import ROOT, Figures

SCENARIOS = ("base", "pop_up", "pop_down", "up_down", "down_up")
LEVELS = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)


@cache
def portfolio(name):
    return Figures(alm_cli.run(ROOT / "configs" / f"{name}_portfolio.yaml"))


def printed(text, digits=0.5):
    return pytest.approx(float(text), abs=digits * 10.0 ** Decimal(text).as_tuple().exponent, rel=0)


@pytest.mark.parametrize(
    ("name", "measure", "method", "row"),
    [
        pytest.param("term", "future_value", "cfvm", "183790 264439 121676 170871 198033", id="3.1, row 1"),
        pytest.param("term", "present_value", "cfvm", "100866 108322 89466 94482 107871", id="3.1, row 2"),
        pytest.param("term", "present_value", "equilibrium", "99192 106293 88231 93035 105931", id="3.1, row 3"),
        pytest.param("annuity", "future_value", "cfvm", "2.239e8 8.553e8 1.630e7 3.320e8 7.872e7", id="3.2, row 1"),
        pytest.param("annuity", "present_value", "cfvm", "3.700e7 5.791e7 6.579e6 5.530e7 1.292e7", id="3.2, row 2"),
        pytest.param(
            "annuity", "present_value", "equilibrium", "3.700e7 5.791e7 6.579e6 5.530e7 1.292e7", id="3.2, row 3"
        ),
    ],
)
def test_scenario_tables(name, measure, method, row):
    """Table 3.2 prints 1.631e7 and 5.792e7 for 1.63046e7 and 5.79148e7: it rounds to five digits, then to four."""
    assert [portfolio(name)(measure, method, scenario=s) for s in SCENARIOS] == [printed(cell) for cell in row.split()]


def raw_moments(figures, value, method, run):
    mean, deviation, skewness = (
        figures(f"{value}_{m}", method, run=run) for m in ("mean", "standard_deviation", "skewness")
    )
    return mean, deviation**2 + mean**2, skewness * deviation**3 + 3 * mean * deviation**2 + mean**3


MOMENT_TABLES = {
    "5.1, Vasicek": ("term", "future_value", "base", "- 3.549e11 1.480e17", [None, None, (9.937e16, 1.350e17)]),
    "5.1, CIR": (
        "term",
        "future_value",
        "cir",
        "186768 3.552e11 1.490e17",
        [None, (3.560e11, 3.760e11), (1.076e17, 1.405e17)],
    ),
    "5.2, Vasicek": (
        "term",
        "present_value",
        "base",
        "98655 - 2.041e16",
        [(83354, 95059), (9.462e10, 9.960e10), (1.336e16, 1.738e16)],
    ),
    "5.2, CIR": (
        "term",
        "present_value",
        "cir",
        "98695 9.811e10 2.043e16",
        [(83421, 94904), (9.134e10, 9.617e10), (1.452e16, 1.833e16)],
    ),
    "5.3, Vasicek": (
        "annuity",
        "future_value",
        "base",
        "- 8.170e16 3.426e25",
        [(2.437e8, 2.495e8), (8.057e16, 8.491e16), (3.360e25, 3.743e25)],
    ),
    "5.3, CIR": (
        "annuity",
        "future_value",
        "cir",
        "2.470e8 8.594e16 4.296e25",
        [(2.445e8, 2.506e8), (8.303e16, 8.930e16), (3.771e25, 4.848e25)],
    ),
    "5.4, Vasicek": (
        "annuity",
        "present_value",
        "base",
        "3.595e7 1.419e15 5.944e22",
        [(3.567e7, 3.612e7), (1.404e15, 1.434e15), (5.866e22, 6.045e22)],
    ),
    "5.4, CIR": (
        "annuity",
        "present_value",
        "cir",
        "3.603e7 1.408e15 5.881e22",
        [(3.590e7, 3.632e7), (1.399e15, 1.430e15), (5.821e22, 6.014e22)],
    ),
}


@pytest.mark.parametrize("table", MOMENT_TABLES)
def test_moment_tables(table):
    name, value, run, approximations, intervals = MOMENT_TABLES[table]
    for ours, cell in zip(raw_moments(portfolio(name), value, "moments", run), approximations.split(), strict=True):
        assert cell == "-" or ours == printed(cell, digits=0.55)
    for ours, interval in zip(raw_moments(portfolio(name), value, "simulation", run), intervals, strict=True):
        if interval:  # The paper's 95% interval, from as many paths as ours: 3.5 errors of the difference.
            assert abs(ours - np.mean(interval)) < 3.5 * np.sqrt(2) * np.ptp(interval) / 3.92


QUANTILE_TABLES = {
    "7.1, Vasicek": (
        "term",
        "base",
        "-649787 -411049 -289320 -94125 111257 305190 470476 565388 735709",
        "-677045 -434541 -304651 -102907 109412 299870 458510 540270 700152",
    ),
    "7.1, CIR": (
        "term",
        "cir",
        "-648966 -410582 -289004 -94009 111222 305071 470334 565253 735628",
        "-643660 -416656 -293852 -101443 104410 295328 454994 545832 706128",
    ),
    "7.2, Vasicek": (
        "annuity",
        "base",
        "5770449 16077044 21134671 28964398 36827358 43895935 49645151 52831291 58336643",
        "5126116 15202589 20949178 28929571 36832909 43932449 49917436 52772491 58520239",
    ),
    "7.2, CIR": (
        "annuity",
        "cir",
        "12732876 19230731 22779878 28845945 35789910 42955362 49599709 53666828 61484106",
        "13067926 19309393 22748398 28809219 36033601 43134732 49802545 53650239 61326416",
    ),
}


@pytest.mark.parametrize("table", QUANTILE_TABLES)
def test_quantile_tables(table):
    """Table 7.1 prints 470,477 for Vasicek at 0.9; the three-parameter law through its other eight rows
    gives 470,476.
    """
    name, run, approximations, simulations = QUANTILE_TABLES[table]
    figures = portfolio(name)
    spacing = np.gradient([float(cell) for cell in approximations.split()], norm.ppf(LEVELS)) / norm.pdf(
        norm.ppf(LEVELS)
    )
    for level, slope, approximate, simulated in zip(
        LEVELS, spacing, approximations.split(), simulations.split(), strict=True
    ):
        assert figures("present_value_quantile", "moments", level, run=run) == printed(approximate, digits=0.55)
        ours, their_error = (
            figures.row("present_value_quantile", "simulation", level, run=run),
            slope * np.sqrt(level * (1 - level) / 10_000),
        )
        assert abs(ours["value"] - float(simulated)) < 3.5 * np.hypot(their_error, ours["std_error"])


def test_mortality_drives_the_term_portfolio_and_interest_the_annuities():
    """Section 4.5."""
    assert portfolio("term")("present_value_variance_share", "liability") > 0.98
    assert portfolio("annuity")("present_value_variance_share", "investment") > 0.95
    assert "approximation" in portfolio("term").row("cost_of_mismatch", "moments", 0.99)["note"]
