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
from alm_cli.spec.fields import Label, OneOrMore, Section, Text, Whole
from alm_cli.spec.packed_table import PARQUET_SUFFIX, PackedTable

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


def _known_encoding(name: str) -> str:
    try:
        b"  ".decode(codecs.lookup(name).name, errors="replace")
    except LookupError:
        raise ValueError(f'"{name}" is not an encoding. Use a name such as utf-8, utf-16 or cp1252.') from None
    return name


def _mark(value: Any) -> Any:
    marks = {"comma": ",", "point": ".", "semicolon": ";", "tab": "\t", "space": " "}
    return marks.get(value, value) if isinstance(value, str) else value


def _month(value: Any) -> int:
    month = month_named(value.casefold()) if isinstance(value, str) else value
    if type(month) is not int or month not in range(1, 13):
        raise ValueError(f"found {value!r}, which is not a month. Write it like March or 3.")
    return month


def _others_or_headings(value: Any, validate: Callable[[Any], Any]) -> Any:
    """The bare word is not a list of one heading."""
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
    """In JSON, a table from Python is described by its length and its digest."""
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
Month = Annotated[int, BeforeValidator(_month), WithJsonSchema({"type": ["integer", "string"]})]
Ignored = Annotated[OneOrMore[Text] | Literal["others"], WrapValidator(_others_or_headings)]


class Table(Section):
    """A table: a path, a list of rows, or a mapping with `file` or `rows` and reading options."""

    file: Text | None = None
    """CSV, TSV, Parquet, xlsx, xls or ods, relative to the spec."""
    rows: Rows | None = None
    """The table itself, one mapping per row."""
    sheet: Text | None = None
    """The workbook's sheet, if more than one could be meant."""
    columns: dict[str, Text] = Field(default={})
    """Our name for a column, to the file's heading."""
    header: tuple[Text, ...] | None = None
    """Headings for a file that has none."""
    header_row: Annotated[Whole, Field(ge=1)] | None = None
    """The line or row that holds the headings, if it is not found by itself."""
    table: Text | None = None
    """The title of one of several tables in the file."""
    where: dict[str, OneOrMore[Label]] = Field(default={})
    """Keep only the rows in which these columns have these values."""
    exclude: dict[str, OneOrMore[Label]] | None = None
    """Leave out the rows in which one of these columns has one of these values."""
    hidden_rows: Literal["include", "exclude"] | None = None
    """Whether a workbook's hidden rows are data. By default they are, with a warning."""
    hidden_columns: Literal["include", "exclude"] | None = None
    """Whether a workbook's hidden columns of blocks, periods or terms are data. By default they are, with a warning."""
    ignore: Ignored | None = None
    """Headings of columns that are left unused on purpose; or `others`, for all that nothing reads."""
    defaults: dict[str, Any] | None = None
    """Our name for a column, to what stands in its blank cells, or in every row if the file lacks it."""
    values: dict[str, dict[str, Any]] | None = None
    """Our name for a column, to the file's codes and what each stands for."""
    year_end: Month | None = None
    """The last month of fiscal years such as 2026/27 and FY2027."""
    periods: Literal["years", "half_years", "quarters", "months"] | None = None
    """Which to read, in a history that lists several in one column. By default, the shortest."""
    units: Annotated[
        dict[str, Unit], BeforeValidator(lambda value: value if isinstance(value, dict) else {"any": value})
    ] = Field(default={})
    """One unit for every column of its kind, or our name for a column to its unit."""
    date_format: str | None = None
    """Such as "%d/%m/%Y"."""
    decimal: Annotated[Literal[".", ","], BeforeValidator(_mark)] | None = None
    """The decimal mark."""
    separator: Annotated[Literal[",", ";", "\t", "|", " "], BeforeValidator(_mark)] | None = None
    encoding: Annotated[str, AfterValidator(_known_encoding)] | None = None

    @property
    def ignored_headings(self) -> tuple[str, ...]:
        return self.ignore if isinstance(self.ignore, tuple) else ()

    @classmethod
    def long_form(cls, value: Any) -> Any:
        if isinstance(value, str):
            return {"file": value}
        if isinstance(value, list | PackedTable):
            return {"rows": value}
        return value

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.exactly_one("file", "rows")
        return self
