"""What the tests of the assets share: specs that hold a table, example bonds, and QuantLib set-ups."""

import re
from math import exp

import numpy as np
import QuantLib as ql
import yaml

from tests.support import flat, value, write

MOVING = {"spread_volatility": 0.45, "mean_reversion": 0.2}
MATRIX = np.array([[0.8, 0.15, 0.05], [0.1, 0.7, 0.2]])
ROWS = [{"from": name, "A": a, "B": b, "default": d} for name, (a, b, d) in zip("AB", MATRIX.tolist(), strict=True)]
RATINGS = {"transitions": ROWS, "recovery": 0.4, "issuer_correlation": 0.3, "spreads": {"A": 0.01, "B": 0.04}}
BONDS = [
    {
        "issuer": f"i{n % 4}",
        "rating": "AB"[n % 2],
        "face": 10 + n,
        "coupon": 0.04,
        "maturity": 2 + 3 * n,
        "frequency": 1,
    }
    | {"spread": 0.01 + 0.005 * n}
    for n in range(7)
]
CASH = {"name": "cash", "face": 1000}
FORWARD = {"type": "forward sale", "face": 1000, "currency": "USD", "forward_rate": 0.88, "maturity": 2}
INFLATION_SWAP = {"type": "inflation receiver", "face": 1000, "coupon": 0.025, "maturity": 7}
TODAY = ql.Date(31, 12, 2025)
DAYS = ql.Actual365Fixed()
USD = {"currency": "EUR", "currencies": {"USD": {"rate": 0.9, "curve": flat(0.05)}}}
CAPITAL = {"target_capital": {"methods": "var"}}
BOND = 100 * (0.04 * exp(-0.03) + 1.04 * exp(-0.06))


def worth(row, **sections):
    return reconciled([row, CASH], **sections)["value"][0]


def held(rows, options=None, **sections):
    table = {"file": write("h.csv", rows), "frequency": 1} if isinstance(rows, str) else {"rows": rows}
    return {"valuation_date": "2025-12-31", "assets": {"bonds": {"holdings": table | (options or {})}}} | sections


def reconciled(*arguments, **sections):
    return value(**held(*arguments, **sections)).results["reconciliation"]


def schedule(start, end, period):
    return ql.Schedule(start, end, ql.Period(period), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, 0, False)


def quantlib_curve(rate):
    ql.Settings.instance().evaluationDate = TODAY
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAYS))


def cures(message):
    """The settings that a message offers, as a spec would have them."""
    offered = re.search(r"Add  (.*?)  to assets", message)[1]
    return [yaml.safe_load(setting) for setting in offered.split("  or  ")]
