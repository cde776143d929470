"""The blocks that a table of cash flows holds, and the labels that tell them apart."""

from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.cash_flows import CashFlows
from alm_cli.loaders.column import Column

MOST_BLOCKS = 100


class TableBlocks(NamedTuple):
    """All the blocks that a table holds, before any are chosen."""

    flows: dict[str, CashFlows]
    """Each block's payments, by its label."""
    label_column: Column | None
    """The column that names the blocks. It is None if they are columns themselves, or if nothing names them."""


def rows_by_label(label_column: Column) -> dict[str, Mask]:
    """The rows that have each label. With too many labels, the rows are all one block, under ""."""
    if len(label_column) > 1:
        label_column.refuse_blanks()
    labels, label_of_row = label_column.labels()
    if len(labels) > MOST_BLOCKS:
        label_column.note(f"over {MOST_BLOCKS} different names, so the rows are valued as one block")
        return {"": np.ones(len(label_of_row), bool)}
    return {label: label_of_row == index for index, label in enumerate(labels)}
