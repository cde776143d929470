"""Our searches find the roots that SciPy's do, and say so when they fail."""

import pickle

import numpy as np
import pytest
from scipy import optimize

from alm_cli import roots
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import ConvergenceError
from alm_cli.measures.adequacy import additional_reserve
from alm_cli.roots import bisect, newton
from tests.support import alm, spec, write

PAR_CURVE = {"quotes": "par", "compounding": "annual", "rows": [{"term": 1, "rate": 0.02}, {"term": 10, "rate": 0.04}]}


def logarithms_of(targets):
    return lambda trial: (np.exp(trial) - targets, np.exp(trial))


def test_newton_agrees_with_scipy_on_many_equations_at_once():
    targets = np.geomspace(0.01, 20, 50)
    start = np.zeros(50)
    theirs = optimize.newton(lambda trial: np.exp(trial) - targets, start, np.exp, tol=1e-13)
    assert newton(logarithms_of(targets), start, "the logarithms") == pytest.approx(theirs, abs=1e-14)
    assert not start.any()


def test_newton_takes_no_equations():
    assert len(newton(logarithms_of(np.zeros(0)), np.zeros(0), "the logarithms")) == 0


def test_a_root_beyond_the_bounds_is_given_as_the_bound():
    found = newton(logarithms_of(np.exp([-3, 0.5, 7])), np.zeros(3), "the logarithms", bounds=(-1, 5))
    assert found == pytest.approx([-1, 0.5, 5], abs=1e-14)


def test_an_undefined_equation_gives_nan_and_spares_the_others():
    with np.errstate(divide="ignore"):
        found = newton(lambda trial: (trial**2 - 4, 2 * trial), np.array([0, np.nan, 1]), "the square roots")
    assert found == pytest.approx([np.nan, np.nan, 2], nan_ok=True)


def test_newton_reports_a_cycle():
    """From 0, Newton's method on this cubic goes to 1 and back for ever."""
    with pytest.raises(ConvergenceError, match="the search for the cubic's root did not converge in 100 steps"):
        newton(lambda x: (x**3 - 2 * x + 2, 3 * x**2 - 2), np.array([-2.0, 0.0]), "the cubic's root")


def test_rounding_is_no_failure_to_converge():
    def with_rounding(trial):
        return trial + np.where(trial < 0, -1e-13, 1e-13), np.ones(1)

    assert newton(with_rounding, np.ones(1), "zero") == pytest.approx([0], abs=1e-12)


def test_the_yields_of_very_short_quotes_converge():
    terms = np.geomspace(1e-5, 1, 200)
    quotes = Quotes.of_rates("zero", list(map(str, terms)), terms, np.full(200, 0.05), "continuous")
    assert quotes.yields == pytest.approx(0.05, abs=1e-9)


def test_bisection_ends_just_on_the_side_that_is_enough():
    theirs = optimize.brentq(lambda x: x**3 - 2, 0, 2, xtol=1e-14)
    assert theirs <= bisect(lambda x: x**3 >= 2, 0, 2, "the cube root", tolerance=1e-8) <= theirs + 1e-8


def test_bisection_reports_a_tolerance_that_it_cannot_reach():
    with pytest.raises(ConvergenceError, match="the cube root did not converge"):
        bisect(lambda x: x**3 >= 2, 0, 2, "the cube root", tolerance=1e-20)


def test_the_additional_reserve_is_exact_past_a_kink_or_else_reported(monkeypatch):
    def surplus(amount):
        return np.minimum(3 * amount, amount + 20) - np.array([60, -15])

    without = surplus(np.zeros(2))
    assert additional_reserve.solve_additional_reserve(surplus, without, 10) == pytest.approx([40, -5], abs=1e-12)
    monkeypatch.setattr(additional_reserve, "_MOST_SECANTS", 2)
    with pytest.raises(ConvergenceError, match="the additional reserve did not converge"):
        additional_reserve.solve_additional_reserve(surplus, without, 10)


def test_the_command_says_which_search_failed(monkeypatch):
    monkeypatch.setattr(roots, "_MOST_STEPS", 1)
    done = alm("run", write("a.yaml", spec(curve=PAR_CURVE)))
    message = " ".join(done.stderr.split())
    assert done.exit_code == 3
    assert "the search for the yields of the curve's quotes did not converge" in message
    assert "unexpectedly" not in message


def test_the_error_survives_the_journey_from_a_cluster():
    error = ConvergenceError("the additional reserve", 200)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)
