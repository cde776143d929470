"""A triangle equals its transpose."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.liabilities.claims.files.ledgers import read
from tests.liabilities.claims.triangles import WIDE, triangle
from tests.support import refusal, value, write


@settings(max_examples=10)
@given(
    st.integers(3, 10),
    st.sampled_from(["{}", "AY{}", "{}-01-01"]),
    st.sampled_from([("{}", 1), ("{}", 12), ("Dev {}", 1), ("{} months", 12)]),
    st.sampled_from(["", "Development", "Accident Year"]),
)
def test_a_triangle_equals_its_transpose(size, origin, development, corner):
    wide = WIDE.iloc[-size:, :size].rename(
        index=origin.format, columns=lambda lag: development[0].format(int(lag) * development[1])
    )
    found = read(wide.T.to_csv(index_label=corner))
    np.testing.assert_array_equal(found.cumulative, wide.to_numpy())
    assert found.period_years == 1 and found.origins[-1] == "2025"


def test_origins_across_and_calendar_years_down():
    found = read("year,2023,2024,2025\n2023,100,,\n2024,150,200,\n2025,165,300,300\n")
    assert found.latest.tolist() == [165, 300, 300] and found.cumulative[0].tolist() == [100, 150, 165]


def test_origins_that_are_marked_as_numbers_with_calendar_years_down():
    rows = [{"year": 2024, "2024": 5}, {"year": 2025, "2024": 8, "2025": 10}]
    figures = value(liabilities=[{"triangle": {"rows": rows, "amounts": "cumulative"}}])
    assert figures("undiscounted_liability") == pytest.approx(10 * (8 / 5 - 1))


def test_a_triangle_that_is_only_numbered_is_asked_which_way_it_lies():
    numbered = WIDE.set_axis(range(1, 11))
    options = {"file": write("t.csv", numbered.T.to_csv(index_label="dev")), "origin_period": "year"}
    assert "origins: down  or  origins: across" in refusal(**triangle(**options))
    write("t.csv", numbered.T.to_csv(index_label=""))
    assert "origins: down  or  origins: across" in refusal(**triangle(**options))
    figures = value(**triangle(origins="across", **options))
    assert figures("undiscounted_liability") == pytest.approx(18_680_856, abs=0.5) and not figures.results.warnings
    write("t.csv", numbered.to_csv(index_label=""))
    assert not value(**triangle(**options)).results.warnings


NUMBERED = WIDE.set_axis(range(1, 11))
MACKS_RESERVE = pytest.approx(18_680_856, abs=0.5)


@pytest.mark.parametrize(
    "content",
    [
        NUMBERED.T.to_csv(index_label="origin"),
        WIDE.set_axis(range(16, 26)).T.to_csv(index_label="AY"),
        "Paid claims: accident years across\n" + NUMBERED.T.to_csv(index_label="Origin"),
    ],
    ids=["amounts", "labels", "title"],
)
def test_a_corner_that_names_the_origins_does_not_put_them_down_the_rows(content):
    options = {"file": write("t.csv", content), "origin_period": "year"}
    assert "seem to be across" in refusal(**triangle(**options))
    assert value(**triangle(origins="across", **options))("undiscounted_liability") == MACKS_RESERVE


@pytest.mark.parametrize("corner", ["dev", "Development year"])
def test_a_corner_that_names_the_developments_only_gets_a_warning(corner):
    figures = value(**triangle(write("t.csv", NUMBERED.to_csv(index_label=corner)), origin_period="year"))
    assert figures("undiscounted_liability") == MACKS_RESERVE and "origins: down" in figures.results.warnings[0]


def test_numbered_reported_claims_lie_as_the_paid_ones_do():
    sections = triangle(write("t.csv", NUMBERED.T.to_csv(index_label="origin")), origin_period="year", origins="across")
    reported = {"file": write("r.csv", (2 * NUMBERED.T).to_csv(index_label="origin")), "amounts": "cumulative"}
    sections["liabilities"][0] |= {"reported": reported | {"origin_period": "year"}, "reserving": {"basis": "reported"}}
    assert value(**sections)("undiscounted_liability") == pytest.approx(2 * 18_680_856 + 34_358_090, abs=2)
    write("r.csv", (2 * NUMBERED).to_csv(index_label="origin"))
    assert "origins: down  or  origins: across  to liabilities[0].reported" in refusal(**sections)
