"""The record of how an input was read."""

from dataclasses import dataclass, field
from pathlib import Path

from alm_cli.loaders.currency_codes import currencies_in


@dataclass(eq=False)
class Reading:
    """The record of one input, which `alm validate` shows and the manifest keeps."""

    key: str
    """The spec's key for the input, such as liabilities[0].cash_flows."""
    file: str | None = None
    """The file's path as the spec writes it."""
    sha256: str | None = None
    facts: list[str] = field(default_factory=list)
    """What the reader found, and how it took it."""
    warnings: list[str] = field(default_factory=list)
    path: Path | None = None
    """Where the content came from. A table from Python has only the name under which it will be kept."""
    content: bytes = b""
    currencies: dict[str, str] = field(default_factory=dict)
    """Each currency that the table says it is in, with where it says so."""
    holds_money: bool = False

    def note(self, fact: str) -> None:
        """Records a fact, once."""
        if fact not in self.facts:
            self.facts.append(fact)

    def note_currencies(self, text: str, place: str) -> None:
        """Records the currencies that some text names, each with the first place that named it."""
        for code in currencies_in(text):
            self.currencies.setdefault(code, place)
