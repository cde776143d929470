"""Histories as their publishers lay them out: from long ago, at several frequencies, or for several places."""

import calendar
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alm_cli import InputError, pipeline
from alm_cli.date_spellings import period
from tests.support import alm, real, write

LEVELS = 100 * np.exp(np.cumsum(np.random.default_rng(0).normal(0.002, 0.003, 480)))
MONTHS = [f"{1985 + n // 12} {calendar.month_abbr[n % 12 + 1].upper()},{level}\n" for n, level in enumerate(LEVELS)]
QUARTERS = [f"{1985 + n // 4} Q{n % 4 + 1},{level}\n" for n, level in enumerate(LEVELS.reshape(-1, 3).mean(axis=1))]
YEARS = [f"{1985 + n},{level}\n" for n, level in enumerate(LEVELS.reshape(-1, 12).mean(axis=1))]


def history(lines, heading="date,cpi\n", **options):
    file = write("h.csv", heading + "".join(lines))
    return pipeline.estimate({"calibration": {"inflation": {"file": file} | options}})


def levels(result):
    return result.history.values["calibration.inflation"][:, 0].tolist()


def stated(lines):
    return [float(line.split(",")[-1]) for line in lines]


@given(st.integers(1000, 2299), st.integers(1, 12), st.sampled_from(["{}-{:02}", "{}M{:02}", "{}{:02}", "{1}/{0}"]))
def test_only_a_history_has_months_before_1900(year, month, spelling):
    text = spelling.format(year, month)
    assert period(text, first_year=1000) == (12 * year + month - 1, 1)
    assert (period(text) is None) == (year < 1900)


@pytest.mark.parametrize(
    ("label", "first"),
    [
        (lambda n: 1661 + n, "1661-12-31"),
        (lambda n: f"{1890 + n // 4}Q{n % 4 + 1}", "1890-03-31"),
        (lambda n: f"{1890 + n // 12}-{n % 12 + 1:02}", "1890-01-31"),
        (lambda n: f"28/{n % 12 + 1:02}/{1890 + n // 12}", "1890-01-28"),
    ],
)
def test_a_history_from_before_1900_is_read_whole(label, first):
    result = history(f"{label(n)},{level}\n" for n, level in enumerate(LEVELS[:300]))
    assert str(result.history.dates[0]) == first and levels(result) == LEVELS[:300].tolist()


def test_a_first_date_that_cannot_be_read_is_not_passed_over():
    with pytest.raises(InputError, match="line 2"):
        history(["1984 (est),99\n", *YEARS])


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


def test_the_advice_names_every_column_that_tells_the_series_apart():
    lines = [
        f"{'p' if n > 37 else 'f'},{place},{unit},{line if (place, unit) == ('DE', 'I15') else line[:5] + '1'}\n"
        for place in ("AT", "DE", "FR")
        for unit in ("I05", "I15")
        for n, line in enumerate(year.strip() for year in YEARS)
    ]
    heading = "kind,geo,unit,TIME_PERIOD,OBS_VALUE\n"
    with pytest.raises(InputError, match=r'where: {"geo": ONE OF "AT", "DE", "FR", "unit": ONE OF "I05", "I15"}'):
        history(lines, heading)
    assert levels(history(lines, heading, where={"geo": "DE", "unit": "I15"})) == stated(YEARS)


@pytest.mark.parametrize(
    ("heading", "first", "second"), [("unit", "2005=100", "2015=100"), ("country", "UK", "FR"), ("base", 2005, 2015)]
)
def test_series_that_follow_one_another_are_not_spliced(heading, first, second):
    lines = [f"{first if n < 20 else second},{line}" for n, line in enumerate(YEARS)]
    headings = f"{heading},date,index\n"
    with pytest.raises(InputError, match=f'"{heading}" changes from "{first}" to "{second}" at line 22'):
        history(lines, headings)
    assert levels(history(lines, headings, where={heading: second})) == stated(YEARS[20:])
    assert levels(history(lines, headings, ignore=[heading])) == stated(YEARS)


@pytest.mark.parametrize(("heading", "is_doubted"), [("status", False), ("Kennung", True)])
def test_another_label_that_changes_is_pointed_out_unless_it_is_a_flag(heading, is_doubted):
    result = history((f"{'A' if n < 20 else 'B'},{line}" for n, line in enumerate(YEARS)), f"{heading},date,cpi\n")
    assert any("may not be one series" in warning for warning in result.warnings) == is_doubted
