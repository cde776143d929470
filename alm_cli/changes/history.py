"""The headline figures of every result under a folder, in order of date."""

from collections.abc import Callable
from pathlib import Path

from alm_cli.errors import InputError
from alm_cli.measures.presentation import Row
from alm_cli.reporting.folder import read_folder, result_folders
from alm_cli.reporting.headlines import headlines


def history(folder: Path, run: str, warn: Callable[[str], None]) -> list[Row]:
    """A result that cannot be read is left out with a warning."""
    rows = []
    for path in result_folders(folder, lambda error: warn(f"left out: {error}")):
        try:
            rows += _rows(path, run, warn)
        except InputError as error:
            warn(f"left out: {error}")
        except Exception as error:  # noqa: BLE001 - However a folder is damaged, the others still count.
            warn(f"left out: {path} is damaged ({type(error).__name__}: {error}).")
    if not rows:
        raise InputError(
            f'{folder} holds no results with a run "{run}". Name a folder such as results or results/NAME.'
        )
    return sorted(rows, key=lambda row: (row["name"], row["valuation_date"], row["created"], row["folder"]))


def _rows(path: Path, run: str, warn: Callable[[str], None]) -> list[Row]:
    results = read_folder(path, only="summary")
    manifest = results.manifest
    for altered in manifest.get("altered", ()):
        warn(altered)
    known = {"name": manifest["name"], "valuation_date": manifest["spec"].get("valuation_date") or ""}
    known |= {"created": manifest["created"], "folder": path}
    return [{key: str(value) for key, value in known.items()} | row for row in headlines(results, run)]
