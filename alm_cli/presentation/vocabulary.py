"""The names, meanings and units of the summary's measures."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from alm_cli.formatting import percent
from alm_cli.presentation.exhibits import Row

KEY_COLUMNS = ("measure", "method", "segment", "scenario", "level")
"""The columns that tell one figure of a run from another."""

FigureKey = tuple[Any, ...]


def key_of(row: Mapping[str, Any]) -> FigureKey:
    """What identifies a row's figure within its run."""
    return tuple(row[column] for column in KEY_COLUMNS)


def in_words(name: str) -> str:
    """A key or a row's name, with spaces for its underscores."""
    return name.replace("_", " ")


class Unit(Enum):
    """What kind of figure a measure gives."""

    AMOUNT = auto()
    RATIO = auto()
    """A ratio that is quoted in whole percent, and whose change is in points."""
    PROBABILITY = auto()
    SHARE = auto()
    NUMBER = auto()
    """A figure that is neither money nor a percentage, such as a duration."""

    @property
    def is_percentage(self) -> bool:
        return self in (Unit.RATIO, Unit.PROBABILITY, Unit.SHARE)


@dataclass(frozen=True)
class Headline:
    """A measure that leads the report, and that `explain` and `history` follow."""

    measure: str
    meaning: str
    title: str = ""
    """The title, if the measure's own name will not do."""
    segment: str = "total"
    comes_last: bool = False
    needs_assets: bool = False
    """Whether the figure judges the assets, and so says nothing unless the spec gave them."""
    in_history: bool = True
    """Whether the figure has a column in the table that `alm history` prints."""
    weight: int = 0
    """The headline with the greatest weight stands for its run in a chart."""


@dataclass(frozen=True)
class Vocabulary:
    """The words and units of every kind of measure together."""

    headlines: Mapping[str, Headline]
    """The headlines by measure, in the order in which they are shown."""
    methods: Mapping[str, str]
    units: Mapping[str, Unit]

    def headline_rows(self, summary: Iterable[Row]) -> list[Row]:
        """The rows that are headline figures, in the order in which they are shown."""
        order = list(self.headlines)
        rows = [row for row in summary if self._is_headline(row)]
        return sorted(rows, key=lambda row: order.index(row["measure"]))

    def _is_headline(self, row: Row) -> bool:
        headline = self.headlines.get(row["measure"])
        return headline is not None and row["segment"] == headline.segment and not row["scenario"]

    def unit(self, measure: str) -> Unit:
        return self.units.get(measure, Unit.AMOUNT)

    def title(self, measure: str) -> str:
        return self._headline(measure).title or in_words(measure).capitalize()

    def method(self, method: str) -> str:
        return self.methods.get(method, in_words(method))

    def variant(self, row: Mapping[str, Any]) -> str:
        """What tells a row from the others of its measure, such as "value at risk, 99.5%"."""
        is_usual_segment = row["segment"] == self._headline(row["measure"]).segment
        segment = "" if is_usual_segment else row["segment"]
        level = percent(row["level"]) if row["level"] else ""
        return ", ".join(filter(None, (self.method(row["method"]), segment, row["scenario"], level)))

    def label(self, row: Mapping[str, Any]) -> str:
        """A row's title and variant together."""
        return ", ".join(filter(None, (self.title(row["measure"]), self.variant(row))))

    def _headline(self, measure: str) -> Headline:
        return self.headlines.get(measure, Headline(measure, meaning=""))
