"""Evaluates a run's measures on one set of paths, adding paths until the headline figures are precise enough."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from alm_cli.findings import Caution, Diagnostic, Finding
from alm_cli.measures.measure import Measure
from alm_cli.measures.model_gap import model_gap_diagnostics
from alm_cli.measures.precision import error_over_target, next_path_count, precision_diagnostics, relative_errors
from alm_cli.measures.scenarios.martingale import MartingaleTest
from alm_cli.simulation.design import Design
from alm_cli.simulation.engine import Progress, Sampling, Simulation
from alm_cli.simulation.executors import Executor
from alm_cli.simulation.observer import Observer
from alm_cli.simulation.projection import Projection
from alm_cli.simulation.sample import Sample

PATH_COUNT_CHECK = "paths"
"""The name of the diagnostic that says how many paths were run."""


def evaluate_measures(
    projection: Projection,
    measures: Sequence[Measure],
    sampling: Sampling,
    executor: Executor,
    progress: Progress | None,
) -> list[Finding]:
    """Each measure's findings in turn, followed by the findings about the simulation itself."""
    measures = [measure.prepare(projection) for measure in measures]
    simulated_measures = [measure for measure in measures if measure.needs.until is not None]
    horizon = max((measure.needs.until or 0.0 for measure in simulated_measures), default=0.0)
    if horizon and projection.economy.is_random:
        has_own_scenarios = projection.economy.rates.scenarios is None
        simulated_measures.append(MartingaleTest(horizon, must_pass=has_own_scenarios))

    findings: dict[Measure, list[Finding]] = {measure: [] for measure in measures}
    for measure in measures:
        if measure not in simulated_measures:
            findings[measure] += measure.report(projection, Sample(np.ones(1)), {})

    checks: list[Finding] = []
    if simulated_measures:
        simulated_findings, checks = _simulate(projection, simulated_measures, sampling, executor, progress)
        findings |= simulated_findings
    if horizon or any(measure.risk_figures for measure in simulated_measures):
        checks += _block_checks(projection)
    checks += model_gap_diagnostics(projection, is_simulated=bool(horizon))
    return [*chain.from_iterable(findings.values()), *checks]


def _simulate(
    projection: Projection, measures: list[Measure], sampling: Sampling, executor: Executor, progress: Progress | None
) -> tuple[dict[Measure, list[Finding]], list[Finding]]:
    """Each measure's findings, and the diagnostics of how many paths they took and how precise they are."""
    observers = [
        Observer(measure.observe, measure.tails, measure.needs.until or 0.0, measure.for_importance_sampling().observe)
        for measure in measures
    ]
    simulation = Simulation(projection, observers, sampling)
    paths = sampling.paths if projection.is_random else 1
    while True:
        simulation.extend(paths, executor, progress)
        findings = {
            measure: list(measure.report(projection, simulation.sample, observations))
            for measure, observations in zip(measures, simulation.observations, strict=True)
        }
        if not projection.is_random:
            return findings, []

        errors = relative_errors(findings, projection.negligible)
        error_multiple = error_over_target(errors, sampling)
        needs_more_paths = error_multiple > 1
        if not needs_more_paths or paths >= sampling.most_paths:
            path_count = Diagnostic(PATH_COUNT_CHECK, _describe_design(simulation.design), paths)
            return findings, [path_count, *precision_diagnostics(errors, sampling, paths)]
        paths = next_path_count(paths, error_multiple, sampling)


def _describe_design(design: Design | None) -> str:
    if design is None:
        return "plain"
    return "stratified" if len(design.components) == 1 else "stratified and weighted"


def _block_checks(projection: Projection) -> Iterator[Finding]:
    """Each block's checks of how well it was simulated. Revaluation dates after the first add only their warnings."""
    for name, block in projection.book.blocks.items():
        if not block.reports:
            continue
        for index, context in enumerate(projection.contexts):
            for finding in block.reports.checks(name, block.source_context(context)):
                if index == 0 or isinstance(finding, Caution):
                    yield finding
