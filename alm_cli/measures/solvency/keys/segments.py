"""Matches the standard formula's keys to the book's blocks: their segments, their premiums and their reinsurance."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from alm_cli.curves.shocks import Regime
from alm_cli.errors import InputError, listing, suggest
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.liability import PolicyByPolicy
from alm_cli.measures.keys.measure import ValuationInputs
from alm_cli.measures.solvency.standard_formula.parameters import SEGMENTS
from alm_cli.measures.solvency.standard_formula.underwriting import LIFE_SEGMENT
from alm_cli.spec.nodes import KeyPath

_Value = TypeVar("_Value")


def by_block(entries: Mapping[str, _Value], at: KeyPath, book: Book) -> dict[str, _Value]:
    """The spec's entries by block, where an entry may name a block or a table of several blocks.

    A table's value goes to each of its blocks. An entry for a block itself overrides that for its table.
    """
    values: dict[str, _Value] = {}
    for name, value in entries.items():
        if name in book.groups:
            values = dict.fromkeys(book.groups[name], value) | values
        else:
            values[_known_block(name, at, book)] = value
    return values


def premiums_by_block(entries: Mapping[str, float], at: KeyPath, book: Book) -> dict[str, float]:
    """The spec's premiums by block. A table's premium is a total, which is added to its first block's."""
    premiums: dict[str, float] = {}
    for name, premium in entries.items():
        block = book.groups[name][0] if name in book.groups else _known_block(name, at, book)
        premiums[block] = premiums.get(block, 0.0) + premium
    return premiums


def _known_block(name: str, at: KeyPath, book: Book) -> str:
    if name not in book.blocks:
        raise InputError(f'{at}: there is no block "{name}". {suggest(name, [*book.groups, *book.blocks])}')
    return name


def block_segments(entries: Mapping[str, str], at: KeyPath, book: Book) -> dict[str, str]:
    """Every block's segment. Life business needs no entry, and any other block must have one."""
    segments = by_block(entries, at / "segments", book)
    life_blocks = {name for name, block in book.blocks.items() if block.risks.is_life}

    misclassed = sorted(name for name in life_blocks if segments.get(name, LIFE_SEGMENT) != LIFE_SEGMENT)
    if misclassed:
        raise InputError(
            f"{at / 'segments'}: {misclassed[0]} is life business, and is shocked as such. Remove it here."
        )

    unclassed = [name for name in book.blocks if name not in segments and name not in life_blocks]
    if unclassed:
        cure = (at / "segments").cure_by_adding(f"{unclassed[0]}: SEGMENT")
        raise InputError(
            f"{at}: {listing(unclassed, 4)} has no segment. Choose from {listing(SEGMENTS, 20)}; or life or none, "
            f"which charge no underwriting risk.\n{cure}"
        )
    return segments | dict.fromkeys(life_blocks, LIFE_SEGMENT)


def require_premiums(segments: Mapping[str, str], premiums: Mapping[str, float], at: KeyPath, book: Book) -> None:
    """Refuses business that is yet to be earned if its segment has no premiums, since it would then bear no charge."""
    segments_with_premiums = {segments[name] for name, amount in premiums.items() if amount}
    unearned_blocks = sorted(name for name, block in book.blocks.items() if block.is_unearned)
    for name in unearned_blocks:
        if segments[name] not in segments_with_premiums:
            entry = next((group for group, block_names in book.groups.items() if name in block_names), name)
            cure = (at / "premiums").cure_by_adding(f"{entry}: AMOUNT")
            raise InputError(f"{at}: {entry} is charged by its premium.\n{cure}")


def blocks_with_cover(
    names: Sequence[str], regime: Regime, at: KeyPath, valuation_inputs: ValuationInputs
) -> frozenset[str]:
    """The blocks whose premium risk is cut for non-proportional cover.

    Until 2027 that is all of them. From then it is those that the spec names, and those with a stop loss.
    """
    blocks = valuation_inputs.book.blocks
    named_blocks = by_block(dict.fromkeys(names, True), at, valuation_inputs.book)
    if regime == 2016:
        if named_blocks:
            valuation_inputs.warn(f"{at}: this has no effect until 30 January 2027, when the rules change.")
        return frozenset(blocks)
    return frozenset(name for name, block in blocks.items() if name in named_blocks or not block.is_proportional)


def uncharged_blocks(segments: Mapping[str, str], at: KeyPath, valuation_inputs: ValuationInputs) -> tuple[str, ...]:
    """The blocks that bear no underwriting risk. Life business among them gets a warning: it could turn the verdict."""
    blocks = valuation_inputs.book.blocks
    uncharged = tuple(
        name
        for name, segment in segments.items()
        if segment not in SEGMENTS and not isinstance(blocks[name].source, PolicyByPolicy)
    )
    uncharged_life = [name for name in uncharged if segments[name] == LIFE_SEGMENT and blocks[name].expected.end]
    if uncharged_life:
        valuation_inputs.warn(
            f"{at / 'segments'}: {listing(uncharged_life, 4)} is life business given without its policies, so it bears "
            "no longevity, mortality, lapse or expense charge and no risk margin. The solvency ratio may be several "
            "times too high. Give it as policies."
        )
    return uncharged
