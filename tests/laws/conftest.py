"""A law names what it is to be tried on, and is given every example of that."""

import pytest

from alm_cli.assets.keys.kinds import holding_examples
from tests.laws.insurers import adjustment_examples, liability_examples, mixture, risk_examples, valued

_MIXTURES = [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 30))]


def pytest_generate_tests(metafunc):
    examples = {
        "liability": liability_examples(),
        "adjustment": adjustment_examples(),
        "holding": holding_examples(1),
        "risk": risk_examples(),
    }
    for argument, names in examples.items():
        if argument in metafunc.fixturenames:
            metafunc.parametrize(argument, list(names))
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", _MIXTURES)


@pytest.fixture
def mixed(seed):
    """The arguments of a random insurer."""
    return valued(mixture(seed))
