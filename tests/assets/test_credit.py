"""Spreads, changes of rating and defaults, against closed forms and a bond-by-bond simulation."""

from math import exp

import numpy as np
import pytest
from scipy.stats import binom, norm

from alm_cli import pipeline
from alm_cli.simulation.engine import sample_batch
from alm_cli.simulation.streams import Streams
from tests.support import HULL_WHITE, payments, real, refusal, spec, value, write

MOVING = {"spread_volatility": 0.45, "mean_reversion": 0.2}
MATRIX = np.array([[0.8, 0.15, 0.05], [0.1, 0.7, 0.2]])
ROWS = [{"from": name, "A": a, "B": b, "default": d} for name, (a, b, d) in zip("AB", MATRIX.tolist(), strict=True)]
RATINGS = {"transitions": ROWS, "recovery": 0.4, "issuer_correlation": 0.3, "spreads": {"A": 0.01, "B": 0.04}}
BONDS = [
    {
        "issuer": f"i{n % 4}",
        "rating": "AB"[n % 2],
        "face": 10 + n,
        "coupon": 0.04,
        "maturity": 2 + 3 * n,
        "frequency": 1,
    }
    | {"spread": 0.01 + 0.005 * n}
    for n in range(7)
]


def bond_by_bond(market, streams):
    """What is paid and what is left at each point of a yearly grid, with the product's own random numbers."""
    logs, scores, paths = market.states["spreads"], market.states["defaults"].by_year, streams.paths
    paid, left = np.zeros((2, len(logs), paths))
    latest_first = sorted(
        {b["issuer"] for b in BONDS}, key=lambda i: -max(b["maturity"] for b in BONDS if b["issuer"] == i)
    )
    for bond in BONDS:
        start = "AB".index(bond["rating"])
        rating, times = np.full(paths, start), np.arange(1.0, bond["maturity"] + 1)
        amounts = bond["face"] * (bond["coupon"] + (times == times[-1]))

        def worth(year, rating, bond=bond, start=start, times=times, amounts=amounts):
            spread = bond["spread"] + 0.03 * (np.minimum(rating, 1) - start)
            spread, later = np.where(spread > 0, spread * np.exp(logs[year]), spread), times[times > year]
            prices = market.rates.bonds.prices_at(year, later) * np.exp(-np.outer(later - year, spread))
            return amounts[times > year] @ prices * (rating < 2)

        left[0] += worth(0, rating)
        for year in range(1, min(bond["maturity"] + 1, len(logs))):
            luck = streams.generator(f"issuers in year {year}").standard_normal((4, paths), np.float32)
            score = 0.3**0.5 * scores[year - 1] + 0.7**0.5 * luck[latest_first.index(bond["issuer"])]
            limits = norm.ppf(np.cumsum(MATRIX[:, ::-1], axis=1)[:, :2])[np.minimum(rating, 1)]
            new = np.where(rating == 2, 2, (score[:, None] < limits).sum(axis=1))
            paid[year] += amounts[year - 1] * (new < 2) + 0.4 * (worth(year, rating) + amounts[year - 1]) * (
                new == 2
            ) * (rating < 2)
            rating = new
            left[year] += worth(year, rating)
    return paid, left


def test_each_path_agrees_with_a_bond_by_bond_simulation():
    given = spec(assets={"bonds": {"holdings": BONDS}}, model={"rates": HULL_WHITE, "credit": MOVING | RATINGS})
    given |= {"simulation": {"steps_per_year": 1}, "measures": {"target_capital": {"horizon": 3}}}
    projection = pipeline.load(given).runs[0].project()
    market = sample_batch(projection, projection.grid, 5, 0, 400).market
    ours = projection.fund_on_grid.simulated_bonds.accounts(market, None)
    paid, left = bond_by_bond(market, Streams(5, 0, 400, projection.grid))
    size = left[0, 0]
    assert abs(ours.value[[0, 1, 3]] - left[[0, 1, 3]]).max() < 1e-5 * size
    assert abs(ours.paid[[1, 3]] - paid[[1, 3]]).max() < 1e-5 * size
    # Elsewhere the issuers are pooled. With only four, each is a large share of the whole.
    assert abs(ours.value - left).mean() < 0.003 * size and abs((ours.value - left).mean(axis=1)).max() < 0.002 * size
    assert abs((ours.paid - paid).sum(axis=0).mean()) < 0.001 * size
    expected = projection.bond_flows
    on_curve = (paid * projection.curve.discount(projection.grid.times)[:, None]).sum(axis=0)
    assert projection.curve.value(expected) == pytest.approx(on_curve.mean(), abs=4 * on_curve.std() / 20)


def test_expected_losses_by_hand():
    """A two-year zero at 1%, rated A: it may default in either year, and in the second from either rating."""
    zero = [{"face": 100, "coupon": 0, "maturity": 2, "rating": "A"}]
    assets = {"bonds": {"holdings": zero}, "strategy": "buy_and_hold"}
    figures = value(assets=assets, model={"credit": RATINGS}, liabilities=payments({2: 100}))
    second = 0.8 * 0.05 + 0.15 * 0.2
    worth = 0.05 * 0.4 * exp(-0.01) + second * 0.4 + (0.95 - second)
    assert figures("central_estimate", "asset_mix") == pytest.approx(100 * exp(-0.08) / worth)
    assert figures.results["cash_flows"].query("segment == 'assets'")["amount"].sum() == pytest.approx(100 * worth)


