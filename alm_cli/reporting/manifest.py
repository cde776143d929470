"""The record of what was valued, from what, and by which software."""

import platform
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

from alm_cli import __version__
from alm_cli.assembly.job import Job, Run
from alm_cli.measures.findings import Diagnostic, Finding
from alm_cli.spec.reading import BASE_RUN

FORMAT_VERSION = 1
WRITER = "alm-cli"
_PACKAGES = ("numpy", "scipy", "pyarrow", "pandas", "pydantic", "python-calamine")


def build_manifest(job: Job, findings: Mapping[str, Sequence[Finding]], seconds: float) -> dict[str, Any]:
    base = _resolved(job.runs[0]) | {"name": job.name}
    changes = {
        run.name: {k: v for k, v in _resolved(run).items() if k != "name" and v != base.get(k)} for run in job.runs[1:]
    }
    return {
        "format_version": FORMAT_VERSION,
        "writer": WRITER,
        "name": job.name,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "seed": job.runs[0].spec.simulation.seed,
        "paths": {run.name: run.sampling.paths for run in job.runs},
        "spec": base,
        "runs": changes,
        "assumed": {run.name: run.assumed for run in job.runs},
        "inputs": [{"key": r.key, "file": r.file, "sha256": r.sha256, "read_as": r.facts} for r in job.readings],
        "versions": {WRITER: __version__, "python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        "timings": {"load_seconds": round(job.seconds, 3), "value_seconds": round(seconds, 3)},
        "warnings": [*job.warnings, *_failed_checks(findings)],
    }


def _resolved(run: Run) -> dict[str, Any]:
    return run.spec.model_dump(mode="json", exclude_none=True)


def _failed_checks(findings: Mapping[str, Sequence[Finding]]) -> list[str]:
    """Each warning once, with the first run that raised it."""
    first_run: dict[str, str] = {}
    for run, found in findings.items():
        for finding in found:
            if isinstance(finding, Diagnostic) and finding.warning:
                first_run.setdefault(finding.warning, run)
    return [warning if run == BASE_RUN else f'In the run "{run}": {warning}' for warning, run in first_run.items()]
