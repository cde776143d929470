import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from alm_cli import pipeline
from alm_cli.curves.monotone_convex import MonotoneConvexCurve
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from tests.curves.test_bonds import GILTS
from tests.support import flat, payments, real, refusal, spec, value

TERMS = np.array([0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30])
RATES = np.array([-0.004, -0.002, 0.004, 0.009, 0.016, 0.02, 0.024, 0.027, 0.028, 0.027])
EXACT_FITS = [
    {"method": "bootstrap", "interpolation": name} for name in ("log_linear", "cubic_spline", "monotone_convex")
]
EXACT_FITS.append({"method": "smith_wilson", "ultimate_forward_rate": 0.033})
TODAY = ql.Date(1, 1, 2026)


def table(terms=TERMS, rates=RATES, **options):
    rows = [{"term": term, "rate": rate} for term, rate in zip(terms, rates, strict=True)]
    return {"rows": rows, "quotes": "zero", "compounding": "continuous"} | options


def fitted(curve, **sections):
    job = pipeline.load(spec(curve=curve, **sections))
    assert job.problems == []
    return job.runs[0].curve.fitted


@pytest.mark.parametrize(
    ("compounding", "factor"),
    [
        ("continuous", np.exp(-0.1)),
        ("annual", 1.05**-2),
        ("semiannual", 1.025**-4),
        ("monthly", (1 + 0.05 / 12) ** -24),
        ("simple", 1 / 1.1),
    ],
)
def test_compounding(compounding, factor):
    for curve in flat(0.05, compounding), table([2], [0.05], compounding=compounding):
        assert value(curve=curve, liabilities=payments({2: 1}))("central_estimate", "risk_free") == pytest.approx(
            factor
        )


def test_discount_factors_are_log_linear_with_the_last_forward_carried_on():
    curve = [{"term": 0, "DF": 1}, {"term": 1, "DF": 0.9}, {"term": 3, "DF": 0.576}]
    figures = value(curve=curve, liabilities=payments({2: 1, 4: 1}))
    assert figures("central_estimate", "risk_free") == pytest.approx(0.72 + 0.4608)
    assert figures("extrapolated_share") == pytest.approx(0.4608 / (0.72 + 0.4608))
    year_3 = figures.results.curve.set_index("term").loc[3]
    expected = [0.576 ** (-1 / 3) - 1, 0.25, 0.424 / (0.9 + 0.72 + 0.576)]
    assert year_3[["zero_rate", "forward_rate", "par_rate"]].tolist() == pytest.approx(expected)


def test_forward_and_par_quotes_by_hand():
    forward = fitted(table([1, 3], [0.02, 0.04], quotes="forward", compounding="annual")).curve
    assert forward.discount(np.array([3.0])) == pytest.approx(1 / 1.02 / 1.04**2)
    par = fitted(table([1, 2], [0.02, 0.04], quotes="swap", compounding=None, frequency=1)).curve
    assert par.discount(np.array([2.0])) == pytest.approx((1 - 0.04 / 1.02) / 1.04)


@given(st.sampled_from(EXACT_FITS), st.sampled_from(["zero", "forward", "par", "swap"]), st.integers(0, 999))
def test_every_exact_method_reprices_its_quotes(fit, kind, seed):
    rates = RATES + np.random.default_rng(seed).normal(0, 0.0005, len(RATES)).cumsum()
    quotes = value(
        curve=table(rates=rates, quotes=kind, compounding="semiannual", fit=fit, units="decimal")
    ).results.quotes
    assert quotes["fitted"].tolist() == pytest.approx(rates, abs=1e-10)


@pytest.mark.parametrize("fit", EXACT_FITS[:3], ids=lambda fit: fit["interpolation"])
def test_exact_methods_reprice_every_gilt(fit):
    curve = GILTS | {"file": real("bonds/Tradeweb_FTSE_ClosePrices_20231201.csv"), "fit": fit}
    assert abs(value(valuation_date="2023-12-01", curve=curve).results.quotes["residual"]).max() < 1e-10


def test_the_cubic_spline_agrees_with_quantlib():
    dates = [TODAY + 365 * int(term) for term in (0, *TERMS[1:])]
    theirs = ql.NaturalLogCubicDiscountCurve(dates, [1, *np.exp(-RATES * TERMS)[1:]], ql.Actual365Fixed())
    times = np.linspace(0.1, 30, 50)
    ours = fitted(table(TERMS[1:], RATES[1:], fit=EXACT_FITS[1])).curve
    assert ours.discount(times) == pytest.approx([theirs.discount(t) for t in times], rel=1e-12)


