"""Premiums by origin: a table of their own, or a column of a triangle's."""

from collections.abc import Mapping

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.claims.chain_ladder import Triangle
from alm_cli.liabilities.claims.files.axes import PERIOD_MONTHS, is_calendar, origin_names
from alm_cli.liabilities.claims.files.entries import without_prefix
from alm_cli.liabilities.claims.files.listings import are_finer_than, are_scattered
from alm_cli.liabilities.claims.files.triangles import AMOUNT, DEVELOPMENT, LINE, ORIGIN, TRIANGLES
from alm_cli.loaders.adding_up import refuse_stacked
from alm_cli.loaders.column import Column
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, folded
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import match
from alm_cli.loaders.units import amount_scale, read_amounts

PREMIUM = Field("premium", r"(net )?(earned )?premiums?( earned)?( net)?|earned prem net( [a-z]\d?)?|nep|pramien?")
_ORIGIN = Field("origin", f"{ORIGIN.synonyms}|year|quarter|period")
_PREMIUMS = Kind("origin and premium", (_ORIGIN, PREMIUM, LINE), f"{TRIANGLES.harmless}|{AMOUNT.synonyms}|\\d+", True)


def read_premiums(source: Source, triangles: Mapping[str, Triangle]) -> dict[str, Vector]:
    """For each line, by origin. A table with a row for each cell may repeat an origin's premium."""
    table = open_table(
        source, _PREMIUMS, having(source, _ORIGIN, PREMIUM), lambda row: bool(match(source, row, _ORIGIN))
    )
    table.set_aside_notes(table.require(_ORIGIN))
    origins, lines = table.required(_ORIGIN), table.optional(LINE)
    numeric = [index for index in table.unused() if table.is_numeric(index)]
    is_alone = len(numeric) == 1 and table.find(PREMIUM) is None
    column = table.column(numeric[0] if is_alone else table.require(PREMIUM), PREMIUM.name)
    refuse_stacked(table, by_labels=False)
    amounts = read_amounts(column, is_missing(column.cells)) * amount_scale(column)
    names, which = lines.labels() if lines else ([""], np.zeros(len(amounts), np.intp))
    by_cell, premiums = bool(match(source, table.headings, DEVELOPMENT)), {}
    for line, triangle in triangles.items():
        chosen = [number for number, name in enumerate(names) if folded(name) == folded(line)]
        if not chosen and (line or len(names) > 1):
            cure = source.at.add("columns: {line: HEADING}" if line else "where: {HEADING: VALUE}")
            wanted = f'none for the line "{line}"' if line else f"several lines, {listing(names, 4)}, for one triangle"
            raise InputError(f"{table.place}: it has {wanted}.\n{cure}")
        rows = np.flatnonzero((which == (chosen or [0])[0]) & ~np.isnan(amounts))
        if not len(rows):
            raise column.error(0, "no premium is filled in. Fill them in.")
        premiums[line] = _by_origin(
            without_prefix(origins.take(rows)), column.take(rows), amounts[rows], triangle, by_cell
        )
    return premiums


def _refuse_single_claims(origins: Column, span: int, by_cell: bool) -> None:
    """A premium beside a claim may be its policy's or its origin's, and policies with no claim are not listed."""
    origins.refuse_blanks()
    period = next((name for name, months in PERIOD_MONTHS.items() if months == span), None)
    if by_cell and is_calendar(origins) and (are_scattered(origins) or are_finer_than(origins, period)):
        raise InputError(
            f'{origins.sheet.label}: column "{origins.heading}" holds the dates of single claims, so its rows do not '
            "give each origin's premium. Put those in a table with the columns origin and premium, and one row for "
            "each origin, and name it with  premiums: FILE"
        )


def _by_origin(origins: Column, column: Column, amounts: Vector, triangle: Triangle, by_cell: bool) -> Vector:
    span = round(12 * triangle.origin_years)
    _refuse_single_claims(origins, span, by_cell)
    names = origin_names(origins, span)
    first = {name: row for row, name in reversed(list(enumerate(names)))}
    firsts = np.array([first[name] for name in names])
    is_repeated = amounts != amounts[firsts] if by_cell else firsts != np.arange(len(names))
    column.refuse(is_repeated, "{} is a second premium for its origin. Give one for each, or choose rows with where.")
    if lacking := [name for name in triangle.origins if name not in first]:
        raise InputError(
            f"{origins.sheet.label}: it has no premium for {listing(lacking, 4)}. Its origins are {min(first)} to "
            f"{max(first)}, and the triangle's {triangle.origins[0]} to {triangle.origins[-1]}. Give one for each."
        )
    premiums = amounts[[first[name] for name in triangle.origins]]
    if others := sorted(first.keys() - set(triangle.origins)):
        fact = f"the premiums for {listing(others, 4)} are not used, as the triangle has no such origin"
        if by_cell:
            column.note(fact)
        else:
            column.warn(f"{fact}. Leave them out with exclude; unexpired risk is a block of future_business.")
    if (odd := (premiums <= 0) & (triangle.latest > 0)).any():
        named = listing((triangle.origins[row] for row in np.flatnonzero(odd).tolist()), 4)
        column.warn(f"{named} has claims but no positive premium, so the methods that use it expect no more. Check it.")
    if not 0.02 < triangle.latest.sum() / max(premiums.sum(), 1e-100) < 5:
        column.warn(
            f"the premiums total {premiums.sum():,.0f}, beside {triangle.latest.sum():,.0f} of paid claims. Check that "
            "they are in the same units."
        )
    column.note(f"premiums of {premiums.sum():,.2f}")
    return np.maximum(premiums, 0)
