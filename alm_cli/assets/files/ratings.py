"""The columns of holdings that give their credit ratings."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.assets.files.descriptions import rows_where
from alm_cli.assets.files.names import ISSUER
from alm_cli.assets.files.rows import is_from_file
from alm_cli.assets.files.spec_context import SpecContext
from alm_cli.assets.files.table_keys import HoldingsTable
from alm_cli.errors import InputError, listing
from alm_cli.loaders.cells import first_row
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, quoted, words
from alm_cli.scenarios.credit.rating_scale import DEFAULT, GOVERNMENT, UNRATED, listed_as, second_best
from alm_cli.scenarios.credit.rating_spellings import (
    SPELLINGS,
    is_bare_number,
    is_credit_quality_step,
    is_naic_designation,
    rating_named,
)

RATING = Field("rating", r"((credit|composite|bond|issue|s p|moody s|moodys|fitch) )?rating|credit quality( step)?|cqs")
_OTHER_RATING = Field(
    "rating",
    r"(naic|svo)( (designation|rating|class|category|designation category))?|designation|s p|moody ?s|fitch|dbrs|"
    r"(dbrs|(long|short) term|lt|st) rating|rating (s p|moody ?s|fitch|dbrs)",
)
"""Headings that are read only if there is none of the usual ones."""


class Ratings(NamedTuple):
    """Each row's rating, or None; and what must be settled before a rule may rest on it, which is mostly empty."""

    ratings: list[str | None]
    questions: list[str]


def read_ratings(
    table: Table, keys: HoldingsTable, context: SpecContext, *, is_derivative: Mask, has_value: Mask
) -> Ratings:
    """Each row's rating, or the second best of several. A derivative is taken to be secured.

    Where nothing depends on them, a file's ratings may be in any state.
    """
    indices = matching_columns(table.source, table.headings, RATING) or matching_columns(
        table.source, table.headings, _OTHER_RATING
    )
    if not indices:
        return _without_ratings(table, context, is_derivative)

    columns = [table.column(index, RATING.name) for index in indices]
    ratings_by_column = []
    questions = [""] * len(table.rows)
    for column in columns:
        scale = keys.rating_scale or _evident_scale(column)
        column_ratings = _ratings_in(column, scale, is_derivative)
        _check_spellings(column, column_ratings, is_needed=context.models_credit or not is_from_file(table))
        _check_bonds_in_default(column, column_ratings, context, has_value)
        ratings_by_column.append(column_ratings)
        if not scale:
            new_questions = _question_bare_numbers(table, column, context)
            questions = [old or new for old, new in zip(questions, new_questions, strict=True)]

    ratings_by_row = zip(*ratings_by_column, strict=True)
    ratings = [second_best([rating for rating in row if rating]) for row in ratings_by_row]
    if len(columns) > 1:
        columns[0].note("of several ratings, the second best is taken")
    if context.transition_ratings:
        _check_transitions(table, columns[0], ratings, context.transition_ratings)
    return Ratings(ratings, questions)


def _without_ratings(table: Table, context: SpecContext, is_derivative: Mask) -> Ratings:
    if context.transition_ratings and not is_derivative.all():
        cure = table.source.at.cure_by_adding("columns: {rating: HEADING}", "defaults: {rating: BBB}")
        raise InputError(
            f"{table.place}: model.credit.transitions needs each bond's rating, and none is given.\n{cure}"
        )
    ratings = [GOVERNMENT if is_secured else None for is_secured in is_derivative]
    return Ratings(ratings, questions=[""] * len(table.rows))


def _ratings_in(column: Column, scale: str | None, is_derivative: Mask) -> list[str | None]:
    """One column's rating for each row, or None where the cell is not a rating."""
    labels, label_numbers = column.cells.distinct()
    ratings = [rating_named(label, is_naic=scale == "naic") for label in labels]
    return [GOVERNMENT if is_derivative[row] else ratings[number] for row, number in enumerate(label_numbers)]


