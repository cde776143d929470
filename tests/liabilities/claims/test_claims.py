import warnings
from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from alm_cli import InputError, pipeline
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.chain_ladder import ChainLadder, Triangle
from tests.support import ROOT, flat, payments, real, refusal, spec, value, write

TAYLOR_ASHE = str(ROOT / "sample_data" / "taylor_ashe.csv")
WIDE = pd.read_csv(TAYLOR_ASHE, index_col=0).iloc[:10].astype(float)
LONG = [(int(origin), int(lag), amount) for (origin, lag), amount in WIDE.stack().dropna().items()]
SMALL = "origin,1,2,3\n2023,100,150,165\n2024,200,300,\n2025,300,,\n"


def triangle(file=TAYLOR_ASHE, paths=2, **options):
    block = {"name": "claims", "triangle": {"file": file, "amounts": "cumulative"} | options}
    return {"curve": flat(0), "liabilities": [block], "simulation": {"paths": paths}}


def test_taylor_and_ashe_as_published_by_mack():
    figures = value(**triangle(paths=40_000))
    assert figures("undiscounted_liability") == pytest.approx(18_680_856, abs=0.5)
    assert figures("prediction_error", "mack") == pytest.approx(2_447_095, abs=0.5)
    assert figures.results.warnings == []
    assert figures.results.reserves["reserve"].tolist()[-1] == pytest.approx(4_625_811, abs=0.5)


def test_the_bootstrap_agrees_with_the_generalised_linear_models_prediction_error():
    """The delta method on the over-dispersed Poisson model, which the bootstrap exceeds only by second-order terms."""
    ladder = pipeline.load(spec(**triangle())).runs[0].project().book.blocks["claims"].source.estimate.paid
    developed = np.append(1, np.cumprod(ladder.factors))
    means = np.outer(ladder.completed[:, -1], np.diff(developed, prepend=0) / developed[-1]).ravel()
    design = np.hstack([np.kron(np.eye(10), np.ones((10, 1))), np.kron(np.ones((10, 1)), np.eye(10))[:, 1:]])
    past = ladder.triangle.known.ravel()
    observed = np.diff(WIDE.to_numpy(), prepend=0).ravel()
    dispersion = np.sum((observed - means)[past] ** 2 / means[past]) / 36
    gradient = means[~past] @ design[~past]
    estimation = gradient @ np.linalg.solve(design[past].T * means[past] @ design[past], gradient)
    figures = value(**triangle(paths=100_000))
    assert figures.diagnostic("bootstrap_dispersion", "claims") == pytest.approx(dispersion)
    assert figures("prediction_error", "bootstrap") == pytest.approx(
        np.sqrt(dispersion * (means[~past].sum() + estimation)), rel=0.025
    )


def bootstrap_of(**options):
    return Bootstrap(
        pipeline.load(spec(**triangle(**options))).runs[0].project().book.blocks["claims"].source.estimate.paid
    )


def test_scaled_samples_have_the_chain_ladders_mean_in_every_period():
    bootstrap = bootstrap_of(tail_factor=1.05, tail_years=2)
    for scaled in True, False:
        paid, _ = bootstrap.sample(np.random.default_rng(1), 200_000, scaled, None)
        errors = (paid.mean(axis=1) - bootstrap.ladder.payments) / stats.sem(paid, axis=1)
        assert (abs(errors).max() < 4) == scaled


def test_the_reestimate_redoes_the_chain_ladder_with_the_new_diagonal(monkeypatch):
    from alm_cli.liabilities.claims import bootstrap as module

    diagonal, advance = {}, module._Reestimate.advance

    def spy(self, step, future, sampled):
        diagonal[step] = sampled[0, 0]
        advance(self, step, future, sampled)

    monkeypatch.setattr(module._Reestimate, "advance", spy)
    _, reestimated = bootstrap_of().sample(np.random.default_rng(1), 1, False, 1)
    later = WIDE.to_numpy().copy()
    for step, amount in diagonal.items():
        later[9 - step, step + 1] = later[9 - step, step] + amount
    redone = ChainLadder(Triangle(later, np.arange(10, 0, -1), 1, [], []))
    assert reestimated[:, 0] == pytest.approx([sum(diagonal.values()), *redone.payments])


