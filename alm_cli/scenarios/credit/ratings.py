"""Ratings, in the agencies' spellings or as credit quality steps. Ours are those of S&P and Fitch."""

import re
from collections.abc import Collection, Sequence

GOVERNMENT, UNRATED, DEFAULT = "government", "unrated", "default"
GRADES = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC")
"""By credit quality step."""
NEAR_DEFAULT = "CC"
"""Below CCC, with which most tables count it."""
SPELLINGS = "Write it like AA-, Baa2 or BBB (low), as a credit quality step from 0 to 6, or as government."

_MOODYS = {"aaa": "AAA", "aa": "AA", "a": "A", "baa": "BBB", "ba": "BB", "b": "B", "caa": "CCC"}
_NOTCHES = {"": "", "+": "+", "-": "-", "1": "+", "2": "", "3": "-", "high": "+", "h": "+", "low": "-", "l": "-"}
_WORDS = {
    r"gov(ernment|t)?|sovereign|treasury|tsy|gilts?|risk.?free": GOVERNMENT,
    r"|nr|n\.r\.?|wr|wd|n/?a|not rated|non.?rated|unrated|withdrawn|-+": UNRATED,
    r"d|sd|rd|default(ed)?": DEFAULT,
    r"(ccc|caa) ?(/|-|to) ?c{1,2}|ccc (and|or) (below|lower)": "CCC",
    r"cc|c|ca|c[ac] ?(/|-|to) ?c": NEAR_DEFAULT,
}
_REMARKS = r"^\(p\)|\((sf|exp)\)|(?<=[a-c+\-1-3])(u|sf|pi)$| ?/?\*[+-]?$"
"""Provisional, structured, unsolicited or on watch: none changes the grade."""


def rating_named(text: str) -> str | None:
    """Our spelling, with any notch; None if it is no rating."""
    plain = re.sub(_REMARKS, "", re.sub("[−–]", "-", text.casefold().strip())).strip()
    if step := re.fullmatch(r"(?:cqs|step)? ?([0-6])(?:\.0)?", plain):
        return GRADES[int(step[1])]
    if word := next((name for pattern, name in _WORDS.items() if re.fullmatch(pattern, plain)), None):
        return word
    found = re.fullmatch(r"([abc]+) ?\(?([+\-1-3]|high|low|h|l|)\)?", plain)
    if not found or not (grade := found[1].upper() if found[1].upper() in GRADES else _MOODYS.get(found[1])):
        return None
    return grade + _NOTCHES[found[2]]


def listed_as(rating: str, listed: Collection[str]) -> str | None:
    """The rating itself if it is listed, or else its grade without the notch."""
    return next((name for name in (rating, grade_of(rating)) if name in listed), None)


def rank(rating: str) -> int:
    """From best to worst, in notches."""
    return 3 * (*GRADES, NEAR_DEFAULT).index(rating.rstrip("+-")) + rating.count("-") - rating.count("+")


def grade_of(rating: str) -> str:
    return GRADES[-1] if rating == NEAR_DEFAULT else rating.rstrip("+-")


def second_best(ratings: Sequence[str]) -> str | None:
    """Of several agencies' (Regulation 2015/35, article 4). None if there is none at all."""
    for decisive in GOVERNMENT, DEFAULT:
        if decisive in ratings:
            return decisive
    rated = sorted((rating for rating in ratings if rating != UNRATED), key=rank)
    return rated[:2][-1] if rated else next(iter(ratings), None)
