import pytest

from tests.assets.support import cures
from tests.measures.solvency.support import COMPANY, OTHER_STATE, charges, holding, spread_charge, zero
from tests.support import refusal, value, write


def test_a_state_that_nothing_names_is_a_question_whose_cures_work():
    heading = "Issuer,Sector,ISIN,Currency,Rating,Face,Coupon,Maturity,Price\n"
    rows = "Republic of Italy,Government,XS0000000001,EUR,BBB,1000,0,4,100\n"
    rows += "United States,Government,US0000000001,USD,BBB,1000,0,4,100\n"
    table = {"file": write("h.csv", heading + rows)}
    message = refusal(**holding(table))
    assert message.startswith("h.csv, line 2: ")
    assert cures(message) == [{"defaults": {"country": "CODE"}}]
    for cure in {"defaults": {"country": "IT"}}, {"columns": {"country": "Issuer", "issuer": "Issuer"}}:
        assert charges(value(**holding(table | cure)))["spread"] == pytest.approx(OTHER_STATE)
    registered_abroad = {"file": write("h.csv", heading + "Mexico,Government,US0000000002,USD,BBB,1000,0,4,100\n")}
    assert "which state" in refusal(**holding(registered_abroad))
    cured = value(**holding(registered_abroad | {"defaults": {"country": "MX"}}))
    assert charges(cured)["spread"] == pytest.approx(COMPANY)


def test_a_states_bond_needs_its_currency_and_no_rating():
    sections = holding([{"face": 1000, "coupon": 0, "maturity": 4, "type": "government", "country": "DE"}])
    assert charges(value(**sections))["spread"] == 0
    assert "currency: CODE" in refusal(**sections | {"currency": None, "currencies": None})


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"issuer": "Kingdom of Spain"}, "seems to be a state's bond"),
        ({"sector": "Government & Agency", "country": "DE"}, "seems to be a state's bond"),
        ({"name": "SPGB 3.55 10/33"}, "seems to be a state's bond"),
        ({"issuer": "ESM"}, "seems to be a state's bond"),
        ({"issuer": "CAF", "type": "supranational"}, "not one of those that the rules list"),
        ({"prepayment_rate": 0.05}, "A securitisation can bear"),
    ],
)
def test_what_may_be_wrongly_charged_as_a_company_is_pointed_out(terms, words):
    found = value(**holding([zero(1000, 4, "BBB", coupon=0.02) | terms]))
    assert charges(found)["spread"] > 0
    assert any(words in warning for warning in found.results.warnings)


def test_an_agency_that_is_marked_as_government_is_pointed_out_and_the_cure_works():
    bond = zero(1000, 4, "BBB", type="government", country="DE", issuer="KfW")
    assert any("write agency in a column sector" in w for w in value(**holding([bond])).results.warnings)
    assert spread_charge(**bond, sector="agency") == pytest.approx(COMPANY)
    assert not value(**holding([bond | {"issuer": "Germany"}]) | {"currencies": None}).results.warnings
