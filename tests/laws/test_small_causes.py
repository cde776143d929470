"""A small cause has a small effect."""

from itertools import pairwise

import pytest

from alm_cli.assets.keys.kinds import holding_examples
from tests.laws.insurers import (
    FORMULA,
    block,
    can_migrate,
    figures,
    insurer,
    loaded,
    merged,
    risk_examples,
    with_measures,
)
from tests.laws.insurers import assert_same as assert_figures_agree

AMOUNTS = {
    "central_estimate", "market_value", "required_assets", "cost_of_mismatch", "target_capital", "capital_requirement",
    "standalone_requirement", "risk_margin", "own_funds", "surplus_change", "risk_adjustment", "additional_reserve",
    "money_duration",
}  # fmt: skip
MEASURES = ["pad", "cost_of_mismatch", "target_capital", "solvency", "stresses", "risk_adjustment", "duration"]
EXPOSED = ("uncertain+indexed+in dollars", "endowments", "annuities")
"""Blocks that between them feel every risk."""


def assert_close(changed, spec, within, measures=MEASURES, errors=0):
    """No amount moves by more than this, and this many standard errors. Each insurer has assets of about 1,000."""
    found, wanted = (figures(with_measures(own, measures)) for own in (changed, spec))
    amounts = {key: value for key, value in wanted.overall().items() if key[0] in AMOUNTS}
    allowed = {key: errors * (error + found.errors.get(key, 0)) for key, error in wanted.errors.items()}
    assert_figures_agree(found, amounts, relative=0, absolute=within, errors=allowed)


def test_a_tiny_block(liability):
    """The first block has the longest term and the others pay on its dates, so that the paths stay the same."""
    flows = [{"time": half / 2, "amount": 20} for half in range(1, 61)]
    spec = insurer() | {"liabilities": [{"name": "long", "cash_flows": flows, "coefficient_of_variation": 0.1}]}
    tiny = spec | {"liabilities": [*spec["liabilities"], block(liability, 1e-6)]}
    assert_close(tiny, spec, 0.05, errors=3)


def test_a_tiny_block_beside_a_mixture(mixed):
    spec = insurer(**mixed)
    tiny = {"name": "tiny", "cash_flows": [{"time": 1, "amount": 1e-4}], "coefficient_of_variation": 0.1}
    assert_close(spec | {"liabilities": [*spec["liabilities"], tiny]}, spec, 0.01)


@pytest.mark.parametrize("lines", [1, 2, 4])
def test_a_tiny_block_that_is_correlated_with_calibrated_lines(lines):
    blocks = [block("calibrated") | {"name": f"line {number}"} for number in range(4)]
    spec = merged(
        insurer(risks=[]), {"liabilities": [*blocks, block("uncertain", 1e-6)], "simulation": {"paths": 4000}}
    )
    correlations = {"uncertain": {f"line {number}": 0.3 for number in range(lines)}}
    linked = merged(spec, {"model": {"liability_correlations": correlations}})
    assert_close(linked, spec, 0.01, ["pad", "solvency", "risk_adjustment"])


def test_a_tiny_holding(holding):
    spec = insurer()
    rows = holding_examples(1e-6)[holding].get("holdings") or holding_examples(1e-6)["plain"]["holdings"]
    rows = [{"rating": "government" if "coupon" in row else None} | row | {"issuer": "second"} for row in rows]
    (first,) = spec["assets"]["bonds"]["holdings"]
    tiny = merged(spec, {"assets": {"bonds": {"holdings": [first, *rows]}}})
    assert_close(tiny, spec, 0.05, errors=3)
    tested = {"measures": {"adequacy": {"reinvestment_term": "horizon"}}}
    found, wanted = (figures(own | tested) for own in (tiny, spec))
    reserves = {key: value for key, value in wanted.items() if key[0] == "additional_reserve" and key[3]}
    assert_figures_agree(found, reserves, absolute=0.05)


def test_a_stop_loss_that_never_pays(liability):
    """A deposit can have none, so it is given a quota share of nothing."""
    spec = insurer([liability], risks=["longevity", "lapses"])
    is_account = any(own.account for own in loaded(spec).sheet.book.blocks.values())
    cover = {"quota_share": 1e-9} if is_account else {"stop_loss": {"attachment": 1e9, "limit": 1}}
    covered = spec | {"liabilities": [block(liability) | {"reinsurance": cover}]}
    assert_close(covered, spec, 0.01, ["solvency", "risk_adjustment"])


def test_a_call_that_is_never_exercised():
    bond = {"face": 1000, "coupon": 0.06, "maturity": 20, "frequency": 1, "rating": "BBB", "spread": 0.02}
    spec = insurer(["certain"], risks=["spreads"])
    plain, callable_ = (
        merged(spec, {"assets": {"bonds": {"holdings": [bond | terms]}}})
        for terms in ({}, {"first_call": 2, "call_price": 200})
    )
    assert_close(callable_, plain, 0.5, ["solvency", "stresses"])


def test_a_tiny_volatility_gives_nearly_the_certain_figure(risk, holding):
    certain = insurer(EXPOSED[:2], holding if risk != "defaults" or can_migrate(holding) else "priced", risks=[])
    none, tiny = (merged(certain, {"model": risk_examples(size)[risk]}) for size in (0, 1e-6))
    measures = ["pad", "solvency"]
    assert_close(tiny, none, 0.5, measures)
    if risk != "defaults":  # Its keys also price the bonds that have no spread of their own.
        assert_close(none, certain, 0.02, measures)


