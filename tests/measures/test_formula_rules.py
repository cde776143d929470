"""The standard formula's rules for classes of bond, several currencies and 2027, against direct sums."""

import csv
from math import hypot

import numpy as np
import pytest

from alm_cli import pipeline
from alm_cli.countries import country_named
from alm_cli.curves.curve import Curve
from alm_cli.curves.shocks import InterestShock, shock_table
from tests.assets.test_kinds import cures
from tests.measures.test_solvency import FORMULA, charges, formula, zero
from tests.support import ROOT, eiopa_workbook, flat, payments, real, refusal, spec, value, write

NO_RISK = {"segments": {"claims": "none"}}
OTHERS = {code: {"rate": 1, "curve": flat(0)} for code in ("USD", "GBP", "BGN", "SEK")}
COMPANY, OTHER_STATE, EXEMPT = 100, 56, 0
"""The spread charges on 1,000 rated BBB, with a duration of 4."""


def holding(table, day="2025-12-31", **keys):
    market = {"valuation_date": day, "curve": flat(0), "currency": "EUR", "currencies": OTHERS}
    return market | {"assets": {"bonds": {"holdings": table}}, "measures": formula(**NO_RISK, **keys)}


def spread_charge(day="2025-12-31", **terms):
    return charges(value(**holding([zero(1000, 4, "BBB") | terms], day)))["spread"]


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


def test_lots_of_one_bond_are_one_name():
    lots = [zero(100, 4, "BB", isin="FR0000000001", name=f"lot {number}") for number in range(10)]
    assert charges(value(**holding(lots)))["concentration"] == pytest.approx(0.73 * 985)


def test_a_securitisation_is_charged_at_the_specs_factor_or_refused():
    bonds = [zero(1000, 4, "AAA", type="CLO", price=100), zero(100, 9, "BBB-", name="Loans 1 RMBS", price=100)]
    assert "AAA: FACTOR" in refusal(**holding(bonds))
    assert "BBB-: FACTOR" in refusal(**holding(bonds, securitisation_factors={"AAA": 0.01}))
    found = value(**holding(bonds, securitisation_factors={"AAA": 0.01, "any": 0.197}))
    assert charges(found)["spread"] == pytest.approx(1000 * 0.04 + 100)


def test_concentration_has_separate_names_and_leaves_out_cash_and_derivatives():
    bonds = [zero(300, 2, "AAA", issuer="bank", type="covered"), zero(100, 2, "A", issuer="bank")]
    bonds += [zero(200, years, "BBB", type="government", country="US", currency="USD") for years in (2, 3)]
    bonds += [{"name": "cash", "face": 700, "currency": "GBP"}, {"name": "cash", "face": 500}]
    bonds += [{"type": "receiver", "face": 1000, "coupon": 0.05, "maturity": 5, "frequency": 1}]
    sections = holding(bonds, sectors={"shares": "equity_type_1"})
    sections["assets"] |= {"amounts": {"shares": 200, "cash": 900}, "strategy": "buy_and_hold"}
    found = value(**sections)
    assert charges(found)["concentration"] == pytest.approx(hypot(0.12 * 150, 0.21 * 70, 0.21 * 385))
    assert {"spread_covered", "concentration_other_states"} <= set(found.results["rules"]["table"])


def test_a_foreign_bonds_duration_is_at_its_own_currencys_yield():
    sections = holding([zero(1000, 4, "BBB", currency="USD")])
    sections["currencies"] = {"USD": {"rate": 1, "curve": flat(0.1, "annual")}}
    assert charges(value(**sections))["spread"] == pytest.approx(1000 / 1.1**4 * 0.025 * 4 / 1.1)


