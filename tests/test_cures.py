"""Doing what a message says gives the right figure, and ends the message."""

import re
from math import exp

import pytest
import yaml

import alm_cli
from tests.support import Figures, flat, payments, refusal, spec, write

RATES = {"rows": [{"age": 60, "q": 0.1}, {"age": 61, "q": 0.2}]}
TERM = {"product": "term", "age": 60, "term": 1, "benefit": 100}
OWED, HELD = ("central_estimate", "risk_free", "total"), ("market_value", "", "assets")


def flows(content, **options):
    return {"liabilities": [{"name": "claims", "cash_flows": {"file": "f.csv"} | options}]}, content, OWED


def triangle(content, amounts):
    return {"liabilities": [{"triangle": {"file": "f.csv", "amounts": amounts}}]}, content, OWED


def policies(content, mortality=RATES):
    return {"liabilities": [{"policies": {"file": "f.csv"}, "mortality": mortality}]}, content, OWED


def mortality(content, *lives):
    return {"liabilities": [{"policies": list(lives), "mortality": {"file": "f.csv"}}]}, content, OWED


def holdings(content, frequency=1):
    return {"assets": {"bonds": {"holdings": {"file": "f.csv", "frequency": frequency}}}}, content, HELD


def curve(content, **options):
    return {"curve": {"file": "f.csv"} | options, "liabilities": payments({1: 105})}, content, OWED


POLICY = "product,age,term,benefit"
CASES = [
    # The input; which of the cures to take, and any words to put in its blanks; the figure, worked by hand.
    (flows('time,amount\n1,"1,250"\n'), 0, {}, 1250),
    (flows('time,amount\n1,"1,250"\n'), 1, {}, 1.25),
    (flows("date,amount\n03/04/2027,5\n"), 0, {}, 5),
    (flows("time,Amount (000s)\n1,5\n"), 0, {}, 5000),
    (flows("In millions\ntime,amount\n1,5\n"), 0, {}, 5e6),
    (flows("time,Payments,Outgo\n1,5,\n", ignore="others"), 0, {}, 5),
    (flows("time,amount\n1,\n2,6\n"), 0, {}, 6),
    (flows("period,amount\n1,5\n"), 1, {}, 5),
    (flows("year,amount\n2026,5\n"), 0, {}, 5),
    (flows("year,amount\nFY2027,5\n", payment_timing="end"), 0, {"MONTH": "June"}, 5),
    (flows("time,amount,Basis\n1,5,Gross\n1,4,Net\n", ignore="others"), 1, {}, 4),
    (flows("time,amount,Currency\n1,5,EUR\n1,900,JPY\n"), 1, {}, 900),
    (flows("time,A,B,Both\n1,5,6,11\n2,1,2,3\n"), 0, {}, 14),
    (flows("Line,1Y,2Y,3Y\nA,1,2,3\nB,4,5,6\n"), 0, {}, 21),
    (flows("time,claims,Home\n1,5,6\n"), 0, {}, 5),
    (flows("LoB,time,amount\nclaims,1,5\nHome,1,6\n"), 0, {}, 5),
    (flows("time,amount,Expenses\n1,5,6\n"), 0, {}, 5),
    (flows("time,amount\n1,5\nLater,TBC\n"), 0, {}, 5),
    (flows("1,2\ntime,amount\n1,5\n"), 0, {}, 5),
    (flows("when,amount\n1,5\n"), 0, {"HEADING": "when"}, 5),
    (flows("1,5\n2,3\n4,1\n"), 0, {"[NAME, NAME]": "[time, amount]"}, 9),
    (flows("Line,time,amount\nA,1,5\n,2,6\n", where={"Line": "A"}), 0, {}, 5),
    (triangle("origin,1,2,3\n2023,10,,2\n2024,10,10,\n2025,4,,\n", "incremental"), 0, {}, 4 + 4 * 1.5 * 1.2 - 4),
    (triangle("origin,1,2\n2023/24,10,15\n2024/25,4,\n", "cumulative"), 0, {"MONTH": "12"}, 2),
    (policies("age,term,benefit\n60,1,100\n"), 1, {"PRODUCT": "term"}, 10),
    (policies(f"{POLICY}\nT1,60,1,100\n"), 0, {"PRODUCT": "term"}, 10),
    (policies(f"{POLICY},State\nterm,60,1,100,Active\nterm,60,1,900,Lapsed\n"), 0, {}, 10),
    (policies(f"{POLICY},in_force\nterm,60,1,100,0\nterm,60,1,900,3\n"), 0, {}, 10),
    (policies(f"{POLICY},in_force\nterm,60,1,100,0\nterm,60,1,900,-1\n"), 0, {}, 10),
    (policies(f"{POLICY},premium\nterm,60,1,100,3\nterm,60,1,100,\n"), 0, {}, 17),
    (policies(f"{POLICY},sex\nterm,60,1,100,M\nterm,60,1,100,F\n"), 0, {}, 20),
    (policies("product,age,term,Benefit p.a.\nannuity,60,1,100\n"), 0, {}, 90),
    (policies("product,age,benefit\nwhole life,60,100\n"), 0, {}, 100),
    (mortality("age,q (%)\n60,10\n", TERM), 0, {}, 10),
    (mortality("age,q\n60,100\n", TERM), 0, {}, 10),
    (mortality("Year,age,q\n2014,60,0.2\n2015,60,0.1\n", TERM), 0, {'ONE OF "2014", ': ""}, 10),
    (
        mortality("Band,age,q\nA,60,0.2\nB,60,0.1\n", TERM | {"class": "A"}, TERM | {"class": "B"}),
        1,
        {"HEADING": "Band"},
        30,
    ),
    (mortality("age,0,1\n60,0.1,0.2\n61,0.3,0.4\n", TERM | {"term": 2}), 0, {}, 10 + 90 * 0.2),
    (mortality("age,0,1\n60,0.1,0.2\n61,0.3,0.4\n", TERM | {"term": 2}), 1, {}, 10 + 90 * 0.4),
    (holdings("face,coupon,maturity\n100,5,2\n"), 0, {}, 110),
    (holdings("face,coupon,maturity\n100,5%,2\n", None), 1, {}, 110),
    (holdings("face,coupon,maturity\n100,5%,2\n50,n/a,1\n"), 0, {}, 160),
    (holdings("Name,face,coupon,maturity\nA,100,5%,2\nTII 1 2030,50,1%,4\n"), 0, {}, 110),
    (holdings("Name,face,coupon,maturity\nA (FXD-FRN),100,5%,2\n"), 0, {}, 110),
    (holdings("Nominal,Quantity,coupon,maturity\n2000,2000,5%,2\n"), 0, {}, 2200),
    (holdings("face,coupon,maturity,first_call\n100,5%,2,#N/A\n"), 0, {}, 110),
    (curve("term,zero rate\n1,5%\n"), 0, {}, 100),
    (curve("term,zero rate\n1,5%\n"), 2, {}, 105 * exp(-0.05)),
    (curve("term,zero rate\n1,5\n", compounding="annual"), 0, {}, 100),
    (curve("term,value\n1,5%\n", compounding="annual"), 0, {}, 100),
    (curve("Real yields\nterm,zero rate\n1,5%\n", compounding="annual"), 0, {}, 100),
    (curve("coupon,maturity,price\n5%,1,100\n", quotes="bond_prices"), 0, {}, 100),
    (curve("coupon,maturity,price\n5%,1,100\n5%,2,0\n", quotes="bond_prices", frequency=1), 0, {}, 100),
]


