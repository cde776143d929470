"""Dates and calendar periods in their usual spellings, with day and month order settled from the whole column."""

import calendar
import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from alm_cli.arrays import Indices
from alm_cli.loaders.table.column import Column
from alm_cli.loaders.table.headings import words

Dates: TypeAlias = NDArray[np.datetime64]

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
_TIME_OF_DAY = re.compile(r"[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([AP]M|Z|UTC|[+-]\d\d:?\d\d)?$", re.I)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[日.]?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_EXCEL_EPOCH = date(1899, 12, 30)
_SERIALS = range(3654, 146_100)  # 1910 to 2299. Smaller numbers are years or terms.
_ORDERS = {"day first": "%d{0}%m{0}{1}", "month first": "%m{0}%d{0}{1}", "year first": "{1}{0}%m{0}%d"}


def _month(word: str) -> int | None:
    return next((number for number, names in enumerate(_MONTHS, 1) if re.fullmatch(names, word)), None)


def _year(digits: str, earliest: int) -> int:
    return int(digits) if len(digits) == 4 else earliest + (int(digits) - earliest) % 100


def _tokens(text: str) -> list[str]:
    tokens = re.findall(r"\d+|[a-z]+", words(text))
    filler = r"st|nd|rd|th|of|de|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?"
    return [token for token in tokens if not re.fullmatch(filler, token)]


def meanings(text: str, earliest: int = 1970) -> dict[str, date]:
    """Each date that the text could be, by the order it assumes; under "" if it needs no assumption.

    A two-digit year falls in the hundred years from `earliest`.
    """
    text = _TIME_OF_DAY.sub("", text) if ":" in text else text
    parts: dict[str, tuple[int, int, int]] = {}
    if match := _YEAR_LAST.fullmatch(text):
        first, mark, second, last = match.groups()
        year = _year(last, earliest)
        parts = {"day first": (year, int(second), int(first)), "month first": (year, int(first), int(second))}
        if mark == "-" and len(first) == len(last) == 2:
            parts["year first"] = _year(first, earliest), int(second), int(last)
    elif match := _YEAR_FIRST.fullmatch(text) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        parts[""] = int(match[1]), int(match[2]), int(match[3])
    elif re.fullmatch(r"\d{4,6}(\.\d+)?", text) and int(float(text)) in _SERIALS:
        return {"": _EXCEL_EPOCH + timedelta(int(float(text)))}
    elif len(tokens := _tokens(text)) == 3 and len(digits := [t for t in tokens if t.isdigit()]) == 2:
        day, last = digits[::-1] if len(digits[0]) == 4 else digits
        if (month := _month(next(t for t in tokens if not t.isdigit()))) and len(last) in (2, 4) and len(day) <= 2:
            parts[""] = _year(last, earliest), month, int(day)
    found = {}
    for order, (year, month, day_of_month) in parts.items():
        with suppress(ValueError):
            found[order] = date(year, month, day_of_month)
    return found


def looks_like_date(text: str) -> bool:
    """Written as a date, rightly or wrongly; a bare number does not count."""
    return bool(_YEAR_FIRST.match(text) or _YEAR_LAST.match(text) or (meanings(text) and not text[:4].isdigit()))


def period(text: str, earliest: int = 1970) -> tuple[int, int] | None:
    """A calendar year, quarter or month, as (its first month, counted from year 0; its length in months)."""
    tokens = _tokens(text.removesuffix(".0"))
    match = re.fullmatch(r"(?:cy |year )?((?:19|2[0-2])\d\d)(?: (q |m )?(\d\d?)|(\d\d))?", " ".join(tokens))
    if match and not re.search(r"\d[.,]\d", text.removesuffix(".0")):
        year, number = int(match[1]), int(match[3] or match[4] or 1)
        length = 3 if match[2] == "q " else 1 if match[3] or match[4] else 12
    elif match := re.fullmatch(r"(?:q (\d)|(\d) q) (\d{4}|\d\d)", " ".join(tokens)):
        year, number, length = _year(match[3], earliest), int(match[1] or match[2]), 3
    elif match := re.fullmatch(r"(\d\d?)[-/]((?:19|2[0-2])\d\d)", text):
        year, number, length = int(match[2]), int(match[1]), 1
    elif len(tokens) == 2 and (month := _month(max(tokens))) and re.fullmatch(r"\d{4}|\d\d", min(tokens)):
        year, number, length = _year(min(tokens), earliest), month, 1
    else:
        return None
    return (year * 12 + (number - 1) * length, length) if 1 <= number <= 12 // length else None


