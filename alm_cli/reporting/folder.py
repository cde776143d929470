"""The result folder: it appears whole or not at all, and replaces only an earlier result."""

import json
import os
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import partial
from hashlib import sha256
from operator import call
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet

from alm_cli.errors import InputError, listing
from alm_cli.reporting.csv_tables import from_csv, to_csv
from alm_cli.reporting.manifest import FORMAT_VERSION
from alm_cli.reporting.publishing import MANIFEST, WRITER, hidden_name, publish, strangers, turn_to_write
from alm_cli.reporting.results import Results, arrow_tables, kept_files
from alm_cli.reporting.workbook import to_workbook
from alm_cli.simulation.executors import on_threads
from alm_cli.spec.keeping import KEPT_SPEC

LATEST = "latest"
_STAMP = re.compile(rb"\d{8}T\d{6}\.\d+Z")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)


def folder_name(name: str) -> str:
    """A spec's name as one harmless part of a path, on any system."""
    safe = re.sub(r"[^\w.+=,@() -]", "_", name)[:60].strip(" .") or "_"
    return f"_{safe}" if _DEVICES.fullmatch(safe) else safe


def refuse_unless_replaceable(folder: Path) -> None:
    try:
        if not folder.exists():
            if not (parent := next(p for p in folder.absolute().parents if p.exists())).is_dir():
                raise InputError(f"{parent} is a file, so the results cannot go under it. Choose another --output.")
            return
        if not folder.is_dir():
            raise InputError(f"{folder} is a file, not a folder. Choose another --output.")
        if others := strangers(folder):
            raise InputError(
                f"{folder} holds files that are not an earlier result: {listing(others, 4)}. "
                "It is left as it is. Choose an empty or new folder for --output."
            )
        if folder.resolve() == Path.cwd() or os.path.ismount(folder):
            raise InputError(f"{folder} is in use, and cannot be replaced whole. Name a folder inside it for --output.")
    except OSError as error:
        raise InputError(f"{folder}: cannot use this folder: {error.strerror}. Choose another --output.") from error


def write_folder(results: Results, folder: Path) -> None:
    publish(_files(results), folder.resolve(), refuse_unless_replaceable)


def write_dated_folder(results: Results, root: Path) -> Path:
    """`root/<name>/<UTC time>`, with `latest` beside it, unless something of the user's has that name."""
    parent = root / folder_name(results.manifest["name"])
    folder, latest = parent / f"{datetime.now(UTC):%Y%m%dT%H%M%S.%fZ}", parent / LATEST
    write_folder(results, folder)
    with turn_to_write(parent):
        if os.path.lexists(latest) and not "" < _pointed_at(latest) < folder.name:
            return folder
        pointer = hidden_name(latest, "new")
        try:
            pointer.symlink_to(folder.name, target_is_directory=True)
        except OSError:  # Windows allows links only to some users. A file that names the folder serves instead.
            pointer.write_text(folder.name, encoding="utf-8")
        pointer.replace(latest)
    return folder


def _pointed_at(latest: Path) -> str:
    """The dated folder that a pointer of ours names."""
    name = bytes(latest.readlink()) if latest.is_symlink() else latest.read_bytes() if latest.is_file() else b""
    return name.decode() if _STAMP.fullmatch(name) else ""


def _files(results: Results) -> dict[str, bytes]:
    tables, formats = arrow_tables(results), results.manifest["spec"]["output"]["formats"]
    writers = {"parquet": _to_parquet, "csv": to_csv}
    kinds = [kind for kind in writers if kind in formats] or list(writers)
    writings = {f"{name}.{kind}": partial(writers[kind], table) for name, table in tables.items() for kind in kinds}
    # Arrow writes a long table while Python writes the short ones.
    files = dict(zip(writings, on_threads(call, list(writings.values()), 2), strict=True))
    if "html" in formats:
        from alm_cli.reporting.page.page import to_page

        files["report.html"] = to_page(results)
    if "xlsx" in formats:
        files["results.xlsx"] = to_workbook(results)
    files |= kept_files(results)
    columns = {
        name: {f.name: "text" if f.type == pa.string() else "number" for f in t.schema} for name, t in tables.items()
    }
    manifest = results.manifest | {"files": list(files), "tables": columns}
    indent = 2 if len(manifest["runs"]) < 100 else None  # Indenting is several times slower.
    return files | {MANIFEST: json.dumps(manifest, indent=indent, default=str).encode() + b"\n"}


def _to_parquet(table: Any) -> bytes:
    sink = pa.BufferOutputStream()
    pyarrow.parquet.write_table(table, sink)
    return bytes(sink.getvalue())


def _read_manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
    except (OSError, ValueError):
        manifest = None
    if not isinstance(manifest, dict) or manifest.get("writer") != WRITER or not {"files", "tables"} <= manifest.keys():
        hint = f" Did you mean {folder / LATEST}?" if (folder / LATEST).exists() else ""
        raise InputError(f"{folder} is not a result folder: it has no {MANIFEST} written by alm.{hint}")
    return manifest


def _followed(location: str | os.PathLike[str]) -> Path:
    folder = Path(location)
    return folder.with_name(name) if folder.name == LATEST and (name := _pointed_at(folder)) else folder


def kept_spec(location: str | os.PathLike[str]) -> Path:
    """The spec in a result folder, whose inputs must be as they were read. The path of a spec is left as it is."""
    folder = _followed(location)
    if not folder.is_dir():
        return folder
    for kept in (kept for kept in _read_manifest(folder)["inputs"] if kept["kept_as"]):
        path = folder / kept["kept_as"]
        if not path.is_file() or sha256(path.read_bytes()).hexdigest() != kept["sha256"]:
            raise InputError(
                f"{path} is missing or has changed since the run. Restore it, or run {folder / KEPT_SPEC}."
            )
    return folder / KEPT_SPEC


def result_folders(root: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(root):
        folders[:] = [] if MANIFEST in files else sorted(name for name in folders if not name.startswith("."))
        if MANIFEST in files:
            yield Path(parent)


def read_folder(location: str | os.PathLike[str], only: str | None = None) -> Results:
    folder = _followed(location)
    manifest = _read_manifest(folder)
    if manifest["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{folder} is in result format {manifest['format_version']}, from a later release. Upgrade alm."
        )
    tables = {}
    for name, kinds in (item for item in manifest["tables"].items() if only in (None, item[0])):
        path = folder / (f"{name}.parquet" if f"{name}.parquet" in manifest["files"] else f"{name}.csv")
        try:
            content = path.read_bytes()
            is_csv = path.suffix == ".csv"
            tables[name] = (
                from_csv(content, kinds) if is_csv else pyarrow.parquet.ParquetFile(pa.BufferReader(content)).read()
            )
        except (OSError, ValueError, LookupError) as error:
            raise InputError(f"{path} is missing or damaged ({error}). Restore it, or run the spec again.") from error
    return Results(tables, manifest)
