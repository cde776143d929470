"""A triangle is the same in any layout, and a bad one is refused with its cause."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from tests.liabilities.claims.triangles import LONG, SMALL, TAYLOR_ASHE, WIDE, WITH_ALL, triangle
from tests.support import real, refusal, value, write


def as_long(origin, development, header="origin,development,amount"):
    return header + "\n" + "".join(f"{origin(year)},{development(year, lag)},{amount}\n" for year, lag, amount in LONG)


@pytest.mark.parametrize(
    "content",
    [
        as_long(str, lambda year, lag: lag),
        as_long(str, lambda year, lag: lag - 1, "Accident Year,Lag,Paid"),
        as_long(str, lambda year, lag: 12 * lag, "AY,Age,Cumulative paid"),
        as_long(str, lambda year, lag: year + lag - 1, "origin,Calendar Year,values"),
        as_long(lambda year: date(year, 1, 1), lambda year, lag: date(year + lag - 1, 12, 31)),
        as_long(lambda year: date(year, 12, 31), lambda year, lag: date(year + lag - 1, 12, 31)),
        as_long(lambda year: date(year, 1, 1), lambda year, lag: date(year + lag - 1, 1, 1)),
        as_long(lambda year: year - 2015, lambda year, lag: lag),
        as_long(str, lambda year, lag: lag) + "2025,2,9e9\n",
        WIDE.rename(columns=lambda lag: f"{12 * int(lag)} months").to_csv(sep=";", decimal=","),
    ],
    ids=range(10),
)
def test_layouts_give_the_same_payments(content):
    found = value(valuation_date="2025-12-31", **triangle(write("t.csv", content))).results.cash_flows
    pd.testing.assert_frame_equal(found, value(**triangle()).results.cash_flows)


@pytest.mark.parametrize(
    ("origins", "period"), [(("2025Q2", "2025Q3", "2025Q4"), 0.25), (("2025-10", "2025-11", "2025-12"), 1 / 12)]
)
def test_quarterly_and_monthly_triangles(origins, period):
    content = SMALL
    for year, origin in zip(("2023,", "2024,", "2025,"), origins, strict=True):
        content = content.replace(year, origin + ",")
    flows = value(valuation_date="2025-12-31", **triangle(write("t.csv", content))).results.cash_flows
    assert flows[["time", "amount"]].to_numpy() == pytest.approx(np.array([[period / 2, 180], [1.5 * period, 45]]))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (SMALL.replace("200,300", ",300"), "hole at origin 2024, development 1"),
        (SMALL.replace("2024,200,300,\n", ""), "hole at origin 2024"),
        (SMALL + "2024,200,300,\n", 'line 5, column "origin": the cell for origin 2024, development 1 is repeated'),
        (
            "origin,1,2\n2024,100,150\n2025,300,\n",
            "too few points to estimate a variance: the 3 cells with claims, from origin 2024",
        ),
        ("origin,1,2\n2024,0,150\n2025,300,\n", "go from 0 to 150"),
        ("origin,1,2\n2024,1,2\n2025,3,4\n", "valuation_date"),
        (SMALL.replace("150", "many"), '"many" is not a number'),
    ],
)
def test_a_bad_triangle_is_named_by_its_cell(content, expected):
    assert expected in refusal(**triangle(write("t.csv", content)), measures=["pad"])


def test_amounts_must_be_stated_and_are_checked():
    assert "cumulative or incremental" in refusal(liabilities=[{"triangle": TAYLOR_ASHE}])
    assert "do not look incremental" in value(**triangle(amounts="incremental")).results.warnings[0]
    assert "before the valuation date" in value(valuation_date="2026-12-31", **triangle()).results.warnings[0]
    assert "too few points" in value(**triangle(write("t.csv", SMALL))).row("prediction_error", "mack")["note"]


def test_a_last_diagonal_of_nothing_is_warned_of():
    content = "origin,1,2,3,4\n2022,9,5,2,0\n2023,8,4,0,0\n2024,9,0,0,0\n2025,0,0,0,0\n"
    warnings_given = value(
        **triangle(write("t.csv", content), amounts="incremental"), valuation_date="2025-12-31"
    ).results.warnings
    assert any("nothing at all was paid" in warning for warning in warnings_given)


def test_years_that_span_two_are_refused_with_the_cure_and_each_cell_named_once():
    message = refusal(**triangle(write("t.csv", "origin,1,2\n2023/24,5,8\n2024/25,6,\n")))
    assert "year_end" in message and message.count("2023/24") == 1


def test_schedule_p_as_published():
    path = real("triangles/cas_1988_1997/wkcomp_pos.csv")
    table = {"file": path, "where": {"GRCODE": 86}, "amounts": "cumulative"}
    block = WITH_ALL | {"triangle": table, "reserving": {"method": "cape_cod", "basis": "reported"}}
    figures = value(valuation_date="1997-12-31", liabilities=[block], simulation={"paths": 100})
    cells = pd.read_csv(path).query("GRCODE == 86 and DevelopmentYear == 1997")
    assert f"reported {(cells['IncurLoss_D'] - cells['BulkLoss_D']).sum():,.2f}" in figures.read_as
    assert f"premiums of {cells['EarnedPremNet_D'].sum():,.2f}" in figures.read_as
    assert not [warning for warning in figures.results.warnings if "not used" in warning]
