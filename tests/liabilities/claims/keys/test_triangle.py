"""What a reserving method lacks is named."""

import pytest

from tests.liabilities.claims.triangles import PAID, SMALL_ROWS, premiums
from tests.support import refusal


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"reserving": "cape_cod"}, "needs the premiums"),
        ({"reserving": "benktander", "premiums": premiums(2023)}, "expected_loss_ratio"),
        ({"reserving": "cape_cod", "premiums": premiums(2022, 2023, 2024)}, "no premium for 2025"),
        ({"reserving": "cape_cod", "premiums": premiums(2023, 2024, 2025, 2025)}, "a second premium"),
        ({"reserving": {"basis": "reported"}}, "needs the reported claims"),
        ({"reported": PAID | {"rows": SMALL_ROWS[1:]}}, "Give both the same"),
        ({"reserving": {"exclude": [{"origin": 2025, "development": 1}]}}, "no ratio from origin 2025"),
        ({"reserving": {"exclude": [{"origin": 2023, "development": 2}]}}, "every ratio from development 2"),
        ({"reserving": {"factors": {7: 1.1}}}, "Choose from: 1, 2"),
        ({"reserving": {"tail": "exponential"}}, "three or more factors"),
        ({"uncertainty": {"type": "mack", "shared": 0.1}}, "constant of the calibrated model"),
    ],
)
def test_what_a_method_lacks_is_named(keys, words):
    assert words in refusal(liabilities=[{"triangle": PAID} | keys])
