"""The columns that identify each holding: its issuer, its name and its code."""

from alm_cli.assets.files.descriptions import for_each_row
from alm_cli.curves.files.bond_prices import NAME
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import fold_case

ISSUER = Field("issuer", r"issuer (name|id|code)|obligor|(ultimate )?parent|emittent")
CODE = Field("id", r"isin( code)?|cusip|sedol|identifier|(bond|security) id")


def first_match(table: Table, field: Field) -> int | None:
    """The place of the first column that could be this field. Unlike `Table.find`, it lets there be several."""
    indices = matching_columns(table.source, table.headings, field)
    return indices[0] if indices else None


def read_issuers(table: Table) -> list[str]:
    """Each row's issuer, which is empty where none is named."""
    index = first_match(table, ISSUER)
    if index is None:
        return [""] * len(table.rows)
    table.used_columns.add(index)
    return for_each_row(table.look_at(index, ISSUER.name), fold_case)


def display_names(table: Table) -> list[str]:
    """Each row's name for the reconciliation: its name or issuer, and its code; or else its line."""
    name_index = first_match(table, NAME)
    issuer_index = first_match(table, ISSUER)
    indices = [issuer_index if name_index is None else name_index, first_match(table, CODE)]
    columns = [table.cells(index).distinct() for index in indices if index is not None]

    names = []
    for row, sheet_row in enumerate(table.rows):
        parts = [labels[label_numbers[row]] for labels, label_numbers in columns]
        names.append(" ".join(parts).strip() or table.sheet.line(sheet_row))
    return names


def lot_names(table: Table) -> list[str]:
    """What each row shares with other lots of the same bond: its code or its name. It is empty if there is neither.

    Rows with one code all take the name of the first of them.
    """
    names = _folded_cells(table, NAME)
    codes = _folded_cells(table, CODE)
    names_by_code: dict[str, str] = {}
    for name, code in zip(names, codes, strict=True):
        names_by_code.setdefault(code, name or code)
    return [names_by_code[code] if code else name for name, code in zip(names, codes, strict=True)]


def _folded_cells(table: Table, field: Field) -> list[str]:
    index = first_match(table, field)
    if index is None:
        return [""] * len(table.rows)
    return for_each_row(table.look_at(index, ""), fold_case)
