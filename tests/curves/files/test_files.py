"""Files of rates and bond prices that are well formed and do not mean what they seem to."""

from datetime import date

import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from alm_cli.curves.bonds import DatedBond
from alm_cli.curves.day_counts import day_count_named
from tests.support import real, refusal, value, write


@pytest.mark.parametrize(
    "content",
    ["Date,5 YR,7 YR,10 YR,20 YR,30 YR\n12/31/2025,1.5%,1.6%,1.9%,2.3%,2.6%\n", "term,Real yield\n1,1%\n2,1%\n"],
)
def test_a_real_curve_must_be_meant(content):
    curve = {"file": write("c.csv", content), "quotes": "zero", "compounding": "annual"}
    assert "nominal: false" in refusal(curve=curve)
    assert value(curve=curve | {"nominal": False})("central_estimate", "risk_free") < 1000


def test_the_bank_of_englands_inflation_curve_discounts_nothing():
    file = real("curves/GLC Inflation daily data current month.xlsx")
    assert "inflation" in refusal(valuation_date="2026-05-01", curve=file)


@pytest.mark.parametrize(
    ("year", "name", "code"),
    [(2015, "Croatia", "HRK"), (2025, "Croatia", "EUR"), (2025, "Czechia", "CZK"), (2025, "Liechtenstein", "CHF")],
)
def test_the_currency_of_an_eiopa_curve_is_known(year, name, code):
    curve = {"file": real(f"curves/EIOPA_RFR_{year}1231_Term_Structures.xlsx"), "name": name}
    assert f"curve is for {code}" in value(curve=curve, currency="USD").results.warnings[0]


DAY_COUNTS = {
    "30/360 US": ql.Thirty360(ql.Thirty360.USA),
    "30/360 (ICMA)": ql.Thirty360(ql.Thirty360.European),
    "30/360 Bond Basis": ql.Thirty360(ql.Thirty360.BondBasis),
    "ACT/360": ql.Actual360(),
    "Act/365F": ql.Actual365Fixed(),
}


@given(
    st.sampled_from(sorted(DAY_COUNTS)),
    st.dates(date(2026, 1, 1), date(2028, 12, 31)) | st.sampled_from([date(2026, 3, 31), date(2028, 2, 29)]),
    st.sampled_from([date(2031, 2, 28), date(2032, 8, 31), date(2033, 5, 15)]),
)
def test_accrued_interest_and_yields_follow_the_day_count_as_in_quantlib(spelling, settlement, maturity):
    bond, counter = DatedBond(0.05, maturity, 2, settlement, day_count_named(spelling)), DAY_COUNTS[spelling]
    today, due = ql.Date.from_date(settlement), [ql.Date.from_date(day) for day in bond.coupon_dates(settlement)]
    payments = bond.payments()
    assert payments.accrued == pytest.approx(0.05 * counter.yearFraction(due[0], today), abs=1e-12)
    coupons = [
        ql.FixedRateCoupon(end, 1.0, amount / counter.yearFraction(start, end), counter, start, end)
        for start, end, amount in zip(due, due[1:], payments.flows.amounts, strict=False)
    ]
    theirs = ql.CashFlows.yieldRate(coupons, 0.97, counter, ql.Compounded, ql.Semiannual, False, today, today, 1e-12)
    assert bond.quoted_yield(0.97) == pytest.approx(theirs, abs=1e-9)
