"""The result folder: it appears whole or not at all, and replaces only an earlier result."""

import json
import os
import re
from collections.abc import Callable, Iterator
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
from alm_cli.reporting.publishing import (
    MANIFEST,
    WRITER,
    check_writable,
    hidden_name,
    patiently,
    protected,
    publish,
    strangers,
    turn_to_write,
)
from alm_cli.reporting.results import Results, arrow_tables, kept_files
from alm_cli.reporting.workbook import to_workbook
from alm_cli.simulation.executors import on_threads
from alm_cli.spec.keeping import KEPT_SPEC

LATEST = "latest"
_STAMP = re.compile(rb"\d{8}T\d{6}\.\d+Z")
_MANIFEST_KEYS = {"format_version": int, "files": list, "tables": dict, "spec": dict, "inputs": list, "name": str}
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)


def folder_name(name: str) -> str:
    """A spec's name as one harmless part of a path, on any system."""
    safe = re.sub(r"[^\w.+=,@() -]", "_", name)[:60].strip(" .") or "_"
    return f"_{safe}" if _DEVICES.fullmatch(safe) else safe


def check_output(folder: Path) -> None:
    """Before any work is done."""
    _refuse_unless_replaceable(folder)
    check_writable(folder.resolve().parent)


def _refuse_unless_replaceable(folder: Path) -> None:
    """Only an earlier result, or an empty folder, may be written over."""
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
        if locked := protected(folder):
            raise InputError(
                f"{locked[0]} is write-protected, so the result is left as it is. Choose another --output, or lift "
                "the protection."
            )
        if folder.resolve() == Path.cwd() or os.path.ismount(folder):
            raise InputError(f"{folder} is in use, and cannot be replaced whole. Name a folder inside it for --output.")
    except OSError as error:
        raise InputError(f"{folder}: cannot use this folder: {error.strerror}. Choose another --output.") from error


def write_folder(results: Results, folder: Path) -> None:
    publish(_files(results), folder.resolve(), _refuse_unless_replaceable)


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
        try:
            pointer.replace(latest)
        except OSError:  # Windows cannot replace a link to a folder in place.
            latest.unlink(missing_ok=True)
            patiently(pointer.replace, latest)
    return folder


def _pointed_at(latest: Path) -> str:
    """The dated folder that a pointer of ours names."""
    name = bytes(latest.readlink()) if latest.is_symlink() else latest.read_bytes() if latest.is_file() else b""
    return name.decode() if _STAMP.fullmatch(name) else ""


def _files(results: Results) -> dict[str, bytes]:
    """Everything that goes in the folder, by name."""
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
    manifest = results.manifest | {"files": list(files), "tables": columns, "sha256": _digests(files, results)}
    indent = 2 if len(manifest["runs"]) < 100 else None  # Indenting is several times slower.
    return files | {MANIFEST: json.dumps(manifest, indent=indent, default=str).encode() + b"\n"}


def _digests(files: dict[str, bytes], results: Results) -> dict[str, str]:
    """The inputs' were taken as they were read."""
    known = {kept["kept_as"]: kept["sha256"] for kept in results.manifest["inputs"]}
    return {name: known.get(name) or sha256(content).hexdigest() for name, content in files.items()}


def _is_intact(folder: Path, manifest: dict[str, Any], name: str) -> bool:
    """Folders from before hashes were kept have none to fail. Git may have changed the ends of a text's lines."""
    if (digest := manifest.get("sha256", {}).get(name)) is None:
        return True
    try:
        content = (folder / name).read_bytes()
    except OSError:
        return False
    return any(sha256(form).hexdigest() == digest for form in (content, content.replace(b"\r\n", b"\n")))


def _to_parquet(table: Any) -> bytes:
    sink = pa.BufferOutputStream()
    pyarrow.parquet.write_table(table, sink)
    return bytes(sink.getvalue())


def _read_manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest: Any = json.loads((folder / MANIFEST).read_bytes())
    except (OSError, ValueError):
        manifest = None
    is_ours = isinstance(manifest, dict) and manifest.get("writer") == WRITER
    is_whole = is_ours and all(isinstance(manifest.get(key), kind) for key, kind in _MANIFEST_KEYS.items())
    if not (is_whole and "summary" in manifest["tables"]):
        hint = f" Did you mean {folder / LATEST}?" if (folder / LATEST).exists() else ""
        raise InputError(f"{folder} is not a result folder: it has no {MANIFEST} written by alm.{hint}")
    return dict(manifest)


def _followed(location: str | os.PathLike[str]) -> Path:
    folder = Path(location)
    return folder.with_name(name) if folder.name == LATEST and (name := _pointed_at(folder)) else folder


def kept_spec(location: str | os.PathLike[str]) -> Path:
    """The spec in a result folder, whose inputs must be as they were read. The path of a spec is left as it is."""
    folder = _followed(location)
    if not folder.is_dir():
        return folder
    manifest = _read_manifest(folder)
    if not _is_intact(folder, manifest, KEPT_SPEC):
        raise InputError(
            f"{folder / KEPT_SPEC} is missing or has changed since the run, so it no longer gives these results. "
            "Restore it, or name that file itself to value it as it now stands."
        )
    for kept in (kept for kept in manifest["inputs"] if kept["kept_as"]):
        path = folder / kept["kept_as"]
        if not path.is_file() or sha256(path.read_bytes()).hexdigest() != kept["sha256"]:
            raise InputError(
                f"{path} is missing or has changed since the run. Restore it, or run {folder / KEPT_SPEC}."
            )
    return folder / KEPT_SPEC


def result_folders(root: Path, on_error: Callable[[OSError], None]) -> Iterator[Path]:
    """Those with a manifest. One that another program wrote may still have results beneath it."""
    for parent, folders, files in os.walk(root, onerror=on_error if root.is_dir() else None):
        is_ours = MANIFEST in files and KEPT_SPEC in files
        folders[:] = [] if is_ours else sorted(name for name in folders if not name.startswith("."))
        if MANIFEST in files:
            yield Path(parent)


def read_folder(location: str | os.PathLike[str], only: str | None = None, trusting: bool = False) -> Results:
    """Each file that has changed since the run is listed in the manifest under `altered`.

    If it is one that the tables are read from, that is an error, unless `trusting`.
    """
    folder = _followed(location)
    manifest = _read_manifest(folder)
    if manifest["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{folder} is in result format {manifest['format_version']}, from a later release. Upgrade alm."
        )
    tables = {}
    checked = [name for name in manifest["files"] if only in (None, Path(name).stem) or name == KEPT_SPEC]
    altered = [folder / name for name in checked if not _is_intact(folder, manifest, name)]
    for name, kinds in (item for item in manifest["tables"].items() if only in (None, item[0])):
        path = folder / (f"{name}.parquet" if f"{name}.parquet" in manifest["files"] else f"{name}.csv")
        if path in altered and not trusting:
            raise InputError(f"{path} is missing, damaged or edited. Restore it, or run the spec again.")
        try:
            content = path.read_bytes()
            is_csv = path.suffix == ".csv"
            tables[name] = (
                from_csv(content, kinds) if is_csv else pyarrow.parquet.ParquetFile(pa.BufferReader(content)).read()
            )
        except (OSError, ValueError, LookupError) as error:
            raise InputError(f"{path} is missing or damaged ({error}). Restore it, or run the spec again.") from error
    if altered:
        manifest["altered"] = [f"{path} is missing or has changed since the run." for path in altered]
    return Results(tables, manifest)
