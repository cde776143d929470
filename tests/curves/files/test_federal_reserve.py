import pytest

from tests.support import real, value


@pytest.mark.parametrize(("day", "one_year"), [("1961-06-14", 0.029825), ("2026-02-06", None)])
def test_the_federal_reserves_parameters_give_its_published_yields(day, one_year):
    quotes = value(valuation_date=day, curve=real("curves/feds200628.csv")).results.quotes
    assert len(quotes) == (7 if one_year else 30) and abs(quotes["residual"]).max() < 1e-6
    assert not one_year or quotes["fitted"][0] == pytest.approx(one_year, abs=1e-6)
