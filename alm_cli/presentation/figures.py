"""One run's figures, and how each is written in its unit."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from alm_cli.findings import notes
from alm_cli.formatting import NO_FIGURE, Formatter, Sign, is_nearly_certain, probability, share, with_error
from alm_cli.presentation.exhibits import Line, Row
from alm_cli.presentation.exposures import note_without_exposures
from alm_cli.presentation.outline import Outline
from alm_cli.presentation.vocabulary import Unit, Vocabulary

_LARGEST_PROBABILITY = 1 + 1e-9


@dataclass(frozen=True)
class Writer:
    """Writes rows of the summary, each in its measure's unit and all amounts on one scale."""

    vocabulary: Vocabulary
    formatter: Formatter

    def amount(self, value: float | None, sign: Sign = "") -> str:
        return self.formatter.amount(value, sign=sign)

    def written(self, row: Row, sign: Sign = "") -> str:
        """The row's figure, without its standard error. With a sign, it is written as a change."""
        value = row["value"]
        if value is None:
            return NO_FIGURE
        match self.vocabulary.unit(row["measure"]):
            case Unit.AMOUNT:
                return self.formatter.amount(value, row.get("std_error"), sign)
            case Unit.RATIO:
                return self.formatter.ratio(value, sign)
            case Unit.PROBABILITY if not sign and value <= _LARGEST_PROBABILITY:
                return probability(value)
            case Unit.NUMBER:
                return f"{value:{sign}z.2f}"
            case _:
                return share(value, sign)

    def change(self, row: Row, size: float) -> str:
        """A change in the row's figure."""
        return self.written(row | {"value": size}, sign="+")

    def error(self, row: Row) -> str:
        """The row's standard error, or nothing if it has none worth showing."""
        error = row.get("std_error")
        unit = self.vocabulary.unit(row["measure"])
        if row["value"] is None or (unit is Unit.PROBABILITY and is_nearly_certain(row["value"])):
            return ""
        if unit is Unit.RATIO:
            return self.formatter.ratio_error(error)
        if unit.is_percentage:
            return self.formatter.share_error(error)
        return self.formatter.amount_error(error)

    def with_error(self, row: Row) -> str:
        return with_error(self.written(row), self.error(row))


Remark = Callable[["Figures", Row], str]
"""Gives what a reader of a row must be told because of the rest of its run, or nothing."""


@dataclass(frozen=True)
class Figures(Writer):
    """One run's rows of the summary, with what else is known of that run."""

    rows: Sequence[Row]
    spec: Mapping[str, Any]
    """The run's spec, with its defaults filled in."""
    assumed: Mapping[str, float]
    """The values that were derived for keys that the spec left out."""
    outline: Outline
    remarks: Mapping[str, Remark]

    @cached_property
    def _by_measure(self) -> dict[str, list[Row]]:
        by_measure = defaultdict(list)
        for row in self.rows:
            by_measure[row["measure"]].append(row)
        return by_measure

    def find(self, measure: str, **cells: object) -> list[Row]:
        """The measure's rows that have these cells."""
        return [row for row in self._by_measure.get(measure, ()) if cells.items() <= row.items()]

    def one(self, measure: str, **cells: object) -> Row:
        """The measure's only row with these cells."""
        (row,) = self.find(measure, **cells)
        return row

    @property
    def assets(self) -> Row:
        return self.one("market_value", segment="assets")

    @property
    def central_estimate(self) -> Row:
        """The whole book's central estimate on the risk-free curve."""
        return self.one("central_estimate", method="risk_free", segment="total")

    @property
    def is_simulated(self) -> bool:
        return any(row["std_error"] is not None for row in self.rows)

    @property
    def headlines(self) -> list[Row]:
        """The headline figures. Assets that were only assumed are neither listed nor judged."""
        rows = self.vocabulary.headline_rows(self.rows)
        if self.outline.assets_are_given:
            return rows
        return [row for row in rows if not self.vocabulary.headlines[row["measure"]].needs_assets]

    def leading(self, measure: str) -> Row | None:
        """The figure that stands for a measure: the first at its highest level, of those that allow for most risks.

        A simulation allows for more than a closed form does, and the method `total` for more than the others.
        """
        rows = [row for row in self.find(measure, segment="total", scenario="") if row["value"] is not None]
        return max(rows, key=_breadth, default=None)

    def note(self, row: Row) -> str:
        """All that a reader of this row should beware of, but for the exposures that the whole run leaves out."""
        remark = self.remarks.get(row["measure"])
        return notes(remark(self, row) if remark else "", note_without_exposures(row["note"]))

    def numbered_notes(self, lines: Iterable[Line]) -> dict[str, int]:
        """The different notes that these lines refer to, each with its number."""
        all_notes = (self.note(row) for line in lines for row in line.rows)
        return {note: number for number, note in enumerate(dict.fromkeys(filter(None, all_notes)), 1)}

    def marks(self, line: Line, numbers: Mapping[str, int]) -> str:
        """A line's references to numbered notes, such as "[1][3]"."""
        return "".join(f"[{numbers[note]}]" for note in self.numbered_notes([line]))

    def line(self, label: str, row: Row) -> Line:
        """A line that holds one figure and its standard error."""
        return Line([label, self.with_error(row)], [row])

    def lines(self, measure: str) -> list[Line]:
        """A line for each of a measure's figures for the whole book, labelled with its method and level."""
        rows = self.find(measure, segment="total")
        return [self.line(self.vocabulary.variant(row) or "total", row) for row in rows]


def _breadth(row: Row) -> tuple[float, bool, bool]:
    return row["level"] or 0, row["method"] == "total", row["std_error"] is not None
