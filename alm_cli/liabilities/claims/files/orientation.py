"""Whether a triangle's origins run down its rows or across its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.labels import without_prefix
from alm_cli.liabilities.claims.files.months import calendar_months, is_calendar
from alm_cli.liabilities.claims.files.run_off_shape import develops_down, only_rows_fall, share_falling_along_rows
from alm_cli.loaders.column import Column
from alm_cli.loaders.text import quoted, words

_ORIGIN_WORDS = r"origins?|accident|underwriting|uwy?|loss|occurrence|policy|report|ay|uy|anfalljahr"
_DEVELOPMENT_WORDS = r"dev\w*|lags?|ages?|dy|delay|maturity|months?|abwicklung\w*"
_TITLED_ACROSS = (
    rf"\b(({_ORIGIN_WORDS})( (year|quarter|month|period)s?)?( (are|run))? (across|(in|by) (the )?columns?)|"
    r"(dev\w*|lags?)( (year|quarter|month|period)s?)?( (are|is|runs?))? (down|(in|by) (the )?rows?))\b"
)
_OFTEN_FALLING = 0.2
"""The share of steps at which cumulative amounts must fall, for those steps to look like origins in turn."""


@dataclass(frozen=True)
class Surroundings:
    """What is known of a triangle beyond its labels and amounts."""

    titles: Sequence[str]
    is_reported: bool
    paid_origins: str | None
    """The paid claims' key `origins`, if these are the reported claims."""


def has_origins_across(
    row_labels: Column, column_labels: Column, amounts: Matrix, options: ClaimsTable, surroundings: Surroundings
) -> bool:
    """Whether the spec or the labels put the origins across the columns. Where nothing tells, there is a message."""
    if options.origins:
        return options.origins == "across"
    bare_rows = without_prefix(row_labels).without_open_end()
    bare_columns = without_prefix(column_labels).without_open_end()
    if is_calendar(bare_rows) and is_calendar(bare_columns):
        return _columns_are_earlier(bare_rows, bare_columns, amounts)
    if is_calendar(bare_rows) or is_calendar(bare_columns):
        return is_calendar(bare_columns)
    if _are_ages(column_labels) or _are_named_origins(row_labels):
        return False
    if _are_ages(row_labels) or _are_named_origins(column_labels):
        return True
    if _could_be_lags(bare_columns) and not _could_be_lags(bare_rows):
        return False

    # Both sides are only numbered, and a triangle has the same shape either way round.
    if surroundings.paid_origins == "across":
        _check_origins_could_be_across(row_labels, amounts, is_cumulative=options.amounts == "cumulative")
        return True
    _check_origins_could_be_down(row_labels, column_labels, amounts, options, surroundings)
    return False


def _columns_are_earlier(row_labels: Column, column_labels: Column, amounts: Matrix) -> bool:
    """Whether the column's date is the earlier for most amounts. Claims are paid after their origin."""
    is_dated = row_labels.cells.matching(r"\d") | ~np.isnan(row_labels.cells.number)
    dated_rows = np.flatnonzero(is_dated)
    row_months, _ = calendar_months(row_labels.take(dated_rows))
    column_months, _ = calendar_months(column_labels)
    rows, columns = np.nonzero(np.nan_to_num(amounts[dated_rows]))
    votes = np.sign(row_months[rows] - column_months[columns])
    return bool(votes.sum() > 0)


def _are_ages(labels: Column) -> bool:
    """Whether the labels are like Dev 1 or 12 months, or step as 12, 24, 36 do. Origins are numbered one by one."""
    texts = labels.cells.distinct()[0]
    first_without_digits = re.sub(r"\d+", " ", words(texts[0]))
    if re.search(rf"(?<![a-z])({_DEVELOPMENT_WORDS}|m|mths?)\b", first_without_digits):
        return True
    numbers = [int(text) for text in texts if text.isdecimal()]
    if len(numbers) < 2:
        return False
    spacing = np.gcd.reduce(np.diff(numbers))
    return bool(spacing > 1)


