import numpy as np
import pytest

from tests.curves.support import fitted, table


def test_forward_and_par_quotes_by_hand():
    forward = fitted(table([1, 3], [0.02, 0.04], quotes="forward", compounding="annual")).curve
    assert forward.discount(np.array([3.0])) == pytest.approx(1 / 1.02 / 1.04**2)
    par = fitted(table([1, 2], [0.02, 0.04], quotes="swap", compounding=None, frequency=1)).curve
    assert par.discount(np.array([2.0])) == pytest.approx((1 - 0.04 / 1.02) / 1.04)