@pytest.mark.parametrize("issuers", [1, 40])
def test_defaults_have_the_one_factor_distribution(issuers):
    bonds = [{"issuer": n % issuers, "face": 2, "coupon": 0, "maturity": 5, "rating": "BB+"} for n in range(40)]
    credit = {"transitions": [{"from": "BB", "BB": 0.98, "D": 0.02}], "recovery": 0.4, "issuer_correlation": 0.2}
    sections = {"assets": {"bonds": {"holdings": bonds}}, "model": {"credit": credit}, "simulation": {"paths": 10_000}}
    figures = value(**sections, measures={"target_capital": {"methods": "es", "levels": 0.97}})
    scores, weights = np.polynomial.hermite_e.hermegauss(100)
    chances, counts = norm.cdf((norm.ppf(0.02) - 0.2**0.5 * scores) / 0.8**0.5), np.arange(issuers, -1, -1)
    tail = np.diff(
        np.minimum(np.cumsum(binom.pmf(counts[:, None], issuers, chances) @ weights / weights.sum()), 0.03), prepend=0
    )
    figures.assert_near(1000 * exp(-0.24) / (1 - 0.6 * tail @ counts / issuers / 0.03), "target_capital", "es", 0.97)


@pytest.mark.parametrize("bonds", [{"maturity": 8}, {"matched": True}, {"duration": 8}])
def test_any_fund_with_a_credit_spread_feels_it_move(bonds):
    """In one yearly step, the rolled zero is the held one."""
    sections = {"assets": {"bonds": bonds | {"credit_spread": 0.015}}, "model": {"credit": MOVING}}
    figures = value(**sections, simulation={"paths": 4000, "steps_per_year": 1}, measures={"target_capital": {}})
    variance = 0.45**2 * (1 - exp(-0.4)) / 0.4
    multiple = exp(norm.ppf(0.995) * variance**0.5 - variance / 2)
    figures.assert_near(1000 * exp(-0.24 + 0.015 * (7 * multiple - 8)), "target_capital", "var", 0.995)
    assert "spreads" not in figures.results.manifest["not_modelled"]["base"]


def test_government_bonds_have_no_credit_risk():
    bonds = {"holdings": [{"face": 1, "coupon": 0, "maturity": 8, "rating": "government", "spread": 0.002}]}
    results = value(assets={"bonds": bonds}, model={"credit": MOVING | RATINGS}, measures=["target_capital"])
    assert results("target_capital", "var", 0.995) == pytest.approx(1000 * exp(-0.242))
    assert sum("has no effect" in warning for warning in results.results.warnings) == 2
    assert not {"spreads", "defaults"} & set(results.results.manifest["not_modelled"]["base"])


def test_withdrawn_ratings_in_the_published_matrix_are_shared_out():
    credit = RATINGS | {"transitions": real("bonds/sp_one_year_1981_2016.csv"), "spreads": None, "recovery": 0}
    bonds = {"holdings": [{"face": 100, "coupon": 0, "maturity": 1, "rating": "Caa2", "spread": 0}]}
    paid = value(assets={"bonds": bonds}, model={"credit": credit}).results["cash_flows"].query("segment == 'assets'")
    assert paid["amount"].sum() == pytest.approx(100 * (1 - 26.78 / 84.61))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("from,A,B,D\nA,90,9,1\nB,5,80,5\n", 'line 3, column "from": the row for "B" adds up to 90.00%'),
        ("from,A,B,D\nA,90,9,1\n", 'can become "B", which has no row'),
        ("from,A,B\nA,90,10\nB,5,95\n", "no column gives default"),
        ("from,A,B,D\nA,90,9,1\nA,5,90,5\n", "has a row already"),
        ("from,A,B,D\nA,90,11,-1\nB,5,90,5\n", "not a probability"),
        ("from,A,BB,D\nA,90,9,1\nBB,5,90,5\n", "lead to BB, with no spread"),
    ],
)
def test_a_bad_matrix(table, words):
    assert words in refusal(model={"credit": RATINGS | {"transitions": write("m.csv", table)}})


def test_a_matrix_in_another_order_and_spelling_is_the_same():
    def figure(transitions):
        sections = {
            "assets": {"bonds": {"holdings": BONDS}},
            "model": {"credit": RATINGS | {"transitions": transitions}},
        }
        return value(**sections, simulation={"paths": 200}, measures=["target_capital"])("target_capital", "es", 0.995)

    table = "Migration, one year\n;Default;WR;B;A\nB;10,0;50;35;5\nA;4;20;12;64\nDefault;100;-;-;-\n"
    assert figure(write("m.csv", table)) == pytest.approx(figure(ROWS))


def test_agencies_own_layouts():
    table = "Five-Year Rates\nFrom/to,Caa,Ca-C,Default\nCaa,80,10,10\n,(1.2),(0.5),(2.0)\nCa-C,10,50,40\n,(1),(1),(1)\n"
    credit = RATINGS | {"transitions": write("m.csv", table), "spreads": {"CCC": 0}, "recovery": 0}
    bonds = {"holdings": [{"face": 100, "coupon": 0, "maturity": 1, "rating": "CC"}]}
    results = value(assets={"bonds": bonds}, model={"credit": credit}).results
    assert results["cash_flows"].query("segment == 'assets'")["amount"].sum() == pytest.approx(60)
    assert "is taken as a matrix for one year" in results.warnings[0]
