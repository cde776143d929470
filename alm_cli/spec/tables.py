"""How a spec names a table, and says how to read it."""

import codecs
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from alm_cli.spec.fields import OneOrMore, Section, Text, Whole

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
    return (
        {"comma": ",", "point": ".", "semicolon": ";", "tab": "\t"}.get(value, value)
        if isinstance(value, str)
        else value
    )


class Table(Section):
    """A table: a path, a list of rows, or a mapping with `file` or `rows` and reading options."""

    file: Text | None = None
    """CSV, TSV, Parquet, xlsx, xls or ods, relative to the spec."""
    rows: list[dict[str, Any]] | None = None
    """The table itself, one mapping per row."""
    sheet: Text | None = None
    """The workbook's sheet, if more than one could be meant."""
    columns: dict[str, Text] = Field(default={})
    """Our name for a column, to the file's heading."""
    header: tuple[Text, ...] | None = None
    """Headings for a file that has none."""
    header_row: Annotated[Whole, Field(ge=1)] | None = None
    """The line or row that holds the headings, if it is not found by itself."""
    where: dict[str, OneOrMore[Text]] = Field(default={})
    """Keep only the rows in which these columns have these values."""
    units: Annotated[
        dict[str, Unit], BeforeValidator(lambda value: value if isinstance(value, dict) else {"any": value})
    ] = Field(default={})
    """One unit for every column of its kind, or our name for a column to its unit."""
    date_format: str | None = None
    """Such as "%d/%m/%Y"."""
    decimal: Annotated[Literal[".", ","], BeforeValidator(_mark)] | None = None
    """The decimal mark."""
    separator: Annotated[Literal[",", ";", "\t", "|"], BeforeValidator(_mark)] | None = None
    encoding: Annotated[str, AfterValidator(_known_encoding)] | None = None

    @classmethod
    def long_form(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else {"rows": value} if isinstance(value, list) else value

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.exactly_one("file", "rows")
        return self
