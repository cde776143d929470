"""Swaps that start later, inflation swaps and currency forwards, against QuantLib and closed forms."""

from math import exp

import pytest
import QuantLib as ql
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.assets.test_holdings import DAYS, USD, held, quantlib_curve, reconciled, schedule
from tests.support import refusal, value

CASH = {"name": "cash", "face": 1000}
FORWARD = {"type": "forward sale", "face": 1000, "currency": "USD", "forward_rate": 0.88, "maturity": 2}
SALE = 880 * exp(-0.06) - 900 * exp(-0.1)
INFLATION_SWAP = {"type": "inflation receiver", "face": 1000, "coupon": 0.025, "maturity": 7}


def worth(row, **sections):
    return reconciled([row, CASH], **sections)["value"][0]


@pytest.mark.parametrize("heading", ["Effective Date", "Start", "Issue Date"])
@pytest.mark.parametrize(("side", "rate"), [("receiver", 0.04), ("payer", -0.0025)])
def test_a_swap_that_starts_later_is_quantlibs(heading, side, rate):
    curve = quantlib_curve(0.03)
    dates = schedule(ql.Date(15, 3, 2028), ql.Date(15, 3, 2036), "6M")
    index = ql.IborIndex(
        "short", ql.Period("6M"), 0, ql.EURCurrency(), ql.NullCalendar(), ql.Unadjusted, False, DAYS, curve
    )
    kind = ql.Swap.Receiver if side == "receiver" else ql.Swap.Payer
    swap = ql.VanillaSwap(kind, 1000, dates, rate, ql.ActualActual(ql.ActualActual.ISMA), dates, index, 0, DAYS)
    swap.setPricingEngine(ql.DiscountingSwapEngine(curve))
    rows = f"Type,Notional,Coupon,{heading},Maturity\n{side},1000,{rate:.2%},2028-03-15,2036-03-15\ncash,1000,,,\n"
    assert reconciled(rows, {"frequency": 2})["value"][0] == pytest.approx(swap.NPV(), abs=1e-8)


@settings(max_examples=10)
@given(st.integers(1, 8), st.integers(1, 8), st.floats(-0.01, 0.06))
def test_a_swap_that_starts_later_is_a_long_one_less_a_short_one(start, term, rate):
    swap = {"type": "receiver", "face": 1000, "coupon": round(rate, 4)}
    rows = [swap | {"maturity": start + term, "start": start}, swap | {"maturity": start + term}]
    later, long, short, _ = reconciled([*rows, swap | {"maturity": start}, CASH], {"frequency": 1})["value"]
    assert later == pytest.approx(long - short, abs=1e-9)


def test_a_swap_that_starts_within_a_period_earns_only_the_rest_of_it():
    swap = {"type": "receiver", "face": 1000, "coupon": 0.04, "maturity": 3, "start": 1.75, "frequency": 1}
    assert worth(swap) == pytest.approx(10 * exp(-0.06) + 1040 * exp(-0.09) - 1000 * exp(-0.0525))
    assert "not before the swap's maturity" in refusal(**held([swap | {"start": 3}, CASH]))


@pytest.mark.parametrize(("side", "sign"), [("Receive", 1), ("Pay", -1), ("Pay fixed / rec float", -1)])
def test_a_swaps_side_may_be_in_a_column_of_its_own(side, sign):
    rows = f"Asset Class,Type,Pay/Receive,Notional,Coupon,Maturity\nDerivatives,OIS,{side},1000,4%,1\nCash,,,1000,,\n"
    assert reconciled(rows)["value"][0] == pytest.approx(sign * (1040 * exp(-0.03) - 1000))


def test_a_side_with_no_swap_or_both_sides_are_refused():
    heading = "Type,Side,Notional,Coupon,Maturity\n"
    assert "no type says that this row is one" in refusal(**held(heading + "bond,Receive,1000,4%,1\n"))
    assert "both sides" in refusal(**held(heading + "payer,Receive,1000,4%,1\n"))


