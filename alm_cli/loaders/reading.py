"""The record of how an input was read."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from alm_cli.loaders.headings import CURRENCY_CODES

_CURRENCY = re.compile(rf"(?<![A-Za-z])[kmT]?({CURRENCY_CODES})(?:m|k|bn)?(?![A-Za-z])|(€|£|US\$)")
_SAME_CURRENCY = {"€": "EUR", "£": "GBP", "US$": "USD", "RMB": "CNY"}


def currencies_in(text: str) -> list[str]:
    """The codes of those that a heading or label names. $ and ¥ could each be several, so they name none."""
    return [_SAME_CURRENCY.get(code or symbol, code) for code, symbol in _CURRENCY.findall(text)]


@dataclass(eq=False)
class Reading:
    """What `alm validate` shows and the manifest keeps."""

    key: str
    file: str | None = None
    sha256: str | None = None
    facts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    path: Path | None = None
    content: bytes = b""
    currencies: dict[str, str] = field(default_factory=dict)
    """Each currency that the table says it is in, with where it says so."""
    holds_money: bool = False

    def note(self, fact: str) -> None:
        if fact not in self.facts:
            self.facts.append(fact)

    def note_currencies(self, text: str, place: str) -> None:
        for code in currencies_in(text):
            self.currencies.setdefault(code, place)
