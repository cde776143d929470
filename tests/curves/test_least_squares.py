import pytest

from tests.curves.support import RATES, TERMS, table
from tests.support import refusal


@pytest.mark.parametrize("fit", ["nelson_siegel", "svensson", "exponential_splines"])
def test_more_parameters_than_quotes_are_refused(fit):
    assert "only 3 maturities" in refusal(curve=table(TERMS[:3], RATES[:3], fit=fit))
