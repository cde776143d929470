"""Whether a triangle's origins run down its rows or across its columns."""

import re
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.files.axes import calendar_months, is_calendar
from alm_cli.liabilities.claims.files.entries import without_prefix
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import quoted, words

if TYPE_CHECKING:
    from alm_cli.liabilities.claims.keys.tables import ClaimsTable

_ORIGIN_WORDS = r"origins?|accident|underwriting|uwy?|loss|occurrence|policy|report|ay|uy|anfalljahr"
_DEVELOPMENT_WORDS = r"dev\w*|lags?|ages?|dy|delay|maturity|months?|abwicklung\w*"


def has_origins_across(down: Column, across: Column, amounts: Matrix, options: "ClaimsTable") -> bool:
    """Whether the spec or the labels put the origins across the columns. Where nothing tells, there is a message.

    `down` has the label of each row of the amounts, and `across` that of each column.
    """
    if options.origins:
        return options.origins == "across"
    rows = without_prefix(down).without_open_end()
    columns = without_prefix(across).without_open_end()
    if is_calendar(rows) and is_calendar(columns):
        return _columns_are_earlier(rows, columns, amounts)
    if is_calendar(rows) or is_calendar(columns):
        return is_calendar(columns)
    if _are_ages(across) or _are_named_origins(down):
        return False
    if _are_ages(down) or _are_named_origins(across):
        return True
    if _counts_from_the_start(rows) or not _counts_from_the_start(columns):
        _say_if_uncertain(down, amounts, options)
    return False


def _columns_are_earlier(rows: Column, columns: Column, amounts: Matrix) -> bool:
    """Claims are paid after their origin, so the origins are on the side that is earlier for most amounts."""
    labelled = np.flatnonzero(rows.cells.matching(r"\d") | ~np.isnan(rows.cells.number))
    row_months = calendar_months(rows.take(labelled))[0]
    column_months = calendar_months(columns)[0]
    row, column = np.nonzero(np.nan_to_num(amounts[labelled]))
    return bool(np.sign(row_months[row] - column_months[column]).sum() > 0)


def _are_ages(labels: Column) -> bool:
    """Whether they are like Dev 1 or 12 months, or step as 12, 24, 36 do. Origins are numbered one by one."""
    texts = labels.cells.distinct()[0]
    if re.search(rf"(?<![a-z])({_DEVELOPMENT_WORDS}|m|mths?)\b", re.sub(r"\d+", " ", words(texts[0]))):
        return True
    numbers = [int(text) for text in texts if text.isdecimal()]
    return len(numbers) > 1 and bool(np.gcd.reduce(np.diff(numbers)) > 1)


def _counts_from_the_start(labels: Column) -> bool:
    """Whether they could be lags, which start at 0 or 1."""
    return any(re.fullmatch(r"\D*0?[01](\.0)?\D*", text) for text in labels.cells.distinct()[0])


def _are_named_origins(labels: Column) -> bool:
    return bool(re.match(rf"({_ORIGIN_WORDS}) ?\d", words(labels.cells[0])))


def _say_if_uncertain(down: Column, amounts: Matrix, options: "ClaimsTable") -> None:
    """Both sides are only numbered, and a triangle has the same shape either way round.

    The heading over the rows' labels may describe them or the columns, so only one that names origins settles it.
    """
    named = re.search(rf"\b({_ORIGIN_WORDS})\b|\b({_DEVELOPMENT_WORDS})\b", words(down.heading))
    if "origin" in options.columns or (named and named[1]):
        return
    grows_across = options.amounts == "cumulative" and _share_falling(amounts) == 0 and _share_falling(amounts.T) > 0.2
    doubt = f"{down.sheet.label}: its rows and its columns are both only numbered, so either could be the origins."
    cure = down.source.at.add("origins: down", "origins: across")
    if named and not grows_across:
        raise InputError(f"{doubt} The heading {quoted(down.heading)} could describe either.\n{cure}")
    if named or not grows_across:
        down.source.reading.warnings.append(f"{doubt} Each row is taken as an origin. {cure}")


def _share_falling(amounts: Matrix) -> float:
    """The share of steps along the rows at which the amount falls."""
    steps = np.diff(amounts)
    return float((steps < 0).sum() / max((~np.isnan(steps)).sum(), 1))
