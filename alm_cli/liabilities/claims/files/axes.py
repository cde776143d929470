"""Where each cell of a triangle lies: its row and column, from labels that may be dates, periods or lags."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.liabilities.claims.files.labels import refuse_words
from alm_cli.liabilities.claims.files.months import (
    HALF_A_MONTH,
    PERIOD_MONTHS,
    calendar_months,
    dates_in,
    is_calendar,
    month_name,
    period_name,
)
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.terms import read_terms, term_in, time_unit

_LARGEST_ORIGIN_NUMBER = 10_000
_USUAL_LAGS_PER_ORIGIN = (3, 4, 12)
"""The months in a quarter, the quarters in a year, and the months in a year."""


@dataclass(frozen=True)
class OriginAxis:
    """A triangle's origins, which follow each other with no gaps.

    Times are whole months from the start of year 0 or, if the origins are not dated, from an arbitrary start.
    """

    first_start: int
    """The month in which the first origin starts."""
    length: int
    """The months in an origin."""
    is_dated: bool

    def start_of(self, row: int) -> int:
        return self.first_start + self.length * row

    def end_of(self, row: int) -> int:
        return self.start_of(row + 1)

    def name_of(self, row: int) -> str:
        """An origin as results name it: a number or year, a quarter such as 2025Q3, or the month that it starts in."""
        start = self.start_of(row)
        is_calendar_year = self.length == 12 and start % 12 == 0
        if is_calendar_year or not self.is_dated:
            return str(start // self.length)
        if self.length == 3:
            year, month = divmod(start, 12)
            return f"{year}Q{month // 3 + 1}"
        return month_name(start)


@dataclass(frozen=True, eq=False)
class Axes:
    """The place of each entry in a triangle, and the times that its rows and columns stand for."""

    rows: Indices
    """Each entry's row."""
    columns: Indices
    """Each entry's column."""
    origins: OriginAxis
    first_age: int
    """The months from the start of an origin to the end of its first column."""
    development_months: int
    """The months from one column to the next."""
    development_labels: dict[int, str]
    """The file's own label for each column, where it gives lags."""

    @property
    def end_months(self) -> Indices:
        """The time at which each entry's cell ends."""
        origin_starts = self.origins.first_start + self.origins.length * self.rows
        return origin_starts + self.first_age + self.development_months * self.columns

    def columns_ending_by(self, month: int, rows: Indices) -> Indices:
        """The last column that has ended by a time, in each of these rows."""
        ages = month - self.origins.first_start - self.origins.length * rows
        return (ages - self.first_age) // self.development_months

    def development_name(self, column: int) -> str:
        return self.development_labels.get(column, f"{self.first_age + self.development_months * column} months")

    def origin_names(self, count: int) -> list[str]:
        return [self.origins.name_of(row) for row in range(count)]

    def development_names(self, count: int) -> list[str]:
        return [self.development_name(column) for column in range(count)]


class _OriginStarts(NamedTuple):
    """What a column's labels say of their origins."""

    months: Indices
    """The month in which each label's origin starts."""
    length: int
    """The months in an origin."""
    is_dated: bool
    """Whether those are calendar months."""

    @property
    def axis(self) -> OriginAxis:
        return OriginAxis(int(self.months.min()), self.length, self.is_dated)

    @property
    def rows(self) -> Indices:
        rows: Indices = (self.months - self.months.min()) // self.length
        return rows


def read_axes(origins: Column, developments: Column, origin_period: str | None) -> Axes:
    """Each cell's row and column in the triangle, whether development is given as lags or as dates."""
    origins.refuse_blanks()
    developments.refuse_blanks()
    developments = developments.without_open_end()
    starts = _read_origin_starts(origins, PERIOD_MONTHS.get(origin_period or ""))
    rows = starts.rows

    has_lags = not is_calendar(developments)
    if has_lags:
        ages = _ages_from_lags(developments, rows, starts.length)
        development_months = _spacing(ages, otherwise=starts.length)
    else:
        ages, development_months = _ages_from_calendar(developments, starts)
    developments.refuse(ages <= 0, "{} is before its origin. Correct the cell.")
    if starts.length % development_months != 0:
        _refuse_every_cell(
            developments,
            f"developments of {development_months} months do not fit origins of {starts.length}. Check the labels, or "
            "give their unit." + developments.cure_by_adding("units: months"),
        )

    first_age = int(ages.min())
    columns = (ages - first_age) // development_months
    development_labels = {}
    if has_lags:
        labels, label_of_entry = developments.cells.distinct()
        for column, label_index in zip(columns.tolist(), label_of_entry, strict=True):
            development_labels[column] = labels[label_index]
    return Axes(rows, columns, starts.axis, first_age, development_months, development_labels)


def origin_names(column: Column, origin_months: int) -> list[str]:
    """The name of each label's origin, as a triangle whose origins are this many months long gives it."""
    column.refuse_blanks()
    starts = _read_origin_starts(column, origin_months if period_name(origin_months) else None)
    axis = starts.axis
    return [axis.name_of(row) for row in starts.rows.tolist()]


