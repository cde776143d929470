"""The columns of holdings that say who owes each, and how it is rated."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.assets.files.descriptions import for_each_row, where
from alm_cli.assets.files.known import Known
from alm_cli.assets.keys.spec import HoldingsTable
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, as_yaml, folded, quoted, words
from alm_cli.loaders.table import Table, match
from alm_cli.scenarios.credit.ratings import (
    DEFAULT,
    GOVERNMENT,
    SPELLINGS,
    UNRATED,
    is_bare_number,
    is_designation,
    is_step,
    listed_as,
    rating_named,
    second_best,
)

ISSUER = Field("issuer", r"issuer (name|id|code)|obligor|(ultimate )?parent|emittent")
RATING = Field("rating", r"((credit|composite|bond|issue|s p|moody s|moodys|fitch) )?rating|credit quality( step)?|cqs")
_OTHER_RATING = Field(
    "rating",
    r"(naic|svo)( (designation|rating|class|category|designation category))?|designation|s p|moody ?s|fitch|dbrs|"
    r"(dbrs|(long|short) term|lt|st) rating|rating (s p|moody ?s|fitch|dbrs)",
)
"""Headings that are read only if there is none of the usual ones."""
CREDIT_FIELDS = (ISSUER, RATING)


class Ratings(NamedTuple):
    ratings: list[str | None]
    questions: list[str]
    """By row, what must be settled before a rule may rest on its rating."""


def read_issuers(table: Table) -> list[str]:
    """Each row's issuer. Empty where none is named."""
    for index in match(table.source, table.headings, ISSUER)[:1]:
        table.read.add(index)
        return for_each_row(table.look_at(index, ISSUER.name), folded)
    return [""] * len(table.rows)


def read_ratings(table: Table, options: HoldingsTable, known: Known, is_derivative: Mask, has_value: Mask) -> Ratings:
    """A derivative is taken to be secured. Where nothing depends on them, a table's ratings may be in any state."""
    found = match(table.source, table.headings, RATING) or match(table.source, table.headings, _OTHER_RATING)
    if not found and known.ratings and not is_derivative.all():
        cure = table.source.at.add("columns: {rating: HEADING}", "defaults: {rating: BBB}")
        raise InputError(
            f"{table.place}: model.credit.transitions needs each bond's rating, and none is given.\n{cure}"
        )
    questions = [""] * len(table.rows)
    if not found:
        return Ratings([GOVERNMENT if secured else None for secured in is_derivative], questions)
    columns, opinions = [table.column(index, RATING.name) for index in found], []
    for column in columns:
        scale = options.rating_scale or _evident_scale(column)
        labels, which = column.cells.distinct()
        named = [rating_named(label, is_naic=scale == "naic") for label in labels]
        opinion = [GOVERNMENT if secured else named[n] for secured, n in zip(is_derivative, which, strict=True)]
        _check_spellings(column, opinion, known.models_credit or options.rows is not None)
        _check_defaults(column, opinion, known, has_value)
        opinions.append(opinion)
        if not scale:
            questions = [old or new for old, new in zip(questions, _question_numbers(column, known), strict=True)]
    ratings = [second_best(list(filter(None, row))) for row in zip(*opinions, strict=True)]
    if len(columns) > 1:
        columns[0].note("of several ratings, the second best is taken")
    if known.ratings:
        _check_transitions(table, columns[0], ratings, known.ratings)
    return Ratings(ratings, questions)


def _evident_scale(column: Column) -> str | None:
    """What a bare number means, where the heading or the other cells show it."""
    heading = words(column.heading).split()
    if {"naic", "svo", "designation"}.intersection(heading):
        return "naic"
    if {"cqs", "step"}.intersection(heading):
        return "steps"
    has_steps = where(column, is_step).any()
    has_designations = where(column, is_designation).any()
    if has_steps == has_designations:
        return None
    return "steps" if has_steps else "naic"


def _question_numbers(column: Column, known: Known) -> list[str]:
    """By row, the question that a bare number raises. In the spec's own rows it is a step, as the manual has it.

    Nearly all of a US insurer's bonds are 1 or 2, so a column with neither is taken for steps, with a warning.
    """
    is_number = where(column, is_bare_number)
    if not is_number.any():
        return [""] * len(column)
    question = (
        "a rating that is a bare number could be a credit quality step or an NAIC designation: 2 is A as the one, and "
        "BBB as the other. Say which." + column.add("rating_scale: steps", "rating_scale: naic")
    )
    numbers = {label.strip()[0] for label in column.cells.take(np.flatnonzero(is_number)).distinct()[0]}
    is_ambiguous = column.source.options.rows is None and bool(numbers & {"1", "2"})
    column.refuse(is_number & is_ambiguous & known.models_credit, question)
    column.warn(f"{question} Until then it is taken as a step.")
    return [question if is_ambiguous and bare else "" for bare in is_number]


def _translation(column: Column, rows: Mask) -> str:
    label = column.cells[int(np.argmax(rows))]
    return column.add(f"values: {{rating: {{{as_yaml(label)}: BBB}}}}" if label else "defaults: {rating: BBB}")


def _check_spellings(column: Column, ratings: Sequence[str | None], is_needed: bool) -> None:
    unknown = np.array([rating is None for rating in ratings])
    cure = f"{SPELLINGS} Or translate it:{_translation(column, unknown)}"
    if is_needed:
        column.refuse(unknown, f"{{}} is not a rating. {cure}")
    elif unknown.any():
        column.warn(f"{quoted(column.cells[int(np.argmax(unknown))])} is not a rating, and is taken as none. {cure}")


def _check_defaults(column: Column, ratings: Sequence[str | None], known: Known, has_value: Mask) -> None:
    """A bond in default can be held at a price or a spread, but no model of credit can follow it."""
    is_in_default = np.array([rating == DEFAULT for rating in ratings])
    complaint = "{} is a bond in default, whose payments are not its promised ones."
    column.refuse(is_in_default & known.models_credit, f"{complaint} Count its value under another sector.")
    column.refuse(is_in_default & ~has_value, f"{complaint} Give its price, or count its value under another sector.")
    if is_in_default.any():
        column.warn(
            "a bond in default is held at its price, but a simulation would have it earn its wide spread. If one is "
            "run, leave the bond out and count its value under another sector."
        )


def _check_transitions(table: Table, column: Column, ratings: Sequence[str | None], listed: Sequence[str]) -> None:
    lacking = np.array([r != GOVERNMENT and not listed_as(r or UNRATED, listed) for r in ratings])
    column.refuse(
        lacking,
        f"{{}} has no row in model.credit.transitions, which has {listing(listed, 25)}. Say which to take:"
        + _translation(column, lacking),
    )
    if not match(table.source, table.headings, ISSUER) and sum(rating != GOVERNMENT for rating in ratings) > 1:
        table.warn(
            "no column gives the issuer, so each bond is taken to have its own, which understates defaults if some "
            f"share one. {table.source.at.add('columns: {issuer: HEADING}')}"
        )