def test_monotone_convex_interpolation_agrees_with_quantlib():
    terms, averages = np.array([1.0, 2, 3, 5, 6, 10, 11, 20]), np.array([3, 3.1, 4, 4.2, 3.5, 3.45, 2.8, 2.7]) / 100
    nodes = ql.Array([0, *terms]), ql.Array([0, *averages])
    theirs = ql.ConvexMonotoneInterpolation(*nodes, 0.0, 1.0, False)
    ours = MonotoneConvexCurve(terms, -np.cumsum(averages * np.diff(terms, prepend=0)))
    times = np.linspace(0.05, 19.95, 200)
    assert ours.forward_rate(times - 1e-6, times + 1e-6) == pytest.approx([theirs(t) for t in times], abs=1e-8)


def test_svensson_and_nelson_siegel_recover_their_own_curves():
    def shape(scale):
        x = TERMS / scale
        return (1 - np.exp(-x)) / x, (1 - np.exp(-x)) / x - np.exp(-x)

    simple = 0.04 - 0.03 * shape(2)[0] + 0.02 * shape(2)[1]
    for method, rates in ("nelson_siegel", simple), ("svensson", simple - 0.015 * shape(9)[1]):
        found = fitted(table(rates=rates, fit=method))
        assert found.curve.zero_rate(TERMS) == pytest.approx(rates, abs=1e-9)
        assert [found.parameters[name] for name in ("level", "slope", "scale_1")] == pytest.approx(
            [0.04, -0.03, 2], rel=1e-3
        )


def test_exponential_splines_recover_a_cubic_in_the_exponential():
    x = np.exp(-0.03 * TERMS)
    rates = -np.log(0.7 * x + 0.5 * x**2 - 0.2 * x**3) / TERMS
    assert fitted(table(rates=rates, fit="exponential_splines")).curve.zero_rate(TERMS) == pytest.approx(
        rates, abs=1e-8
    )


@pytest.mark.parametrize("fit", ["nelson_siegel", "svensson", "exponential_splines"])
def test_more_parameters_than_quotes_are_refused(fit):
    assert "only 3 maturities" in refusal(curve=table(TERMS[:3], RATES[:3], fit=fit))


def test_a_poor_fit_is_warned_of():
    rates = RATES + 0.01 * (TERMS == 7)
    assert "misses the quote for 7 years" in value(curve=table(rates=rates, fit="nelson_siegel")).results.warnings[0]


@pytest.mark.parametrize("measure", ["yield_errors", "price_errors"])
@pytest.mark.slow
def test_svensson_on_gilts_is_no_worse_than_quantlib(measure):
    path = real("bonds/Tradeweb_FTSE_ClosePrices_20231201.csv")
    ours = fitted(
        GILTS | {"file": path, "fit": {"method": "svensson", "minimise": measure}}, valuation_date="2023-12-01"
    )
    weights = 1 / ours.quotes.money_durations if measure == "yield_errors" else np.ones(62)
    ql.Settings.instance().evaluationDate = ql.Date(1, 12, 2023)
    helpers = []
    for gilt in pd.read_csv(path).query("Type == 'Conventional'").to_dict("records"):
        end, rules = (
            ql.Date(gilt["Maturity"], "%d/%m/%Y"),
            (ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False),
        )
        schedule = ql.Schedule(ql.Date(1, 1, 2020), end, ql.Period(ql.Semiannual), ql.NullCalendar(), *rules)
        terms = (
            [gilt["Coupon"] / 100],
            ql.ActualActual(ql.ActualActual.ISMA),
            ql.Unadjusted,
            100,
            ql.Date(),
            ql.WeekendsOnly(),
        )
        bond = ql.FixedRateBond(1, 100, schedule, *terms, ql.Period(6, ql.Days), ql.WeekendsOnly())
        helpers.append(ql.BondHelper(ql.makeQuoteHandle(gilt["Clean Price"]), bond))
    method = ql.SvenssonFitting(ql.Array(weights.tolist()))
    theirs = ql.FittedBondDiscountCurve(0, ql.NullCalendar(), helpers, ql.Actual365Fixed(), method, 1e-10, 3000)
    discount = np.array([theirs.discount(time) for time in ours.quotes.times])
    their_errors = ours.quotes.trades @ discount / discount[0]
    assert np.sum((weights * ours.quotes.price_errors(ours.fit)) ** 2) <= np.sum((weights * their_errors) ** 2)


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


