import pytest

from tests.measures.solvency.support import NO_RISK, formula
from tests.support import value


@pytest.mark.parametrize(("regime", "is_idle"), [(2016, True), (2027, False)])
def test_cover_that_is_stated_before_it_counts_is_remarked_on(regime, is_idle):
    found = value(measures=formula(regime, **NO_RISK, non_proportional_cover="claims"))
    assert any("no effect until 30 January 2027" in warning for warning in found.results.warnings) is is_idle
