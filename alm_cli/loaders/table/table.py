"""Finding the table within a sheet: its headings, its columns, and which of its rows are data."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import InputError, counted, listing, suggest
from alm_cli.loaders.table.column import Column
from alm_cli.loaders.table.headings import Field, folded, same_text, words
from alm_cli.loaders.table.numerals import looks_like_number
from alm_cli.loaders.table.sheet import Cells, Sheet, blanks
from alm_cli.loaders.table.source import Source
from alm_cli.loaders.table.times import is_time

TOTAL = (
    r"(grand |sub[- ]?)?totals?|sum|summe|zwischensumme|gesamt(summe)?|insgesamt|totaa?le?|somme|razem|итого|合计|合計"
)
_TOTAL_INITIALS = "gGsStTzZiIrRиИ合"
_NOTE = re.compile(
    r"#(?![A-Z/]+[!?0]|N/A)|[*†‡©¹²³]|```|\(\w\) |(source|notes?|quelle|generated|exported|printed)\b", re.I
)
_LAST_HEADER_ROW = 200
_FREE_TEXT = ("name", "note", "notes", "comment", "description", "id", "isin")

Recogniser = Callable[[list[str]], bool]
"""Says whether a row is the headings."""


def match(source: Source, headings: Sequence[str], field: Field) -> list[int]:
    """The columns with the best claim to be this field. The spec's `columns` overrules every synonym."""
    mapped = source.options.columns
    if field.name in mapped:
        return _named(headings, mapped[field.name])
    taken = {index for theirs in mapped.values() for index in _named(headings, theirs)}
    closeness = [0 if index in taken else field.closeness(heading) for index, heading in enumerate(headings)]
    best = max(closeness, default=0)
    return [index for index, value in enumerate(closeness) if value == best > 0]


def _named(headings: Sequence[str], name: str) -> list[int]:
    exact = [index for index, heading in enumerate(headings) if same_text(heading, name)]
    return exact or [index for index, heading in enumerate(headings) if words(name) and words(heading) == words(name)]


