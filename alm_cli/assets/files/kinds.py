"""What each row of the holdings is, by its types and its columns of sides and indexation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.derivative_labels import side_of
from alm_cli.assets.files.descriptions import SECTOR, TYPE, Descriptions, for_each_row, read_descriptions, rows_where
from alm_cli.assets.files.instruments import DERIVATIVES, Instrument, are_among
from alm_cli.assets.files.labels import Meaning, meaning_of_type, names_a_bill
from alm_cli.assets.files.sides import SIDE, read_sides
from alm_cli.assets.files.spec_context import SpecContext
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.curves.files.other_bond_kinds import SAYS_NO, KnownFeatures
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.scenarios.inflation.keys import missing_inflation_advice

INDEXATION = Field("indexation", r"(index|inflation) linked")
KIND_FIELDS = (TYPE, SECTOR, SIDE, INDEXATION)

_FOLLOWS_PRICES = r"(?i)^(inflation|rpi|cpi[hu]?|cpi-u|hicpx?t?|y|yes|true|1|(index|inflation)[ -]?linked)$"
_HOW_TO_DESCRIBE = (
    "Give an index-linked bond the columns indexation and index_ratio, a floating-rate note the type floating and a "
    "margin, and a swap the type receiver or payer. Leave out any other, and count its value under another sector."
)


@dataclass(frozen=True, eq=False)
class Kinds:
    """What each row is. Every sequence has an entry for each row."""

    instruments: Sequence[Instrument]
    sides: Vector
    """-1 for a derivative that pays the fixed rate, pays inflation or sells a currency. Otherwise 1."""
    is_indexed: Mask
    """Whether each row is an index-linked bond."""
    is_bill: Mask
    has_option: Mask
    descriptions: Descriptions

    def are(self, *instruments: Instrument) -> Mask:
        return are_among(self.instruments, *instruments)

    @cached_property
    def is_derivative(self) -> Mask:
        return self.are(*DERIVATIVES)

    @cached_property
    def is_plain(self) -> Mask:
        """Whether each row is a fixed-coupon bond that is not index-linked."""
        return np.asarray(self.are(Instrument.FIXED) & ~self.is_indexed)

    @cached_property
    def for_reading_terms(self) -> KnownFeatures:
        """What the reader of bonds' terms must know of the rows."""
        return KnownFeatures(
            has_option=self.has_option,
            is_not_plain=~self.is_plain,
            may_lack_coupon=self.is_bill | self.are(Instrument.FLOATING),
            has_no_coupon=self.are(Instrument.FORWARD),
            may_be_negative=~self.are(Instrument.FIXED),
            floats=self.are(Instrument.FLOATING, Instrument.SWAP),
            pays_once=self.are(Instrument.INFLATION_SWAP),
            cure=_HOW_TO_DESCRIBE,
        )


def read_kinds(table: Table, context: SpecContext, faces: Vector, has_option: Mask) -> Kinds:
    """Each row's instrument and side, and whether it is index-linked or a bill."""
    descriptions = read_descriptions(table)
    types = list(descriptions.types.values())
    meanings_by_column = [for_each_row(column, meaning_of_type) for column in types]
    meanings_by_row = [[meanings[row] for meanings in meanings_by_column] for row in range(len(table.rows))]

    instruments = [_instrument(types, row, meanings) for row, meanings in enumerate(meanings_by_row)]
    is_typed_as_indexed = _any_type_says(meanings_by_row, lambda meaning: meaning.is_indexed)
    is_indexed = _read_indexation(table, context, instruments, is_typed_as_indexed)
    is_bill = _any_type_says(meanings_by_row, lambda meaning: meaning.is_bill)
    for column in descriptions.names.values():
        is_bill |= rows_where(column, names_a_bill)
    return Kinds(
        instruments=instruments,
        sides=read_sides(table, types, instruments, faces),
        is_indexed=is_indexed,
        is_bill=is_bill,
        has_option=has_option,
        descriptions=descriptions,
    )


def _any_type_says(meanings_by_row: Sequence[Sequence[Meaning]], fact: Callable[[Meaning], bool]) -> Mask:
    return np.array([any(map(fact, meanings)) for meanings in meanings_by_row])


def _instrument(types: Sequence[Column], row: int, meanings: Sequence[Meaning]) -> Instrument:
    """What one row's types say together. A bare `receiver` or `payer` is an interest-rate swap."""
    candidates = {meaning.instrument for meaning in meanings if meaning.instrument}
    if any(meaning.is_derivative for meaning in meanings):
        candidates.discard(Instrument.FLOATING)
        if Instrument.INFLATION_SWAP in candidates:
            candidates.discard(Instrument.SWAP)
        if not candidates and any(side_of(column.cells[row], Instrument.SWAP) for column in types):
            candidates.add(Instrument.SWAP)
    if len(candidates) > 1:
        raise types[0].error(row, "{} is at odds with this row's other type. Correct one, or ignore its column.")
    return candidates.pop() if candidates else Instrument.FIXED


def _read_indexation(
    table: Table, context: SpecContext, instruments: Sequence[Instrument], is_typed_as_indexed: Mask
) -> Mask:
    """Which rows are index-linked bonds, by their types or by the column for it."""
    says_indexed = is_typed_as_indexed
    column_to_blame = table.required_column(MATURITY)
    column = table.optional_column(INDEXATION)
    if column:
        says_yes = column.cells.matching(_FOLLOWS_PRICES) | (column.cells.number == 1)
        says_no = column.cells.matching(SAYS_NO) | (column.cells.number == 0) | is_missing(column.cells)
        column.refuse(~(says_yes | says_no), "{} is no indexation. Write inflation or none.")
        says_indexed = says_indexed | says_yes
        column_to_blame = column

    is_fixed = are_among(instruments, Instrument.FIXED)
    is_inflation_swap = are_among(instruments, Instrument.INFLATION_SWAP)
    column_to_blame.refuse(
        says_indexed & ~is_fixed & ~is_inflation_swap,
        "only a fixed-coupon bond can be indexed. Give a zero-coupon inflation swap the type inflation receiver or "
        "inflation payer, and leave out any other.",
    )
    if not context.has_inflation:
        cure = missing_inflation_advice(table.source.at)
        complaint = f"this holding is index-linked, but the spec gives no inflation to follow.\n{cure}"
        column_to_blame.refuse(says_indexed | is_inflation_swap, complaint)
    return np.asarray(says_indexed & is_fixed)
