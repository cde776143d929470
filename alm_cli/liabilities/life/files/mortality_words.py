"""What the words around a mortality table say of it."""

import re

from alm_cli.liabilities.life.mortality import AgeBasis
from alm_cli.loaders.headings import words

_SEXES = {
    "male": r"males?|m[ae]n|hommes?|hombres?|manner|mannlich|mannen",
    "female": r"females?|wom[ae]n|femmes?|mujer(es)?|frauen|weiblich|vrouwen",
}
_LETTERS = {"m": "male", "f": "female"}
_BOTH_SEXES = re.compile(r"\d ?% (fe)?male|blend|unisex", re.I)
_AGE_BASES: dict[AgeBasis, str] = {
    "nearest_birthday": r"anb|age nearest|nearest (birthday|age)",
    "last_birthday": r"alb|last birthday",
    "next_birthday": r"next birthday",
    "exact": r"age exact|exact age",
}


def class_words(name: str) -> str:
    """One spelling for a sex or class: "qx Women", "F" and "female" are the same."""
    plain = words(name).replace("non smoker", "nonsmoker").replace("smokers", "smoker")
    plain = re.sub(r"\b(q ?x?|l ?x|mortality|death|rates?|probability)\b", "", plain)
    return " ".join(sex_in(word) or _LETTERS.get(word, word) for word in plain.split())


def sex_in(text: str) -> str | None:
    """The one sex that the text names."""
    named = [sex for sex, pattern in _SEXES.items() if re.search(rf"\b({pattern})\b", words(text))]
    return named[0] if len(named) == 1 and not _BOTH_SEXES.search(text) else None


def age_basis_in(text: str) -> AgeBasis | None:
    named = [basis for basis, pattern in _AGE_BASES.items() if re.search(rf"\b({pattern})\b", words(text))]
    return named[0] if len(named) == 1 else None
