from math import exp

import pandas as pd
import pytest

from tests.scenarios.indexed_specs import indexed
from tests.support import real, value


def test_the_bank_of_englands_inflation_curve_as_published():
    path = real("curves/GLC Inflation daily data current month.xlsx")
    sheet = pd.read_excel(path, "4. spot curve", header=3, index_col=0, engine="calamine").dropna(how="all")
    day, rate = sheet.index[-1].date(), sheet.iloc[-1][20]
    figures = value(valuation_date=day, currency="GBP", inflation=path, liabilities=indexed({20: 100}))
    assert (
        figures("undiscounted_liability") == pytest.approx(100 * exp(20 * rate / 100)) and not figures.results.warnings
    )
