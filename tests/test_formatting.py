"""Each kind of figure, on the terminal's scale and on the page's."""

import pytest

from alm_cli.formatting import Formatter, percent, probability, share, short_amount, to_digits, with_error

TERMINAL = Formatter.in_full([12_345_678.9])
PAGE = Formatter.rounded([12_345_678.9])


@pytest.mark.parametrize(
    ("largest", "in_full", "rounded"),
    [
        (None, "none", "none"),
        (0, "0.0000", "0.000"),
        (1.23456, "1.2346", "1.235"),
        (-12_345.678, "-12,345.68", "-12.35k"),
        (1_234_567_890, "1,234,567,890", "1,235m"),
        (12_345_678_900, "12,345,678,900", "12.35bn"),
    ],
)
def test_the_largest_amount_sets_the_scale(largest, in_full, rounded):
    assert Formatter.in_full([largest]).amount(largest) == in_full
    assert Formatter.rounded([largest]).amount(largest) == rounded


def test_only_the_page_cuts_an_amount_to_its_standard_error():
    assert with_error(TERMINAL.amount(8_765_432, 234_567), TERMINAL.amount_error(234_567)) == "8,765,432 ± 234,567"
    assert with_error(PAGE.amount(8_765_432, 234_567), PAGE.amount_error(234_567)) == "8.8m ± 0.2m"
    assert with_error(PAGE.amount(8_765_432, 0), PAGE.amount_error(0)) == "8.77m"


def test_a_small_amount_keeps_two_digits_and_nil_has_no_minus_sign():
    assert PAGE.amount(4_321, sign="+") == "+0.0043m"
    assert PAGE.amount(-0.1) == "0.00m"
    assert TERMINAL.amount(-0.1) == "0"


def test_ratios_are_in_whole_percent_and_their_changes_in_points():
    assert with_error(TERMINAL.ratio(12.345678), TERMINAL.ratio_error(0.0321)) == "1235% ± 3.2%"
    assert with_error(PAGE.ratio(12.345678), PAGE.ratio_error(0.0321)) == "1,235% ± 3%"
    assert TERMINAL.ratio_error(0.0004) == ""
    assert PAGE.ratio(-0.123, "+") == "-12 points"


def test_a_share_can_be_whole_but_a_probability_is_never_certain():
    assert share(1) == "100.00%"
    assert probability(0.99996) == "over 99.99%"
    assert probability(0.9999) == "99.99%"


def test_levels_axes_and_workbooks():
    assert [percent(0.75), percent(0.995)] == ["75%", "99.5%"]
    assert [short_amount(250), short_amount(-1.5e6)] == ["250", "-1.5m"]
    assert [to_digits(1.23456, 4, whole_from=100), to_digits(12_345.6, 4, whole_from=100)] == ["1.235", "12,346"]
    assert [TERMINAL.spreadsheet_format, Formatter.in_full([50]).spreadsheet_format] == ["#,##0", "#,##0.00"]
