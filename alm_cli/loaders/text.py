"""Comparing headings and labels in any case or spelling, and showing them in messages."""

import json
import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def words(heading: str) -> str:
    """The text as lower-case words without accents or punctuation: PaymentDate and "payment_date " are the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    decomposed = unicodedata.normalize("NFKD", spaced)
    unaccented = "".join(character for character in decomposed if not unicodedata.combining(character))
    return " ".join(re.findall(r"[^\W_]+", unaccented.casefold()))


def same_text(first: str, second: str) -> bool:
    """Whether two texts differ at most in case and spacing."""
    return fold_case(first) == fold_case(second)


def fold_case(text: str) -> str:
    """The text in lower case with single spaces, keeping its accents and punctuation."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def comparable_label(label: str) -> str:
    """A cell's text as options are matched against it: in any case, and with 2015.0 the same as 2015."""
    return fold_case(re.sub(r"^(-?\d+)\.0+$", r"\1", label))


def shortened(text: str, limit: int) -> str:
    """The text, cut off with an ellipsis if it reaches `limit` characters."""
    return text if len(text) < limit else text[: limit - 3] + "..."


def quoted(text: str) -> str:
    """The text in quotes, on one line and shortened, for a message."""
    one_line = " ".join(text.split())
    return f'"{shortened(one_line, 50)}"'


def as_yaml(text: str) -> str:
    """The whole text, quoted and escaped, for a cure that the user will paste into a spec."""
    return json.dumps(text, ensure_ascii=False)
