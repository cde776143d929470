"""The warnings and notes that come with a reserve."""

import pytest

from tests.liabilities.claims.triangles import PAID, premiums, reserved, triangle
from tests.support import value


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"reserving": "cape_cod", "premiums": premiums(2023, 2024, 2025, 2026)}, "premiums for 2026 are not used"),
        (
            {"reserving": {"basis": "reported"}, "reported": PAID | {"values": {"amount": {90: 10}}}},
            "less reported than",
        ),
        ({"reserving": {"basis": "reported"}, "reported": PAID | {"values": {"amount": {90: 10}}}}, "negative reserve"),
        ({"reserving": "blend"}, "falls back"),
        ({"reported": PAID | {"values": {"amount": {165: 198}}}}, "tail_factor: 1.2"),
    ],
)
def test_what_is_odd_is_warned_of(keys, words):
    assert words in " ".join(reserved(triangle=PAID, uncertainty="calibrated", **keys).results.warnings)


def test_a_closed_form_says_that_it_leaves_out_the_claims_own_risk():
    figures = value(**triangle() | {"measures": {"target_capital": {"methods": "lognormal_bound"}}})
    assert "Market risk only" in figures.row("target_capital", "lognormal_bound", 0.995)["note"]
