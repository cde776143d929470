"""Numbers as people write them: 1,250.50; 1.250,50; ($12,000); 2.1%."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from alm_cli.arrays import Mask, Vector
from alm_cli.loaders.column import Column
from alm_cli.loaders.numerals import GRAMMARS, PARTS, affixes, has_thousands_by_currency, marks_proven
from alm_cli.loaders.sheet import Cells, as_mask

_EVIDENCE_ROWS = 2000
_MISSING = r"(?i)^(|[-.–—]|n[/.]?a\.?|#n/a.*|nan|nd|null|none)$"


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Vector
    """NaN for a blank. A percent sign has been applied."""
    has_unit: Mask
    """Where the cell carries its own percent sign or bp."""


def is_missing(cells: Cells) -> Mask:
    """Blank, or marked as publishers mark a value that does not exist."""
    return ~cells.filled | cells.matching(_MISSING)


def read_numbers(column: Column, small: bool = False, blank: Mask | None = None) -> Numbers:
    """`small` says that no value reaches a thousand, so that in 2,125 the comma can only be a decimal mark.

    Cells that are empty, or marked in `blank`, come back as NaN for the caller to judge.
    """
    values, has_unit = column.cells.number.copy(), np.zeros(len(column), bool)
    written = column.cells.has_text
    rows = np.flatnonzero(written if blank is None else written & ~blank)
    if len(rows):
        texts = column.take(rows)
        plain = _plain_numbers(texts, small)
        values[rows], has_unit[rows] = (plain, False) if plain is not None else _dressed_numbers(texts, small)
    return Numbers(values, has_unit)


def _plain_numbers(column: Column, small: bool) -> Vector | None:
    """The quick way, for a column that holds nothing but numbers as a program writes them."""
    if column.source.options.decimal == ",":
        return None
    try:
        pc.cast(column.cells.text[:100], pa.float64())  # Arrow is slow to fail on a long column.
        values: Vector = pc.cast(column.cells.text, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    sure = small or column.source.options.decimal or marks_proven(column.cells.text[:_EVIDENCE_ROWS]) == {"."}
    if not sure and as_mask(pc.match_substring(column.cells.text, ".")).any():
        return None
    return values if np.isfinite(values).all() else None


def _dressed_numbers(column: Column, small: bool) -> tuple[Vector, Mask]:
    """Numbers written with separators, brackets, currencies or units; and which of them had a unit."""
    not_a_number = "{} is not a number. Correct the cell."
    parts = pc.extract_regex(column.cells.text, PARTS)
    column.refuse(as_mask(parts.is_null()), not_a_number)
    dress = pc.binary_join_element_wise(parts.field("before"), parts.field("after"), "|").dictionary_encode()
    which = dress.indices.to_numpy()
    meanings = [affixes(text) or (0, 1, "") for text in dress.dictionary.to_pylist()]
    sign, scale, currency = (np.array(part)[which] for part in zip(*meanings, strict=True))
    column.refuse(sign == 0, not_a_number)
    if len(currencies := list(dict.fromkeys(symbol for *_, symbol in meanings if symbol))) > 1:
        raise column.error(
            int(np.argmax(currency == currencies[1])),
            f"{{}} is not in {currencies[0]} like the cells above. Convert the column to one currency.",
        )
    for symbol in currencies:
        column.source.reading.note_currencies(symbol, f'column "{column.heading}"')
    digits = parts.field("digits")
    mark = _decimal_mark(column, digits, small)
    column.refuse(
        ~as_mask(pc.match_substring_regex(digits, GRAMMARS[mark])),
        f'{{}} is not a number with "{mark}" as its decimal mark, like the rest of the column. Correct the cell.',
    )
    if mark == ",":
        column.note("decimal commas")
    digits = pc.replace_substring(pc.replace_substring_regex(digits, rf"[^\d{mark}]", ""), ",", ".")
    values = pc.cast(pc.binary_join_element_wise(digits, parts.field("power"), ""), pa.float64()).to_numpy()
    column.refuse(~np.isfinite(values), not_a_number)
    return sign * values / scale, scale != 1


def _decimal_mark(column: Column, digits: Any, small: bool) -> str:
    """The mark that the spec, the column's digits, its neighbours or a currency shows. With none, the run stops."""
    if stated := column.source.options.decimal:
        return stated
    point, comma = (as_mask(pc.match_substring_regex(digits, grammar)) for grammar in GRAMMARS.values())
    if (point != comma).any():
        return "." if (point & ~comma).sum() >= (comma & ~point).sum() else ","
    has_point, has_comma = (point & as_mask(pc.match_substring(digits, mark)) for mark in ".,")
    if not (has_point | has_comma).any():
        return "."
    if small and has_point.any() != has_comma.any():
        return "." if has_point.any() else ","
    elsewhere = {mark for cells in column.neighbours for mark in marks_proven(cells.text[:_EVIDENCE_ROWS])}
    if has_thousands_by_currency(column.cells.text):
        if elsewhere != {","}:
            return "."
    elif len(elsewhere) == 1:
        return elsewhere.pop()
    elif not elsewhere:
        if column.sheet.uses_points and not has_comma.any():
            return "."
        if any(has_thousands_by_currency(cells.text[:_EVIDENCE_ROWS]) for cells in column.neighbours):
            return "."
    row = int(np.argmax(has_point | has_comma))
    whole, mark, fraction = re.split("([.,])", digits[row].as_py())
    raise column.error(
        row,
        f"{{}} could be {whole}{fraction} or {whole} and {fraction} thousandths, and no other cell settles it."
        + column.add(f'decimal: "{".,".replace(mark, "")}"', f'decimal: "{mark}"')
        + " The first gives the larger number.",
    )
