"""Building the book from the spec's list of entries, and naming its blocks."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import NamedTuple

from alm_cli.errors import InputError, Problems
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.keys.block import RESERVED_SEGMENTS, BlockInputs, BlockKeys
from alm_cli.spec.nodes import KeyPath


class _BuiltEntry(NamedTuple):
    """The blocks that one entry of the spec gives."""

    name: str
    is_named_in_spec: bool
    blocks: Mapping[str, Block]
    """The blocks by their labels in the entry's table, or under "" if there is just one."""


def build_book(specs: Sequence[BlockKeys], at: KeyPath, setting: BlockInputs) -> Book:
    """The book of all the spec's entries.

    Where an entry's table holds several blocks, each keeps its label as its name unless another has it too.
    """
    entries = _build_entries(specs, at, setting)
    name_counts = Counter(RESERVED_SEGMENTS)
    for entry in entries:
        name_counts.update([entry.name, *entry.blocks])

    blocks: dict[str, Block] = {}
    groups = {}
    for entry in entries:
        block_names = [_block_name(entry.name, label, name_counts) for label in entry.blocks]
        blocks.update(zip(block_names, entry.blocks.values(), strict=True))
        if entry.is_named_in_spec and "" not in entry.blocks:
            groups[entry.name] = tuple(block_names)

    names_needed = sum(len(entry.blocks) for entry in entries) + len(groups)
    if len(blocks.keys() | groups.keys()) < names_needed:
        raise InputError(f"{at}: a block's name is the same as one made from a table's heading. Rename the block.")
    return Book(blocks, groups)


def _build_entries(specs: Sequence[BlockKeys], at: KeyPath, setting: BlockInputs) -> list[_BuiltEntry]:
    """Builds every entry, and reports the problems of all of them together."""
    names = tuple(spec.name or _default_name(spec, index) for index, spec in enumerate(specs))
    problems = Problems()
    entries = []
    for index, spec in enumerate(specs):
        name = names[index]
        with problems.collect():
            if name in names[:index]:
                raise InputError(f'{at / index}: another block is also called "{name}". Give each a name of its own.')
            blocks = spec.build_blocks(at / index, setting, names)
            entries.append(_BuiltEntry(name, is_named_in_spec=bool(spec.name), blocks=blocks))
    problems.raise_any()
    return entries


def _default_name(spec: BlockKeys, index: int) -> str:
    """The name of the entry's file without its extension or, failing that, one made from the entry's number."""
    file = getattr(getattr(spec, spec.key), "file", None)
    stem = PurePath(file or "").stem
    return stem if stem and stem not in RESERVED_SEGMENTS else f"block_{index + 1}"


def _block_name(entry_name: str, label: str, name_counts: Mapping[str, int]) -> str:
    if not label:
        return entry_name
    return label if name_counts[label] == 1 else f"{entry_name}/{label}"
