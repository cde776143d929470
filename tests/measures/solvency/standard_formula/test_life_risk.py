"""The life shocks, against direct sums."""

from math import sqrt

import numpy as np
import pytest

from tests.measures.solvency.support import charges, formula
from tests.support import flat, value

IMMORTAL = {"rows": [{"age": age, "q": 0} for age in range(60, 70)]}


def test_the_life_module_is_the_sum_over_policies_that_each_shock_hurts():
    deaths = np.array([0.1, 0.2, 0.3])
    table = {"rows": [{"age": 60 + year, "q": q} for year, q in enumerate(deaths.tolist())]}
    policies = [{"product": product, "age": 60, "term": 3, "benefit": 100} for product in ("term", "pure_endowment")]
    found = charges(value(curve=flat(0), liabilities=[{"policies": policies, "mortality": table}], measures=formula()))
    alive = np.prod(1 - deaths)
    mortality, longevity = 100 * (alive - np.prod(1 - 1.15 * deaths)), 100 * (np.prod(1 - 0.8 * deaths) - alive)
    catastrophe = 100 * 0.0015 * np.prod(1 - deaths[1:])
    assert [found[name] for name in ("mortality", "longevity", "catastrophe")] == pytest.approx(
        [mortality, longevity, catastrophe]
    )
    joint = mortality**2 + longevity**2 + catastrophe**2 + 0.5 * mortality * (catastrophe - longevity)
    assert found["life"] == pytest.approx(sqrt(joint))


def endowment_value(lapse, surrender):
    """A pure endowment of 100 in three years, which can lapse at the end of the first two."""
    staying = (1 - lapse) ** 2
    return 100 * (staying + surrender * (1 - staying))


@pytest.mark.parametrize(
    ("lapse", "surrender", "wanted"),
    [
        (0.1, 0.3, endowment_value(0.05, 0.3) - endowment_value(0.1, 0.3)),
        (0.6, 0.3, endowment_value(0.4, 0.3) - endowment_value(0.6, 0.3)),
        (0.1, 1.5, 0.4 * (150 - endowment_value(0.1, 1.5))),
    ],
    ids=["a fall by half", "a fall of at most twenty points", "a mass lapse"],
)
def test_lapse_risk_is_the_worst_of_its_shocks(lapse, surrender, wanted):
    policy = {"product": "pure_endowment", "age": 60, "term": 3, "benefit": 100}
    block = {"policies": [policy], "mortality": IMMORTAL, "lapses": lapse, "surrender_values": surrender}
    assert charges(value(curve=flat(0), liabilities=[block], measures=formula()))["lapse"] == pytest.approx(wanted)


def test_lapse_risk_can_be_a_rise_by_half():
    """Surrender pays nothing today, so a mass lapse would be a gain."""
    policy = {"product": "pure_endowment", "age": 60, "term": 4, "benefit": 100}
    block = {"policies": [policy], "mortality": IMMORTAL, "lapses": [0, 0.2, 0], "surrender_values": [0, 1.5]}
    assert charges(value(curve=flat(0), liabilities=[block], measures=formula()))["lapse"] == pytest.approx(0.1 * 50)
