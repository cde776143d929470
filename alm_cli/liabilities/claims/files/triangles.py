"""The reader of claims triangles: a row per payment, cell, origin or development; one line of business or several."""

import re
from datetime import date

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.claims.files.cells import triangle_of_cells
from alm_cli.liabilities.claims.files.checks import note_size, warn_of_odd_amounts
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.entries import Entries, amounts_or_nan
from alm_cli.liabilities.claims.files.headings import DEVELOPMENT, ORIGIN, PAID_AMOUNT, PAID_CLAIMS, REPORTED_CLAIMS
from alm_cli.liabilities.claims.files.labels import is_development_label
from alm_cli.liabilities.claims.files.listing_signs import claim_number_columns, identify_claims, is_listing
from alm_cli.liabilities.claims.files.listings import triangle_of_listing
from alm_cli.liabilities.claims.files.long_layout import read_long_layout
from alm_cli.liabilities.claims.files.orientation import Surroundings
from alm_cli.liabilities.claims.files.repeated_rows import warn_of_repeated_rows
from alm_cli.liabilities.claims.files.running_totals import check_amounts_are_movements
from alm_cli.liabilities.claims.files.wide_layout import read_wide_layout
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.loaders.adding_up import refuse_alternative_rows
from alm_cli.loaders.amounts import amount_scale
from alm_cli.loaders.column import Column
from alm_cli.loaders.matching import named_columns
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.loaders.text import as_yaml, words
from alm_cli.loaders.times import is_time
from alm_cli.loaders.totals import check_total_rows

_TOTAL_OR_BASIS = r"^(all( lines| classes| business)?|combined|overall)$|\b(gross|net|ceded|incurred|reported)\b"
_MOST_LINES = 200


def read_triangles(
    source: Source,
    options: ClaimsTable,
    valuation_date: date | None,
    is_reported: bool = False,
    paid_origins: str | None = None,
) -> dict[str, Triangle]:
    """Each line's triangle, or the only one under "". The claims are paid, unless they are said to be reported.

    Reported claims whose labels do not show which way they lie follow `paid_origins`, the paid claims' key `origins`.
    """
    kind = REPORTED_CLAIMS if is_reported else PAID_CLAIMS
    table = open_table(source, kind, row_naming(source, ORIGIN, DEVELOPMENT), _are_headings_of_wide_layout)
    is_long = table.find(DEVELOPMENT) is not None and table.find(ORIGIN) is not None
    if is_long:
        all_entries = read_long_layout(table, is_reported)
    else:
        all_entries = read_wide_layout(table, options, Surroundings(table.titles, is_reported, paid_origins))
    entries = _entries_with_amounts(table, all_entries)
    entries_by_line = _entries_by_line(table, entries)

    lists_payments = is_long and any(is_listing(table, line, options) for line in entries_by_line.values())
    if lists_payments:
        payments = _payments_beside_reported(table, entries) if is_reported else None
        check_amounts_are_movements(table, entries, is_reported, payments)
        warn_of_repeated_rows(table, entries, options)
        _check_listing_is_complete(table, all_entries, options)
    if is_long and options.origins:
        table.warn("it has a column of origins and one of developments, so the key origins has no effect. Remove it.")
    if options.repeated_rows and not lists_payments:
        table.warn("it is not a listing of payments, so the key repeated_rows has no effect. Remove it.")
    refuse_alternative_rows(table, by_labels=lists_payments)

    triangles = {}
    for name, line_entries in entries_by_line.items():
        label = f"{table.sheet.label}, {name}" if name else table.sheet.label
        source.reading.note_currencies(name, f'the line "{name}"')
        if lists_payments:
            claims = identify_claims(table, line_entries)
            triangle = triangle_of_listing(label, line_entries, claims, options, valuation_date)
        else:
            triangle = triangle_of_cells(label, line_entries, options, valuation_date)
        if not is_reported:
            warn_of_odd_amounts(label, triangle, options, source.reading)
        note_size(label, triangle, "reported" if is_reported else "paid", source.reading)
        triangles[name] = triangle
    return triangles


