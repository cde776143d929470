"""What each row of the holdings is. A row is a plain bond only if nothing that it says means anything else."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files import labels
from alm_cli.assets.files.descriptions import (
    SECTOR,
    TYPE,
    Descriptions,
    for_each_row,
    read_descriptions,
    where,
)
from alm_cli.assets.files.known import Known
from alm_cli.assets.files.labels import DERIVATIVES, Instrument, Meaning
from alm_cli.curves.files.bonds import MATURITY, SAYS_NO, Described, check_labels
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, as_yaml, quoted
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table, match
from alm_cli.scenarios.inflation.keys import inflation_wanted

SIDE = Field("side", r"direction|pay (or )?rec(eive)?|rec(eive)? (or )?pay|buy (or )?sell|fixed leg")
INDEXATION = Field("indexation", r"(index|inflation) linked")
KIND_FIELDS = (TYPE, SECTOR, SIDE, INDEXATION)

_FOLLOWS_PRICES = r"(?i)^(inflation|rpi|cpi[hu]?|cpi-u|hicpx?t?|y|yes|true|1|(index|inflation)[ -]?linked)$"
_HOW_TO_DESCRIBE = (
    "Give an index-linked bond the columns indexation and index_ratio, a floating-rate note the type floating and a "
    "margin, and a swap the type receiver or payer. Leave out any other, and count its value under another sector."
)
_TYPES_BY_SIDE = {
    Instrument.SWAP: ("receiver", "payer"),
    Instrument.INFLATION_SWAP: ("inflation receiver", "inflation payer"),
    Instrument.FORWARD: ("forward purchase", "forward sale"),
}
_DERIVATIVE_TYPES = listing((name for names in _TYPES_BY_SIDE.values() for name in names), 6)


@dataclass(frozen=True, eq=False)
class Kinds:
    instruments: Sequence[Instrument]
    sides: Vector
    """-1 for a derivative that pays the fixed rate, pays inflation or sells a currency. Otherwise 1."""
    is_indexed: Mask
    """Whether each row is an index-linked bond."""
    is_bill: Mask
    has_option: Mask
    descriptions: Descriptions

    def are(self, *instruments: Instrument) -> Mask:
        return _are(self.instruments, *instruments)

    @cached_property
    def is_derivative(self) -> Mask:
        return self.are(*DERIVATIVES)

    @cached_property
    def is_described(self) -> Mask:
        """Whether each row is anything but a plain bond."""
        return np.asarray(~self.are(Instrument.FIXED) | self.is_indexed)

    @cached_property
    def described(self) -> Described:
        """What the reader of bonds' terms must know of the rows."""
        return Described(
            has_option=self.has_option,
            is_not_plain=self.is_described,
            may_lack_coupon=self.is_bill | self.are(Instrument.FLOATING),
            has_no_coupon=self.are(Instrument.FORWARD),
            may_be_negative=~self.are(Instrument.FIXED),
            floats=self.are(Instrument.FLOATING, Instrument.SWAP),
            pays_once=self.are(Instrument.INFLATION_SWAP),
            cure=_HOW_TO_DESCRIBE,
        )


def _are(instruments: Sequence[Instrument], *wanted: Instrument) -> Mask:
    return np.array([instrument in wanted for instrument in instruments], bool)


def read_kinds(table: Table, known: Known, faces: Vector, has_price: Mask, has_option: Mask) -> Kinds:
    """Each row's instrument and side. A label that is not understood stops the run, unless the row has a price."""
    descriptions = read_descriptions(table)
    types = list(descriptions.types.values())
    by_column = [for_each_row(column, labels.meaning_of_type) for column in types]
    meanings = [[column[row] for column in by_column] for row in range(len(table.rows))]
    instruments = _instruments(types, meanings)
    says_indexed = np.array([any(meaning.is_indexed for meaning in row) for row in meanings])
    is_indexed = _indexation(table, known, instruments, says_indexed)
    is_bill = np.array([any(meaning.is_bill for meaning in row) for row in meanings])
    for column in descriptions.names.values():
        is_bill |= where(column, labels.names_a_bill)
    kinds = Kinds(instruments, _sides(table, types, instruments, faces), is_indexed, is_bill, has_option, descriptions)

    for index, column in descriptions.types.items():
        _question_derivatives(column, kinds)
        check_labels(table, index, column.cells, kinds.described)
        _question_unknown_types(column, kinds, has_price | (faces == 0))
    if types and table.source.options.rows is None:
        _warn_of_blank_types(table, types, ~kinds.is_described, has_price | (faces == 0) | has_option)
    for index, column in (*descriptions.names.items(), *descriptions.sectors.items()):
        _question_names(column, kinds, has_price)
        if index in table.read:  # As by `exclude`, which keeps it from the check on unread columns.
            check_labels(table, index, column.cells, kinds.described)
    for index in match(table.source, table.headings, SIDE):
        column = table.look_at(index, SIDE.name)
        column.refuse(
            column.cells.matching(r"(?i)^(rec|rcv|pay)") & ~kinds.is_derivative,
            "{} is the side of a swap, but no type says that this row is one. If it is a plain interest-rate swap, "
            "give it the type swap. If it is a bond, clear the cell.",
        )
    return kinds


