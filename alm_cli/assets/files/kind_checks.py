"""Checks that each row is what it has been taken for. It is a plain bond only if nothing in it says otherwise."""

from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.debt_labels import plain_type_for
from alm_cli.assets.files.derivative_labels import (
    derivative_named,
    may_name_a_derivative,
    names_a_derivative,
    names_an_unsupported_derivative,
)
from alm_cli.assets.files.descriptions import for_each_row, rows_where
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.labels import may_be_a_mortgage_pool, meaning_of_type
from alm_cli.assets.files.rows import is_from_file, lines_of
from alm_cli.assets.files.sides import SIDE, TYPES_BY_SIDE
from alm_cli.curves.files.other_bond_kinds import check_labels
from alm_cli.errors import listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, quoted

_DERIVATIVE_TYPES = listing((name for names in TYPES_BY_SIDE.values() for name in names), 6)


def check_kinds(table: Table, kinds: Kinds, faces: Vector, has_price: Mask) -> None:
    """Questions every type, name and side. A type that is not understood stops the run, unless the row has a price."""
    descriptions = kinds.descriptions
    has_known_value = has_price | (faces == 0)
    for index, column in descriptions.types.items():
        _refuse_unsupported_derivatives(column, kinds)
        check_labels(table, index, column.cells, kinds.for_reading_terms)
        _question_unknown_types(column, kinds, has_known_value)
    if descriptions.types and is_from_file(table):
        types = list(descriptions.types.values())
        _warn_of_blank_types(table, types, kinds.is_plain, is_vouched_for=has_known_value | kinds.has_option)

    for index, column in (*descriptions.names.items(), *descriptions.sectors.items()):
        _refuse_contradicting_names(column, kinds, has_price)
        if index in table.used_columns:  # As by `exclude`, which keeps it from the check on unread columns.
            check_labels(table, index, column.cells, kinds.for_reading_terms)

    for index in matching_columns(table.source, table.headings, SIDE):
        column = table.look_at(index, SIDE.name)
        column.refuse(
            column.cells.matching(r"(?i)^(rec|rcv|pay)") & ~kinds.is_derivative,
            "{} is the side of a swap, but no type says that this row is one. If it is a plain interest-rate swap, "
            "give it the type swap. If it is a bond, clear the cell.",
        )


def _refuse_unsupported_derivatives(column: Column, kinds: Kinds) -> None:
    """A derivative that cannot be valued must never count as a bond that is worth its notional amount."""
    meanings = for_each_row(column, meaning_of_type)
    is_known = np.array([meaning.is_known for meaning in meanings])
    says_derivative = np.array([meaning.is_derivative for meaning in meanings])
    says_derivative |= rows_where(column, names_a_derivative) | rows_where(column, names_an_unsupported_derivative)
    is_unsupported = np.where(kinds.is_derivative, ~is_known, says_derivative)
    column.refuse(
        is_unsupported,
        "{} is not a plain fixed-coupon bond, nor a derivative that we know. If it is just one of these, with no "
        f"other terms, give it that type: {_DERIVATIVE_TYPES}. If not, leave it out and count its value under another "
        "sector." + column.cure_by_adding(column.exclude_setting(is_unsupported)),
    )


def _question_unknown_types(column: Column, kinds: Kinds, has_price: Mask) -> None:
    """Refuses an unknown type, or warns of it if the row has a price. A price vouches for a value, not for risks."""
    is_unknown = rows_where(column, lambda label: not meaning_of_type(label).is_known)
    is_unknown &= ~(kinds.has_option & rows_where(column, may_be_a_mortgage_pool))
    if not is_unknown.any():
        return
    labels, _ = column.cells.take(np.flatnonzero(is_unknown)).distinct()
    pairs = [f"{as_yaml(label)}: {plain_type_for(label)}" for label in labels]
    translation = f"values: {{type: {{{listing(pairs, 1000)}}}}}"

    is_refused = is_unknown & ~has_price
    column.refuse(
        is_refused,
        "{} is not a type that is known to mean a plain bond, and the row has no price. If it pays its coupons and "
        "then its face amount, say that it is a bond, a government bond or a covered bond. If not, leave it out and "
        "count its value under another sector."
        + column.cure_by_adding(translation, column.exclude_setting(is_refused)),
    )
    column.warn(
        f"rows of type {listing(map(quoted, labels), 4)} are held at their prices, and are otherwise taken to pay "
        f"their coupons and then their face amounts. If that is right: {column.source.at.cure_by_adding(translation)}"
    )


def _warn_of_blank_types(table: Table, types: Sequence[Column], is_plain: Mask, is_vouched_for: Mask) -> None:
    """A row with neither a type nor a price could be anything, in a file that gives its plain bonds a type."""
    is_blank = np.all([is_missing(column.cells) for column in types], axis=0)
    has_typed_bonds = (is_plain & ~is_blank).any()
    is_doubtful = is_plain & is_blank & ~is_vouched_for
    if has_typed_bonds and is_doubtful.any():
        types[0].warn(
            f"with no type and no price, {lines_of(table, is_doubtful)} is taken to be a plain "
            f"bond. If that is right: {table.source.at.cure_by_adding('defaults: {type: bond}')}"
        )


def _refuse_contradicting_names(column: Column, kinds: Kinds, has_price: Mask) -> None:
    """A name may speak of a derivative where no type does, or of another derivative than the type's."""
    named_and_held = zip(for_each_row(column, derivative_named), kinds.instruments, strict=True)
    names_another = np.array([named not in (None, held) for named, held in named_and_held])
    names_no_bond = rows_where(column, names_a_derivative) | (rows_where(column, may_name_a_derivative) & ~has_price)
    is_doubtful = np.where(kinds.is_derivative, names_another, names_no_bond)
    is_doubtful |= rows_where(column, names_an_unsupported_derivative)
    column.refuse(
        is_doubtful,
        "{} is not a plain fixed-coupon bond: it seems to be a derivative that the row's type does not describe. Give "
        f"it one of the types {_DERIVATIVE_TYPES}; or leave it out. If that is only its name, ignore the column."
        + column.cure_by_adding(column.exclude_setting(is_doubtful), f"ignore: [{as_yaml(column.heading)}]"),
    )