def _evident_scale(column: Column) -> str | None:
    """What a bare number means, where the heading or the other cells show it."""
    heading_words = words(column.heading).split()
    if {"naic", "svo", "designation"}.intersection(heading_words):
        return "naic"
    if {"cqs", "step"}.intersection(heading_words):
        return "steps"
    has_steps = rows_where(column, is_credit_quality_step).any()
    has_designations = rows_where(column, is_naic_designation).any()
    if has_steps == has_designations:
        return None
    return "steps" if has_steps else "naic"


def _question_bare_numbers(table: Table, column: Column, context: SpecContext) -> list[str]:
    """The question that a bare number raises, by row. In the spec's own rows it is a step, as the manual has it.

    Nearly all of a US insurer's bonds are 1 or 2, so a column with neither is taken for steps, with a warning.
    """
    is_number = rows_where(column, is_bare_number)
    if not is_number.any():
        return [""] * len(column)
    question = (
        "a rating that is a bare number could be a credit quality step or an NAIC designation: 2 is A as the one, and "
        "BBB as the other. Say which." + column.cure_by_adding("rating_scale: steps", "rating_scale: naic")
    )
    labels, _ = column.cells.take(np.flatnonzero(is_number)).distinct()
    digits = {label.strip()[0] for label in labels}
    is_ambiguous = is_from_file(table) and bool(digits & {"1", "2"})
    if is_ambiguous and context.models_credit:
        column.refuse(is_number, question)
    column.warn(f"{question} Until then it is taken as a step.")
    return [question if is_ambiguous and is_bare else "" for is_bare in is_number]


def _offer_translation(column: Column, is_faulty: Mask) -> str:
    """The cure that gives the first faulty cell a rating."""
    label = column.cells[first_row(is_faulty)]
    return column.cure_by_adding(
        f"values: {{rating: {{{as_yaml(label)}: BBB}}}}" if label else "defaults: {rating: BBB}"
    )


def _check_spellings(column: Column, ratings: Sequence[str | None], is_needed: bool) -> None:
    """Refuses a cell that is not a rating if the ratings are needed, and otherwise warns of it."""
    is_unknown = np.array([rating is None for rating in ratings])
    if not is_unknown.any():
        return
    cure = f"{SPELLINGS} Or translate it:{_offer_translation(column, is_unknown)}"
    if is_needed:
        column.refuse(is_unknown, f"{{}} is not a rating. {cure}")
    else:
        column.warn(f"{quoted(column.cells[first_row(is_unknown)])} is not a rating, and is taken as none. {cure}")


def _check_bonds_in_default(
    column: Column, ratings: Sequence[str | None], context: SpecContext, has_value: Mask
) -> None:
    """A bond in default can be held at a price or a spread, but no model of credit can project it."""
    is_in_default = np.array([rating == DEFAULT for rating in ratings])
    complaint = "{} is a bond in default, whose payments are not its promised ones."
    if context.models_credit:
        column.refuse(is_in_default, f"{complaint} Count its value under another sector.")
    column.refuse(is_in_default & ~has_value, f"{complaint} Give its price, or count its value under another sector.")
    if is_in_default.any():
        column.warn(
            "a bond in default is held at its price, but a simulation would have it earn its wide spread. If one is "
            "run, leave the bond out and count its value under another sector."
        )


def _check_transitions(
    table: Table, column: Column, ratings: Sequence[str | None], matrix_ratings: Sequence[str]
) -> None:
    """Every rating with credit risk needs a row of the transition matrix, and several such bonds need their issuers."""
    lacks_row = np.array(
        [rating != GOVERNMENT and not listed_as(rating or UNRATED, matrix_ratings) for rating in ratings]
    )
    column.refuse(
        lacks_row,
        f"{{}} has no row in model.credit.transitions, which has {listing(matrix_ratings, 25)}. Say which to take:"
        + _offer_translation(column, lacks_row),
    )
    risky_ratings = [rating for rating in ratings if rating != GOVERNMENT]
    if not matching_columns(table.source, table.headings, ISSUER) and len(risky_ratings) > 1:
        table.warn(
            "no column gives the issuer, so each bond is taken to have its own, which understates defaults if some "
            f"share one. {table.source.at.cure_by_adding('columns: {issuer: HEADING}')}"
        )
