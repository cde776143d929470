"""Load, fit, simulate, measure, report: the only place that knows every stage."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from time import perf_counter

from alm_cli.errors import InputError
from alm_cli.findings import Caution, Figure, Finding
from alm_cli.job.job import Job, assemble
from alm_cli.job.reading import BASE_RUN, SpecSource, read_calibration, read_spec
from alm_cli.job.run import Run
from alm_cli.measures.not_modelled import noted
from alm_cli.measures.taking import take_measures
from alm_cli.reporting.folder import check_output, kept_spec, write_folder
from alm_cli.reporting.limits import check_limits
from alm_cli.reporting.manifest import build_manifest, files_to_keep
from alm_cli.reporting.results import Results
from alm_cli.reporting.tables import build_tables
from alm_cli.scenarios.calibration.keys import calibrate
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.simulation.cluster import executor_for
from alm_cli.simulation.executors import Executor, Threads, same_digits

_THREADS = Threads()


@same_digits()
def load(source: SpecSource, settings: Iterable[str] = ()) -> Job:
    """Reads the spec and its inputs, and fits the curves. The job lists its problems, if it has any."""
    start = perf_counter()
    job = assemble(read_spec(source if isinstance(source, Mapping) else kept_spec(source), settings))
    job.seconds = perf_counter() - start
    return job


@same_digits()
def value(job: Job, executor: Executor = _THREADS, progress: Callable[[str, int, int], None] | None = None) -> Results:
    """Takes each run's measures, checks its limits, and notes what its figures leave out."""
    start = perf_counter()
    findings: dict[str, list[Finding]] = {}
    for run in job.runs:
        report_progress = partial(progress, run.name) if progress else None
        found = take_measures(run.project(), run.measures, run.sampling, executor, report_progress)
        for measure in run.measures if BASE_RUN in findings else ():
            found += measure.against_base(findings[BASE_RUN], found)
        if BASE_RUN in findings and _values(found) == _values(findings[BASE_RUN]) and _differs(run, job.runs[0]):
            found.append(Caution("it gives just the same figures as the base run. Check what it changes."))
        if run.spec.limits:
            found += list(check_limits(run.spec.limits, found))
        findings[run.name] = list(noted(found, run.not_modelled, run.measures))
    manifest = build_manifest(job, findings, perf_counter() - start)
    return Results(build_tables(findings), manifest, partial(files_to_keep, job))


def _values(findings: Iterable[Finding]) -> list[tuple[str, float | None]]:
    """A run's figures. Those that compare it with an equal base run have no value."""
    return [(row.measure, row.value) for row in findings if isinstance(row, Figure) and row.value is not None]


def _differs(run: Run, base: Run) -> bool:
    """Whether a run changes what is valued. One that only spells out the base run's own values is harmless."""
    return run.spec.model_dump(exclude={"limits"}) != base.spec.model_dump(exclude={"limits"})


def run(
    source: SpecSource, output: str | os.PathLike[str] | None, workers: int | None, scheduler: str | None
) -> Results:
    """Every stage, for the Python API."""
    if workers is not None and workers < 1:
        raise InputError(f"workers is {workers}, but it must be at least 1.")
    job = load(source)
    if job.problems:
        raise InputError(*job.problems)
    if output is not None:
        check_output(Path(output))
    with executor_for(workers, scheduler) as executor:
        results = value(job, executor)
    if output is not None:
        write_folder(results, Path(output))
    return results


@same_digits()
def estimate(source: SpecSource, settings: Iterable[str] = ()) -> Calibration:
    written = read_calibration(source, settings)
    spec = written.checked.spec
    if written.checked.problems or spec is None:
        raise InputError(*written.checked.problems)
    if spec.calibration is None:
        raise InputError(
            f"{written.at}: it names no history.\n"
            + written.at.add("calibration: {rates: {file: ..., compounding: ...}}")
        )
    curve = spec.curve if written.at.root.child("curve") else None
    return calibrate(spec.calibration, curve, spec.valuation_date, spec.currency, written.at)
