"""Compares the headline figures' standard errors with `simulation.precision`, and says how many paths would meet it.

A standard error falls with the square root of the number of paths, so

    paths needed = paths run * (relative error / precision wanted)^2
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from math import inf

from alm_cli.findings import Diagnostic, Figure, Finding
from alm_cli.measures.measure import Measure
from alm_cli.simulation.engine import Sampling
from alm_cli.simulation.streams import whole_batches

_SAFETY_FACTOR = 1.1
_MOST_GROWTH = 10
"""The most by which one round multiplies the paths, since an error from few paths is itself rough."""


def relative_errors(findings: Mapping[Measure, Sequence[Finding]], negligible: float) -> dict[Figure, float]:
    """The standard error over the size of each figure that the precision applies to. A negligible error counts as 0."""
    names = {name for measure in findings for name in measure.precise_figures}
    errors = {}
    for row in chain.from_iterable(findings.values()):
        if not (isinstance(row, Figure) and row.measure in names and row.is_overall):
            continue
        if row.value is not None and row.std_error is not None:
            std_error = row.std_error if row.std_error > negligible else 0.0
            errors[row] = std_error / max(abs(row.value), negligible, 1e-100)
    return errors


def error_over_target(errors: Mapping[Figure, float], sampling: Sampling) -> float:
    """The largest relative error as a multiple of the precision wanted. It is 0 if no precision is asked for."""
    return max(errors.values(), default=0.0) / (sampling.precision or inf)


def next_path_count(paths: int, error_multiple: float, sampling: Sampling) -> int:
    """The total number of paths to try next, when the error on `paths` is this multiple of the precision wanted."""
    growth = min(_SAFETY_FACTOR * error_multiple**2, _MOST_GROWTH)
    return min(whole_batches(paths * growth), sampling.most_paths)


def precision_diagnostics(errors: Mapping[Figure, float], sampling: Sampling, paths: int) -> Iterator[Diagnostic]:
    """The largest relative error beside the precision wanted, with a warning if that was not reached."""
    precision = sampling.precision
    if not precision or not errors:
        return
    least_precise = max(errors, key=lambda row: errors[row])
    error = errors[least_precise]
    figure_name = f"{least_precise.measure} {least_precise.method}"

    warning = ""
    if error > precision:
        at_level = f" at {least_precise.level:g}" if least_precise.level else ""
        paths_needed = paths * (error / precision) ** 2
        rounded_paths = float(f"{paths_needed:.2g}")
        warning = (
            f"simulation.precision of {precision:g} was not reached. After {paths:,} paths, the most allowed, "
            f"{figure_name}{at_level} has a relative standard error of {error:.3g}. That precision needs about "
            f"{rounded_paths:,.0f} paths: allow more with simulation.max_paths (and in any scenario file), or ask for "
            "less."
        )
    yield Diagnostic("precision", figure_name, error, precision, level=least_precise.level, warning=warning)