class Table:
    def __init__(self, source: Source, sheet: Sheet, header: int, headings: list[str]) -> None:
        self.source, self.sheet, self.header, self.headings = source, sheet, header, headings
        self.totals: Indices = np.empty(0, np.intp)
        """Rows that are totals of others: to be checked, never counted."""
        self.titles = [" ".join(filter(None, sheet.row(row))) for row in range(header) if any(sheet.row(row))]
        self.footnotes: list[str] = []
        self._hints, self._used = list(headings), set[int]()
        filled = np.logical_or.reduce([cells.filled for cells in sheet.columns])
        filled[: header + 1] = False
        self.rows: Indices = np.flatnonzero(filled)
        source.reading.note(sheet.kind + (f"; headings on {sheet.line(header)}" if header > 0 else ""))
        if others := [name for name in source.sheet_names if f'"{name}"' not in sheet.kind]:
            source.reading.note(f"other sheets: {listing(others, 4)}")
        if self.titles:
            source.reading.note(f"above the headings, not data: {listing((_quoted(t) for t in self.titles), 3)}")
        if empty := int(self.rows.max(initial=header)) - header - len(self.rows):
            source.reading.note(f"{counted(empty, 'empty row')} passed over")
        self._filter()

    def find(self, field: Field, ignoring: int | None = None) -> int | None:
        found = match(self.source, ["" if i == ignoring else heading for i, heading in enumerate(self.headings)], field)
        if len(found) > 1:
            names = " and ".join(f'"{self.headings[index]}"' for index in found)
            cure = self.source.at.add(f'columns: {{{field.name}: "{self.headings[found[0]]}"}}')
            same = same_text(self.headings[found[0]], self.headings[found[1]])
            raise InputError(
                f"{self.place}: {names} could each be the {field.name}.\n" + ("Rename one." if same else cure)
            )
        if not found and (name := self.source.options.columns.get(field.name)):
            self.named(name, "columns")
        return found[0] if found else None

    def require(self, field: Field) -> int:
        if (index := self.find(field)) is None:
            raise InputError(
                f"{self.place}: no column gives the {field.name}; the headings are {self.listed()}.\n"
                + self.source.at.add(f"columns: {{{field.name}: HEADING}}")
            )
        return index

    def named(self, name: str, option: str) -> int:
        """The column that one of the spec's options names."""
        if len(found := _named(self.headings, name)) != 1:
            cure = "Rename one." if found else suggest(name, filter(None, self.headings))
            raise InputError(
                f'{self.source.at / option}: {self.sheet.label} has {len(found) or "no"} columns "{name}". {cure}'
            )
        return found[0]

    @property
    def place(self) -> str:
        return self.sheet.label + (f", {self.sheet.line(self.header)}" if not self.sheet.has_headings else "")

    def listed(self) -> str:
        return listing((f'"{heading}"' for heading in self.headings if heading), 12)

    def unused(self) -> list[int]:
        """Headed columns that nothing has read."""
        return [index for index, heading in enumerate(self.headings) if heading and index not in self._used]

    def is_numeric(self, index: int) -> bool:
        cells = self.sheet.columns[index].take(self.rows)
        return any(looks_like_number(cells[int(row)]) for row in np.flatnonzero(cells.filled)[:50])

    def optional(self, field: Field) -> Column | None:
        index = self.find(field)
        return None if index is None else self.column(index, field.name)

    def column(self, index: int, name: str, rows: Indices | None = None) -> Column:
        chosen, heading = self.rows if rows is None else rows, self.headings[index] or f"{index + 1}"
        self._used.add(index)

        def place(row: int) -> str:
            return f'{self.sheet.label}, {self.sheet.line(chosen[row])}, column "{heading}"'

        cells = self.sheet.columns[index].take(chosen)
        return Column(self.source, self.sheet, name, heading, cells, place, self._hints[index], self._neighbours())

    def across(self, row: int, indices: Sequence[int], name: str, heading: str) -> Column:
        """Part of a row, the headings included, to be read as if it were a column."""
        self._used.update(indices)
        cells = [self.sheet.columns[index] for index in indices]
        if row == self.header:
            values, hint = Cells.of([self.headings[index] for index in indices]), self._hints[max(indices[0] - 1, 0)]
            hint = "" if is_time(hint) else hint
        else:
            values = Cells.of([c[row] if np.isnan(c.number[row]) else c.number[row] for c in cells])
            hint = " ".join(self._hints[index] for index in indices)

        def place(position: int) -> str:
            return f'{self.sheet.label}, {self.sheet.line(max(row, 0))}, column "{self.headings[indices[position]]}"'

        return Column(self.source, self.sheet, name, heading, values, place, hint, self._neighbours())

    def set_aside_notes(self, key: int, key_is_label: bool = False) -> None:
        """Leaves only data in `rows`. `key` is the column that says what each row is: its time, term or name."""
        self._set_aside_totals(key, key_is_label)
        self.set_aside_preamble(self._is_note)
        is_note = np.zeros(len(self.rows), bool)
        is_note[list(_while(range(len(self.rows) - 1, -1, -1), self._is_note))] = True
        for position in np.flatnonzero(
            self.sheet.columns[0]
            .take(self.rows)
            .matching(rf"^(# |\Q{self.headings[0]}\E$)", "#" + self.headings[0][:1])
        ):
            row = self.sheet.row(self.rows[position])
            is_note[position] |= row == self.headings or (row[0][:2] == "# " and not key_is_label)
        for index in self.rows[is_note][:50]:
            cells = list(filter(None, self.sheet.row(index)))
            self.footnotes.append(" ".join(cells))
            if (
                len(cells) > 1
                and self.sheet.row(index) != self.headings
                and all(len(cell.split()) < 3 for cell in cells)
                and not _NOTE.match(cells[0])
            ):
                self.source.reading.warnings.append(
                    f"{self.sheet.label}, {self.sheet.line(index)}: {_quoted(self.footnotes[-1])} has no number, "
                    "and is left out."
                )
        self.set_aside(is_note, "not data")
        self._refuse_overflow()
        if not len(self.rows):
            raise InputError(f"{self.place}: there are no rows of data under the headings. Check the export.")

    def set_aside_preamble(self, is_preamble: Callable[[int], bool]) -> None:
        """The rows between the headings and the data, which may name the columns' units."""
        count = sum(1 for _ in _while(range(len(self.rows)), is_preamble))
        for row in self.rows[:count]:
            self._hints = [f"{hint} {cell}" for hint, cell in zip(self._hints, self.sheet.row(row), strict=True)]
        self.set_aside(np.arange(len(self.rows)) < count, "under the headings, not data")

    def set_aside(self, which: Mask, why: str) -> None:
        if which.any():
            shown = [f"{self.sheet.line(r)} {_quoted(' '.join(self.sheet.row(r)))}" for r in self.rows[which][:4]]
            more = f" and {which.sum() - 4:,} more" if which.sum() > 4 else ""
            self.source.reading.note(f"{why}: {', '.join(shown)}{more}")
            self.rows = self.rows[~which]

    def finish(self, fields: Sequence[Field]) -> None:
        """Accounts for every column and option that was not used."""
        at, options, names = self.source.at, self.source.options, [field.name for field in fields]
        for option, keys in ("columns", options.columns.keys()), ("units", options.units.keys() - {"any"}):
            for key in sorted(keys - set(names)):
                raise InputError(f'{at / option}: "{key}" is not our name for a column here. {suggest(key, names)}')
        if (unit := options.units.get("any")) and unit not in self.source.units_asked_for:
            raise InputError(f"{at / 'units'}: nothing in this table is measured in {unit}. Remove the key.")
        unused = [self.headings[index] for index in self.unused()]
        if options.rows is not None:
            for heading in (h for h in unused if folded(h) not in (*_FREE_TEXT, *names)):
                raise InputError(f'{at}: unknown key "{heading}" in the rows. {suggest(heading, names)}')
        if unused:
            self.source.reading.note(f"columns not used: {listing(map(_quoted, unused))}")

    def _neighbours(self) -> list[Cells]:
        return [cells.take(self.rows[:2000]) for cells in self.sheet.columns[:40]]

    def _filter(self) -> None:
        for name, wanted in self.source.options.where.items():
            column = self.column(self.named(name, "where"), name)
            texts, which = column.cells.distinct()
            keep = np.zeros(len(texts), bool)
            for value in wanted:
                same = np.array([_comparable(text) == _comparable(value) for text in texts], dtype=bool)
                if not same.any():
                    where = self.source.at / "where"
                    raise InputError(
                        f'{where}: no row of {self.sheet.label} has {name} "{value}". {suggest(value, texts)}'
                    )
                keep |= same
            self.rows = self.rows[keep[which]]
            column.note(f"kept the {len(self.rows):,} of {len(which):,} rows with {' or '.join(wanted)}")

    def _set_aside_totals(self, key: int, key_is_label: bool) -> None:
        """In a column of names only the bare word counts: Total Disability is a line of business."""
        is_total, keyless = (
            np.zeros(len(self.rows), bool),
            np.flatnonzero(~self.sheet.columns[key].take(self.rows).filled),
        )
        for index, cells in enumerate(self.sheet.columns):
            if index in self._used and index != key and self.source.options.where:
                continue  # The spec asked for these rows by name.
            found = np.flatnonzero(cells.take(self.rows).matching(rf"(?i)^({TOTAL})([ :.(].*)?$", _TOTAL_INITIALS))
            found = np.union1d(found, keyless[cells.take(self.rows[keyless]).matching(rf"(?i) ({TOTAL})$")])
            bare = cells.take(self.rows[found]).matching(rf"(?i)^({TOTAL})[ :.]*$")
            no_key = ~self.sheet.columns[key].take(self.rows[found]).filled
            is_total[found] |= bare | no_key | (index == key and not key_is_label)
        if is_total.any():
            self.totals, self.rows = self.rows[is_total], self.rows[~is_total]

    def _is_note(self, position: int) -> bool:
        cells = [cell for cell in self.sheet.row(self.rows[position]) if cell]
        values = sum(is_time(cell) and not re.fullmatch(r"\W*000\W*", cell) for cell in cells)
        return self.source.options.rows is None and (not values or (values < 2 and bool(_NOTE.match(cells[0]))))

    def _refuse_overflow(self) -> None:
        """In delimited text, a number beyond the last heading means that a separator fell inside a cell."""
        last = max(index for index, heading in enumerate(self.headings) if heading)
        for index in range(last + 1, len(self.headings) if self.sheet.separator else 0):
            extra = self.column(index, "")
            extra.refuse(
                extra.cells.matching(r"^[^\pL]*\d[^\pL]*$") | ~np.isnan(extra.cells.number),
                "{} lies beyond the last heading. If the separator is also inside a number, put the number in quotes.",
            )