def _instruments(types: Sequence[Column], meanings: Sequence[Sequence[Meaning]]) -> list[Instrument]:
    """What each row's types say together. A bare `receiver` or `payer` is an interest-rate swap."""
    instruments = []
    for row, own in enumerate(meanings):
        said = {meaning.instrument for meaning in own if meaning.instrument}
        if any(meaning.is_derivative for meaning in own):
            said.discard(Instrument.FLOATING)
            if Instrument.INFLATION_SWAP in said:
                said.discard(Instrument.SWAP)
            if not said and any(labels.side_of(column.cells[row], Instrument.SWAP) for column in types):
                said.add(Instrument.SWAP)
        if len(said) > 1:
            raise types[0].error(row, "{} is at odds with this row's other type. Correct one, or ignore its column.")
        instruments.append(said.pop() if said else Instrument.FIXED)
    return instruments


def _indexation(table: Table, known: Known, instruments: Sequence[Instrument], says_indexed: Mask) -> Mask:
    """Which rows are index-linked bonds, by their types or by the column for it."""
    marker = table.required(MATURITY)
    if column := table.optional(INDEXATION):
        says_yes = column.cells.matching(_FOLLOWS_PRICES) | (column.cells.number == 1)
        says_no = column.cells.matching(SAYS_NO) | (column.cells.number == 0) | is_missing(column.cells)
        column.refuse(~(says_yes | says_no), "{} is no indexation. Write inflation or none.")
        says_indexed = says_indexed | says_yes
        marker = column
    is_fixed = _are(instruments, Instrument.FIXED)
    swaps_inflation = _are(instruments, Instrument.INFLATION_SWAP)
    marker.refuse(
        says_indexed & ~is_fixed & ~swaps_inflation,
        "only a fixed-coupon bond can be indexed. Give a zero-coupon inflation swap the type inflation receiver or "
        "inflation payer, and leave out any other.",
    )
    if not known.has_inflation:
        cure = inflation_wanted(table.source.at)
        complaint = f"this holding is index-linked, but the spec gives no inflation to follow.\n{cure}"
        marker.refuse(says_indexed | swaps_inflation, complaint)
    return np.asarray(says_indexed & is_fixed)


def _sides(table: Table, types: Sequence[Column], instruments: Sequence[Instrument], faces: Vector) -> Vector:
    """By a derivative's type, or by a column of sides. A forward whose amount is negative is a sale."""
    is_derivative = _are(instruments, *DERIVATIVES)
    indices = match(table.source, table.headings, SIDE) if is_derivative.any() else ()
    columns = [*types, *(table.column(index, SIDE.name) for index in indices)]
    sides = np.ones(len(instruments))
    for row in np.flatnonzero(is_derivative).tolist():
        instrument = instruments[row]
        said = {labels.side_of(column.cells[row], instrument) for column in columns} - {0}
        if instrument is Instrument.FORWARD and faces[row] < 0:
            said.add(-1)
        if len(said) != 1:
            raise _side_question(types, row, instrument, is_at_odds=bool(said))
        sides[row] = said.pop()
    return sides


