"""Concentration risk, against direct sums."""

from math import hypot

import pytest

from tests.measures.solvency.support import charges, formula, holding, zero
from tests.support import flat, value


def test_concentration_is_each_issuers_excess_over_its_threshold():
    bonds = [zero(60, 2, "A", issuer="a"), zero(40, 3, "A", issuer="a"), zero(50, 2, "BBB", issuer="b"), zero(850, 2)]
    found = value(curve=flat(0), assets={"bonds": {"holdings": bonds}}, measures=formula(segments={"claims": "none"}))
    assert charges(found)["concentration"] == pytest.approx(hypot(0.21 * (100 - 30), 0.27 * (50 - 15)))
    assert charges(found)["spread"] == pytest.approx(0.014 * (60 * 2 + 40 * 3) + 0.025 * 50 * 2)


def test_lots_of_one_bond_are_one_name():
    lots = [zero(100, 4, "BB", isin="FR0000000001", name=f"lot {number}") for number in range(10)]
    assert charges(value(**holding(lots)))["concentration"] == pytest.approx(0.73 * 985)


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
