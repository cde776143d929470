"""Histories whose rows come from several series."""

import pytest

from alm_cli import InputError
from tests.scenarios.calibration.files.published_layouts import YEARS, history, levels, stated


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
