"""How a spec names a table, and says how to read it."""

import codecs
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    TypeAdapter,
    ValidationError,
    WithJsonSchema,
    WrapValidator,
    model_validator,
)

from alm_cli.date_spellings import month_named
from alm_cli.spec.fields import Label, OneOrMore, Text, WholeNumber
from alm_cli.spec.packed_table import PARQUET_SUFFIX, PackedTable
from alm_cli.spec.section import Section

Unit = Literal[
    "decimal",
    "percent",
    "basis_points",
    "per_mille",
    "ones",
    "thousands",
    "millions",
    "billions",
    "years",
    "quarters",
    "months",
    "days",
]
ANY_COLUMN = "any"
"""The name under which `units` holds a unit that is given for every column of its kind."""
_PUNCTUATION_BY_NAME = {"comma": ",", "point": ".", "semicolon": ";", "tab": "\t", "space": " "}


def _check_encoding(name: str) -> str:
    try:
        b"  ".decode(codecs.lookup(name).name, errors="replace")
    except LookupError:
        raise ValueError(f'"{name}" is not an encoding. Use a name such as utf-8, utf-16 or cp1252.') from None
    return name


def _read_punctuation(value: Any) -> Any:
    return _PUNCTUATION_BY_NAME.get(value, value) if isinstance(value, str) else value


def _units_by_column(value: Any) -> Any:
    return value if isinstance(value, dict) else {ANY_COLUMN: value}


def _read_month(value: Any) -> int:
    month = month_named(value.casefold()) if isinstance(value, str) else value
    if type(month) is not int or month not in range(1, 13):
        raise ValueError(f"found {value!r}, which is not a month. Write it like March or 3.")
    return month


def _read_ignored(value: Any, validate: Callable[[Any], Any]) -> Any:
    """The bare word "others" is not taken as a list of one heading."""
    try:
        return value if value == "others" else validate(value)
    except ValidationError:
        raise ValueError("this must be a heading, a list of headings, or the word others.") from None


@cache
def _list_of_rows() -> TypeAdapter[list[dict[str, Any]]]:
    return TypeAdapter(list[dict[str, Any]])


def _read_rows(value: Any) -> Any:
    """Rows are a list, a table from Python, or the Parquet file in which a result folder keeps such a table."""
    if isinstance(value, PackedTable) or (isinstance(value, str) and value.endswith(PARQUET_SUFFIX)):
        return value
    return _list_of_rows().validate_python(value)


def _write_rows(rows: Any, context: SerializationInfo) -> Any:
    """A table from Python is described in JSON by its length and its digest."""
    return str(rows) if isinstance(rows, PackedTable) and context.mode_is_json() else rows


_ROWS_SCHEMA = {
    "anyOf": [{"type": "array", "items": {"type": "object"}}, {"type": "string", "pattern": rf"\{PARQUET_SUFFIX}$"}]
}
Rows = Annotated[
    list[dict[str, Any]] | PackedTable | str,
    PlainValidator(_read_rows),
    PlainSerializer(_write_rows),
    WithJsonSchema(_ROWS_SCHEMA),
]
Month = Annotated[int, BeforeValidator(_read_month), WithJsonSchema({"type": ["integer", "string"]})]
Ignored = Annotated[OneOrMore[Text] | Literal["others"], WrapValidator(_read_ignored)]


class TableOptions(Section):
    """A table: a path, a list of rows, or a mapping with `file` or `rows` and reading options."""

    file: Text | None = None
    """The path of a CSV, TSV, Parquet, xlsx, xls, xlsb or ods file, relative to the spec."""
    rows: Rows | None = None
    """The table itself, as a list with one mapping for each row.

    From Python it may be a DataFrame, a Series, a dict of columns or an Arrow table. A result folder keeps such a
    table as a Parquet file, and its spec gives that file's path here.
    """
    sheet: Text | None = None
    """The name of the workbook's sheet. If it is left out, the table must be on just one of the visible sheets."""
    columns: dict[str, Text] = Field(default={})
    """A mapping from our name for a column to the file's heading. Other columns are found by their usual headings."""
    header: tuple[Text, ...] | None = None
    """The headings, in order, for a file that has none."""
    header_row: Annotated[WholeNumber, Field(ge=1)] | None = None
    """The line or row that holds the headings, counted from 1. If it is left out, the first 200 are searched."""
    table: Text | None = None
    """The title of the table to read, in a file that holds several."""
    where: dict[str, OneOrMore[Label]] = Field(default={})
    """A mapping from a heading to one or more values. A row is kept only if it has one of them under each heading."""
    exclude: dict[str, OneOrMore[Label]] | None = None
    """A mapping from a heading to one or more values. A row is left out if it has one of them under any heading."""
    hidden_rows: Literal["include", "exclude"] | None = None
    """Whether a workbook's hidden rows are data. If the key is left out, they are, with a warning."""
    hidden_columns: Literal["include", "exclude"] | None = None
    """Whether a workbook's hidden columns of blocks, periods or terms are data.

    If the key is left out, they are, with a warning.
    """
    ignore: Ignored | None = None
    """The headings of columns that are left unused on purpose, or the word `others` for all that nothing reads.

    If it is left out, any unused column that might bear on the figures gets a warning.
    """
    defaults: dict[str, Any] | None = None
    """A mapping from our name for a column to the value of its blank cells, or of every row if the file lacks it."""
    values: dict[str, dict[str, Any]] | None = None
    """A mapping from our name for a column to the file's codes in it, each with the value that it stands for."""
    year_end: Month | None = None
    """The last month of fiscal years such as 2026/27 and FY2027, by name or number. Fiscal periods need it."""
    periods: Literal["years", "half_years", "quarters", "months"] | None = None
    """The periods to read, in a history that lists several lengths in one column. If it is left out, the shortest."""
    units: Annotated[dict[str, Unit], BeforeValidator(_units_by_column)] = Field(default={})
    """One unit for every column of its kind, or a mapping from our name for a column to its unit.

    If it is left out, amounts are as written, and the headings or the cells must show the unit of rates and times.
    """
    date_format: str | None = None
    """How the dates are written, such as "%d/%m/%Y". If it is left out, the dates must show which comes first."""
    decimal: Annotated[Literal[".", ","], BeforeValidator(_read_punctuation)] | None = None
    """The decimal mark, or its name: point or comma. If it is left out, the numbers must show which it is."""
    separator: Annotated[Literal[",", ";", "\t", "|", " "], BeforeValidator(_read_punctuation)] | None = None
    """The character between a text file's cells, or its name: comma, semicolon, tab or space.

    If it is left out, it is found from the file.
    """
    encoding: Annotated[str, AfterValidator(_check_encoding)] | None = None
    """A text file's encoding, such as utf-8 or cp1252. If it is left out, it is found from the file."""

    @property
    def ignored_headings(self) -> tuple[str, ...]:
        """The headings that `ignore` lists by name."""
        return self.ignore if isinstance(self.ignore, tuple) else ()

    @classmethod
    def long_form(cls, value: Any) -> Any:
        """A bare path stands for `file`, and a bare table for `rows`."""
        if isinstance(value, str):
            return {"file": value}
        if isinstance(value, list | PackedTable):
            return {"rows": value}
        return value

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.require_exactly_one("file", "rows")
        return self
