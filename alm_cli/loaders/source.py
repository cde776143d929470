"""Opening an input, whose format is told by its content rather than its name."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from pathlib import Path
from typing import Any

from alm_cli.errors import InputError, nearest, suggest
from alm_cli.loaders.delimited import delimited_sheets
from alm_cli.loaders.listed_rows import listed_sheet
from alm_cli.loaders.parquet import PARQUET_SIGNATURE, packed_sheet, parquet_sheet
from alm_cli.loaders.reading import Reading
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.workbooks.workbook import WORKBOOK_SIGNATURES, Workbook
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.packed_table import PackedTable
from alm_cli.spec.tables import TableOptions

MOST_FILE_BYTES = 2_000_000_000


def path_of(options: TableOptions, at: KeyPath) -> Path | None:
    """The file that holds a table, if one does. A path is relative to the spec that wrote it."""
    if isinstance(options.rows, str):
        return (at / "rows").node.origin.folder / Path(options.rows).expanduser()
    if options.file:
        return (at / "file").node.origin.folder / Path(options.file).expanduser()
    return None


class Source:
    """One input: its content, the spec's options for it, and the record of what was made of it."""

    def __init__(self, options: TableOptions, at: KeyPath) -> None:
        """Reads the file. Its sheets are split into cells only when they are asked for."""
        self.options = options
        self.at = at
        self.label = options.file or at.node.origin.label
        self.reading = Reading(at.name, options.file)
        self.tables: list[Any] = []
        """The tables found in the input, which are accounted for once the loader is done. See `tables_in`."""
        self.applied_options: set[tuple[str, str]] = set()
        """Each option that had something to apply to, with the name of the column or unit."""
        self.is_packed = isinstance(options.rows, PackedTable | str)
        """Whether the input is a table from Python, or the file in which a result folder keeps one."""

        self.content = self._load_content()
        self.workbook = Workbook(self.content, self.label) if self.content.startswith(WORKBOOK_SIGNATURES) else None
        if options.sheet and not self.workbook:
            raise InputError(f"{at / 'sheet'}: {self.label} is not a workbook, so it has no sheets. Remove the key.")

        self._sheets_made: list[Sheet] = []
        self._further_splits = delimited_sheets(self.content, self.label, options, at)

    def _load_content(self) -> bytes:
        """The input's bytes, which its reading also holds so that a result folder can keep them."""
        rows = self.options.rows
        if isinstance(rows, PackedTable):
            self.reading.path = Path(rows.file_name)
            self.reading.content = rows.content
            self.reading.sha256 = rows.sha256
        else:
            self.reading.path = path_of(self.options, self.at)
            self.reading.content = _read_file(self.reading.path, self.at) if self.reading.path else b""
        return self.reading.content

    @property
    def sheet_names(self) -> list[str]:
        """The names of a workbook's sheets, hidden or not. Any other input has none."""
        return self.workbook.names if self.workbook else []

    def sheet(self, name: str) -> Sheet:
        """The workbook's sheet of this name, in any case."""
        matches = [other for other in self.sheet_names if other.strip().casefold() == name.strip().casefold()]
        if not (matches and self.workbook):
            raise InputError(f'{self.at}: {self.label} has no sheet "{name}". {suggest(name, self.sheet_names)}')
        return self.workbook.sheet(matches[0])

    def sheets(self) -> Iterator[Sheet]:
        """Everywhere the table may be: each visible sheet of a workbook, or each way of splitting a text."""
        if self.options.rows is not None:
            yield self._sheet_of_rows()
        elif self.options.sheet:
            yield self.sheet(self.options.sheet)
        elif self.workbook:
            visible_names = [name for name in self.workbook.names if name not in self.workbook.hidden]
            if not visible_names:
                raise InputError(
                    f"{self.label}: no sheet of cells is visible.\n{self.at.cure_by_adding('sheet: NAME')}"
                )
            yield from map(self.workbook.sheet, visible_names)
        elif self.content.startswith(PARQUET_SIGNATURE):
            yield parquet_sheet(self.content, self.label)
        else:
            yield from list(self._sheets_made)
            for sheet in self._further_splits:
                self._sheets_made.append(sheet)
                yield sheet

    def _sheet_of_rows(self) -> Sheet:
        label = f"{self.at.node.origin.label}, {self.at.name}"
        if isinstance(self.options.rows, list):
            return listed_sheet(self.options.rows, self.at, label)
        if not self._sheets_made:
            self._sheets_made.append(packed_sheet(self.content, label))
        return self._sheets_made[0]

    @contextmanager
    def unrecorded(self) -> Iterator[None]:
        """Suspends the record, for a look at part of the file that is not the input itself."""
        reading = self.reading
        tables = self.tables
        self.reading = Reading("")
        self.tables = []
        try:
            yield
        finally:
            self.reading = reading
            self.tables = tables

    def with_option(self, key: str, value: object) -> "Source":
        """The same file with one option changed and nothing recorded, in which to try a cure."""
        other = copy(self)
        other.options = self.options.model_copy(update={key: value})
        other.reading = Reading("")
        other.tables = []
        other.applied_options = set()
        return other


def _read_file(path: Path, at: KeyPath) -> bytes:
    """The file's content. If there is no such file, the error offers the nearest name in its folder."""
    try:
        if path.is_file() and path.stat().st_size <= MOST_FILE_BYTES:
            return path.read_bytes()
        if path.is_file():
            raise InputError(f"{at}: {path} is over {MOST_FILE_BYTES:,} bytes. Add up its rows first, or split it.")
        if path.exists():
            raise InputError(f"{at}: {path} is not a file. Name the table's file.")
        names_in_folder = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
    except (OSError, ValueError) as error:
        raise InputError(f"{at}: cannot read {path}: {getattr(error, 'strerror', error)}.") from error

    nearest_name = nearest(path.name, names_in_folder)
    cure = f'Did you mean "{nearest_name}"?' if nearest_name else "Paths are relative to the spec."
    raise InputError(f"{at}: there is no file {path}. {cure}")
