"""Which of a table's blocks an entry of the spec takes, and the warnings where it may have meant others."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

import numpy as np

from alm_cli.cash_flows import CashFlows
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.given.files.block_labels import MOST_BLOCKS, TableBlocks
from alm_cli.liabilities.given.files.cash_flow_table import BLOCK, CashFlowTable
from alm_cli.loaders.account import is_harmless
from alm_cli.loaders.adding_up import subtotal_among
from alm_cli.loaders.column import Column
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, fold_case, same_text

_LEAST_LIKENESS = 0.65
"""The similarity, from 0 to 1, above which an entry's name may be a misspelling of a label."""


def choose_blocks(
    table: Table, blocks: TableBlocks, options: CashFlowTable, entry_name: str | None, all_entry_names: Sequence[str]
) -> dict[str, CashFlows]:
    """The block that has the entry's name, under "", if there is one. Otherwise all the blocks, by label.

    Where the spec has not said what to take, a warning tells whatever was added in or left out.
    """
    entry_label = next((label for label in blocks.flows if entry_name and same_text(label, entry_name)), None)
    has_spec_chosen = options.blocks or options.where or options.columns.keys() & {"amount", "block"}
    if not has_spec_chosen:
        if entry_label:
            _warn_of_blocks_left_out(table, blocks, entry_label, all_entry_names)
        elif len(blocks.flows) > 1 and table.find(BLOCK) is None:
            _warn_of_blocks_added_up(table, blocks)
    table.mark_accounted_for(
        index for index in table.unused_columns() if _is_among(table.headings[index], all_entry_names)
    )

    if entry_label and not options.blocks:
        return {"": blocks.flows[entry_label]}
    if len(blocks.flows) > 1:
        _warn_if_one_block_was_meant(table, list(blocks.flows), entry_name, all_entry_names)
        for label in blocks.flows:
            table.source.reading.note_currencies(label, f'the block "{label}"')
    return blocks.flows


def _warn_of_blocks_left_out(
    table: Table, blocks: TableBlocks, entry_label: str, all_entry_names: Sequence[str]
) -> None:
    """Warns of the table's other blocks, unless other entries of the spec take them."""
    other_columns = []
    if not blocks.label_column:
        other_columns = [
            index for index in table.unused_columns() if table.is_numeric(index) and not is_harmless(table, index)
        ]
    table.mark_accounted_for(other_columns)

    labels = [*blocks.flows, *(table.headings[index] for index in other_columns)]
    left_out = [label for label in labels if not _is_among(label, all_entry_names)]
    if left_out:
        cure = _key_that_chooses(table, blocks.label_column, [entry_label])
        table.warn(f'only "{entry_label}" is taken, and no block takes {listing(left_out)}. To confirm that: {cure}')


def _warn_of_blocks_added_up(table: Table, blocks: TableBlocks) -> None:
    """Warns that all the blocks are taken as outgo, and stops if one is the sum of its neighbours."""
    labels = list(blocks.flows)
    times = CashFlows.total(blocks.flows.values()).times
    amounts_by_block = [
        np.bincount(np.searchsorted(times, flows.times), weights=flows.amounts, minlength=len(times))
        for flows in blocks.flows.values()
    ]
    subtotal = subtotal_among(np.array(amounts_by_block, float))

    other_labels = [label for index, label in enumerate(labels) if index != subtotal]
    cure = _key_that_chooses(table, blocks.label_column, other_labels)
    if subtotal is not None:
        raise InputError(
            f'{table.place}: "{labels[subtotal]}" is the sum of its neighbours. Say which to take.\n{cure}'
        )
    table.warn(f"these are all added as outgo: {listing(labels, 20)}. To confirm or change that: {cure}")


def _warn_if_one_block_was_meant(
    table: Table, labels: list[str], entry_name: str | None, all_entry_names: Sequence[str]
) -> None:
    """Warns of a name that seems misspelt. A name that the table lacks stands for all its blocks."""
    if not entry_name or table.source.options.where or table.find(BLOCK) is None:
        return
    is_any_taken_twice = any(_is_among(label, all_entry_names) for label in labels)
    similar_labels = [label for label in labels if _is_similar(label, entry_name)]
    if is_any_taken_twice or 0 < len(similar_labels) < len(labels):
        heading = as_yaml(table.headings[table.require(BLOCK)])
        likeliest_label = (similar_labels or labels)[0]
        cure = table.source.at.cure_by_adding(f"where: {{{heading}: [{as_yaml(likeliest_label)}]}}")
        table.warn(
            f'no block is called "{entry_name}", so it takes all of {listing(labels)}. To say which it means: {cure}'
        )


def _key_that_chooses(table: Table, label_column: Column | None, labels: Iterable[str]) -> str:
    """The advice to add the key that takes just these blocks."""
    listed = listing(map(as_yaml, labels), MOST_BLOCKS)
    if label_column:
        return table.source.at.cure_by_adding(f"where: {{{as_yaml(label_column.heading)}: [{listed}]}}")
    return table.source.at.cure_by_adding(f"blocks: [{listed}]")


def _is_among(label: str, names: Sequence[str]) -> bool:
    return any(same_text(label, name) for name in names)


def _is_similar(label: str, name: str) -> bool:
    return SequenceMatcher(None, fold_case(label), fold_case(name)).ratio() > _LEAST_LIKENESS
