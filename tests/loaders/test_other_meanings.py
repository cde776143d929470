"""Files that say, outside their numbers, that they do not mean what they would be taken to mean."""

import re
from math import exp

import pytest
import xlsxwriter

from tests.support import refusal, value, write

PAID = "Time,Amount{}\n1,100{}\n2,200{}\n"
WORTH = 100 * exp(-0.03) + 200 * exp(-0.06)
TRIANGLE = "AY,12,24,36\n2023,100,150,165\n2024,200,300,\n2025,400,,\n"
RESERVE = 30 + 260
BONDS = "Name,Face,Coupon,Maturity,Frequency{}\nA,1000,4%,5,1{}\nB,2000,5%,2,1{}\n"
POLICIES = "Policy No,Product,Age,Term,Sum Assured{}\n1,term,60,1,1000{}\n2,term,60,1,2000{}\n"
ONE_IN_100 = "Age,q\n60,0.01\n61,0.01\n"


def plus(template, heading, first, second):
    return template.format(f",{heading}", f",{first}", f",{second}")


def plain(template):
    return template.format("", "", "")


def sections(kind, content, mortality=ONE_IN_100, **options):
    table = {"file": write("table.csv", content) if isinstance(content, str) else str(content)} | options
    if kind == "holdings":
        return {"valuation_date": "2025-12-31", "assets": {"bonds": {"holdings": table}}}
    block = {kind: table | {"amounts": "cumulative"} if kind == "triangle" else table}
    if kind == "policies":
        block["mortality"] = write("q.csv", mortality) if isinstance(mortality, str) else mortality
    return {"valuation_date": "2025-12-31", "currency": "EUR", "liabilities": [block], "simulation": {"paths": 100}}


def lines(*names):
    cells = [row.split(",") for row in TRIANGLE.split()[1:]]
    rows = (
        f"{name},{row[0]},{12 * lag},{row[lag]}" for name in names for row in cells for lag in (1, 2, 3) if row[lag]
    )
    return "\n".join(["Line,AY,Dev,Paid", *rows])


@pytest.mark.parametrize(
    ("kind", "content", "expected"),
    [
        ("cash_flows", plus(PAID, "Unit", "EUR", "kEUR"), "differ in unit"),
        ("cash_flows", plus(PAID, "Dr/Cr", "DR", "CR"), "may not be meant to be added"),
        ("cash_flows", plus(PAID, "Name", "Base", "Stress") + "3,1,Base\n3,1,Stress", "may not be meant to be added"),
        ("cash_flows", PAID.format(" (inflow)", "", ""), "may not be outgo"),
        ("cash_flows", f"Base\n{plain(PAID)}\nStressed\n{plain(PAID)}", 'table: "Stressed"'),
        ("triangle", lines("Motor", "Home", "All lines"), '"All lines" may be a total'),
        ("triangle", lines("Paid", "Incurred"), '"Incurred" may be a total or another basis'),
        ("triangle", TRIANGLE.replace("\n", "\nPrior,1,2,3\n", 1), 'exclude: {"AY": ["Prior"]}'),
        ("holdings", plus(BONDS, "Asset Class", "Bond", "Interest rate swap"), "is a derivative"),
        ("holdings", plain(BONDS).replace("B,", "B SONIA+120,"), "not a plain fixed-coupon bond"),
        ("holdings", plain(BONDS).replace("Coupon", "Coupon (real)"), "index-linked"),
        ("holdings", plus(BONDS, "Long/Short", "Long", "Short"), "not an asset held"),
        ("holdings", plain(BONDS) + "Cash collateral owed,500,,,", "not an asset held"),
        ("holdings", plain(BONDS) + "USD cash,500,,,\nEUR cash,500,,,", "nothing is converted"),
        ("policies", plus(POLICIES, "Premium (per month)", 1, 2), "defaults: {frequency: 12}"),
        ("policies", plus(POLICIES, "count", 1, 10).replace("Assured", "Assured (total)"), "Divide it by the count"),
        ("policies", plus(POLICIES, "Date of Death", "", "2025-06-01"), 'where: {"Date of Death": ""}'),
        ("policies", plus(POLICIES, "Active", "Y", "N"), 'exclude: {"Active": ["N"]}'),
        ("policies", plus(POLICIES, "Notes", "Moved house", "Died 3 Nov 2025"), "would be valued as in force"),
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
        ("triangle", "Incurred claims\n" + TRIANGLE, "taken as amounts paid", {"header_row": 2}),
        ("holdings", "Index-linked gilts\n" + plain(BONDS), "taken as fixed-coupon", {"header_row": 2}),
        ("holdings", plus(BONDS, "Notes", "", "Defaulted"), "the whole face", {"ignore": ["Notes"]}),
        ("policies", plus(POLICIES, "Plan Name", "Level", "Joint life"), "on one life", {"ignore": ["Plan Name"]}),
        ("policies", plain(POLICIES) + "1,term,60,1,1000", "counted twice", {"ignore": ["Policy No"]}),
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


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (re.sub(r"\n(?=\d)", "\nAY", TRIANGLE).replace("12,24,36", "Dev 1,Dev 2,Dev 3"), {}),
        (lines("Gross", "Net"), {"where": {"Line": ["Gross"]}}),
        (f"Paid\n{TRIANGLE}\nIncurred\n{TRIANGLE.replace('400', '900')}", {"table": "Paid"}),
    ],
)
def test_triangles_as_they_are_laid_out(content, options):
    assert value(**sections("triangle", content, **options))("undiscounted_liability") == pytest.approx(RESERVE)


