from datetime import date, timedelta

import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from alm_cli.curves.bonds import DatedBond, TermBond

DAY_COUNTS = {
    "actual/actual": ql.ActualActual(ql.ActualActual.ISMA),
    "actual/365": ql.Actual365Fixed(),
    "actual/360": ql.Actual360(),
    "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
    "30e/360": ql.Thirty360(ql.Thirty360.European),
}


def oracle(bond, start, first=None):
    dates = [ql.Date.from_date(day) for day in (start, bond.maturity)]
    rules = ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, True
    schedule = ql.Schedule(
        *dates, ql.Period(12 // bond.frequency, ql.Months), *rules, ql.Date.from_date(first) if first else ql.Date()
    )
    return ql.FixedRateBond(0, 100, schedule, [bond.coupon], DAY_COUNTS[bond.day_count], ql.Unadjusted)


MATURITIES = st.dates(date(2028, 1, 1), date(2040, 1, 1)) | st.sampled_from(
    [date(2030, 2, 28), date(2032, 2, 29), date(2031, 8, 31), date(2031, 4, 30)]
)


@given(MATURITIES, st.integers(0, 400), st.sampled_from([1, 2, 4, 12]), st.sampled_from(sorted(DAY_COUNTS)))
def test_accrued_interest_and_coupon_dates_agree_with_quantlib(maturity, days, frequency, day_count):
    settlement = date(2025, 1, 1) + timedelta(days)
    bond = DatedBond(0.05, maturity, frequency, settlement, day_count)
    theirs, ours = oracle(bond, date(2020, 1, 1)), bond.payments()
    assert 100 * ours.accrued == pytest.approx(theirs.accruedAmount(ql.Date.from_date(settlement)), abs=1e-10)
    days_to = sorted({(flow.date().to_date() - settlement).days for flow in theirs.cashflows()})
    assert (ours.flows.times * 365).tolist() == pytest.approx([d for d in days_to if d > 0])


@pytest.mark.parametrize("first", [date(2025, 6, 7), date(2025, 12, 7)])
def test_a_short_or_long_first_coupon_agrees_with_quantlib(first):
    issue, settlement = date(2025, 4, 20), date(2025, 5, 30)
    bond = DatedBond(0.04, date(2030, 12, 7), 2, settlement, issue_date=issue, first_coupon=first)
    theirs, ours = oracle(bond, issue, first), bond.payments()
    assert 100 * ours.accrued == pytest.approx(theirs.accruedAmount(ql.Date.from_date(settlement)))
    assert 100 * ours.flows.amounts[0] == pytest.approx(theirs.cashflows()[0].amount())


def test_an_ex_dividend_buyer_gets_no_coupon_and_negative_accrued_interest():
    cum, ex = (
        DatedBond(0.06, date(2028, 12, 7), 2, date(2023, 11, day), ex_dividend_days=7).payments() for day in (28, 29)
    )
    assert (cum.flows.amounts[0], cum.accrued) == pytest.approx((0.03, 0.03 * 174 / 183))
    assert (ex.flows.amounts[0], ex.accrued) == pytest.approx((0, -0.03 * 8 / 183))


def test_an_irregular_maturity_in_years_has_accrued_interest():
    payments = TermBond(0.04, 1.25, 1).payments()
    assert (payments.flows.times.tolist(), payments.accrued) == ([0.25, 1.25], 0.03)
