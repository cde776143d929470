"""Bonds at their own prices: against QuantLib, closed forms and the publishers' own figures."""

from datetime import date
from math import exp

import numpy as np
import pytest
import QuantLib as ql

from tests.support import HULL_WHITE, alm, flat, payments, real, refusal, spec, value, write

TODAY = ql.Date(31, 12, 2025)
DAYS = ql.Actual365Fixed()
USD = {"currency": "EUR", "currencies": {"USD": {"rate": 0.9, "curve": flat(0.05)}}}
CAPITAL = {"target_capital": {"methods": "var"}}


def held(rows, options=None, **sections):
    table = {"file": write("h.csv", rows), "frequency": 1} if isinstance(rows, str) else {"rows": rows}
    return {"valuation_date": "2025-12-31", "assets": {"bonds": {"holdings": table | (options or {})}}} | sections


def reconciled(*arguments, **sections):
    return value(**held(*arguments, **sections)).results["reconciliation"]


def schedule(start, end, period):
    return ql.Schedule(start, end, ql.Period(period), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, 0, False)


def quantlib_curve(rate):
    ql.Settings.instance().evaluationDate = TODAY
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAYS))


@pytest.mark.parametrize(("coupon", "year", "price"), [(0.05, 2040, 104.5), (0.01, 2027, 93.0), (0.08, 2055, 70.0)])
def test_the_spread_is_quantlibs(coupon, year, price):
    curve, dates = quantlib_curve(0.03), schedule(ql.Date(15, 3, 2020), ql.Date(15, 3, year), "6M")
    bond = ql.FixedRateBond(0, 100, dates, [coupon], ql.ActualActual(ql.ActualActual.ISMA))
    quote = ql.BondPrice(price, ql.BondPrice.Clean)
    spread = ql.BondFunctions.zSpread(bond, quote, curve.currentLink(), DAYS, ql.Continuous, ql.Annual, TODAY, 1e-13)
    table = reconciled([{"face": 100, "coupon": coupon, "maturity": date(year, 3, 15), "frequency": 2, "price": price}])
    assert table["spread"].item() == pytest.approx(spread, abs=1e-10)
    assert table["value"].item() == pytest.approx(price + bond.accruedAmount(), abs=1e-9)


def test_an_index_linked_bonds_price_is_quantlibs():
    """Its index is monthly, so the bond pays on the first of a month, and time is counted from one too."""
    today, lag = ql.Date(1, 1, 2026), ql.Period(0, ql.Months)
    ql.Settings.instance().evaluationDate = today + 45  # Only then does it take the month's index as known.
    prices = ql.ZeroInflationCurve(today, [today, ql.Date(1, 1, 2060)], [0.025, 0.025], ql.Monthly, DAYS)
    index = ql.UKRPI(ql.ZeroInflationTermStructureHandle(prices))
    index.addFixing(today, 130.0, True)
    dates, count = schedule(today, ql.Date(1, 1, 2046), "6M"), ql.ActualActual(ql.ActualActual.ISMA)
    bond = ql.CPIBond(0, 100.0, False, 100.0, lag, index, ql.CPI.Flat, dates, [0.0125], count, ql.Unadjusted)
    bond.setPricingEngine(ql.DiscountingBondEngine(ql.YieldTermStructureHandle(ql.FlatForward(today, 0.034, DAYS))))
    row = {"face": 100, "coupon": "1.25%", "maturity": "2046-01-01", "frequency": 2, "spread": 0.004}
    linked = [row | {"indexation": "RPI", "index_ratio": 1.3}]
    table = reconciled(linked, valuation_date="2026-01-01", inflation=0.025)
    assert table["value"].item() == pytest.approx(bond.NPV(), rel=1e-10)


