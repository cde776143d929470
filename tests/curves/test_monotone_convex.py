import numpy as np
import pytest
import QuantLib as ql

from alm_cli.curves.monotone_convex import MonotoneConvexCurve


def test_monotone_convex_interpolation_agrees_with_quantlib():
    terms, averages = np.array([1.0, 2, 3, 5, 6, 10, 11, 20]), np.array([3, 3.1, 4, 4.2, 3.5, 3.45, 2.8, 2.7]) / 100
    nodes = ql.Array([0, *terms]), ql.Array([0, *averages])
    theirs = ql.ConvexMonotoneInterpolation(*nodes, 0.0, 1.0, False)
    ours = MonotoneConvexCurve(terms, -np.cumsum(averages * np.diff(terms, prepend=0)))
    times = np.linspace(0.05, 19.95, 200)
    assert ours.forward_rate(times - 1e-6, times + 1e-6) == pytest.approx([theirs(t) for t in times], abs=1e-8)
