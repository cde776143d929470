"""Claims triangles: a row per payment, cell, origin or development; one line of business or several."""

import re
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.claims.chain_ladder import Triangle
from alm_cli.liabilities.claims.files.axes import read_axes, refuse_words
from alm_cli.liabilities.claims.files.cells import note_size, triangle_of, warn_of_shape
from alm_cli.liabilities.claims.files.double_counting import check_amounts_are_movements, warn_of_repeated_rows
from alm_cli.liabilities.claims.files.entries import PREFIX, Entries, with_ages_in_months, years_after_origin
from alm_cli.liabilities.claims.files.listings import claim_number_columns, claims_of, is_listing, triangle_of_listing
from alm_cli.liabilities.claims.files.orientation import Surroundings, has_origins_across
from alm_cli.loaders.adding_up import refuse_stacked
from alm_cli.loaders.column import OPEN_END, Column
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, as_yaml, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.payments import LABELS
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import TOTAL, Table, named_columns
from alm_cli.loaders.times import is_time
from alm_cli.loaders.totals import check_total_rows
from alm_cli.loaders.units import amount_scale, read_amounts

if TYPE_CHECKING:
    from alm_cli.liabilities.claims.keys.tables import ClaimsTable

ORIGIN = Field(
    "origin",
    r"(origin|accident|underwriting|uw|loss|occurrence|policy|report)( (period|date))?|ay|uwy|uy|anfalljahr|"
    r"date of (loss|accident|occurrence)|incident date",
)
DEVELOPMENT = Field(
    "development",
    r"(dev|development|calendar|valuation|evaluation|payment)( (lag|period|date|age))?|lag|age|dy|delay|"
    r"date (of payment|paid)|(paid|transaction) date",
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
MOST_LINES = 200


def read_triangles(
    source: Source,
    options: "ClaimsTable",
    valuation_date: date | None,
    is_reported: bool = False,
    paid_origins: str | None = None,
) -> dict[str, Triangle]:
    """By line; under "" if there is just one. The claims are paid, unless they are said to be reported.

    Reported claims whose labels do not show which way they lie follow `paid_origins`, the paid claims' key `origins`.
    """
    table = open_table(
        source,
        _REPORTED if is_reported else TRIANGLES,
        having(source, ORIGIN, DEVELOPMENT),
        lambda row: sum(map(_is_development, row)) > 1 and not is_time(row[0]),
    )
    is_long = table.find(DEVELOPMENT) is not None and table.find(ORIGIN) is not None
    surroundings = Surroundings(table.titles, is_reported, paid_origins)
    all_rows = _long(table, is_reported) if is_long else _wide(table, options, surroundings)
    filled = _with_amounts(table, all_rows)
    by_line = _by_line(table, filled)
    lists_payments = is_long and any(is_listing(table, own, options) for own in by_line.values())
    if lists_payments:
        check_amounts_are_movements(table, filled, is_reported, _paid_beside(table, filled) if is_reported else None)
        warn_of_repeated_rows(table, filled, options)
        _check_listing(table, all_rows, options)
    if is_long and options.origins:
        table.warn("it has a column of origins and one of developments, so the key origins has no effect. Remove it.")
    if options.repeated_rows and not lists_payments:
        table.warn("it is not a listing of payments, so the key repeated_rows has no effect. Remove it.")
    refuse_stacked(table, by_labels=lists_payments)
    triangles = {}
    for name, own in by_line.items():
        label = table.sheet.label + (f", {name}" if name else "")
        source.reading.note_currencies(name, f'the line "{name}"')
        if lists_payments:
            triangles[name] = triangle_of_listing(label, own, claims_of(table, own), options, valuation_date)
        else:
            axes = read_axes(own.origins, own.developments, options.origin_period)
            triangles[name] = triangle_of(label, axes, own.origins, own.amounts, options, valuation_date)
        if not is_reported:
            warn_of_shape(label, triangles[name], options, source.reading)
        note_size(label, triangles[name], "reported" if is_reported else "paid", source.reading)
    return triangles


def _check_listing(table: Table, all_rows: Entries, options: "ClaimsTable") -> None:
    """Every dated payment has an amount, and the amounts add up to any total that the table states."""
    table.read.update(claim_number_columns(table))
    if not options.blanks:
        all_rows.developments.refuse(
            np.isnan(all_rows.amounts) & all_rows.developments.cells.filled,
            "the payment of {} has no amount. Fill it in, or say that nothing was paid."
            + all_rows.developments.add("blanks: zero"),
        )
    if len(table.totals):
        columns = {name: index for index, name in table.read_as.items()}
        as_written = _amounts(table.column(columns["amount"], "amount"))
        check_total_rows(table, columns.get("line", columns["origin"]), columns["amount"], as_written)


def _paid_beside(table: Table, rows: Entries) -> Vector | None:
    """The payments in a listing of reported claims, if one column plainly holds them."""
    found = [index for index in table.unused() if AMOUNT.closeness(table.headings[index]) and table.is_numeric(index)]
    if len(found) != 1:
        return None
    with table.source.unrecorded():
        column = table.look_at(found[0], "amount").take(rows.positions)
        return np.nan_to_num(_amounts(column)) * amount_scale(column)


def _with_amounts(table: Table, all_rows: Entries) -> Entries:
    """The rows that hold an amount. A claim on which nothing is paid yet may have a zero with no date."""
    is_blank = np.isnan(all_rows.amounts)
    if claim_number_columns(table):
        is_blank |= (all_rows.amounts == 0) & ~all_rows.developments.cells.filled
    if is_blank.all():
        raise InputError(f"{table.place}: no amount is filled in. Check the export.")
    return all_rows.take(np.flatnonzero(~is_blank))


def _by_line(table: Table, cells: Entries) -> dict[str, Entries]:
    """Each line's entries; under "" if there is just one. Lines that may not add up stop the run."""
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
        and not named_columns(list(table.source.options.where), cells.lines.heading)
    ):
        cure = cells.lines.add(f"where: {{{as_yaml(cells.lines.heading)}: [LINE, LINE]}}")
        raise InputError(
            f'{table.place}: "{doubtful[0]}" may be a total or another basis of the other lines, which are all added: '
            f"{listing(names, 6)}. Say which to take.{cure}"
        )
    names = names if len(names) > 1 else [""]
    return {name: cells.take(np.flatnonzero(which == index)).without_prefixes() for index, name in enumerate(names)}


