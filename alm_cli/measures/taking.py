"""Takes a run's measures on one set of paths, adding paths until the headline figures are as precise as was asked."""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import inf

import numpy as np

from alm_cli.findings import Caution, Diagnostic, Figure, Finding
from alm_cli.measures.measure import Measure
from alm_cli.measures.scenarios.checks import MartingaleTest, model_gaps
from alm_cli.simulation.design import Design
from alm_cli.simulation.engine import Progress, Sampling, Simulation
from alm_cli.simulation.executors import Executor
from alm_cli.simulation.pilot import Watch
from alm_cli.simulation.projection import Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import whole_batches

PATHS = "paths"
_MOST_GROWTH = 10  # An error from few paths is itself rough.


def take_measures(
    projection: Projection,
    measures: Sequence[Measure],
    sampling: Sampling,
    executor: Executor,
    progress: Progress | None,
) -> list[Finding]:
    """Each measure's findings in turn, then those about the simulation itself."""
    measures = [measure.prepared(projection) for measure in measures]
    on_paths = [measure for measure in measures if measure.needs.until is not None]
    horizon = max((measure.needs.until or 0.0 for measure in on_paths), default=0.0)
    if horizon and projection.economy.is_random:
        on_paths.append(MartingaleTest(horizon, must_pass=projection.economy.rates.scenarios is None))
    reports: dict[Measure, list[Finding]] = {measure: [] for measure in measures}
    for measure in (measure for measure in measures if measure not in on_paths):
        reports[measure] += measure.report(projection, Sample(np.ones(1)), {})
    checks: list[Finding] = []
    if on_paths:
        simulated, checks = _simulate(projection, on_paths, sampling, executor, progress)
        reports |= simulated
    if horizon or any(measure.risk_figures for measure in on_paths):
        checks += _checks_of_blocks(projection)
    return [*chain.from_iterable(reports.values()), *checks, *model_gaps(projection, simulated=bool(horizon))]


def _checks_of_blocks(projection: Projection) -> Iterator[Finding]:
    """How well each block was simulated. Any further revaluation dates add only their warnings."""
    for name, block in projection.book.blocks.items():
        if not block.reports:
            continue
        for number, context in enumerate(projection.contexts):
            found = block.reports.checks(name, block.own_context(context))
            yield from (finding for finding in found if not number or isinstance(finding, Caution))


def _simulate(
    projection: Projection, measures: list[Measure], sampling: Sampling, executor: Executor, progress: Progress | None
) -> tuple[dict[Measure, list[Finding]], list[Finding]]:
    """Each measure's findings, and how many paths they took. An error falls with the square root of that number."""
    watches = [
        Watch(measure.observe, measure.tails, measure.needs.until or 0.0, measure.for_aiming().observe)
        for measure in measures
    ]
    simulation = Simulation(projection, watches, sampling)
    paths = sampling.paths if projection.is_random else 1
    while True:
        simulation.extend(paths, executor, progress)
        reports = {
            measure: list(measure.report(projection, simulation.sample, seen))
            for measure, seen in zip(measures, simulation.seen, strict=True)
        }
        if not projection.is_random:
            return reports, []
        errors = dict(_relative_errors(reports, projection.negligible))
        excess = max(errors.values(), default=0.0) / (sampling.precision or inf)
        if not excess > 1 or paths >= sampling.most_paths:
            count = Diagnostic(PATHS, _kind(simulation.design), paths)
            return reports, [count, *_precision_checks(errors, sampling, paths)]
        paths = min(whole_batches(paths * min(1.1 * excess**2, _MOST_GROWTH)), sampling.most_paths)


def _relative_errors(reports: dict[Measure, list[Finding]], negligible: float) -> Iterator[tuple[Figure, float]]:
    names = {name for measure in reports for name in measure.precise_figures}
    for row in chain.from_iterable(reports.values()):
        if not (isinstance(row, Figure) and row.measure in names and row.is_overall):
            continue
        if row.value is not None and row.std_error is not None:
            error = row.std_error if row.std_error > negligible else 0.0
            yield row, error / max(abs(row.value), negligible, 1e-100)


def _kind(design: Design | None) -> str:
    return "plain" if design is None else "stratified" if len(design.components) == 1 else "stratified and weighted"


def _precision_checks(errors: dict[Figure, float], sampling: Sampling, paths: int) -> Iterator[Diagnostic]:
    if not (wanted := sampling.precision) or not errors:
        return
    row = max(errors, key=errors.__getitem__)
    subject, warning = f"{row.measure} {row.method}", ""
    if errors[row] > wanted:
        warning = (
            f"simulation.precision of {wanted:g} was not reached. After {paths:,} paths, the most allowed, {subject}"
            f"{f' at {row.level:g}' if row.level else ''} has a relative standard error of {errors[row]:.3g}. That "
            f"precision needs about {float(f'{paths * (errors[row] / wanted) ** 2:.2g}'):,.0f} paths: allow more "
            "with simulation.max_paths (and in any scenario file), or ask for less."
        )
    yield Diagnostic("precision", subject, errors[row], wanted, level=row.level, warning=warning)