def _side_question(types: Sequence[Column], row: int, instrument: Instrument, is_at_odds: bool) -> InputError:
    marks = (column for column in types if labels.meaning_of_type(column.cells[row]).instrument is instrument)
    column = next(marks, types[0])
    names = _TYPES_BY_SIDE[instrument]
    choice = " or ".join(names)
    if is_at_odds:
        return column.error(row, f"this row names both sides of its {instrument.value}. Give it only {choice}.")
    return column.error(
        row,
        f"{{}} is a derivative, and nothing says which side of the {instrument.value} is held. Write {choice} as each "
        "row's type, or in a column side. If all such rows are on one side:"
        + column.add(*(f"values: {{type: {{{as_yaml(column.cells[row])}: {name}}}}}" for name in names)),
    )


def _question_derivatives(column: Column, kinds: Kinds) -> None:
    """A derivative that is not one of ours must never count as a bond that is worth its notional amount."""
    meanings = for_each_row(column, labels.meaning_of_type)
    is_known = np.array([meaning.is_known for meaning in meanings])
    says_derivative = np.array([meaning.is_derivative for meaning in meanings])
    says_derivative |= where(column, labels.names_a_derivative) | where(column, labels.names_an_unvalued_derivative)
    is_unvalued = np.where(kinds.is_derivative, ~is_known, says_derivative)
    column.refuse(
        is_unvalued,
        "{} is not a plain fixed-coupon bond, nor a derivative that we know. If it is just one of these, with no "
        f"other terms, give it that type: {_DERIVATIVE_TYPES}. If not, leave it out and count its value under another "
        "sector." + column.add(column.excluding(is_unvalued)),
    )


def _question_unknown_types(column: Column, kinds: Kinds, has_price: Mask) -> None:
    """A price vouches for a row's value, though not for its risks."""
    is_unknown = where(column, lambda label: not labels.meaning_of_type(label).is_known)
    is_unknown &= ~(kinds.has_option & where(column, labels.is_pool))
    if not is_unknown.any():
        return
    unknown = column.cells.take(np.flatnonzero(is_unknown)).distinct()[0]
    meanings = listing((f"{as_yaml(label)}: {labels.plain_type_for(label)}" for label in unknown), 1000)
    translation = f"values: {{type: {{{meanings}}}}}"
    column.refuse(
        is_unknown & ~has_price,
        "{} is not a type that is known to mean a plain bond, and the row has no price. If it pays its coupons and "
        "then its face amount, say that it is a bond, a government bond or a covered bond. If not, leave it out and "
        "count its value under another sector." + column.add(translation, column.excluding(is_unknown & ~has_price)),
    )
    column.warn(
        f"rows of type {listing(map(quoted, unknown), 4)} are held at their prices, and are otherwise taken to pay "
        f"their coupons and then their face amounts. If that is right: {column.source.at.add(translation)}"
    )


def _warn_of_blank_types(table: Table, types: Sequence[Column], is_plain: Mask, is_vouched_for: Mask) -> None:
    """In a file that gives its plain bonds a type, a row with neither a type nor a price could be anything."""
    is_blank = np.all([is_missing(column.cells) for column in types], axis=0)
    if (is_plain & ~is_blank).any() and len(rows := np.flatnonzero(is_plain & is_blank & ~is_vouched_for)):
        types[0].warn(
            f"with no type and no price, {listing(map(table.sheet.line, table.rows[rows]), 4)} is taken to be a plain "
            f"bond. If that is right: {table.source.at.add('defaults: {type: bond}')}"
        )


def _question_names(column: Column, kinds: Kinds, has_price: Mask) -> None:
    """A name may say what no type does, or contradict the type."""
    named = for_each_row(column, labels.derivative_named)
    is_another = np.array([said not in (None, held) for said, held in zip(named, kinds.instruments, strict=True)])
    is_no_bond = where(column, labels.names_a_derivative) | (where(column, labels.may_name_a_derivative) & ~has_price)
    is_doubtful = np.where(kinds.is_derivative, is_another, is_no_bond)
    is_doubtful |= where(column, labels.names_an_unvalued_derivative)
    column.refuse(
        is_doubtful,
        "{} is not a plain fixed-coupon bond: it seems to be a derivative that the row's type does not describe. Give "
        f"it one of the types {_DERIVATIVE_TYPES}; or leave it out. If that is only its name, ignore the column."
        + column.add(column.excluding(is_doubtful), f"ignore: [{as_yaml(column.heading)}]"),
    )
