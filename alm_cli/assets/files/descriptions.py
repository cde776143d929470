"""The columns that describe each holding in words: its types, sectors and names."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.assets.files.labels import meaning_of_type
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table

_Result = TypeVar("_Result")
TYPE = Field(
    "type",
    r"(coupon|rate|interest|swap) type|kind|(wertpapier|anlage|asset)(art|typ|klasse)|tipo( de \w+)?|"
    r"type d (instrument|actif)|classe d actifs?|"
    r"(sub )?(bond|asset|security|sec|instrument|investment|product|holding) (sub ?)?(type|class|category|group)"
    r"( (level )?\d)?",
)
SECTOR = Field("sector", r"(\w+ )?(sub ?)?(sector|industry)( \w+)?|issuer (type|class|category|group)|sektor|branche")
_PERHAPS_TYPE = Field("", r"instrument|product|(sub ?)?(class|category|type)|classification|art|typ|gattung")
"""Headings under which a file may as well put names, or codes of its own."""
_NAME = Field(
    "name",
    r"((bond|gilt|security|instrument|asset|holding|position|short|long) )?(name|desc(ription)?)|"
    r"bond|gilt|security|holding|bezeichnung|libelle",
)
_CODE_OR_BLANK = r"\d|^\W*$"


@dataclass(frozen=True, eq=False)
class Descriptions:
    """The descriptive columns, each by its place in the table, with the spec's translations applied."""

    types: Mapping[int, Column]
    sectors: Mapping[int, Column]
    names: Mapping[int, Column]


def read_descriptions(table: Table) -> Descriptions:
    """The table's descriptive columns. Only the types count as read, so the checks on unread columns see the others."""
    types = {index: table.look_at(index, TYPE.name) for index in _type_columns(table)}
    table.used_columns.update(types)

    def other_columns(field: Field, *vaguer_fields: Field) -> dict[int, Column]:
        indices = {*_headed_as(table, field, *vaguer_fields), *matching_columns(table.source, table.headings, field)}
        return {index: table.look_at(index, field.name) for index in sorted(indices - types.keys())}

    return Descriptions(types, sectors=other_columns(SECTOR), names=other_columns(_NAME, _PERHAPS_TYPE))


def _headed_as(table: Table, *fields: Field) -> list[int]:
    """The places of all the columns, not ignored, whose headings could be any of these fields."""
    return [
        index
        for index, heading in enumerate(table.headings)
        if index not in table.ignored_columns and heading and any(field.closeness(heading) for field in fields)
    ]


def _type_columns(table: Table) -> list[int]:
    """The places of the columns of types. One under a vague heading counts if any of its labels is a known type."""
    mapped_headings = table.source.options.columns.values()
    indices = set(matching_columns(table.source, table.headings, TYPE))
    for index in _headed_as(table, TYPE, _PERHAPS_TYPE):
        heading = table.headings[index]
        if heading in mapped_headings:
            continue
        labels, _ = table.apply_codes_and_defaults(table.cells(index), TYPE.name).distinct()
        worded_labels = (label for label in labels if not re.search(_CODE_OR_BLANK, label))
        if TYPE.closeness(heading) or any(meaning_of_type(label).is_known for label in worded_labels):
            indices.add(index)
    return sorted(indices)


def for_each_row(column: Column, interpret: Callable[[str], _Result]) -> list[_Result]:
    """What a function makes of each cell. It sees each different cell once, and one marked as missing as empty."""
    labels, label_numbers = column.cells.distinct()
    results = [interpret(label) for label in (*labels, "")]
    result_numbers = np.where(is_missing(column.cells), len(labels), label_numbers)
    return [results[number] for number in result_numbers.tolist()]


def rows_where(column: Column, condition: Callable[[str], Any]) -> Mask:
    """Whether each cell meets a condition."""
    return np.array([bool(result) for result in for_each_row(column, condition)], bool)
