"""Pensions and endowments on a table for each sex, with their flows by direct sums, for several test files."""

import numpy as np

from alm_cli import pipeline
from alm_cli.simulation.engine import plain_batch
from tests.support import spec

AGES = np.arange(20, 111)
RATES_BY_SEX = {
    "male": np.minimum(0.0004 + 0.01 * np.exp(0.1 * (AGES - 65)), 0.6),
    "female": np.minimum(0.006 * np.exp(0.1 * (AGES - 65)), 0.6),
}
RATES_BY_SEX["male"][-1] = RATES_BY_SEX["female"][-1] = 1
COUPLE = {
    "product": "annuity",
    "sex": "M",
    "age": 70,
    "benefit": 100,
    "guarantee": 3,
    "spouse_share": 0.5,
    "spouse_age": 66,
}
ENDOWMENT = {"product": "endowment", "sex": "F", "age": 60, "term": 12, "benefit": 1000, "premium": 70}
LAPSES_AND_EXPENSES = {
    "lapses": [0.2, 0.1],
    "surrender_values": [0, 0.1, 0.3],
    "expenses": {"per_policy": [9, 4], "of_premium": 0.05, "inflation": 0.02},
}
LONGEVITY = {"volatility": 0.03, "trend_volatility": 0.004, "level_uncertainty": 0.08}


def life_sections(policies, **keys):
    return {"liabilities": [{"name": "life", "policies": policies, "mortality": "q.csv"} | keys]}


def survival(sex, age, multiples=1.0):
    """To each of the next 60 birthdays, by row, on each column of multiples of the force."""
    staying = np.append(1 - RATES_BY_SEX[sex][age - 20 :], np.zeros(60))[:60, None]
    return np.cumprod(staying**multiples, axis=0)


def couple_flows(member, spouse):
    member = np.where(np.arange(1, 61)[:, None] <= 3, 1, member)
    return 100 * (member + 0.5 * spouse * (1 - member))


def endowment_flows(alive, lapses):
    """At times 0 to 12, from the chances or the facts of being alive and of lapsing in each year."""
    flows, in_force, before = np.zeros((13, alive.shape[1])), 1.0, 1.0
    for year in range(12):
        flows[year] += in_force * before * (-70 * 0.95 + (4 if year else 9) * 1.02**year)
        lapsing = lapses[year] * (year < 11)
        flows[year + 1] += (
            1000
            * in_force
            * (before - alive[year] + alive[year] * (lapsing * [0, 0.1, 0.3][min(year, 2)] + (year == 11)))
        )
        in_force, before = in_force * (1 - lapsing), alive[year]
    return flows


def sampled(sections, paths, with_revaluation=False):
    measures = ["pad", "target_capital"] if with_revaluation else ["pad"]
    projection = pipeline.load(spec(**sections, measures=measures, simulation={"steps_per_year": 1})).runs[0].project()
    return plain_batch(projection, projection.grid, 3, 0, paths)
