"""Claims triangles: a row per cell, or a row per origin; one line of business or several."""

import re
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.errors import InputError, counted, listing
from alm_cli.liabilities.claims.chain_ladder import Triangle
from alm_cli.liabilities.claims.files.axes import Axes, month_name, read_axes
from alm_cli.loaders.adding_up import refuse_stacked
from alm_cli.loaders.column import OPEN_END, Column
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, as_yaml, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.payments import LABELS
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import TOTAL, Table, named_columns
from alm_cli.loaders.times import is_time
from alm_cli.loaders.units import amount_scale, read_amounts
from alm_cli.spec.document import At

if TYPE_CHECKING:
    from alm_cli.liabilities.claims.keys import TriangleTable

ORIGIN = Field(
    "origin", r"(origin|accident|underwriting|uw|loss|occurrence|policy|report)( (period|date))?|ay|uwy|uy|anfalljahr"
)
DEVELOPMENT = Field(
    "development", r"(dev|development|calendar|valuation|evaluation|payment)( (lag|period|date|age))?|lag|age|dy|delay"
)
AMOUNT = Field(
    "amount",
    r"(cum |cumulative |incremental )?(values?|paid( (loss(es)?|claims|amount))?|claims( paid)?|loss(es)?|payments?)"
    r"|cum paid loss [a-z]\d?",  # Schedule P adds the letter of its part.
)
LINE = Field("line", r"lob|line of business|class( of business)?|segment|company|block")
_OTHER_MEASURES = r"(.* )?(incur\w*|reported|bulk|ibnr|case|outstanding|prem\w*|exposures?|counts?|reserves?\w*)( .*)?"
_TRIANGLES = Kind(
    "origin, development and amount, or for developments across the columns",
    (ORIGIN, DEVELOPMENT, AMOUNT, LINE),
    f"{LABELS}|{ORIGIN.synonyms}|{DEVELOPMENT.synonyms}|{LINE.synonyms}|{_OTHER_MEASURES}|{TOTAL}|"
    "latest|ultimate|grcode|grname|single",
    holds_money=True,
    other_meanings=((r"^(?!.*\bpaid\b).*\b(incurred|reported|counts?|numbers? of claims)\b", "amounts paid"),),
)
"""The chain ladder on paid claims needs none of a triangle's other measures."""
_NOT_A_LINE = r"^(all( lines| classes| business)?|combined|overall)$|\b(gross|net|ceded|incurred|reported)\b"
_PREFIX = r"(?i)^(dev(elopment)?|lag|dy|ay|uwy?)[ _.]*(?=\d+\W*$)"
MOST_LINES = 200
_MOST_CELLS = 500_000


@dataclass(frozen=True, eq=False)
class _Cells:
    """One entry for each cell that holds an amount."""

    origins: Column
    developments: Column
    amounts: Vector
    lines: Column | None


def read_triangles(source: Source, options: "TriangleTable", valuation_date: date | None) -> dict[str, Triangle]:
    """By line; under "" if there is just one."""
    table = open_table(
        source,
        _TRIANGLES,
        having(source, ORIGIN, DEVELOPMENT),
        lambda row: sum(map(_is_development, row)) > 1 and not is_time(row[0]),
    )
    cells = (
        _long(table)
        if table.find(DEVELOPMENT) is not None and table.find(ORIGIN) is not None
        else _wide(table, options)
    )
    refuse_stacked(table, by_labels=False)
    names, which = cells.lines.labels() if cells.lines else ([""], np.zeros(len(cells.amounts), np.intp))
    if len(names) > MOST_LINES:
        raise InputError(
            f"{table.place}: there are {len(names)} lines, and the most is {MOST_LINES}. Choose with where."
        )
    doubtful = [name for name in names if re.search(_NOT_A_LINE, words(name))]
    if (
        cells.lines
        and doubtful
        and len(names) > 1
        and not named_columns(list(source.options.where), cells.lines.heading)
    ):
        cure = cells.lines.add(f"where: {{{as_yaml(cells.lines.heading)}: [LINE, LINE]}}")
        raise InputError(
            f'{table.place}: "{doubtful[0]}" may be a total or another basis of the other lines, which are all added: '
            f"{listing(names, 6)}. Say which to take.{cure}"
        )
    triangles = {}
    for index, name in enumerate(names if len(names) > 1 else [""]):
        rows = np.flatnonzero(which == index)
        origins, developments = (_without_prefix(axis.take(rows)) for axis in (cells.origins, cells.developments))
        axes = read_axes(origins, developments, options.origin_period)
        label = table.sheet.label + (f", {name}" if name else "")
        source.reading.note_currencies(name, f'the line "{name}"')
        triangles[name] = _triangle(label, axes, origins, cells.amounts[rows], options, valuation_date)
    return triangles


