"""What a column's heading means, in any case or spelling."""

import json
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

CURRENCY_CODES = (
    "AED|ARS|AUD|BGN|BMD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EUR|GBP|HKD|HRK|HUF|IDR|ILS|INR|ISK|JPY|KRW|MXN|MYR|NGN|"
    "NOK|NZD|PHP|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|USD|ZAR"
)
_UNIT_WORDS = re.compile(
    rf"( (in|en|{CURRENCY_CODES.lower()}|euros?|dollars?|[tkm]({CURRENCY_CODES.lower()})|pct|percent|perc|bps?|pa|"
    r"p a|000s?|"
    r"k|m|mn"
    r"|bn|mio|tsd|thousands?|millions?|billions?|years?|yrs?|y|jahren?|months?|mths?|quarters?|days?|decimal))+$"
)


@lru_cache(maxsize=4096)
def words(heading: str) -> str:
    """Lower-case words without accents or punctuation: PaymentDate and "payment_date " are the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def same_text(first: str, second: str) -> bool:
    return folded(first) == folded(second)


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def comparable(label: str) -> str:
    """A cell's text as options are matched against it: in any case, and with 2015.0 the same as 2015."""
    return folded(re.sub(r"^(-?\d+)\.0+$", r"\1", label))


def quoted(text: str) -> str:
    """Shortened, for a message."""
    text = " ".join(text.split())
    return f'"{text if len(text) < 50 else text[:47] + "..."}"'


def as_yaml(text: str) -> str:
    """Whole and escaped, for a cure that the user will paste into a spec."""
    return json.dumps(text, ensure_ascii=False)


@dataclass(frozen=True)
class Field:
    """A column that a loader looks for."""

    name: str
    """Ours, as used in `columns` and `units`."""
    synonyms: str = ""
    """A regular expression over the heading's `words`."""
    unless: str = ""
    """Words that make it another thing, even in brackets."""

    def closeness(self, heading: str) -> int:
        """2 for our own name, 1 for a synonym, else 0. Units after the name do not count against it."""
        if self.unless and re.search(rf"\b({self.unless})\b", words(heading)):
            return 0
        unbracketed = words(re.sub(r"[(\[].*?[)\]]", " ", heading))
        names = words(heading), unbracketed, _UNIT_WORDS.sub("", unbracketed)
        if any(name.replace(" ", "") == self.name.replace("_", "") for name in names):
            return 2
        return int(bool(self.synonyms) and any(re.fullmatch(self.synonyms, name) for name in names))


@dataclass(frozen=True)
class Kind:
    """A kind of table: what the reader needs to know of it, so as to account for all that its loader leaves."""

    wanted: str
    """The headings that it must have, in words."""
    fields: tuple[Field, ...] = ()
    harmless: str = ""
    """A regular expression over `words`, for headings that cannot bear on the figures. Names and notes never do."""
    holds_money: bool = False
    """Its rows are amounts that will be added up, so they must be in one currency."""
    other_meanings: tuple[tuple[str, str], ...] = ()
    """Patterns over a title's `words` that say the table holds something else, each with what it is taken to hold."""
    has_spare_columns: bool = False
    """Its files often have columns for kinds of row that they do not hold, so an empty one is no rival for a field."""
    picks_table: bool = False
    """The loader applies the option `table` itself."""
    is_published: bool = False
    """The layout is a publisher's, in which the loader knows what every other sheet, row and column is."""


PUBLISHED = Kind("the publisher's table", is_published=True)
