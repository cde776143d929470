"""How a rating is read from text: the agencies' spellings, NAIC designations and credit quality steps."""

import re

from alm_cli.scenarios.credit.rating_scale import (
    DEFAULT,
    GOVERNMENT,
    GRADES,
    UNRATED,
    grade_of,
    second_best,
)

SPELLINGS = (
    "Write it like AA-, Baa2, BBB (low), A-1+ or NAIC 2.B, as a credit quality step from 0 to 6, or as government."
)
"""The advice that a user is given for a rating that cannot be read."""

# The patterns below match text in lower case.
_LONG_TERM = r"(?P<letters>[abc]+) ?\(?(?P<notch>[+\-1-3]|high|low|h|l|)\)?"
_MOODYS_GRADES = {"aaa": "AAA", "aa": "AA", "a": "A", "baa": "BBB", "ba": "BB", "b": "B", "caa": "CCC"}
_NOTCHES = {"": "", "+": "+", "-": "-", "1": "+", "2": "", "3": "-", "high": "+", "h": "+", "low": "-", "l": "-"}
_SPECIAL_RATINGS = {
    r"gov(ernment|t)?|sovereign|treasury|tsy|gilts?|risk.?free": GOVERNMENT,
    r"|nr|n\.r\.?|wr|wd|n/?a|not rated|non.?rated|unrated|withdrawn|-+": UNRATED,
    r"d|sd|rd|default(ed)?": DEFAULT,
    r"(ccc|caa) ?(/|-|to) ?c{1,2}|ccc (and|or) (below|lower)": "CCC",
    r"cc|ca|c[ac] ?(/|-|to) ?c": "CC",
    r"c": "C",
}
_SHORT_TERM = {
    r"[af]-?1\+|p(rime)?[ -]?1|r-?1 ?\(?(high|h|middle|mid|m)\)?": "AA",
    r"a-1|f-?1|p(rime)?[ -]?2|r-?1 ?\(?(low|l)\)?": "A",
    r"a-[23]|f-?[23]|p(rime)?[ -]?3|r-?2( ?\(?(high|h|middle|mid|m|low|l)\)?)?|r-?3": "BBB",
    r"np|not prime|r-?[45]": "BB",
}
"""Each short-term rating stands for the long-term grade that has its credit quality step."""
_CREDIT_QUALITY_STEP = r"(?:cqs|step)? ?(?P<number>[0-6])(?:\.0)?"
_NAIC = r"(?P<prefix>naic ?)?(?P<number>[1-6])(?:\.0)?\.?(?P<letter>[a-g])? ?(?P<source>(?:fe|fm|pl|gi|ye|z|s|\*)*)"
_NAIC_CATEGORIES = {
    "1": {"": "A", "a": "AAA", "b": "AA+", "c": "AA", "d": "AA-", "e": "A+", "f": "A", "g": "A-"},
    "2": {"": "BBB", "a": "BBB+", "b": "BBB", "c": "BBB-"},
    "3": {"": "BB", "a": "BB+", "b": "BB", "c": "BB-"},
    "4": {"": "B", "a": "B+", "b": "B", "c": "B-"},
    "5": {"": "CCC", "a": "CCC+", "b": "CCC", "c": "CCC-"},
    "6": {"": "CC"},
}
"""Designation 1 spans AAA to A-, and with no letter is taken as the lowest of those grades."""
_REMARKS = r"^\(p\)|\((sf|exp)\)|(?<=[a-c+\-1-3])(u|sf|pi)$| ?/?\*[+-]?$"
"""Marks that a rating is provisional, structured, unsolicited or under review. None of them changes the grade."""
_OUTLOOK_LABEL = r"(outlook|(credit ?)?watch|cw|(under |on )?review( for)?)"
_DIRECTION = r"(stable|sta|stb|positive|pos|negative|neg|developing|dev|evolving|rw[npe]|rur|upgrade|downgrade)"
_OUTLOOK = (
    rf"(^| - | +| ?\()(({_OUTLOOK_LABEL}[ :]*)?{_DIRECTION}( {_OUTLOOK_LABEL})?|{_OUTLOOK_LABEL})\)?$| ?\([snp]\)$"
)


def rating_named(text: str, is_naic: bool = False) -> str | None:
    """The rating that a text names, as S&P spells it and with any notch, or None if the text is no rating.

    `is_naic` says that a bare number is an NAIC designation, and not a credit quality step.
    """
    plain_text = re.sub("[−–]", "-", text.casefold().strip())
    single_rating = _single_rating(_without_remarks(plain_text), is_naic or is_naic_designation(text))
    return single_rating or _split_rating(plain_text)


def is_bare_number(text: str) -> bool:
    """Whether a rating could be either a credit quality step or an NAIC designation."""
    return bool(re.fullmatch(r"[1-6](\.0)?", text.strip()))


def is_credit_quality_step(text: str) -> bool:
    """Whether a rating can only be a credit quality step."""
    return bool(re.fullmatch(r"(?i)0(\.0)?|(cqs|step) ?[0-6]", text.strip()))


def is_naic_designation(text: str) -> bool:
    """Whether a rating can only be an NAIC designation."""
    return bool(re.fullmatch(_NAIC, text.casefold().strip())) and not is_bare_number(text)


def _without_remarks(text: str) -> str:
    """The text without any outlook or other remark. A text that is only an outlook keeps it."""
    without_outlook = re.sub(_OUTLOOK, "", text.strip()).rstrip(" ,;/")
    return re.sub(_REMARKS, "", without_outlook or text).strip()


def _single_rating(text: str, is_naic: bool = False) -> str | None:
    """The one rating that a text in lower case names, or None."""
    step = re.fullmatch(_CREDIT_QUALITY_STEP, text)
    if step and not (is_naic and is_bare_number(text)):
        return GRADES[int(step["number"])]

    designation = re.fullmatch(_NAIC, text)
    if designation:
        return _NAIC_CATEGORIES[designation["number"]].get(designation["letter"] or "")

    for pattern, rating in (_SPECIAL_RATINGS | _SHORT_TERM).items():
        if re.fullmatch(pattern, text):
            return rating

    long_term = re.fullmatch(_LONG_TERM, text)
    if not long_term:
        return None
    letters = long_term["letters"]
    grade = letters.upper() if letters.upper() in GRADES else _MOODYS_GRADES.get(letters)
    if grade is None:
        return None
    return grade + _NOTCHES[long_term["notch"]]


def _split_rating(text: str) -> str | None:
    """The second best of several ratings in one cell, such as A-/Baa1 or BBB+/Stable/A-2, or None.

    Short-term ratings count only if there is no long-term one. BB/B is left unread, since its B may be a second
    agency's rating or the short-term one.
    """
    pieces = re.split(r"[/;,|]", text.replace("n/a", "nr"))
    only_an_outlook = rf"{_OUTLOOK}|\*[+-]?"
    parts = [_without_remarks(piece) for piece in pieces if not re.fullmatch(only_an_outlook, piece.strip())]
    ratings = [_single_rating(part) or "" for part in parts]
    if not any(parts) or not all(ratings) or any(map(is_bare_number, parts)):
        return None
    if len(parts) == 2 and parts[1] == "b" and grade_of(ratings[0]) == "BB":
        return None

    any_short_term = "|".join(_SHORT_TERM)
    long_term_ratings = [
        rating for part, rating in zip(parts, ratings, strict=True) if not re.fullmatch(any_short_term, part)
    ]
    has_long_term_rating = any(rating != UNRATED for rating in long_term_ratings)
    return second_best(long_term_ratings if has_long_term_rating else ratings)
