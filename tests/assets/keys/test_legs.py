"""Floating-rate notes, swaps and currency forwards, against QuantLib and closed forms."""

from math import exp

import pytest
import QuantLib as ql
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.assets.support import (
    CAPITAL,
    CASH,
    DAYS,
    FORWARD,
    INFLATION_SWAP,
    TODAY,
    USD,
    held,
    quantlib_curve,
    reconciled,
    schedule,
    worth,
)
from tests.support import HULL_WHITE, payments, refusal, value

SALE = 880 * exp(-0.06) - 900 * exp(-0.1)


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


def test_a_floater_with_no_coupon_has_floated_since_its_last_payment():
    note = {"type": "floating", "face": 100, "margin": 0, "maturity": 2.4, "frequency": 1, "rating": "government"}
    assert reconciled([note])["value"].item() == pytest.approx(100 * exp(0.03 * 0.6))
    at_par = reconciled([note | {"price": 100}])
    assert (at_par["value"].item(), at_par["spread"].item()) == pytest.approx((100 * exp(0.03 * 0.6), 0), abs=1e-9)
