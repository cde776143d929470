"""What a row of holdings is taken for, and that each cure gives the right figure."""

import re
from math import exp

import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from alm_cli.assets.files.labels import meaning_of_type
from tests.assets.test_holdings import held, reconciled
from tests.support import flat, real, refusal, value

BOND = 100 * (0.04 * exp(-0.03) + 1.04 * exp(-0.06))
PLAIN = [
    "Corporate Bond", "Fixed Income", "Govt", "Senior Unsecured Notes", "NotesBonds", "Agency Debts", "Pfandbrief",
    "T-Note", "Bonos del Estado", "Industrial & Miscellaneous", "Öffentlicher Pfandbrief",
    "Municipal", "Staatsanleihe", "Term deposit", "Senior non-preferred", "MTN", "Fixed rate", "Supranational",
]  # fmt: skip
DERIVATIVES = [
    "Derivative", "OIS", "Swap", "IRS", "Swaption", "Payer swaption", "CDS", "Cross currency swap", "FX Forward",
    "Inflation swap", "Total return swap", "Interest rate cap", "Zinsswap", "Bund future",
    "IR SWP", "Receive 3% pay ESTR", "Repo", "OTC derivatives",
]  # fmt: skip
UNKNOWN = ["Widget", "Bond Short", "Structured note", "Bank loan", "Credit linked note", "CLO", "Preferred", "Fund"]
UNKNOWN += ["Wandelanleihe", "Interest Rate", "Other", "Tier 1", "27"]


def one_row(heading, label, price=""):
    return f"{heading},Notional,Coupon,Maturity,Price\nBond,100,4%,3,\n{label},100,4%,2,{price}\n"


def cures(message):
    """The settings that a message offers, as a spec would have them."""
    offered = re.search(r"Add  (.*?)  to assets", message)[1]
    return [yaml.safe_load(setting) for setting in offered.split("  or  ")]


@pytest.mark.parametrize("label", PLAIN)
def test_a_type_that_means_a_plain_bond_is_one_in_silence(label):
    found = value(**held(one_row("Type", label)))
    assert found("market_value", segment="assets") == pytest.approx(
        BOND + 4 * exp(-0.06) + 104 * exp(-0.09) + 4 * exp(-0.03)
    )
    assert not found.results.warnings


@pytest.mark.parametrize("heading", ["Type", "Asset Class", "Category", "Name", "Instrument"])
@pytest.mark.parametrize("price", ["", "100"])
def test_a_derivative_is_never_a_bond_worth_its_notional_amount(heading, price):
    for label in DERIVATIVES:
        assert "line 3" in refusal(**held(one_row(heading, label, price), inflation=0.02)), label


@pytest.mark.parametrize("label", UNKNOWN)
def test_an_unknown_type_is_a_question_whose_cures_work(label):
    rows = one_row("Security Type", label)
    message = refusal(**held(rows))
    assert f'line 3, column "Security Type": "{label}"' in message
    as_bond, left_out = (value(**held(rows, cure))("market_value", segment="assets") for cure in cures(message))
    assert as_bond - left_out == pytest.approx(BOND)


def test_an_unknown_type_with_a_price_is_held_at_it_with_a_warning():
    found = value(**held(one_row("Type", "Widget", 99)))
    assert found.results["reconciliation"]["value"][1] == pytest.approx(99)
    assert any('"Widget" are held at their prices' in warning for warning in found.results.warnings)


@pytest.mark.parametrize("name", ["Forward Air Corp 4% 2027", "Future plc", "CDS Holdings", "Repsol", "Capital One"])
def test_a_companys_name_is_no_derivative(name):
    assert not value(**held(one_row("Name", name))).results.warnings


def test_a_column_that_chooses_rows_is_still_read_for_what_they_are():
    rows = "Name,Face,Coupon,Maturity\nold,1,0,1\nState,100,4%,2\nEUR swap receive fixed,100,4%,2\n"
    assert "line 4" in refusal(**held(rows, {"exclude": {"Name": "old"}}))


def test_a_name_that_contradicts_a_swaps_type_is_a_question():
    for name in "10y payer swaption", "RPI inflation swap":
        rows = f"Name,Type,Face,Coupon,Maturity\ncash,,100,,\n{name},payer,100,4%,2\n"
        assert "line 3" in refusal(**held(rows))


@given(st.sampled_from(PLAIN), st.from_regex("[qxz]{2}[a-z]{0,5}", fullmatch=True), st.booleans())
def test_one_unknown_word_makes_a_type_unknown(label, word, is_first):
    assert not meaning_of_type(f"{word} {label}" if is_first else f"{label} {word}").is_known


def test_validate_does_not_call_a_column_unused_that_says_what_a_row_is():
    rows = "Name,Type,Sector,ISIN,Face,Coupon,Maturity,Desk\ncash,,,,900,,,\na,receiver,,,100,4%,2,x\n"
    found = value(**held(rows + "b,bond,Government,DE0000000001,100,4%,2,x\n"))
    assert 'columns not used: "Desk"' in found.read_as


def test_a_blank_coupon_is_nil_only_for_a_bill():
    rows = "Name,Type,Face,Coupon,Maturity\nT-Bill,,100,,0.5\nx,Commercial Paper,100,,1\n"
    assert value(**held(rows))("market_value", segment="assets") == pytest.approx(100 * (exp(-0.015) + exp(-0.03)))
    assert "line 4" in refusal(**held(rows + "Israel Discount Bank,Bond,100,,1\n"))
    assert any("rate of discount" in w for w in value(**held(rows + "y,Bill,100,4%,1\n")).results.warnings)


