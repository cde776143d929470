"""Where each cell of a triangle lies: its origin and its development, from labels that may be dates,
periods or lags.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.periods import is_period, read_periods
from alm_cli.loaders.times import holds_dates, read_terms, term_in, time_unit

PERIOD_MONTHS = {"year": 12, "half_year": 6, "quarter": 3, "month": 1}
EARLIEST_YEAR = 1960
_LONGEST_WEEKEND = 3  # Days, with a holiday.


@dataclass(frozen=True, eq=False)
class Axes:
    """Times are whole months from the start of year 0 or, if the origins are not dated, from an arbitrary start."""

    rows: Indices
    columns: Indices
    start: int
    span: int
    """Of an origin."""
    first_age: int
    step: int
    is_dated: bool
    labels: dict[int, str]
    """Of the columns, where the file gives lags."""

    @property
    def ends(self) -> Indices:
        return self.start + self.span * self.rows + self.first_age + self.step * self.columns

    def origin_end(self, row: int) -> int:
        return self.start + self.span * (row + 1)

    def column_ending(self, month: int, rows: Indices) -> Indices:
        return (month - self.start - self.span * rows - self.first_age) // self.step

    def origin_name(self, row: int) -> str:
        month = self.start + self.span * row
        if not self.is_dated or (self.span == 12 and month % 12 == 0):
            return str(month // self.span)
        return f"{month // 12}Q{month % 12 // 3 + 1}" if self.span == 3 else month_name(month)

    def development_name(self, column: int) -> str:
        return self.labels.get(column, f"{self.first_age + self.step * column} months")

    def names(self, shape: tuple[int, int]) -> tuple[list[str], list[str]]:
        """The names of the origins and the developments, in a triangle of this shape."""
        return list(map(self.origin_name, range(shape[0]))), list(map(self.development_name, range(shape[1])))

    @staticmethod
    def month_of(day: date) -> int:
        """The last month's end that the day has reached. A month's last business day stands for its end."""
        after = day + timedelta(1 + _LONGEST_WEEKEND)
        return after.year * 12 + after.month - 1


def month_name(month: int) -> str:
    return f"{month // 12}-{month % 12 + 1:02}"


def read_axes(origins: Column, developments: Column, origin_period: str | None) -> Axes:
    """Each cell's row and column in the triangle, whether development is given as lags or as dates."""
    origins.refuse_blanks()
    developments.refuse_blanks()
    developments = developments.without_open_end()
    starts, span, is_dated = _origin_starts(origins, PERIOD_MONTHS.get(origin_period or ""))
    rows, labels = (starts - starts.min()) // span, None
    if is_calendar(developments):
        developments.refuse(
            np.full(len(rows), not is_dated), "{} is a date, but the origins are not. Give lags, or date the origins."
        )
        months, length = calendar_months(developments)
        step = _spacing(months - starts, max(length, 1)) if length < 3 else length
        # A month or date that starts an origin labels the period that starts with it; any other, the one that ends
        # with it.
        ages = months - starts + (step if length > 1 or (months - starts).min() == 0 else length)
    else:
        ages, labels = _ages_from_lags(developments, rows, span), developments.cells.distinct()
        step = _spacing(ages, span)
    developments.refuse(ages <= 0, "{} is before its origin. Correct the cell.")
    developments.refuse(
        np.full(len(rows), span % step != 0),
        f"developments of {step} months do not fit origins of {span}. Check the labels, or give their unit."
        + developments.add("units: months"),
    )
    first_age = int(ages.min())
    columns = (ages - first_age) // step
    names = dict(zip(columns.tolist(), (labels[0][index] for index in labels[1]), strict=True)) if labels else {}
    return Axes(rows, columns, int(starts.min()), span, first_age, step, is_dated, names)


def _spacing(months: Indices, otherwise: int) -> int:
    return int(np.gcd.reduce(months - months.min())) or otherwise


def is_calendar(column: Column) -> bool:
    """Whether the labels are dates or calendar periods, and not numbers or lags."""
    return holds_dates(column) or is_period(column.cells[0])


