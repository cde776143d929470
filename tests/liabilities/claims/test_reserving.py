"""Reserving methods against chainladder and published figures; the calibrated model; reinsurance; future business."""

import warnings
from math import exp, log1p, sqrt

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from alm_cli import pipeline
from alm_cli.liabilities.claims.outcomes import Outcomes
from alm_cli.liabilities.trial import TrialDraws
from alm_cli.simulation.engine import sample_batch
from tests.support import HULL_WHITE, ROOT, flat, payments, real, refusal, spec, value, write

TAYLOR_ASHE = {"file": str(ROOT / "sample_data" / "taylor_ashe.csv"), "amounts": "cumulative"}
BOOK = {"file": str(ROOT / "sample_data" / "liability_claims.csv"), "amounts": "cumulative"}
WITH_ALL = {"triangle": BOOK, "reported": "same_file", "premiums": "same_file"}


def reserved(measures=("central_estimate",), paths=2000, **block):
    return value(
        curve=flat(0), liabilities=[block], measures=measures, simulation={"paths": paths, "steps_per_year": 1}
    )


@pytest.fixture(scope="module")
def peer():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import chainladder as cl

        table = pd.read_csv(BOOK["file"]).assign(year=lambda t: (t["origin"] + t["development"] - 1).astype(str))
        columns = ["paid", "reported", "premium"]
        yield cl, cl.Triangle(table.astype({"origin": str}), "origin", "year", columns, cumulative=True)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("basis", ["paid", "reported"])
@pytest.mark.parametrize(
    ("keys", "method", "development"),
    [
        ({"recent": 3}, "Chainladder", {"n_periods": 3}),
        ({"exclude": [{"origin": 2019, "development": 2}]}, "Chainladder", {"drop": ("2019", 24)}),
        ({"method": "bornhuetter_ferguson", "expected_loss_ratio": 0.7}, "BornhuetterFerguson", {}),
        ({"method": "benktander", "expected_loss_ratio": 0.7, "recent": 4}, "Benktander", {"n_periods": 4}),
        ({"method": "cape_cod"}, "CapeCod", {}),
    ],
)
def test_each_method_agrees_with_chainladder(peer, basis, keys, method, development):
    cl, triangle = peer
    options = {"BornhuetterFerguson": {"apriori": 0.7}, "Benktander": {"apriori": 0.7, "n_iters": 2}}.get(method, {})
    developed = cl.Development(**development).fit_transform(triangle[basis])
    model = getattr(cl, method)(**options).fit(developed, sample_weight=triangle["premium"].latest_diagonal)
    figures = reserved(**WITH_ALL, reserving=keys | {"basis": basis})
    assert list(figures.results["reserves"]["ultimate"]) == pytest.approx(model.ultimate_.values.ravel())
    assert figures("undiscounted_liability") == pytest.approx(figures.results["reserves"]["reserve"].sum())


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("curve", ["exponential", "inverse_power"])
def test_a_fitted_tail_agrees_with_chainladder_and_widens_every_range(peer, curve):
    cl, triangle = peer
    theirs = cl.Chainladder().fit(cl.TailCurve(curve=curve).fit_transform(triangle["paid"])).ultimate_.sum()
    fitted = reserved(triangle=BOOK, reserving={"tail": curve})
    assert fitted.results["reserves"]["ultimate"].sum() == pytest.approx(theirs, rel=1e-5)
    stated = reserved(triangle=BOOK | {"tail_factor": fitted.diagnostic("fitted_tail", "liability_claims")})
    assert all(fitted("prediction_error", m) > stated("prediction_error", m) for m in ("mack", "bootstrap"))


def test_a_selected_factor_by_hand():
    rows = [
        {"origin": 2023, "1": 100, "2": 150, "3": 165},
        {"origin": 2024, "1": 120, "2": 170},
        {"origin": 2025, "1": 90},
    ]
    figures = reserved(triangle={"rows": rows, "amounts": "cumulative"}, reserving={"factors": {1: 1.6}})
    assert figures("undiscounted_liability") == pytest.approx(17 + 90 * (1.6 * 1.1 - 1))