def _is_development(heading: str) -> bool:
    return is_time(re.sub(f"(?i){OPEN_END}", "", re.sub(_PREFIX, "", heading)))


def _without_prefix(column: Column) -> Column:
    """Dev 1 is 1, and AY2024 is 2024."""
    labels = column.cells.distinct()[0] if re.match(_PREFIX, column.cells[0]) else []
    bare = {label: re.sub(_PREFIX, "", label) for label in labels}
    return replace(column, cells=column.cells.rewritten(bare)) if bare else column


def _amounts(column: Column) -> Vector:
    """NaN where the cell is blank or marked as missing. A dash is the accounting format's zero."""
    return read_amounts(column, is_missing(column.cells))


def _long(table: Table) -> _Cells:
    """From a table with a row for each origin and development."""
    key = table.require(ORIGIN)
    table.set_aside_notes(key)
    origins, developments = table.column(key, "origin"), table.required(DEVELOPMENT)
    lines, others = table.optional(LINE), [index for index in table.unused() if table.is_numeric(index)]
    amounts = table.column(
        others[0] if len(others) == 1 and table.find(AMOUNT) is None else table.require(AMOUNT), "amount"
    )
    if "incur" in words(amounts.heading):
        table.source.reading.warnings.append(
            f'{table.sheet.label}: "{amounts.heading}" is taken as paid. Incurred claims leave out case reserves, '
            "and develop sooner than they are paid."
        )
    values = _amounts(amounts) * amount_scale(amounts)
    rows = np.flatnonzero(~np.isnan(values))
    return _Cells(origins.take(rows), developments.take(rows), values[rows], lines.take(rows) if lines else None)


def _wide(table: Table, options: "TriangleTable") -> _Cells:
    """From a table with a row for each origin and a column for each development."""
    indices = [index for index, heading in enumerate(table.headings) if _is_development(heading)]
    named = table.find(ORIGIN)
    key = max(indices[0] - 1, 0) if named is None else named
    table.set_aside_notes(key)
    columns = [table.column(index, "amount") for index in indices]
    values = np.array(list(map(_amounts, columns))).T * amount_scale(table.column(key, "amount"))
    if len(table.totals):
        table.source.reading.note("totals of columns are not used")
    rows, across = np.nonzero(~np.isnan(values))
    developments, lines = table.across(table.header, indices, "development", "development"), table.optional(LINE)
    origins = table.column(key, "origin")
    if not options.blanks:
        origins.refuse(
            np.isnan(values).all(axis=1), "{} has no amounts. If nothing was paid, write 0 up to the diagonal."
        )
    return _Cells(
        origins.take(rows),
        developments.with_hint("").take(across),
        values[rows, across],
        lines.take(rows) if lines else None,
    )


