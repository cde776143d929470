"""Opening a table's file, told by its content rather than its name."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from alm_cli.errors import InputError, nearest, suggest
from alm_cli.loaders.delimited import delimited_sheets
from alm_cli.loaders.reading import Reading
from alm_cli.loaders.sheet import MOST_CELLS, MOST_UNPACKED_BYTES, Cells, Sheet, blanks
from alm_cli.loaders.workbooks.workbook import SIGNATURES, Workbook
from alm_cli.spec.document import At, WrittenNumber
from alm_cli.spec.packed_table import UNNAMED_INDEX, UNNAMED_VALUES, PackedTable
from alm_cli.spec.tables import Table

if TYPE_CHECKING:
    from alm_cli.loaders.table import Table as FoundTable

MOST_FILE_BYTES = 2_000_000_000
_PARQUET = b"PAR1"


def path_of(options: Table, at: At) -> Path | None:
    if isinstance(options.rows, str):
        return (at / "rows").node.origin.folder / Path(options.rows).expanduser()
    return (at / "file").node.origin.folder / Path(options.file).expanduser() if options.file else None


class Source:
    """One input: its content, the spec's options for it, and the record of what was made of it."""

    def __init__(self, options: Table, at: At) -> None:
        self.options, self.at = options, at
        self.reading = Reading(at.name, options.file)
        self.label = at.node.origin.label
        self.content = b""
        self.tables: list[FoundTable] = []
        """Those found in it, of which an account is drawn up once the loader is done."""
        self.consulted: set[tuple[str, str]] = set()
        """Each option that had something to apply to, with the name of the column or unit."""
        self.workbook: Workbook | None = None
        self._split: list[Sheet] = []
        self.is_packed = isinstance(options.rows, PackedTable | str)
        """Whether it is a table from Python, or the file in which a result folder keeps one."""
        if isinstance(options.rows, PackedTable):
            self.content = options.rows.content
            self.reading.path, self.reading.content = Path(options.rows.file_name), self.content
            self.reading.sha256 = options.rows.sha256
        elif path := path_of(options, at):
            self.label, self.content = options.file or self.label, _read(path, at)
            self.reading.path, self.reading.content = path, self.content
        if self.content.startswith(SIGNATURES):
            self.workbook = Workbook(self.content, self.label)
        elif options.sheet:
            raise InputError(f"{at / 'sheet'}: {self.label} is not a workbook, so it has no sheets. Remove the key.")
        self._unsplit = delimited_sheets(self.content, self.label, options, at)

    @property
    def sheet_names(self) -> list[str]:
        return self.workbook.names if self.workbook else []

    def sheet(self, name: str) -> Sheet:
        found = [other for other in self.sheet_names if other.strip().casefold() == name.strip().casefold()]
        if not (found and self.workbook):
            raise InputError(f'{self.at}: {self.label} has no sheet "{name}". {suggest(name, self.sheet_names)}')
        return self.workbook.sheet(found[0])

    @contextmanager
    def unrecorded(self) -> Iterator[None]:
        """For a look at part of the file that is not the input itself."""
        kept = self.reading, self.tables
        self.reading, self.tables = Reading(""), []
        try:
            yield
        finally:
            self.reading, self.tables = kept

    def with_option(self, key: str, value: object) -> "Source":
        """The same file with one option changed and nothing recorded, in which to try a cure."""
        other = copy(self)
        other.options = self.options.model_copy(update={key: value})
        other.reading = Reading("")
        other.tables = []
        other.consulted = set()
        return other

    def sheets(self) -> Iterator[Sheet]:
        """Everywhere the table may be: each visible sheet of a workbook, or each way of splitting a text."""
        if self.is_packed:
            self._split = self._split or [_packed_sheet(self.content, f"{self.at.node.origin.label}, {self.at.name}")]
            yield self._split[0]
        elif isinstance(self.options.rows, list):
            yield _inline_sheet(self.options.rows, self.at)
        elif self.options.sheet:
            yield self.sheet(self.options.sheet)
        elif book := self.workbook:
            visible = [name for name in book.names if name not in book.hidden]
            if not visible:
                raise InputError(f"{self.label}: no sheet of cells is visible.\n{self.at.add('sheet: NAME')}")
            yield from map(book.sheet, visible)
        elif self.content.startswith(_PARQUET):
            yield _parquet_sheet(self.content, self.label)
        else:
            yield from list(self._split)
            for sheet in self._unsplit:
                self._split.append(sheet)
                yield sheet


def _read(path: Path, at: At) -> bytes:
    try:
        if path.is_file() and path.stat().st_size <= MOST_FILE_BYTES:
            return path.read_bytes()
        if path.is_file():
            raise InputError(f"{at}: {path} is over {MOST_FILE_BYTES:,} bytes. Add up its rows first, or split it.")
        if path.exists():
            raise InputError(f"{at}: {path} is not a file. Name the table's file.")
        close = nearest(path.name, (other.name for other in path.parent.iterdir())) if path.parent.is_dir() else None
    except (OSError, ValueError) as error:
        raise InputError(f"{at}: cannot read {path}: {getattr(error, 'strerror', error)}.") from error
    cure = f'Did you mean "{close}"?' if close else "Paths are relative to the spec."
    raise InputError(f"{at}: there is no file {path}. {cure}")


