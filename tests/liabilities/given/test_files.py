"""A table of cash flows reads the same however it was saved, and what is doubtful in it is pointed out."""

from datetime import date, timedelta

import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from alm_cli import InputError
from tests.loaders.workbooks import write_ods
from tests.support import real, refusal, value, write

CLEAN = {1: 1250000.5, 2: -12000}


def sections(file, name="claims", day="2025-12-31", **options):
    return {"valuation_date": day, "liabilities": [{"name": name, "cash_flows": {"file": file} | options}]}


def flows(file, **options):
    table = value(**sections(file, **options)).results.cash_flows.query("amount != 0")
    return table.groupby(table["time"].round(9))["amount"].sum().to_dict()


@pytest.mark.parametrize(
    "content",
    [
        "time,amount\n1,1250000.5\n2,-12000",
        "time,amount\r2,-12000\r1,1250000\r1,0.5\r",
        ' Cash Flow (EUR) , TIME \r\n "1,250,000.50", 1\r\n(12000), 2\r\n',
        "sep=;\nJahr;Betrag\n1;1.250.000,50 €\n2;12.000,00-\n;\n",
        "Term\tPayment\n12M\t1\u00a0250\u00a0000,5\n2 Yr\t−12\u00a0000\n",
        "t|CF\n1|CHF 1'250'000.50\n2|-1.2e4\n",
        "Claims, as at 31 "
        "December\n\n,,\n,Year,Amount\n,,EUR\n,1,1250000.5\n\n,2,-12000\n,Total,1238000.5\nSource: us, 2025\n",
        "months,amount\n12,1250000.5\n# revised\n24,-12000\n",
        "time,amount\n1,1250000.5\ntime,amount\n2,-12000\n",
        'id,PaymentDate,amount,note\n7,31/12/2026,1250000.5,"two\nlines"\n8,31/12/2027,-12000\n',
        "date,amount\n12/31/26,1250000.5\n12/31/27,-12000\n",
        'date,amount\n"Dec 31, 2026",1250000.5\n31st December 2027,-12000\n',
        "time,amount\n46387,1250000.5\n46752,-12000\n",
        "date,amount\n46387,1250000.5\n20271231,-12000\n",
        "year,date,amount\n2026,2026-12-31 00:00:00,1250000.5\n2027,2027-12-31T00:00:00,-12000\n",
        "time,line,amount\n1,a,1250000\n1,b,0.5\n1,Total,1250000.5\n2,a,-12000\n2,Total,-12000\n,Grand "
        "Total,1238000.5\n",
        "Projection Year,Amount\n1,1250000.5\n2,-12000\n3, - \n",
        "line,time,amount\nMotor,1,1250000.5\nMotor,2,-12000\nMotor Total,,1238000.5\n",
        "LoB,time,amount\nclaims,1,1250000.5\nother,1,7\nclaims,2,-12000\n",
        "time,1,2\namount,1250000.5,-12000\n",
        "Line,2026-12-31,2027-12-31,Total\nMotor,1250000,-12000,1238000\nTotal "
        "Disability,0.5,,0.5\nTotal,1250000.5,-12000,1238000.5\n",
        "Year,Motor,Home,Total\n1,1250000,0.5,1250000.5\n2,-12000,,-12000\n",
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(content):
    assert flows(write("f.csv", content)) == CLEAN


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(encoding):
    write("f.csv", "time;amount;line\n1;£1250000,5;Schäden\n2;-£12000;Schäden\n3;1;other\n", encoding)
    assert flows("f.csv", where={"line": "schäden"}) == CLEAN


def test_formats_are_told_by_content():
    import xlwt

    frame = pd.DataFrame({"Date": pd.to_datetime(["2026-12-31", "2027-12-31"]), "Amount": CLEAN.values()})
    frame.to_parquet("parquet.csv")
    frame.assign(Date=frame["Date"].dt.tz_localize("Europe/Paris")).set_index("Date").to_parquet("indexed")
    with xlsxwriter.Workbook("xlsx.csv", {"default_date_format": "dd/mm/yy"}) as book:
        book.add_worksheet("Notes").write(0, 0, "Read me")
        sheet = book.add_worksheet("Claims")
        for index, row in enumerate([frame.columns, *frame.itertuples(index=False)], 3):
            sheet.write_row(index, 2, row)
    rows, old = [("time", "amount"), *CLEAN.items()], xlwt.Workbook()
    sheet = old.add_sheet("a")
    for index, row in enumerate(rows):
        for column, item in enumerate(row):
            sheet.write(index, column, item)
    old.save("xls.txt")
    write_ods("ods.xlsx", rows)
    for name in "parquet.csv", "indexed", "xlsx.csv", "xls.txt", "ods.xlsx", write("text.xlsx", frame.to_csv()):
        assert flows(name) == CLEAN, name


def test_a_workbook_with_two_likely_sheets_needs_one_named():
    with xlsxwriter.Workbook("f.xlsx") as book:
        for name, amount in ("Old", 1), ("New", 1.25):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["time", "amount"])
            sheet.write_row(1, 0, [1, amount])
    assert '"Old", "New"' in refusal(**sections("f.xlsx"))
    assert flows("f.xlsx", sheet="new") == {1: 1.25}


@pytest.mark.parametrize(
    ("content", "expected", "cure", "cured"),
    [
        (
            "date,amount\n03/01/2026,5\n",
            "3 January 2026 or 1 March 2026",
            {"date_format": "%d/%m/%Y"},
            {round(3 / 365, 9): 5},
        ),
        ("date,amount\n26-12-31,5\n", "26 December 2031 or 31 December 2026", {"date_format": "%y-%m-%d"}, {1: 5}),
        ('time,amount\n1,"1,250"\n', 'decimal: "."', {"decimal": "."}, {1: 1250}),
        ("time;amount\n1;1.250\n", "could be 1250 or 1 and 250 thousandths", {"decimal": ","}, {1: 1250}),
        ("time,amount (EUR '000)\n1,5\n", "units: thousands", {"units": "thousands"}, {1: 5000}),
        ("time,amount\nyears,£m\n1,5\n", "units: millions", {"units": "ones"}, {1: 5}),
        ("period,amount\n6,5\n", "years, quarters or months", {"units": {"time": "months"}}, {0.5: 5}),
        ("time,amount\n360,5\n", "more than 200 years", {"units": "months"}, {30: 5}),
        ("year,amount\n2026,5\n2028,6\n", "payment_timing: middle", {"payment_timing": "middle"}, {0.5: 5, 2.5: 6}),
        ("line,2026,2027\nmotor,5,6\n", "calendar period", {"payment_timing": "start"}, {0: 5, 1: 6}),
        ("quarter,amount\n2026Q1,5\nQ3 2026,6\n", "calendar period", {"payment_timing": "end"}, {0.25: 5, 0.75: 6}),
        ("month,amount\nMar-26,5\n2026-06,6\n", "calendar period", {"payment_timing": "end"}, {0.25: 5, 0.5: 6}),
        ("time,gross,net\n1,5,4\n", '"gross" may not be outgo', {"columns": {"amount": "net"}}, {1: 4}),
        ("time,claims,premiums,fees\n1,5,4,1\n", '"premiums" may not', {"blocks": ["claims", "fees"]}, {1: 6}),
        ("time,amount (discounted)\n1,5\n", "may not be outgo", {"columns": {"amount": "amount (discounted)"}}, {1: 5}),
        ("time,date,amount\n1,2027-12-31,5\n", "does not agree", {"columns": {"date": "date"}}, {2: 5}),
        ("time,amount\n1,\n2,5\n", 'line 2, column "amount": the amount is blank', {"blanks": "zero"}, {2: 5}),
        ("Year,Month,amount\n2026,3,5\n", "calendar period", {"payment_timing": "end"}, {0.25: 5}),
        ("Scenario,time,amount\nA,1,5\nB,1,6\n", "holds A, B", {"where": {"Scenario": "B"}}, {1: 6}),
        ("time,Type,amount\n1,Premium,5\n1,Claim,6\n", "may not be meant", {"where": {"Type": "Claim"}}, {1: 6}),
        ("time,Lives,Benefits\n1,900,5\n", '"Lives" may not', {"blocks": "Benefits"}, {1: 5}),
        ("time,a,b,Both,c\n1,1,2,3,9\n2,2,2,4,9\n", '"Both" is the sum', {"blocks": ["Both", "c"]}, {1: 12, 2: 13}),
        ("1,100\n2,200\n", "header:", {"header": ["time", "amount"]}, {1: 100, 2: 200}),
    ],
)
def test_what_is_ambiguous_stops_with_the_key_that_settles_it(content, expected, cure, cured):
    write("f.csv", content)
    assert expected in refusal(**sections("f.csv", name="book"))
    assert flows("f.csv", name="book", **cure) == cured


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("time,amount\n1,5\n2,five\n", 'f.csv, line 3, column "amount": "five" is not a number'),
        ('time,amount,note\n1,5,"a\nb"\n\n2,NaN,c\n', "line 5"),
        ("time,amount\n1,5\n2,inf\n", '"inf" is not a number'),
        ("time,amount\n1,5\n2,1250¹\n", "not a number"),
        ("time,amount\n1,5\n2,5%\n", "percentage"),
        ("time,amount\n1,5\n2\n", "blank"),
        ("time,amount\n1,5\n,6\n", 'line 3, column "time": the cell is blank'),
        ("time,amount\n1,5\nlater,6\n", '"later" is not a number'),
        ("time,amount\nsoon,6\n1,5\n", '"soon" is not a number'),
        ("time,amount\n1,5\n2,1,250\n", "beyond the last heading"),
        ('time,amount,note\n1,5,"a\n2,6,b\n3,7,"c"\n', "a quote opens here"),
        ("time;amount\n1;1,5\n2;2.5\n", "decimal mark"),
        ("time,amount\n1,$5\n2,€6\n", "one currency"),
        ("time,amount\n1,500\n2,600\nTotal,1200\n", "add up to 1,100.00"),
        ("time,a,b,Total\n1,500,600,1000\n", "add up to 1,100.00"),
        ("date,amount\n2025-12-30,5\n", "before the valuation date, 2025-12-31"),
        ("date,amount\n31/01/2027,5\n01/31/2027,5\n", "Use one order"),
        ("date,amount\n2027-02-30,5\n", "not a date"),
        ("time,amount,amount\n1,5,6\n", "Rename one"),
        ("time,amount\n", "no rows of data"),
        ("", "empty"),
        ("<html><table>", "not a table"),
        (b"PAR1 cut short", "damaged"),
        (b"PK\x03\x04 cut short", "not a workbook"),
    ],
)
def test_a_bad_cell_or_file_is_named(content, expected):
    assert expected in refusal(**sections(write("f.csv", content)))


