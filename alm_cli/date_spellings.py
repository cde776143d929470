"""Dates and calendar periods in their usual spellings."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, timedelta

_MONTHS = (
    "jan(uary|uar|vier|v|uari)?|ene(ro)?|gen(naio)?|janner",
    "feb(ruary|ruar|ruari|rero|braio)?|fev(rier|r)?",
    "mar(ch|z|s|zo)?|mrz|mrt|maart",
    "apr(il|ile)?|avr(il)?|abr(il)?",
    "may|mai|mei|mayo|mag(gio)?",
    "jun(e|i|io)?|juin|giu(gno)?",
    "jul(y|i|io)?|juil(let)?|lug(lio)?",
    "aug(ust|ustus)?|aout|ago(sto)?",
    "sep(t|tember|tembre|tiembre)?|set(tembre)?",
    "o[ck]t(ober|obre|ubre)?|ott(obre)?",
    "nov(ember|embre|iembre)?",
    "de[cz](ember|embre)?|dic(iembre|embre)?",
)
TIME_OF_DAY = re.compile(r"[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([AP]M|Z|UTC|[+-]\d\d:?\d\d)?$", re.I)
YEAR_FIRST = re.compile(r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[日.]?")
YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_PART_LENGTHS = {"h": 6, "q": 3, "m": 1}
_FISCAL = re.compile(
    r"(?:(?P<before>[hq]\d)[ -]?)?(?P<prefix>fye? ?'?)?(?P<year>\d{4}|\d\d)(?: ?[-/–] ?(?P<end>\d{4}|\d\d))?"
    r"(?:[ -]?(?P<after>[hq]\d))?",
    re.I,
)
FIRST_YEAR = 1900
"""Outside a history, a smaller number is a term or an amount."""
EXCEL_EPOCH = date(1899, 12, 30)
_SERIALS = range(3654, 146_100)  # 1910 to 2299. Smaller numbers are years or terms.


def month_named(word: str) -> int | None:
    return next((number for number, names in enumerate(_MONTHS, 1) if re.fullmatch(names, word)), None)


def full_year(digits: str, earliest: int) -> int:
    return int(digits) if len(digits) == 4 else earliest + (int(digits) - earliest) % 100


def _tokens(text: str) -> list[str]:
    tokens = re.findall(
        r"\d+|[^\W\d_]+", re.sub("[\\u0300-\\u036f]", "", unicodedata.normalize("NFD", text.casefold()))
    )
    filler = r"st|nd|rd|th|of|de|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?"
    return [token for token in tokens if not re.fullmatch(filler, token)]


def meanings(text: str, earliest: int = 1970) -> dict[str, date]:
    """Each date that the text could be, by the order it assumes; under "" if it needs no assumption.

    A two-digit year falls in the hundred years from `earliest`.
    """
    text = TIME_OF_DAY.sub("", text) if ":" in text else text
    parts: dict[str, tuple[int, int, int]] = {}
    if match := YEAR_LAST.fullmatch(text):
        first, mark, second, last = match.groups()
        year = full_year(last, earliest)
        parts = {"day first": (year, int(second), int(first)), "month first": (year, int(first), int(second))}
        if mark == "-" and len(first) == len(last) == 2:
            parts["year first"] = full_year(first, earliest), int(second), int(last)
    elif match := YEAR_FIRST.fullmatch(text) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        parts[""] = int(match[1]), int(match[2]), int(match[3])
    elif re.fullmatch(r"\d{4,6}(\.\d+)?", text) and int(float(text)) in _SERIALS:
        return {"": EXCEL_EPOCH + timedelta(int(float(text)))}
    elif len(tokens := _tokens(text)) == 3 and len(digits := [t for t in tokens if t.isdigit()]) == 2:
        day, last = digits[::-1] if len(digits[0]) == 4 else digits
        if (month := month_named(next(t for t in tokens if not t.isdigit()))) and len(last) in (2, 4) and len(day) <= 2:
            parts[""] = full_year(last, earliest), month, int(day)
    found = {}
    for order, (year, month, day_of_month) in parts.items():
        with suppress(ValueError):
            found[order] = date(year, month, day_of_month)
    return found


def looks_like_date(text: str) -> bool:
    """Written as a date, rightly or wrongly; a bare number does not count."""
    return bool(YEAR_FIRST.match(text) or YEAR_LAST.match(text) or (meanings(text) and not text[:4].isdigit()))


def period(text: str, earliest: int = 1970, first_year: int = FIRST_YEAR) -> tuple[int, int] | None:
    """A calendar year, half, quarter or month, as (its first month, counted from year 0; its length in months).

    A year that is written first, or after a month's number, is no earlier than `first_year`.
    """
    text = text.removesuffix(".0")
    tokens = _tokens(text)
    match = re.fullmatch(r"(?:cy |year )?((?:1\d|2[0-2])\d\d)(?: ([hqm] )?(\d\d?)|(\d\d))?", " ".join(tokens))
    if match and int(match[1]) >= first_year and not re.search(r"\d[.,]\d", text):
        year, number = int(match[1]), int(match[3] or match[4] or 1)
        length = _PART_LENGTHS[(match[2] or "m")[0]] if match[3] or match[4] else 12
    elif match := re.fullmatch(r"(?:([hq]) (\d)|(\d) ([hq])) (\d{4}|\d\d)", " ".join(tokens)):
        year, number = full_year(match[5], earliest), int(match[2] or match[3])
        length = _PART_LENGTHS[match[1] or match[4]]
    elif (match := re.fullmatch(r"(\d\d?)[-/]((?:1\d|2[0-2])\d\d)", text)) and int(match[2]) >= first_year:
        year, number, length = int(match[2]), int(match[1]), 1
    elif len(tokens) == 2 and (month := month_named(max(tokens))) and re.fullmatch(r"\d{4}|\d\d", min(tokens)):
        year, number, length = full_year(min(tokens), earliest), month, 1
    else:
        return None
    return (year * 12 + (number - 1) * length, length) if 1 <= number <= 12 // length else None


def fiscal_period(text: str, earliest: int = 1970, first_year: int = FIRST_YEAR) -> tuple[int, int] | None:
    """2026/27, FY2027 or FY27 Q1, as `period` would give it if the fiscal year ended in December 2027."""
    match = _FISCAL.fullmatch(text.strip())
    if not match or not (match["prefix"] or (match["end"] and len(match["year"]) == 4)):
        return None
    year = full_year(match["year"], earliest)
    if match["end"]:
        year += 1
        if not str(year).endswith(match["end"]):
            return None
    return period(f"{year} {match['before'] or match['after'] or ''}", first_year=first_year)


def dates_in(text: str) -> set[date]:
    """Those in a sentence that can be read only one way."""
    found = re.findall(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?(?:st|nd|rd|th|\.)? \w+ \d{4}|[A-Za-z]+ \d\d?, \d{4}", text)
    return {days.pop() for days in (set(meanings(part).values()) for part in found) if len(days) == 1}
