"""A table's currency, where only its formats show it."""

import pytest
import xlsxwriter

from tests.loaders.small_tables import WORTH, sections
from tests.support import refusal, value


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
