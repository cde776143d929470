"""The headline figures of every result under a folder, in order of date."""

import os
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from alm_cli.errors import InputError
from alm_cli.formatting import Formatter
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.figures import Figures
from alm_cli.reporting.finding_tables import SUMMARY_TYPES
from alm_cli.reporting.releases import release_of
from alm_cli.reporting.results import edits_to
from alm_cli.reporting.saved import read_folder, result_folders
from alm_cli.reporting.tables import Tables, rows_of, table_of
from alm_cli.reporting.wording import figures_of

_RESULT_COLUMNS = ("name", "valuation_date", "created", "folder")


class PastResult(NamedTuple):
    """One run of one saved result."""

    name: str
    valuation_date: str
    """The date in ISO form, or nothing if the spec had none."""
    created: str
    folder: str
    release: str
    figures: Figures

    @property
    def day(self) -> date:
        """The valuation date or, failing that, the day of the run."""
        return date.fromisoformat(self.valuation_date or self.created[:10])

    @property
    def identity(self) -> tuple[str, ...]:
        """The cells that tell this result from the others, in the order by which results are sorted."""
        return self.name, self.valuation_date, self.created, self.folder


class ResultHistory(Tables):
    """The table `history`, with a row for each headline figure of each result."""

    def __init__(self, results: Sequence[PastResult], warnings: Sequence[str]) -> None:
        rows: list[Row] = []
        for result in results:
            identity = dict(zip(_RESULT_COLUMNS, result.identity, strict=True))
            headlines = result.figures.vocabulary.headline_rows(result.figures.rows)
            rows += [identity | row for row in headlines]
        column_types: dict[str, type] = dict.fromkeys(_RESULT_COLUMNS, str)
        super().__init__({"history": table_of(rows, column_types | SUMMARY_TYPES)}, warnings)
        self.results = results


def history(folder: str | os.PathLike[str], run: str) -> ResultHistory:
    """One run's figures in every result under the folder. A result that cannot be read is left out with a warning."""
    results: list[PastResult] = []
    warnings: list[str] = []
    for path in result_folders(Path(folder), lambda error: warnings.append(f"left out: {error}")):
        try:
            result = _past_result(path, run, warnings)
        except InputError as error:
            warnings.append(f"left out: {error}")
        except Exception as error:  # noqa: BLE001 - However a folder is damaged, the others still count.
            warnings.append(f"left out: {path} is damaged ({type(error).__name__}: {error}).")
        else:
            if result:
                results.append(result)
    if not results:
        cure = "Name a folder such as results or results/NAME."
        raise InputError(*warnings, f'{folder} holds no results with a run "{run}". {cure}')
    return ResultHistory(sorted(results, key=lambda result: result.identity), warnings)


def _past_result(path: Path, run: str, warnings: list[str]) -> PastResult | None:
    """The run's figures in one folder, or None if it has no such run."""
    saved = read_folder(path, only="summary")
    manifest = saved.manifest
    warnings += edits_to(saved)
    rows = [row for row in rows_of(saved, "summary") if row["run"] == run]
    if not rows:
        return None
    return PastResult(
        name=manifest["name"],
        valuation_date=str(manifest["spec"].get("valuation_date") or ""),
        created=str(manifest["created"]),
        folder=str(path),
        release=release_of(manifest),
        figures=figures_of(rows, manifest, Formatter.in_full, run),
    )