@pytest.mark.filterwarnings("ignore")
def test_merz_and_wuthrichs_example(peer):
    """Their table 4 prints 81,080 for one year and 108,401 by Mack's formula."""
    peer[0].load_sample("mw2008").to_frame(origin_as_datetime=False).to_csv("mw.csv", index_label="origin")
    figures = reserved(triangle={"file": "mw.csv", "amounts": "cumulative"}, uncertainty="mack")
    assert figures("prediction_error", "merz_wuthrich") == pytest.approx(81_080, abs=1)
    assert figures("prediction_error", "mack") == pytest.approx(108_401, abs=1)


@pytest.mark.parametrize(
    ("keys", "whole", "one_year"),
    [
        ({"uncertainty": "mack"}, "mack", "merz_wuthrich"),
        (WITH_ALL | {"uncertainty": "calibrated", "reserving": "blend"}, "calibrated", "calibrated_one_year"),
    ],
)
def test_samples_have_the_stated_mean_and_errors_over_the_run_off_and_over_a_year(keys, whole, one_year):
    block = {"triangle": BOOK} | keys
    given = spec(curve=flat(0), liabilities=[block], measures=["target_capital"], simulation={"steps_per_year": 1})
    projection, figures = pipeline.load(given).runs[0].project(), reserved(**block)
    outgo = sample_batch(projection, projection.grid, 1, 0, 100_000).outgo
    for flows, method in (outgo.paid, whole), (outgo.reestimated, one_year):
        assert flows.sum(axis=0).std() == pytest.approx(figures("prediction_error", method), rel=0.025)
        assert (abs(flows.mean(axis=1) - projection.expected_outgo) <= 4 * flows.std(axis=1) / 316).all()
    assert figures("prediction_error", one_year) < 0.9 * figures("prediction_error", whole)


def test_macks_model_is_lognormal():
    figures = reserved({"pad": {"levels": 0.995}}, 10_000, triangle=TAYLOR_ASHE, uncertainty="mack")
    variance = log1p((2_447_095 / 18_680_856) ** 2)
    expected = 18_680_856 * exp(norm.ppf(0.995) * sqrt(variance) - variance / 2)
    figures.assert_near(expected, "required_assets", "total", 0.995)
    assert "uncertainty: calibrated" in figures.row("pad", "total", 0.995)["note"]


@given(st.lists(st.floats(-5, 50), min_size=1, max_size=6), st.floats(0, 0.8), st.floats(1, 1.6), st.integers(0, 7))
def test_what_has_been_paid_is_never_revised_and_the_last_review_knows_all(expected, spread, weight, seen):
    known = np.linspace(0, 1, len(expected) + 1)[1:]
    paid, reviewed = Outcomes(np.array(expected), 10, spread, known, 1, weight).sample(
        TrialDraws(0, 0, 50), "", seen, True, True
    )
    assert np.isfinite(paid).all() and paid[:seen] == pytest.approx(reviewed[:seen])
    assert seen < len(expected) or reviewed == pytest.approx(paid)


def test_calibrated_lines_share_part_of_their_systemic_error_unless_the_spec_correlates_them():
    def correlation(**model):
        constants = {"mack_multiple": 0, "shared": 0.6, "tail_weight": 1, "systemic_error": 0.05}
        lines = [{"name": name, "triangle": BOOK, "uncertainty": constants} for name in "ab"]
        figures = value(liabilities=lines, model=model, simulation={"paths": 20_000})
        return (
            figures("prediction_error", "calibrated") / figures("prediction_error", "calibrated", segment="a")
        ) ** 2 / 2 - 1

    assert correlation() == pytest.approx(0.6, abs=0.05)
    assert correlation(liability_correlations=-0.3) == pytest.approx(-0.3, abs=0.05)