def _triangle(
    label: str, axes: Axes, origins: Column, amounts: Vector, options: "TriangleTable", day: date | None
) -> Triangle:
    """One line's cells that end by the valuation date, as cumulative amounts."""
    reading = origins.source.reading
    kept = np.flatnonzero(axes.ends <= _last_month(label, axes, amounts, options, day))
    if not len(kept):
        raise InputError(f"{label}: no cell ends by the valuation date, {day}. Check both.")
    if len(kept) < len(amounts):
        reading.note(f"{label}: {counted(len(amounts) - len(kept), 'cell')} after the valuation date, not used")
    row, column, today = axes.rows[kept], axes.columns[kept], int(axes.ends[kept].max())
    shape = int(row.max()) + 1, int(column.max()) + 1
    if shape[0] * shape[1] > _MOST_CELLS:
        raise InputError(
            f"{label}: it spans {shape[0]:,} origins and {shape[1]:,} developments. Look for a mistyped date."
        )
    first_of_its_cell = np.zeros(len(kept), bool)
    first_of_its_cell[np.unique(row * shape[1] + column, return_index=True)[1]] = True
    for repeat in np.flatnonzero(~first_of_its_cell)[:1]:
        cell = f"origin {axes.origin_name(row[repeat])}, development {axes.development_name(column[repeat])}"
        cure = origins.add("columns: {line: HEADING}", "where: {HEADING: VALUE}")
        raise origins.error(
            int(kept[repeat]),
            f"the cell for {cell} is repeated. If the file holds several triangles, say how to tell them apart.{cure}",
        )
    values = np.full(shape, np.nan)
    values[row, column] = amounts[kept]
    diagonal: Indices = axes.column_ending(today, np.arange(shape[0]))
    if options.blanks:
        values[np.isnan(values) & (np.arange(shape[1]) <= diagonal[:, None])] = 0
    names = (
        [axes.origin_name(index) for index in range(shape[0])],
        [axes.development_name(index) for index in range(shape[1])],
    )
    triangle = Triangle(
        np.cumsum(values, axis=1) if options.amounts == "incremental" else values, diagonal, axes.step / 12, *names
    )
    _refuse_holes(label, triangle, np.isnan(values), options, origins.source.at)
    _refuse_unusable(label, triangle, day)
    drops_days = len(kept) < len(amounts) and day and day.day > 1 and axes.month_of(day) < day.year * 12 + day.month
    if day and axes.is_dated and (today < axes.month_of(day) or drops_days):
        reading.warnings.append(
            f"{label}: its last diagonal is at the end of {month_name(today - 1)}, before the valuation date, {day}. "
            "It is valued as if that diagonal were today's. Check that this is the triangle you meant."
        )
    if axes.ends[kept].max() < axes.origin_end(shape[0] - 1):
        reading.warnings.append(
            f"{label}: origin {names[0][-1]} is not over, so its reserve includes claims that have yet to occur."
        )
    open_rows = np.flatnonzero((diagonal >= 0) & (diagonal < shape[1]))
    paid = values if options.amounts == "incremental" else np.diff(values, prepend=0)
    if len(open_rows) > 2 and not np.nan_to_num(paid[open_rows, diagonal[open_rows]], nan=1).any():
        reading.warnings.append(
            f"{label}: nothing at all was paid on its last diagonal. If those cells only fill out the square, "
            "leave them blank, or correct the valuation date."
        )
    rising = np.mean(np.diff(values)[~np.isnan(np.diff(values))] >= 0) if shape[1] > 3 else np.nan
    if rising < 0.5 if options.amounts == "cumulative" else rising > 0.9 and values[0, -1] > 0:
        reading.warnings.append(f"{label}: the amounts do not look {options.amounts}. Check the key amounts.")
    reading.note(
        f"{label}: origins {names[0][0]} to {names[0][-1]}, {shape[1]} developments of "
        f"{counted(axes.step, 'month')}, paid {triangle.latest.sum():,.2f}"
    )
    return triangle


def _last_month(label: str, axes: Axes, amounts: Vector, options: "TriangleTable", day: date | None) -> int:
    """When the triangle ends. If the origins are only numbered, its shape must say."""
    if axes.is_dated:
        return axes.month_of(day) if day else int(axes.ends.max())
    shape = axes.rows.max() + 1, axes.columns.max() + 1
    if len(amounts) < shape[0] * shape[1] or min(shape) < 2:
        return int(axes.ends.max())
    today = int(axes.ends[axes.rows == axes.rows.max()].min())
    square = np.zeros(shape)
    square[axes.rows, axes.columns] = amounts
    is_filler = (square == 0) | ((np.diff(square, prepend=0) == 0) & (options.amounts == "cumulative"))
    if not is_filler[axes.rows, axes.columns][axes.ends > today].all():
        raise InputError(
            f"{label}: every cell is filled, so this is a square, and its numbered origins do not say which diagonal "
            "is today's. Leave the future cells blank, or label the origins with their years."
        )
    return today


def _refuse_holes(label: str, triangle: Triangle, blank: Mask, options: "TriangleTable", at: At) -> None:
    """Cumulative amounts may lack their earliest diagonals, from before records began. No other cell may be blank."""
    holes = blank & triangle.known
    calendar = np.arange(blank.shape[1]) - triangle.diagonal[:, None]
    is_corner = holes.any() and calendar[holes].max() < calendar[~blank].min() and (~blank).any(axis=1).all()
    if not holes.any() or (is_corner and options.amounts == "cumulative"):
        return
    more = f", and {counted(int(holes.sum()) - 1, 'other cell')}" if holes.sum() > 1 else ""
    if options.amounts == "cumulative":
        cure = "Fill in what had been paid by then, which is the amount before it if nothing more was."
    else:
        cure = f"If nothing was paid then, say so.\n{at.add('blanks: zero')}"
        if is_corner:
            cure += " If it was not recorded, give cumulative amounts, in which the earliest diagonals may be blank."
    raise InputError(f"{label}: the triangle has a hole at {triangle.cell(*np.argwhere(holes)[0])}{more}. {cure}")


def _refuse_unusable(label: str, triangle: Triangle, day: date | None) -> None:
    blank = ~triangle.known
    if not blank.any() and day is None and min(blank.shape) > 1:
        raise InputError(
            f"{label}: every origin is fully developed, so this is a square. Add the valuation_date at which to cut it."
        )
    if blank.shape[1] < 2 or not triangle.latest.any():
        why = "there is only one development period" if blank.shape[1] < 2 else "nothing has been paid on any origin"
        raise InputError(
            f"{label}: {why}, so the chain ladder has nothing to go on. Give this line's cash_flows instead."
        )