def test_each_currencys_interest_loss_is_that_of_a_run_on_its_own_shocked_curve():
    curve = {"file": eiopa_workbook(), "volatility_adjustment": True, "max_age_days": 999}
    kroner = {"NOK": {"rate": 0.1, "curve": curve | {"name": "Norway"}}}
    owed = [*payments({40: 1000}), payments({30: 9000}, "abroad")[0] | {"currency": "NOK"}]
    runs = {"home": {"curve": {"shock": "down"}}, "away": {"currencies": {"NOK": {"curve": {"shock": "down"}}}}}
    for day, regime in ("2025-12-31", 2016), ("2027-03-31", 2027):
        found = value(
            valuation_date=day,
            currency="EUR",
            curve=curve | {"name": "Euro"},
            currencies=kroner,
            liabilities=owed,
            assets={"amounts": {"cash": 2000}},
            measures={"central_estimate": {}} | formula(regime, segments={"claims": "none", "abroad": "none"}),
            runs=runs,
        )
        losses = [found("own_funds", FORMULA) - found("own_funds", FORMULA, run=run) for run in runs]
        assert min(losses) > 10
        assert found("capital_requirement", FORMULA, segment="interest") == pytest.approx(sum(losses))


def test_from_2027_a_published_volatility_adjustment_is_held_in_the_forward_rates():
    """The workbook's two sheets converge at different speeds, and the basic one's sizes the shock."""
    curve = {"file": real("curves/EIOPA_RFR_20251231_Term_Structures.xlsx"), "name": "Euro"}
    sections = {"liabilities": payments({50: 1000}), "measures": formula(2027, **NO_RISK)}
    shares = []
    for has_adjustment in False, True:
        found = value(**sections, curve=curve | {"volatility_adjustment": has_adjustment}, assets={"market_value": 0})
        shares.append(charges(found)["interest"] / found("own_funds", FORMULA))
    assert shares[1] == pytest.approx(shares[0])


def eiopas_example():
    """The figures of EIOPA's example of May 2026, as a third party's port of its workbook has them."""
    with (ROOT / "tests" / "data" / "extrapolation_2027.csv").open() as file:
        return [{name: float(cell) for name, cell in row.items() if cell} for row in csv.DictReader(file)]


class Adjusted(Curve):
    """The example's volatility adjustment: on the forward rates up to 20 years, and a share on the last liquid one."""

    def __init__(self, basic):
        self.basic = basic

    def discount(self, times):
        years = np.minimum(times, 20) - 0.33 * np.expm1(-0.11 * np.maximum(times - 20, 0)) / 0.11
        return self.basic.discount(times) / 1.0034**years


def examples_curve(example, **liquid_forward):
    extrapolation = {"method": "ultimate_forward_rate", "ultimate_forward_rate": 0.033, "first_smoothing_point": 20}
    quotes = [{"term": row["term"], "rate": row["swap"]} for row in example if "swap" in row]
    curve = {"rows": quotes, "quotes": "swap", "frequency": 1}
    curve["extrapolation"] = extrapolation | {"alpha": 0.11} | liquid_forward
    return pipeline.load(spec(curve=curve)).runs[0].curve.quoted.basic


@pytest.mark.parametrize("direction", ["up", "down"])
def test_shocked_curves_are_those_of_eiopas_example(direction):
    example = eiopas_example()
    terms = np.array([row["term"] for row in example])
    shock = InterestShock(direction, 2027, shock_table(2027))

    def assert_gives(curve, basic, column, tolerance):
        wanted = [row[column] for row in example]
        assert shock.applied_to(curve, basic).zero_rate(terms, "annual") == pytest.approx(wanted, abs=tolerance)

    quoted = examples_curve(example, weights={row["term"]: row["weight"] for row in example if "weight" in row})
    assert_gives(quoted.curve, quoted, direction, 6e-8)
    assert_gives(Adjusted(quoted.curve), quoted, f"{direction}_adjusted", 6e-8)
    finished = examples_curve(example, last_liquid_forward_rate=quoted.parameters["last_liquid_forward_rate"])
    assert_gives(finished.curve, finished, direction, 1e-5)


