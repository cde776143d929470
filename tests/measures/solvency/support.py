"""Specs and look-ups that the tests of solvency share."""

from tests.support import EQUITY, HULL_WHITE, eiopa_workbook, flat, payments, value

FORMULA = "standard_formula"
DOLLARS = {"currency": "EUR", "currencies": {"USD": {"rate": 0.5, "curve": flat(0)}}}
RISKY = {
    "liabilities": [payments({1: 300, 8: 700})[0] | {"coefficient_of_variation": 0.05}],
    "assets": {"amounts": {"bonds": 800, "equity": 300}, "bonds": {"duration": 3, "credit_spread": 0.01}},
    "model": {"rates": HULL_WHITE, "sectors": EQUITY, "credit": {"spread_volatility": 0.4, "mean_reversion": 0.3}},
    "simulation": {"paths": 4000, "steps_per_year": 2},
    "measures": ["solvency"],
}
CASH = {"amounts": {"cash": 2000}}
MOTOR = {"claims": "motor_liability"}
NO_RISK = {"segments": {"claims": "none"}}
OTHERS = {code: {"rate": 1, "curve": flat(0)} for code in ("USD", "GBP", "BGN", "SEK")}
COMPANY, OTHER_STATE, EXEMPT = 100, 56, 0
"""The spread charges on 1,000 rated BBB, with a duration of 4."""


def formula(regime=2016, methods=(FORMULA,), **keys):
    return {"solvency": {"methods": list(methods), "regime": regime, FORMULA: keys}}


def zero(face, maturity, rating="government", **more):
    return {"face": face, "coupon": 0, "maturity": maturity, "frequency": 1, "rating": rating, "spread": 0} | more


def charges(figures):
    rows = (r for r in figures.rows if (r["measure"], r["method"]) == ("capital_requirement", FORMULA))
    return {row["segment"]: row["value"] for row in rows}


def adjusted(is_adjusted=True, **sections):
    """On a basic curve of 2%, with an adjustment of 0.2%."""
    curve = {"file": eiopa_workbook(), "name": "Euro", "volatility_adjustment": is_adjusted}
    return value(valuation_date="2025-11-30", currency="EUR", curve=curve, **sections)


def holding(table, day="2025-12-31", **keys):
    market = {"valuation_date": day, "curve": flat(0), "currency": "EUR", "currencies": OTHERS}
    return market | {"assets": {"bonds": {"holdings": table}}, "measures": formula(**NO_RISK, **keys)}


def spread_charge(day="2025-12-31", **terms):
    return charges(value(**holding([zero(1000, 4, "BBB") | terms], day)))["spread"]
