"""Takes a run's measures on one set of paths, adding paths until the headline figures are as precise as was asked."""

from collections.abc import Iterator, Sequence
from math import ceil, inf

import numpy as np

from alm_cli.assets.fund import CASH
from alm_cli.measures.findings import Diagnostic, Figure, Finding, Measure
from alm_cli.measures.scenario_checks import MartingaleTest
from alm_cli.scenarios.external import ExternalEconomy
from alm_cli.simulation.design import Design
from alm_cli.simulation.engine import Progress, Sampling, Simulation
from alm_cli.simulation.executors import Executor
from alm_cli.simulation.pilot import Watch
from alm_cli.simulation.projection import Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import BLOCK_SIZE

PATHS = "paths"
_HEADLINES = ("pad", "cost_of_mismatch", "target_capital", "additional_reserve", "prediction_error")
_MOST_GROWTH = 10  # An error from few paths is itself rough.


def take_measures(
    projection: Projection,
    measures: Sequence[Measure],
    sampling: Sampling,
    executor: Executor,
    progress: Progress | None,
) -> tuple[list[Finding], float]:
    """The findings, and how far the paths ran."""
    horizons = {measure: time for measure in measures if (time := measure.paths_until(projection)) is not None}
    if not horizons:
        return [found for measure in measures for found in measure.report(projection, Sample(np.ones(1)), {})], 0.0
    if (horizon := max(horizons.values())) and projection.economy.is_random:
        horizons[MartingaleTest(horizon, must_pass=not isinstance(projection.economy, ExternalEconomy))] = horizon
    simulation = Simulation(projection, [Watch(m.observe, m.tails, time) for m, time in horizons.items()], sampling)
    paths = sampling.paths if projection.is_random else 1
    while True:
        simulation.extend(paths, executor, progress)
        seen = dict(zip(horizons, simulation.seen, strict=True))
        findings = [
            found
            for measure in dict.fromkeys([*measures, *horizons])
            for found in measure.report(projection, simulation.sample, seen.get(measure, {}))
        ]
        if not projection.is_random:
            return findings, horizon
        errors = dict(_relative_errors(findings, projection.negligible))
        excess = max(errors.values(), default=0.0) / (sampling.precision or inf)
        if not excess > 1 or paths >= sampling.most_paths:
            findings.append(Diagnostic(PATHS, _kind(simulation.design), paths))
            return [*findings, *_precision_checks(errors, sampling, paths)], horizon
        paths = min(whole_blocks(paths * min(1.1 * excess**2, _MOST_GROWTH)), sampling.most_paths)


def whole_blocks(paths: float) -> int:
    return ceil(paths / BLOCK_SIZE) * BLOCK_SIZE


def _kind(design: Design | None) -> str:
    return "plain" if design is None else "stratified" if len(design.components) == 1 else "stratified and weighted"


def _relative_errors(findings: Sequence[Finding], negligible: float) -> Iterator[tuple[Figure, float]]:
    for row in (row for row in findings if isinstance(row, Figure) and row.measure in _HEADLINES):
        if row.value is not None and row.std_error is not None and row.segment in ("total", CASH):
            yield row, row.std_error / max(abs(row.value), negligible, 1e-100) * (row.std_error > negligible)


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
