import csv
from math import prod
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.liabilities.life.pensions import AGES, RATES_BY_SEX, life_sections
from tests.liabilities.life.tables import IMPROVED, improved, outcome, paid, scale, workbook
from tests.support import real, value


@pytest.mark.usefixtures("table_by_sex")
def test_a_scale_by_age_and_year_in_any_layout():
    """The table is for 2024. A year of age that starts on 1 January 2026 has had the improvements of 2025 and 2026."""
    wide = pd.DataFrame({"age": AGES, "2025": 0.03, "2026": 0.02, "2027": 0.01})
    wide.to_csv("wide.csv", index=False)
    wide.melt("age", var_name="year", value_name="rate").to_csv("long.csv", index=False)
    deaths = RATES_BY_SEX["male"][45:48] * 0.97 * 0.98 * 0.99 ** np.arange(3)
    row = {"product": "annuity", "sex": "M", "age": 65, "term": 3, "benefit": 1}
    for layout in "wide.csv", {"male": "long.csv", "female": "wide.csv"}:
        mortality = {"file": "q.csv", "improvement": layout, "base_year": 2024}
        figures = value(**life_sections([row], mortality=mortality), valuation_date="2025-12-31")
        assert figures("undiscounted_liability") == pytest.approx(np.cumprod(1 - deaths).sum(), rel=1e-12)


@pytest.mark.parametrize(
    ("corner", "ages", "last_year"),
    [
        ("", ["≤ 86", "87"], "2026+"),
        ("Age/Year", ["<= 87"], "2026 and later"),
        ("age", ["under 86", "86 and over"], ">= 2026"),
        ("", ["84", ">84"], "2026"),
    ],
)
def test_a_scales_open_ends_take_in_the_ages_and_years_beyond(corner, ages, last_year):
    scale("", lambda _: "1.5%", corner, ages, [2025, last_year], "utf-16")
    assert outcome(improved("s.csv")) == (pytest.approx(IMPROVED), "")


def test_an_open_ended_scale_in_a_workbook():
    workbook("Scale", [["Improvement"], ["", 2025, "2026+"], ["≤ 86", 0.015, 0.015], [87, 0.015, 0.015]])
    assert outcome(improved("t.xlsx")) == (pytest.approx(IMPROVED), "")


@pytest.mark.parametrize("age", [15, 65])
def test_the_societys_printed_scale_as_it_is(age):
    path = real("mortality/USA_PensionPlans_MP2014_Male.csv")
    _, _, *rows = csv.reader(Path(path).read_text("utf-8-sig").splitlines())

    def rate(age, year):
        return float(rows[max(age, 20) - 20][min(year, 2032) - 1950])

    deaths = [0.05 * prod(1 - rate(age + n, year) for year in range(2015, 2027 + n)) for n in range(20)]
    mortality = {"rows": [{"age": x, "q": 0.05} for x in range(100)], "base_year": 2014, "improvement": path}
    assert outcome(mortality, age=age, term=20, sex="M") == (pytest.approx(paid(deaths), rel=1e-12), "")
