"""The reader of premiums by origin: a table of their own, or a column of a triangle's."""

from collections.abc import Mapping

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.claims.files.axes import origin_names
from alm_cli.liabilities.claims.files.entries import amounts_or_nan
from alm_cli.liabilities.claims.files.headings import DEVELOPMENT, LINE, ORIGIN, PAID_AMOUNT, PAID_CLAIMS
from alm_cli.liabilities.claims.files.labels import without_prefix
from alm_cli.liabilities.claims.files.listing_signs import has_scattered_dates, is_finer_than
from alm_cli.liabilities.claims.files.months import is_calendar, period_name
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.loaders.adding_up import refuse_alternative_rows
from alm_cli.loaders.amounts import amount_scale
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.loaders.text import fold_case

_PREMIUM = Field("premium", r"(net )?(earned )?premiums?( earned)?( net)?|earned prem net( [a-z]\d?)?|nep|pramien?")
_ORIGIN = Field("origin", f"{ORIGIN.synonyms}|year|quarter|period")
_PREMIUMS = TableKind(
    "origin and premium",
    (_ORIGIN, _PREMIUM, LINE),
    f"{PAID_CLAIMS.harmless}|{PAID_AMOUNT.synonyms}|\\d+",
    holds_money=True,
)
_LOWEST_PAID_LOSS_RATIO = 0.02
_HIGHEST_PAID_LOSS_RATIO = 5
"""The ratio of paid claims to premiums beyond which the two may be in different units."""


def read_premiums(source: Source, triangles: Mapping[str, Triangle]) -> dict[str, Vector]:
    """The premium of each origin of each line. A table with a row for each cell may repeat an origin's premium."""

    def has_origin(headings: list[str]) -> bool:
        return bool(matching_columns(source, headings, _ORIGIN))

    table = open_table(source, _PREMIUMS, row_naming(source, _ORIGIN, _PREMIUM), has_origin)
    table.set_aside_notes(table.require(_ORIGIN))
    origins = table.required_column(_ORIGIN)
    lines = table.optional_column(LINE)
    column = table.column(_premium_index(table), _PREMIUM.name)
    refuse_alternative_rows(table, by_labels=False)
    amounts = amounts_or_nan(column) * amount_scale(column)
    line_names, line_of_row = lines.labels() if lines else ([""], np.zeros(len(amounts), np.intp))
    has_row_per_cell = bool(matching_columns(source, table.headings, DEVELOPMENT))

    premiums = {}
    for line, triangle in triangles.items():
        is_of_line = line_of_row == _index_of_line(table, line, line_names)
        rows = np.flatnonzero(is_of_line & ~np.isnan(amounts))
        if not len(rows):
            raise column.error(0, "no premium is filled in. Fill them in.")
        line_origins = without_prefix(origins.take(rows))
        premiums[line] = _premiums_by_origin(line_origins, column.take(rows), amounts[rows], triangle, has_row_per_cell)
    return premiums


def _premium_index(table: Table) -> int:
    """The column that is headed as the premium or, with none, the only other column of numbers."""
    numeric = [index for index in table.unused_columns() if table.is_numeric(index)]
    if len(numeric) == 1 and table.find(_PREMIUM) is None:
        return numeric[0]
    return table.require(_PREMIUM)


def _index_of_line(table: Table, line: str, line_names: list[str]) -> int:
    """The place of a triangle's line among the table's. A triangle with no name takes the table's only line."""
    matches = [index for index, name in enumerate(line_names) if fold_case(name) == fold_case(line)]
    if matches:
        return matches[0]
    if line:
        cure = table.source.at.cure_by_adding("columns: {line: HEADING}")
        raise InputError(f'{table.place}: it has none for the line "{line}".\n{cure}')
    if len(line_names) > 1:
        cure = table.source.at.cure_by_adding("where: {HEADING: VALUE}")
        raise InputError(f"{table.place}: it has several lines, {listing(line_names, 4)}, for one triangle.\n{cure}")
    return 0


def _premiums_by_origin(
    origins: Column, column: Column, amounts: Vector, triangle: Triangle, has_row_per_cell: bool
) -> Vector:
    """One line's premiums, in the order of its triangle's origins. A negative premium is taken as zero."""
    origin_months = round(12 * triangle.origin_years)
    origins.refuse_blanks()
    if has_row_per_cell:
        _refuse_single_claims(origins, origin_months)
    names = origin_names(origins, origin_months)

    first_rows: dict[str, int] = {}
    for row, name in enumerate(names):
        first_rows.setdefault(name, row)
    first_row_of_each = np.array([first_rows[name] for name in names])
    is_repeat = first_row_of_each != np.arange(len(names))
    is_second = amounts != amounts[first_row_of_each] if has_row_per_cell else is_repeat
    column.refuse(is_second, "{} is a second premium for its origin. Give one for each, or choose rows with where.")

    missing_origins = [name for name in triangle.origins if name not in first_rows]
    if missing_origins:
        raise InputError(
            f"{origins.sheet.label}: it has no premium for {listing(missing_origins, 4)}. Its origins are "
            f"{min(names)} to {max(names)}, and the triangle's {triangle.origins[0]} to {triangle.origins[-1]}. Give "
            "one for each."
        )
    other_origins = sorted(first_rows.keys() - set(triangle.origins))
    if other_origins:
        fact = f"the premiums for {listing(other_origins, 4)} are not used, as the triangle has no such origin"
        if has_row_per_cell:
            column.note(fact)
        else:
            column.warn(f"{fact}. Leave them out with exclude; unexpired risk is a block of future_business.")

    premiums = amounts[[first_rows[name] for name in triangle.origins]]
    _warn_if_unlike_the_claims(column, premiums, triangle)
    column.note(f"premiums of {premiums.sum():,.2f}")
    return np.maximum(premiums, 0)


def _refuse_single_claims(origins: Column, origin_months: int) -> None:
    """Stops at a listing of claims.

    A premium beside a claim may be its policy's or its origin's, and policies with no claim are not listed.
    """
    if not is_calendar(origins):
        return
    if has_scattered_dates(origins) or is_finer_than(origins, period_name(origin_months)):
        raise InputError(
            f'{origins.sheet.label}: column "{origins.heading}" holds the dates of single claims, so its rows do not '
            "give each origin's premium. Put those in a table with the columns origin and premium, and one row for "
            "each origin, and name it with  premiums: FILE"
        )


def _warn_if_unlike_the_claims(column: Column, premiums: Vector, triangle: Triangle) -> None:
    """Warns of origins with claims and no premium, and of premiums that seem to be in other units."""
    rows_without_premium = np.flatnonzero((premiums <= 0) & (triangle.latest > 0)).tolist()
    if rows_without_premium:
        names = listing((triangle.origins[row] for row in rows_without_premium), 4)
        column.warn(f"{names} has claims but no positive premium, so the methods that use it expect no more. Check it.")

    paid_loss_ratio = triangle.latest.sum() / max(premiums.sum(), 1e-100)
    if not _LOWEST_PAID_LOSS_RATIO < paid_loss_ratio < _HIGHEST_PAID_LOSS_RATIO:
        column.warn(
            f"the premiums total {premiums.sum():,.0f}, beside {triangle.latest.sum():,.0f} of paid claims. Check that "
            "they are in the same units."
        )