def _could_be_lags(labels: Column) -> bool:
    """Whether some label is 0 or 1, at which lags start."""
    return any(re.fullmatch(r"\D*0?[01](\.0)?\D*", text) for text in labels.cells.distinct()[0])


def _are_named_origins(labels: Column) -> bool:
    return bool(re.match(rf"({_ORIGIN_WORDS}) ?\d", words(labels.cells[0])))


def _doubt_and_cure(row_labels: Column) -> tuple[str, str]:
    """The start and the end of every message about a triangle that is only numbered."""
    table = row_labels.sheet.label
    doubt = f"{table}: its rows and its columns are both only numbered, so either could be the origins."
    return doubt, row_labels.source.at.cure_by_adding("origins: down", "origins: across")


def _check_origins_could_be_across(row_labels: Column, amounts: Matrix, is_cumulative: bool) -> None:
    """Stops if reported claims plainly do not lie as the paid ones do, and warns if they do not plainly lie so."""
    doubt, cure = _doubt_and_cure(row_labels)
    if develops_down(amounts.T, is_cumulative):
        raise InputError(f"{doubt} The paid claims' are across, but these amounts develop along the rows.\n{cure}")
    if not develops_down(amounts, is_cumulative):
        warning = f"{doubt} Each column is taken as an origin, as in the paid claims. {cure}"
        row_labels.source.reading.warnings.append(warning)


def _check_origins_could_be_down(
    row_labels: Column, column_labels: Column, amounts: Matrix, options: ClaimsTable, surroundings: Surroundings
) -> None:
    """Checks that each row may be taken as an origin. One sign against that gets a warning, and two stop the run.

    The heading in the corner may describe the rows' labels or the columns', so it counts only beside another sign.
    """
    is_cumulative = options.amounts == "cumulative"
    corner_word = re.search(rf"\b(?P<origin>{_ORIGIN_WORDS})\b|\b({_DEVELOPMENT_WORDS})\b", words(row_labels.heading))
    corner_names_origins = "origin" in options.columns or bool(corner_word and corner_word["origin"])
    corner_names_developments = bool(corner_word) and not corner_names_origins
    signs = _signs_of_origins_across(row_labels, column_labels, amounts, is_cumulative, surroundings)
    if signs and corner_names_developments:
        signs.append(f"the heading over the rows is {quoted(row_labels.heading)}")

    doubt, cure = _doubt_and_cure(row_labels)
    develops_along_rows = develops_down(amounts.T, is_cumulative)
    if len(signs) > 1 and not develops_along_rows:
        raise InputError(f"{doubt} They seem to be across: {'; '.join(signs)}.\n{cure}")

    only_rows_grow = (
        is_cumulative
        and share_falling_along_rows(amounts) == 0
        and share_falling_along_rows(amounts.T) > _OFTEN_FALLING
    )
    is_settled = corner_names_origins or surroundings.paid_origins == "down" or (only_rows_grow and not corner_word)
    warnings = row_labels.source.reading.warnings
    if signs:
        warnings.append(f"{doubt} Each row is taken as an origin, although {signs[0]}. {cure}")
    elif not is_settled:
        warnings.append(f"{doubt} Each row is taken as an origin. {cure}")


def _signs_of_origins_across(
    row_labels: Column, column_labels: Column, amounts: Matrix, is_cumulative: bool, surroundings: Surroundings
) -> list[str]:
    """What suggests, in the amounts, the numbering or the title, that the origins run across the columns."""
    signs = []
    develops_down_columns = develops_down(amounts, is_cumulative)
    if develops_down_columns:
        signs.append("the amounts develop down the columns")
    least_share_falling = 0 if develops_down_columns else _OFTEN_FALLING
    if is_cumulative and not surroundings.is_reported and only_rows_fall(amounts, least_share_falling):
        signs.append("the amounts fall along the rows more than down the columns")
    if _could_be_lags(row_labels) and not _could_be_lags(column_labels):
        signs.append("only the rows are numbered from 0 or 1, as developments are")
    if any(re.search(_TITLED_ACROSS, words(title)) for title in surroundings.titles):
        signs.append("its title puts the origins across")
    return signs
