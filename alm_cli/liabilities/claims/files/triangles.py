"""Claims triangles: a row per cell, or a row per origin; one line of business or several."""

import re
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.claims.chain_ladder import Triangle
from alm_cli.liabilities.claims.files.axes import read_axes
from alm_cli.liabilities.claims.files.cells import note_size, triangle_of, warn_of_shape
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

if TYPE_CHECKING:
    from alm_cli.liabilities.claims.keys.tables import ClaimsTable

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
TRIANGLES = Kind(
    "origin, development and amount, or for developments across the columns",
    (ORIGIN, DEVELOPMENT, AMOUNT, LINE),
    f"{LABELS}|{ORIGIN.synonyms}|{DEVELOPMENT.synonyms}|{LINE.synonyms}|{_OTHER_MEASURES}|{TOTAL}|"
    "latest|ultimate|grcode|grname|single",
    holds_money=True,
    other_meanings=((r"^(?!.*\bpaid\b).*\b(incurred|reported|counts?|numbers? of claims)\b", "amounts paid"),),
)
"""The chain ladder on paid claims needs none of a triangle's other measures."""
_REPORTED_AMOUNT = Field(
    "amount", r"(cum |cumulative |incremental )?(case )?(reported|incur(red)?)( (loss(es)?|claims|amount))?( [a-z]\d?)?"
)
_BULK = Field("bulk", r"bulk loss( [a-z]\d?)?")
"""Schedule P's incurred claims include the insurer's own reserve for what is yet to be reported."""
_REPORTED = replace(
    TRIANGLES,
    fields=(ORIGIN, DEVELOPMENT, _REPORTED_AMOUNT, LINE, _BULK),
    harmless=f"{TRIANGLES.harmless}|{AMOUNT.synonyms}",
    other_meanings=((r"^(?!.*\b(incurred|reported)\b).*\b(paid|outstanding|counts?)\b", "paid plus case reserves"),),
)
_NOT_A_LINE = r"^(all( lines| classes| business)?|combined|overall)$|\b(gross|net|ceded|incurred|reported)\b"
_PREFIX = r"(?i)^(dev(elopment)?|lag|dy|ay|uwy?)[ _.]*(?=\d+\W*$)"
MOST_LINES = 200


@dataclass(frozen=True, eq=False)
class _Cells:
    """One entry for each cell that holds an amount."""

    origins: Column
    developments: Column
    amounts: Vector
    lines: Column | None


def read_triangles(
    source: Source, options: "ClaimsTable", valuation_date: date | None, is_reported: bool = False
) -> dict[str, Triangle]:
    """By line; under "" if there is just one. The claims are paid, unless they are said to be reported."""
    table = open_table(
        source,
        _REPORTED if is_reported else TRIANGLES,
        having(source, ORIGIN, DEVELOPMENT),
        lambda row: sum(map(_is_development, row)) > 1 and not is_time(row[0]),
    )
    cells = (
        _long(table, is_reported)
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
        origins, developments = (without_prefix(axis.take(rows)) for axis in (cells.origins, cells.developments))
        axes = read_axes(origins, developments, options.origin_period)
        label = table.sheet.label + (f", {name}" if name else "")
        source.reading.note_currencies(name, f'the line "{name}"')
        triangles[name] = triangle_of(label, axes, origins, cells.amounts[rows], options, valuation_date)
        if not is_reported:
            warn_of_shape(label, triangles[name], options, source.reading)
        note_size(label, triangles[name], "reported" if is_reported else "paid", source.reading)
    return triangles


def _is_development(heading: str) -> bool:
    return is_time(re.sub(f"(?i){OPEN_END}", "", re.sub(_PREFIX, "", heading)))


def without_prefix(column: Column) -> Column:
    """Dev 1 is 1, and AY2024 is 2024."""
    labels = column.cells.distinct()[0] if re.match(_PREFIX, column.cells[0]) else []
    bare = {label: re.sub(_PREFIX, "", label) for label in labels}
    return replace(column, cells=column.cells.rewritten(bare)) if bare else column


def _amounts(column: Column) -> Vector:
    """NaN where the cell is blank or marked as missing. A dash is the accounting format's zero."""
    return read_amounts(column, is_missing(column.cells))


def _long(table: Table, is_reported: bool) -> _Cells:
    """From a table with a row for each origin and development."""
    key = table.require(ORIGIN)
    table.set_aside_notes(key)
    origins, developments = table.column(key, "origin"), table.required(DEVELOPMENT)
    lines, others = table.optional(LINE), [index for index in table.unused() if table.is_numeric(index)]
    field = _REPORTED_AMOUNT if is_reported else AMOUNT
    amounts = table.column(
        others[0] if len(others) == 1 and table.find(field) is None else table.require(field), "amount"
    )
    if "incur" in words(amounts.heading) and not is_reported:
        table.source.reading.warnings.append(
            f'{table.sheet.label}: "{amounts.heading}" is taken as paid. Incurred claims leave out case reserves, '
            "and develop sooner than they are paid."
        )
    values = _amounts(amounts) * amount_scale(amounts)
    may_have_bulk = is_reported and ("incur" in words(amounts.heading) or "bulk" in table.source.options.columns)
    if may_have_bulk and (bulk := table.optional(_BULK)):
        values -= np.nan_to_num(_amounts(bulk)) * amount_scale(replace(bulk, name="amount"))
        bulk.note(f'taken from "{amounts.heading}", to leave paid and case reserves')
    rows = np.flatnonzero(~np.isnan(values))
    return _Cells(origins.take(rows), developments.take(rows), values[rows], lines.take(rows) if lines else None)


def _wide(table: Table, options: "ClaimsTable") -> _Cells:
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
