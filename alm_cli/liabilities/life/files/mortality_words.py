"""What the words around a mortality table say of it."""

import re

from alm_cli.liabilities.life.mortality import AgeBasis
from alm_cli.loaders.headings import words
from alm_cli.scenarios.longevity.files import CENTRAL_RATE

_SEXES = {
    "male": r"males?|m[ae]n|hommes?|hombres?|manner|mannlich|mannen",
    "female": r"females?|wom[ae]n|femmes?|mujer(es)?|frauen|weiblich|vrouwen",
}
_LETTERS = {"m": "male", "f": "female"}
_BOTH_SEXES = re.compile(r"\d ?% (fe)?male|blend|unisex", re.I)
_HABIT = r"(smok\w*|smkr?s?|tobacco|nicotine)"
_NONSMOKERS = re.compile(
    rf"\b((non|never|no|not|not a|(?<!\b[ys] )n|without|excl\w*|not including|non users? of) ?{_HABIT}|"
    rf"{_HABIT} ?(free|excluded|non users?)|{_HABIT} (no?|none|never)$|"
    r"nicht ?raucher\w*|non ?fum\w+|no fumador\w*|niet ?rokers?|(non|n) ?sm|ns|^(non|n) s$)\b"
)
_SMOKERS = re.compile(
    r"\b(smokers?|smoking|smokes|smkr?s?|tobacco|nicotine|raucher\w*|fumeu\w+|fumador\w*|fumatori|rokers?|sm)\b"
)
_NEITHER = re.compile(
    r"\b(smok\w+|tobacco) (distinct\w*|status|unknown|blend\w*|combined)|\b(ex|former|uni) ?(smok\w+|smkr?s?)|"
    r"(?<!non )\b(smoker|smoking|tobacco) (aggregate\w*|composite|neutral)|\b(by|over) (smoking|tobacco)|\bpub ns\b"
)
"""Phrases that only seem to name one. In the Society of Actuaries' PubNS tables, NS stands for non-safety."""
_BLEND_OF_SMOKERS = re.compile(
    r"\d ?% (non.?)?(smok|tobacco)|regardless|irrespective|(?<!not )\bincl\w*\.? (of |both )?(non.?)?smokers|"
    r"(?<![-\w])(?<!ex )(?<!former )smokers (are )?included",
    re.I,
)
_CROSS_REFERENCE = re.compile(
    r"(^|(?<=[.,;:(\u2013])|(?<= -)) *("
    r"for [^.,;:()]+[,:]? (please )?(see|use the|refer to)\b[^.;()]*|see [^;()]+ for [^.,;()]*|"
    r"((?! - )[^.,;:(\u2013])+ (is|are) (\w+ )?(elsewhere|(in|on) (a separate|another|the other) \w+))",
    re.I,
)
"""A remark that sends the reader to the table for other lives."""
_INITIALS = {"s": "smoker", "t": "smoker", "y": "smoker", "n": "nonsmoker", "nt": "nonsmoker"}
_OTHER_STATUS = {"smoker": "nonsmoker", "nonsmoker": "smoker"}
_ANSWERS = dict.fromkeys(("y", "yes", "true", "1"), True) | dict.fromkeys(("n", "no", "false", "0"), False)
_AGE_BASES: dict[AgeBasis, str] = {
    "nearest_birthday": r"anb|age nearest|nearest (birthday|age)",
    "last_birthday": r"alb|last birthday",
    "next_birthday": r"next birthday",
    "exact": r"age exact|exact age",
}


def class_words(name: str) -> str:
    """One spelling for a sex or class: "qx Women", "F" and "female" are the same."""
    plain = words(name).replace("non smoker", "nonsmoker").replace("smokers", "smoker")
    plain = re.sub(rf"\b({CENTRAL_RATE})\b", "", plain)
    plain = re.sub(r"\b(q ?x?|l ?x|mortality|death|rates?|probability)\b", "", plain)
    return " ".join(sex_in(word) or _LETTERS.get(word, word) for word in plain.split())


def sex_in(*texts: str) -> str | None:
    """The sex named by the first of these texts that names just one, unless any speaks of a blend."""
    if any(_BOTH_SEXES.search(text) for text in texts):
        return None
    for text in texts:
        named = [sex for sex, pattern in _SEXES.items() if re.search(rf"\b({pattern})\b", words(text))]
        if len(named) == 1:
            return named[0]
    return None


def smoking_in(*texts: str) -> str | None:
    """smoker or nonsmoker, from the first of these texts that names just one, unless a blend comes first."""
    for text in texts:
        if _BLEND_OF_SMOKERS.search(text):
            return None
        rest, nonsmokers = _NONSMOKERS.subn("|", _NEITHER.sub("|", words(text)))
        names_smokers = bool(_SMOKERS.search(rest))
        if names_smokers != bool(nonsmokers):
            return "smoker" if names_smokers else "nonsmoker"
    return None


def without_cross_references(titles: list[str]) -> list[str]:
    """The lines of a title, less remarks such as "for smokers see the other file"."""
    return [_CROSS_REFERENCE.sub(" ", title) for title in titles]


def smoking_in_titles(titles: list[str]) -> str | None:
    """What a title's lines say of smoking together or, if they name both kinds, what the first to name any says."""
    whole = " ".join(titles)
    if _BLEND_OF_SMOKERS.search(whole):
        return None
    naming = [title for title in titles if _SMOKERS.search(words(title)) or _NONSMOKERS.search(words(title))]
    return smoking_in(whole, *naming[:1])


def smoking_of_classes(labels: list[str], heading: str) -> list[str]:
    """What each class says of smoking, or "". Under a heading such as Smoker, a yes or a no says it too.

    An S stands for smoker under such a heading, or beside NS. Elsewhere it may be Standard.
    """
    asked = smoking_in(heading) or ("smoker" if re.match(r"smok|tobacco", words(heading)) else None)
    is_about_smoking = bool(asked) or any(words(label) in ("ns", "n s") for label in labels)
    statuses = []
    for label in labels:
        code = words(label)
        if asked and code in _ANSWERS:
            statuses.append(asked if _ANSWERS[code] else _OTHER_STATUS[asked])
        elif is_about_smoking and code == "s":
            statuses.append("smoker")
        else:
            statuses.append(smoking_in(label) or "")
    return statuses


def smoking_by_initial(label: str) -> str:
    """What a class such as S or N may say of smoking, or ""."""
    return _INITIALS.get(words(label), "")


def age_basis_in(text: str) -> AgeBasis | None:
    named = [basis for basis, pattern in _AGE_BASES.items() if re.search(rf"\b({pattern})\b", words(text))]
    return named[0] if len(named) == 1 else None
