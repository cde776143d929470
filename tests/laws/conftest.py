"""A law names what it is to be tried on, and is given every example of that."""

import re

import pytest

from alm_cli.assets.keys.kinds import holding_examples
from tests.laws.insurers import adjustment_examples, liability_examples, mixture, risk_examples, valued

_MIXTURES = [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 20))]
_COSTLY = re.compile(
    r"pensions.*stop loss|stop_loss.*\[pensions|unlimited_stop_loss.*\+|"
    r"tiny_volatility.*\[(?!priced|callable)|under_amounts.*buy_and_hold|lowers_the_capital.*quota share|"
    r"covered bond|securitisation|note with no coupon"
)
"""Combinations that take long, and are left to the sweeps."""


def pytest_itemcollected(item):
    if _COSTLY.search(item.name):
        item.add_marker(pytest.mark.slow)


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
