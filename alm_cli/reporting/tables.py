"""Named tables, as every function of the Python API gives them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from alm_cli.presentation.exhibits import Row

if TYPE_CHECKING:
    from pandas import DataFrame

ArrowTable = Any
_MOST_ROWS_SHOWN = 60


class Tables(Mapping[str, "DataFrame"]):
    """A mapping of names to pandas tables: `tables["summary"]`, or `tables.summary`.

    The tables are kept in Arrow, and each is turned into pandas when it is asked for.
    """

    def __init__(self, tables: Mapping[str, ArrowTable], warnings: Sequence[str] = ()) -> None:
        self._tables = tables
        self._warnings = warnings

    @property
    def warnings(self) -> list[str]:
        """What the matching command would print as warnings."""
        return list(self._warnings)

    def __getitem__(self, name: str) -> "DataFrame":
        return self._tables[name].to_pandas()

    def __getattr__(self, name: str) -> "DataFrame":
        if name.startswith("_") or name not in self._tables:
            raise AttributeError(f"these results have no table {name!r}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._tables]

    def __contains__(self, name: object) -> bool:
        return name in self._tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        return f"<{type(self).__name__.lower()}: {', '.join(self)}>"

    def _repr_html_(self) -> str:
        """A notebook shows the main table, under a sentence that sums it up and any warnings."""
        from alm_cli.reporting.html.templates import fragment

        shown = self._shown_table()
        table = self[shown].to_html(index=False, max_rows=_MOST_ROWS_SHOWN, na_rep="")
        return fragment(
            "tables.html", lead=self._lead(), warnings=self.warnings, table=table, shown=shown, names=list(self)
        )

    def _lead(self) -> str:
        """A sentence that sums the tables up, if one can."""
        return ""

    def _shown_table(self) -> str:
        return next(iter(self))


def arrow_tables(tables: Tables) -> Mapping[str, ArrowTable]:
    """The tables themselves, for our own writers."""
    return tables._tables


def rows_of(tables: Tables, name: str) -> list[Row]:
    """A table's rows, or none if there is no such table."""
    return list(arrow_tables(tables)[name].to_pylist()) if name in tables else []


def table_of(rows: Sequence[Row], columns: Mapping[str, type]) -> ArrowTable:
    """A table of these rows. `columns` gives each column's Python type, so that an empty table has them too."""
    arrow_types = {str: pa.string(), float: pa.float64(), int: pa.int64()}
    schema = pa.schema([(name, arrow_types[kind]) for name, kind in columns.items()])
    encodable_rows = [{name: _encodable(cell) for name, cell in row.items()} for row in rows]
    return pa.Table.from_pylist(encodable_rows, schema)


def _encodable(cell: object) -> object:
    """A path may hold bytes that are not UTF-8, which Arrow refuses. They are spelt out."""
    return cell.encode(errors="backslashreplace").decode() if isinstance(cell, str) else cell
