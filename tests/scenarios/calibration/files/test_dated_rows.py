"""The dates of histories from long ago, and dates that are repeated."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alm_cli import InputError
from alm_cli.date_spellings import calendar_period
from tests.scenarios.calibration.files.published_layouts import LEVELS, YEARS, history, levels, stated


@given(st.integers(1000, 2299), st.integers(1, 12), st.sampled_from(["{}-{:02}", "{}M{:02}", "{}{:02}", "{1}/{0}"]))
def test_only_a_history_has_months_before_1900(year, month, spelling):
    text = spelling.format(year, month)
    assert calendar_period(text, first_year=1000) == (12 * year + month - 1, 1)
    assert (calendar_period(text) is None) == (year < 1900)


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
