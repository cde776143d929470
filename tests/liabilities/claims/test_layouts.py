"""A listing of payments equals its triangle, and a triangle equals its transpose."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alm_cli import pipeline
from tests.liabilities.claims.test_claims import WIDE, triangle
from tests.support import refusal, spec, value, write

LISTING = """Claim No,Date of Loss,Payment Date,Paid
1,2023-02-11,2023-06-02,60
1,2023-02-11,2023-06-02,40
1,2023-02-11,2024-03-19,50
2,2023-09-23,2025-12-14,15
3,2024-05-06,2024-08-27,200
3,2024-05-06,2025-10-09,100
4,2025-07-17,2025-11-21,300
4,2025-07-17,2026-01-05,999
5,2025-08-19,,0
"""


def listing(content=LISTING, day="2025-12-31", **options):
    return triangle(write("t.csv", content), **{"amounts": "incremental"} | options) | {"valuation_date": day}


def read(content, day=None, **options):
    """The one triangle in the text."""
    (run,) = pipeline.load(spec(**triangle(write("t.csv", content), **options), valuation_date=day)).runs
    return run.project().book.blocks["claims"].source.estimate.paid.triangle


@settings(max_examples=10)
@given(st.sampled_from([("year", "Y"), ("quarter", "Q"), ("month", "M")]), st.integers(0, 1000))
def test_a_listing_equals_its_triangle(period, seed):
    origin_period, frequency = period
    random = np.random.default_rng(seed)
    accidents = pd.Timestamp("2022-01-01") + pd.to_timedelta(np.append(9, random.integers(0, 1400, 40)), "D")
    payments = accidents + pd.to_timedelta(np.append(0, random.integers(0, 700, 40)), "D")
    rows = pd.DataFrame({"Accident Date": accidents, "Payment Date": payments, "Paid": random.integers(1, 99, 41)})
    found = read(rows.to_csv(index=False), "2025-12-31", amounts="incremental", origin_period=origin_period)
    origins = pd.period_range("2022-01-01", "2025-12-31", freq=frequency)
    expected = np.full((len(origins), len(origins)), np.nan)
    for row, origin in enumerate(origins):
        own = rows[accidents.to_period(frequency) == origin]
        ends = origins[row:].end_time.to_numpy()
        expected[row, : len(ends)] = (own["Payment Date"].to_numpy() <= ends[:, None]) @ own["Paid"].to_numpy()
    np.testing.assert_array_equal(found.cumulative, expected)


def test_a_listing_asks_for_its_origin_period():
    assert "Add  origin_period: year  or" in refusal(**listing())
    figures = value(**listing(origin_period="year"))
    assert figures("undiscounted_liability") == pytest.approx(300 * 0.1 + 300 * (1.5 * 1.1 - 1))
    assert not any("t.csv" in warning for warning in figures.results.warnings)


def test_a_part_year_is_developed_to_the_valuation_date():
    """By each September, the origins had paid 100, 150, 150; 200, 200; and nothing."""
    figures = value(**listing(day="2025-09-30", origin_period="year"))
    assert figures.results.development["factor"].tolist() == pytest.approx([350 / 300, 1])
    assert "origin 2025 is not over" in figures.results.warnings[0] and "year_end: 9" in figures.results.warnings[0]
    figures = value(**listing(day="2025-09-30", origin_period="year", year_end=9))
    assert figures.results.reserves["origin"].tolist() == ["2022-10", "2023-10", "2024-10"]
    assert not any("not over" in warning for warning in figures.results.warnings)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (LISTING.replace("2024-08-27", "2024-05-05"), {}, 'line 6, column "Payment Date": "2024-05-05" is before'),
        (LISTING.replace(",200", ","), {}, 'line 6, column "Payment Date": the payment of "2024-08-27" has no amount'),
        (LISTING.replace("2024-05-06", "0224-05-06"), {}, "mistyped date"),
        (LISTING, {"amounts": "cumulative"}, "amounts: incremental"),
        (LISTING + "Total,,,1864\n", {}, "add up to 1,764"),
        (LISTING, {"day": None}, "valuation_date"),
    ],
)
def test_a_bad_listing_is_refused(content, options, expected):
    assert expected in refusal(**listing(content, origin_period="year", **options))


def test_an_old_extract_is_pointed_out():
    figures = value(**listing(day="2027-12-31", origin_period="year"))
    assert "must list every payment" in figures.results.warnings[0]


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
    assert found.period == 1 and found.origins[-1] == "2025"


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