def test_a_floating_rate_note_and_a_swap_are_worth_what_quantlib_says():
    curve = quantlib_curve(0.03)
    index = ql.IborIndex(
        "own", ql.Period("1Y"), 0, ql.EURCurrency(), ql.NullCalendar(), ql.Unadjusted, False, DAYS, curve
    )
    index.addFixing(ql.Date(30, 6, 2025), 0.02, True)
    note = ql.FloatingRateBond(
        0, 100, schedule(ql.Date(30, 6, 2025), ql.Date(30, 6, 2032), "1Y"), index, DAYS, spreads=[0.007]
    )
    note.setPricingEngine(ql.DiscountingBondEngine(quantlib_curve(0.03 + 0.012)))
    dates = schedule(TODAY, ql.Date(31, 12, 2035), "1Y")
    swap = ql.VanillaSwap(ql.Swap.Payer, 50, dates, 0.025, DAYS, dates, index, 0.0, DAYS)
    swap.setPricingEngine(ql.DiscountingSwapEngine(curve))
    rows = (
        "type,face,coupon,margin,maturity,spread\nFRN,100,2.7%,0.7%,2032-06-30,1.2%\npay fixed,50,2.5%,,2035-12-31,\n"
    )
    table = reconciled(rows, {"day_count": "actual/365"})
    assert list(table["value"]) == pytest.approx([note.NPV(), swap.NPV()], abs=1e-9)


def test_a_note_with_no_margin_is_cash_and_a_swap_turns_cash_into_a_bond():
    def needed(rows):
        sections = held(
            rows, liabilities=payments(dict.fromkeys(range(1, 10), 3) | {10: 103}), model={"rates": HULL_WHITE}
        )
        sections["assets"] = (sections["assets"] if rows else {}) | {"strategy": "buy_and_hold"}
        figures = value(**sections, simulation={"paths": 200}, measures=CAPITAL | {"pad": {"levels": 0.9}})
        return figures("target_capital", "var", 0.995), figures("required_assets", "total", 0.9)

    note = {"type": "floating", "face": 100, "coupon": 0, "margin": 0, "maturity": 12 + 1.5e-6, "frequency": 1}
    assert needed([note]) == pytest.approx(needed(None), rel=1e-5)
    swapped = [
        {"type": "receiver", "face": 100, "coupon": 0.03, "maturity": 10, "frequency": 1},
        {"name": "cash", "face": 100},
    ]
    owed = sum(3 * exp(-0.03 * year) for year in range(1, 11)) + 100 * exp(-0.3)
    assert needed(swapped) == pytest.approx((owed, owed), rel=1e-7)
    assert "too little to carry swaps" in refusal(**held(swapped[:1]))


def test_bonds_at_one_spread_give_the_same_figures_however_it_is_stated():
    """The two ways share no code along the paths."""
    rows = [{"face": 50 + n, "coupon": 0.01 * n, "maturity": 3.3 * n, "frequency": 2} for n in range(1, 7)]
    rows[2] |= {"first_call": 2}
    sections = {"model": {"rates": HULL_WHITE}, "simulation": {"paths": 200, "steps_per_year": 2}}
    sections["measures"] = CAPITAL | {"pad": {}, "cost_of_mismatch": {}, "duration": {}, "adequacy": {"tax_rate": 0.2}}
    common = held(rows, **sections)
    common["assets"]["bonds"]["credit_spread"] = 0.015
    first, second = (
        value(**common).results,
        value(**held([row | {"spread": 0.015} for row in rows], **sections)).results,
    )
    assert "reconciliation" in second and "reconciliation" not in first
    ours, theirs = (np.nan_to_num(results.summary["value"].to_numpy(float)) for results in (second, first))
    assert ours == pytest.approx(theirs, rel=2e-4, abs=1e-6)


def test_a_callable_bonds_spread_gives_its_price_back():
    row = {"face": 100, "coupon": 0.06, "maturity": 12, "frequency": 1, "first_call": 2}
    found = reconciled([row | {"price": 99}], model={"rates": HULL_WHITE})["spread"].item()
    sections = held([row], model={"rates": HULL_WHITE})
    sections["assets"]["bonds"]["credit_spread"] = found
    assert value(**sections)("market_value", segment="assets") == pytest.approx(99, abs=1e-7)


