"""The record of what was valued, from what, and by which software."""

import platform
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from alm_cli.findings import Caution, Detail, Diagnostic, Finding
from alm_cli.job.job import Job
from alm_cli.job.reading import about_run
from alm_cli.job.spec import RunSpec
from alm_cli.measures.evaluation import PATH_COUNT_CHECK
from alm_cli.reporting.writer import FORMAT_VERSION, WRITER
from alm_cli.spec.keeping import KEPT_SPEC, replace_paths, to_yaml
from alm_cli.version import __version__

_PACKAGES = ("numpy", "scipy", "pyarrow", "pandas", "pydantic", "python-calamine")

_FindingsByRun = Mapping[str, Sequence[Finding]]


def build_manifest(job: Job, findings_by_run: _FindingsByRun, seconds: float) -> dict[str, Any]:
    """A valuation's manifest. Later releases may add keys to it, but not take any away."""
    base_spec = job.runs[0].spec
    rules_by_run = {run: _rules(findings) for run, findings in findings_by_run.items()}
    return {
        "format_version": FORMAT_VERSION,
        "writer": WRITER,
        "name": job.name,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "seed": base_spec.simulation.seed,
        "paths": {run: _path_count(findings) for run, findings in findings_by_run.items()},
        "spec": base_spec.model_dump(mode="json", exclude_none=True) | {"name": job.name},
        "runs": {run.name: _changed_sections(base_spec, run.spec) for run in job.runs[1:]},
        "assumed": {run.name: run.assumed for run in job.runs},
        "not_modelled": {run.name: run.not_modelled for run in job.runs},
        "outline": {run.name: vars(run.outline) for run in job.runs},
        "rules": {run: rules for run, rules in rules_by_run.items() if rules},
        "inputs": list(_inputs(job)),
        "versions": _versions(),
        "timings": {"load_seconds": round(job.seconds, 3), "value_seconds": round(seconds, 3)},
        "warnings": [*job.warnings, *_valuation_warnings(findings_by_run)],
        "unused_keys": job.unused_keys,
        "breaches": list(_breaches(findings_by_run)),
    }


def files_to_keep(job: Job) -> dict[str, bytes]:
    """The spec and a copy of each input file, by their names in the result folder."""
    kept_names = _kept_names(job)
    spec = to_yaml(replace_paths(job.document, kept_names), job.name)
    inputs = {kept_names[reading.path]: reading.content for reading in job.readings if reading.path}
    return {KEPT_SPEC: spec} | inputs


def _kept_names(job: Job) -> dict[Path, str]:
    """Each input file's name in the result folder. A file keeps its own name, since a block may be named after it."""
    kept_names = {}
    uses: Counter[str] = Counter()
    for path in dict.fromkeys(reading.path for reading in job.readings if reading.path):
        uses[path.name.casefold()] += 1
        count = uses[path.name.casefold()]
        kept_names[path] = f"inputs/{path.name}" if count == 1 else f"inputs/{count}.more/{path.name}"
    return kept_names


def _inputs(job: Job) -> Iterator[dict[str, Any]]:
    kept_names = _kept_names(job)
    for reading in job.readings:
        yield {
            "key": reading.key,
            "file": reading.file,
            "sha256": reading.sha256,
            "kept_as": kept_names[reading.path] if reading.path else None,
            "read_as": reading.facts,
        }


def _versions() -> dict[str, str]:
    packages = {package: version(package) for package in _PACKAGES}
    return {WRITER: __version__, "python": platform.python_version(), **packages}


def _details(findings: Sequence[Finding], table: str) -> list[Detail]:
    return [finding for finding in findings if isinstance(finding, Detail) and finding.table == table]


def _rules(findings: Sequence[Finding]) -> list[dict[str, Any]]:
    rows = []
    for detail in _details(findings, "rules"):
        for index in range(detail.row_count):
            rows.append({name: column[index] for name, column in detail.columns.items()})
    return rows


def _path_count(findings: Sequence[Finding]) -> int:
    counts = [finding for finding in findings if isinstance(finding, Diagnostic) and finding.check == PATH_COUNT_CHECK]
    return sum(int(count.value or 0) for count in counts)


def _changed_sections(base: RunSpec, run: RunSpec) -> dict[str, Any]:
    """The sections in which a run differs from the base run. Most are the very same object, which is quick to see."""
    base_sections = vars(base)
    changed = {
        key for key, value in vars(run).items() if value is not base_sections[key] and value != base_sections[key]
    }
    return run.model_dump(mode="json", exclude_none=True, include=changed)


def _valuation_warnings(findings_by_run: _FindingsByRun) -> list[str]:
    """Each warning once, with the first run that raised it."""
    first_run: dict[str, str] = {}
    for run, findings in findings_by_run.items():
        for finding in findings:
            if isinstance(finding, Diagnostic | Caution) and finding.warning:
                first_run.setdefault(finding.warning, run)
    return [about_run(run, warning) for warning, run in first_run.items()]


def _breaches(findings_by_run: _FindingsByRun) -> Iterator[str]:
    for run, findings in findings_by_run.items():
        for limit in _details(findings, "limits"):
            (breach,) = limit.columns["breach"]
            if breach:
                yield about_run(run, str(breach))