def calendar_months(column: Column) -> tuple[Indices, int]:
    """The month that each label starts, and its length. Dates go to the nearest month's start, and have no length."""
    if holds_dates(column):
        months = (read_dates(column, EARLIEST_YEAR) + 15).astype("datetime64[M]").astype(np.intp)
        return months + 1970 * 12, 0
    starts, lengths = read_periods(column, EARLIEST_YEAR)
    column.refuse(lengths != lengths[0], "{} is not a period like the others. Correct the cell.")
    return starts, int(lengths[0])


def _origin_starts(column: Column, stated: int | None) -> tuple[Indices, int, bool]:
    """The month in which each origin starts, the months that it spans, and whether those are calendar months."""
    if not is_calendar(column):
        column.refuse(
            column.cells.matching(r"\d[-/]\d"),
            "{} is not a period. Write it like 2024, 2024Q1, 2024-03 or 2024/25.",
        )
        refuse_words(column, "{} is not an origin period. Leave out rows of factors or of prior years.")
        numbers = read_numbers(column).values
        column.refuse(
            (numbers % 1 != 0) | (abs(numbers) > 10_000),
            "{} is not an origin period. Write it like 2024, 2024Q1 or 2024-03.",
        )
        if not stated:
            cure = column.source.at.add("origin_period: year", "origin_period: quarter")
            column.source.reading.warnings.append(
                f"{column.sheet.label}: the origins are only numbered, and are taken to be years. {cure}"
            )
        return numbers.astype(np.intp) * (stated or 12), stated or 12, False
    months, length = calendar_months(column)
    span = length if length > 1 else stated or min(_spacing(months, 12), 12)
    if stated and stated != span:
        column.warn(f"its labels are periods of {span} months, so origin_period has no effect. Remove the key.")
    column.refuse(
        (months - months.min()) % span != 0, f"{{}} is out of step with origins of {span} months. Correct the cell."
    )
    labels_the_end = (length == 0 and (read_dates(column, EARLIEST_YEAR)[0].item().day > 15)) or (
        length == 1 and months.min() % span == span - 1
    )
    return months + (length - span if labels_the_end else 0), span, True


def refuse_words(labels: Column, complaint: str) -> None:
    """Stops at rows whose labels have no digit, and says how to leave them out."""
    is_word = labels.cells.matching(r"^\D+$")
    if is_word.any():
        labels.refuse(is_word, complaint + labels.add(labels.excluding(is_word)))


def _ages_from_lags(column: Column, rows: Indices, span: int) -> Indices:
    """Months from the start of the origin. Lags may count from 0 or from 1, or be ages such as 12, 24, 36."""
    if time_unit(column) or term_in(column.cells[0]):
        months = 12 * read_terms(column)
    else:
        lags = read_numbers(column).values
        if _spacing(lags.astype(np.intp), 1) > 1 and lags[lags > 0].min() > 1:
            months = lags
        else:  # How fast the diagonal climbs says how many lags make an origin.
            latest = np.full(rows.max() + 1, -1.0)
            np.maximum.at(latest, rows, lags)
            climbs = set(-np.diff(latest[-3:]))
            climb = climbs.pop() if len(climbs) == 1 else 1
            months = lags * span / (climb if climb in (3, 4, 12) and span % climb == 0 else 1)
    column.refuse(
        (abs(months - months.round()) > 1e-6) | (months < 0),
        "{} is not a whole number of months of development. Correct the cell.",
    )
    ages: Indices = months.round().astype(np.intp)
    return ages + _spacing(ages, span) if ages.min() == 0 else ages


def origin_names(column: Column, span: int) -> list[str]:
    """As a triangle whose origins are this many months long names them."""
    column.refuse_blanks()
    period = next((name for name, months in PERIOD_MONTHS.items() if months == span), None)
    starts, own_span, is_dated = _origin_starts(column, span if period else None)
    axes = Axes(np.zeros(0, np.intp), np.zeros(0, np.intp), int(starts.min()), own_span, 0, 0, is_dated, {})
    return [axes.origin_name(row) for row in ((starts - starts.min()) // own_span).tolist()]
