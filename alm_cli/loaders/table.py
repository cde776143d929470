"""A table within a sheet: its columns, and which of its rows are data."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import InputError, counted, listing, nearest, suggest
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, Kind, as_yaml, comparable, quoted, same_text, words
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.sheet import ERROR_VALUE, Cells, Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.times import is_time

TOTAL = (
    r"(grand |sub[- ]?)?totals?|sum|summe|zwischensumme|gesamt(summe)?|insgesamt|totaa?le?|somme|razem|итого|合计|合計"
)
_TOTAL_INITIALS = "gGsStTzZiIrRиИ合"
_NOTE = re.compile(
    r"#(?![A-Z/]+[!?0]|N/A)|[*†‡©¹²³]|```|\(\w\) |(source|notes?|quelle|generated|exported|printed)\b", re.I
)
_PLACEHOLDER = re.compile(r"tb[acd]|\?+|unknown|pending|missing", re.I)


def match(source: Source, headings: Sequence[str], field: Field) -> list[int]:
    """The columns with the best claim to be this field. The spec's `columns` overrules every synonym."""
    mapped = source.options.columns
    if field.name in mapped:
        return named_columns(headings, mapped[field.name])
    spoken_for = (*mapped.values(), *source.options.ignored_headings)
    taken = {index for theirs in spoken_for for index in named_columns(headings, theirs)}
    closeness = [0 if index in taken else field.closeness(heading) for index, heading in enumerate(headings)]
    best = max(closeness, default=0)
    return [index for index, value in enumerate(closeness) if value == best > 0]


def named_columns(headings: Sequence[str], name: str) -> list[int]:
    exact = [index for index, heading in enumerate(headings) if same_text(heading, name)]
    return exact or [index for index, heading in enumerate(headings) if words(name) and words(heading) == words(name)]


