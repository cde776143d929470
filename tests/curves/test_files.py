import numpy as np
import pytest

from tests.support import eiopa_workbook, payments, real, refusal, value, write

ZERO = {"quotes": "zero", "compounding": "annual"}


def rate(term, curve, day="2025-12-31", compounding="annual"):
    factor = value(valuation_date=day, curve=curve, liabilities=payments({term: 1}))("central_estimate", "risk_free")
    return factor ** (-1 / term) - 1 if compounding == "annual" else -np.log(factor) / term


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("term,rate\n5,0.03\n0.5,0.02\n", {}),
        ("Tenor;Spot Rate (%)\n6M;2,0\n5Y;3,0\n", {}),
        ("Maturity\tYield\n0.5 years\t2%\n60 Months\t3.000%\n", {}),
        ("term (months),rate (bp)\n6,200\n60,300\n", {}),
        ("term,rate\nyears,%\n0.5,2\n5,3\n", {}),
        ("term,rate\n0.5,2\n5,3\n", {"units": "percent"}),
        ("term,EUR,USD\n0.5,0.02,0.1\n5,0.03,0.1\n", {"name": "eur"}),
        ("a,b\n0.5,0.02\n5,0.03\n", {"columns": {"term": "a", "rate": "b"}}),
        ("0.5,0.02\n5,0.03\n", {"header": ["term", "rate"]}),
        ("maturity date,rate\n2026-07-01,0.02\n2030-12-30,0.03\n", {}),
        ("Currency,6M,5Y\nUSD,0.1,0.1\nEUR,0.02,0.03\n", {"name": "EUR"}),
        ("Term,Spot rate,Discount factor\n5,0.03,0.86\n", {"quotes": None}),
        ("6M,5Y\n0.02,0.03\n", {}),
        ("Date,SR_6M,SR_5Y\n2026-01-02,0.1,0.1\n2025-12-31,0.02,0.03\n2025-12-30,0.1,0.1\n", {}),
        ("Date,0.5,1,5\n2025-12-31,0.02,NA,0.03\n2025-12-30,0.1,0.1,0.1\n", {}),
        ("Date,short,long,other\n2025-12-31,0.02,0.03,9\n", {"terms": {"short": "6M", "long": 5}}),
        ("date,term,rate\n2025-12-30,5,0.1\n2025-12-31,0.5,0.02\n2025-12-31,5,0.03\n", {}),
        ("term,2025-11-30,2025-12-31\n0.5,0.1,0.02\n5,0.1,0.03\n", {}),
        ("ccy,term,rate\nUSD,5,0.1\nEUR,0.5,0.02\nEUR,5,0.03\n", {"where": {"ccy": "EUR"}}),
    ],
)
def test_layouts_give_the_same_curve(content, options):
    assert rate(5, ZERO | {"file": write("c.csv", content)} | options) == pytest.approx(0.03)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("term,rate\n1,2.1\n2,2.3\n", {}, "units: percent"),
        ("term,rate (%)\n1,0.021\n2,0.023\n", {}, "may be a decimal"),
        ("term,rate\n1,2.1%\n2,2.3\n", {}, "no percent sign"),
        ("term,rate\n1,0.021\n2,0.022\n3,2.3\n", {}, "part-way"),
        ("term,rate\n1,0.021\n2,0.022\n3,2.3\n", {"units": "percent"}, 'line 4, column "rate": "2.3" follows "0.022"'),
        ("term,rate\n1,0.021\n2,0.022\n3,2.3\n", {"units": "decimal"}, "100% or more"),
        ("term,rate\n1,0.02\n", {"compounding": None}, "compounding: annual"),
        ("term,yield\n1,0.02\n", {"quotes": None}, "quotes: zero"),
        ("term,rate\n1,0.02\n", {"quotes": "par", "compounding": None}, "frequency: 1"),
        ("term,rate\n1,0.02\n12M,0.03\n", {}, "repeats a term"),
        ("term,rate\n1,0.02\n2,\n", {}, "line 3"),
        ("term,rate\n1,-0.15\n10,0.18\n", {}, "may be a rate in percent"),
        ("Swap rates\nterm,rate\n1,0.02\n", {"quotes": None}, "quotes: swap"),
        ("term,rate (continuous)\n1,0.02\n", {}, "Correct one"),
        ("year,rate\n2026,0.02\n", {}, "calendar year"),
        ("term,rate\n1,97.5\n", {"quotes": "discount"}, "not a discount factor"),
        ("term,rate\n1,0.02\n", {"quotes": "discount"}, "forward rate of"),
        ("term,rate\n1,0.02\n", {"volatility_adjustment": True}, "only EIOPA"),
        ("Date,SR_1Y,IF_2Y\n2025-12-31,0.02,0.03\n", {}, "not a term like"),
        ("Date,1Y,5Y\n2025-11-28,0.02,0.03\n2025-11-27,0.02,0.03\n", {}, "max_age_days: 33"),
        ("Date,1Y,5Y\n2026-01-05,0.02,0.03\n2026-01-06,0.02,0.03\n", {}, "all after the valuation date"),
        ("Date,1Y,5Y\n2025-12-31,0.02,0.03\n2025-12-31,0.02,0.04\n", {}, "also on line 2"),
    ],
)
def test_what_is_ambiguous_or_wrong_stops_with_the_cure(content, options, expected):
    assert expected in refusal(valuation_date="2025-12-31", curve=ZERO | {"file": write("c.csv", content)} | options)