def test_one_years_capital_is_less_than_the_whole_run_offs():
    figures = value(**triangle(paths=8000), measures={"pad": {"levels": 0.99}, "target_capital": {"levels": 0.99}})
    assert 0.5 < figures("target_surplus", "var", 0.99) / figures("pad", "total", 0.99) < 0.95


def as_long(origin, development, header="origin,development,amount"):
    return header + "\n" + "".join(f"{origin(year)},{development(year, lag)},{amount}\n" for year, lag, amount in LONG)


@pytest.mark.parametrize(
    "content",
    [
        as_long(str, lambda year, lag: lag),
        as_long(str, lambda year, lag: lag - 1, "Accident Year,Lag,Paid"),
        as_long(str, lambda year, lag: 12 * lag, "AY,Age,Cumulative paid"),
        as_long(str, lambda year, lag: year + lag - 1, "origin,Calendar Year,values"),
        as_long(lambda year: date(year, 1, 1), lambda year, lag: date(year + lag - 1, 12, 31)),
        as_long(lambda year: date(year, 12, 31), lambda year, lag: date(year + lag - 1, 12, 31)),
        as_long(lambda year: date(year, 1, 1), lambda year, lag: date(year + lag - 1, 1, 1)),
        as_long(lambda year: year - 2015, lambda year, lag: lag),
        as_long(str, lambda year, lag: lag) + "2025,2,9e9\n",
        WIDE.rename(columns=lambda lag: f"{12 * int(lag)} months").to_csv(sep=";", decimal=","),
    ],
    ids=range(10),
)
def test_layouts_give_the_same_payments(content):
    found = value(valuation_date="2025-12-31", **triangle(write("t.csv", content))).results.cash_flows
    pd.testing.assert_frame_equal(found, value(**triangle()).results.cash_flows)


def test_incremental_amounts_a_tail_and_inflation_by_hand():
    write("t.csv", "origin,1,2,3\n2023,100,50,15\n2024,200,100,\n2025,300,,\n")
    flows = value(
        **triangle("t.csv", amounts="incremental", tail_factor=1.2, tail_years=2, inflation=0.1)
    ).results.cash_flows
    expected = np.array([150 + 30 + 16.5, 45 + 33 + 16.5, 49.5 + 33, 49.5]) * 1.1 ** np.arange(0.5, 4)
    assert flows["time"].tolist() == [0.5, 1.5, 2.5, 3.5] and flows["amount"].tolist() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("origins", "period"), [(("2025Q2", "2025Q3", "2025Q4"), 0.25), (("2025-10", "2025-11", "2025-12"), 1 / 12)]
)
def test_quarterly_and_monthly_triangles(origins, period):
    content = SMALL
    for year, origin in zip(("2023,", "2024,", "2025,"), origins, strict=True):
        content = content.replace(year, origin + ",")
    flows = value(valuation_date="2025-12-31", **triangle(write("t.csv", content))).results.cash_flows
    assert flows[["time", "amount"]].to_numpy() == pytest.approx(np.array([[period / 2, 180], [1.5 * period, 45]]))


