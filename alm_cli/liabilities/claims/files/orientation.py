"""Whether a triangle's origins run down its rows or across its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.files.axes import calendar_months, is_calendar
from alm_cli.liabilities.claims.files.entries import without_prefix
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import quoted, words

if TYPE_CHECKING:
    from alm_cli.liabilities.claims.keys.tables import ClaimsTable

_ORIGIN_WORDS = r"origins?|accident|underwriting|uwy?|loss|occurrence|policy|report|ay|uy|anfalljahr"
_DEVELOPMENT_WORDS = r"dev\w*|lags?|ages?|dy|delay|maturity|months?|abwicklung\w*"
_TITLED_ACROSS = (
    rf"\b(({_ORIGIN_WORDS})( (year|quarter|month|period)s?)?( (are|run))? (across|(in|by) (the )?columns?)|"
    r"(dev\w*|lags?)( (year|quarter|month|period)s?)?( (are|is|runs?))? (down|(in|by) (the )?rows?))\b"
)
_FEWEST_TO_JUDGE = 4
"""The rows and columns without which the amounts show nothing of the way that they lie."""
_LEAST_FIRST_GROWTH = 0.15
_MOST_RECOVERIES = 0.1
"""The share of steps of development at which cumulative claims may be expected to fall."""


@dataclass(frozen=True)
class Surroundings:
    """What is known of a triangle beyond its labels and amounts."""

    titles: Sequence[str]
    is_reported: bool
    paid_origins: str | None
    """For reported claims, the key `origins` of the paid ones."""


def has_origins_across(
    down: Column, across: Column, amounts: Matrix, options: "ClaimsTable", surroundings: Surroundings
) -> bool:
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
    if _counts_from_the_start(columns) and not _counts_from_the_start(rows):
        return False
    return _are_numbered_across(down, across, amounts, options, surroundings)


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


def _are_numbered_across(
    down: Column, across: Column, amounts: Matrix, options: "ClaimsTable", surroundings: Surroundings
) -> bool:
    """Both sides are only numbered, and a triangle has the same shape either way round.

    Each row is taken as an origin, unless the paid claims lie the other way. One sign against that gets a warning,
    and two stop the run. The heading in the corner may describe the rows' labels or the columns'.
    """
    is_cumulative = options.amounts == "cumulative"
    develops_down = _develops_down(amounts, is_cumulative)
    doubt = f"{down.sheet.label}: its rows and its columns are both only numbered, so either could be the origins."
    cure = down.source.at.add("origins: down", "origins: across")
    warnings = down.source.reading.warnings
    if surroundings.paid_origins == "across":
        if _develops_down(amounts.T, is_cumulative):
            raise InputError(f"{doubt} The paid claims' are across, but these amounts develop along the rows.\n{cure}")
        if not develops_down:
            warnings.append(f"{doubt} Each column is taken as an origin, as in the paid claims. {cure}")
        return True

    named = re.search(rf"\b({_ORIGIN_WORDS})\b|\b({_DEVELOPMENT_WORDS})\b", words(down.heading))
    names_origins = "origin" in options.columns or bool(named and named[1])
    names_developments = bool(named) and not names_origins
    signs = []
    if develops_down:
        signs.append("the amounts develop down the columns")
    if is_cumulative and not surroundings.is_reported and _only_rows_fall(amounts, 0 if develops_down else 0.2):
        signs.append("the amounts fall along the rows more than down the columns")
    if _counts_from_the_start(down) and not _counts_from_the_start(across):
        signs.append("only the rows are numbered from 0 or 1, as developments are")
    if any(re.search(_TITLED_ACROSS, words(title)) for title in surroundings.titles):
        signs.append("its title puts the origins across")
    if signs and names_developments:
        signs.append(f"the heading over the rows is {quoted(down.heading)}")
    is_plainly_down = _develops_down(amounts.T, is_cumulative)
    if len(signs) > 1 and not is_plainly_down:
        raise InputError(f"{doubt} They seem to be across: {'; '.join(signs)}.\n{cure}")
    grows_across = is_cumulative and _share_falling(amounts) == 0 and _share_falling(amounts.T) > 0.2
    is_settled = names_origins or surroundings.paid_origins == "down" or (grows_across and not named)
    if signs:
        warnings.append(f"{doubt} Each row is taken as an origin, although {signs[0]}. {cure}")
    elif not is_settled:
        warnings.append(f"{doubt} Each row is taken as an origin. {cure}")
    return False


def _develops_down(amounts: Matrix, is_cumulative: bool) -> bool:
    """Whether the amounts run off down the columns, as claims do, and do not along the rows."""
    if min(amounts.shape) < _FEWEST_TO_JUDGE:
        return False
    if not is_cumulative:
        down = _share_left(amounts[:, 0])
        return down < 1 / 3 and _share_left(amounts[0]) > max(2 * down, 0.5)
    if _share_falling(amounts.T) > _MOST_RECOVERIES:
        return False
    first, *later = _growth_down(amounts)
    rivals = abs(_growth_down(amounts.T)[0]), abs(float(np.median(later[len(later) // 2 :])))
    return bool(first > max(_LEAST_FIRST_GROWTH, 2 * max(rivals)))


def _growth_down(amounts: Matrix) -> list[float]:
    """The logarithm of each row's ratio to the row above, in the columns that both have."""
    is_pair = ~np.isnan(amounts[:-1] + amounts[1:])
    above = np.where(is_pair, amounts[:-1], 0).sum(axis=1)
    below = np.where(is_pair, amounts[1:], 0).sum(axis=1)
    ratios = np.divide(below, above, out=np.ones(len(above)), where=(above > 0) & (below > 0))
    return [float(growth) for growth in np.log(ratios)]


def _share_left(payments: Vector) -> float:
    """The last payment's size, as a share of the largest."""
    sizes = abs(payments[~np.isnan(payments)])
    return float(sizes[-1] / sizes.max()) if sizes.any() else 1.0


def _only_rows_fall(amounts: Matrix, least_share: float) -> bool:
    """Whether cumulative amounts fall at over this share of the steps along the rows, and far less down the columns."""
    is_large_enough = min(amounts.shape) >= _FEWEST_TO_JUDGE
    return is_large_enough and _share_falling(amounts) > max(least_share, 3 * _share_falling(amounts.T))


def _share_falling(amounts: Matrix) -> float:
    """The share of steps along the rows at which the amount falls."""
    steps = np.diff(amounts)
    return float((steps < 0).sum() / max((~np.isnan(steps)).sum(), 1))
