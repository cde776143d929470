import pytest

from tests.curves.rates import ZERO, rate
from tests.support import real, value, write


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("Curve as at 31 December 2024\nterm,rate\n1,0.02\n", {}, "dated 2024-12-31"),
        ("term,rate\n1,0.02\n", {"units": "percent"}, "already hold decimals"),
        ("term,rate\n10,0.03\n11,0.025\n", {}, "forward rate falls to"),
    ],
)
def test_what_may_not_be_meant_is_warned_of(content, options, expected):
    (warning,) = value(
        valuation_date="2025-12-31", curve=ZERO | {"file": write("c.csv", content)} | options
    ).results.warnings
    assert expected in warning


@pytest.mark.parametrize(
    ("name", "options", "day", "term", "compounding", "published"),
    [
        ("EIOPA_RFR_20251231_Term_Structures.xlsx", {"name": "Euro"}, "2025-12-31", 20, "annual", 0.03209),
        (
            "EIOPA_RFR_20251231_Term_Structures.xlsx",
            {"name": "Euro", "volatility_adjustment": True},
            "2025-12-31",
            1,
            "annual",
            0.02216,
        ),
        ("EIOPA_RFR_20151231_Term_Structures.xlsx", {"name": "Euro"}, "2015-12-31", 1, "annual", -0.00157),
        ("GLC Nominal daily data current month.xlsx", {}, "2026-05-04", 10, "continuous", 0.05015669),
        ("us-treasury-2000.csv", {}, "2000-01-03", 0.5, "annual", 1.02905**2 - 1),
        (
            "bank-of-canada.csv",
            {"quotes": "zero", "compounding": "continuous"},
            "1986-01-02",
            0.25,
            "continuous",
            0.094851102,
        ),
        ("bundesbank.csv", ZERO, "2026-09-30", 10, "annual", 0.0364),
        (
            "ecb-by-date.csv",
            {"quotes": "zero", "compounding": "continuous", "units": "percent"},
            "2024-12-30",
            10,
            "continuous",
            0.024473038368,
        ),
    ],
)
def test_publishers_files(name, options, day, term, compounding, published):
    assert rate(term, {"file": real(f"curves/{name}")} | options, day, compounding) == pytest.approx(
        published, abs=1e-8
    )
