"""Turning each run's findings into the result tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from alm_cli.findings import Detail, Diagnostic, Figure, Finding
from alm_cli.presentation.exhibits import Row
from alm_cli.reporting.tables import ArrowTable

KEY_TYPES: dict[str, type] = {"measure": str, "method": str, "segment": str, "scenario": str, "level": float}
SUMMARY_TYPES: dict[str, type] = {"run": str, **KEY_TYPES, "value": float, "std_error": float, "note": str}
_DIAGNOSTICS_TYPES: dict[str, type] = {
    "run": str,
    "check": str,
    "subject": str,
    "time": float,
    "level": float,
    "value": float,
    "expected": float,
    "std_error": float,
    "warning": str,
}
_Columns = dict[str, Any]
"""Part of a table, by column. Numbers are NumPy arrays, and text is lists."""


def build_tables(findings_by_run: Mapping[str, Sequence[Finding]]) -> dict[str, ArrowTable]:
    """Figures make the summary, diagnostics their own table, and details are stacked by name across the runs."""
    figures: list[Row] = []
    diagnostics: list[Row] = []
    details: dict[str, list[_Columns]] = defaultdict(list)
    for run, findings in findings_by_run.items():
        for finding in findings:
            if isinstance(finding, Figure):
                figures.append({"run": run, **vars(finding)})
            elif isinstance(finding, Diagnostic):
                diagnostics.append({"run": run, **vars(finding)})
            elif isinstance(finding, Detail):
                details[finding.table].append({"run": [run] * finding.row_count, **finding.columns})
    return {
        "summary": _from_rows(figures, SUMMARY_TYPES),
        **{name: _stacked(parts) for name, parts in details.items()},
        "diagnostics": _from_rows(diagnostics, _DIAGNOSTICS_TYPES),
    }


def _from_rows(rows: list[Row], types: Mapping[str, type]) -> ArrowTable:
    columns: _Columns = {}
    for name, kind in types.items():
        cells = [row[name] for row in rows]
        columns[name] = cells if kind is str else np.array(cells, float)
    return _stacked([columns])


def _stacked(parts: list[_Columns]) -> ArrowTable:
    """The parts one under another. A column of numbers that only some of them have is empty for the others."""
    names = dict.fromkeys(name for part in parts for name in part)
    columns = {}
    for name in names:
        pieces = [part[name] if name in part else np.full(len(part["run"]), np.nan) for part in parts]
        columns[name] = _arrow_column(pieces)
    return pa.table(columns)


def _arrow_column(pieces: list[Any]) -> Any:
    """One column from its pieces. A number that is not finite is left empty, and a negative zero becomes zero."""
    if isinstance(pieces[0], np.ndarray):
        numbers = np.concatenate(pieces).astype(float) + 0.0
        return pa.array(numbers, mask=~np.isfinite(numbers))
    return pa.array([text for piece in pieces for text in piece], pa.string())
