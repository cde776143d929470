"""Developments may be given in words."""

import numpy as np
import pandas as pd
import pytest

from tests.liabilities.claims.files.ledgers import read
from tests.liabilities.claims.triangles import triangle
from tests.support import refusal, write


@pytest.mark.parametrize("is_across", [False, True])
def test_developments_as_published_accounts_word_them(is_across):
    ages = ["At end of accident year", "One year later", "2 years later"]
    paid = pd.DataFrame([[100, 150, 165], [200, 300, np.nan], [300, np.nan, np.nan]], [2023, 2024, 2025], ages)
    found = read((paid.T if is_across else paid).to_csv(index_label="Accident year"), "2025-12-31")
    np.testing.assert_array_equal(found.cumulative, paid.to_numpy())


def test_developments_in_other_words_can_be_explained():
    content = "Accident year,2024,2025\nFirst,100,200\nSecond,150,\n"
    assert 'values: {development: {"First": 12 months}}' in refusal(**triangle(write("t.csv", content)))
    found = read(content, values={"development": {"First": "12 months", "Second": "24 months"}})
    assert found.latest.tolist() == [150, 200]