def test_the_floor_comes_after_the_volatility_adjustment():
    basic = pipeline.load(spec(curve=flat(-0.005, "annual"))).runs[0].curve.quoted.basic
    shock = InterestShock("down", 2027, shock_table(2027))
    one_year = np.ones(1)
    assert shock.applied_to(basic.curve, basic).zero_rate(one_year, "annual") == pytest.approx([-0.0125])
    unfloored = 1 - 0.005 * (1 - 0.58) - 0.0116
    with_adjustment = shock.applied_to(Adjusted(basic.curve), basic)
    assert with_adjustment.zero_rate(one_year, "annual") == pytest.approx([unfloored * 1.0034 - 1])


def test_the_notes_say_how_a_long_end_was_shocked():
    sections = {
        "liabilities": payments({50: 1000}),
        "measures": formula(2027, **NO_RISK),
        "assets": {"amounts": {"cash": 900}},
    }
    published = value(**sections, curve={"file": eiopa_workbook(), "name": "Euro"})
    assert (
        "recovered from its extrapolated part"
        in published.row("capital_requirement", FORMULA, segment="interest")["note"]
    )
    quoted = value(**sections, curve={"rows": [{"term": 20, "rate": 0.02}], "compounding": "annual"})
    assert charges(quoted)["interest"] > 1.5 * charges(published)["interest"]
    assert any("shocked one by one" in warning for warning in quoted.results.warnings)


@pytest.mark.parametrize(
    ("regime", "treaty", "keys", "factor"),
    [
        (2016, None, {}, 0.8),
        (2027, None, {}, 1),
        (2027, {"quota_share": 0.5}, {}, 0.75),
        (2027, {"stop_loss": {"attachment": 1e-3}}, {}, 0.9),
        (2027, None, {"non_proportional_cover": ["first", "second"]}, 0.8),
    ],
)
def test_from_2027_premium_risk_is_cut_only_for_blocks_with_cover(regime, treaty, keys, factor):
    blocks = [*payments({1: 1e-9}, "first"), *payments({1: 1e-9}, "second")]
    blocks[0] |= {"reinsurance": treaty, "coefficient_of_variation": 0.1}
    names = "first", "second"
    keys = keys | {"segments": dict.fromkeys(names, "motor_liability"), "premiums": dict.fromkeys(names, 500)}
    found = value(liabilities=blocks, measures=formula(regime, **keys))
    assert charges(found)["non_life"] == pytest.approx(3 * 0.1 * 1000 * factor)
    assert "non-life lapse risk" in found.results.manifest["not_modelled"]["base"]


@pytest.mark.parametrize(("regime", "is_idle"), [(2016, True), (2027, False)])
def test_cover_that_is_stated_before_it_counts_is_remarked_on(regime, is_idle):
    found = value(measures=formula(regime, **NO_RISK, non_proportional_cover="claims"))
    assert any("no effect until 30 January 2027" in warning for warning in found.results.warnings) is is_idle


def test_the_symmetric_adjustment_is_held_within_its_regimes_limit():
    keys = NO_RISK | {"sectors": {"shares": "equity_type_1"}, "symmetric_adjustment": -0.13}
    assets = {"amounts": {"shares": 100}}
    assert "Write -10%" in refusal(assets=assets, measures=formula(2016, **keys))
    assert charges(value(assets=assets, measures=formula(2027, **keys)))["equity"] == pytest.approx(26)


@pytest.mark.parametrize(("product", "could_share_profits"), [("annuity", False), ("endowment", True)])
def test_the_life_risks_that_are_left_out_are_named(product, could_share_profits):
    policies = [{"product": product, "age": 60, "term": 2, "benefit": 100}]
    mortality = {"rows": [{"age": age, "q": 0.1} for age in (60, 61, 62)]}
    found = value(liabilities=[{"policies": policies, "mortality": mortality}], measures=formula())
    left_out = found.results.manifest["not_modelled"]["base"]
    assert "disability and revision risk" in left_out
    assert ("the loss-absorbing capacity of provisions" in left_out) == could_share_profits
    assert "non-life lapse risk" not in left_out