def test_a_point_in_a_comma_separated_file_and_another_columns_evidence_settle_the_mark():
    assert flows(write("f.csv", "time,amount\n1,1.250\n")) == {1: 1.25}
    assert flows(write("f.csv", "time;amount\n0,5;1.250\n")) == {0.5: 1250}


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ",")])
def test_a_long_file_takes_the_quick_way_to_the_same_flows_and_messages(separator, mark):
    def saved(rows):
        lines = ["Claims", "time|amount|note", '0.5|1.5|"a\nb"', *rows, "Total|89999.5|"]
        return write("f.csv", "\r\n".join(lines).replace(".", mark).replace("|", separator))

    rows = [f"{1 + index % 2}|{1 + (index % 2 - 0.5) / 2}|some words" for index in range(89_998)]
    assert flows(saved(rows)) == {0.5: 1.5, 1: 44_999 * 0.75, 2: 44_999 * 1.25}
    for index in 40_000, 89_990:
        for bad in "-1|1|", "1|nan|", "1||", "1|1|x|5":
            assert f"line {index + 5}," in refusal(**sections(saved([*rows[:index], bad, *rows[index + 1 :]])))


@pytest.mark.parametrize("last", ["", "Total,20000", "GRAND TOTAL,20000"])
def test_a_total_under_many_dates_is_not_counted(last):
    file = write("f.csv", "date,amount\n" + "2026-12-31,1\n" * 20_000 + last)
    assert flows(file, day="2025-12-31") == {1: 20_000}


