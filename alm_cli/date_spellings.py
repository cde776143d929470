"""Dates and calendar periods in their usual spellings."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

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
_EIGHT_DIGITS = re.compile(r"(\d{4})(\d\d)(\d\d)")
_DATE_IN_A_SENTENCE = re.compile(
    r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?(?:st|nd|rd|th|\.)? \w+ \d{4}|[A-Za-z]+ \d\d?, \d{4}"
)
_FILLER_WORDS = r"st|nd|rd|th|of|de|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?"
_ACCENTS = "[\\u0300-\\u036f]"

_YEAR = r"(?P<year>(?:1\d|2[0-2])\d\d)"
_YEAR_THEN_PART = re.compile(rf"(?:cy |year )?{_YEAR}(?: (?:(?P<unit>[hqm]) )?(?P<number>\d\d?)|(?P<month>\d\d))?")
_PART_THEN_YEAR = re.compile(
    r"(?:(?P<unit>[hq]) (?P<number>\d)|(?P<number_first>\d) (?P<unit_last>[hq])) (?P<year>\d{4}|\d\d)"
)
_MONTH_THEN_YEAR = re.compile(rf"(?P<month>\d\d?)[-/]{_YEAR}")
_MONTHS_IN_UNIT = {"h": 6, "q": 3, "m": 1}
_FISCAL = re.compile(
    r"(?:(?P<before>[hq]\d)[ -]?)?(?P<prefix>fye? ?'?)?(?P<year>\d{4}|\d\d)(?: ?[-/–] ?(?P<end>\d{4}|\d\d))?"
    r"(?:[ -]?(?P<after>[hq]\d))?",
    re.I,
)
FIRST_YEAR = 1900
"""The earliest year outside a history. A smaller number is a term or an amount."""
EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_SERIALS = range(3654, 146_100)  # 1910 to 2299. Smaller numbers are years or terms.


class _DateParts(NamedTuple):
    """The numbers of a date, which may not exist."""

    year: int
    month: int
    day: int


class _PartOfYear(NamedTuple):
    """A numbered period within a year, which may not exist: the third quarter has number 3 and is 3 months long."""

    year: int
    number: int
    months: int


def month_named(word: str) -> int | None:
    """The number of the month that a word names, in any of several languages. The word must be in lower case."""
    for number, names in enumerate(_MONTHS, 1):
        if re.fullmatch(names, word):
            return number
    return None


def full_year(digits: str, earliest: int) -> int:
    """The year that four digits or two stand for. Two give a year in the hundred years from `earliest`."""
    if len(digits) == 4:
        return int(digits)
    return earliest + (int(digits) - earliest) % 100


def _tokens(text: str) -> list[str]:
    """The numbers and words of a text, in lower case and without accents, weekdays or endings such as "th"."""
    decomposed = unicodedata.normalize("NFD", text.casefold())
    unaccented = re.sub(_ACCENTS, "", decomposed)
    tokens = re.findall(r"\d+|[^\W\d_]+", unaccented)
    return [token for token in tokens if not re.fullmatch(_FILLER_WORDS, token)]


def possible_dates(text: str, earliest: int = 1970) -> dict[str, date]:
    """Each date that the text could be, by the order that it assumes; under "" if it needs no assumption.

    A two-digit year falls in the hundred years from `earliest`.
    """
    if ":" in text:
        text = TIME_OF_DAY.sub("", text)
    dates = {}
    for order, parts in _parts_by_order(text, earliest).items():
        with suppress(ValueError):
            dates[order] = date(*parts)
    return dates


def _parts_by_order(text: str, earliest: int) -> dict[str, _DateParts]:
    """The year, month and day under each order that the text could be in, by the first spelling that fits it."""
    match = YEAR_LAST.fullmatch(text)
    if match:
        first, separator, second, last = match.groups()
        year = full_year(last, earliest)
        parts = {
            "day first": _DateParts(year, month=int(second), day=int(first)),
            "month first": _DateParts(year, month=int(first), day=int(second)),
        }
        if separator == "-" and len(first) == len(last) == 2:
            parts["year first"] = _DateParts(full_year(first, earliest), month=int(second), day=int(last))
        return parts

    match = YEAR_FIRST.fullmatch(text) or _EIGHT_DIGITS.fullmatch(text)
    if match:
        return {"": _DateParts(int(match[1]), int(match[2]), int(match[3]))}

    if re.fullmatch(r"\d{4,6}(\.\d+)?", text):
        serial = int(float(text))
        if serial in _EXCEL_SERIALS:
            day = EXCEL_EPOCH + timedelta(serial)
            return {"": _DateParts(day.year, day.month, day.day)}

    parts_with_name = _parts_with_month_name(text, earliest)
    return {"": parts_with_name} if parts_with_name else {}


def _parts_with_month_name(text: str, earliest: int) -> _DateParts | None:
    """The parts of a date such as 31 March 2026, March 31st, 2026 or 2026-Mar-31."""
    tokens = _tokens(text)
    numbers = [token for token in tokens if token.isdigit()]
    words = [token for token in tokens if not token.isdigit()]
    if len(numbers) != 2 or len(words) != 1:
        return None

    if len(numbers[0]) == 4:
        year, day = numbers
    else:
        day, year = numbers
    month = month_named(words[0])
    if month and len(year) in (2, 4) and len(day) <= 2:
        return _DateParts(full_year(year, earliest), month, int(day))
    return None


def looks_like_date(text: str) -> bool:
    """Whether the text is written as a date, rightly or wrongly. A bare number does not count."""
    if YEAR_FIRST.match(text) or YEAR_LAST.match(text):
        return True
    return bool(possible_dates(text)) and not text[:4].isdigit()


def calendar_period(text: str, earliest: int = 1970, first_year: int = FIRST_YEAR) -> tuple[int, int] | None:
    """A calendar year, half, quarter or month, as its first month, counted from year 0, and its length in months.

    A year that is written first, or after a month's number, is no earlier than `first_year`. A two-digit year falls in
    the hundred years from `earliest`.
    """
    part = _part_of_year(text.removesuffix(".0"), earliest, first_year)
    if part is None or not 1 <= part.number <= 12 // part.months:
        return None
    first_month = part.year * 12 + (part.number - 1) * part.months
    return first_month, part.months


def _part_of_year(text: str, earliest: int, first_year: int) -> _PartOfYear | None:
    """The period that a text names, by the first spelling that fits it."""
    tokens = _tokens(text)
    spaced_text = " ".join(tokens)

    match = _YEAR_THEN_PART.fullmatch(spaced_text)  # 2026, 2026 Q3, 2026-07 or 202607.
    if match and int(match["year"]) >= first_year and not re.search(r"\d[.,]\d", text):
        number = match["number"] or match["month"]
        if not number:
            return _PartOfYear(int(match["year"]), number=1, months=12)
        return _PartOfYear(int(match["year"]), int(number), _MONTHS_IN_UNIT[match["unit"] or "m"])

    match = _PART_THEN_YEAR.fullmatch(spaced_text)  # Q3 2026 or 3Q26.
    if match:
        number = match["number"] or match["number_first"]
        unit = match["unit"] or match["unit_last"]
        return _PartOfYear(full_year(match["year"], earliest), int(number), _MONTHS_IN_UNIT[unit])

    match = _MONTH_THEN_YEAR.fullmatch(text)  # 07/2026.
    if match and int(match["year"]) >= first_year:
        return _PartOfYear(int(match["year"]), int(match["month"]), months=1)

    if len(tokens) == 2:  # July 2026, in either order.
        digits, word = sorted(tokens)
        month = month_named(word)
        if month and re.fullmatch(r"\d{4}|\d\d", digits):
            return _PartOfYear(full_year(digits, earliest), month, months=1)
    return None


def fiscal_period(text: str, earliest: int = 1970, first_year: int = FIRST_YEAR) -> tuple[int, int] | None:
    """A fiscal period such as 2026/27, FY2027 or FY27 Q1.

    It is given as `calendar_period` would give it, if the fiscal year were the calendar year in which it closes.
    """
    match = _FISCAL.fullmatch(text.strip())
    if not match:
        return None
    spans_two_years = match["end"] and len(match["year"]) == 4
    if not (match["prefix"] or spans_two_years):
        return None

    closing_year = full_year(match["year"], earliest)
    if match["end"]:
        closing_year += 1
        if not str(closing_year).endswith(match["end"]):
            return None
    half_or_quarter = match["before"] or match["after"] or ""
    return calendar_period(f"{closing_year} {half_or_quarter}", first_year=first_year)


def dates_in(text: str) -> set[date]:
    """The dates in a sentence that can be read in only one way."""
    dates: set[date] = set()
    for spelling in _DATE_IN_A_SENTENCE.findall(text):
        readings = set(possible_dates(spelling).values())
        if len(readings) == 1:
            dates |= readings
    return dates
