"""Writing a result folder. It appears whole or not at all, and replaces only an earlier result."""

import json
import os
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import partial
from hashlib import sha256
from operator import call
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from alm_cli.errors import InputError, listing
from alm_cli.reporting.csv_tables import to_csv
from alm_cli.reporting.latest import point_latest_at
from alm_cli.reporting.ownership import protected_paths, unlisted_files
from alm_cli.reporting.publishing import publish
from alm_cli.reporting.results import Results, spec_and_inputs
from alm_cli.reporting.safe_files import check_writable
from alm_cli.reporting.tables import ArrowTable, arrow_tables
from alm_cli.reporting.writer import MANIFEST
from alm_cli.simulation.executors import on_threads

_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)
_LONGEST_NAME = 60
_MANY_RUNS = 100
"""The manifest of this many runs is not indented, since indenting is several times slower."""


def folder_name(name: str) -> str:
    """A spec's name as one harmless part of a path, on any system."""
    safe = re.sub(r"[^\w.+=,@() -]", "_", name)
    safe = safe[:_LONGEST_NAME].strip(" .") or "_"
    return f"_{safe}" if _WINDOWS_DEVICES.fullmatch(safe) else safe


def check_output(folder: Path) -> None:
    """Fails before any work is done if results could not be written to this folder."""
    _refuse_unless_replaceable(folder)
    check_writable(folder.resolve().parent)


def write_folder(results: Results, folder: Path, formats: Sequence[str] | None = None) -> None:
    """Writes the results in these formats or, by default, in those that their spec asks for."""
    files = _files(results, formats or results.manifest["spec"]["output"]["formats"])
    publish(files, folder.resolve(), _refuse_unless_replaceable)


def write_dated_folder(results: Results, root: Path) -> Path:
    """Writes the results to `root/<name>/<UTC time>`, and gives that folder."""
    folder = root / folder_name(results.manifest["name"]) / f"{datetime.now(UTC):%Y%m%dT%H%M%S.%fZ}"
    write_folder(results, folder)
    point_latest_at(folder)
    return folder


def _refuse_unless_replaceable(folder: Path) -> None:
    try:
        if folder.exists():
            _refuse_unless_result_or_empty(folder)
        else:
            _refuse_if_under_a_file(folder)
    except OSError as error:
        raise InputError(f"{folder}: cannot use this folder: {error.strerror}. Choose another --output.") from error


def _refuse_if_under_a_file(folder: Path) -> None:
    nearest = next(parent for parent in folder.absolute().parents if parent.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, so the results cannot go under it. Choose another --output.")


def _refuse_unless_result_or_empty(folder: Path) -> None:
    """Nothing may be written over but an earlier result or an empty folder."""
    if not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder. Choose another --output.")
    unlisted = unlisted_files(folder)
    if unlisted:
        raise InputError(
            f"{folder} holds files that are not an earlier result: {listing(unlisted, 4)}. "
            "It is left as it is. Choose an empty or new folder for --output."
        )
    protected = protected_paths(folder)
    if protected:
        raise InputError(
            f"{protected[0]} is write-protected, so the result is left as it is. Choose another --output, or lift "
            "the protection."
        )
    if folder.resolve() == Path.cwd() or os.path.ismount(folder):
        raise InputError(f"{folder} is in use, and cannot be replaced whole. Name a folder inside it for --output.")


def _files(results: Results, formats: Sequence[str]) -> dict[str, bytes]:
    """Everything that goes in the folder, by name."""
    files = _table_files(results, formats)
    if "html" in formats:
        from alm_cli.reporting.page.page import to_page

        files["report.html"] = to_page(results)
    if "xlsx" in formats:
        from alm_cli.reporting.workbook import to_workbook

        files["results.xlsx"] = to_workbook(results)
    files |= spec_and_inputs(results)
    return files | {MANIFEST: _manifest_file(results, files)}


def _table_files(results: Results, formats: Sequence[str]) -> dict[str, bytes]:
    """Each table in Parquet, in CSV, or in both if neither is asked for."""
    writers = {"parquet": _to_parquet, "csv": to_csv}
    suffixes = [suffix for suffix in writers if suffix in formats] or list(writers)
    tasks = {}
    for name, table in arrow_tables(results).items():
        for suffix in suffixes:
            tasks[f"{name}.{suffix}"] = partial(writers[suffix], table)
    # On two threads, Arrow writes a long table while Python writes the short ones.
    contents = on_threads(call, list(tasks.values()), 2)
    return dict(zip(tasks, contents, strict=True))


def _to_parquet(table: ArrowTable) -> bytes:
    sink = pa.BufferOutputStream()
    pyarrow.parquet.write_table(table, sink)
    return bytes(sink.getvalue())


def _manifest_file(results: Results, files: dict[str, bytes]) -> bytes:
    """The results' manifest, with the folder's files, their hashes and each table's columns."""
    hashed_when_read = {reading["kept_as"]: reading["sha256"] for reading in results.manifest["inputs"]}
    hashes = {name: hashed_when_read.get(name) or sha256(content).hexdigest() for name, content in files.items()}
    columns = {name: _column_kinds(table) for name, table in arrow_tables(results).items()}
    manifest = results.manifest | {"files": list(files), "tables": columns, "sha256": hashes}
    indent = 2 if len(manifest["runs"]) < _MANY_RUNS else None
    return json.dumps(manifest, indent=indent, default=str).encode() + b"\n"


def _column_kinds(table: ArrowTable) -> dict[str, str]:
    return {column.name: "text" if column.type == pa.string() else "number" for column in table.schema}
