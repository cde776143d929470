import numpy as np
import pytest

from tests.curves.support import table
from tests.support import flat, payments, value


@pytest.mark.parametrize(
    ("compounding", "factor"),
    [
        ("continuous", np.exp(-0.1)),
        ("annual", 1.05**-2),
        ("semiannual", 1.025**-4),
        ("monthly", (1 + 0.05 / 12) ** -24),
        ("simple", 1 / 1.1),
    ],
)
def test_compounding(compounding, factor):
    for curve in flat(0.05, compounding), table([2], [0.05], compounding=compounding):
        assert value(curve=curve, liabilities=payments({2: 1}))("central_estimate", "risk_free") == pytest.approx(
            factor
        )