def test_the_period_under_way_is_what_remains_of_it():
    write("f.csv", "year,amount\n2026,5\n2027,6\n")
    assert flows("f.csv", day="2026-06-30", payment_timing="middle") == {0.25: 5, 1: 6}
    assert flows(write("f.csv", "year,amount\n1,5\n"), payment_timing="middle") == {0.5: 5}


def test_each_column_or_label_is_a_block():
    wide, long = "time,Motor,Home\n1,10,1\n2,20,\n", "time,block,amount\n1,Motor,10\n2,Motor,20\n1,Home,1\n"
    for content in wide, long:
        figures = value(**sections(write("f.csv", content), name="book"))
        found = [figures("undiscounted_liability", segment=name) for name in ("total", "book", "Motor", "Home")]
        assert found == [31, 31, 30, 1]
    assert flows(write("f.csv", wide), name="home") == {1: 1}


def test_blocks_that_share_a_file_take_their_own_rows():
    write("f.csv", "block,time,amount\nmotor,1,100\nhome,1,7\n")
    figures = value(liabilities=[{"name": name, "cash_flows": "f.csv"} for name in ("motor", "home")])
    assert (figures("undiscounted_liability"), figures.results.warnings) == (107, [])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("time,Payments,Expenses\n1,100,5\n", 'no account of them: "Expenses"'),
        ("time,Motor,Home\n1,100,5\n", "all added as outgo: Motor, Home"),
        ("time,claims,Home\n1,100,5\n", "no block takes Home"),
        ("time,amount\n1,100\nNote: amounts in millions\n", "speaks of millions"),
        ("time,amount\n1,100\nThereafter,TBC\n", "line 3"),
        ("time,Net cash flow\n1,-100\n", "Outgo must be positive"),
    ],
)
def test_what_may_not_be_meant_is_warned_of(content, expected):
    (warning,) = value(**sections(write("f.csv", content))).results.warnings
    assert expected in warning


