"""Where the rows of a table of holdings come from, and how a message names them."""

from alm_cli.arrays import Mask
from alm_cli.errors import listing
from alm_cli.loaders.table import Table

_MOST_LINES_SHOWN = 4


def is_from_file(table: Table) -> bool:
    """Whether the rows come from a file. Rows that are written in the spec are taken to follow the manual."""
    return table.source.options.rows is None


def lines_of(table: Table, is_chosen: Mask) -> str:
    """The lines of the first few chosen rows, in words."""
    return listing(map(table.sheet.line, table.rows[is_chosen]), _MOST_LINES_SHOWN)
