"""Load, fit, simulate, measure, report: the only place that knows every stage."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from time import perf_counter

from alm_cli.assembly.calibration import Calibration, calibrate
from alm_cli.assembly.job import Job, Run, assemble
from alm_cli.errors import InputError
from alm_cli.measures.central_estimate import cash_flow_details, central_estimates, late_payment_caution
from alm_cli.measures.curve_report import extrapolated_shares, wild_extrapolation
from alm_cli.measures.findings import Finding
from alm_cli.measures.liability_checks import liability_findings
from alm_cli.measures.overtaking import overtaking_level
from alm_cli.measures.scenario_checks import model_gaps
from alm_cli.measures.simulated import take_measures
from alm_cli.reporting.folder import check_output, kept_spec, write_folder
from alm_cli.reporting.limits import check_limits
from alm_cli.reporting.manifest import build_manifest, files_to_keep
from alm_cli.reporting.results import Results
from alm_cli.reporting.tables import build_tables
from alm_cli.simulation.cluster import executor_for
from alm_cli.simulation.engine import Progress
from alm_cli.simulation.executors import Executor, Threads
from alm_cli.spec.reading import SpecSource, read_calibration, read_spec

_THREADS = Threads()


def load(source: SpecSource, settings: Iterable[str] = ()) -> Job:
    """Reads the spec and its inputs, and fits the curves. The job lists its problems, if it has any."""
    start = perf_counter()
    job = assemble(read_spec(source if isinstance(source, Mapping) else kept_spec(source), settings))
    job.seconds = perf_counter() - start
    return job


def value(job: Job, executor: Executor = _THREADS, progress: Callable[[str, int, int], None] | None = None) -> Results:
    start = perf_counter()
    findings = {run.name: list(_measure(run, executor, progress and partial(progress, run.name))) for run in job.runs}
    for run in job.runs[1:]:
        findings[run.name] += overtaking_level(findings[job.runs[0].name], findings[run.name])
    for run in (run for run in job.runs if run.spec.limits):
        findings[run.name] += list(check_limits(run.spec.limits, findings[run.name]))
    manifest = build_manifest(job, findings, perf_counter() - start)
    return Results(build_tables(findings), manifest, partial(files_to_keep, job))


def _measure(run: Run, executor: Executor, progress: Progress | None) -> Iterator[Finding]:
    projection, fitted = run.project(), run.curve.fitted
    yield from central_estimates(projection, fitted.note)
    if fitted.market_end:
        yield from extrapolated_shares(projection, fitted.market_end)
        yield from wild_extrapolation(projection, fitted.market_end)
    yield from late_payment_caution(projection)
    yield from run.curve.findings
    yield from cash_flow_details(projection)

    findings, horizon = take_measures(projection, run.measures, run.sampling, executor, progress)
    yield from findings
    for exact_measure in run.exact_measures:
        yield from exact_measure(projection)
    yield from liability_findings(projection, simulated=bool(horizon))
    yield from model_gaps(projection, simulated=bool(horizon))


def run(
    source: SpecSource, output: str | os.PathLike[str] | None, workers: int | None, scheduler: str | None
) -> Results:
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


def estimate(source: SpecSource, settings: Iterable[str] = ()) -> Calibration:
    written = read_calibration(source, settings)
    if written.checked.problems or not (spec := written.checked.spec):
        raise InputError(*written.checked.problems)
    if spec.calibration is None:
        raise InputError(
            f"{written.at}: it names no history.\n"
            + written.at.add("calibration: {rates: {file: ..., compounding: ...}}")
        )
    return calibrate(spec, spec.calibration, written.at, has_curve=written.at.root.child("curve") is not None)
