"""Features that are each right alone, and must stay right together."""

import tracemalloc
from math import exp, log1p

import numpy as np
import pytest
from scipy import integrate, stats

from alm_cli.simulation.sample import Sample
from tests.support import EQUITY, HULL_WHITE, flat, payments, value, write

SHORT = payments({1: 100}, "short")[0] | {"coefficient_of_variation": 0.05}
LONG = payments({25: 100}, "long")[0]
HELD = {"mix": {"cash": 0.7, "equity": 0.3}, "strategy": "buy_and_hold"}


@pytest.mark.parametrize(
    "assets",
    [
        HELD,
        {"bonds": {"matched": True}},
        {"bonds": {"matched": True, "credit_spread": 0.01}, "mix": {"bonds": 0.5, "equity": 0.5}},
        {"bonds": {"matched": True, "credit_spread": 0.01}, "strategy": "buy_and_hold"},
        HELD | {"strategy": "fixed_sales"},
    ],
)
def test_a_block_in_a_book_has_the_figures_that_it_has_alone(assets):
    rest = {
        "assets": assets,
        "model": {"rates": HULL_WHITE, "sectors": EQUITY},
        "measures": {"pad": {"levels": 0.9, "methods": "total"}},
        "simulation": {"paths": 500, "steps_per_year": 1, "sampling": "plain"},
    }
    together = value(liabilities=[SHORT, LONG], **rest)
    for block in SHORT, LONG:
        alone = value(liabilities=[block], **rest)
        for row in ("central_estimate", "asset_mix"), ("pad", "total", 0.9):
            assert together(*row, segment=block["name"]) == pytest.approx(alone(*row), rel=1e-3, abs=1e-9)


def test_a_block_that_no_bonds_can_match_has_no_provision_of_its_own():
    figures = value(
        liabilities=[SHORT, LONG, *payments({2: -10}, "income")],
        assets={"bonds": {"matched": True}, "mix": {"bonds": 0.5, "cash": 0.5}},
        measures={"pad": {"levels": 0.9}},
        simulation={"paths": 500, "steps_per_year": 1},
    )
    assert "no bonds match it alone" in figures.row("pad", "total", 0.9, segment="income")["note"]
    assert figures("diversification", "", 0.9) is None


def test_the_unit_of_money_does_not_move_the_cfvm_figure():
    def cost(unit):
        measures = {"cost_of_mismatch": {"methods": "cfvm", "borrowing_spread": 0.04}}
        book = payments({1: 1 * unit, 10: 1 * unit})
        figures = value(liabilities=book, assets={"bonds": {"maturity": 6}}, measures=measures)
        return figures("cost_of_mismatch", "cfvm") / unit

    assert cost(1) == pytest.approx(cost(1e6), rel=1e-10)


@pytest.mark.parametrize("volatility", [0.08, 0.2])
def test_yearly_steps_under_cir_give_the_tail_of_monthly_ones(volatility):
    rates = {"type": "cir", "mean_reversion": 0.5, "long_run_mean": 0.03, "volatility": volatility}
    yearly, monthly = (
        value(model={"rates": rates}, measures=["target_capital"], simulation={"paths": 40_000, "steps_per_year": n})
        for n in (1, 12)
    )
    assert yearly("target_surplus", "var", 0.995) == pytest.approx(monthly("target_surplus", "var", 0.995), rel=2e-3)


@pytest.mark.parametrize("steps", [1, 12])
def test_a_named_scenario_does_not_depend_on_the_steps(steps):
    figures = value(
        curve=flat(0.04, "annual"),
        liabilities=payments({10: 100}),
        assets={"amounts": {"equity": 100}},
        model={"sectors": {"equity": {"volatility": 0.2, "risk_premium": 0}}},
        measures={"adequacy": {"new_york_7": True}},
        simulation={"steps_per_year": steps},
    )
    grown = exp(integrate.quad(lambda time: log1p(0.04 + 0.005 * time), 0, 10)[0])
    assert figures("accumulated_surplus", "investment_year", scenario="gradual_up") == pytest.approx(100 * grown - 100)


def test_selling_when_only_the_shares_are_random():
    figures = value(
        liabilities=payments({1: 100, 2: 1e-6}),
        assets={"market_value": 110, "mix": {"equity": 1}},
        model={"sectors": EQUITY},
        measures={"adequacy": {"when_short": "sell", "levels": 0.95}},
        simulation={"paths": 4000},
    )
    figures.assert_near(stats.norm.cdf((log1p(0.1) + 0.08 - 0.02) / 0.2), "probability_of_adequacy", "investment_year")


def test_where_no_assets_are_enough_there_is_no_figure():
    figures = value(
        liabilities=payments({5: 100}),
        assets={"bonds": {"maturity": 5, "default_rate": 0.02, "recovery": 0, "issuers": 1}},
        measures={"pad": {"levels": [0.75, 0.95]}, "target_capital": {"levels": 0.995}},
        simulation={"paths": 4000, "steps_per_year": 1},
    )
    assert figures("required_assets", "total", 0.75) == pytest.approx(100 * exp(-0.15))
    for row in ("required_assets", "total", 0.95), ("target_capital", "var", 0.995), ("target_capital", "es", 0.995):
        assert figures(*row) is None and "No assets are enough" in figures.row(*row)["note"]


@pytest.mark.parametrize("level", [0.9, 0.9185, 0.92, 0.921])
def test_the_error_of_a_quantile_beside_a_jump_covers_the_truth(level):
    """The jump from 2 to 3 is at 0.9197."""
    covered = 0
    for seed in range(200):
        draws = np.random.default_rng(seed).poisson(1, 4000).astype(float)
        found = Sample(np.ones(4000)).distribution(draws).quantile(level)
        covered += abs(found.value - stats.poisson.ppf(level, 1)) <= 1.96 * found.std_error
    assert covered >= 186


