"""Hidden rows and columns are counted with a warning, and each of its cures gives the sum that it promises."""

import re
import zipfile

import pytest

from tests.loaders.workbooks import write_ods, write_xls, write_xlsb, write_xlsx
from tests.support import flat, refusal, value, write

FLOWS = [("time", "amount"), (1, 1), (2, 20), (3, 300), (4, 4000)]
BLOCKS = [("time", "Motor", "Home", "Marine", "Total"), (1, 1, 20, 300, 321), (2, 2, 40, 600, 642)]
TRIANGLE = [("origin", 1, 2, 3), (2023, 100, 150, 165), (2024, 200, 300), (2025, 300)]


def owed(file, key="cash_flows", name="all", **options):
    figures = value(curve=flat(0), liabilities=[{"name": name, key: {"file": file} | options}])
    return figures("undiscounted_liability"), "\n".join(figures.results.warnings)


WRITERS = {"f.xlsx": write_xlsx, "f.xls": write_xls, "f.xlsb": write_xlsb, "f.ods": write_ods}


@pytest.mark.parametrize("name", WRITERS)
def test_hidden_rows(name):
    WRITERS[name](name, FLOWS, hidden_rows=(2, 3))
    total, warning = owed(name)
    assert total == 4321
    assert "rows 3 to 4 are hidden" in warning and "hidden_rows: include  or  hidden_rows: exclude" in warning
    assert owed(name, hidden_rows="include") == (4321, "")
    assert owed(name, hidden_rows="exclude") == (4001, "")


@pytest.mark.parametrize("name", WRITERS)
def test_a_hidden_block(name):
    WRITERS[name](name, BLOCKS, hidden_columns=(2,))
    total, warning = owed(name)
    assert total == 963
    assert 'column "Home" is hidden' in warning and "hidden_columns: include  or  hidden_columns: exclude" in warning
    for choice, expected in ("include", 963), ("exclude", 903):
        total, warning = owed(name, hidden_columns=choice)
        assert total == expected and "hidden" not in warning


def test_a_collapsed_group_is_hidden():
    assert "row 3 is hidden" in owed(write_xlsx("f.xlsx", FLOWS, [2], level=1))[1]


def test_a_row_of_no_height_among_rows_that_are_not_numbered():
    with zipfile.ZipFile(write_xlsx("f.xlsx", FLOWS)) as old, zipfile.ZipFile("g.xlsx", "w") as new:
        for part in old.namelist():
            flattened = old.read(part).replace(b'<row r="3"', b'<row ht="0"')
            new.writestr(part, re.sub(rb'<row r="\d"', b"<row", flattened))
    assert "row 3 is hidden" in owed("g.xlsx")[1]


def test_what_is_hidden_and_not_counted_or_is_asked_for_by_name_is_harmless():
    assert owed(write_xlsx("f.xlsx", [("Title",), *FLOWS, (), ("Total", 4321)], [0, 6, 7, 20], [0, 5])) == (4321, "")
    assert owed(write_xlsx("f.xlsx", FLOWS, [2]), exclude={"time": "2"}) == (4301, "")
    assert "hidden" not in owed(write_xlsx("f.xlsx", BLOCKS, [], [2]), name="Home")[1]


def test_a_total_of_the_rows_that_are_shown_asks_which_count():
    write_xlsx("f.xlsx", [*FLOWS, ("Total", 4301)], [2])
    assert "hidden_rows: include  or  hidden_rows: exclude" in refusal(liabilities=[{"cash_flows": "f.xlsx"}])
    assert owed("f.xlsx", hidden_rows="include") == (4321, "")
    assert owed("f.xlsx", hidden_rows="exclude") == (4301, "")


def test_a_triangle_is_offered_only_the_cures_that_work():
    options = {"key": "triangle", "amounts": "cumulative"}
    assert "hidden_columns: exclude" in owed(write_xlsx("f.xlsx", TRIANGLE, [], [3]), **options)[1]
    assert owed("f.xlsx", hidden_columns="exclude", **options)[0] == pytest.approx(300 * 0.5)
    total, warning = owed(write_xlsx("f.xlsx", TRIANGLE, [2]), **options)
    assert total == pytest.approx(300 * 0.1 + 300 * 0.65)
    assert "hidden_rows: include" in warning and "exclude" not in warning


def test_the_key_has_no_effect_on_text():
    assert "no effect" in owed(write("f.csv", "time,amount\n1,5\n"), hidden_rows="exclude")[1]
