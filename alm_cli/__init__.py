"""Batch valuation for insurers. The names in `__all__` are the public API; every submodule is internal.

Each function does what the command of the same name does, and returns pandas tables by name. Each imports its work
when it is called, so that `alm --help` stays quick.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from alm_cli.errors import InputError
from alm_cli.version import __version__

if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping
    from os import PathLike

    from alm_cli.changes.explain import Explanation
    from alm_cli.changes.history import ResultHistory
    from alm_cli.checks.backtest.backtest import Backtest
    from alm_cli.checks.validation import Validation
    from alm_cli.reporting.compare import Comparison
    from alm_cli.reporting.estimates import Estimates
    from alm_cli.reporting.results import Results

    _Folder = str | PathLike[str]
    _Spec = str | PathLike[str] | Mapping[str, Any]
    _Tolerance = float | Mapping[str, float] | None

__all__ = [
    "InputError",
    "__version__",
    "backtest",
    "calibrate",
    "compare",
    "explain",
    "history",
    "load_results",
    "run",
    "validate",
]


def run(
    spec: _Spec,
    *,
    output: _Folder | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    settings: Iterable[str] = (),
) -> Results:
    """Value a spec, given as a path or a mapping, and return its tables.

    Files are written only when `output` names a folder. Paths in a mapping are relative to the working directory.
    A bad spec or input raises `InputError`, and warnings are in the result's `warnings`.
    `scheduler` is the address of a Dask cluster, and trouble with it raises `RuntimeError`.
    `settings` change keys as `--set` does, such as `["simulation.paths=50000"]`.
    """
    from alm_cli import pipeline

    return pipeline.run(spec, output, workers, scheduler, settings)


def load_results(folder: _Folder) -> Results:
    """Open a result folder written by this or any earlier release."""
    from alm_cli.reporting.saved import read_folder

    return read_folder(folder)


def validate(spec: _Spec, *, settings: Iterable[str] = ()) -> Validation:
    """Read a spec and its inputs without valuing them, and return the tables `problems`, `inputs` and `runs`.

    A bad spec raises nothing here. Every problem is listed, and the result's `is_valid` is False.
    """
    from alm_cli.checks.validation import validate

    return validate(spec, settings)


def calibrate(spec: _Spec, *, settings: Iterable[str] = ()) -> Estimates:
    """Estimate a model from the spec's `calibration`, and return the tables `parameters` and `other_estimates`.

    The result's `spec` holds the estimates as keys, ready to be joined to a spec for `run`.
    """
    from alm_cli import pipeline
    from alm_cli.reporting.estimates import Estimates

    return Estimates(pipeline.estimate(spec, settings))


def backtest(spec: _Spec, *, settings: Iterable[str] = ()) -> Backtest:
    """Test the spec's model on its own triangles and histories, and return `verdicts`, `levels` and `outcomes`."""
    from alm_cli.checks.backtest.backtest import backtest

    return backtest(spec, settings)


def compare(
    golden: Results | _Folder,
    new: Results | _Folder,
    *,
    absolute: _Tolerance = None,
    relative: _Tolerance = None,
    standard_errors: _Tolerance = None,
) -> Comparison:
    """Match two results row by row, and return the tables `differences` and `compared`.

    The result's `agrees` is True if nothing differs by more than the largest of the tolerances. A tolerance is a
    number, or a mapping from a measure or table to its own, in which "" stands for all the rest.
    """
    from alm_cli.reporting.compare import compare_results
    from alm_cli.reporting.tolerances import Tolerances

    return compare_results(golden, new, Tolerances.of(absolute, relative, standard_errors))


def explain(old: Results | _Folder, new: Results | _Folder, *, workers: int | None = None) -> Explanation:
    """Split the change in each headline figure into its causes, and return the table `steps`."""
    from alm_cli.changes.explain import explain

    return explain(old, new, workers)


def history(folder: _Folder, *, run: str = "base") -> ResultHistory:
    """Gather one run's headline figures from every result under a folder, and return the table `history`."""
    from alm_cli.changes.history import history

    return history(folder, run)
