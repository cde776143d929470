"""The columns that one reading of a file leaves, which another reading of it may yet use."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from alm_cli.errors import listing
from alm_cli.loaders.reading import Reading
from alm_cli.loaders.text import as_yaml, quoted
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.tables import TableOptions


class TableIdentity(NamedTuple):
    """Where a table is, which tells it from any other."""

    path: Path | None
    sheet_name: str
    title: str | None
    header_row: int


@dataclass(eq=False)
class UnusedColumns:
    """One table's unused columns, and what its reading says of them."""

    reading: Reading
    options: TableOptions
    at: KeyPath
    label: str
    identity: TableIdentity
    used_headings: set[str]
    unused_headings: list[str]
    doubtful_headings: dict[int, str]
    """The headings of the unused columns that are not known to be harmless, by position."""
    fields_not_found: list[str]
    _fact: str = ""
    _warning: str = ""

    def report(self) -> None:
        """Puts the note and the warning in the reading, in place of any that it put there before."""
        fact = f"columns not used: {listing(map(quoted, self.unused_headings))}" if self.unused_headings else ""
        warning = self._complaint() if self.doubtful_headings else ""
        _replace_line(self.reading.facts, old=self._fact, new=fact)
        _replace_line(self.reading.warnings, old=self._warning, new=warning)
        self._fact = fact
        self._warning = warning

    def allow_for(self, other: "UnusedColumns") -> None:
        """Drops the columns that another reading of this table uses. If it takes other rows, the warning stands."""
        self.unused_headings = [heading for heading in self.unused_headings if heading not in other.used_headings]
        keeps_our_rows = other.options.where in ({}, self.options.where)
        excludes_no_more = other.options.exclude in (None, self.options.exclude)
        if keeps_our_rows and excludes_no_more:
            self.doubtful_headings = {
                index: heading
                for index, heading in self.doubtful_headings.items()
                if heading not in other.used_headings
            }
        self.report()

    def _complaint(self) -> str:
        """The warning, with the setting that would ignore the columns. One with no heading cannot be named there."""
        headings = list(self.doubtful_headings.values())
        shown = [
            quoted(heading) if heading else f"column {index + 1}" for index, heading in self.doubtful_headings.items()
        ]
        to_ignore = listing(map(as_yaml, [*self.options.ignored_headings, *headings]), most=1000)
        cure = self.at.cure_by_adding(f"ignore: [{to_ignore}]" if all(headings) else "ignore: others")
        if self.fields_not_found and all(headings):
            fields = listing(self.fields_not_found, most=30)
            cure += f"\nIf one is a field that we read, map it under columns. Those not found are {fields}."
        return (
            f"{self.label}: these columns are not used, so the figures take no account of them: "
            f"{listing(shown, most=20)}. If they do not matter: {cure}"
        )


def _replace_line(lines: list[str], old: str, new: str) -> None:
    """Puts the new line where the old one was, or at the end, without repeating it. An empty text is no line."""
    is_wanted = bool(new) and (new == old or new not in lines)
    position = len(lines)
    if old in lines:
        position = lines.index(old)
        del lines[position]
    if is_wanted:
        lines.insert(position, new)