def messages_and_figures(given):
    try:
        results = alm_cli.run(given)
    except alm_cli.InputError as error:
        return [str(error)], None
    return [warning for warning in results.warnings if "Add  " in warning], Figures(results)


@pytest.mark.parametrize(("case", "choice", "blanks", "expected"), CASES)
def test_following_a_cure(case, choice, blanks, expected):
    sections, content, (measure, method, segment) = case
    write("f.csv", content)
    given = yaml.safe_load(yaml.safe_dump(spec(valuation_date="2025-12-31", curve=flat(0)) | sections))
    (message,), _ = messages_and_figures(given)
    cures, place = re.search(r"Add  (.*?)  to (\S+) in the spec", message).groups()
    cure, section = cures.split("  or  ")[choice], given
    for blank, words in blanks.items():
        cure = cure.replace(blank, words)
    for step in re.findall(r"\w+", place):
        section = section[int(step) if step.isdigit() else step]
    section |= yaml.safe_load(cure)
    messages, figures = messages_and_figures(given)
    assert not messages
    assert figures(measure, method, segment=segment) == pytest.approx(expected)


def test_no_zero_is_offered_for_a_cumulative_amount_or_an_error_value():
    sections, content, _ = triangle("origin,1,2,3\n2023,10,,20\n2024,10,15,\n2025,4,,\n", "cumulative")
    write("f.csv", content)
    assert "the amount before it" in refusal(**sections)
    write("f.csv", "face,coupon,maturity\n100,#N/A,2\n")
    assert refusal(**holdings("")[0]).endswith("Fill it in.")


def test_a_market_value_is_not_offered_as_a_face_amount():
    write("f.csv", "Market Value,Notional Value,Par Value,coupon,maturity\n74.3,74.3,100,0,2\n")
    assert Figures(alm_cli.run(spec(curve=flat(0), **holdings("")[0])))(
        "market_value", segment="assets"
    ) == pytest.approx(74.3)
    assert alm_cli.run(spec(curve=flat(0), **holdings("")[0]))["reconciliation"]["face"].item() == 100
    write("f.csv", "Market Value,Notional Value,coupon,maturity\n74.3,74.3,0,2\n")
    assert "repeats the market value" in refusal(**holdings("")[0])


@pytest.mark.parametrize(
    "sections",
    [
        {"assets": {"bonds": {"duration": 5, "maturty": 7}}},
        {"liabilities": [{"cash_flows": [{"time": 1, "amount": 1}], "durations": 3}]},
        {"liabilities": [{"cash_flows": {"rows": [{"time": 1, "amount": 1}], "sheets": "a"}}]},
        {"curve": flat(0.03) | {"files": "a.csv"}},
    ],
)
def test_an_unknown_key_draws_one_error(sections):
    with pytest.raises(alm_cli.InputError) as caught:
        alm_cli.run(spec(**sections))
    assert ["unknown key" in problem for problem in caught.value.problems] == [True]
