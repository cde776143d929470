"""A small mortality table and books of policies, for several test files."""

import numpy as np

from tests.support import value

Q = {age: 0.02 + 0.01 * (age - 60) for age in range(60, 79)} | {79: 1.0}
TABLE = [{"age": age, "q": q} for age, q in Q.items()]
MIXED = [
    {"product": "term", "age": 60, "term": 6, "premium": 30, "benefit": 1000, "count": 20, "frequency": 1},
    {
        "product": "annuity",
        "age": 62,
        "in_force": 1.25,
        "term": 8,
        "benefit": 5,
        "count": 300,
        "frequency": 2,
        "benefit_growth": 0.03,
    },
    {
        "product": "endowment",
        "age": 65,
        "in_force": 0.4,
        "term": 5,
        "premium": 50,
        "benefit": 900,
        "count": 1,
        "frequency": 4,
    },
    {
        "product": "deferred annuity",
        "age": 60,
        "deferment": 2,
        "premium": 80,
        "benefit": 60,
        "count": 6,
        "frequency": 1,
    },
]
TERM = {"product": "term", "age": 60, "term": 2, "benefit": 100}


def life(policies, mortality=None, **more):
    return [{"name": "life", "policies": policies, "mortality": {"rows": TABLE} | (mortality or {})} | more]


def flows(policies, mortality=None, **more):
    table = value(valuation_date="2025-12-31", liabilities=life(policies, mortality, **more)).results.cash_flows
    return dict(zip(table["time"].round(9), table["amount"], strict=True))


def survivors(age, constant_force=False, multiplier=1):
    """Of lives aged 60, by the textbook."""
    rates = {x: min(q * multiplier, 1) if q < 1 else 1 for x, q in Q.items()}
    whole, part = int(age + 1e-9), max(age - int(age + 1e-9), 0)
    alive, q = np.prod([1 - rates.get(x, 1) for x in range(60, whole)]), rates.get(whole, 1)
    return alive * ((1 - q) ** (part if part > 1e-9 else 0) if constant_force else 1 - part * q)


def from_file(name, **options):
    return {"rows": None, "file": name} | options
