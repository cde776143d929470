"""Ratings: the agencies' spellings, NAIC designations and credit quality steps. Ours are those of S&P and Fitch."""

import re
from collections.abc import Collection, Sequence

GOVERNMENT, UNRATED, DEFAULT = "government", "unrated", "default"
GRADES = ("AAA", "AA", "A", "BBB", "BB", "B", "CCC")
"""By credit quality step."""
NEAR_DEFAULT = ("CC", "C")
"""The ratings below CCC, with which most tables count them."""
SPELLINGS = (
    "Write it like AA-, Baa2, BBB (low), A-1+ or NAIC 2.B, as a credit quality step from 0 to 6, or as government."
)

_MOODYS = {"aaa": "AAA", "aa": "AA", "a": "A", "baa": "BBB", "ba": "BB", "b": "B", "caa": "CCC"}
_NOTCHES = {"": "", "+": "+", "-": "-", "1": "+", "2": "", "3": "-", "high": "+", "h": "+", "low": "-", "l": "-"}
_WORDS = {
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
"""Provisional, structured, unsolicited or on watch: none changes the grade."""
_WATCH = r"(outlook|(credit ?)?watch|cw|(under |on )?review( for)?)"
_DIRECTION = r"(stable|sta|stb|positive|pos|negative|neg|developing|dev|evolving|rw[npe]|rur|upgrade|downgrade)"
_OUTLOOK = rf"(^| - | +| ?\()(({_WATCH}[ :]*)?{_DIRECTION}( {_WATCH})?|{_WATCH})\)?$| ?\([snp]\)$"


def rating_named(text: str, is_naic: bool = False) -> str | None:
    """Our spelling, with any notch; None if it is no rating. `is_naic` says that a bare number is a designation."""
    plain = re.sub("[−–]", "-", text.casefold().strip())
    return _one_rating(_without_remarks(plain), is_naic or is_designation(text)) or _split_rating(plain)


def is_bare_number(text: str) -> bool:
    """Whether a rating could be either a credit quality step or an NAIC designation."""
    return bool(re.fullmatch(r"[1-6](\.0)?", text.strip()))


def is_step(text: str) -> bool:
    """Whether a rating can only be a credit quality step."""
    return bool(re.fullmatch(r"(?i)0(\.0)?|(cqs|step) ?[0-6]", text.strip()))


def is_designation(text: str) -> bool:
    """Whether a rating can only be an NAIC designation."""
    return bool(re.fullmatch(_NAIC, text.casefold().strip())) and not is_bare_number(text)


def _without_remarks(text: str) -> str:
    bare = re.sub(_OUTLOOK, "", text.strip()).rstrip(" ,;/") or text
    return re.sub(_REMARKS, "", bare).strip()


def _one_rating(plain: str, is_naic: bool = False) -> str | None:
    step = re.fullmatch(r"(?:cqs|step)? ?([0-6])(?:\.0)?", plain)
    if step and not (is_naic and is_bare_number(plain)):
        return GRADES[int(step[1])]
    if designation := re.fullmatch(_NAIC, plain):
        return _NAIC_CATEGORIES[designation["number"]].get(designation["letter"] or "")
    for pattern, name in (_WORDS | _SHORT_TERM).items():
        if re.fullmatch(pattern, plain):
            return name
    found = re.fullmatch(r"([abc]+) ?\(?([+\-1-3]|high|low|h|l|)\)?", plain)
    if not found:
        return None
    grade = found[1].upper() if found[1].upper() in GRADES else _MOODYS.get(found[1])
    return grade and grade + _NOTCHES[found[2]]


def _split_rating(plain: str) -> str | None:
    """Several in one cell, such as A-/Baa1 or BBB+/Stable/A-2. A long-term rating comes before a short-term one.

    BB/B is left unread, since its B may be a second agency's rating or the short-term one.
    """
    cells = re.split(r"[/;,|]", plain.replace("n/a", "nr"))
    parts = [_without_remarks(cell) for cell in cells if not re.fullmatch(rf"{_OUTLOOK}|\*[+-]?", cell.strip())]
    ratings = [_one_rating(part) or "" for part in parts]
    if not (any(parts) and all(ratings)) or any(map(is_bare_number, parts)):
        return None
    if len(parts) == 2 and parts[1] == "b" and grade_of(ratings[0]) == "BB":
        return None
    short_term = "|".join(_SHORT_TERM)
    long_term = [rating for part, rating in zip(parts, ratings, strict=True) if not re.fullmatch(short_term, part)]
    return second_best(long_term if set(long_term) - {UNRATED} else ratings)


def listed_as(rating: str, listed: Collection[str]) -> str | None:
    """The rating itself if it is listed, or else its grade without the notch. CC and C may stand for each other."""
    near = NEAR_DEFAULT if rating in NEAR_DEFAULT else ()
    return next((name for name in (rating, *near, grade_of(rating)) if name in listed), None)


def rank(rating: str) -> int:
    """From best to worst, in notches."""
    return 3 * (*GRADES, *NEAR_DEFAULT).index(rating.rstrip("+-")) + rating.count("-") - rating.count("+")


def grade_of(rating: str) -> str:
    return GRADES[-1] if rating in NEAR_DEFAULT else rating.rstrip("+-")


def second_best(ratings: Sequence[str]) -> str | None:
    """Of several agencies' (Regulation 2015/35, article 4). None if there is none at all."""
    for decisive in GOVERNMENT, DEFAULT:
        if decisive in ratings:
            return decisive
    rated = sorted((rating for rating in ratings if rating != UNRATED), key=rank)
    return rated[:2][-1] if rated else next(iter(ratings), None)
