"""When a swap starts, and what must be given if it has been running."""

import pytest

from tests.assets.support import CASH, INFLATION_SWAP, held
from tests.support import refusal


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"start": -3}, "needs an index_ratio"),
        ({"index_ratio": 1.1}, "needs a start"),
        ({"start": 2}, "has not yet started"),
        ({"type": "inflation swap payer"}, "which side"),
        ({"type": "year-on-year inflation receiver"}, "nor a derivative that we know"),
        ({"market_value": 400}, "far from its value"),
    ],
)
def test_an_inflation_swap_that_is_not_fully_described_is_refused(terms, message):
    assert message in refusal(**held([INFLATION_SWAP | terms, CASH], inflation=0.02))


def test_a_tenor_beside_a_start_is_not_counted_from_today():
    assert "from the swap's start" in refusal(**held("Type,Face,Coupon,Tenor,Start\nreceiver,100,4%,10Y,2030-12-31\n"))
