"""How far each index-linked holding has grown with prices so far."""

from collections.abc import Iterator

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import WIDEST_GAP, either, stated_amounts
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.labels import Instrument
from alm_cli.assets.files.options import has_prices
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, as_yaml
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.reading import currencies_in
from alm_cli.loaders.table import Table

INDEX_RATIO = Field("index_ratio", r"(inflation|index(ation)?) (ratio|factor)")
UPLIFT = Field(
    "inflation_uplift",
    r"(accrued )?(inflation|index(ation)?) (compensation|uplift|accrual|accretion|adjustment)|uplift|accrued inflation",
)
INDEXED_FACE = Field(
    "indexed_face",
    r"((inflation )?adjusted|indexed|index adjusted|uplifted|inflated) (face|par|principal|nominal)( (value|amount))?",
)
_LEAST_UPLIFT = 1e-4
"""As a share of the face amount. Prices move by more than that in a few days."""


def read_index_ratios(table: Table, kinds: Kinds, faces: Vector, implied: Vector) -> Vector:
    """As given, or from the growth in money. Failing those, a real clean price and a value in money imply the ratio.

    A bond that is written in the spec has 1 by default. An inflation swap has NaN if it is given none.
    """
    is_indexed = kinds.is_indexed
    may_grow = is_indexed | kinds.are(Instrument.INFLATION_SWAP)
    ratios = np.full(len(table.rows), np.nan)
    for column, own in _stated_ratios(table, faces, may_grow):
        hint = (
            "Write it like 1.25, not 125." if column.name == INDEX_RATIO.name else "Check its unit against the face's."
        )
        column.refuse((own < 0.5) | (own > 20), f"{{}} is not an index ratio, nor gives one that is credible. {hint}")
        column.refuse(
            ~may_grow & (abs(own - 1) > 0),
            "{} is the ratio of an index-linked bond, or its growth, but the row has no indexation. Give it  "
            "indexation: inflation",
        )
        column.refuse(
            abs(own / ratios - 1) > WIDEST_GAP,
            "{} is at odds with the row's other figure for its growth. Correct one, or name its column under ignore.",
        )
        ratios = either(ratios, own)
    if table.source.options.rows is not None:
        implied = either(implied, np.ones(1))
    ratios = either(ratios, np.where(is_indexed, implied, np.nan))
    (table.optional(INDEX_RATIO) or table.required(MATURITY)).refuse(
        is_indexed & np.isnan(ratios),
        "this index-linked bond has no index_ratio, by which its payments have grown so far. Add that column, or map "
        "one that has the growth in money as  columns: {inflation_uplift: HEADING}  Only if the face amounts include "
        "that growth:\n" + table.source.at.add("defaults: {index_ratio: 1}"),
    )
    return np.where(may_grow, ratios, np.nan)


def _stated_ratios(table: Table, faces: Vector, may_grow: Mask) -> Iterator[tuple[Column, Vector]]:
    """Each column that tells how far the face amounts have grown, with the ratios that it gives."""
    held = np.where(faces > 0, faces, np.nan)
    if column := table.optional(INDEX_RATIO):
        ratios = np.full(len(faces), np.nan)
        rows = np.flatnonzero(has_prices(column.cells))
        ratios[rows] = read_numbers(column.take(rows), small=True).values
        yield column, ratios
    if column := table.optional(INDEXED_FACE):
        _check_money(table, column)
        yield column, stated_amounts(table, INDEXED_FACE) / held
    if column := table.optional(UPLIFT):
        is_nil = may_grow & ~is_missing(column.cells) & ~has_prices(column.cells)
        _check_money(table, column)
        uplifts = np.where(is_nil, 0, stated_amounts(table, UPLIFT))
        column.refuse(
            (uplifts != 0) & (np.nanmax(abs(uplifts) / held, initial=0) < _LEAST_UPLIFT),
            "{} is tiny beside the face amount, so it does not seem to be money. If it is a ratio:"
            + column.add(f"columns: {{index_ratio: {as_yaml(column.heading)}}}"),
        )
        yield column, 1 + uplifts / held


def _check_money(table: Table, column: Column) -> None:
    """An amount that is set against the face amount must be in the same unit and currency."""
    if not has_prices(column.cells).any():
        return
    if "%" in column.hint or (table.converted and currencies_in(column.hint)):
        raise InputError(
            f'{table.place}: "{column.heading}" must be money, in each bond\'s own currency. Give the growth as an '
            "index_ratio instead, such as 1.2 for 20%."
        )
    units = table.source.options.units
    if units.get("face", "ones") != "ones" and column.name not in units:
        each = (f"units: {{face: {units['face']}, {column.name}: {unit}}}" for unit in (units["face"], "ones"))
        raise InputError(f'{table.place}: the face has a unit, and "{column.heading}" has none.' + column.add(*each))
