"""Publishers' histories, as they are downloaded."""

import pytest

from alm_cli import pipeline
from tests.support import real


def test_shillers_workbook():
    from python_calamine import CalamineWorkbook

    file = real("history/ie_data.xls")
    span = {"start": "1990-01-01", "end": "2019-12-31"}
    history = pipeline.estimate(
        {"calibration": {"rates": {"file": file, "compounding": "annual"}, "sectors": {"equity": file}} | span}
    ).history
    rows = [row for row in CalamineWorkbook.from_path(file).get_sheet_by_name("Data").to_python() if row[0]]
    first, last = (next(row for row in rows if row[0] == month) for month in (1990.01, 2019.12))
    index = history.values["equity"][:, 0]
    assert len(index) == 360 and str(history.dates[9]) == "1990-10-31"
    # His own real total return, put back into money terms.
    assert index[-1] / index[0] == pytest.approx(last[9] * last[4] / (first[9] * first[4]), rel=1e-9)
