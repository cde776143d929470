"""The guard against rows of a table of bonds that are not plain fixed-coupon bonds.

Valued as a plain bond, one with an option or an index would give a plausible wrong figure.
"""

import re
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.errors import InputError, counted
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, quoted, words

# What the words in a row's cells may say that it is.
_NOT_PLAIN = (
    r"(?i)index.?link|\bi/l\b|\b(ukti|ukgi|tii|tips|dbri|obli|oat[e€]?i|btps?[e€]?i|spgbei|ilb)\b|oat€i|inflation|"
    r"linker|float|\bfrn\b|convertible|perpetual|\bperp\b|btp italia|"
    r"\b(sonia|sofr|euribor|libor|estr) ?[+-]|^variable$|"
    r"^((interest rate |credit default )?swaps?|irs|cds|(reverse )?repos?|equit(y|ies)|futures?)$|"
    r"^(derivatives?|derivate?|swaptions?|fx forwards?)$"
)
_FIXED_THEN_FLOATING = r"(?i)\b(fx|fxd|fix|fixed)[ /-]*(to[ -]*)?(frn|flt|float)"
_UNEVEN_PAYMENTS = r"(?i)\b(step.?(up|down)|amorti[sz]ing|sinking|defaulted|in default)\b"
_PERHAPS_INDEXED = r"(?i)\b(il|rpi|cpi|hicp|indexed|real return)\b"
_WITH_OPTION = r"(?i)(^|[^n]|[^o]n)(^|[ (,/])(callable|put+able|mbs\b)"
SAYS_NO = r"(?i)^(n|no|false|0|none|nominal|fixed)$"
"""Cells that answer no, in a column that asks whether a bond has some feature."""
_NO_ROWS = np.zeros(1, bool)


class KnownFeatures(NamedTuple):
    """What the caller has already read of each row. By default every row must be a plain bond."""

    has_option: Mask = _NO_ROWS
    """Whether the row's call, put or prepayment option is allowed for."""
    is_not_plain: Mask = _NO_ROWS
    """Whether the row is known to be something other than a plain bond, so that words which say so are no fault."""
    may_lack_coupon: Mask = _NO_ROWS
    """Whether the row's coupon may be left out."""
    has_no_coupon: Mask = _NO_ROWS
    """Whether the row's coupon is zero, whatever its cell holds."""
    may_be_negative: Mask = _NO_ROWS
    """Whether the row's coupon may be below zero."""
    floats: Mask = _NO_ROWS
    """Whether the row has periods of interest, whatever its coupon."""
    pays_once: Mask = _NO_ROWS
    """Whether the row's coupon is rolled up, so that it needs no frequency."""
    cure: str = "Leave such bonds out."
    """The cure for a row of any other kind."""


def refuse_other_kinds(table: Table, features: KnownFeatures) -> None:
    """Stops or warns where a column that nothing has read says that a row has an option, an index or the like."""

    def distinct_cell_count(index: int) -> int:
        texts, _ = table.cells(index).distinct()
        return len(texts)

    for index in sorted(table.unused_columns(), key=distinct_cell_count):
        heading = words(table.headings[index])
        cells = table.cells(index)
        says_yes = ~is_missing(cells) & ~cells.matching(SAYS_NO) & (cells.number != 0)

        names_option = re.search(r"\b(call|put|callable|put+able)\b", heading)
        if names_option and not re.search("yield|duration|spread", heading):
            is_only_a_flag = heading.endswith("able")
            has_unread_option = says_yes & ~features.has_option if is_only_a_flag else says_yes
            _refuse_option(table, index, has_unread_option)

        if re.fullmatch(r"index(ation| ratio| linked)|inflation linked", heading):
            has_ratio_of_1 = (cells.number == 1) | cells.matching(r"^1([.,]0*)?$")
            _refuse_rows(table, index, says_yes & ~has_ratio_of_1, features.cure)
            table.mark_accounted_for([index])
        check_labels(table, index, cells, features)


def check_labels(table: Table, index: int, cells: Cells, features: KnownFeatures) -> None:
    """Stops or warns where the words in a column say that a row is something that its terms do not."""
    is_plain = ~features.is_not_plain
    floats_later = cells.matching(_FIXED_THEN_FLOATING)
    _refuse_rows(table, index, cells.matching(_NOT_PLAIN) & ~floats_later & is_plain, features.cure)
    _refuse_rows(table, index, cells.matching(_WITH_OPTION) & ~features.has_option, features.cure)

    pays_unevenly = cells.matching(_UNEVEN_PAYMENTS)
    _warn_of_rows(table, index, pays_unevenly, "level coupons and the whole face are taken to be paid")
    _warn_of_rows(table, index, floats_later & is_plain, "coupons that will float are taken to stay fixed")
    may_be_indexed = cells.matching(_PERHAPS_INDEXED) & is_plain
    _warn_of_rows(table, index, may_be_indexed, "what may be index-linked is taken as nominal")


def _refuse_option(table: Table, index: int, has_option: Mask) -> None:
    if has_option.any():
        raise InputError(
            f'{table.place}: "{table.headings[index]}" describes an option. Only holdings may have one, in the columns '
            "first_call, call_price, first_put and put_price. Map it with columns, or exclude those bonds."
        )
    table.mark_accounted_for([index])


def _refuse_rows(table: Table, index: int, rows: Mask, cure: str) -> None:
    if rows.any():
        column = table.column(index, "")
        column.refuse(
            rows,
            "{} is not a plain fixed-coupon bond: it seems to be index-linked, floating or a derivative, or to have an "
            f"option. {cure}" + column.cure_by_adding(column.exclude_setting(rows)),
        )


def _warn_of_rows(table: Table, index: int, rows: Mask, assumption: str) -> None:
    if rows.any():
        bonds = counted(int(rows.sum()), "bond")
        example = table.cells(index)[int(np.argmax(rows))]
        cure = table.source.at.cure_by_adding(f"ignore: [{as_yaml(table.headings[index])}]")
        table.warn(
            f"{assumption}, for {bonds} such as {quoted(example)}. Leave them out with exclude or, to accept that: "
            f"{cure}"
        )
