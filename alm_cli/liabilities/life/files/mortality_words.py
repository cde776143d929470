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
_NONSMOKERS = re.compile(
    r"\b((non|never|no|not) ?(smok\w+|tobacco|nicotine)|nicht ?raucher\w*|non ?fum\w+|no fumador\w*|niet ?rokers?|ns)\b"
)
_SMOKERS = re.compile(r"\b(smokers?|smoking|tobacco|nicotine|raucher\w*|fumeu\w+|fumador\w*|fumatori|rokers?|sm)\b")
_NEITHER = re.compile(
    r"\b(smok\w+|tobacco) (distinct|status|unknown|blend\w*|combined)|\b(ex|former|uni) ?smok\w+|\bpub ns\b"
)
"""Phrases that only seem to name one. In the Society of Actuaries' PubNS tables, NS stands for non-safety."""
_BLEND_OF_SMOKERS = re.compile(r"\d ?% (non.?)?(smok|tobacco)|regardless|irrespective", re.I)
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


def smoking_of_policy(label: str, heading: str) -> str | None:
    """What a policy's class says of smoking. Under a heading such as Smoker, a yes or a no says it too."""
    code = words(label)
    asked = "smoker" if re.match(r"smok|tobacco", words(heading)) else smoking_in(heading)
    if asked and code in _ANSWERS:
        return asked if _ANSWERS[code] else _OTHER_STATUS[asked]
    if asked and code == "s":
        return "smoker"
    return smoking_in(label)


def age_basis_in(text: str) -> AgeBasis | None:
    named = [basis for basis, pattern in _AGE_BASES.items() if re.search(rf"\b({pattern})\b", words(text))]
    return named[0] if len(named) == 1 else None
