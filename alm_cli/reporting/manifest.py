"""The record of what was valued, from what, and by which software."""

import platform
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from alm_cli import __version__
from alm_cli.findings import Caution, Detail, Diagnostic, Finding
from alm_cli.job.job import Job
from alm_cli.job.reading import BASE_RUN
from alm_cli.job.spec import RunSpec
from alm_cli.measures.taking import PATHS
from alm_cli.reporting.publishing import WRITER
from alm_cli.spec.keeping import KEPT_SPEC, to_yaml, with_files

FORMAT_VERSION = 1
_PACKAGES = ("numpy", "scipy", "pyarrow", "pandas", "pydantic", "python-calamine")


def build_manifest(job: Job, findings: Mapping[str, Sequence[Finding]], seconds: float) -> dict[str, Any]:
    """The keys are listed in docs/commands.md. Later releases may add to them, but not take any away."""
    base = job.runs[0].spec.model_dump(mode="json", exclude_none=True) | {"name": job.name}
    kept: Mapping[Any, str] = _kept_names(job)
    changes = {run.name: _changes(job.runs[0].spec, run.spec) for run in job.runs[1:]}
    return {
        "format_version": FORMAT_VERSION,
        "writer": WRITER,
        "name": job.name,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "seed": job.runs[0].spec.simulation.seed,
        "paths": {run: _paths(found) for run, found in findings.items()},
        "spec": base,
        "runs": changes,
        "assumed": {run.name: run.assumed for run in job.runs},
        "not_modelled": {run.name: run.not_modelled for run in job.runs},
        "rules": {run: rules for run, found in findings.items() if (rules := _rules(found))},
        "inputs": [
            {"key": r.key, "file": r.file, "sha256": r.sha256, "kept_as": kept.get(r.path), "read_as": r.facts}
            for r in job.readings
        ],
        "versions": {WRITER: __version__, "python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        "timings": {"load_seconds": round(job.seconds, 3), "value_seconds": round(seconds, 3)},
        "warnings": [*job.warnings, *_failed_checks(findings)],
        "unused_keys": job.unused_keys,
        "breaches": [
            str(breach) if run == BASE_RUN else f'In the run "{run}": {breach}'
            for run, found in findings.items()
            for finding in found
            if isinstance(finding, Detail) and finding.table == "limits" and (breach := finding.columns["breach"][0])
        ],
    }


def _rules(findings: Sequence[Finding]) -> list[dict[str, Any]]:
    tables = [found.columns for found in findings if isinstance(found, Detail) and found.table == "rules"]
    return [dict(zip(table, row, strict=True)) for table in tables for row in zip(*table.values(), strict=True)]


def _paths(findings: Sequence[Finding]) -> int:
    return sum(int(found.value or 0) for found in findings if isinstance(found, Diagnostic) and found.check == PATHS)


def files_to_keep(job: Job) -> dict[str, bytes]:
    names = _kept_names(job)
    inputs = {names[reading.path]: reading.content for reading in job.readings if reading.path}
    return {KEPT_SPEC: to_yaml(with_files(job.document, names), job.name)} | inputs


def _kept_names(job: Job) -> dict[Path, str]:
    """A file keeps its own name, since a block may be named after it."""
    names, uses = dict[Path, str](), Counter[str]()
    for path in dict.fromkeys(reading.path for reading in job.readings if reading.path):
        uses[path.name.casefold()] += 1
        count = uses[path.name.casefold()]
        names[path] = f"inputs/{path.name}" if count == 1 else f"inputs/{count}.more/{path.name}"
    return names


def _changes(base: RunSpec, run: RunSpec) -> dict[str, Any]:
    changed = {key for key, value in vars(run).items() if value is not vars(base)[key] and value != vars(base)[key]}
    return run.model_dump(mode="json", exclude_none=True, include=changed)


def _failed_checks(findings: Mapping[str, Sequence[Finding]]) -> list[str]:
    """Each warning once, with the first run that raised it."""
    first_run: dict[str, str] = {}
    for run, found in findings.items():
        for finding in found:
            if isinstance(finding, Diagnostic | Caution) and finding.warning:
                first_run.setdefault(finding.warning, run)
    return [warning if run == BASE_RUN else f'In the run "{run}": {warning}' for warning, run in first_run.items()]
