"""Numbers as people write them: 1,250.50; 1.250,50; ($12,000); 2.1%."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from alm_cli.arrays import Mask, Vector
from alm_cli.loaders.table.column import Column
from alm_cli.loaders.table.headings import CURRENCY_CODES
from alm_cli.loaders.table.sheet import Cells, as_mask

_GAPS = "' ’\u00a0\u202f\u2009"
_PARTS = rf"^(?P<before>[^0-9.,]*)(?P<digits>[.,]?\d(?:[\d.,{_GAPS}]*\d)?\.?)(?P<power>[eE][-+]?\d+)?(?P<after>\D*)$"
_GRAMMARS = {
    ".": rf"^(\d+|[1-9]\d{{0,2}}((,\d{{3}})+|([{_GAPS}]\d{{3}})+)|[1-9]\d?(,\d\d)+,\d{{3}})?(\.\d*)?$",
    ",": rf"^(\d+|[1-9]\d{{0,2}}((\.\d{{3}})+|([{_GAPS}]\d{{3}})+))?(,\d+)?$",
}
_CURRENCY = re.compile(rf"(?:US|AU|CA|HK|NZ|[ACRS])?\$|[€£¥₹₩₽₺₪￥]|{CURRENCY_CODES}|[kK]r\.?|zł|Kč|Ft|Fr\.?")
_SIGNS = {"|": 1, "+|": 1, "-|": -1, "|-": -1, "(|)": -1}
_SCALES = {"": 1, "%": 100, "bp": 10_000, "bps": 10_000}
_EVIDENCE_ROWS = 2000
_MISSING = r"(?i)^(|[-.–—]|n[/.]?a\.?|#n/a|nan|nd|null|none)$"


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Vector
    """NaN for a blank. A percent sign has been applied."""
    has_unit: Mask
    """Where the cell carries its own percent sign or bp."""


def looks_like_number(text: str) -> bool:
    match = re.match(_PARTS, text)
    return bool(match and _affixes(f"{match['before']}|{match['after']}") and _fitting_marks(match["digits"]))


def is_missing(cells: Cells) -> Mask:
    """Blank, or marked as publishers mark a value that does not exist."""
    missing: Mask = as_mask(pc.match_substring_regex(cells.text, _MISSING)) & np.isnan(cells.number)
    return missing


def read_numbers(column: Column, small: bool = False, blank: Mask | None = None) -> Numbers:
    """`small` says that no value reaches a thousand, so that in 2,125 the comma can only be a decimal mark.

    Cells that are empty, or marked in `blank`, come back as NaN for the caller to judge.
    """
    values, has_unit = column.cells.number.copy(), np.zeros(len(column), bool)
    written = column.cells.filled & np.isnan(values)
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
        values: Vector = pc.cast(column.cells.text, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    sure = small or column.source.options.decimal or _marks_proven(column.cells.text[:_EVIDENCE_ROWS]) == {"."}
    if not sure and as_mask(pc.match_substring(column.cells.text, ".")).any():
        return None
    return values if np.isfinite(values).all() else None


def _dressed_numbers(column: Column, small: bool) -> tuple[Vector, Mask]:
    not_a_number = "{} is not a number. Correct the cell, or delete the row."
    parts = pc.extract_regex(column.cells.text, _PARTS)
    column.refuse(as_mask(parts.is_null()), not_a_number)
    dress = pc.binary_join_element_wise(parts.field("before"), parts.field("after"), "|").dictionary_encode()
    which = dress.indices.to_numpy()
    meanings = [_affixes(text) or (0, 1, "") for text in dress.dictionary.to_pylist()]
    sign, scale, currency = (np.array(part)[which] for part in zip(*meanings, strict=True))
    column.refuse(sign == 0, not_a_number)
    if len(currencies := list(dict.fromkeys(symbol for *_, symbol in meanings if symbol))) > 1:
        raise column.error(
            int(np.argmax(currency == currencies[1])),
            f"{{}} is not in {currencies[0]} like the cells above. Convert the column to one currency.",
        )
    digits = parts.field("digits")
    mark = _decimal_mark(column, digits, small)
    column.refuse(
        ~as_mask(pc.match_substring_regex(digits, _GRAMMARS[mark])),
        f'{{}} is not a number with "{mark}" as its decimal mark, like the rest of the column. Correct the cell.',
    )
    if mark == ",":
        column.note("decimal commas")
    digits = pc.replace_substring(pc.replace_substring_regex(digits, rf"[^\d{mark}]", ""), ",", ".")
    values = pc.cast(pc.binary_join_element_wise(digits, parts.field("power"), ""), pa.float64()).to_numpy()
    column.refuse(~np.isfinite(values), not_a_number)
    return sign * values / scale, scale != 1


def _affixes(text: str) -> tuple[int, int, str] | None:
    """The sign, divisor and currency that the text around a number's digits gives it."""
    text = re.sub(r"[−–‐‑]", "-", "".join(text.split()))
    currency, unit = _CURRENCY.findall(text), re.findall(r"%|bps?", text)
    sign = _SIGNS.get(re.sub(r"%|bps?", "", _CURRENCY.sub("", text)))
    if not sign or len(currency) + len(unit) > 1:
        return None
    return sign, _SCALES["".join(unit)], "".join(currency)


def _fitting_marks(digits: str) -> list[str]:
    return [mark for mark, grammar in _GRAMMARS.items() if re.match(grammar, digits)]


def _marks_proven(text: Any) -> set[str]:
    """The decimal marks without which some cell is not a number."""
    digits = pc.extract_regex(text, _PARTS).drop_null()
    bare = pc.match_substring_regex(
        pc.binary_join_element_wise(digits.field("before"), digits.field("after"), ""), r"^[^\pL]*$"
    )
    point, comma = (
        as_mask(pc.match_substring_regex(digits.field("digits").filter(bare), g)) for g in _GRAMMARS.values()
    )
    return {mark for mark, proof in ((".", point & ~comma), (",", comma & ~point)) if proof.any()}


def _decimal_mark(column: Column, digits: Any, small: bool) -> str:
    if stated := column.source.options.decimal:
        return stated
    point, comma = (as_mask(pc.match_substring_regex(digits, grammar)) for grammar in _GRAMMARS.values())
    if (point != comma).any():
        return "." if (point & ~comma).sum() >= (comma & ~point).sum() else ","
    has_point, has_comma = (point & as_mask(pc.match_substring(digits, mark)) for mark in ".,")
    if not (has_point | has_comma).any():
        return "."
    if small and has_point.any() != has_comma.any():
        return "." if has_point.any() else ","
    elsewhere = {mark for cells in column.neighbours for mark in _marks_proven(cells.text[:_EVIDENCE_ROWS])}
    if len(elsewhere) == 1:
        return elsewhere.pop()
    if column.sheet.uses_points and not has_comma.any() and not elsewhere:
        return "."
    row = int(np.argmax(has_point | has_comma))
    whole, fraction = re.split("[.,]", digits[row].as_py())
    raise column.error(
        row,
        f"{{}} could be {whole}{fraction} or {whole} and {fraction} thousandths, and no other cell settles it."
        + column.add('decimal: "."', 'decimal: ","'),
    )