def test_zero_is_not_missing():
    write("t.csv", "origin,1,2,3\n2023,0,150,165\n2024,200,300,\n2025,300,,\n")
    assert value(**triangle("t.csv"))("undiscounted_liability") == pytest.approx(30 + 300 * (2.25 * 1.1 - 1))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (SMALL.replace("200,300", ",300"), "hole at origin 2024, development 1"),
        (SMALL.replace("2024,200,300,\n", ""), "hole at origin 2024"),
        (SMALL + "2024,200,300,\n", 'line 5, column "origin": the cell for origin 2024, development 1 is repeated'),
        (
            "origin,1,2\n2024,100,150\n2025,300,\n",
            "too few points to estimate a variance: the 3 cells with claims, from origin 2024",
        ),
        ("origin,1,2\n2024,0,150\n2025,300,\n", "go from 0 to 150"),
        ("origin,1,2\n2024,1,2\n2025,3,4\n", "valuation_date"),
        (SMALL.replace("150", "many"), '"many" is not a number'),
    ],
)
def test_a_bad_triangle_is_named_by_its_cell(content, expected):
    assert expected in refusal(**triangle(write("t.csv", content)), measures=["pad"])


def test_amounts_must_be_stated_and_are_checked():
    assert "cumulative or incremental" in refusal(liabilities=[{"triangle": TAYLOR_ASHE}])
    assert "do not look incremental" in value(**triangle(amounts="incremental")).results.warnings[0]
    assert "before the valuation date" in value(valuation_date="2026-12-31", **triangle()).results.warnings[0]
    assert "too few points" in value(**triangle(write("t.csv", SMALL))).row("prediction_error", "mack")["note"]


@pytest.mark.parametrize("correlation", [0, 0.6, 1])
def test_correlated_lines_and_their_diversification(correlation):
    write(
        "t.csv",
        "line,origin,development,amount\n" + "".join(f"{line},{o},{d},{a}\n" for line in "ab" for o, d, a in LONG),
    )
    figures = value(
        **triangle("t.csv", paths=20_000),
        model={"liability_correlations": correlation},
        measures={"pad": {"levels": 0.9}},
    )
    ratio = figures("prediction_error", "bootstrap") / figures("prediction_error", "bootstrap", segment="a")
    assert ratio == pytest.approx(np.sqrt(2 + 2 * correlation), rel=0.02)
    alone = sum(figures("pad", "total", 0.9, segment=line) for line in "ab")
    assert figures("diversification", "", 0.9) == pytest.approx(alone - figures("pad", "total", 0.9))
    assert figures("diversification", "", 0.9) / alone == pytest.approx(1 - ratio / 2, abs=0.02)


def test_a_coefficient_of_variation_is_a_lognormal_factor():
    figures = value(
        liabilities=[payments({1: 400, 8: 600})[0] | {"coefficient_of_variation": "20%"}],
        simulation={"paths": 20_000, "steps_per_year": 1},
        measures={"pad": {"levels": 0.95}, "cost_of_mismatch": {"levels": 0.95, "methods": "moments"}},
    )
    central = figures("central_estimate", "risk_free")
    margin = central * (stats.lognorm(np.sqrt(np.log(1.04))).ppf(0.95) / np.sqrt(1.04) - 1)
    figures.assert_near(margin, "pad", "liability", 0.95)
    assert figures("cost_of_mismatch", "moments", 0.95) == pytest.approx(margin)
    assert figures("pad", "investment", 0.95) == pytest.approx(0, abs=1e-9)


def test_the_users_own_vectors_long_or_wide():
    wide = "simulation,1,2\n" + "".join(f"{n},{n},{2 * n}\n" for n in range(1, 11))
    long = "trial,time,amount\n" + "".join(f"{n},{t},{t * n}\n" for n in range(1, 11) for t in (1, 2))
    for content in wide, long:
        figures = value(
            curve=flat(0),
            liabilities=[{"simulated_cash_flows": write("v.csv", content)}],
            simulation={"paths": 4000},
            measures={"pad": {"levels": 0.75}, "cost_of_mismatch": {"methods": "moments"}},
        )
        assert (figures("central_estimate", "risk_free"), figures("required_assets", "total", 0.75)) == (16.5, 24)
        assert figures("present_value_standard_deviation", "moments") == pytest.approx(3 * np.std(range(1, 11)))


