"""The columns that one reading of a file leaves, which another reading of it may yet use."""

from dataclasses import dataclass

from alm_cli.errors import listing
from alm_cli.loaders.headings import as_yaml, quoted
from alm_cli.loaders.reading import Reading
from alm_cli.spec.document import At
from alm_cli.spec.tables import Table


@dataclass(eq=False)
class UnusedColumns:
    """One table's unused columns, and what its reading says of them."""

    reading: Reading
    options: Table
    at: At
    label: str
    place: tuple[object, ...]
    """The table's file, sheet, title and row of headings, which tell it from any other."""
    used: set[str]
    unread: list[str]
    doubtful: dict[int, str]
    """The headings of the unread columns that are not known to be harmless, by position."""
    fields_not_found: list[str]
    _fact: str = ""
    _warning: str = ""

    def report(self) -> None:
        """Puts the note and the warning in the reading, in place of any that it put there before."""
        fact = f"columns not used: {listing(map(quoted, self.unread))}" if self.unread else ""
        warning = self._complaint() if self.doubtful else ""
        _replace(self.reading.facts, self._fact, fact)
        _replace(self.reading.warnings, self._warning, warning)
        self._fact = fact
        self._warning = warning

    def allow_for(self, other: "UnusedColumns") -> None:
        """Drops the columns that another reading of this table uses. If it takes other rows, the warning stands."""
        self.unread = [heading for heading in self.unread if heading not in other.used]
        if other.options.where in ({}, self.options.where) and other.options.exclude in (None, self.options.exclude):
            self.doubtful = {index: heading for index, heading in self.doubtful.items() if heading not in other.used}
        self.report()

    def _complaint(self) -> str:
        headings = list(self.doubtful.values())
        shown = [quoted(heading) if heading else f"column {index + 1}" for index, heading in self.doubtful.items()]
        ignoring = listing(map(as_yaml, [*self.options.ignored_headings, *headings]), 1000)
        cure = self.at.add(f"ignore: [{ignoring}]" if all(headings) else "ignore: others")
        mapping = ""
        if self.fields_not_found and all(headings):
            lacking = listing(self.fields_not_found, 30)
            mapping = f"\nIf one is a field that we read, map it under columns. Those not found are {lacking}."
        return (
            f"{self.label}: these columns are not used, so the figures take no account of them: {listing(shown, 20)}. "
            f"If they do not matter: {cure}{mapping}"
        )


def _replace(lines: list[str], old: str, new: str) -> None:
    """An empty text stands for no line."""
    position = lines.index(old) if old in lines else len(lines)
    lines[position : position + 1] = [new] if new and (new == old or new not in lines) else []