def _are_headings_of_wide_layout(headings: list[str]) -> bool:
    developments = [heading for heading in headings if is_development_label(heading)]
    return len(developments) > 1 and not is_time(headings[0])


def _entries_with_amounts(table: Table, all_entries: Entries) -> Entries:
    """The entries that hold an amount. A claim on which nothing is paid yet may have a zero with no date."""
    is_blank = np.isnan(all_entries.amounts)
    if claim_number_columns(table):
        is_blank |= (all_entries.amounts == 0) & ~all_entries.developments.cells.is_filled
    if is_blank.all():
        raise InputError(f"{table.place}: no amount is filled in. Check the export.")
    return all_entries.take(np.flatnonzero(~is_blank))


def _entries_by_line(table: Table, entries: Entries) -> dict[str, Entries]:
    """Each line's entries, or all under "" if there is just one line."""
    names = [""]
    line_of_entry = np.zeros(len(entries.amounts), np.intp)
    if entries.lines:
        names, line_of_entry = entries.lines.labels()
        _refuse_doubtful_lines(table, entries.lines, names)
    if len(names) == 1:
        names = [""]

    entries_by_line = {}
    for index, name in enumerate(names):
        line_entries = entries.take(np.flatnonzero(line_of_entry == index))
        entries_by_line[name] = line_entries.without_prefixes()
    return entries_by_line


def _refuse_doubtful_lines(table: Table, lines: Column, names: list[str]) -> None:
    """Stops if there are too many lines, or if they may not add up and the spec has not chosen among them."""
    if len(names) > _MOST_LINES:
        raise InputError(
            f"{table.place}: there are {len(names)} lines, and the most is {_MOST_LINES}. Choose with where."
        )
    doubtful_names = [name for name in names if re.search(_TOTAL_OR_BASIS, words(name))]
    if not doubtful_names or len(names) == 1:
        return
    has_spec_chosen = named_columns(list(table.source.options.where), lines.heading)
    if not has_spec_chosen:
        cure = lines.cure_by_adding(f"where: {{{as_yaml(lines.heading)}: [LINE, LINE]}}")
        raise InputError(
            f'{table.place}: "{doubtful_names[0]}" may be a total or another basis of the other lines, which are all '
            f"added: {listing(names, 6)}. Say which to take.{cure}"
        )


def _check_listing_is_complete(table: Table, all_entries: Entries, options: ClaimsTable) -> None:
    """Stops unless every dated payment has an amount, and the amounts add up to any total that the table states."""
    table.used_columns.update(claim_number_columns(table))
    if not options.blanks:
        payment_dates = all_entries.developments
        lacks_amount = np.isnan(all_entries.amounts) & payment_dates.cells.is_filled
        complaint = "the payment of {} has no amount. Fill it in, or say that nothing was paid."
        payment_dates.refuse(lacks_amount, complaint + payment_dates.cure_by_adding("blanks: zero"))
    if len(table.total_rows):
        indices = {field: index for index, field in table.read_as.items()}
        amounts_as_written = amounts_or_nan(table.column(indices["amount"], "amount"))
        label_index = indices.get("line", indices["origin"])
        check_total_rows(table, label_index, indices["amount"], amounts_as_written)


def _payments_beside_reported(table: Table, entries: Entries) -> Vector | None:
    """The payments in a listing of reported claims, if one column plainly holds them."""
    candidates = [
        index
        for index in table.unused_columns()
        if PAID_AMOUNT.closeness(table.headings[index]) and table.is_numeric(index)
    ]
    if len(candidates) != 1:
        return None
    with table.source.unrecorded():
        column = table.look_at(candidates[0], "amount").take(entries.table_rows)
        return np.nan_to_num(amounts_or_nan(column)) * amount_scale(column)