def test_a_tiny_correlation_between_risks():
    spec = insurer(EXPOSED)
    drivers = ["equity", "spreads", "defaults", "inflation", "USD", "longevity", "lapses"]
    linked = merged(spec, {"model": {"correlations": {"rates": dict.fromkeys(drivers, 1e-6)}}})
    assert_close(linked, spec, 0.05)


def test_a_tiny_correlation_between_blocks(liability):
    spec = merged(insurer([liability, "simulated+quota share"], risks=[]), {"simulation": {"paths": 2000}})
    spec["liabilities"][1] = block("uncertain") | {"name": "other"}
    linked = merged(spec, {"model": {"liability_correlations": 1e-6}})
    assert_close(linked, spec, 0.05, ["pad", "solvency", "risk_adjustment"], errors=3)


@pytest.mark.parametrize(
    ("correlation", "words"), [(0.01, "between fire and motor stands in place of the"), (0, "0 counts as not given")]
)
def test_a_tiny_correlation_between_calibrated_lines_says_what_it_does(correlation, words):
    blocks = [block("calibrated") | {"name": name} for name in ("motor", "fire")]
    spec = merged(insurer(risks=[]), {"liabilities": blocks, "model": {"liability_correlations": correlation}})
    warnings = figures(with_measures(spec, ["solvency"])).warnings
    assert any(words in warning for warning in warnings)


@pytest.mark.parametrize("maturity", [1 / 365, 0.5, 1 - 1 / 365, 1, 2 - 1 / 365, 2])
@pytest.mark.parametrize("terms", [{}, {"first_call": 0.001, "coupon": 0.2, "frequency": 1}], ids=["zero", "callable"])
def test_a_maturity_a_day_later(maturity, terms):
    """Forty issuers, of which one in twelve fails each year."""

    def holding(years):
        bond = {"face": 25, "coupon": 0, "maturity": years, "frequency": 1, "rating": "BB", "spread": 0.04} | terms
        if terms:
            bond |= {"first_call": years, "maturity": years + 1}
        rows = [bond | {"issuer": f"issuer {number}"} for number in range(40)]
        return merged(insurer(["certain"], risks=["rates", "defaults"]), {"assets": {"bonds": {"holdings": rows}}})

    found, wanted = (
        figures(with_measures(holding(years), ["pad", "solvency"])) for years in (maturity + 1 / 365, maturity)
    )
    has_new_coupon = terms and maturity % 1 == 0
    for key in ("capital_requirement", "simulation", "total", ""), ("pad", "total", "total", ""):
        allowed = 1 + 3 * (found.errors[key] + wanted.errors[key]) + 0.25 * abs(wanted[key]) * bool(has_new_coupon)
        assert found[key] == pytest.approx(wanted[key], abs=allowed)


def test_one_more_annuitant_beside_profitable_term_business():
    """The book's net value passes through nil on the way."""
    term = block("term assurance") | {"lapses": None, "expenses": None}
    term["policies"] = [term["policies"][0] | {"premium": 6}]
    margins, values = [], []
    for count in range(70, 150, 10):
        annuities = block("annuities")
        annuities["policies"] = [annuities["policies"][0] | {"count": count}]
        found = figures(with_measures(insurer(risks=["longevity"]) | {"liabilities": [annuities, term]}, ["solvency"]))
        margins.append([found("risk_margin", method) for method in ("simulation", FORMULA)])
        values.append(found("central_estimate", "risk_free"))
    assert min(values) < 0 < max(values)
    for before, after in pairwise(margins):
        assert after == pytest.approx(before, rel=0.2)


@pytest.mark.parametrize("derivative", ["swap", "inflation swap", "currency forward"])
def test_a_tiny_derivative_leaves_the_bonds_payments_reinvested(derivative):
    """It ends on a step of the grid, and the book is in its currency already, so that the paths stay the same."""
    spec = with_measures(insurer(["uncertain+in dollars"], strategy="constant_mix"), ["central_estimate", "pad"])
    rows = [*spec["assets"]["bonds"]["holdings"], holding_examples(1e-6)[derivative]["holdings"][0] | {"maturity": 2}]
    table = {"rows": rows} | ({"proceeds": "reinvested"} if derivative == "swap" else {})
    hedged = spec | {"assets": spec["assets"] | {"bonds": {"holdings": table}}}
    assert_figures_agree(figures(hedged), figures(spec), relative=1e-3, absolute=1e-2)


def test_a_swap_that_has_the_bonds_payments_lent_as_cash_says_so_until_that_is_chosen():
    spec = with_measures(insurer(["uncertain"], strategy="constant_mix"), ["central_estimate", "pad"])
    rows = [*spec["assets"]["bonds"]["holdings"], holding_examples(1e-6)["swap"]["holdings"][0]]
    unsaid, chosen = (
        figures(spec | {"assets": spec["assets"] | {"bonds": {"holdings": table}}})
        for table in ({"rows": rows}, {"rows": rows, "proceeds": "cash"})
    )
    assert unsaid == chosen
    (warning,) = unsaid.warnings - chosen.warnings
    assert "lent as cash" in warning
    assert "proceeds: reinvested" in warning