def test_a_shock_or_a_runs_own_curve_moves_priced_bonds_at_their_spread():
    zero = [{"face": 100, "coupon": 0, "maturity": 10, "price": 60}]
    runs = {"up": {"curve": {"flat": 0.04}}, "as_stated": {"curve": {"flat": 0.04}, "assets": {"reprice_bonds": False}}}
    figures = value(**held(zero, runs=runs))
    assert figures("market_value", segment="assets", run="up") == pytest.approx(60 * exp(-0.1))
    assert figures("market_value", segment="assets", run="as_stated") == pytest.approx(60)
    shocked = value(**held(zero, curve=flat(0.03, "annual") | {"shock": "up"}))
    assert shocked("market_value", segment="assets") == pytest.approx(60 * (1.03 / (1 + 0.03 * 1.42)) ** 10)


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ("face,coupon,maturity,Price\n200,4%,2.5,101\n", {}, 206),
        ("face,coupon,maturity,Price\n200,4%,2.5,103\n", {"prices": "dirty"}, 206),
        ("face,coupon,maturity,Dirty Price,Clean Price\n200,4%,2.5,103,101\n", {}, 206),
        ("face,coupon,maturity,Market Value,Price,YTM\n200,4%,2.5,206.01,101,3\n", {}, 206.01),
        ("face,coupon,maturity,Market Value,Price,Accrued Interest\n200,4%,2.5,202,101,4\n", {}, 206),
        ("face,coupon,maturity,Clean Value\n200,4%,2.5,202\n", {}, 206),
        ("face,coupon,maturity,OAS (bp)\n200,0,2,150\n", {}, 200 * exp(-0.09)),
        ("face,coupon,maturity,Price\n200,0,2,80\n", {"ignore": "Price"}, 200 * exp(-0.06)),
        ("Name,face,coupon,maturity,Market Value\nA,200,0,2,180\nCash at bank,,,,15\n", {}, 195),
        ("Name,face,coupon,maturity,ccy,Price\nA,200,0,2,USD,90\nUSD cash,10,,,,\nB,100,0,2,EUR,93\n", {}, 264),
        ("face,coupon,maturity,Currency,Price,Market Value\n200,0,2,USD,90,162\n", {}, 162),
        ("face,coupon,maturity,Currency,Price,Market Value\n200,0,2,USD,90,180\n", {}, 162),
        ("face,coupon,maturity,Currency,Market Currency\n200,0,2,EUR,USD\n", {}, 180 * exp(-0.1)),
        ("face,coupon,maturity,Type,Index Ratio,Price\n100,0,2,Index-linked,1.5,98\n", {}, 147),
        ("face,coupon,maturity,Coupon Type,Price,Market Value\n100,0,2,Index-linked,98,147\n", {}, 147),
        ("Name,face,coupon,maturity,Market Value\nA,200,0,2,180\nMoney market fund,5,,,52\nTotal,,,,232\n", {}, 232),
        ("face,coupon,maturity,Currency,Market Value (EUR)\n200,0,2,USD,162\n", {}, 162),
    ],
)
def test_a_table_is_valued_as_it_says(rows, options, expected):
    figures = value(**held(rows, options, **USD, inflation=0.02))
    assert figures("market_value", segment="assets") == pytest.approx(expected)
    assert [warning for warning in figures.results.warnings if "no effect" not in warning] == []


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


def test_validate_reconciles_each_bond():
    write("a.yaml", spec(**held("Name,face,coupon,maturity,Price\nOne,100,0,2,90\nTwo,100,0,3,85\n")))
    shown = alm("validate", "a.yaml").stdout
    assert "ours 175.00, the file's 175.00" in shown and "Two: ours 85.00 at a spread of 2.417%" in shown


def test_gilts_as_published_imply_their_index_ratios():
    table = {"file": real("bonds/Tradeweb_FTSE_ClosePrices_20231201.csv"), "frequency": 2, "units": "percent"}
    table |= {"where": {"ISIN": ["GB00B85SFQ54", "GB00BYY5F144"]}, "defaults": {"face": 100}, "ignore": "others"}
    figures = value(
        valuation_date="2023-12-04", curve=flat(0.045), inflation=0.035, assets={"bonds": {"holdings": table}}
    )
    assert list(figures.results["reconciliation"]["value"]) == pytest.approx([154.539631, 143.950553])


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


def test_of_several_ratings_the_second_best_is_taken():
    rows = "face,coupon,maturity,Price,S&P Rating,Moody's Rating,Fitch Rating\n1,0,2,90,AA,A1,BBB\n1,0,2,90,,Ba2,NR\n"
    assert list(reconciled(rows)["rating"]) == ["A+", "BB"]


def test_a_stated_value_moves_with_foreign_holdings():
    sections = held([{"face": 100, "coupon": 0, "maturity": 5, "price": 70, "currency": "USD"}], **USD)
    sections["assets"] |= {"market_value": 630, "reprice_bonds": True}
    figures = value(**sections, runs={"fall": {"currencies": {"USD": {"rate": 0.45}}}, "up": {"curve": {"flat": 0.04}}})
    assert [figures("market_value", segment="assets", run=run) for run in ("fall", "up")] == pytest.approx([315, 630])
