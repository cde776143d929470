"""Keys that are not where they belong."""

import pytest

from tests.support import refusal


@pytest.mark.parametrize(
    ("key", "home"), [("liability_correlations", "model"), ("paths", "simulation"), ("pad", "measures")]
)
def test_a_key_at_the_top_level_is_sent_to_its_section(key, home):
    assert refusal(**{key: 1}).endswith(f'unknown key "{key}". It belongs under {home}.')
