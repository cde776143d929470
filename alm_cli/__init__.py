"""Batch valuation for insurers. The names in `__all__` are the public API; every submodule is internal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from alm_cli.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Mapping
    from os import PathLike

    from alm_cli.reporting.results import Results

__version__ = "0.1.0"
__all__ = ["InputError", "__version__", "load_results", "run"]


def run(
    spec: str | PathLike[str] | Mapping[str, Any],
    *,
    output: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Results:
    """Value a spec, given as a path or a mapping, and return its tables.

    Files are written only when `output` names a folder. Paths in a mapping are relative to the
    working directory. A bad spec or input raises `InputError`; warnings are in `Results.warnings`.
    `scheduler` is the address of a Dask cluster; trouble with it raises `RuntimeError`.
    """
    from alm_cli import pipeline

    return pipeline.run(spec, output, workers, scheduler)


def load_results(folder: str | PathLike[str]) -> Results:
    """Open a result folder written by this or any earlier release."""
    from alm_cli.reporting.folder import read_folder

    return read_folder(folder)