@pytest.mark.parametrize(
    ("name", "options", "reserve", "error"),
    [
        ("raa.csv", {}, 52_135, 26_909),
        ("TestData.csv", {"amounts": "incremental", "where": {"lob": "GenIns"}}, 18_680_856, 2_447_095),
    ],
)
def test_published_triangles(name, options, reserve, error):
    figures = value(**triangle(real(f"triangles/{name}"), **options))
    assert [figures("undiscounted_liability"), figures("prediction_error", "mack")] == pytest.approx(
        [reserve, error], abs=0.5
    )


def chainladder_reserves(frame, origin, development, amount):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import chainladder as cl

        paid = cl.Triangle(frame, origin=origin, development=development, columns=amount, cumulative=True)
        mack = cl.MackChainladder().fit(cl.Development(sigma_interpolation="mack").fit_transform(paid))
        return float(np.nansum(mack.ibnr_.values)), float(mack.total_mack_std_err_.to_numpy().item())


def test_yearly_origins_with_quarterly_development_agree_with_chainladder():
    path = real("triangles/quarterly.csv")
    figures = value(**triangle(path))
    assert figures("undiscounted_liability") == pytest.approx(
        chainladder_reserves(pd.read_csv(path), "origin", "development", "paid")[0]
    )
    assert figures.results.cash_flows["time"][0] == 0.125


@pytest.mark.parametrize("part", range(2))
@pytest.mark.slow
def test_every_company_ends_in_figures_or_a_reason_and_agrees_with_chainladder(part):
    """chainladder reads a zero as missing, so it differs where a payment follows one."""
    compared = 0
    for _, company in list(pd.read_csv(real("triangles/clrd.csv")).groupby("GRCODE"))[part::2]:
        company[["AccidentYear", "DevelopmentLag", "CumPaidLoss"]].to_csv("t.csv", index=False)
        try:
            rows = value(**triangle("t.csv", paths=200), measures={"pad": {"levels": 0.75}}).rows
            assert all(row["note"] if row["value"] is None else np.isfinite(row["value"]) for row in rows)
        except InputError as error:
            assert any(
                cause in str(error)
                for cause in ("no development factor", "unstable", "too few", "nothing has been paid")
            )
        after_zero = (company["CumPaidLoss"].shift() == 0) & (company["DevelopmentLag"] > 1)
        if (
            company["CumPaidLoss"][after_zero].any()
            or not company.query("DevelopmentYear == 1997")["CumPaidLoss"].any()
        ):
            continue
        figures, compared = value(**triangle("t.csv")), compared + 1
        reserve, error = chainladder_reserves(company, "AccidentYear", "DevelopmentYear", "CumPaidLoss")
        assert figures("undiscounted_liability") == pytest.approx(reserve, abs=1e-6)
        assert np.isnan(error) or figures("prediction_error", "mack") in (
            None,
            pytest.approx(error, rel=1e-6, abs=1e-6),
        )
    assert compared > 40


def test_a_last_diagonal_of_nothing_is_warned_of():
    content = "origin,1,2,3,4\n2022,9,5,2,0\n2023,8,4,0,0\n2024,9,0,0,0\n2025,0,0,0,0\n"
    warnings_given = value(
        **triangle(write("t.csv", content), amounts="incremental"), valuation_date="2025-12-31"
    ).results.warnings
    assert any("nothing at all was paid" in warning for warning in warnings_given)


def test_years_that_span_two_are_refused_with_the_cure_and_each_cell_named_once():
    message = refusal(**triangle(write("t.csv", "origin,1,2\n2023/24,5,8\n2024/25,6,\n")))
    assert "year_end" in message and message.count("2023/24") == 1


def test_a_closed_form_says_that_it_leaves_out_the_claims_own_risk():
    figures = value(**triangle() | {"measures": {"target_capital": {"methods": "lognormal_bound"}}})
    assert "Market risk only" in figures.row("target_capital", "lognormal_bound", 0.995)["note"]
