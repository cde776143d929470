"""Examples of blocks of policies."""

from alm_cli.spec.examples import Examples

_MORTALITY = {"rows": [{"age": age, "q": min(0.0007 * 1.1 ** (age - 35), 1.0)} for age in range(35, 113)]}
"""A table whose rates rise by 10% with each year of age, until they reach 1."""


def policy_examples(size: float) -> Examples:
    """A small block of each kind of business, by name, with amounts in proportion to `size`."""
    annuity = {"product": "annuity", "age": 88, "benefit": 6 * size, "count": 40}
    pension = {
        "product": "annuity",
        "age": 84,
        "in_force": 2.4,
        "frequency": 4,
        "current_benefit": size,
        "count": 40,
        "guarantee": 5,
        "spouse_share": 0.5,
        "spouse_age": 88,
        "indexation": "inflation",
        "indexation_cap": 0.03,
        "indexation_floor": 0,
    }
    term = {"product": "term", "age": 62, "in_force": 1.5, "term": 9, "benefit": 300 * size, "premium": 3 * size}
    endowment = {"product": "endowment", "age": 60, "in_force": 2, "term": 8, "benefit": 40 * size, "premium": 4 * size}
    deferred = {"product": "deferred_annuity", "age": 70, "deferment": 3, "term": 8, "benefit": 4 * size, "count": 50}
    contract = [
        {"product": "bond", "time": 2, "certain": 3, "on_death": 10},
        {"product": "bond", "time": 5, "certain": 2, "if_alive": 20, "on_death": 10},
    ]
    expenses = {"per_policy": 0.3 * size, "of_premium": 0.05, "inflation": 0.02}
    assumptions = {"lapses": [0.1, 0.06], "expenses": expenses}

    blocks: Examples = {
        "annuities": {"policies": [annuity]},
        "pensions": {"policies": [pension], "deaths": "auto", "expenses": {"per_policy": 0.1 * size}},
        "term assurance": {"policies": [term | {"count": 400}], "deaths": "normal"} | assumptions,
        "endowments": {"policies": [endowment | {"count": 60}], "surrender_values": [0.1, 0.2, 0.4]} | assumptions,
        "deferred annuities": {"policies": [deferred | {"guarantee": 4}], "deaths": "expected"},
        "own contracts": {
            "policies": [{"product": "bond", "age": 75, "benefit": size, "count": 50}],
            "contracts": contract,
        },
    }
    return {name: {**block, "mortality": _MORTALITY} for name, block in blocks.items()}
