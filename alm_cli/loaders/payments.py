"""The columns that several kinds of table share: when, how much, how often, and whose."""

import re

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.date_spellings import looks_like_date
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.periods import is_period
from alm_cli.loaders.text import words
from alm_cli.loaders.times import is_time

_QUALIFIERS = (
    r"((expected|projected|projection|proj|policy|future|payment|pay|liability|cash ?flow|cf|calendar|claims?|due) )*"
)
"""The words that may come before the name of a payment's time or amount."""
TIME = Field(
    "time",
    _QUALIFIERS + r"(t|time|term|tenor|maturity|years?|yrs?|quarters?|months?|days?|period|step|time ?step|"
    r"jahre?|zeit|monat|laufzeit|periode|annee|mois|jaar|ano|anno)",
)
DATE = Field(
    "date",
    _QUALIFIERS + r"(date|dates|date of payment|(period|month|quarter|year) end(ing)?|(zahlungs)?datum|fecha|echeance)",
)
AMOUNT = Field(
    "amount",
    _QUALIFIERS + r"(net )?(amounts?|amt|cash ?flows?|cfs?|flows?|payments?|(cash )?outflows?|outgo|size|"
    r"betrag|zahlung|montant|flux|importe|importo|bedrag|belopp)",
)
SIMULATION = Field("simulation", r"(sim|simulation|scenario|sample|trial|iteration|path|replicate)( (no|number|id))?")
LABELS = (
    r"line( of business)?|lob|segment|product( (type|group|line))?|portfolio|entity|company|class( of business)?|"
    r"(business )?unit|region|country|branch|cohort|group|policy|claim|contract|(accident|underwriting|origin) year"
)
"""A regular expression for the headings that only say whose each amount is."""

_PAYMENTS_A_YEAR = {
    **dict.fromkeys(["1", "1.0", "annual", "annually", "yearly"], 1),
    **dict.fromkeys(["2", "2.0", "semiannual", "semiannually", "halfyearly"], 2),
    **dict.fromkeys(["4", "4.0", "quarterly"], 4),
    **dict.fromkeys(["12", "12.0", "monthly"], 12),
}


def period_columns(headings: list[str], labelled: bool = False) -> list[int]:
    """The columns headed by periods, if the row is not more likely the first of a table with no headings.

    Bare numbers must rise. They must also be three or more in equal steps, unless the row is `labelled` as headings
    or a heading such as "Year" stands before them.
    """
    indices = [index for index, heading in enumerate(headings) if is_time(heading)]
    periods = [headings[index] for index in indices]
    if len(indices) < 2:
        return []
    if not any(map(_is_bare_number, periods)):
        return indices
    if not all(re.fullmatch(r"\d+(\.\d+)?", period) for period in periods):
        return []

    steps = np.diff([float(period) for period in periods])
    follows_time_heading = indices[0] > 0 and TIME.closeness(headings[indices[0] - 1])
    has_equal_steps = len(steps) > 1 and np.ptp(steps) < 1e-9
    if steps.min() > 0 and (labelled or follows_time_heading or has_equal_steps):
        return indices
    return []


def _is_bare_number(text: str) -> bool:
    return not (is_period(text) or looks_like_date(text)) and looks_like_number(text)


def read_frequencies(column: Column, needed: Mask) -> Indices:
    """The number of payments a year in each row, or 0 where the cell gives none and none is `needed`."""
    if "month" in words(column.hint):
        raise column.error(
            0, "the heading speaks of months, but a frequency is the number of payments a year. Convert the column."
        )
    texts, text_of_row = column.cells.distinct()
    spellings = [re.sub(r"[ _-]", "", text.lower()) for text in texts]
    frequencies: Indices = np.array([_PAYMENTS_A_YEAR.get(spelling, 0) for spelling in spellings])[text_of_row]
    column.refuse(
        (frequencies == 0) & needed,
        "{} is not a number of payments a year. Write 1, 2, 4 or 12, or say what a code stands for."
        + column.cure_by_adding("values: {frequency: {CODE: NUMBER}}"),
    )
    return frequencies
