"""The index ratio of each index-linked holding: how far it has grown with prices so far."""

from collections.abc import Iterator

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import WIDEST_GAP, fill_missing, has_figure, read_optional_amounts
from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.rows import is_from_file
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.currency_codes import currencies_in
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml

INDEX_RATIO = Field("index_ratio", r"(inflation|index(ation)?) (ratio|factor)")
UPLIFT = Field(
    "inflation_uplift",
    r"(accrued )?(inflation|index(ation)?) (compensation|uplift|accrual|accretion|adjustment)|uplift|accrued inflation",
)
INDEXED_FACE = Field(
    "indexed_face",
    r"((inflation )?adjusted|indexed|index adjusted|uplifted|inflated) (face|par|principal|nominal)( (value|amount))?",
)
_LEAST_RATIO = 0.5
_LARGEST_RATIO = 20
_LEAST_UPLIFT = 1e-4
"""The least credible uplift, as a share of the face amount. Prices move by more than that in a few days."""


def read_index_ratios(table: Table, kinds: Kinds, faces: Vector, implied_ratios: Vector) -> Vector:
    """Each row's index ratio, as given or from its growth in money. It is NaN for a row that is not indexed.

    Failing those, a bond takes the ratio that its real clean price and its value in money imply. A bond that is written
    in the spec has 1 by default. An inflation swap has NaN if it is given none.
    """
    may_grow = kinds.is_indexed | kinds.are(Instrument.INFLATION_SWAP)
    ratios = np.full(len(table.rows), np.nan)
    for column, column_ratios in _ratios_by_column(table, faces, may_grow):
        _check_ratios(column, column_ratios, earlier_ratios=ratios, may_grow=may_grow)
        ratios = fill_missing(ratios, column_ratios)

    if not is_from_file(table):
        implied_ratios = fill_missing(implied_ratios, np.ones(1))
    ratios = fill_missing(ratios, np.where(kinds.is_indexed, implied_ratios, np.nan))
    column_to_blame = table.optional_column(INDEX_RATIO) or table.required_column(MATURITY)
    column_to_blame.refuse(
        kinds.is_indexed & np.isnan(ratios),
        "this index-linked bond has no index_ratio, by which its payments have grown so far. Add that column, or map "
        "one that has the growth in money as  columns: {inflation_uplift: HEADING}  Only if the face amounts include "
        "that growth:\n" + table.source.at.cure_by_adding("defaults: {index_ratio: 1}"),
    )
    return np.where(may_grow, ratios, np.nan)


def _check_ratios(column: Column, ratios: Vector, earlier_ratios: Vector, may_grow: Mask) -> None:
    """Refuses a ratio that is not credible, that is on a nominal bond, or that an earlier column contradicts."""
    hint = "Write it like 1.25, not 125." if column.name == INDEX_RATIO.name else "Check its unit against the face's."
    column.refuse(
        (ratios < _LEAST_RATIO) | (ratios > _LARGEST_RATIO),
        f"{{}} is not an index ratio, nor gives one that is credible. {hint}",
    )
    column.refuse(
        ~may_grow & (abs(ratios - 1) > 0),
        "{} is the ratio of an index-linked bond, or its growth, but the row has no indexation. Give it  "
        "indexation: inflation",
    )
    column.refuse(
        abs(ratios / earlier_ratios - 1) > WIDEST_GAP,
        "{} is at odds with the row's other figure for its growth. Correct one, or name its column under ignore.",
    )


def _ratios_by_column(table: Table, faces: Vector, may_grow: Mask) -> Iterator[tuple[Column, Vector]]:
    """Each column that tells how far the face amounts have grown, with the ratios that it gives.

    They are the ratio itself, indexed face / face, and 1 + uplift / face.
    """
    positive_faces = np.where(faces > 0, faces, np.nan)

    column = table.optional_column(INDEX_RATIO)
    if column:
        ratios = np.full(len(faces), np.nan)
        rows = np.flatnonzero(has_figure(column.cells))
        ratios[rows] = read_numbers(column.take(rows), small=True).values
        yield column, ratios

    column = table.optional_column(INDEXED_FACE)
    if column:
        _check_is_money(table, column)
        yield column, read_optional_amounts(table, INDEXED_FACE) / positive_faces

    column = table.optional_column(UPLIFT)
    if column:
        yield column, 1 + _read_uplifts(table, column, positive_faces, may_grow) / positive_faces


def _read_uplifts(table: Table, column: Column, faces: Vector, may_grow: Mask) -> Vector:
    """The money that has been added to each face amount. A 0 is a true nil only for a row that may grow."""
    is_nil = may_grow & ~is_missing(column.cells) & ~has_figure(column.cells)
    _check_is_money(table, column)
    uplifts = np.where(is_nil, 0, read_optional_amounts(table, UPLIFT))
    largest_share = np.nanmax(abs(uplifts) / faces, initial=0)
    if largest_share < _LEAST_UPLIFT:
        column.refuse(
            uplifts != 0,
            "{} is tiny beside the face amount, so it does not seem to be money. If it is a ratio:"
            + column.cure_by_adding(f"columns: {{index_ratio: {as_yaml(column.heading)}}}"),
        )
    return uplifts


def _check_is_money(table: Table, column: Column) -> None:
    """An amount that is set against the face amount must be in the same unit and currency."""
    if not has_figure(column.cells).any():
        return
    if "%" in column.hint or (table.converted_columns and currencies_in(column.hint)):
        raise InputError(
            f'{table.place}: "{column.heading}" must be money, in each bond\'s own currency. Give the growth as an '
            "index_ratio instead, such as 1.2 for 20%."
        )
    units = table.source.options.units
    face_unit = units.get("face", "ones")
    if face_unit != "ones" and column.name not in units:
        cures = [f"units: {{face: {face_unit}, {column.name}: {unit}}}" for unit in (face_unit, "ones")]
        raise InputError(
            f'{table.place}: the face has a unit, and "{column.heading}" has none.' + column.cure_by_adding(*cures)
        )
