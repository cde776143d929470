"""Load, fit, simulate, measure, report: the only place that knows every stage."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from time import perf_counter

from alm_cli.errors import InputError
from alm_cli.findings import Caution, Figure, Finding
from alm_cli.job.job import Job, assemble
from alm_cli.job.reading import BASE_RUN, SpecSource, read_calibration, read_spec
from alm_cli.job.run import Run
from alm_cli.measures.evaluation import evaluate_measures
from alm_cli.measures.not_modelled import add_not_modelled_notes
from alm_cli.reporting.finding_tables import build_tables
from alm_cli.reporting.folder import check_output, write_folder
from alm_cli.reporting.limits import check_limits
from alm_cli.reporting.manifest import build_manifest, files_to_keep
from alm_cli.reporting.results import Results
from alm_cli.reporting.saved import kept_spec
from alm_cli.scenarios.calibration.keys.estimation import calibrate
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.simulation.cluster import executor_for
from alm_cli.simulation.executors import Executor, Threads, same_digits

RunProgress = Callable[[str, int, int], None]
"""Is told a run's name, how many of its paths are done, and how many it has."""

_THREADS = Threads()


def spec_in(source: SpecSource) -> SpecSource:
    """The spec that a source stands for. A result folder stands for the spec that it keeps."""
    return source if isinstance(source, Mapping) else kept_spec(source)


@same_digits()
def load(source: SpecSource, settings: Iterable[str] = ()) -> Job:
    """Reads the spec and its inputs, and fits the curves. The job lists its problems, if it has any."""
    start = perf_counter()
    job = assemble(read_spec(spec_in(source), settings))
    job.seconds = perf_counter() - start
    return job


@same_digits()
def value(job: Job, executor: Executor = _THREADS, progress: RunProgress | None = None) -> Results:
    """Takes each run's measures, checks its limits, and notes what its figures leave out."""
    start = perf_counter()
    findings_by_run: dict[str, list[Finding]] = {}
    for run in job.runs:
        report_progress = partial(progress, run.name) if progress else None
        findings = evaluate_measures(run.project(), run.measures, run.sampling, executor, report_progress)
        if BASE_RUN in findings_by_run:
            findings = _set_against_base(run, findings, job.runs[0], findings_by_run[BASE_RUN])
        if run.spec.limits:
            findings += list(check_limits(run.spec.limits, findings))
        findings_by_run[run.name] = list(add_not_modelled_notes(findings, run.not_modelled, run.measures))
    manifest = build_manifest(job, findings_by_run, perf_counter() - start)
    return Results(build_tables(findings_by_run), manifest, partial(files_to_keep, job))


def _set_against_base(run: Run, findings: Sequence[Finding], base: Run, of_base: Sequence[Finding]) -> list[Finding]:
    """A run's findings, with what can be said of it only beside the base run."""
    extended = list(findings)
    for measure in run.measures:
        extended += measure.compare_with_base(of_base, extended)
    if _values(extended) == _values(of_base) and _changes_the_valuation(run, base):
        extended.append(Caution("it gives just the same figures as the base run. Check what it changes."))
    return extended


def _values(findings: Iterable[Finding]) -> list[tuple[str, float | None]]:
    """A run's figures. Those that compare it with an equal base run have no value, and so are left out."""
    return [(row.measure, row.value) for row in findings if isinstance(row, Figure) and row.value is not None]


def _changes_the_valuation(run: Run, base: Run) -> bool:
    """Whether a run changes what is valued. A run that only spells out the base run's own values is harmless."""
    return run.spec.model_dump(exclude={"limits"}) != base.spec.model_dump(exclude={"limits"})


def check_workers(workers: int | None) -> None:
    """Refuses a number of threads that could do no work."""
    if workers is not None and workers < 1:
        raise InputError(f"workers is {workers}, but it must be at least 1.")


def run(
    source: SpecSource,
    output: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    settings: Iterable[str] = (),
) -> Results:
    """Goes through every stage, for the Python API."""
    check_workers(workers)
    job = load(source, settings)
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
    """Estimates a model from the histories that a spec's `calibration` names."""
    written = read_calibration(source, settings)
    spec = written.valid_spec()
    if spec.calibration is None:
        cure = written.at.cure_by_adding("calibration: {rates: {file: ..., compounding: ...}}")
        raise InputError(f"{written.at}: it names no history.\n{cure}")
    curve = spec.curve if written.at.root.child("curve") else None
    return calibrate(spec.calibration, curve, spec.valuation_date, spec.currency, written.at)
