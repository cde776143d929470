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
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table, match

_Found = TypeVar("_Found")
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


@dataclass(frozen=True, eq=False)
class Descriptions:
    """Each column by its place in the table, with the spec's translations applied."""

    types: Mapping[int, Column]
    sectors: Mapping[int, Column]
    names: Mapping[int, Column]


def read_descriptions(table: Table) -> Descriptions:
    """Only the types count as read. The other checks on unread columns still see the sectors and names."""
    types = {index: table.look_at(index, TYPE.name) for index in _type_columns(table)}
    table.read.update(types)

    def looked_at(field: Field, *others: Field) -> dict[int, Column]:
        found = {*_headed_as(table, field, *others), *match(table.source, table.headings, field)} - types.keys()
        return {index: table.look_at(index, field.name) for index in sorted(found)}

    return Descriptions(types, looked_at(SECTOR), looked_at(_NAME, _PERHAPS_TYPE))


def _headed_as(table: Table, *fields: Field) -> list[int]:
    headings = ((index, heading) for index, heading in enumerate(table.headings) if index not in table.ignored)
    return [index for index, heading in headings if heading and any(field.closeness(heading) for field in fields)]


def _type_columns(table: Table) -> list[int]:
    """A column under a vague heading holds types if any of its labels is a type that we know."""
    mapped = table.source.options.columns
    found = set(match(table.source, table.headings, TYPE))
    for index in _headed_as(table, TYPE, _PERHAPS_TYPE):
        if table.headings[index] in mapped.values():
            continue
        cells = table.translated(table.cells(index), TYPE.name).distinct()[0]
        labels = (label for label in cells if not re.search(r"\d|^\W*$", label))
        if TYPE.closeness(table.headings[index]) or any(meaning_of_type(label).is_known for label in labels):
            found.add(index)
    return sorted(found)


def for_each_row(column: Column, read: Callable[[str], _Found]) -> list[_Found]:
    """What a function makes of each cell. It sees each different cell once, and one marked as missing as empty."""
    labels, which = column.cells.distinct()
    found = [read(label) for label in (*labels, "")]
    return [found[number] for number in np.where(is_missing(column.cells), len(labels), which).tolist()]


def where(column: Column, holds: Callable[[str], Any]) -> Mask:
    return np.array([bool(found) for found in for_each_row(column, holds)], bool)