def test_an_error_cell_is_not_a_blank():
    with xlsxwriter.Workbook("f.xlsx") as book:
        sheet = book.add_worksheet("A & B")
        for index, row in enumerate([("time", "Motor", "Home"), (1, 5, 6), (2, 5)]):
            sheet.write_row(index, 0, row)
        sheet.write_formula(2, 2, "=1/0", None, "#DIV/0!")
    assert 'row 3, column "Home": "#DIV/0!"' in refusal(**sections("f.xlsx"))


def test_months_that_a_spreadsheet_stored_as_dates_and_periods_that_overlap():
    assert flows(write("f.csv", "Month,amount\n2026-03-01,5\n2026-04-01,0\n"), payment_timing="end") == {0.25: 5}
    assert "takes in shorter" in refusal(
        **sections(write("f.csv", "Line,2026Q1,2026Q2,2026\na,1,1,2\n"), payment_timing="end")
    )


def test_every_row_and_column_that_is_not_used_is_accounted_for():
    read_as = value(
        **sections(write("f.csv", "Title\ntime,amount,ref\n1,5,a\n\n2,6,b\nTotal,11\n* unaudited\n"))
    ).read_as
    for part in '"Title"', "1 empty row", "not counted: line 6", 'line 7 "* unaudited"', 'not used: "ref"', "2 rows":
        assert part in read_as


def test_the_open_source_economic_models_liabilities():
    figures = value(**sections(real("other/Liability_Cashflow.csv"), day="2023-04-29"))
    assert figures("undiscounted_liability") == 14_820 and "306 rows" in figures.read_as


@given(
    st.lists(st.tuples(st.integers(1, 9000), st.integers(-(10**11), 10**11)), min_size=1, max_size=8),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y", "%Y%m%d", "%d%b%Y"]),
    st.sampled_from([("", "."), (",", "."), (".", ","), (" ", ","), ("'", ".")]),
    st.sampled_from(["-{}", "({})", "{}-", "-€{}", "(€ {})"]),
    st.sampled_from(",;\t"),
)
def test_any_spelling_gives_the_right_flows_or_a_question(rows, date_format, marks, negative, separator):
    def spelt(cents):
        digits = f"{abs(cents) / 100:,.2f}".translate(str.maketrans({",": marks[0], ".": marks[1]}))
        return negative.format(digits) if cents < 0 else digits

    lines = [
        f'"{date(2025, 12, 31) + timedelta(days):{date_format}}"{separator}"{spelt(cents)}"' for days, cents in rows
    ]
    write("f.csv", "\n".join([f"date{separator}amount", *lines]))
    try:
        table = value(**sections("f.csv")).results.cash_flows
    except InputError as error:
        assert "/" in date_format and "date_format" in str(error)
    else:
        assert table["amount"] @ (1 + table["time"]) == pytest.approx(
            sum(c / 100 * (1 + d / 365) for d, c in rows), abs=1e-3
        )


@given(st.text('0123456789,;.\n\r"-/ (%Ttoal', max_size=40))
def test_any_rows_are_read_or_refused(body):
    try:
        assert value(**sections(write("f.csv", "time,amount\n" + body)))("undiscounted_liability") is not None
    except InputError as error:
        assert "f.csv" in str(error)


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ",")])
def test_numbered_labels_are_the_same_at_the_ends_of_a_long_file_as_in_its_middle(separator, mark):
    rows = "".join(f"{number}.0,{year}.0,100.25\n" for year in range(1, 41) for number in range(2000))
    content = f"simulation,time,amount\n{rows}".replace(",", separator).replace(".", mark)
    assert len(content) > 1_000_000
    figures = value(liabilities=[{"simulated_cash_flows": write("long.csv", content)}])
    assert figures("undiscounted_liability") == pytest.approx(40 * 100.25)


def test_a_name_is_the_same_however_its_accents_are_encoded():
    content = "simulation,time,amount\n\u00e9t\u00e9,1,10\ne\u0301te\u0301,2,20\nb,1,30\nb,2,40\n"
    assert value(liabilities=[{"simulated_cash_flows": write("a.csv", content)}])("undiscounted_liability") == 50


@pytest.mark.parametrize(("first", "second"), [("1.1", "1.10"), ("7", "07")])
def test_labels_that_are_the_same_number_stay_apart_in_a_long_file(first, second):
    rows = f"1,{first},1\n" * 100_000 + f"1,{second},2\n" * 50_000 + f"1,{first},1\n" * 10_000
    figures = value(**sections(write("f.csv", "time,block,amount\n" + rows), name="book"))
    assert [figures("undiscounted_liability", segment=name) for name in (first, second)] == [110_000, 100_000]