def test_a_shock_moves_both_sides_when_bonds_are_repriced():
    assets = {"market_value": 200, "mix": {"bonds": 0.5, "cash": 0.5}, "bonds": {"maturity": 10}}
    runs = {"down": {"curve": {"shock": "down"}}, "lower": {"curve": {"flat": 0.02}}}
    rest = {"curve": flat(0.03, "annual"), "runs": runs}
    (warning,) = value(assets=assets, **rest).results.warnings
    assert "only the liabilities move" in warning
    figures = value(assets=assets | {"reprice_bonds": True}, **rest)
    for run, rate in ("base", 0.03), ("down", 0.03 * 0.69), ("lower", 0.02):
        assert figures("market_value", segment="assets", run=run) == pytest.approx(
            100 + 100 * (1.03 / (1 + rate)) ** 10
        )
    assert not figures.results.warnings + value(assets=assets | {"reprice_bonds": False}, **rest).results.warnings


CLOSE_PAIR = [{"term": term, "zero rate": rate} for term, rate in ((1, 0.03), (5, 0.03), (5.02, 0.0307))]


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        ({"curve": {"rows": CLOSE_PAIR, "compounding": "continuous"}}, "forward rate of 20.6%"),
        ({"liabilities": payments({2: 1e6, 40: 0.01}), "assets": HELD, "model": {"sectors": EQUITY}}, "horizon"),
        (
            {"liabilities": payments({2: 1e6, 40: 0.01}), "measures": {"cost_of_mismatch": {"methods": "cfvm"}}},
            "horizon",
        ),
        (
            {
                "assets": {"bonds": {"duration": 7, "credit_spread": 0.01}},
                "measures": {"target_capital": {"methods": "duration", "duration_model": {"rate_change_sd": 0.01}}},
            },
            "credit spread",
        ),
        (
            {"liabilities": [payments({1: 5})[0] | {"payment_timing": "middle", "spread_over": 1}]},
            "payment_timing has no effect",
        ),
    ],
)
def test_what_moves_a_figure_unseen_is_warned_of(sections, expected):
    (warning,) = value(**sections).results.warnings
    assert expected in warning


def test_rounding_dust_is_not_income():
    assert not value(liabilities=payments({1: 100, 2: -1e-13})).row("macaulay_duration")["note"]


def test_memory_is_nearly_flat_in_the_number_of_random_blocks():
    def peak(count):
        blocks = [payments({30: 100}, f"b{n}")[0] | {"coefficient_of_variation": 0.1} for n in range(count)]
        tracemalloc.start()
        figures = value(liabilities=blocks, measures={"pad": {"levels": 0.9}}, simulation={"paths": 1000})
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most, figures("pad", "total", 0.9, segment="b1")

    (few, kept), (many, drawn_again) = peak(8), peak(60)
    assert many < 1.2 * few and drawn_again == kept


TRIANGLE = "origin,1,2,3,4\n{},100,160,180,200\n{},110,170,200,{x}\n{},120,200,{x},{x}\n{},300,{x},{x},{x}\n"
RESERVE = 200 * (10 / 9 - 1) + 200 * (38 / 33 * 10 / 9 - 1) + 300 * (53 / 33 * 38 / 33 * 10 / 9 - 1)


def claims(content, day="2025-12-31", **options):
    block = {"triangle": {"file": write("t.csv", content), "amounts": "cumulative"} | options}
    return {"valuation_date": day, "liabilities": [block], "simulation": {"paths": 4000}}


@pytest.mark.parametrize(
    ("origins", "future", "headings", "day", "options"),
    [
        (range(1, 5), "0", "1,2,3,4", "2025-12-31", {"origin_period": "year"}),
        (range(2022, 2026), "n/a", "0,1,2,3 and later", "2025-12-31", {}),
        (range(2022, 2026), "", "15,27,39,51+", "2026-03-31", {}),
        (["2023Q2", "2023Q3", "2023Q4", "2024Q1"], "", "1,2,3,4", "2024-03-28", {}),
        (["2008/09", "2009/10", "2010/11", "2011/12"], "", "1,2,3,4", "2012-06-30", {"year_end": 6}),
    ],
)
def test_triangles_as_people_lay_them_out(origins, future, headings, day, options):
    figures = value(**claims(TRIANGLE.format(*origins, x=future).replace("1,2,3,4", headings, 1), day, **options))
    assert figures("undiscounted_liability") == pytest.approx(RESERVE) and not figures.results.warnings


@pytest.mark.filterwarnings("ignore")
def test_diagonals_from_before_records_began_are_left_out_of_every_figure():
    import chainladder

    whole = chainladder.load_sample("genins")
    cut = whole[whole.valuation >= "2003-01-01"]
    table = cut.to_frame(origin_as_datetime=False).set_axis(range(2001, 2011)).rename_axis("origin")
    figures = value(**claims(table.to_csv(), "2010-12-31") | {"measures": ["target_capital"]})
    theirs = chainladder.MackChainladder().fit(chainladder.Development(sigma_interpolation="mack").fit_transform(cut))
    assert figures("undiscounted_liability") == pytest.approx(theirs.ibnr_.sum())
    assert figures("prediction_error", "mack") == pytest.approx(theirs.total_mack_std_err_.iloc[0, 0])
    assert 2.5e6 < figures("prediction_error", "bootstrap") < 3.6e6  # The whole triangle's is 3.0 million.
    assert 0 < figures("target_surplus", "var", 0.995) < 3.5 * figures("prediction_error", "bootstrap")
