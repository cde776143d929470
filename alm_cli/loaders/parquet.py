"""Parquet files, and the tables from Python that are held as Parquet."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from alm_cli.errors import InputError
from alm_cli.loaders.cells import Cells, blanks, trimmed
from alm_cli.loaders.sheet import MOST_CELLS, MOST_UNPACKED_BYTES, Sheet
from alm_cli.spec.packed_table import UNNAMED_INDEX, UNNAMED_VALUES

PARQUET_SIGNATURE = b"PAR1"
_PANDAS_INDEX = "__index_level_"
"""The start of the name under which pandas saves an unnamed index."""


def parquet_sheet(content: bytes, label: str) -> Sheet:
    """The file's columns under their names. An unnamed index that pandas saved is left out, unless it holds dates."""
    table = _read_table(content, label)
    columns = [
        _cells(name, column.combine_chunks())
        for name, column in zip(table.column_names, table.columns, strict=True)
        if not name.startswith(_PANDAS_INDEX) or pa.types.is_temporal(column.type)
    ]
    return Sheet(label, columns, np.arange(table.num_rows + 1), "Parquet", uses_points=True, has_headings=True)


def packed_sheet(content: bytes, label: str) -> Sheet:
    """A table from Python. An index or a Series that had no name has a blank heading, as in a CSV file."""
    table = _read_table(content, label)
    names = table.column_names
    return Sheet(
        label,
        [_packed_cells(name, column.combine_chunks()) for name, column in zip(names, table.columns, strict=True)],
        np.arange(table.num_rows + 1),
        "a table from Python",
        uses_points=True,
        has_headings=True,
        unnamed_index=tuple(index for index, name in enumerate(names) if name.startswith(UNNAMED_INDEX)),
        unnamed_values=names.index(UNNAMED_VALUES) if UNNAMED_VALUES in names else None,
    )


def _read_table(content: bytes, label: str) -> Any:
    """The file as an Arrow table. Its size is checked before it is unpacked."""
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(content))
        unpacked_bytes = sum(file.metadata.row_group(group).total_byte_size for group in range(file.num_row_groups))
        cell_count = file.metadata.num_rows * file.metadata.num_columns
        if unpacked_bytes > MOST_UNPACKED_BYTES or cell_count > MOST_CELLS:
            raise InputError(
                f"{label}: it unpacks to over {MOST_UNPACKED_BYTES:,} bytes or {MOST_CELLS:,} cells. Add up its rows."
            )
        return file.read()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{label}: the Parquet file is damaged or cut short. Write it again.") from error


def _packed_cells(name: str, values: Any) -> Cells:
    """A column from Python, which holds pairs of text and number if it mixed the two."""
    heading = "" if name.startswith((UNNAMED_INDEX, UNNAMED_VALUES)) else name
    if pa.types.is_struct(values.type) and [part.name for part in values.type] == ["text", "number"]:
        texts = _cells(heading, values.field("text"))
        numbers = _cells(heading, values.field("number"))
        return Cells(texts.text, numbers.number)
    return _cells(heading, values)


def _cells(heading: str, values: Any) -> Cells:
    """The heading and then the values. Numbers stay numbers, and all else becomes text, as it would in a CSV file."""
    if pa.types.is_dictionary(values.type):
        values = values.dictionary_decode()

    numbers = np.full(len(values) + 1, np.nan)
    if pa.types.is_integer(values.type) or pa.types.is_floating(values.type) or pa.types.is_decimal(values.type):
        numbers[1:] = pc.cast(values, pa.float64(), safe=False).to_numpy(zero_copy_only=False)
        is_infinite = np.isinf(numbers)
        text = pc.if_else(is_infinite[1:], "infinity", "") if is_infinite.any() else blanks(len(values))
        numbers[is_infinite] = np.nan
    else:
        text = _as_text(values).fill_null("")

    with_heading = pa.concat_arrays([pa.array([heading]), text])
    return Cells(trimmed(with_heading), numbers)


def _as_text(values: Any) -> Any:
    """A moment becomes its date in its own time zone. A type that no reader can use becomes a description of it."""
    if pa.types.is_timestamp(values.type):
        dates = pc.cast(pc.local_timestamp(values), pa.date32(), safe=False)
        return pc.cast(dates, pa.string())
    if pa.types.is_nested(values.type) or pa.types.is_duration(values.type) or "binary" in str(values.type):
        return pa.repeat(f"a value of type {values.type}", len(values))
    return pc.cast(values, pa.string())
