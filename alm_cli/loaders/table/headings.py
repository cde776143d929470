"""What a column's heading means, in any case or spelling."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

CURRENCY_CODES = (
    "AED|ARS|AUD|BGN|BMD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK|JPY|KRW|MXN|MYR|NGN|NOK|NZD|"
    "PHP|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|USD|ZAR"
)
_UNIT_WORDS = re.compile(
    rf"( (in|en|{CURRENCY_CODES.lower()}|euros?|dollars?|[tkm]({CURRENCY_CODES.lower()})|pct|percent|perc|bps?|pa|"
    r"p a|000s?|"
    r"k|m|mn"
    r"|bn|mio|tsd|thousands?|millions?|billions?|years?|yrs?|y|jahren?|months?|quarters?|days?|decimal))+$"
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