def _is_development(heading: str) -> bool:
    bare = re.sub(f"(?i){OPEN_END}", "", re.sub(PREFIX, "", heading))
    return is_time(bare) or years_after_origin(heading) is not None


def _amounts(column: Column) -> Vector:
    """NaN where the cell is blank or marked as missing. A dash is the accounting format's zero."""
    return read_amounts(column, is_missing(column.cells))


def _long(table: Table, is_reported: bool) -> Entries:
    """From a table with a row for each cell or payment. An amount that is blank comes back as NaN."""
    key = table.require(ORIGIN)
    table.set_aside_notes(key)
    origins = table.column(key, "origin")
    developments = with_ages_in_months(table.required(DEVELOPMENT))
    lines = table.optional(LINE)
    numeric = [index for index in table.unused() if table.is_numeric(index)]
    others = [index for index in numeric if index not in claim_number_columns(table)] or numeric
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
    return Entries(origins, developments, values, lines, np.arange(len(values)))


def _wide(table: Table, options: "ClaimsTable", surroundings: Surroundings) -> Entries:
    """From a table with origins down its rows and developments across its columns, or the other way round."""
    indices = [index for index, heading in enumerate(table.headings) if _is_development(heading)]
    if years_after_origin(table.headings[0]) is not None:  # "End of accident year" may head the origins.
        indices.remove(0)
    key = _label_column(table, indices[0])
    table.set_aside_notes(key)
    headings = with_ages_in_months(table.across(table.header, indices, "development", "development").with_hint(""))
    columns = [table.column(index, "amount") for index in indices]
    values = np.array(list(map(_amounts, columns))).T * amount_scale(table.column(key, "amount"))
    if len(table.totals):
        table.source.reading.note("totals of columns are not used")
    lines = table.optional(LINE)
    labels = table.column(key, "origin")
    rows, across = np.nonzero(~np.isnan(values))
    if has_origins_across(with_ages_in_months(labels), headings, values, options, surroundings):
        table.source.reading.note("origins across the columns, and developments down the rows")
        origins = table.across(table.header, indices, "origin", "origin").with_hint("")
        developments = with_ages_in_months(table.column(key, "development"))
        _refuse_if_all_words(developments)
        refuse_words(developments, "{} is not a development. Leave out rows of premiums, factors or ultimates.")
        if not DEVELOPMENT.closeness(developments.heading):
            developments = developments.with_hint("")  # The "year" of "Accident year" is no unit of development.
        origin_of = across
        development_of = rows
    else:
        origins = labels
        developments = headings
        origin_of = rows
        development_of = across
    if not options.blanks:
        is_empty = np.bincount(origin_of, minlength=len(origins)) == 0
        origins.refuse(is_empty, "{} has no amounts. If nothing was paid, write 0 up to the diagonal.")
    return Entries(
        origins.take(origin_of),
        developments.take(development_of),
        values[rows, across],
        lines.take(rows) if lines else None,
        rows,
    )


def _refuse_if_all_words(developments: Column) -> None:
    """To leave out every row would be no cure."""
    if developments.cells.matching(r"^\D+$").all():
        raise developments.error(
            0,
            "{} is not a development. Label the rows with their ages, like 12 months and 24 months, or say what each "
            "label means."
            + developments.add(f"values: {{development: {{{as_yaml(developments.cells[0])}: 12 months}}}}"),
        )


def _label_column(table: Table, first_amount: int) -> int:
    """The column that labels a wide table's rows. If none is the origin, it is the last that is not the line."""
    if (named := table.find(ORIGIN)) is not None:
        return named
    line = table.find(LINE)
    return max((index for index in range(first_amount) if index != line), default=0)
