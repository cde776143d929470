"""Signs that a table's rows or columns are not all meant to be added together."""

import re
from itertools import combinations

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError, listing
from alm_cli.loaders.table.headings import CURRENCY_CODES, words
from alm_cli.loaders.table.table import Table
from alm_cli.loaders.table.totals import agrees

NOT_A_PAYMENT = re.compile(r"\b(discount(ed)?|n?pv|present|cumulative|cum|factors?|rates?|reserves?|balance)\b")
_NOT_OUTGO = (
    r"premiums?|contributions?|income|inflows?|recover\w*|salvage|subrogation|reinsur\w*|ri|ceded|gross|net|stress\w*|"
    r"of which|^all$|all lines|combined|overall"
)
_NOT_MONEY = (
    r"count|number|no|id|index|age|policy|policies|lives|members|deaths|scenario|base|low|high|prob\w*|assets?|year|"
    r"month|quarter|period|time|duration|prior|previous"
)
_OTHER_FLOWS = re.compile(
    rf"\b({_NOT_OUTGO}|expenses?|costs?|commissions?|fees?|tax|claims?|benefits?|payments?|outgo)\b"
)
_VERSIONS = re.compile(
    r"scenario|sim(ulation)?( no| id)?|basis|currency|ccy|(valuation|reporting|run) date|as (of|at)( date)?|run|version"
)


def may_not_add(name: str) -> bool:
    """Of a column or row that would be taken as a block of outgo on no better ground than that it holds numbers."""
    name = words(name)
    return bool(
        NOT_A_PAYMENT.search(name) or re.search(rf"\b({_NOT_OUTGO}|{_NOT_MONEY})\b|^({CURRENCY_CODES.lower()})$", name)
    )


def refuse_stacked(table: Table) -> None:
    """Stops if a column that nothing reads marks the rows as alternatives: scenarios, currencies, gross and net."""
    for index in table.unused():
        heading, cells = table.headings[index], table.sheet.columns[index].take(table.rows)
        marks_versions = _VERSIONS.fullmatch(words(heading))
        if not (
            marks_versions or (cells.has_text.any() and not re.search("note|comment|description|name", words(heading)))
        ):
            continue
        labels = list(filter(None, cells.distinct()[0]))
        doubtful = len(labels) <= 20 and any(re.search(rf"\b({_NOT_OUTGO})\b", words(label)) for label in labels)
        if len(labels) > 1 and (marks_versions or doubtful):
            raise InputError(
                f'{table.place}: column "{heading}" holds {listing(labels, 4)}, whose rows may not be meant to be '
                "added. "
                "Say which to take; list several to add them.\n"
                + table.source.at.add(f'where: {{"{heading}": "{labels[0]}"}}')
            )


def warn_of_other_flows(table: Table) -> None:
    left = [
        table.headings[i]
        for i in table.unused()
        if _OTHER_FLOWS.search(words(table.headings[i])) and table.is_numeric(i)
    ]
    if left:
        cure = table.source.at.add("blocks: [HEADING, HEADING]", "columns: {amount: HEADING}")
        table.source.reading.warnings.append(
            f"{table.sheet.label}: these columns are not counted: {listing(left)}. To say which are: {cure}"
        )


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