def test_convergence_to_an_ultimate_forward_rate_agrees_with_quantlib():
    chosen = {
        "method": "ultimate_forward_rate",
        "ultimate_forward_rate": 0.033,
        "first_smoothing_point": 20,
        "alpha": 0.11,
    }
    found = fitted(table(rates=np.full(10, 0.02), extrapolation=chosen | {"last_liquid_forward_rate": 0.025}))
    market = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, 0.02, ql.Actual365Fixed()))
    rates = ql.makeQuoteHandle(0.025), ql.makeQuoteHandle(np.log(1.033))
    theirs = ql.UltimateForwardTermStructure(market, *rates, ql.Period(7300, ql.Days), 0.11)
    times = np.array([5.0, 20, 25, 60, 150])
    assert found.curve.discount(times) == pytest.approx([theirs.discount(t) for t in times], rel=1e-10)
    weighted = fitted(table(extrapolation=chosen | {"weights": {20: 0.4, 30: 0.6}}))
    expected = 0.4 * (0.028 * 20 - 0.027 * 15) / 5 + 0.6 * (0.027 * 30 - 0.028 * 20) / 10
    assert (weighted.parameters["last_liquid_forward_rate"], weighted.market_end) == pytest.approx((expected, 20))


@pytest.mark.parametrize(
    ("method", "model"), [("vasicek", VasicekCurve(0.15, 0.05, 0.015, 0.01)), ("cir", CirCurve(0.15, 0.05, 0.07, 0.01))]
)
def test_a_fitted_short_rate_model_carries_on_its_own_curve(method, model):
    far = np.array([40.0, 100])
    found = fitted(table(rates=model.zero_rate(TERMS), extrapolation=method))
    assert found.curve.zero_rate(far) == pytest.approx(model.zero_rate(far), abs=1e-7)


def test_a_fitted_formula_is_carried_beyond_the_quotes_only_on_request():
    default, own = (fitted(table(fit="nelson_siegel", extrapolation=how)).curve for how in (None, "fitted"))
    assert default.forward_intensity(90) == pytest.approx(own.forward_intensity(30), abs=1e-8)
    assert abs(own.forward_intensity(90) - own.forward_intensity(30)) > 1e-5


def test_spreads_and_shocks_in_runs():
    changes = {
        "parallel": {"spread": "50bp"},
        "by_term": {"spread": [{"term": "5Y", "spread": "0.2%"}, {"term": "15Y", "spread": "1.2%"}]},
        "up": {"shock": "up"},
        "down": {"shock": "down"},
        "low_up": {"flat": -0.002, "shock": "up"},
        "low_down": {"flat": -0.002, "shock": "down"},
    }
    figures = value(curve=flat(0.03, "annual"), runs={name: {"curve": change} for name, change in changes.items()})
    for name, rate in zip(changes, [0.035, 0.035, 0.03 * 1.47, 0.03 * 0.64, 0.008, -0.002], strict=True):
        assert figures("central_estimate", "risk_free", run=name) == pytest.approx(1000 / (1 + rate) ** 8)


@pytest.mark.parametrize("adjusted", [False, True])
@pytest.mark.parametrize("shock", ["up", "down"])
def test_shocks_agree_with_eiopas_2015_sheets(shock, adjusted):
    path = real("curves/EIOPA_RFR_20151231_Term_Structures.xlsx")
    sheet = f"Spot_{'WITH' if adjusted else 'NO'}_VA_shock_{shock.upper()}"
    published = pd.read_excel(path, sheet, header=1, engine="calamine")["Euro"][8:158].tolist()
    curve = fitted({"file": path, "name": "Euro", "shock": shock, "volatility_adjustment": adjusted}).curve
    assert curve.zero_rate(np.arange(1.0, 151), "annual") == pytest.approx(published, abs=0.51e-5)


def test_smith_wilson_by_running_sums_is_the_same_curve(monkeypatch):
    rows = [{"term": term, "rate": 0.02 + term / 2000} for term in (0.7, 2, 5.3, 10, 20)]
    curve = {"rows": rows, "quotes": "par", "compounding": "annual"}
    curve["fit"] = {"method": "smith_wilson", "ultimate_forward_rate": 0.033, "alpha": 0.1}
    whole = value(curve=curve).results["curve"]["zero_rate"]
    monkeypatch.setattr("alm_cli.curves.smith_wilson._MANY_TIMES", 1)
    assert value(curve=curve).results["curve"]["zero_rate"].tolist() == pytest.approx(whole.tolist(), abs=1e-10)