@pytest.mark.parametrize(
    ("heading", "cell"), [("Inflation Compensation", 250), ("Inflation-adjusted par", 1250), ("Index Ratio", 1.25)]
)
def test_a_linkers_growth_may_be_given_in_money(heading, cell):
    rows = f"Type,Par,{heading},Coupon,Maturity\nTIPS,1000,{cell},0,2\nNote,1000,,0,2\n"
    assert list(reconciled(rows, inflation=0.02)["value"]) == pytest.approx(
        [1250 * 1.02**2 * exp(-0.06), 1000 * exp(-0.06)]
    )


def test_growth_on_a_nominal_bond_or_two_growths_that_differ_are_refused():
    heading = "Type,Par,Inflation Compensation,Index Ratio,Coupon,Maturity\n"
    assert "no indexation" in refusal(**held(heading + "Note,1000,250,,0,2\n", inflation=0.02))
    assert "at odds" in refusal(**held(heading + "TIPS,1000,250,1.1,0,2\n", inflation=0.02))


FLOATER = "Type,Face,Coupon,Spread,Maturity\nFRN,1000,1%,1%,5\n"


def test_a_spread_that_only_floating_rows_have_is_their_margin():
    found = reconciled(FLOATER + "Note,100,0,,2\n", curve=flat(0))
    assert list(found["value"]) == pytest.approx([1050, 100])


@pytest.mark.parametrize(("fixed_row", "wanted"), [("", [1050]), ("Note,100,0,2%,2\n", [1050, 100 * exp(-0.04)])])
def test_any_other_spread_beside_a_floater_is_a_question_whose_cure_works(fixed_row, wanted):
    message = refusal(**held(FLOATER + fixed_row))
    assert "margin: 0" not in message
    (cure,) = cures(message)
    assert list(reconciled(FLOATER + fixed_row, cure, curve=flat(0))["value"]) == pytest.approx(wanted)


def test_a_default_margin_of_nil_beside_a_spread_is_pointed_out():
    warnings = value(**held(FLOATER, {"defaults": {"margin": 0}})).results.warnings
    assert any('columns: {margin: "Spread"}' in warning for warning in warnings)


def test_a_floater_with_no_coupon_has_floated_since_its_last_payment():
    note = {"type": "floating", "face": 100, "margin": 0, "maturity": 2.4, "frequency": 1, "rating": "government"}
    assert reconciled([note])["value"].item() == pytest.approx(100 * exp(0.03 * 0.6))
    at_par = reconciled([note | {"price": 100}])
    assert (at_par["value"].item(), at_par["spread"].item()) == pytest.approx((100 * exp(0.03 * 0.6), 0), abs=1e-9)


def test_a_repeated_holding_is_pointed_out_and_both_cures_work():
    rows = "No,ISIN,Face,Coupon,Maturity\n1,XS1,100,4%,2\n2,XS1,50,4%,2\n3,XS1,100,4%,2\n"
    (warning,) = value(**held(rows)).results.warnings
    assert "line 4 repeats line 2" in warning
    for cure, lots in zip(cures(warning), (2.5, 1.5), strict=True):
        found = value(**held(rows, cure))
        assert found("market_value", segment="assets") == pytest.approx(lots * BOND)
        assert not found.results.warnings
    assert not value(**held(rows.replace("No,", "Lot,"))).results.warnings
    with_cash = value(**held(rows + "4,cash,7,,\n5,cash,7,,\n", {"repeated_rows": "exclude"}))
    assert with_cash("market_value", segment="assets") == pytest.approx(1.5 * BOND + 7)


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


@pytest.mark.parametrize(
    ("heading", "label"), [("Type", "FRA"), ("Type", "NDF"), ("Anlageklasse", "Derivate"), ("X", "Derivative")]
)
def test_a_derivatives_price_does_not_make_it_a_bond(heading, label):
    assert "line 3" in refusal(**held(one_row(heading, label, 100)))


def test_a_row_with_no_type_among_typed_bonds_is_pointed_out():
    assert any("with no type and no price, line 3" in w for w in value(**held(one_row("Type", ""))).results.warnings)


@pytest.mark.parametrize(
    ("row", "words"),
    [("Cash Converters,Equity,50,,,", "is not cash"), ("Fund,Money Market,50,,,1043.2", "number of units")],
)
def test_what_only_looks_like_cash_is_refused(row, words):
    assert words in refusal(**held(f"Name,Type,Face,Coupon,Maturity,Price\nx,Bond,100,4%,2,99\n{row}\n"))


@pytest.mark.parametrize(
    ("heading", "cell", "options"),
    [
        ("Inflation Compensation (%)", 20, {}),
        ("Inflation Uplift", 1.2, {}),
        ("Uplift", 2e5, {"units": {"face": "thousands"}}),
    ],
)
def test_growth_that_is_not_in_the_faces_money_is_refused(heading, cell, options):
    rows = f"Type,Face,{heading},Coupon,Maturity\nTIPS,1000000,{cell},0,2\n"
    assert heading in refusal(**held(rows, options, inflation=0))


def test_a_margin_in_basis_points_is_offered_that_unit_first():
    rows = "Type,Face,Coupon,Margin,Maturity\nFRN,1000,0.25%,25,4\n"
    in_points, in_percent = cures(refusal(**held(rows)))
    assert reconciled(rows, in_points, curve=flat(0))["value"].item() == pytest.approx(1010)
    assert "not a credible margin" in refusal(**held(rows, in_percent))


@pytest.mark.parametrize(("maturity", "price"), [(5, 25), (0.5, 40)])
def test_a_bond_in_default_is_held_at_any_price(maturity, price):
    found = reconciled([{"face": 100, "coupon": 0, "maturity": maturity, "rating": "D", "price": price}])
    assert found["value"].item() == pytest.approx(price)