def test_schedule_p_as_published():
    path = real("triangles/cas_1988_1997/wkcomp_pos.csv")
    table = {"file": path, "where": {"GRCODE": 86}, "amounts": "cumulative"}
    block = WITH_ALL | {"triangle": table, "reserving": {"method": "cape_cod", "basis": "reported"}}
    figures = value(valuation_date="1997-12-31", liabilities=[block], simulation={"paths": 100})
    cells = pd.read_csv(path).query("GRCODE == 86 and DevelopmentYear == 1997")
    assert f"reported {(cells['IncurLoss_D'] - cells['BulkLoss_D']).sum():,.2f}" in figures.read_as
    assert f"premiums of {cells['EarnedPremNet_D'].sum():,.2f}" in figures.read_as
    assert not [warning for warning in figures.results.warnings if "not used" in warning]


SMALL = [
    {"origin": 2023, "1": 100, "2": 150, "3": 165},
    {"origin": 2024, "1": 120, "2": 170},
    {"origin": 2025, "1": 90},
]
PAID = {"rows": SMALL, "amounts": "cumulative"}


def premiums(*origins):
    return [{"origin": origin, "premium": 250} for origin in origins]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"reserving": "cape_cod"}, "needs the premiums"),
        ({"reserving": "benktander", "premiums": premiums(2023)}, "expected_loss_ratio"),
        ({"reserving": "cape_cod", "premiums": premiums(2022, 2023, 2024)}, "no premium for 2025"),
        ({"reserving": "cape_cod", "premiums": premiums(2023, 2024, 2025, 2025)}, "a second premium"),
        ({"reserving": {"basis": "reported"}}, "needs the reported claims"),
        ({"reported": PAID | {"rows": SMALL[1:]}}, "Give both the same"),
        ({"reserving": {"exclude": [{"origin": 2025, "development": 1}]}}, "no ratio from origin 2025"),
        ({"reserving": {"exclude": [{"origin": 2023, "development": 2}]}}, "every ratio from development 2"),
        ({"reserving": {"factors": {7: 1.1}}}, "Choose from: 1, 2"),
        ({"reserving": {"tail": "exponential"}}, "three or more factors"),
        ({"uncertainty": {"type": "mack", "shared": 0.1}}, "constant of the calibrated model"),
    ],
)
def test_what_a_method_lacks_is_named(keys, words):
    assert words in refusal(liabilities=[{"triangle": PAID} | keys])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"reserving": "cape_cod", "premiums": premiums(2023, 2024, 2025, 2026)}, "premiums for 2026 are not used"),
        (
            {"reserving": {"basis": "reported"}, "reported": PAID | {"values": {"amount": {90: 10}}}},
            "less reported than",
        ),
        ({"reserving": {"basis": "reported"}, "reported": PAID | {"values": {"amount": {90: 10}}}}, "negative reserve"),
        ({"reserving": "blend"}, "falls back"),
        ({"reported": PAID | {"values": {"amount": {165: 198}}}}, "tail_factor: 1.2"),
    ],
)
def test_what_is_odd_is_warned_of(keys, words):
    assert words in " ".join(reserved(triangle=PAID, uncertainty="calibrated", **keys).results.warnings)


