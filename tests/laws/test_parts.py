"""Contributions add up, and no figure by risk exceeds what can be lost."""

import pytest

from tests.laws.insurers import adjustment_examples, figures, insurer, loaded, valued, with_measures

MARKET_RISKS_OF_ASSETS = {"equity": "equity", "spreads": "bonds", "defaults": "bonds", "bonds": "bonds"}
"""The risks that bear on one sector alone."""


def assert_parts_add_up(spec):
    found = figures(with_measures(spec, ["pad", "target_capital", "solvency", "stresses"]))
    sheet = loaded(spec).sheet
    shares = found.of("capital_requirement", "simulation")
    total = shares.pop("total")
    assert sum(shares.values()) == pytest.approx(total, abs=1e-6)
    alone = found.of("standalone_requirement", "simulation")
    saving = found("capital_diversification", "simulation")
    assert sum(alone.values()) + shares.get("spread_income", 0) - saving == pytest.approx(total, abs=1e-6)
    assert abs(shares.get("interaction", 0)) <= 0.25 * sum(map(abs, alone.values())) + 1e-6
    for risk, sector in MARKET_RISKS_OF_ASSETS.items():
        assert alone.get(risk, 0) <= sheet.value().sectors[sector]
    for method in "var", "es":
        assert sum(found.of("capital_contribution", method).values()) == pytest.approx(found("target_surplus", method))
    estimates = found.of("central_estimate", "risk_free")
    assert sum(estimates[name] for name in sheet.book.blocks) == pytest.approx(estimates["total"])


def test_parts_of_a_liability(liability):
    assert_parts_add_up(insurer([liability]))


def test_parts_of_a_holding(holding):
    assert_parts_add_up(insurer(holding=holding, strategy="constant_mix"))


def test_parts_of_a_mixture(mixed):
    assert_parts_add_up(insurer(**mixed))


@pytest.mark.parametrize("money", ["", "+indexed", "+in dollars"])
def test_no_risk_costs_more_than_an_unlimited_stop_loss_leaves(liability, money):
    """With no discounting, the net payments are at most the attachment, whatever any risk does."""
    (name,) = valued({"blocks": [f"{liability}{money}+stop loss"]})["blocks"]
    flat = {"flat": 0, "compounding": "annual"}
    spec = insurer([name], risks=["inflation", "currencies", "longevity", "lapses"])
    spec |= {
        "curve": flat,
        "currencies": {"USD": {"rate": 1, "curve": flat}},
        "assets": {"amounts": {"cash": 900, "equity": 1e-9}},
    }
    if "stop loss" not in name:  # The pair is refused by name, which `valued` has checked.
        return
    (covered,) = (own for own in loaded(spec).sheet.book.blocks.values() if not own.is_proportional)
    attachment = 0.8 * float(covered.gross.expected.amounts.cumsum().max()) * 1.02
    spec["liabilities"][0]["reinsurance"] = adjustment_examples()["stop loss"]["reinsurance"] | {
        "stop_loss": {"attachment": attachment}
    }
    (covered,) = (own for own in loaded(spec).sheet.book.blocks.values() if not own.is_proportional)
    if len(spec["liabilities"]) < len(loaded(spec).sheet.book.blocks):  # No treaty covers the premiums' exchange rate.
        del spec["model"]["currencies"]
    most = attachment - covered.expected.amounts.sum()
    found = figures(with_measures(spec, ["solvency", "cost_of_mismatch"]))
    for loss in found("capital_requirement", "simulation"), *found.of("standalone_requirement", "simulation").values():
        assert loss <= most + 0.003 * attachment
