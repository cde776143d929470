"""Finding and reading result folders, of this release or any earlier one."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet

from alm_cli.errors import InputError
from alm_cli.reporting.csv_tables import from_csv
from alm_cli.reporting.latest import LATEST, resolve_latest
from alm_cli.reporting.results import Results
from alm_cli.reporting.tables import ArrowTable
from alm_cli.reporting.writer import FORMAT_VERSION, MANIFEST, WRITER
from alm_cli.spec.keeping import KEPT_SPEC

_MANIFEST_KEYS = {"format_version": int, "files": list, "tables": dict, "spec": dict, "inputs": list, "name": str}


def read_folder(location: str | os.PathLike[str], only: str | None = None, allow_edits: bool = False) -> Results:
    """The results in a folder: every table, or `only` the one named.

    Each file that has changed since the run is listed in the manifest under `altered`. If a table is to be read from
    such a file, that is an error, unless edits are allowed.
    """
    folder = resolve_latest(location)
    manifest = _read_manifest(folder)
    if manifest["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{folder} is in result format {manifest['format_version']}, from a later release. Upgrade alm."
        )

    to_check = [name for name in manifest["files"] if only in (None, Path(name).stem) or name == KEPT_SPEC]
    altered = [folder / name for name in to_check if not _is_intact(folder, manifest, name)]
    tables = {}
    for name, column_kinds in manifest["tables"].items():
        if only not in (None, name):
            continue
        has_parquet = f"{name}.parquet" in manifest["files"]
        path = folder / (f"{name}.parquet" if has_parquet else f"{name}.csv")
        if path in altered and not allow_edits:
            raise InputError(f"{path} is missing, damaged or edited. Restore it, or run the spec again.")
        tables[name] = _read_table(path, column_kinds)

    if altered:
        manifest["altered"] = [f"{path} is missing or has changed since the run." for path in altered]
    return Results(tables, manifest, folder=folder.absolute())


def kept_spec(location: str | os.PathLike[str]) -> Path:
    """The spec in a result folder, whose inputs must be as they were read. The path of a spec is left as it is."""
    folder = resolve_latest(location)
    if not folder.is_dir():
        return folder
    manifest = _read_manifest(folder)
    spec = folder / KEPT_SPEC
    if not _is_intact(folder, manifest, KEPT_SPEC):
        raise InputError(
            f"{spec} is missing or has changed since the run, so it no longer gives these results. "
            "Restore it, or name that file itself to value it as it now stands."
        )
    for reading in manifest["inputs"]:
        if not reading["kept_as"]:
            continue
        path = folder / reading["kept_as"]
        if not path.is_file() or _hash_of(path.read_bytes()) != reading["sha256"]:
            raise InputError(f"{path} is missing or has changed since the run. Restore it, or run {spec}.")
    return spec


def result_folders(root: Path, on_error: Callable[[OSError], None]) -> Iterator[Path]:
    """The folders under `root` that have a manifest. One that another program wrote may have results beneath it."""
    for parent, subfolders, files in os.walk(root, onerror=on_error if root.is_dir() else None):
        if MANIFEST in files and KEPT_SPEC in files:
            subfolders.clear()
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        if MANIFEST in files:
            yield Path(parent)


def _read_manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest: Any = json.loads((folder / MANIFEST).read_bytes())
    except (OSError, ValueError):
        manifest = None
    if not _is_our_manifest(manifest):
        hint = f" Did you mean {folder / LATEST}?" if (folder / LATEST).exists() else ""
        raise InputError(f"{folder} is not a result folder: it has no {MANIFEST} written by alm.{hint}")
    return dict(manifest)


def _is_our_manifest(manifest: Any) -> bool:
    if not isinstance(manifest, dict) or manifest.get("writer") != WRITER:
        return False
    has_its_keys = all(isinstance(manifest.get(key), kind) for key, kind in _MANIFEST_KEYS.items())
    return has_its_keys and "summary" in manifest["tables"]


def _read_table(path: Path, column_kinds: Mapping[str, str]) -> ArrowTable:
    try:
        content = path.read_bytes()
        if path.suffix == ".csv":
            return from_csv(content, column_kinds)
        return pyarrow.parquet.ParquetFile(pa.BufferReader(content)).read()
    except (OSError, ValueError, LookupError) as error:
        raise InputError(f"{path} is missing or damaged ({error}). Restore it, or run the spec again.") from error


def _is_intact(folder: Path, manifest: dict[str, Any], name: str) -> bool:
    """Whether a file is as it was written. Folders from before hashes were kept have none to fail."""
    expected_hash: str | None = manifest.get("sha256", {}).get(name)
    if expected_hash is None:
        return True
    try:
        content = (folder / name).read_bytes()
    except OSError:
        return False
    # Git may have changed the ends of a text's lines.
    return _hash_of(content) == expected_hash or _hash_of(content.replace(b"\r\n", b"\n")) == expected_hash


def _hash_of(content: bytes) -> str:
    return sha256(content).hexdigest()
