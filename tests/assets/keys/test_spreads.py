"""The spreads that prices give, against QuantLib and closed forms."""

from datetime import date
from math import exp

import pytest
import QuantLib as ql

from tests.assets.support import DAYS, TODAY, held, quantlib_curve, reconciled, schedule
from tests.support import HULL_WHITE, flat, value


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


@pytest.mark.parametrize(("maturity", "price"), [(5, 25), (0.5, 40)])
def test_a_bond_in_default_is_held_at_any_price(maturity, price):
    found = reconciled([{"face": 100, "coupon": 0, "maturity": maturity, "rating": "D", "price": price}])
    assert found["value"].item() == pytest.approx(price)
