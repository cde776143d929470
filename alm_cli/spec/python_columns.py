"""The columns of a DataFrame, Series, dict of columns or Arrow table, packed for the table reader."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from alm_cli.errors import InputError, counted, listing, located
from alm_cli.spec.packed_table import UNNAMED_INDEX, UNNAMED_VALUES, PackedTable
from alm_cli.spec.python_cells import label_text, plain_column


class _Column(NamedTuple):
    heading: str
    values: Any
    """An Arrow array, as `plain_column` gives."""


def pack_table(table: Any) -> PackedTable:
    """A copy of the table, with any index as its first columns. The table itself is not changed."""
    if isinstance(table, Mapping):
        columns = _columns_of_mapping(table)
    elif isinstance(table, pd.DataFrame):
        columns = _columns_of_frame(table)
    elif isinstance(table, pd.Series):
        columns = _columns_of_series(table)
    else:
        columns = _columns_of_arrow_table(pa.table(table))

    _refuse_repeated_headings(columns)
    if not columns or not len(columns[0].values):
        raise InputError("the table has no rows. List at least one.")

    arrow_table = pa.table(dict(columns))
    buffer = pa.BufferOutputStream()
    pyarrow.parquet.write_table(arrow_table, buffer, compression="none", use_dictionary=False, write_statistics=False)
    return PackedTable(buffer.getvalue().to_pybytes(), arrow_table.num_rows)


def _columns_of_series(series: Any) -> list[_Column]:
    """A Series with no name was made by hand, so its index is meant, unless that only counts from 0.

    One with a name is likely a DataFrame's column, whose index may be what filtering left of the rows' numbers.
    """
    heading = _heading(series.name)
    values = _column(heading or UNNAMED_VALUES, series)
    only_counts = series.index.equals(pd.RangeIndex(len(series)))
    return _with_index(series.index, [values], keeps_whole_numbers=not heading and not only_counts)


def _columns_of_frame(frame: Any) -> list[_Column]:
    columns = [_column(_heading(label), values) for label, values in frame.items()]
    return _with_index(frame.index, columns)


def _columns_of_arrow_table(table: Any) -> list[_Column]:
    """A table that was made from a DataFrame is read as that DataFrame, since it may hold an index."""
    if (table.schema.pandas_metadata or {}).get("index_columns"):
        return _columns_of_frame(table.to_pandas())
    return [_column(name, values) for name, values in zip(table.column_names, table.columns, strict=True)]


def _columns_of_mapping(mapping: Mapping[Any, Any]) -> list[_Column]:
    """The columns are matched by position. Any Series among them must have one index, which the table takes."""
    for label, values in mapping.items():
        if not is_column(values):
            raise InputError(
                f'"{label}" is not a list or an array of one dimension, as the other columns are. Give a value for '
                "each row. If it is a reading option, put the columns under  rows  beside it."
            )

    lengths = {label: len(values) for label, values in mapping.items()}
    if len(set(lengths.values())) > 1:
        described = listing(f'"{label}" has {counted(length, "value")}' for label, length in lengths.items())
        raise InputError(f"the columns differ in length: {described}. Give each a value for every row.")

    columns = [_column(_heading(label), _with_dtype(values)) for label, values in mapping.items()]
    indexes = [values.index for values in mapping.values() if isinstance(values, pd.Series)]
    if any(not index.equals(indexes[0]) for index in indexes):
        raise InputError(
            "the columns are Series with different indexes, so their rows may not match. "
            "Join them in one DataFrame, or give their values as arrays."
        )
    return _with_index(indexes[0], columns) if indexes else columns


def is_column(values: object) -> bool:
    """Whether a value is a sequence of cells, and not a single value or a list of rows."""
    if isinstance(values, list | tuple):
        return not any(isinstance(first, Mapping) for first in values[:1])
    return isinstance(values, range | pa.Array | pa.ChunkedArray) or getattr(values, "ndim", 0) == 1


def _with_dtype(values: Any) -> Any:
    """A column as pandas or Arrow holds it. A list's values are kept as they are, with no type forced on them."""
    if isinstance(values, pd.Series | pa.Array | pa.ChunkedArray):
        return values
    if isinstance(values, list | tuple):
        return pd.Series(values, dtype=object)
    if isinstance(values, np.ndarray) and not values.dtype.isnative:
        return pd.Series(values.astype(values.dtype.newbyteorder("=")))
    return pd.Series(values)


def _with_index(index: Any, columns: list[_Column], keeps_whole_numbers: bool = False) -> list[_Column]:
    """Each level of the index as a column, followed by the other columns.

    An unnamed level of whole numbers is as a rule left out: it counts the rows, or did before some were filtered out.
    So is a level that the table also has as a column, as `set_index(drop=False)` leaves it.
    """
    levels = []
    for position, name in enumerate(index.names):
        values = index.get_level_values(position)
        heading = _heading(name)
        if not heading and not keeps_whole_numbers and _holds_whole_numbers(values):
            continue
        level = _column(heading or f"{UNNAMED_INDEX}{position}", values)
        if not any(column.heading == heading and column.values.equals(level.values) for column in columns):
            levels.append(level)
    return [*levels, *columns]


def _holds_whole_numbers(index: Any) -> bool:
    labels = index.categories if isinstance(index, pd.CategoricalIndex) else index
    return bool(labels.inferred_type == "integer")


def _heading(label: object) -> str:
    if isinstance(label, tuple):
        raise InputError(
            f"the column {label} has a label of several levels. Give each column one label, as "
            ".droplevel(0, axis=1) does, or move a level to the rows with .stack()."
        )
    return label_text(label).strip()


def _column(heading: str, values: Any) -> _Column:
    is_named = not heading.startswith((UNNAMED_INDEX, UNNAMED_VALUES))
    with located(f'column "{heading}"' if is_named else "the unnamed index or Series"):
        try:
            return _Column(heading, plain_column(values))
        except UnicodeError as error:
            raise InputError("some text is not valid Unicode. Read its source again in the right encoding.") from error


def _refuse_repeated_headings(columns: list[_Column]) -> None:
    """An index's name counts as a heading too."""
    for heading, count in Counter(column.heading for column in columns).items():
        if count > 1:
            raise InputError(f'{count} columns or levels of the index are called "{heading}". Rename or drop one.')
