"""What the words around a table of mortality say that its numbers are."""

import re
from collections.abc import Iterable
from pathlib import PurePath
from typing import Literal

from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words

Quantity = Literal["probabilities", "central rates", "forces of mortality", "death rates", "deaths", "exposures"]
"""What a table may hold. Death rates are central rates to a demographer, and often probabilities to an actuary."""

CENTRAL_RATE = r"central ((death|mortality) )?rates?( of (death|mortality))?|n? ?m ?x"
FORCE = r"forces? of mortality|hazards?( rates?)?|(mortality )?intensit(y|ies)|mu ?x|μ ?x"
_PATTERNS: dict[Quantity, str] = {
    "probabilities": r"n? ?q( ?[xy])?|probabilit\w+|\w*wahrscheinlichkeit\w*|quotients?|initial (rates?|expos\w+)",
    "central rates": (
        rf"{CENTRAL_RATE}|death rates (period|cohort) \d+x\d+|per (\d+ )*(person years?|(mid year )?population)|"
        r"deaths (per|over|divided by) (central )?exposures?|taux centra(l|ux)|tasas? central(es)?"
    ),
    "forces of mortality": FORCE,
    "death rates": (
        r"death ?rates?|(age specific|crude) (mortality )?rates?|deaths per \w+|"
        r"sterbe(rate|ziffer)n?"
    ),
    "deaths": r"deaths|death counts?|sterbefalle|gestorbene|deces|defunciones",
    "exposures": r"exposures?|exposed to risk|person years|population (size|estimates?)",
}
"""The words for each quantity, in the order in which they are tried."""
_MEXICO = r"\bMX\b(?=.*[a-z])|(?<=[a-z] )MX\b"
"""MX in capitals among other words is Mexico, and not the central rate."""
_DEATHS_SLASH_EXPOSURE = r"(?i)deaths? ?/ ?(?=(central )?exposure)"
_LONGEST_REMARK = 200
"""The number of characters beyond which a title or a note may mention other things in passing."""


def quantities_in(text: str) -> list[Quantity]:
    """The quantities that a title or heading names. Words count once: "deaths per 1,000" are not counts of deaths."""
    text = re.sub(_MEXICO, " ", text)
    text = re.sub(_DEATHS_SLASH_EXPOSURE, "deaths over ", text)

    unmatched_words = words(text)
    quantities: list[Quantity] = []
    for quantity, pattern in _PATTERNS.items():
        unmatched_words, match_count = re.subn(rf"\b({pattern})\b", "|", unmatched_words)
        if match_count:
            quantities.append(quantity)

    if "central rates" in quantities:
        return [quantity for quantity in quantities if quantity in ("probabilities", "central rates")]
    return quantities


def first_naming_a_quantity(texts: Iterable[str]) -> tuple[str, list[Quantity]]:
    """The first of these texts that names any quantity, and those that it names. Both are empty if none does."""
    for text in texts:
        quantities = quantities_in(text)
        if quantities:
            return text, quantities
    return "", []


def titles_of(table: Table) -> list[str]:
    """What a table is called, the most telling first: its titles together, its sheet's name and its file's."""
    titles = [title for title in table.titles if len(title) <= _LONGEST_REMARK]
    file_name = PurePath(table.source.options.file or "").stem
    return [" ".join(titles), table.sheet.name, file_name]


def notes_of(table: Table) -> list[str]:
    """The notes under a table, without any that are long enough to mention other things in passing."""
    return [note for note in table.footnotes if len(note) <= _LONGEST_REMARK]
