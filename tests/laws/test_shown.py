"""Whatever can be valued can be shown, with every measure at once, and a table's lines all fit its headings."""

import re

import pytest

from alm_cli.cli.summary import summary_lines
from alm_cli.presentation.exhibits import Place
from alm_cli.reporting.page.page import to_page
from alm_cli.reporting.results import base_figures
from alm_cli.reporting.wording import exhibits_for
from alm_cli.reporting.workbook import to_workbook
from tests.laws.insurers import insurer, results_of, with_measures


def assert_can_be_shown(results):
    printed = "\n".join(summary_lines(results))
    assert "Solvency" in printed and "Best mix" in printed and not re.search(r"\b(nan|inf|None)\b", printed)
    assert "Largest risks" in results._repr_html_()
    for exhibit in exhibits_for(base_figures(results), Place.REPORT):
        widths = {len(line.cells) for line in exhibit.lines}
        assert len(widths) == 1 and len(exhibit.headings) in (0, *widths), exhibit.title


@pytest.mark.slow
def test_a_liability_can_be_shown(liability):
    assert_can_be_shown(results_of(with_measures(insurer([liability]))))


def test_a_mixture_can_be_shown_and_written(mixed):
    results = results_of(with_measures(insurer(**mixed)))
    assert_can_be_shown(results)
    assert b"Balance sheet" in to_page(results) and to_workbook(results).startswith(b"PK")
