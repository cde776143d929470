"""Triangles that are well formed and do not mean what they seem to."""

import re

import pytest

from tests.loaders.small_tables import (
    RESERVE,
    TRIANGLE,
    lines,
    sections,
)
from tests.support import refusal, value


@pytest.mark.parametrize(
    ("kind", "content", "expected"),
    [
        ("triangle", lines("Motor", "Home", "All lines"), '"All lines" may be a total'),
        ("triangle", lines("Paid", "Incurred"), '"Incurred" may be a total or another basis'),
        ("triangle", TRIANGLE.replace("\n", "\nPrior,1,2,3\n", 1), 'exclude: {"AY": ["Prior"]}'),
    ],
)
def test_what_would_give_a_wrong_figure_stops_the_run(kind, content, expected):
    assert expected in refusal(**sections(kind, content))


@pytest.mark.parametrize(
    ("kind", "content", "expected", "cure"),
    [
        ("triangle", "Incurred claims\n" + TRIANGLE, "taken as amounts paid", {"header_row": 2}),
    ],
)
def test_what_may_give_one_is_warned_of_until_it_is_settled(kind, content, expected, cure):
    assert expected in " ".join(value(**sections(kind, content)).results.warnings)
    if cure:
        assert expected not in " ".join(value(**sections(kind, content, **cure)).results.warnings)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (re.sub(r"\n(?=\d)", "\nAY", TRIANGLE).replace("12,24,36", "Dev 1,Dev 2,Dev 3"), {}),
        (lines("Gross", "Net"), {"where": {"Line": ["Gross"]}}),
        (f"Paid\n{TRIANGLE}\nIncurred\n{TRIANGLE.replace('400', '900')}", {"table": "Paid"}),
    ],
)
def test_triangles_as_they_are_laid_out(content, options):
    assert value(**sections("triangle", content, **options))("undiscounted_liability") == pytest.approx(RESERVE)
