"""What the words around a mortality table, or a policy's class, say of smoking. A status is smoker or nonsmoker."""

import re

from alm_cli.loaders.text import words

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
"""Phrases that only seem to name a status. In the Society of Actuaries' PubNS tables, NS stands for non-safety."""
_BLEND_OF_SMOKERS = re.compile(
    r"\d ?% (non.?)?(smok|tobacco)|regardless|irrespective|(?<!not )\bincl\w*\.? (of |both )?(non.?)?smokers|"
    r"(?<![-\w])(?<!ex )(?<!former )smokers (are )?included",
    re.I,
)
_STATUS_OF_INITIAL = {"s": "smoker", "t": "smoker", "y": "smoker", "n": "nonsmoker", "nt": "nonsmoker"}
_OTHER_STATUS = {"smoker": "nonsmoker", "nonsmoker": "smoker"}
_YES = ("y", "yes", "true", "1")
_NO = ("n", "no", "false", "0")


def smoking_in(*texts: str) -> str | None:
    """The status named by the first of these texts that names just one, unless a blend comes first."""
    for text in texts:
        if _BLEND_OF_SMOKERS.search(text):
            return None
        # Each phrase is struck out once it is recognised, since "non smoker" contains "smoker".
        remaining = _NEITHER.sub("|", words(text))
        remaining, mentions_of_nonsmokers = _NONSMOKERS.subn("|", remaining)
        names_nonsmokers = mentions_of_nonsmokers > 0
        names_smokers = bool(_SMOKERS.search(remaining))
        if names_smokers != names_nonsmokers:
            return "smoker" if names_smokers else "nonsmoker"
    return None


def smoking_in_titles(titles: list[str]) -> str | None:
    """The status that a title's lines name together or, if they name both, that of the first line to name any."""
    all_lines = " ".join(titles)
    if _BLEND_OF_SMOKERS.search(all_lines):
        return None
    lines_on_smoking = [line for line in titles if _SMOKERS.search(words(line)) or _NONSMOKERS.search(words(line))]
    return smoking_in(all_lines, *lines_on_smoking[:1])


def smoking_of_classes(labels: list[str], heading: str) -> list[str]:
    """The status that each class names, or "". Under a heading such as Smoker, a yes or a no names one too.

    An S stands for smoker under such a heading, or beside NS. Elsewhere it may be Standard.
    """
    status_if_yes = smoking_in(heading)
    if not status_if_yes and re.match(r"smok|tobacco", words(heading)):
        status_if_yes = "smoker"
    is_about_smoking = bool(status_if_yes) or any(words(label) in ("ns", "n s") for label in labels)

    statuses = []
    for label in labels:
        code = words(label)
        if status_if_yes and code in _YES:
            statuses.append(status_if_yes)
        elif status_if_yes and code in _NO:
            statuses.append(_OTHER_STATUS[status_if_yes])
        elif is_about_smoking and code == "s":
            statuses.append("smoker")
        else:
            statuses.append(smoking_in(label) or "")
    return statuses


def smoking_by_initial(label: str) -> str:
    """The status that a class such as S or N may stand for, or ""."""
    return _STATUS_OF_INITIAL.get(words(label), "")