def _while(positions: range, holds: Callable[[int], bool]) -> Iterator[int]:
    for position in positions:
        if not holds(position):
            return
        yield position


def _comparable(text: str) -> str:
    return folded(re.sub(r"^(-?\d+)\.0+$", r"\1", text))


def _quoted(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text if len(text) < 50 else text[:47] + "..."}"'


def find_table(source: Source, recognise: Recogniser) -> Table | None:
    found = []
    for sheet in source.sheets():
        if (header := _header(source, sheet, recognise)) is not None:
            found.append(header)
            if sheet.separator:
                break
    if len(found) > 1:
        names = [sheet.kind.partition("sheet ")[2] for sheet, *_ in found]
        cure = source.at.add(f"sheet: {names[0]}")
        raise InputError(f"{source.label}: the table could be on any of the sheets {listing(names)}.\n{cure}")
    return Table(source, *found[0]) if found else None


def open_table(source: Source, wanted: str, *recognisers: Recogniser) -> Table:
    """The table whose headings the earliest recogniser accepts. `wanted` describes them, should there be none."""
    for recognise in recognisers:
        if table := find_table(source, recognise):
            return table
    options = source.options
    sheet = max(source.sheets(), key=len) if source.sheet_names else next(source.sheets())
    rows = [sheet.row(index) for index in range(min(len(sheet), 30))]
    fullest = [cell for cell in max(rows, key=lambda row: sum(map(bool, row)), default=[]) if cell]
    for name in options.columns.values():
        if fullest and not _named(fullest, name):
            raise InputError(f'{source.at / "columns"}: {sheet.label} has no column "{name}". {suggest(name, fullest)}')
    cure = "header: [NAME, NAME]" if fullest and all(map(is_time, fullest)) else "columns: {OUR_NAME: HEADING}"
    raise InputError(
        f"{sheet.label}: found no headings for {wanted}. The table starts with: {listing(map(_quoted, fullest))}.\n"
        + source.at.add(cure)
    )


def _header(source: Source, sheet: Sheet, recognise: Recogniser) -> tuple[Sheet, int, list[str]] | None:
    options = source.options
    if not len(sheet):
        return None
    if options.header_row:
        rows = [int(row) for row in np.flatnonzero(sheet.lines == options.header_row)]
    else:
        rows = [0] if sheet.has_headings else [-1] if options.header else list(range(min(len(sheet), _LAST_HEADER_ROW)))
    for row in rows:
        headings = [*options.header] if options.header else sheet.row(row)
        if len(headings) > len(sheet.columns):
            blank = Cells.of_text(blanks(len(sheet)))
            sheet = replace(sheet, columns=[*sheet.columns, *[blank] * (len(headings) - len(sheet.columns))])
        headings += [""] * (len(sheet.columns) - len(headings))
        if sum(map(bool, headings)) > 1 and recognise(headings):
            return sheet, row, headings
    return None
