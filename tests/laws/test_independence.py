"""A figure is the same, within its error, whatever else the run measures. So are its warnings."""

from tests.laws.insurers import assert_same, figures, insurer, with_measures

NEEDS = {"best_mix": ["solvency"]}
"""A measure that takes its settings from another."""


def assert_independent(**arguments):
    whole = with_measures(insurer(**arguments))
    together = figures(whole)
    heard = set()
    for name in whole["measures"]:
        alone = figures(with_measures(insurer(**arguments), [name, *NEEDS.get(name, [])]))
        assert alone.keys() <= together.keys()
        errors = {key: 3 * (error + together.errors[key]) for key, error in alone.errors.items()}
        assert_same(alone, together, errors=errors, absolute=1e-4)
        heard |= alone.warnings
    assert heard == together.warnings


def test_measures_of_a_liability(liability):
    assert_independent(blocks=[liability])


def test_measures_of_a_holding(holding):
    assert_independent(holding=holding)


def test_measures_of_a_mixture(mixed):
    assert_independent(**mixed)
