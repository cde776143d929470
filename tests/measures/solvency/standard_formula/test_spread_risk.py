"""Spread risk, against direct sums."""

import pytest

from tests.measures.solvency.support import charges, holding, zero
from tests.support import flat, refusal, value


def test_a_securitisation_is_charged_at_the_specs_factor_or_refused():
    bonds = [zero(1000, 4, "AAA", type="CLO", price=100), zero(100, 9, "BBB-", name="Loans 1 RMBS", price=100)]
    assert "AAA: FACTOR" in refusal(**holding(bonds))
    assert "BBB-: FACTOR" in refusal(**holding(bonds, securitisation_factors={"AAA": 0.01}))
    found = value(**holding(bonds, securitisation_factors={"AAA": 0.01, "any": 0.197}))
    assert charges(found)["spread"] == pytest.approx(1000 * 0.04 + 100)


def test_a_foreign_bonds_duration_is_at_its_own_currencys_yield():
    sections = holding([zero(1000, 4, "BBB", currency="USD")])
    sections["currencies"] = {"USD": {"rate": 1, "curve": flat(0.1, "annual")}}
    assert charges(value(**sections))["spread"] == pytest.approx(1000 / 1.1**4 * 0.025 * 4 / 1.1)