@pytest.mark.parametrize(
    ("content", "options", "classes", "expected"),
    [
        ("Age,Non-smoker,Smoker\n60,0.01,0.02\n61,0.01,0.02", {}, ("Non-smoker", "Smoker"), 10 + 40),
        (f"Light\n{ONE_IN_100}\nHeavy\n{ONE_IN_100.replace('.01', '.03')}", {"table": "Heavy"}, ("A", "A"), 90),
    ],
)
def test_mortality_as_it_is_laid_out(content, options, classes, expected):
    mortality = {"file": write("q.csv", content)} | options
    figures = value(**sections("policies", plus(POLICIES, "Class", *classes), mortality))
    assert figures("undiscounted_liability") == pytest.approx(expected)


def test_a_class_that_only_sex_stands_in_for_is_warned_of():
    content, mortality = plus(POLICIES, "Sex,Smoker", "M,N", "F,Y"), "Age,Male,Female\n60,0.02,0.01\n61,0.02,0.01"
    (warning,) = value(**sections("policies", content, mortality)).results.warnings
    assert "N, Y are valued on the same mortality" in warning


@pytest.mark.parametrize(("second", "is_refused"), [('"£"#,##0', True), ("[$€-407]#,##0.00", False)])
def test_currencies_that_only_the_cells_formats_show(second, is_refused, tmp_path):
    path = tmp_path / "flows.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([("Time", "Amount", "Notes"), (1,), (2,)]):
            sheet.write_row(index, 0, row)
        for cell, amount, shown in ("B2", 100, "[$€-407]#,##0"), ("B3", 200, second), ("C2", 5, '"$"0'):
            sheet.write(cell, amount, book.add_format({"num_format": shown}))
    if is_refused:
        assert "formatted as EUR, GBP" in refusal(**sections("cash_flows", path))
    else:
        assert value(**sections("cash_flows", path))("central_estimate", "risk_free") == pytest.approx(WORTH)


def test_a_last_period_that_is_open_ended_is_warned_of():
    figures = value(**sections("cash_flows", "Year,Amount\n2026,1\n2027+,2", payment_timing="end"))
    assert "paid in its first period" in figures.results.warnings[0]
