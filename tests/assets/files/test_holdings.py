"""Whole tables of holdings: a publisher's own, and those with faults or doubts."""

import pandas as pd
import pytest

from tests.assets.support import USD, cures, held
from tests.support import flat, real, refusal, value

TRANSITIONS = {"transitions": [{"from": "A", "A": 0.99, "default": 0.01}], "recovery": 0.4, "issuer_correlation": 0.2}


@pytest.mark.parametrize(
    ("column", "cells", "sections", "words"),
    [
        ("Price", "90,9", {}, "not credible"),
        ("Price", "90,150", {}, "not credible"),
        ("Price", "90,0.9", {}, "per 100"),
        ("Market Value", "90,90000", {}, "not credible"),
        ("Rating", "A,Q+", {"model": {"credit": TRANSITIONS}}, "not a rating"),
        ("Rating", "A1,NR", {"model": {"credit": TRANSITIONS}}, "no row in model.credit.transitions"),
        ("Rating", "A-,D", {"model": {"credit": TRANSITIONS}}, "in default"),
        ("Currency", "EUR,CHF", USD, "CHF: {rate"),
        ("Indexation", "none,CPI", {}, "Add  inflation: ANNUAL_RATE"),
        ("Indexation", "none,CPI", {"inflation": 0.02}, "no index_ratio"),
        ("Index Ratio", "1,1.4", {"inflation": 0.02}, "has no indexation"),
        ("Type", "Fixed,FLT", {}, "no margin"),
        ("Spread", "0,0.15", {}, "may be in percent"),
        ("Type", "Fixed,Swap", {}, "receiver or payer"),
    ],
)
def test_a_bad_row_is_named_with_its_cure(column, cells, sections, words):
    rows = f"face,coupon,maturity,{column}\n" + "".join(f"100,0,4,{cell}\n" for cell in cells.split(","))
    message = refusal(**held(rows, **sections))
    assert "h.csv, line 3" in message and words in message


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("face,coupon,maturity,Price\n100,0,2,90\n100,0,3,\n", "must be valued as free of risk"),
        ("face,coupon,maturity,Price,Market Value\n100,0,2,90,85\n", "differs by over 2%"),
        ("face,coupon,maturity,Price,Market Value\n200,4%,2.5,101,202\n", "accrued interest is added"),
        ("face,coupon,maturity,Market Value,Accrued\n200,4%,2.5,202,4\n", "taken to include accrued"),
        ("face,coupon,maturity,Rating\n100,0,2,Good\n", "not a rating"),
        ("face,coupon,maturity,Price\n100,0,2,0\n", "If written off"),
    ],
)
def test_a_doubt_is_warned_of(rows, words):
    (warning,) = value(**held(rows)).results.warnings
    assert words in warning


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Name,face,coupon,maturity,Market Value\nA,100,0,2,90\nTotal,,,,190\n", "190"),
        ("Name,Sector,face,coupon,maturity\nA,Bank,100,0,2\nBund future,Cash and/or Derivatives,500,,\n", "derivative"),
        ("Nominal (EUR),coupon,maturity,Currency\n100,0,2,USD\n", "every face amount is in EUR"),
    ],
)
def test_a_table_at_odds_with_itself_is_refused(rows, words):
    assert words in refusal(**held(rows, **USD))


def test_the_federal_reserves_holdings_are_valued_as_they_come():
    """With no interest or inflation to come, each holding is worth its face, grown so far, and its coupons to come."""
    path = real("bonds/soma.csv")
    market = {"valuation_date": "2022-02-16", "curve": flat(0), "inflation": 0}
    message = refusal(**market, assets={"bonds": {"holdings": path}})
    (cure,) = cures(message)
    assert cure == {"exclude": {"Security Type": ["CMBS"]}}
    found = value(**market, assets={"bonds": {"holdings": {"file": path, "frequency": 2} | cure}})
    rows = pd.read_csv(path, parse_dates=["Maturity Date"]).query("`Security Type` != 'CMBS'")
    maturities = rows["Maturity Date"].dt
    coupons_left = ((maturities.year - 2022) * 12 + maturities.month - 2 - (maturities.day <= 16)) // 6 + 1
    rates = rows["Coupon (%)"].fillna(rows["Spread (%)"]).fillna(0) / 100
    wanted = (rows["Par Value"] + rows["Inflation Compensation"].fillna(0)) * (1 + rates / 2 * coupons_left)
    assert list(found.results["reconciliation"]["value"]) == pytest.approx(list(wanted), rel=1e-9)
    assert not found.results.warnings
