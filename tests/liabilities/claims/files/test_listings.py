"""A listing of payments equals its triangle."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.liabilities.claims.files.ledgers import PAID_ON, ROWS, TODAY, chain_ladder, load, read, reserve
from tests.liabilities.claims.triangles import triangle
from tests.support import refusal, value, write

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


def test_a_whole_listing_is_valued_with_no_word_of_its_claim_numbers():
    job = load(ROWS)
    assert reserve(job) == pytest.approx(chain_ladder(ROWS))
    assert "not used" not in str(job.readings[0].facts)


def test_a_payment_between_the_valuation_and_the_months_end_is_pointed_out():
    rows = pd.concat([ROWS[PAID_ON < TODAY], ROWS.tail(1).assign(**{"Payment Date": TODAY, "Paid": 77})])
    (warning,) = load(rows, "2025-12-30").warnings
    assert "1 payment made after it in that month, of 77.00" in warning
    assert reserve(load(rows, warning.split()[-1])) == pytest.approx(chain_ladder(rows))