def _inline_cells(values: list[Any]) -> Cells:
    cells = Cells.of(values)
    if any(isinstance(value, WrittenNumber) for value in values):
        written = Cells.of([str(value) if isinstance(value, int | float) else value for value in values])
        return replace(cells, written=lambda: written.text)
    return cells


def _inline_sheet(rows: list[dict[str, Any]], at: At) -> Sheet:
    listed = at if isinstance(at.node.value, list) else at / "rows"
    headings = list(dict.fromkeys(key for row in rows for key in row))
    if not headings:
        raise InputError(f"{at}: the table has no rows. List at least one.")
    for index, row in enumerate(rows):
        if any(key[:1].isdigit() and value is None for key, value in row.items()):
            raise InputError(f"{listed / index}: a comma splits a number here. Use a decimal point and no separator.")
    columns = [_inline_cells([heading, *(row.get(heading) for row in rows)]) for heading in headings]
    lines = [(listed / index).node.line for index in range(len(rows))]
    numbers, word = ([listed.node.line, *lines], "line") if all(lines) else (range(len(rows) + 1), "row")
    label = f"{at.node.origin.label}, {at.name}"
    return Sheet(label, columns, np.array(numbers), "rows in the spec", word, uses_points=True, has_headings=True)


def _parquet_table(content: bytes, label: str) -> Any:
    """The file as an Arrow table. Its size is checked before it is unpacked."""
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(content))
        unpacked = sum(file.metadata.row_group(n).total_byte_size for n in range(file.num_row_groups))
        if unpacked > MOST_UNPACKED_BYTES or file.metadata.num_rows * file.metadata.num_columns > MOST_CELLS:
            raise InputError(
                f"{label}: it unpacks to over {MOST_UNPACKED_BYTES:,} bytes or {MOST_CELLS:,} cells. Add up its rows."
            )
        return file.read()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{label}: the Parquet file is damaged or cut short. Write it again.") from error


def _packed_sheet(content: bytes, label: str) -> Sheet:
    """A table from Python. An index or a Series that had no name has a blank heading, as in a CSV file."""
    table = _parquet_table(content, label)
    names = table.column_names
    columns = []
    for name, column in zip(names, table.columns, strict=True):
        heading = "" if name.startswith((UNNAMED_INDEX, UNNAMED_VALUES)) else name
        values = column.combine_chunks()
        if pa.types.is_struct(values.type) and [part.name for part in values.type] == ["text", "number"]:
            texts = _parquet_cells(heading, values.field("text"))
            numbers = _parquet_cells(heading, values.field("number"))
            columns.append(Cells(texts.text, numbers.number))
        else:
            columns.append(_parquet_cells(heading, values))
    return Sheet(
        label,
        columns,
        np.arange(table.num_rows + 1),
        "a table from Python",
        uses_points=True,
        has_headings=True,
        unnamed_index=tuple(index for index, name in enumerate(names) if name.startswith(UNNAMED_INDEX)),
        unnamed_values=names.index(UNNAMED_VALUES) if UNNAMED_VALUES in names else None,
    )


def _parquet_sheet(content: bytes, label: str) -> Sheet:
    """The file's columns under their names."""
    table = _parquet_table(content, label)
    columns = [
        _parquet_cells(name, column.combine_chunks())
        for name, column in zip(table.column_names, table.columns, strict=True)
        if not name.startswith("__index_level_") or pa.types.is_temporal(column.type)
    ]
    sheet = Sheet(label, columns, np.arange(table.num_rows + 1), "Parquet")
    return replace(sheet, uses_points=True, has_headings=True)


def _parquet_cells(heading: str, values: Any) -> Cells:
    """Numbers stay numbers, and dates and everything else become text, as they would be in a CSV file."""
    if pa.types.is_dictionary(values.type):
        values = values.dictionary_decode()
    numbers = np.full(len(values) + 1, np.nan)
    if pa.types.is_integer(values.type) or pa.types.is_floating(values.type) or pa.types.is_decimal(values.type):
        numbers[1:] = pc.cast(values, pa.float64(), safe=False).to_numpy(zero_copy_only=False)
        is_infinite = np.isinf(numbers)
        text = pc.if_else(is_infinite[1:], "infinity", "") if is_infinite.any() else blanks(len(values))
        numbers[is_infinite] = np.nan
    elif pa.types.is_timestamp(values.type):
        text = pc.cast(pc.cast(pc.local_timestamp(values), pa.date32(), safe=False), pa.string())
    elif pa.types.is_nested(values.type) or pa.types.is_duration(values.type) or "binary" in str(values.type):
        text = pa.repeat(f"a value of type {values.type}", len(values))
    else:
        text = pc.cast(values, pa.string())
    return Cells(Cells.of_text(pa.concat_arrays([pa.array([heading]), text.fill_null("")])).text, numbers)
