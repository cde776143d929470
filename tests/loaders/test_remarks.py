"""What a table of cash flows says of itself in titles, notes and spare columns."""

import pytest

from tests.loaders.small_tables import PAID, WORTH, plain, plus, sections
from tests.support import refusal, value


@pytest.mark.parametrize(
    ("kind", "content", "expected"),
    [
        ("cash_flows", plus(PAID, "Unit", "EUR", "kEUR"), "differ in unit"),
        ("cash_flows", plus(PAID, "Dr/Cr", "DR", "CR"), "may not be meant to be added"),
        ("cash_flows", plus(PAID, "Name", "Base", "Stress") + "3,1,Base\n3,1,Stress", "may not be meant to be added"),
        ("cash_flows", PAID.format(" (inflow)", "", ""), "may not be outgo"),
        ("cash_flows", f"Base\n{plain(PAID)}\nStressed\n{plain(PAID)}", 'table: "Stressed"'),
    ],
)
def test_what_would_give_a_wrong_figure_stops_the_run(kind, content, expected):
    assert expected in refusal(**sections(kind, content))


@pytest.mark.parametrize(
    ("kind", "content", "expected", "cure"),
    [
        ("cash_flows", plus(PAID, "Unit", "thousands", "thousands"), "speaks of thousands", {"units": "thousands"}),
        ("cash_flows", "Cumulative payments\n" + plain(PAID), "taken as the undiscounted", {"header_row": 2}),
        ("cash_flows", "Amounts in USD\n" + plain(PAID), "is for USD", None),
        ("cash_flows", plus(PAID, "As at", "2024-12-31", "2024-12-31"), "is 2024-12-31", {"ignore": ["As at"]}),
    ],
)
def test_what_may_give_one_is_warned_of_until_it_is_settled(kind, content, expected, cure):
    assert expected in " ".join(value(**sections(kind, content)).results.warnings)
    if cure:
        assert expected not in " ".join(value(**sections(kind, content, **cure)).results.warnings)


@pytest.mark.parametrize(
    "content",
    [
        "Undiscounted payments\n" + plain(PAID),
        "Payments in EUR and not discounted\n" + plain(PAID),
        plus(PAID, "Ccy", "EUR", "Euro"),
        plus(PAID, "Valuation Date", "31/12/2025", "31/12/2025"),
        plus(PAID, "Notes", "Net of costs", "Large claim"),
    ],
)
def test_what_is_harmless_is_not(content):
    figures = value(**sections("cash_flows", content))
    assert (figures("central_estimate", "risk_free"), figures.results.warnings) == (pytest.approx(WORTH), [])
