"""The grammar of a written number: digits, their grouping, and the signs and symbols around them."""

import re
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from alm_cli.arrays import Mask
from alm_cli.loaders.cells import ERROR_VALUE, Cells, as_mask
from alm_cli.loaders.currency_codes import CURRENCY_CODES

_GAPS = "' ’\u00a0\u202f\u2009"
"""The spaces and apostrophes that may group thousands."""
NUMBER_PARTS = (
    rf"^(?P<before>[^0-9.,]*)(?P<digits>[.,]?\d(?:[\d.,{_GAPS}]*\d)?\.?)(?P<power>[eE][-+]?\d+)?(?P<after>\D*)$"
)
_DIGITS_BY_DECIMAL_MARK = {
    ".": rf"^(\d+|[1-9]\d{{0,2}}((,\d{{3}})+|([{_GAPS}]\d{{3}})+)|[1-9]\d?(,\d\d)+,\d{{3}})?(\.\d*)?$",
    ",": rf"^(\d+|[1-9]\d{{0,2}}((\.\d{{3}})+|([{_GAPS}]\d{{3}})+))?(,\d+)?$",
}
"""The digits that are a number under each decimal mark. With a point, India's grouping 12,34,567 is allowed too."""
_CURRENCY = re.compile(rf"(?:US|AU|CA|HK|NZ|[ACRS])?\$|[€£¥₹₩₽₺₪￥]|{CURRENCY_CODES}|[kK]r\.?|zł|Kč|Ft|Fr\.?")
_CURRENCY_WITH_POINTS = (
    r"(US|AU|CA|HK|NZ|[ACS])?\$|[£¥₹₩₪￥]|"
    r"AED|AUD|BMD|CAD|CNY|GBP|HKD|ILS|INR|JPY|KRW|MXN|MYR|NGN|NZD|PHP|RMB|SAR|SGD|THB|TWD|USD"
)
"""The currencies of countries that write decimal points. The euro's and the Swiss franc's users write both marks."""
_UNIT = re.compile(r"%|bps?")
_DASH = re.compile(r"[−–‐‑]")
_SIGNS = {"|": 1, "+|": 1, "-|": -1, "|-": -1, "(|)": -1}
"""The sign that each pattern gives, where the bar stands for the digits."""
_DIVISORS = {"": 1, "%": 100, "bp": 10_000, "bps": 10_000}


class Affixes(NamedTuple):
    """What the text around a number's digits says of it."""

    sign: int
    divisor: int
    """100 for percent, 10,000 for basis points, and otherwise 1."""
    currency: str


def looks_like_number(text: str) -> bool:
    """Whether the text is a number under either decimal mark."""
    parts = re.match(NUMBER_PARTS, text)
    if not parts or not read_affixes(f"{parts['before']}|{parts['after']}"):
        return False
    return any(re.match(pattern, parts["digits"]) for pattern in _DIGITS_BY_DECIMAL_MARK.values())


def holds_numbers(cells: Cells, cells_sampled: int) -> bool:
    """Whether any of a column's first filled cells is a number, or an error value in place of one."""
    sampled_rows = np.flatnonzero(cells.is_filled)[:cells_sampled].tolist()
    sample = (cells[row] for row in sampled_rows)
    return any(looks_like_number(cell) or re.match(ERROR_VALUE, cell) for cell in sample)


def read_affixes(text: str) -> Affixes | None:
    """The meaning of a cell that has a bar in place of its digits, such as ($|), or None if it is not a number's."""
    text = _DASH.sub("-", "".join(text.split()))
    currencies = _CURRENCY.findall(text)
    units = _UNIT.findall(text)
    sign = _SIGNS.get(_UNIT.sub("", _CURRENCY.sub("", text)))
    if not sign or len(currencies) + len(units) > 1:
        return None
    return Affixes(sign, _DIVISORS["".join(units)], "".join(currencies))


def fit_decimal_mark(digits: Any, mark: str) -> Mask:
    """Where an Arrow array of digits and separators holds a number, if this is the decimal mark."""
    return as_mask(pc.match_substring_regex(digits, _DIGITS_BY_DECIMAL_MARK[mark]))


def has_thousands_by_currency(text: Any) -> bool:
    """Whether some cell is like £100,000, in which the currency shows that the comma marks thousands.

    A dollar sign after the digits shows nothing, as that is how Quebec writes it, with decimal commas.
    """
    grouped = r"[1-9]\d{0,2},\d{3}"
    around = r"[^\pL\d.,$]*"
    before = rf"^{around}({_CURRENCY_WITH_POINTS}){around}{grouped}{around}$"
    after = rf"^{around}{grouped}{around}({_CURRENCY_WITH_POINTS}){around}$"
    has_sign_before = as_mask(pc.match_substring_regex(text, before))
    has_sign_after = as_mask(pc.match_substring_regex(text, after))
    has_dollar = as_mask(pc.match_substring(text, "$"))
    return bool((has_sign_before | (has_sign_after & ~has_dollar)).any())


def proven_decimal_marks(text: Any) -> set[str]:
    """The decimal marks without which some cell is not a number. A cell with letters around it proves nothing."""
    parts = pc.extract_regex(text, NUMBER_PARTS).drop_null()
    surroundings = pc.binary_join_element_wise(parts.field("before"), parts.field("after"), "")
    digits = parts.field("digits").filter(pc.match_substring_regex(surroundings, r"^[^\pL]*$"))
    fits_point = fit_decimal_mark(digits, ".")
    fits_comma = fit_decimal_mark(digits, ",")

    marks = set()
    if (fits_point & ~fits_comma).any():
        marks.add(".")
    if (fits_comma & ~fits_point).any():
        marks.add(",")
    return marks