@pytest.mark.parametrize(
    ("kind", "sign"), [("inflation receiver", 1), ("inflation payer", -1), ("ZC RPI swap, pay fixed", 1)]
)
def test_an_inflation_swap_exchanges_the_index_for_its_compounded_rate(kind, sign):
    new = INFLATION_SWAP | {"type": kind}
    assert worth(new, inflation=0.02) == pytest.approx(sign * 1000 * (1.02**7 - 1.025**7) * exp(-0.21))
    seasoned = new | {"start": "2022-12-31", "maturity": "2032-12-31", "index_ratio": 1.15}
    years = 2557 / 365
    assert worth(seasoned, inflation=0.02) == pytest.approx(
        sign * 1000 * (1.15 * 1.02**years - 1.025**10) * exp(-0.03 * years)
    )


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"start": -3}, "needs an index_ratio"),
        ({"index_ratio": 1.1}, "needs a start"),
        ({"start": 2}, "has not yet started"),
        ({"type": "inflation swap payer"}, "which side"),
        ({"type": "year-on-year inflation receiver"}, "nor a derivative that we know"),
        ({"market_value": 400}, "far from its value"),
    ],
)
def test_an_inflation_swap_that_is_not_fully_described_is_refused(terms, message):
    assert message in refusal(**held([INFLATION_SWAP | terms, CASH], inflation=0.02))


@pytest.mark.parametrize(
    ("terms", "sign"),
    [
        ({}, 1),
        ({"type": "forward purchase"}, -1),
        ({"type": "FX Forward", "face": -1000}, 1),
        ({"type": "FX Forward", "side": "Sell"}, 1),
        ({"type": "currency forward", "side": "Buy"}, -1),
    ],
)
def test_a_forward_is_one_currencys_payment_less_the_others(terms, sign):
    assert worth(FORWARD | terms, **USD) == pytest.approx(sign * SALE)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"type": "FX forward"}, "which side"),
        ({"type": "forward purchase", "face": -1000}, "both sides"),
        ({"currency": "EUR"}, "in the spec's own currency"),
        ({"forward_rate": None}, "no forward_rate"),
        ({"forward_rate": 1 / 0.88}, "not the inverse"),
    ],
)
def test_a_forward_that_is_not_fully_described_is_refused(terms, message):
    assert message in refusal(**held([FORWARD | terms, CASH], **USD))


def test_a_forward_at_its_market_value_still_moves_with_its_currency():
    stresses = {"stresses": {"fall": {"currencies": {"USD": -0.1}}}}
    row = FORWARD | {"market_value": 20}
    found = value(**held([row, CASH], {"values_in": "spec_currency"}, measures=stresses, **USD))
    assert found.results["reconciliation"]["value"][0] == pytest.approx(20)
    assert found("surplus_change", segment="surplus", scenario="fall") == pytest.approx(90 * exp(-0.1))


@pytest.mark.parametrize(
    "legs",
    [
        ("a,IRS,Receive,Fixed", "a,IRS,Pay,Floating"),
        ("a,IRS,Receive fixed,", "a,IRS,Pay float,"),
        ("a fixed leg,receiver,,", "a floating leg,payer,,"),
        ("a,IRS,Receive,", "a,IRS,Pay,"),
    ],
)
def test_a_swap_with_a_row_for_each_leg_is_not_two_swaps(legs):
    rows = f"Name,Type,Side,Coupon Type,Face,Coupon,Maturity\n{legs[0]},100,4%,9\n{legs[1]},100,2.9%,9\ncash,,,,99,,\n"
    message = refusal(**held(rows))
    assert "line 3" in message
    assert "List each swap on one row" in message


def test_a_tenor_beside_a_start_is_not_counted_from_today():
    assert "from the swap's start" in refusal(**held("Type,Face,Coupon,Tenor,Start\nreceiver,100,4%,10Y,2030-12-31\n"))


@pytest.mark.parametrize("terms", [{"market_value": 0}, {"price": 104}])
def test_a_derivatives_nil_value_or_price_is_not_dropped_in_silence(terms):
    warnings = value(**held([FORWARD | terms, CASH], **USD)).results.warnings
    assert any("not used for the derivative on row 1" in warning for warning in warnings)
