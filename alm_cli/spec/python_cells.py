"""A column given from Python, in the few Arrow types that the table reader needs."""

import datetime
from decimal import Decimal
from math import isinf
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from alm_cli.errors import InputError

_LARGEST_EXACT_INTEGER = 10**15 - 1
"""A longer whole number is kept as text, since it may be an identifier whose last digits a float would lose."""
_UNIFORM_KINDS = ("string", "integer", "floating", "mixed-integer-float")
"""What pandas calls the columns of Python objects that Arrow can convert in one step."""
_CALENDAR_FREQUENCIES = ("Y-DEC", "Q-DEC", "M", "D")


def plain_column(values: Any) -> Any:
    """An Arrow array of numbers, dates or text, from a Series, an index or an Arrow column.

    Missing values become nulls. A column that mixes numbers with text becomes pairs of `text` and `number`.
    """
    if isinstance(values, pa.ChunkedArray):
        values = values.combine_chunks()
    if isinstance(values, pa.Array):
        return _from_arrow(values)
    if isinstance(values.dtype, pd.CategoricalDtype | pd.PeriodDtype | pd.IntervalDtype):
        return _from_repeated_labels(values)
    if isinstance(values.dtype, pd.SparseDtype):
        return plain_column(pd.Series(np.asarray(values)))
    if values.dtype == object and not _is_uniform(values):
        return _cell_by_cell(values)
    try:
        return plain_column(pa.array(values, from_pandas=True))
    except (pa.ArrowException, OverflowError):
        return _cell_by_cell(values)


def label_text(label: Any) -> str:
    """A heading or a cell that is not a number, as a CSV file would have it. A missing value is blank."""
    if pd.api.types.is_scalar(label) and pd.isna(label):
        return ""
    if isinstance(label, np.datetime64):
        return str(label.astype("datetime64[D]"))
    if isinstance(label, datetime.date):
        return label.isoformat()[:10]
    if isinstance(label, pd.Period) and label.freqstr not in _CALENDAR_FREQUENCIES:
        raise InputError(
            f"{label} is a period of frequency {label.freqstr}, and not a calendar year, quarter, month or day. "
            'Turn the periods into dates, as .to_timestamp(how="end") does.'
        )
    return str(label)


def _is_uniform(objects: Any) -> bool:
    """Whether a column of Python objects holds only text, or only numbers of full precision."""
    kind = pd.api.types.infer_dtype(objects)
    if kind == "string":
        return True
    return kind in _UNIFORM_KINDS and set(map(type, objects)).isdisjoint({np.float16, np.float32})


def _from_arrow(values: Any) -> Any:
    """A time of day is dropped, so that a moment with a time zone falls on its date in that zone."""
    kind = values.type
    if pa.types.is_dictionary(kind):
        return _from_arrow(values.dictionary_decode())
    if isinstance(kind, pa.ExtensionType):  # Arrow holds pandas' periods and intervals so.
        return _from_repeated_labels(values.to_pandas())
    if pa.types.is_float64(kind):
        return values
    if pa.types.is_integer(kind):
        extremes = pc.min_max(values).as_py()
        is_exact = all(abs(extreme or 0) <= _LARGEST_EXACT_INTEGER for extreme in extremes.values())
        return values.cast(pa.float64() if is_exact else pa.string())
    if pa.types.is_float16(kind):
        return _cell_by_cell(values.to_numpy(zero_copy_only=False))
    if pa.types.is_float32(kind) or pa.types.is_decimal(kind):
        # The digits that it prints are what a CSV file would hold: 0.1, not 0.10000000149.
        return values.cast(pa.string()).cast(pa.float64())
    if pa.types.is_timestamp(kind):
        return pc.local_timestamp(values).cast(pa.date32(), safe=False)
    if pa.types.is_date(kind):
        return values.cast(pa.date32(), safe=False)
    if pa.types.is_boolean(kind):
        return pc.if_else(values, "True", "False")
    if pa.types.is_null(kind) or str(kind) in ("string", "large_string", "string_view"):
        return values.cast(pa.string())
    # No reader can use any other type. The run stops with this text, but only if the column is read.
    return pc.if_else(values.is_valid(), f"a value of type {kind}", "")


def _from_repeated_labels(values: Any) -> Any:
    """Converts each different value once."""
    codes, labels = pd.factorize(values)
    return _cell_by_cell(np.asarray(labels)).take(pa.array(codes, mask=codes < 0))


def _cell_by_cell(values: Any) -> Any:
    cells = [_text_and_number(value) for value in values]
    texts = pa.array([text for text, _ in cells], pa.string())
    numbers = pa.array([number for _, number in cells], pa.float64())
    if numbers.null_count == len(numbers):
        return texts
    return pa.StructArray.from_arrays([texts, numbers], names=["text", "number"])


def _text_and_number(value: Any) -> tuple[str, float | None]:
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool | np.timedelta64)
    is_too_long = is_number and isinstance(value, Integral) and abs(int(value)) > _LARGEST_EXACT_INTEGER
    if not is_number or is_too_long or pd.isna(value):
        return label_text(value), None
    number = float(str(value)) if isinstance(value, np.floating) else float(value)
    return ("infinity", None) if isinf(number) else ("", number)
