"""A fitted tail agrees with the chainladder package, and one that only carries on noise is pointed out."""

import numpy as np
import pytest

from tests.liabilities.claims.triangles import BOOK, TAYLOR_ASHE, reserved
from tests.support import flat, real, value, write

WOBBLING = [1.004, 1.0002, 0.993, 0.995, 1.0006, 1.0012, 1.001, 0.9999, 1.0009]


def reserve_and_warnings(file, tail=None, **options):
    block = {"triangle": {"file": file, "amounts": "cumulative"} | options, "reserving": {"tail": tail}}
    figures = value(curve=flat(0), liabilities=[block | {"uncertainty": "mack"}])
    return figures("undiscounted_liability"), [warning for warning in figures.results.warnings if "tail" in warning]


def test_a_tail_through_noise_is_warned_of_and_either_cure_ends_that():
    reached = 1000 * np.cumprod([1, *WOBBLING])
    rows = [f"{2016 + row},{lag + 1},{reached[lag]}\n" for row in range(10) for lag in range(10 - row)]
    file = write("t.csv", "origin,development,amount\n" + "".join(rows))
    with_tail, (warning,) = reserve_and_warnings(file, "exponential")
    assert "the 6 of the 9 factors" in warning
    assert reserve_and_warnings(file) == (pytest.approx(10 * reached[-1] - reached.sum()), [])
    assert reserve_and_warnings(file, tail_factor=float(warning.split()[-1])) == (pytest.approx(with_tail, abs=0.1), [])


@pytest.mark.parametrize("curve", ["exponential", "inverse_power"])
@pytest.mark.parametrize("name", [None, "genins.csv", "raa.csv"])
def test_an_ordinary_tail_is_not(curve, name):
    assert reserve_and_warnings(real(f"triangles/{name}") if name else TAYLOR_ASHE, curve)[1] == []


def test_a_tail_that_is_no_larger_than_its_error_is_warned_of():
    reached = 1000 * np.cumprod([1, 2.028, 1.162, 1.109, 1.032, 1.01, 0.972, 1.056, 1.038, 1])
    rows = [f"{2016 + row},{lag + 1},{reached[lag]}\n" for row in range(10) for lag in range(10 - row)]
    with_tail, (warning,) = reserve_and_warnings(
        write("t.csv", "origin,development,amount\n" + "".join(rows)), "inverse_power"
    )
    assert f"makes {with_tail - (10 * reached[-1] - reached.sum()):,.0f} of its reserve" in warning


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("curve", ["exponential", "inverse_power"])
def test_a_fitted_tail_agrees_with_chainladder_and_widens_every_range(peer, curve):
    cl, triangle = peer
    theirs = cl.Chainladder().fit(cl.TailCurve(curve=curve).fit_transform(triangle["paid"])).ultimate_.sum()
    fitted = reserved(triangle=BOOK, reserving={"tail": curve})
    assert fitted.results["reserves"]["ultimate"].sum() == pytest.approx(theirs, rel=1e-5)
    stated = reserved(triangle=BOOK | {"tail_factor": fitted.diagnostic("fitted_tail", "liability_claims")})
    assert all(fitted("prediction_error", m) > stated("prediction_error", m) for m in ("mack", "bootstrap"))
