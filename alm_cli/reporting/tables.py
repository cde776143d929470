"""Findings as tidy Arrow tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from alm_cli.findings import Detail, Diagnostic, Figure, Finding

_SUMMARY_TEXT = ("run", "measure", "method", "segment", "scenario")
SUMMARY = pa.schema(
    [
        *((name, pa.string()) for name in _SUMMARY_TEXT),
        *((name, pa.float64()) for name in ("level", "value", "std_error")),
        ("note", pa.string()),
    ]
)
DIAGNOSTICS = pa.schema(
    [
        *((name, pa.string()) for name in ("run", "check", "subject")),
        *((name, pa.float64()) for name in ("time", "level", "value", "expected", "std_error")),
        ("warning", pa.string()),
    ]
)


def build_tables(findings: Mapping[str, Sequence[Finding]]) -> dict[str, Any]:
    """Figures make the summary, diagnostics their own table, and details are stacked by name across the runs."""
    rows: dict[type, list[dict[str, Any]]] = {Figure: [], Diagnostic: []}
    details: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for run, found in findings.items():
        for finding in found:
            if isinstance(finding, Detail):
                details[finding.table].append(
                    {"run": [run] * len(next(iter(finding.columns.values()))), **finding.columns}
                )
            elif type(finding) in rows:
                rows[type(finding)].append({"run": run, **vars(finding)})
    tables = {name: _stacked(parts) for name, parts in details.items()}
    return (
        {"summary": _from_rows(rows[Figure], SUMMARY)}
        | tables
        | {"diagnostics": _from_rows(rows[Diagnostic], DIAGNOSTICS)}
    )


def _from_rows(rows: list[dict[str, Any]], schema: Any) -> Any:
    columns = ([row[field.name] for row in rows] for field in schema)
    parts = (
        column if field.type == pa.string() else np.array(column, float)
        for field, column in zip(schema, columns, strict=True)
    )
    return pa.table([_joined([part]) for part in parts], schema=schema)


def _joined(parts: list[Any]) -> Any:
    """Numbers come as NumPy arrays, and whatever is not finite is left empty. Text comes as lists."""
    if isinstance(parts[0], np.ndarray):
        numbers = np.concatenate(parts).astype(float) + 0.0
        return pa.array(numbers, mask=~np.isfinite(numbers))
    return pa.array([text for part in parts for text in part], pa.string())


def _stacked(parts: list[dict[str, Any]]) -> Any:
    """A column of numbers that only some runs have is empty for the others."""
    names = dict.fromkeys(name for part in parts for name in part)
    return pa.table({n: _joined([p[n] if n in p else np.full(len(p["run"]), np.nan) for p in parts]) for n in names})
