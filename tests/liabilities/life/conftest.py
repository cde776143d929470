import pandas as pd
import pytest

from tests.liabilities.life.pensions import AGES, RATES_BY_SEX


@pytest.fixture
def table_by_sex(_in_a_scratch_folder):
    """Writes q.csv, with a column of rates for each sex."""
    pd.DataFrame({"age": AGES} | RATES_BY_SEX).to_csv("q.csv", index=False)
