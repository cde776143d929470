"""The standard formula's classes of bond, against direct sums."""

import pytest

from alm_cli.countries import country_named
from tests.measures.solvency.support import COMPANY, EXEMPT, OTHER_STATE, spread_charge


@pytest.mark.parametrize(
    ("terms", "wanted"),
    [
        ({"type": "government", "country": "Italy"}, EXEMPT),
        ({"sector": "Sovereign", "isin": "IT0000000001"}, EXEMPT),
        ({"type": "government", "country": "SWE", "currency": "SEK"}, EXEMPT),
        ({"type": "government", "country": "SE"}, COMPANY),
        ({"type": "government", "country": "IT", "currency": "USD"}, COMPANY),
        ({"type": "government", "country": "US", "currency": "USD"}, OTHER_STATE),
        ({"type": "government", "country": "US", "currency": "USD", "rating": "unrated"}, 120),
        ({"type": "government", "country": "MX"}, COMPANY),
        ({"type": "gilt", "currency": "GBP"}, OTHER_STATE),
        ({"type": "government", "country": "DE", "sector": "Agency"}, COMPANY),
        ({"type": "Government related", "country": "DE"}, COMPANY),
        ({"sector": "Government Local", "country": "DE"}, COMPANY),
        ({"sector": "Government Development Banks", "country": "DE"}, COMPANY),
        ({"sector": "Non-government", "country": "DE"}, COMPANY),
        ({"type": "Non-covered", "rating": "AA"}, 44),
        ({"type": "Italian government bonds", "country": "IT"}, EXEMPT),
        ({"type": "government", "rating": "government"}, EXEMPT),
        ({"issuer": "European Investment Bank", "currency": "USD"}, EXEMPT),
        ({"issuer": "ESM", "type": "supranational"}, EXEMPT),
        ({"issuer": "ESM"}, COMPANY),
        ({"issuer": "European Union Insurance AG"}, COMPANY),
        ({"name": "INTL BK RECON & DEVELOP 2.5 2029"}, EXEMPT),
        ({"cusip": "'912828ZA1'", "currency": "USD"}, OTHER_STATE),
        ({"type": "Sovereign", "sector": "Government Related", "country": "IT"}, EXEMPT),
        ({"type": "Treasury", "sector": "Government & Agency", "country": "IT"}, EXEMPT),
        ({"type": "government", "isin": "EU000A000001"}, EXEMPT),
        ({"type": "multilateral"}, EXEMPT),
        ({"type": "covered bond"}, COMPANY),
        ({"type": "Pfandbrief", "rating": "AA"}, 36),
        ({"rating": "D"}, 300),
    ],
)
def test_a_bond_is_charged_by_its_class(terms, wanted):
    assert spread_charge(**terms) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("terms", "day", "wanted"),
    [
        ({"country": "GB", "currency": "GBP"}, "2020-12-31", EXEMPT),
        ({"country": "BG"}, "2025-12-31", COMPANY),
        ({"country": "BG"}, "2026-03-31", EXEMPT),
        ({"country": "BG", "currency": "BGN"}, "2025-12-31", EXEMPT),
    ],
)
def test_membership_and_currencies_follow_the_valuation_date(terms, day, wanted):
    assert spread_charge(day, type="government", **terms) == pytest.approx(wanted)


def test_countries_are_known_by_their_codes_and_names():
    names = {"de": "DE", "DEU": "DE", "Federal Republic of Germany": "DE", "Österreich": "AT", "UK": "GB", "EL": "GR"}
    names |= {"United Kingdom": "GB", "United States of America": "US", "Korea (South)": "KR", "KE": "KE"}
    names |= {"XS": None, "Eurozone": None, "": None, "N/A": None}
    assert {name: country_named(name) for name in names} == names
