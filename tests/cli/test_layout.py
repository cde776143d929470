"""Wide tables fit the terminal, and lose nothing."""

import os
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import alm_cli
from alm_cli.cli.layout import PrintedColumn, fitted, width_of
from tests.exhibits import BOTH_METHODS, INSURER
from tests.support import alm, spec

HEADINGS = st.lists(st.text("abc保", min_size=1, max_size=6), min_size=1, max_size=6).map(" ".join)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(HEADINGS, min_size=1, max_size=20), st.integers(40, 200))
def test_every_figure_is_shown_once_and_no_line_is_too_wide(headings, width):
    columns = [PrintedColumn(heading, [f"<{number}>", "1,000,000"]) for number, heading in enumerate(headings)]
    with patch.dict(os.environ, COLUMNS=str(width)):
        lines = list(fitted([PrintedColumn("date", ["2025-12-31", "2026-12-31"])], columns))
    assert max(map(width_of, lines)) <= width
    shown = [cell for line in lines if line.startswith("2025-12-31") for cell in line.split()[1:]]
    assert shown == [column.cells[0] for column in columns]


@pytest.mark.parametrize("command", [("history", "."), ("explain", "2025-12-31", "2026-03-31")])
def test_a_whole_insurers_changes_fit_eighty_columns(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    measures = BOTH_METHODS | {"pad": {}, "cost_of_mismatch": {}, "target_capital": {}}
    for day in "2025-12-31", "2026-03-31":
        sections = INSURER | {"valuation_date": day, "simulation": {"paths": 200, "steps_per_year": 1}}
        results = alm_cli.run(spec(**sections, measures=measures), output=day)
    printed = alm(*command).stdout
    assert max(map(len, printed.splitlines())) <= 80
    figures = results.summary.query("measure in ('own_funds', 'pad', 'target_capital') and segment == 'total'")
    assert all(f"{value:,.0f}" in printed for value in figures["value"])
