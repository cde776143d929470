"""The grammar of a written number: digits, their grouping, and the signs and symbols around them."""

import re
from typing import Any

import pyarrow.compute as pc

from alm_cli.loaders.headings import CURRENCY_CODES
from alm_cli.loaders.sheet import as_mask

_GAPS = "' ’\u00a0\u202f\u2009"
PARTS = rf"^(?P<before>[^0-9.,]*)(?P<digits>[.,]?\d(?:[\d.,{_GAPS}]*\d)?\.?)(?P<power>[eE][-+]?\d+)?(?P<after>\D*)$"
GRAMMARS = {
    ".": rf"^(\d+|[1-9]\d{{0,2}}((,\d{{3}})+|([{_GAPS}]\d{{3}})+)|[1-9]\d?(,\d\d)+,\d{{3}})?(\.\d*)?$",
    ",": rf"^(\d+|[1-9]\d{{0,2}}((\.\d{{3}})+|([{_GAPS}]\d{{3}})+))?(,\d+)?$",
}
_CURRENCY = re.compile(rf"(?:US|AU|CA|HK|NZ|[ACRS])?\$|[€£¥₹₩₽₺₪￥]|{CURRENCY_CODES}|[kK]r\.?|zł|Kč|Ft|Fr\.?")
_OF_POINT_COUNTRIES = (
    r"(US|AU|CA|HK|NZ|[ACS])?\$|[£¥₹₩₪￥]|"
    r"AED|AUD|BMD|CAD|CNY|GBP|HKD|ILS|INR|JPY|KRW|MXN|MYR|NGN|NZD|PHP|RMB|SAR|SGD|THB|TWD|USD"
)
"""The currencies of countries that write decimal points. The euro's and the Swiss franc's users write both marks."""
_SIGNS = {"|": 1, "+|": 1, "-|": -1, "|-": -1, "(|)": -1}
_SCALES = {"": 1, "%": 100, "bp": 10_000, "bps": 10_000}


def looks_like_number(text: str) -> bool:
    match = re.match(PARTS, text)
    return bool(match and affixes(f"{match['before']}|{match['after']}") and _fitting_marks(match["digits"]))


def affixes(text: str) -> tuple[int, int, str] | None:
    """The sign, divisor and currency that the text around a number's digits gives it."""
    text = re.sub(r"[−–‐‑]", "-", "".join(text.split()))
    currency, unit = _CURRENCY.findall(text), re.findall(r"%|bps?", text)
    sign = _SIGNS.get(re.sub(r"%|bps?", "", _CURRENCY.sub("", text)))
    if not sign or len(currency) + len(unit) > 1:
        return None
    return sign, _SCALES["".join(unit)], "".join(currency)


def _fitting_marks(digits: str) -> list[str]:
    return [mark for mark, grammar in GRAMMARS.items() if re.match(grammar, digits)]


def has_thousands_by_currency(text: Any) -> bool:
    """Whether some cell is like £100,000, in which the currency shows that the comma marks thousands.

    A dollar sign after the digits shows nothing, as that is how Quebec writes it, with decimal commas.
    """
    grouped = r"[1-9]\d{0,2},\d{3}"
    around = r"[^\pL\d.,$]*"
    before = rf"^{around}({_OF_POINT_COUNTRIES}){around}{grouped}{around}$"
    after = rf"^{around}{grouped}{around}({_OF_POINT_COUNTRIES}){around}$"
    has_sign_before = as_mask(pc.match_substring_regex(text, before))
    has_sign_after = as_mask(pc.match_substring_regex(text, after)) & ~as_mask(pc.match_substring(text, "$"))
    return bool((has_sign_before | has_sign_after).any())


def marks_proven(text: Any) -> set[str]:
    """The decimal marks without which some cell is not a number."""
    digits = pc.extract_regex(text, PARTS).drop_null()
    bare = pc.match_substring_regex(
        pc.binary_join_element_wise(digits.field("before"), digits.field("after"), ""), r"^[^\pL]*$"
    )
    point, comma = (
        as_mask(pc.match_substring_regex(digits.field("digits").filter(bare), g)) for g in GRAMMARS.values()
    )
    return {mark for mark, proof in ((".", point & ~comma), (",", comma & ~point)) if proof.any()}
