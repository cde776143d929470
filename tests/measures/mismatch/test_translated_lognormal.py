"""The translated lognormal."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from alm_cli.measures.mismatch.translated_lognormal import TranslatedLognormal


@given(st.floats(0.01, 1), st.sampled_from([-1, 1]), st.floats(0.01, 0.99))
def test_the_translated_lognormal_recovers_a_lognormal_of_either_sign(shape, sign, level):
    lognormal = stats.lognorm(shape, loc=3)
    fitted = TranslatedLognormal(sign * lognormal.mean(), lognormal.std(), sign * float(lognormal.stats("s")))
    assert fitted.quantile(level) == pytest.approx(sign * lognormal.ppf(level if sign > 0 else 1 - level))
    assert fitted.probability(fitted.quantile(level)) == pytest.approx(level)


@pytest.mark.parametrize("skewness", [0, 1e-14, -1e-14])
def test_the_translated_lognormal_has_the_normal_as_its_limit(skewness):
    assert TranslatedLognormal(5, 2, skewness).quantile(0.01) == pytest.approx(stats.norm(5, 2).ppf(0.01), rel=1e-12)
