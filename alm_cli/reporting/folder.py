"""The result folder: it appears whole or not at all, and replaces only an earlier result."""

import json
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet

from alm_cli.errors import InputError, listing
from alm_cli.reporting.csv_tables import from_csv, to_csv
from alm_cli.reporting.manifest import FORMAT_VERSION, WRITER
from alm_cli.reporting.results import Results, arrow_tables

MANIFEST = "manifest.json"
LATEST = "latest"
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
        if others := sorted({path.name for path in folder.iterdir()} - _files_written(folder)):
            raise InputError(
                f"{folder} holds files that are not an earlier result: {listing(others, 4)}. "
                "It is left as it is. Choose an empty or new folder for --output."
            )
        if folder.resolve() == Path.cwd() or os.path.ismount(folder):
            raise InputError(f"{folder} is in use, and cannot be replaced whole. Name a folder inside it for --output.")
    except OSError as error:
        raise InputError(f"{folder}: cannot use this folder: {error.strerror}. Choose another --output.") from error


def _files_written(folder: Path) -> set[str]:
    with suppress(InputError):
        return {name for name in (MANIFEST, *_read_manifest(folder)["files"]) if (folder / name).is_file()}
    return set()


def write_folder(results: Results, folder: Path) -> None:
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    fresh, old = (folder.with_name(f".{folder.name[:60]}.{secrets.token_hex(4)}.{end}") for end in ("new", "old"))
    fresh.mkdir()
    try:
        for name, content in _files(results):
            with (fresh / name).open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        refuse_unless_replaceable(folder)
        if folder.exists():
            folder.rename(old)
        fresh.rename(folder)
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)
        for leftover in fresh, old:
            shutil.rmtree(leftover, ignore_errors=True)


def write_dated_folder(results: Results, root: Path) -> Path:
    """`root/<name>/<UTC time>`, with `latest` beside it."""
    parent = root / folder_name(results.manifest["name"])
    folder = parent / f"{datetime.now(UTC):%Y%m%dT%H%M%S.%fZ}"
    write_folder(results, folder)
    pointer, latest = parent / f".{LATEST}.{secrets.token_hex(4)}", parent / LATEST
    if latest.is_dir() and not latest.is_symlink():
        return folder
    try:
        pointer.symlink_to(folder.name, target_is_directory=True)
    except OSError:  # Windows allows links only to some users. A file that names the folder serves instead.
        pointer.write_text(folder.name, encoding="utf-8")
    pointer.replace(latest)
    return folder


def _files(results: Results) -> Iterator[tuple[str, bytes]]:
    tables, names = arrow_tables(results), []
    for name, table in tables.items():
        for kind in results.manifest["spec"]["output"]["formats"]:
            names.append(f"{name}.{kind}")
            yield names[-1], to_csv(table) if kind == "csv" else _to_parquet(table)
    columns = {
        name: {f.name: "text" if f.type == pa.string() else "number" for f in t.schema} for name, t in tables.items()
    }
    manifest = results.manifest | {"files": names, "tables": columns}
    yield MANIFEST, json.dumps(manifest, indent=2, default=str).encode() + b"\n"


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


def read_folder(location: str | os.PathLike[str]) -> Results:
    folder = Path(location)
    if folder.name == LATEST and folder.is_file():
        folder = folder.with_name(folder.read_text(encoding="utf-8").strip())
    manifest = _read_manifest(folder)
    if manifest["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{folder} is in result format {manifest['format_version']}, from a later release. Upgrade alm."
        )
    tables = {}
    for name, kinds in manifest["tables"].items():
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
