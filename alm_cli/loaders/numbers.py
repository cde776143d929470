"""Numbers as people write them: 1,250.50; 1.250,50; ($12,000); 2.1%."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.errors import InputError
from alm_cli.loaders.cells import Cells, as_mask, first_row
from alm_cli.loaders.column import Column
from alm_cli.loaders.numerals import (
    NUMBER_PARTS,
    Affixes,
    fit_decimal_mark,
    has_thousands_by_currency,
    proven_decimal_marks,
    read_affixes,
)

_EVIDENCE_ROWS = 2000
_TRIAL_ROWS = 100
_MISSING = r"(?i)^(|[-.–—]|n[/.]?a\.?|#n/a.*|nan|nd|null|none)$"
_NOT_A_NUMBER = "{} is not a number. Correct the cell."
_MEANINGLESS = Affixes(sign=0, divisor=1, currency="")


@dataclass(frozen=True, eq=False)
class Numbers:
    """The numbers in a column."""

    values: Vector
    """The numbers, with NaN for a blank. A percent sign or bp has been applied."""
    has_unit: Mask
    """Where the cell carries its own percent sign or bp."""


def is_missing(cells: Cells) -> Mask:
    """Where a cell is blank, or is marked as publishers mark a value that does not exist."""
    return ~cells.is_filled | cells.matching(_MISSING)


def read_numbers(column: Column, small: bool = False, blank: Mask | None = None) -> Numbers:
    """The column's numbers. Cells that are empty, or marked in `blank`, come back as NaN for the caller to judge.

    `small` says that no value reaches a thousand, so that in 2,125 the comma can only be a decimal mark.
    """
    values = column.cells.number.copy()
    has_unit = np.zeros(len(column), bool)
    has_text = column.cells.has_text
    text_rows = np.flatnonzero(has_text if blank is None else has_text & ~blank)
    if len(text_rows):
        texts = column.take(text_rows)
        plain_values = _plain_numbers(texts, small)
        if plain_values is not None:
            values[text_rows] = plain_values
        else:
            formatted = _formatted_numbers(texts, small)
            values[text_rows] = formatted.values
            has_unit[text_rows] = formatted.has_unit
    return Numbers(values, has_unit)


def _plain_numbers(column: Column, small: bool) -> Vector | None:
    """The quick way, for a column that holds nothing but numbers as a program writes them. Any other gives None."""
    text = column.cells.text
    stated_mark = column.source.options.decimal
    if stated_mark == ",":
        return None
    try:
        pc.cast(text[:_TRIAL_ROWS], pa.float64())  # Arrow is slow to fail on a long column.
        values: Vector = pc.cast(text, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None

    is_point_decimal = small or stated_mark or proven_decimal_marks(text[:_EVIDENCE_ROWS]) == {"."}
    if not is_point_decimal and as_mask(pc.match_substring(text, ".")).any():
        return None
    return values if np.isfinite(values).all() else None


def _formatted_numbers(column: Column, small: bool) -> Numbers:
    """Numbers written with separators, brackets, currencies or units."""
    parts = pc.extract_regex(column.cells.text, NUMBER_PARTS)
    column.refuse(as_mask(parts.is_null()), _NOT_A_NUMBER)

    patterns = pc.binary_join_element_wise(parts.field("before"), parts.field("after"), "|").dictionary_encode()
    pattern_of_row = patterns.indices.to_numpy()
    meanings = [read_affixes(pattern) or _MEANINGLESS for pattern in patterns.dictionary.to_pylist()]
    signs = np.array([meaning.sign for meaning in meanings])[pattern_of_row]
    divisors = np.array([meaning.divisor for meaning in meanings])[pattern_of_row]
    column.refuse(signs == _MEANINGLESS.sign, _NOT_A_NUMBER)
    _record_currency(column, [meaning.currency for meaning in meanings], pattern_of_row)

    magnitudes = _magnitudes(column, parts.field("digits"), parts.field("power"), small)
    return Numbers(signs * magnitudes / divisors, has_unit=divisors != 1)


def _record_currency(column: Column, symbols: list[str], symbol_of_row: Indices) -> None:
    """Records the currency that the cells show, and stops if they show two."""
    currencies = list(dict.fromkeys(filter(None, symbols)))
    if len(currencies) > 1:
        row = first_row(np.array(symbols)[symbol_of_row] == currencies[1])
        raise column.error(
            row, f"{{}} is not in {currencies[0]} like the cells above. Convert the column to one currency."
        )
    if currencies:
        column.source.reading.note_currencies(currencies[0], f'column "{column.heading}"')


def _magnitudes(column: Column, digits: Any, powers: Any, small: bool) -> Vector:
    """The value of each cell's digits and power of ten, under the column's one decimal mark."""
    mark = _decimal_mark(column, digits, small)
    column.refuse(
        ~fit_decimal_mark(digits, mark),
        f'{{}} is not a number with "{mark}" as its decimal mark, like the rest of the column. Correct the cell.',
    )
    if mark == ",":
        column.note("decimal commas")

    digits = pc.replace_substring_regex(digits, rf"[^\d{mark}]", "")
    digits = pc.replace_substring(digits, ",", ".")
    magnitudes: Vector = pc.cast(pc.binary_join_element_wise(digits, powers, ""), pa.float64()).to_numpy()
    column.refuse(~np.isfinite(magnitudes), _NOT_A_NUMBER)
    return magnitudes


def _decimal_mark(column: Column, digits: Any, small: bool) -> str:
    """The mark that the spec, the column's digits, its neighbours or a currency shows. With none, the run stops."""
    if column.source.options.decimal:
        return column.source.options.decimal

    fits_point = fit_decimal_mark(digits, ".")
    fits_comma = fit_decimal_mark(digits, ",")
    proofs_of_point = (fits_point & ~fits_comma).sum()
    proofs_of_comma = (fits_comma & ~fits_point).sum()
    if proofs_of_point or proofs_of_comma:
        return "." if proofs_of_point >= proofs_of_comma else ","

    # Every number left is like 12, 1.250 or 1,250, which can be read under either mark.
    has_point = fits_point & as_mask(pc.match_substring(digits, "."))
    has_comma = fits_point & as_mask(pc.match_substring(digits, ","))
    if not (has_point | has_comma).any():
        return "."
    if small and has_point.any() != has_comma.any():
        return "." if has_point.any() else ","

    mark = _mark_from_surroundings(column, has_commas=bool(has_comma.any()))
    if mark is None:
        row = first_row(has_point | has_comma)
        raise _ambiguity_error(column, row, digits[row].as_py())
    return mark


def _mark_from_surroundings(column: Column, has_commas: bool) -> str | None:
    """The mark that a currency sign, the table's other columns or the file's format shows, if they agree."""
    samples = [cells.text[:_EVIDENCE_ROWS] for cells in column.neighbours]
    marks_elsewhere = {mark for sample in samples for mark in proven_decimal_marks(sample)}
    if has_thousands_by_currency(column.cells.text):
        return None if marks_elsewhere == {","} else "."
    if marks_elsewhere:
        return marks_elsewhere.pop() if len(marks_elsewhere) == 1 else None
    if column.sheet.uses_points and not has_commas:
        return "."
    return "." if any(map(has_thousands_by_currency, samples)) else None


def _ambiguity_error(column: Column, row: int, digits: str) -> InputError:
    before, mark, after = re.split("([.,])", digits)
    other_mark = "," if mark == "." else "."
    return column.error(
        row,
        f"{{}} could be {before}{after} or {before} and {after} thousandths, and no other cell settles it."
        + column.cure_by_adding(f'decimal: "{other_mark}"', f'decimal: "{mark}"')
        + " The first gives the larger number.",
    )
