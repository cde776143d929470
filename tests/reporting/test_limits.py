"""Limits on figures."""

from tests.support import alm, spec, write


def test_a_limit_that_matches_nothing_is_not_passed():
    done = alm("run", write("a.yaml", spec(limits=[{"measure": "central_estimat", "at_least": 0}])))
    assert done.exit_code == 1 and 'Did you mean "central_estimate"' in done.stderr


def test_a_limit_finds_a_measure_with_no_total_and_refuses_a_bound_that_cannot_bind():
    for bound, code in (700, 0), (900, 1):
        assert (
            alm("run", write("a.yaml", spec(limits=[{"measure": "market_value", "at_least": bound}]))).exit_code == code
        )
    done = alm("run", write("a.yaml", spec(limits=[{"measure": "probability_of_adequacy", "at_most": 95}])))
    assert done.exit_code == 2 and "95%" in done.stderr
