"""The workbook's sheets for reading, and the format of its figures."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import alm_cli
from tests.exhibits import BOTH_METHODS, INSURER
from tests.support import payments, spec


def workbook(**sections):
    results = alm_cli.run(spec(**sections, output={"formats": "xlsx"}), output="out")
    return openpyxl.load_workbook("out/results.xlsx"), results


def test_figures_have_the_format_of_their_unit():
    book, results = workbook(**INSURER, measures=BOTH_METHODS)
    assert book.sheetnames == ["headlines", "balance_sheet", "yearly_cash_flows", *results]
    headlines = {row[1].value: row[2].number_format for row in book["headlines"].iter_rows(min_row=2)}
    assert headlines["Solvency ratio, standard formula"] == "0.0%"
    assert headlines["Own funds, standard formula"] == "#,##0"
    summary = {row[1].value: row[6].number_format for row in book["summary"].iter_rows(min_row=2)}
    assert [summary[name] for name in ("macaulay_duration", "typical_move", "risk_margin")] == [
        "0.00",
        "0.00%",
        "#,##0",
    ]


def test_the_balance_sheet_adds_up_to_the_summarys_own_funds_by_each_method():
    book, results = workbook(**INSURER, measures=BOTH_METHODS)
    headings, *rows = book["balance_sheet"].values
    sheet = {label: np.array(values) for label, *values in rows}
    assert headings[1:] == ("simulation", "standard formula")
    assert sheet["bonds"] + sheet["equity"] + sheet["cash"] == pytest.approx(sheet["assets"]) == [13e6, 13e6]
    assert sheet["assets"] - sheet["best estimate"] - sheet["risk margin"] == pytest.approx(sheet["own funds"])
    assert sheet["own funds"] == pytest.approx(results.summary.query("measure == 'own_funds'")["value"].to_numpy())
    assert sheet["solvency ratio"] == pytest.approx(sheet["own funds"] / sheet["SCR"])


def test_yearly_cash_flows_put_each_payment_in_the_year_that_it_ends():
    liabilities = payments({0: 5, 0.25: 10, 1: 20, 1.01: 40}, "a") + payments({4: 80}, "b")
    bond = {"face": 100, "coupon": "5%", "maturity": 2, "frequency": 1}
    book, results = workbook(liabilities=liabilities, assets={"bonds": {"holdings": [bond]}})
    columns = {
        heading: list(cells) for heading, *cells in zip(*list(book["yearly_cash_flows"].values)[:7], strict=True)
    }
    assert columns["year"] == [0, 1, 2, 3, 4, "total"]
    assert columns["a"] == [5, 30, 40, 0, 0, 75] and columns["all liabilities"] == [5, 30, 40, 0, 80, 155]
    assert columns["bonds, as valued"] == pytest.approx([0, 5, 105, 0, 0, 110])
    assert columns["their present value"][-1] == pytest.approx(results.summary["value"][1])


@pytest.mark.parametrize("day", ["2025-12-31", "2027-12-31", "2024-02-29", "2027-02-28", "2026-06-15"])
def test_a_payment_on_an_anniversary_ends_its_year_whatever_leap_days_have_passed(day):
    start = pd.Timestamp(day)
    anniversaries = [
        start + (pd.offsets.MonthEnd(12 * n) if start.is_month_end else pd.DateOffset(years=n)) for n in range(1, 41)
    ]
    on_the_day = pd.Series(100.0, anniversaries)
    a_day_later = pd.Series(1.0, on_the_day.index + pd.Timedelta(days=1))
    book, _ = workbook(valuation_date=day, liabilities=[{"cash_flows": pd.concat([on_the_day, a_day_later])}])
    assert [row[1] for row in book["yearly_cash_flows"].values][1:] == [100, *[101] * 39, 1, 4040]
