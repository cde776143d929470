"""What the words around a mortality table say of its sex, its class and how it counts ages."""

import re

from alm_cli.liabilities.life.mortality_table import AgeBasis
from alm_cli.loaders.text import words
from alm_cli.scenarios.longevity.files import CENTRAL_RATE

OTHER_SEX = {"male": "female", "female": "male"}

_SEXES = {
    "male": r"males?|m[ae]n|hommes?|hombres?|manner|mannlich|mannen",
    "female": r"females?|wom[ae]n|femmes?|mujer(es)?|frauen|weiblich|vrouwen",
}
_SEX_OF_INITIAL = {"m": "male", "f": "female"}
_BOTH_SEXES = re.compile(r"\d ?% (fe)?male|blend|unisex", re.I)
_CROSS_REFERENCE = re.compile(
    r"(^|(?<=[.,;:(\u2013])|(?<= -)) *("
    r"for [^.,;:()]+[,:]? (please )?(see|use the|refer to)\b[^.;()]*|see [^;()]+ for [^.,;()]*|"
    r"((?! - )[^.,;:(\u2013])+ (is|are) (\w+ )?(elsewhere|(in|on) (a separate|another|the other) \w+))",
    re.I,
)
"""A remark that sends the reader to the table for other lives."""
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
    return " ".join(sex_in(word) or _SEX_OF_INITIAL.get(word, word) for word in plain.split())


def sex_in(*texts: str) -> str | None:
    """The sex named by the first of these texts that names just one, unless any speaks of a blend."""
    if any(_BOTH_SEXES.search(text) for text in texts):
        return None
    for text in texts:
        sexes = [sex for sex, pattern in _SEXES.items() if re.search(rf"\b({pattern})\b", words(text))]
        if len(sexes) == 1:
            return sexes[0]
    return None


def sex_of_class(name: str) -> str | None:
    """The sex in a heading, label or key that names a class. Unlike in a title, M and F count."""
    return sex_in(class_words(name))


def without_cross_references(titles: list[str]) -> list[str]:
    """The lines of a title, less remarks such as "for smokers see the other file"."""
    return [_CROSS_REFERENCE.sub(" ", title) for title in titles]


def age_basis_in(text: str) -> AgeBasis | None:
    """The way of counting ages that a text names, if it names just one."""
    bases = [basis for basis, pattern in _AGE_BASES.items() if re.search(rf"\b({pattern})\b", words(text))]
    return bases[0] if len(bases) == 1 else None
