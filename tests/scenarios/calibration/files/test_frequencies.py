"""Histories that list several frequencies in one column."""

import calendar
from pathlib import Path

import pytest

from alm_cli import InputError, pipeline
from tests.scenarios.calibration.files.published_layouts import LEVELS, YEARS, history, levels, stated
from tests.support import alm, real, write

MONTHS = [f"{1985 + n // 12} {calendar.month_abbr[n % 12 + 1].upper()},{level}\n" for n, level in enumerate(LEVELS)]
QUARTERS = [f"{1985 + n // 4} Q{n % 4 + 1},{level}\n" for n, level in enumerate(LEVELS.reshape(-1, 3).mean(axis=1))]


@pytest.mark.parametrize(("longer", "finest"), [(YEARS + QUARTERS, MONTHS), (YEARS, QUARTERS)])
def test_the_finest_of_several_frequencies_is_the_series(longer, finest):
    assert levels(history(longer + finest)) == stated(finest)


def test_periods_with_no_values_are_not_the_series():
    assert levels(history(YEARS + [line.split(",")[0] + ",\n" for line in MONTHS])) == stated(YEARS)


def test_a_finer_series_that_starts_much_later_is_pointed_out():
    write("h.csv", "date,cpi\n" + "".join(YEARS + MONTHS[240:]))
    write("a.yaml", {"calibration": {"inflation": "h.csv"}})
    assert "periods: years  or  periods: months" in alm("calibrate", "a.yaml").output
    assert levels(history(YEARS + MONTHS[240:], periods="years")) == stated(YEARS)
    assert levels(history(YEARS + MONTHS[240:], periods="months")) == stated(MONTHS[240:])
    with pytest.raises(InputError, match="periods: years  or  periods: months"):
        history(YEARS + MONTHS[400:])


def test_the_office_for_national_statistics_file_as_it_is():
    file = real("history/ons_L522.csv")
    rows = [line.replace('"', "").split(",") for line in Path(file).read_text().splitlines()[8:]]
    months = [float(level) for label, level in rows if label[-1].isalpha()]
    result = pipeline.estimate({"calibration": {"inflation": file}})
    expected = (months[-1] / months[0]) ** (12 / (len(months) - 1)) - 1
    assert result.others["mean inflation in the history"] == pytest.approx(expected)
