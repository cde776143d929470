"""What a workbook shows its author is what is read."""

import zipfile

import pytest
import xlsxwriter
import xlwt

from tests.loaders.cash_flow_files import flows, sections
from tests.loaders.workbooks import write_ods, write_xlsb
from tests.support import refusal, value

ROWS = [("time", "Motor", "Home"), (1, 5, 6)]
BOTH = {"blocks": ["Motor", "Home"]}


def xlsx(rows, finish=lambda book, sheet: None):
    with xlsxwriter.Workbook("f.xlsx") as book:
        sheet = book.add_worksheet("Flows")
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        finish(book, sheet)
    return "f.xlsx"


def xls(rows, finish):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Flows")
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(index, column, cell)
    finish(sheet)
    book.save("f.xls")
    return "f.xls"


def without_results(name):
    """As openpyxl saves formulas."""
    with zipfile.ZipFile(name) as old, zipfile.ZipFile("g.xlsx", "w") as new:
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(b"</f><v>0</v>", b"</f><v/>").replace(b"fullCalcOnLoad", b"x"))
    return "g.xlsx"


ODS_ERROR = '<table:table-cell table:formula="of:=A0" office:value-type="string" office:string-value="">{}'
ODS_ERROR = ODS_ERROR.format("<text:p>#REF!</text:p></table:table-cell>")


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: xls([*ROWS, (2, 5)], lambda sheet: sheet.row(2).set_cell_error(2, "#REF!")), "#REF!"),
        (lambda: write_ods("f.ods", [*ROWS, (2, 5, ODS_ERROR)]), "#REF!"),
        (lambda: write_xlsb("f.xlsb", [*ROWS, (2, 5, None)]), "#REF!"),
        (lambda: xlsx([*ROWS, (2, 5, "=C2*2")]), "formula"),
        (lambda: without_results(xlsx([*ROWS, (2, 5, "=C2*2")])), "formula"),
        (lambda: xls([*ROWS, (2, 5, xlwt.Formula("C2*2"))], lambda sheet: None), "formula"),
        (lambda: write_ods("f.ods", [*ROWS, (2, 5, '<table:table-cell table:formula="of:=C2"/>')]), "formula"),
    ],
)
def test_an_error_or_a_formula_without_its_result_is_neither_blank_nor_zero(make, expected):
    message = refusal(**sections(make(), **BOTH))
    assert 'row 3, column "Home"' in message and expected in message


def test_a_formula_with_its_result_is_a_number():
    assert flows(xlsx([*ROWS, (2, 5)], lambda _, sheet: sheet.write_formula(2, 2, "=C2*2", None, 12)), **BOTH)[2] == 17


MERGED = [("Line", "time", "amount"), ("Motor", 1, 100), (None, 2, 200), ("Home", 1, 7)]
ODS_MERGED = '<table:table-cell table:number-rows-spanned="2" office:value-type="string"><text:p>Motor</text:p>'


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(MERGED, lambda _, sheet: sheet.merge_range(1, 0, 2, 0, "Motor")),
        lambda: xls(MERGED, lambda sheet: sheet.merged_ranges.append((1, 2, 0, 0))),
        lambda: write_ods(
            "f.ods",
            [
                MERGED[0],
                (ODS_MERGED + "</table:table-cell>", 1, 100),
                ("<table:covered-table-cell/>", 2, 200),
                MERGED[3],
            ],
        ),
    ],
)
def test_a_merged_label_stands_for_each_of_its_rows(make):
    assert flows(make(), where={"Line": "Motor"}) == {1: 100, 2: 200}


def test_a_merged_amount_is_not_counted_twice():
    file = xlsx([("time", "amount"), (1,), (2,)], lambda _, sheet: sheet.merge_range(1, 1, 2, 1, 100))
    assert "merged" in refusal(**sections(file))


def test_a_hidden_sheet_is_read_only_by_name_and_other_sheets_are_reported():
    def more(book, _):
        book.add_worksheet("Notes").write(0, 0, "Read me")
        old = book.add_worksheet("Old")
        old.write_row(0, 0, ("time", "amount"))
        old.write_row(1, 0, (1, 5))
        old.hide()

    file = xlsx([("Year", "Claims paid"), (1, 900)], more)
    (warning,) = value(**sections(file)).results.warnings
    assert flows(file) == {1: 900} and 'not "Old".' in warning
    assert flows(file, sheet="Old") == {1: 5}
    assert not value(**sections(file, sheet="Flows")).results.warnings


def test_a_date_typed_as_digits_into_a_date_cell():
    def typed(book, sheet):
        sheet.write(1, 0, 20261231, book.add_format({"num_format": "yyyy-mm-dd"}))

    assert flows(xlsx([("date", "amount"), (None, 5)], typed)) == {1: 5}
