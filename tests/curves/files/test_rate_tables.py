import pytest

from tests.curves.rates import ZERO, rate
from tests.support import refusal, write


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