def read_dates(column: Column, earliest: int, published: str | None = None) -> Dates:
    """Blanks come back as NaT. `published` is the order that the file's publisher is known to use."""
    pattern = column.source.options.date_format
    if not pattern and column.cells.filled.all():
        with suppress(pa.ArrowInvalid):
            quick: Dates = pc.cast(column.cells.text, pa.date32()).to_numpy(zero_copy_only=False)
            return quick
    texts, which = column.cells.distinct()
    options = [_by_pattern(text, pattern, earliest) if pattern else meanings(text, earliest) for text in texts]
    unread = np.array([bool(text) and not found for text, found in zip(texts, options, strict=True)], dtype=bool)
    cure = f"Correct the cell, or date_format ({pattern})." if pattern else "Write it like 2027-12-31."
    column.refuse(unread[which], f"{{}} is not a date. {cure}")
    order = _order(column, texts, options, which, published)
    chosen = [found.get("") or found.get(order) for found in options]
    days = np.array([(day - _EXCEL_EPOCH).days if day else "NaT" for day in chosen], "timedelta64[D]")
    dates: Dates = (np.datetime64(_EXCEL_EPOCH) + days)[which]
    return dates


def _by_pattern(text: str, pattern: str, earliest: int) -> dict[str, date]:
    try:
        day = datetime.strptime(text if "%H" in pattern else _TIME_OF_DAY.sub("", text), pattern).date()
    except (ValueError, re.error):  # A workbook's own dates need no pattern.
        return meanings(text, earliest) if _YEAR_FIRST.fullmatch(text) and pattern[:2] != "%Y" else {}
    return {"": day.replace(year=_year(f"{day:%y}", earliest)) if "%y" in pattern else day}


def _order(
    column: Column, texts: list[str], options: list[dict[str, date]], which: Indices, published: str | None
) -> str:
    """The one order of day and month that suits every cell."""
    open_cells = [index for index, found in enumerate(options) if found and "" not in found]
    orders = set(_ORDERS)
    for index in open_cells:
        if not orders & options[index].keys():
            raise column.error(
                int(np.argmax(which == index)),
                f"{{}} cannot be read {' or '.join(sorted(orders))}, as the dates above must be. Use one order.",
            )
        orders &= options[index].keys()
    unsettled = [index for index in open_cells if len({options[index][order] for order in orders}) > 1]
    if unsettled and (elsewhere := orders & ({published} if published else _orders_of_neighbours(column))):
        orders = elsewhere
    if unsettled and "day first" in orders and all("." in texts[index] for index in unsettled):
        orders = {"day first"}  # No country writes the month first with points.
    if unsettled and len(orders) > 1:
        text, found = texts[unsettled[0]], options[unsettled[0]]
        match = _YEAR_LAST.match(text)
        assert match
        readings = [f"{found[o].day} {calendar.month_name[found[o].month]} {found[o].year}" for o in sorted(orders)]
        patterns = [_ORDERS[order].format(match[2], "%Y" if len(match[4]) == 4 else "%y") for order in sorted(orders)]
        raise column.error(
            int(np.argmax(which == unsettled[0])),
            f"{{}} could be {' or '.join(readings)}, and no other row settles it."
            + column.add(*(f'date_format: "{pattern}"' for pattern in patterns)),
        )
    if open_cells:
        column.note(f"dates {min(orders)}")
    return min(orders)


def _orders_of_neighbours(column: Column) -> set[str]:
    orders = set(_ORDERS)
    for cells in column.neighbours:
        for text in pc.unique(cells.text[:2000]).to_pylist():
            if _YEAR_LAST.match(text) and (found := meanings(text)):
                orders &= found.keys()
    return orders
