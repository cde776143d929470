"""What a row of holdings is taken for, and that each cure gives the right figure."""

from math import exp

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alm_cli.assets.files.labels import meaning_of_type
from tests.assets.support import BOND, cures, held
from tests.support import refusal, value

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
    ("heading", "label"), [("Type", "FRA"), ("Type", "NDF"), ("Anlageklasse", "Derivate"), ("X", "Derivative")]
)
def test_a_derivatives_price_does_not_make_it_a_bond(heading, label):
    assert "line 3" in refusal(**held(one_row(heading, label, 100)))


def test_a_row_with_no_type_among_typed_bonds_is_pointed_out():
    assert any("with no type and no price, line 3" in w for w in value(**held(one_row("Type", ""))).results.warnings)
