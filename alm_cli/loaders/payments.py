"""The columns that several kinds of table share: when, how much, how often, and whose."""

import re

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.date_spellings import looks_like_date
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, words
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.periods import is_period
from alm_cli.loaders.times import is_time

_OF_A_PAYMENT = (
    r"((expected|projected|projection|proj|policy|future|payment|pay|liability|cash ?flow|cf|calendar|claims?|due) )*"
)
TIME = Field(
    "time",
    _OF_A_PAYMENT + r"(t|time|term|tenor|maturity|years?|yrs?|quarters?|months?|days?|period|step|time ?step|"
    r"jahre?|zeit|monat|laufzeit|periode|annee|mois|jaar|ano|anno)",
)
DATE = Field(
    "date",
    _OF_A_PAYMENT
    + r"(date|dates|date of payment|(period|month|quarter|year) end(ing)?|(zahlungs)?datum|fecha|echeance)",
)
AMOUNT = Field(
    "amount",
    _OF_A_PAYMENT + r"(net )?(amounts?|amt|cash ?flows?|cfs?|flows?|payments?|(cash )?outflows?|outgo|size|"
    r"betrag|zahlung|montant|flux|importe|importo|bedrag|belopp)",
)
LABELS = (
    r"line( of business)?|lob|segment|product( (type|group|line))?|portfolio|entity|company|class( of business)?|"
    r"(business )?unit|region|country|branch|cohort|group|policy|claim|contract|(accident|underwriting|origin) year"
)
"""Headings that only say whose each amount is."""
SIMULATION = Field("simulation", r"(sim|simulation|scenario|sample|trial|iteration|path|replicate)( (no|number|id))?")
_FREQUENCIES = {"annual": 1, "annually": 1, "yearly": 1, "semiannual": 2, "semiannually": 2, "halfyearly": 2}
_FREQUENCIES |= {"quarterly": 4, "monthly": 12} | {f"{n}{zero}": n for n in (1, 2, 4, 12) for zero in ("", ".0")}


def period_columns(headings: list[str], labelled: bool = False) -> list[int]:
    """The columns headed by periods, if the row is not more likely the first of a table with no headings."""
    found = [index for index, heading in enumerate(headings) if is_time(heading)]
    cells = [headings[index] for index in found]
    if len(found) < 2:
        return []
    if all(is_period(cell) or looks_like_date(cell) or not looks_like_number(cell) for cell in cells):
        return found
    if not all(re.fullmatch(r"\d+(\.\d+)?", cell) for cell in cells):
        return []
    steps = np.diff([float(cell) for cell in cells])
    labelled = labelled or bool(found[0] > 0 and TIME.closeness(headings[found[0] - 1]))
    return found if steps.min() > 0 and (labelled or (len(steps) > 1 and np.ptp(steps) < 1e-9)) else []


def read_frequencies(column: Column, needed: Mask) -> Indices:
    """Payments a year; 0 where the cell gives none and none is needed."""
    if "month" in words(column.hint):
        raise column.error(
            0, "the heading speaks of months, but a frequency is the number of payments a year. Convert the column."
        )
    texts, which = column.cells.distinct()
    found: Indices = np.array([_FREQUENCIES.get(re.sub(r"[ _-]", "", text.lower()), 0) for text in texts])[which]
    column.refuse(
        (found == 0) & needed,
        "{} is not a number of payments a year. Write 1, 2, 4 or 12, or say what a code stands for."
        + column.add("values: {frequency: {CODE: NUMBER}}"),
    )
    return found