def test_a_holiday_takes_the_last_curve_before_it_with_a_warning():
    write("c.csv", "Date,1Y,8Y\n2025-12-29,0.1,0.1\n2025-12-30,0.02,0.03\n2025-12-31,,\n")
    figures = value(valuation_date="2025-12-31", curve=ZERO | {"file": "c.csv"})
    assert figures("central_estimate", "risk_free") == pytest.approx(1000 / 1.03**8)
    assert "dated 2025-12-30, 1 day before" in figures.results.warnings[0]


@pytest.fixture
def workbook():
    return eiopa_workbook()


def test_eiopas_layout_by_name_with_and_without_the_adjustment(workbook):
    assert rate(7, {"file": workbook, "name": "euro"}) == pytest.approx(0.02)
    assert rate(7, {"file": workbook, "name": "EUR", "volatility_adjustment": True}) == pytest.approx(0.022)
    assert 'Did you mean "Euro"' in refusal(curve={"file": workbook, "name": "Eurro"})
    assert "curve is for NOK" in value(currency="EUR", curve={"file": workbook, "name": "NOK"}).results.warnings[0]
    assert "Norway, Euro" in refusal(curve=workbook)
    assert "stale" in refusal(curve={"file": workbook, "name": "Euro", "sheet": "Spot_NO_VA_shock_UP"})


def test_a_stale_workbook_is_warned_of_in_the_figure_too_and_can_be_refused(workbook):
    curve = {"file": workbook, "name": "Euro"}
    figures = value(valuation_date="2025-12-31", curve=curve)
    assert "2025-11-30, 31 days before" in figures.results.warnings[0]
    assert "2025-11-30" in figures.row("central_estimate", "risk_free")["note"]
    assert value(valuation_date="2025-11-30", curve=curve).results.warnings == []
    assert "the limit is 5" in refusal(valuation_date="2025-12-31", curve=curve | {"max_age_days": 5})


def test_the_treasurys_layout_is_par_percent_and_month_first():
    write("t.csv", "Date,3 Mo,6 Mo,1 Yr,2 Yr,3 Yr,5 Yr,7 Yr,10 Yr\n01/02/2025" + ",4" * 8 + "\n02/01/2025" + ",5" * 8)
    assert rate(7, "t.csv", "2025-01-02") == pytest.approx(1.02**2 - 1)
    assert "semiannual" in refusal(valuation_date="2025-01-02", curve={"file": "t.csv", "compounding": "annual"})
    figures = value(valuation_date="2025-01-02", runs={"treasury": {"curve": {"file": "t.csv"}}})
    assert figures("central_estimate", "risk_free", run="treasury") == pytest.approx(1000 / 1.02**16)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("Curve as at 31 December 2024\nterm,rate\n1,0.02\n", {}, "dated 2024-12-31"),
        ("term,rate\n1,0.02\n", {"units": "percent"}, "already hold decimals"),
        ("term,rate\n10,0.03\n11,0.025\n", {}, "forward rate falls to"),
    ],
)
def test_what_may_not_be_meant_is_warned_of(content, options, expected):
    (warning,) = value(
        valuation_date="2025-12-31", curve=ZERO | {"file": write("c.csv", content)} | options
    ).results.warnings
    assert expected in warning


@pytest.mark.parametrize(
    ("name", "options", "day", "term", "compounding", "published"),
    [
        ("EIOPA_RFR_20251231_Term_Structures.xlsx", {"name": "Euro"}, "2025-12-31", 20, "annual", 0.03209),
        (
            "EIOPA_RFR_20251231_Term_Structures.xlsx",
            {"name": "Euro", "volatility_adjustment": True},
            "2025-12-31",
            1,
            "annual",
            0.02216,
        ),
        ("EIOPA_RFR_20151231_Term_Structures.xlsx", {"name": "Euro"}, "2015-12-31", 1, "annual", -0.00157),
        ("GLC Nominal daily data current month.xlsx", {}, "2026-05-04", 10, "continuous", 0.05015669),
        ("us-treasury-2000.csv", {}, "2000-01-03", 0.5, "annual", 1.02905**2 - 1),
        (
            "bank-of-canada.csv",
            {"quotes": "zero", "compounding": "continuous"},
            "1986-01-02",
            0.25,
            "continuous",
            0.094851102,
        ),
        ("bundesbank.csv", ZERO, "2026-09-30", 10, "annual", 0.0364),
        (
            "ecb-by-date.csv",
            {"quotes": "zero", "compounding": "continuous", "units": "percent"},
            "2024-12-30",
            10,
            "continuous",
            0.024473038368,
        ),
    ],
)
def test_publishers_files(name, options, day, term, compounding, published):
    assert rate(term, {"file": real(f"curves/{name}")} | options, day, compounding) == pytest.approx(
        published, abs=1e-8
    )


@pytest.mark.parametrize(("day", "one_year"), [("1961-06-14", 0.029825), ("2026-02-06", None)])
def test_the_federal_reserves_parameters_give_its_published_yields(day, one_year):
    quotes = value(valuation_date=day, curve=real("curves/feds200628.csv")).results.quotes
    assert len(quotes) == (7 if one_year else 30) and abs(quotes["residual"]).max() < 1e-6
    assert not one_year or quotes["fitted"][0] == pytest.approx(one_year, abs=1e-6)
