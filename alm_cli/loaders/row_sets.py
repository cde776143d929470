"""Advice for a table that stacks several sets of rows, such as the series of several countries."""

import re

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.errors import listing
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, words

_FLAGS = re.compile(r"\b(flags?|status|conf|symbols?|(foot)?notes?|comments?|remarks?|quality|updated?|decimals)\b")


def choice_of_rows(table: Table, keys: Indices | None = None) -> str:
    """The option that would keep one set of rows, where rows repeat.

    `keys` has a number for each row, such as its date, that must not repeat within a set. The columns named are those
    that tell such rows apart. Without `keys`, it is the unread column with the fewest labels, and flags come last.
    """
    labels: dict[int, list[str]] = {}
    label_of_row: dict[int, Indices] = {}
    for index in table.unused_columns():
        labels[index], label_of_row[index] = table.cells(index).distinct()

    most_labels = max(len(table.rows) / 2, 2)
    candidates = [index for index in labels if 1 < len(labels[index]) <= most_labels]
    candidates.sort(key=lambda index: len(labels[index]))
    likely = {
        index: label_of_row[index] for index in candidates if may_name_a_set(table.headings[index], labels[index])
    }
    unlikely = {index: label_of_row[index] for index in candidates if index not in likely}
    chosen = [*likely, *unlikely][:1] if keys is None else _columns_telling_apart(keys, likely, unlikely)

    choices = []
    for index in chosen:
        listed = listing(map(as_yaml, labels[index]), most=4)
        choices.append(f"{as_yaml(table.headings[index])}: ONE OF {listed}")
    return f"where: {{{', '.join(choices) or 'HEADING: VALUE'}}}"


def may_name_a_set(heading: str, labels: list[str]) -> bool:
    """Whether a column is neither of flags nor of measured values."""
    has_fractions = any(re.fullmatch(r"-?\d*[.,]\d+", label) for label in labels)
    return not (has_fractions or _FLAGS.search(words(heading)))


def _columns_telling_apart(keys: Indices, likely: dict[int, Indices], unlikely: dict[int, Indices]) -> list[int]:
    """The columns within whose labels the keys repeat least. Each column is given as every row's label, numbered.

    The `likely` columns are taken one at a time, each time the one that makes most groups. One of the `unlikely` is
    taken only if it ends all the repeats, with no more labels than are needed for that.
    """
    _, groups = np.unique(keys, return_inverse=True)
    chosen: list[int] = []
    while likely:
        groups_by_column = {index: _subdivide(groups, labels) for index, labels in likely.items()}
        best = max(groups_by_column, key=lambda index: _count(groups_by_column[index]))
        if _count(groups_by_column[best]) == _count(groups):
            break
        chosen.append(best)
        groups = groups_by_column[best]

    most_repeats = np.bincount(groups).max()
    for index, labels in unlikely.items():
        if _count(labels) == most_repeats and _count(_subdivide(groups, labels)) == len(keys):
            return [*chosen, index]
    return chosen


def _count(groups: Indices) -> int:
    """The number of groups, which are numbered from 0."""
    return int(groups.max()) + 1


def _subdivide(groups: Indices, labels: Indices) -> Indices:
    """Each row's group, numbered from 0, once every group is divided by the labels."""
    _, subgroups = np.unique(groups * _count(labels) + labels, return_inverse=True)
    return subgroups
