"""How a loader describes the table that it wants: its kind, and the headings of its columns."""

import re
from dataclasses import dataclass

from alm_cli.loaders.currency_codes import CURRENCY_CODES
from alm_cli.loaders.text import words

NO_MATCH = 0
SYNONYM = 1
OUR_NAME = 2

_TRAILING_UNITS = re.compile(
    rf"( (in|en|{CURRENCY_CODES.lower()}|euros?|dollars?|[tkm]({CURRENCY_CODES.lower()})|pct|percent|perc|bps?|pa|"
    r"p a|000s?|k|m|mn|bn|mio|tsd|thousands?|millions?|billions?|"
    r"years?|yrs?|y|jahren?|months?|mths?|quarters?|days?|decimal))+$"
)
_BRACKETED = re.compile(r"[(\[].*?[)\]]")


@dataclass(frozen=True)
class Field:
    """A column that a loader looks for."""

    name: str
    """Our name for the column, as used in `columns` and `units`."""
    synonyms: str = ""
    """A regular expression over the heading's `words`."""
    unless: str = ""
    """A regular expression for words that make the column another thing, even in brackets."""

    def closeness(self, heading: str) -> int:
        """How well a heading names this field: 2 for our own name, 1 for a synonym, and otherwise 0.

        Words in brackets, and units after the name, do not count against a heading.
        """
        if self.unless and re.search(rf"\b({self.unless})\b", words(heading)):
            return NO_MATCH

        unbracketed = words(_BRACKETED.sub(" ", heading))
        spellings = [words(heading), unbracketed, _TRAILING_UNITS.sub("", unbracketed)]
        if any(spelling.replace(" ", "") == self.name.replace("_", "") for spelling in spellings):
            return OUR_NAME
        if self.synonyms and any(re.fullmatch(self.synonyms, spelling) for spelling in spellings):
            return SYNONYM
        return NO_MATCH


@dataclass(frozen=True)
class TableKind:
    """A kind of table: what the reader needs to know of it, so as to account for all that its loader leaves."""

    wanted: str
    """The headings that the table must have, in words for a message."""
    fields: tuple[Field, ...] = ()
    harmless: str = ""
    """A regular expression over `words`, for headings that cannot bear on the figures. Names and notes never do."""
    holds_money: bool = False
    """Whether the rows are amounts that will be added up, so that they must be in one currency."""
    other_meanings: tuple[tuple[str, str], ...] = ()
    """Patterns over a title's `words` that say the table holds something else, each with what it is taken to hold."""
    has_spare_columns: bool = False
    """Whether such files often have columns for kinds of row that they lack. An empty one is then no rival."""
    picks_table: bool = False
    """Whether the loader applies the option `table` itself."""
    is_published: bool = False
    """Whether the layout is a publisher's, in which the loader knows what every other sheet, row and column is."""


PUBLISHED = TableKind("the publisher's table", is_published=True)