class Table:
    """It keeps track of what its loader reads, so that `account` can report the rest."""

    def __init__(self, source: Source, kind: Kind, sheet: Sheet, header: int, headings: list[str]) -> None:
        self.source, self.kind, self.sheet, self.header, self.headings = source, kind, sheet, header, headings
        self.totals: Indices = np.empty(0, np.intp)
        """Rows that are totals of others: to be checked, never counted."""
        self.titles = [" ".join(filter(None, sheet.row(row))) for row in range(header) if any(sheet.row(row))]
        self.footnotes: list[str] = []
        self.ignored = {i for name in source.options.ignored_headings for i in named_columns(headings, name)}
        self.read: set[int] = set()
        self.read_as: dict[int, str] = {}
        """Our name for what each column was last read as."""
        self.converted: set[int] = set()
        """Columns of currencies that the loader applies itself."""
        self._hints, self._settled = list(headings), set(self.ignored)
        self._asked_for_by_name: set[int] = set()
        self._lacks_rows = False
        filled = np.logical_or.reduce([cells.filled for cells in sheet.columns])
        filled[: header + 1] = False
        self.rows: Indices = np.flatnonzero(filled)
        source.tables.append(self)
        source.reading.note(sheet.kind + (f"; headings on {sheet.line(header)}" if header > 0 else ""))
        if others := [name for name in source.sheet_names if name != sheet.name]:
            source.reading.note(f"other sheets: {listing(others, 4)}")
        if self.titles:
            source.reading.note(f"above the headings, not data: {listing((quoted(t) for t in self.titles), 3)}")
        if empty := int(self.rows.max(initial=header)) - header - len(self.rows):
            source.reading.note(f"{counted(empty, 'empty row')} passed over")
        if source.options.hidden_rows == "exclude" and not kind.is_published:
            self._leave_out(sheet.hides(self.rows), "excluded as hidden")
        for heading, wanted in source.options.where.items():
            self._keep(heading, wanted)
        for heading, unwanted in (source.options.exclude or {}).items():
            self._exclude(heading, unwanted)

    def find(self, field: Field, ignoring: int | None = None) -> int | None:
        found = match(self.source, ["" if i == ignoring else heading for i, heading in enumerate(self.headings)], field)
        if len(found) > 1 and self.kind.has_spare_columns:
            found = [index for index in found if self.cells(index).filled.any()] or found
        if len(found) > 1:
            headings = [self.headings[index] for index in found]
            cure = self.source.at.add(*(f"columns: {{{field.name}: {as_yaml(heading)}}}" for heading in headings))
            if same_text(*headings[:2]):
                cure = "Rename one."
            names = " and ".join(f'"{heading}"' for heading in headings)
            raise InputError(f"{self.place}: {names} could each be the {field.name}.\n{cure}")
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
        if len(found := named_columns(self.headings, name)) != 1:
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
        """Headed columns that nothing has read or settled."""
        return [index for index, heading in enumerate(self.headings) if heading and not self.is_accounted_for(index)]

    def is_accounted_for(self, index: int) -> bool:
        return index in self.read or index in self._settled

    def settle(self, indices: Iterable[int]) -> None:
        """For columns that the loader knows to be harmless here, or has itself reported."""
        self._settled.update(indices)

    def cells(self, index: int) -> Cells:
        """A look at a column as the file has it, which does not count as using it."""
        return self.sheet.columns[index].take(self.rows)

    def is_numeric(self, index: int) -> bool:
        cells = self.cells(index)
        sample = (cells[int(row)] for row in np.flatnonzero(cells.filled)[:50])
        return any(looks_like_number(cell) or re.match(ERROR_VALUE, cell) for cell in sample)

    def warn(self, complaint: str) -> None:
        self.source.reading.warnings.append(f"{self.sheet.label}: {complaint}")

    def optional(self, field: Field) -> Column | None:
        index = self.find(field)
        return None if index is None else self.column(index, field.name)

    def required(self, field: Field) -> Column:
        return self.column(self.require(field), field.name)

    def column(self, index: int, name: str, rows: Indices | None = None) -> Column:
        """With the spec's `values` and `defaults` for the field of this name applied."""
        self.read.add(index)
        self.read_as[index] = name
        column = self.look_at(index, name, rows)
        column.refuse_error_values()
        return column

    def look_at(self, index: int, name: str, rows: Indices | None = None) -> Column:
        """The same column, unchecked, and without counting it as used."""
        chosen, heading = self.rows if rows is None else rows, self.headings[index] or f"{index + 1}"

        def place(row: int) -> str:
            return f'{self.sheet.label}, {self.sheet.line(chosen[row])}, column "{heading}"'

        cells = self.sheet.columns[index].take(chosen)
        cells = self.translated(cells, name) if rows is None else cells
        return Column(self.source, self.sheet, name, heading, cells, place, self._hints[index], self._neighbours())

    def translated(self, cells: Cells, name: str) -> Cells:
        options = self.source.options
        self.source.consulted |= {("values", name), ("defaults", name), ("columns", name)}
        if options.values and name in options.values:
            ours = {comparable(code): value for code, value in options.values[name].items()}
            labels = (label for label in cells.distinct()[0] if comparable(label) in ours)
            cells = cells.rewritten({label: ours[comparable(label)] for label in labels})
        if options.defaults and name in options.defaults:
            cells = cells.rewritten({"": options.defaults[name]})
        return cells

    def across(self, row: int, indices: Sequence[int], name: str, heading: str) -> Column:
        """Part of a row, the headings included, to be read as if it were a column."""
        self.read.update(indices)
        self.read_as |= dict.fromkeys(indices, name)
        cells = [self.sheet.columns[index] for index in indices]
        if row == self.header:
            values, hint = Cells.of([self.headings[index] for index in indices]), self._hints[max(indices[0] - 1, 0)]
            hint = "" if is_time(hint) else hint
        else:
            values = Cells.of([c[row] if np.isnan(c.number[row]) else c.number[row] for c in cells])
            values, hint = self.translated(values, name), " ".join(self._hints[index] for index in indices)

        def place(position: int) -> str:
            return f'{self.sheet.label}, {self.sheet.line(max(row, 0))}, column "{self.headings[indices[position]]}"'

        column = Column(self.source, self.sheet, name, heading, values, place, hint, self._neighbours())
        column.refuse_error_values()
        return column

    def set_aside_notes(self, key: int, key_is_label: bool = False) -> None:
        """Leaves only data in `rows`. `key` is the column that says what each row is: its time, term or name."""
        self._set_aside_totals(key, key_is_label)
        self.set_aside_preamble(self._is_note)
        is_note = np.zeros(len(self.rows), bool)
        is_note[list(_while(range(len(self.rows) - 1, -1, -1), self._is_note))] = True
        comments_or_headings = self.cells(0).matching(rf"^(# |\Q{self.headings[0]}\E$)", "#" + self.headings[0][:1])
        for position in np.flatnonzero(comments_or_headings):
            row = self.sheet.row(self.rows[position])
            if position and not is_note[position - 1] and self._repeats_headings(row):
                self._refuse_second_title(self.sheet.row(self.rows[position - 1]))
            is_note[position] |= self._repeats_headings(row) or (row[0][:2] == "# " and not key_is_label)
        for index in self.rows[is_note][:50]:
            row = self.sheet.row(index)
            cells = list(filter(None, row))
            self.footnotes.append(" ".join(cells))
            is_prose = any(len(cell.split()) >= 3 for cell in cells) or _NOTE.match(cells[0])
            if len(cells) > 1 and not (is_prose or self._repeats_headings(row)):
                self._warn_of_row(index)
        self.set_aside(is_note, "not data")
        self._refuse_overflow()
        if not len(self.rows):
            raise InputError(f"{self.place}: there are no rows of data under the headings. Check the export.")

    def set_aside_preamble(self, is_preamble: Callable[[int], bool]) -> None:
        """The rows between the headings and the data, which may name the columns' units."""
        count = sum(1 for _ in _while(range(len(self.rows)), is_preamble))
        for row in self.rows[:count]:
            self._hints = [f"{hint} {cell}" for hint, cell in zip(self._hints, self.sheet.row(row), strict=True)]
            if any(map(_PLACEHOLDER.fullmatch, self.sheet.row(row))):
                self._warn_of_row(row)
        self.set_aside(np.arange(len(self.rows)) < count, "under the headings, not data")

    def set_aside(self, which: Mask, why: str) -> None:
        if which.any():
            shown = [f"{self.sheet.line(r)} {quoted(' '.join(self.sheet.row(r)))}" for r in self.rows[which][:4]]
            more = f" and {which.sum() - 4:,} more" if which.sum() > 4 else ""
            self.source.reading.note(f"{why}: {', '.join(shown)}{more}")
            self.rows = self.rows[~which]

    def _repeats_headings(self, row: list[str]) -> bool:
        return row == self.headings or (not self.source.options.header and row == self.sheet.row(self.header))

    def _refuse_second_title(self, row: list[str]) -> None:
        """Text alone in the row above a second set of headings."""
        if self.titles and not any(row[1:]) and not is_time(row[0]):
            cure = self.source.at.add(*(f"table: {as_yaml(title)}" for title in (self.titles[-1], row[0])))
            raise InputError(f"{self.place}: another table, {quoted(row[0])}, stands below this one.\n{cure}")

    def _warn_of_row(self, index: int) -> None:
        cells = self.sheet.row(index)
        first = next(position for position, cell in enumerate(cells) if cell)
        cure = self.source.at.add(f"exclude: {{{as_yaml(self.headings[first])}: {as_yaml(cells[first])}}}")
        self.source.reading.warnings.append(
            f"{self.sheet.label}, {self.sheet.line(index)}: {quoted(' '.join(cells))} has no number, and is left out."
            + (f" If it is not data: {cure}" if self.headings[first] else "")
        )

    def _neighbours(self) -> list[Cells]:
        return [cells.take(self.rows[:2000]) for cells in self.sheet.columns[:40]]

    def _keep(self, heading: str, wanted: Sequence[str]) -> None:
        index = self.named(heading, "where")
        column = self.column(index, "")
        matches, labels = _rows_with(column.cells, wanted)
        for value in (value for value in wanted if value and not matches[value].any()):
            raise InputError(
                f'{self.source.at / "where"}: no row of {self.sheet.label} has {heading} "{value}". '
                + suggest(value, labels)
            )
        kept = np.logical_or.reduce(list(matches.values()))
        self._warn_of_unlabelled(column, np.flatnonzero(~kept & ~column.cells.filled))
        self.rows = self.rows[kept]
        self._asked_for_by_name.add(index)
        column.note(f"kept the {len(self.rows):,} of {len(kept):,} rows with {' or '.join(wanted)}")

    def _warn_of_unlabelled(self, column: Column, positions: Indices) -> None:
        """A label that is written once above its rows, as a merged cell is exported, seems to leave them blank."""
        excluded = (self.source.options.exclude or {}).items()
        if any(same_text(heading, column.heading) and "" in values for heading, values in excluded):
            return
        for position in positions[:200].tolist():
            cells = self.sheet.row(self.rows[position])
            if not self._is_note(position) and not re.search(rf"(?i)\b({TOTAL})\b", " ".join(cells)):
                cure = self.source.at.add(f'exclude: {{{as_yaml(column.heading)}: ""}}')
                self.source.reading.warnings.append(
                    f"{column.place(position)}: the cell is blank, so where leaves out this row and any like it. If "
                    f"they belong to the label above them, fill it in. If they are not wanted: {cure}"
                )
                return

    def _exclude(self, heading: str, unwanted: Sequence[str]) -> None:
        """A value that no row has may just be absent tonight, so it is pointed out only if it looks misspelt."""
        index = self.named(heading, "exclude")
        matches, labels = _rows_with(self.cells(index), unwanted)
        spelt_right = {comparable(value) for value in unwanted}
        others = [label for label in labels if comparable(label) not in spelt_right]
        for value in (value for value in unwanted if value and not matches[value].any()):
            self.source.reading.note(f'no row has {heading} "{value}" to exclude')
            if close := nearest(value, others) or next((o for o in others if comparable(value) in comparable(o)), None):
                self.warn(f'exclude finds no row with {heading} "{value}". Did you mean "{close}"?')
        self._leave_out(np.logical_or.reduce(list(matches.values())), f"excluded by {heading}")
        self.read.add(index)

    def _leave_out(self, is_unwanted: Mask, why: str) -> None:
        """Sets aside rows of data, which the table's own totals may take in."""
        self._lacks_rows |= bool(is_unwanted.any())
        self.set_aside(is_unwanted, why)

    def _set_aside_totals(self, key: int, key_is_label: bool) -> None:
        """In a column of names only the bare word counts: Total Disability is a line of business."""
        is_total = np.zeros(len(self.rows), bool)
        keyless = np.flatnonzero(~self.sheet.columns[key].take(self.rows).filled)
        for index, cells in enumerate(self.sheet.columns):
            if index in self._asked_for_by_name and index != key:
                continue  # The spec asked for these rows by name.
            found = np.flatnonzero(cells.take(self.rows).matching(rf"(?i)^({TOTAL})([ :.(].*)?$", _TOTAL_INITIALS))
            found = np.union1d(found, keyless[cells.take(self.rows[keyless]).matching(rf"(?i) ({TOTAL})$")])
            bare = cells.take(self.rows[found]).matching(rf"(?i)^({TOTAL})[ :.]*$")
            no_key = ~self.sheet.columns[key].take(self.rows[found]).filled
            is_total[found] |= bare | no_key | (index == key and not key_is_label)
        if is_total.any():
            if self._lacks_rows:
                self.set_aside(is_total, "totals that take in excluded rows, so not checked")
            else:
                self.totals, self.rows = self.rows[is_total], self.rows[~is_total]

    def _is_note(self, position: int) -> bool:
        cells = [cell for cell in self.sheet.row(self.rows[position]) if cell]
        codes = {comparable(code) for meanings in (self.source.options.values or {}).values() for code in meanings}
        if any(re.match(ERROR_VALUE, cell) or comparable(cell) in codes for cell in cells):
            return False
        values = sum(is_time(cell) and not re.fullmatch(r"\W*000\W*", cell) for cell in cells)
        is_listed = isinstance(self.source.options.rows, list)
        return not is_listed and (not values or (values < 2 and bool(_NOTE.match(cells[0]))))

    def _refuse_overflow(self) -> None:
        """In delimited text, a number beyond the last heading means that a separator fell inside a cell."""
        if not self.sheet.separator:
            return
        named_by_file = self.sheet.row(self.header) if not self.source.options.header else self.source.options.header
        last = max(index for index, heading in enumerate(named_by_file) if heading)
        for index in range(last + 1, len(self.headings)):
            cells = self.cells(index)
            if (is_number := cells.matching(r"^[^\pL]*\d[^\pL]*$") | ~np.isnan(cells.number)).any():
                self.column(index, "").refuse(
                    is_number,
                    "{} lies beyond the last heading. If the separator is also inside a number, put the number in "
                    "quotes.",
                )


def _while(positions: range, holds: Callable[[int], bool]) -> Iterator[int]:
    for position in positions:
        if not holds(position):
            return
        yield position


def _rows_with(cells: Cells, values: Sequence[str]) -> tuple[dict[str, Mask], list[str]]:
    """Where each value stands, and every label in the column. A workbook's number 1.1 may be what it shows as 1.10."""
    labels, which = cells.distinct()
    keys, found = np.array(list(map(comparable, labels)), dtype=object), {}
    for value in values:
        found[value] = (keys == comparable(value))[which]
        if not found[value].any() and not cells.written and re.fullmatch(r"-?\d+\.\d+", value):
            found[value] = cells.number == float(value)
    return found, list(filter(None, labels))