def _read_origin_starts(column: Column, specified_length: int | None) -> _OriginStarts:
    """The origins of a column's labels. `specified_length` is the spec's `origin_period`, in months."""
    if is_calendar(column):
        return _dated_origin_starts(column, specified_length)
    return _numbered_origin_starts(column, specified_length)


def _numbered_origin_starts(column: Column, specified_length: int | None) -> _OriginStarts:
    """Origins that are only numbered. They are taken to be years, with a warning, unless the spec says."""
    looks_like_period = column.cells.matching(r"\d[-/]\d")
    column.refuse(looks_like_period, "{} is not a period. Write it like 2024, 2024Q1, 2024-03 or 2024/25.")
    refuse_words(column, "{} is not an origin period. Leave out rows of factors or of prior years.")
    numbers = read_numbers(column).values
    is_implausible = (numbers % 1 != 0) | (abs(numbers) > _LARGEST_ORIGIN_NUMBER)
    column.refuse(is_implausible, "{} is not an origin period. Write it like 2024, 2024Q1 or 2024-03.")

    if not specified_length:
        cure = column.source.at.cure_by_adding("origin_period: year", "origin_period: quarter")
        column.source.reading.warnings.append(
            f"{column.sheet.label}: the origins are only numbered, and are taken to be years. {cure}"
        )
    length = specified_length or 12
    return _OriginStarts(numbers.astype(np.intp) * length, length, is_dated=False)


def _dated_origin_starts(column: Column, specified_length: int | None) -> _OriginStarts:
    """Origins that are calendar periods, or that are labelled by a date or month at their start or at their end."""
    months, label_length = calendar_months(column)
    if label_length > 1:
        length = label_length
    elif specified_length:
        length = specified_length
    else:
        length = min(_spacing(months, otherwise=12), 12)
    if specified_length and specified_length != length:
        column.warn(f"its labels are periods of {length} months, so origin_period has no effect. Remove the key.")
    is_out_of_step = (months - months.min()) % length != 0
    column.refuse(is_out_of_step, f"{{}} is out of step with origins of {length} months. Correct the cell.")

    is_last_day = label_length == 0 and dates_in(column)[0].item().day > HALF_A_MONTH
    is_last_month = label_length == 1 and months.min() % length == length - 1
    if is_last_day or is_last_month:
        months = months + label_length - length
    return _OriginStarts(months, length, is_dated=True)


def _ages_from_calendar(developments: Column, starts: _OriginStarts) -> tuple[Indices, int]:
    """Each cell's age in months at its end, and the months in a development period, from dates or calendar periods."""
    if not starts.is_dated:
        _refuse_every_cell(developments, "{} is a date, but the origins are not. Give lags, or date the origins.")
    months, label_length = calendar_months(developments)
    ages_at_label = months - starts.months
    development_months = _spacing(ages_at_label, max(label_length, 1)) if label_length < 3 else label_length

    # If some date or month starts its origin, each labels the period that starts with it. If none does, each labels
    # the period that ends with it.
    labels_the_start = label_length > 1 or ages_at_label.min() == 0
    months_to_end = development_months if labels_the_start else label_length
    return ages_at_label + months_to_end, development_months


def _ages_from_lags(developments: Column, rows: Indices, origin_months: int) -> Indices:
    """Each cell's age in months at its end. Lags may count from 0 or from 1, or be ages such as 12, 24, 36."""
    if time_unit(developments) or term_in(developments.cells[0]):
        months = 12 * read_terms(developments)
    else:
        lags = read_numbers(developments).values
        spacing = _spacing(lags.astype(np.intp), otherwise=1)
        are_months = spacing > 1 and lags[lags > 0].min() > 1
        months = lags if are_months else lags * origin_months / _lags_per_origin(lags, rows, origin_months)

    is_fractional = abs(months - months.round()) > 1e-6
    complaint = "{} is not a whole number of months of development. Correct the cell."
    developments.refuse(is_fractional | (months < 0), complaint)
    ages: Indices = months.round().astype(np.intp)
    counts_from_zero = ages.min() == 0
    return ages + _spacing(ages, otherwise=origin_months) if counts_from_zero else ages


def _lags_per_origin(lags: Vector, rows: Indices, origin_months: int) -> float:
    """How many lags make an origin, judged by how fast the last diagonal climbs over the last three origins."""
    latest_lags = np.full(rows.max() + 1, -1.0)
    np.maximum.at(latest_lags, rows, lags)
    climbs = set(-np.diff(latest_lags[-3:]))
    if len(climbs) != 1:
        return 1
    climb = float(climbs.pop())
    return climb if climb in _USUAL_LAGS_PER_ORIGIN and origin_months % climb == 0 else 1


def _spacing(months: Indices, otherwise: int) -> int:
    """The longest step of which all the differences between these months are multiples, if they differ at all."""
    return int(np.gcd.reduce(months - months.min())) or otherwise


def _refuse_every_cell(column: Column, complaint: str) -> None:
    column.refuse(np.ones(len(column), bool), complaint)
