"""Signs that a table's rows or columns are not all meant to be added together."""

import re
from itertools import combinations

import numpy as np

from alm_cli.arrays import Indices, Matrix
from alm_cli.errors import InputError, listing
from alm_cli.loaders.currencies import check_currency
from alm_cli.loaders.headings import CURRENCY_CODES, as_yaml, words
from alm_cli.loaders.table import Table
from alm_cli.loaders.totals import agrees

NOT_A_PAYMENT = re.compile(r"\b(discount(ed)?|n?pv|present|cumulative|cum|factors?|rates?|reserves?|balance)\b")
_NOT_OUTGO = (
    r"premiums?|contributions?|income|inflows?|recover\w*|salvage|subrogation|reinsur\w*|ri|ceded|gross|net|stress\w*|"
    r"of which|^all$|all lines|combined|overall"
)
_NOT_MONEY = (
    r"count|number|no|id|index|age|policy|policies|lives|members|deaths|scenario|base|low|high|prob\w*|assets?|year|"
    r"month|quarter|period|time|duration|prior|previous"
)
_FLAGS = re.compile(r"\b(flags?|status|conf|symbols?|(foot)?notes?|comments?|remarks?|quality|updated?|decimals)\b")
DATES_OF_DATA = r"(valuation|reporting|run|extract|snapshot) date|as (of|at)( date)?"
_VERSIONS = rf"scenario( no| id| name)?|sim(ulation)?( no| id)?|basis|run( no| id)?|version( no)?|{DATES_OF_DATA}"


def may_not_add(name: str) -> bool:
    """Of a column or row that would be taken as a block of outgo on no better ground than that it holds numbers."""
    name = words(name)
    return bool(
        NOT_A_PAYMENT.search(name) or re.search(rf"\b({_NOT_OUTGO}|{_NOT_MONEY})\b|^({CURRENCY_CODES.lower()})$", name)
    )


def refuse_stacked(table: Table, versions: str = _VERSIONS, by_labels: bool = True) -> None:
    """Stops if a column that nothing reads marks the rows as alternatives: scenarios, dates, gross and net."""
    check_currency(table)
    for index in table.unused():
        heading, cells = table.headings[index], table.cells(index)
        marks_versions = re.fullmatch(versions, words(heading))
        is_label = by_labels and cells.has_text.any()
        if not (marks_versions or is_label):
            continue
        labels = list(filter(None, cells.distinct()[0]))
        doubtful = len(labels) <= 20 and _are_unlike(labels)
        if re.search("note|comment|description|name", words(heading)):  # Free text counts only if it sorts the rows.
            doubtful = doubtful and bool(cells.filled.all()) and len(labels) <= len(cells) / 2
        if len(labels) > 1 and (marks_versions or doubtful):
            choices = (f"where: {{{as_yaml(heading)}: {as_yaml(label)}}}" for label in labels[:3])
            raise InputError(
                f'{table.place}: column "{heading}" holds {listing(labels, 4)}, whose rows may not be meant to be '
                "added. Say which to take. List several only if their amounts add up to the outgo, with any income "
                f"negative.\n{table.source.at.add(*choices)}"
            )
        if marks_versions and words(heading) != "basis":  # One basis may still be the wrong one, such as real terms.
            table.settle([index])


def _are_unlike(labels: list[str]) -> bool:
    """Whether some mark what is not outgo, or they give a direction that the amounts' signs may not."""
    names = set(map(words, labels))
    has_directions = any(pair <= names for pair in ({"in", "out"}, {"dr", "cr"}, {"debit", "credit"}))
    return has_directions or any(re.search(rf"\b({_NOT_OUTGO})\b", name) for name in names)


def subtotal_among(amounts: Matrix) -> int | None:
    """A row that is, at every time, the sum of two or more neighbouring rows just before or after it."""
    for start, stop in combinations(range(min(len(amounts), 40) + 1), 2):
        parts = amounts[start:stop]
        for row in start - 1, stop:
            if 0 <= row < len(amounts) and parts.any(axis=1).sum() > 1 and np.count_nonzero(amounts[row]) > 1:
                close = np.allclose(parts.sum(axis=0), amounts[row], rtol=1e-3)
                if close and agrees(float(amounts[row].sum()), parts.ravel()):
                    return row
    return None


def choice_of_rows(table: Table, keys: Indices | None = None) -> str:
    """The option that would keep one set of rows, where rows repeat.

    `keys` has a number for each row, such as its date, that must not repeat within a set. The columns named are those
    that tell such rows apart. Without `keys`, it is the unread column with the fewest labels, and flags come last.
    """
    labelled = {index: table.cells(index).distinct() for index in table.unused()}
    most_labels = max(len(table.rows) / 2, 2)
    candidates = [index for index, (labels, _) in labelled.items() if 1 < len(labels) <= most_labels]
    candidates.sort(key=lambda index: len(labelled[index][0]))
    names = [index for index in candidates if may_name_a_set(table.headings[index], labelled[index][0])]
    others = [index for index in candidates if index not in names]
    if keys is None:
        chosen = [*names, *others][:1]
    else:
        chosen = _telling_apart(keys, {i: labelled[i][1] for i in names}, {i: labelled[i][1] for i in others})
    choices = [f"{as_yaml(table.headings[i])}: ONE OF {listing(map(as_yaml, labelled[i][0]), 4)}" for i in chosen]
    return f"where: {{{', '.join(choices) or 'HEADING: VALUE'}}}"


def may_name_a_set(heading: str, labels: list[str]) -> bool:
    """Whether a column is neither of flags nor of measured values."""
    has_fractions = any(re.fullmatch(r"-?\d*[.,]\d+", label) for label in labels)
    return not (has_fractions or _FLAGS.search(words(heading)))


def _telling_apart(keys: Indices, names: dict[int, Indices], others: dict[int, Indices]) -> list[int]:
    """The columns within whose labels the keys repeat least. Each column is given as every row's label, numbered.

    One of the `others` is taken only if it ends all the repeats, with no more labels than are needed for that.
    """
    groups = np.unique(keys, return_inverse=True)[1]
    chosen: list[int] = []
    while names:
        splits = {index: _split(groups, labels) for index, labels in names.items()}
        best = max(splits, key=lambda index: splits[index].max())
        if splits[best].max() == groups.max():
            break
        chosen.append(best)
        groups = splits[best]
    most_repeats = np.bincount(groups).max()
    for index, labels in others.items():
        if labels.max() + 1 == most_repeats and _split(groups, labels).max() + 1 == len(keys):
            return [*chosen, index]
    return chosen


def _split(groups: Indices, labels: Indices) -> Indices:
    """Each row's group, numbered from 0, once every group is divided by the labels."""
    return np.unique(groups * (labels.max() + 1) + labels, return_inverse=True)[1]