def test_a_stop_loss_after_a_quota_share_is_a_lognormal_layer():
    cover = {"quota_share": 0.2, "stop_loss": {"attachment": 85, "limit": 25}}
    block = payments({1: 40, 3: 60})[0] | {"coefficient_of_variation": 0.2, "reinsurance": cover}
    figures = reserved({"pad": {"levels": [0.8, 0.995]}, "target_capital": {"methods": "var"}}, 10_000, **block)
    spread = sqrt(log1p(0.04))

    def call(strike):
        score = np.log(80 / strike) / spread + spread / 2
        return 80 * norm.cdf(score) - strike * norm.cdf(score - spread)

    assert figures("central_estimate", "risk_free") == pytest.approx(80 - call(85) + call(110), abs=0.005)
    figures.assert_near(20 + call(85) - call(110), "reinsurance_recoverable", "risk_free")
    assert figures("gross_central_estimate", "risk_free") == pytest.approx(100)
    assert figures("required_assets", "total", 0.8) == pytest.approx(85)
    for key in ("required_assets", "total", 0.995), ("target_capital", "var", 0.995):
        figures.assert_near(80 * exp(norm.ppf(0.995) * spread - spread**2 / 2) - 25, *key)


def test_a_stop_loss_sees_inflation_and_keeps_its_value_at_a_review():
    block = {"triangle": TAYLOR_ASHE, "uncertainty": "calibrated", "indexation": "inflation"}
    block["reinsurance"] = {"stop_loss": {"attachment": 20e6, "limit": 5e6}}
    given = spec(curve=flat(0), liabilities=[block], measures=["target_capital"], simulation={"steps_per_year": 1})
    projection = (
        pipeline.load(given | {"model": {"inflation": {"volatility": 0.03, "mean_reversion": 0.1}}}).runs[0].project()
    )
    outgo, central = sample_batch(projection, projection.grid, 1, 0, 40_000).outgo, projection.expected_outgo.sum()
    for flows in outgo.paid, outgo.reestimated:
        assert flows.sum(axis=0).mean() == pytest.approx(central, rel=0.004)
    assert central < 0.998 * pipeline.load(given).runs[0].project().expected_outgo.sum()


def test_a_quota_share_of_any_kind_of_block_scales_every_figure():
    spda = {"deposit": 100, "credited_rate": 0.03, "term": 4, "lapses": {"base": 0.05, "sensitivity": 9}}
    sections = {"model": {"rates": HULL_WHITE}, "simulation": {"paths": 100, "steps_per_year": 1}}
    sections["measures"] = {"pad": {"levels": 0.7}, "adequacy": {"levels": 0.7}, "duration": {}}
    whole = value(**sections, liabilities=[{"spda": spda | {"deposit": 60}}]).results.summary
    net = value(**sections, liabilities=[{"spda": spda, "reinsurance": {"quota_share": 0.4}}]).results.summary
    net = net[~net["measure"].isin(["reinsurance_recoverable", "gross_central_estimate"])]
    assert list(net["value"].fillna(0)) == pytest.approx(list(whole["value"].fillna(0)), abs=1e-6)


def test_next_years_business():
    terms = {"premium": 100, "loss_ratio": 0.7, "coefficient_of_variation": 0.1, "received": 0.25, "expense_ratio": 0.2}
    figures = reserved({"pad": {"levels": 0.9}}, future_business=terms | {"pattern": [0.6, 0.4]})
    assert figures("central_estimate", "risk_free") == pytest.approx(70 - 60)
    figures.assert_near(70 * exp(norm.ppf(0.9) * sqrt(log1p(0.01))) / sqrt(1.01) - 60, "required_assets", "total", 0.9)
    flows = reserved(future_business=terms | {"pattern_of": PAID, "received": 1}).results["cash_flows"]
    assert flows["amount"].tolist() == pytest.approx(70 * np.diff([0, 1, 320 / 220, 1.6]) / 1.6)
    assert "sums to 1.6" in refusal(liabilities=[{"future_business": terms | {"pattern": [0.6, 1]}}])


def test_premiums_in_another_spelling():
    table = write("p.csv", "Anfalljahr;Prämie\nAY2025;250,0\nAY2024;250\nAY2023;250\nTotal;750\n", "cp1252")
    first, second = (
        reserved(triangle=PAID, reserving="cape_cod", premiums=p) for p in (table, premiums(2023, 2024, 2025))
    )
    assert first("undiscounted_liability") == second("undiscounted_liability")
