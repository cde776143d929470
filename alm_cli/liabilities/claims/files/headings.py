"""The columns that a table of claims may have, and the headings by which each is known."""

from dataclasses import replace

from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.payments import LABELS
from alm_cli.loaders.total_rows import TOTAL

ORIGIN = Field(
    "origin",
    r"(origin|accident|underwriting|uw|loss|occurrence|policy|report)( (period|date))?|ay|uwy|uy|anfalljahr|"
    r"date of (loss|accident|occurrence)|incident date",
)
DEVELOPMENT = Field(
    "development",
    r"(dev|development|calendar|valuation|evaluation|payment)( (lag|period|date|age))?|lag|age|dy|delay|"
    r"date (of payment|paid)|(paid|transaction) date",
)
LINE = Field("line", r"lob|line of business|class( of business)?|segment|company|block")
PAID_AMOUNT = Field(
    "amount",
    r"(cum |cumulative |incremental )?(values?|paid( (loss(es)?|claims|amount))?|claims( paid)?|loss(es)?|payments?)"
    r"|cum paid loss [a-z]\d?",  # Schedule P adds the letter of its part.
)
REPORTED_AMOUNT = Field(
    "amount", r"(cum |cumulative |incremental )?(case )?(reported|incur(red)?)( (loss(es)?|claims|amount))?( [a-z]\d?)?"
)
BULK_RESERVE = Field("bulk", r"bulk loss( [a-z]\d?)?")
"""The insurer's own reserve for what is yet to be reported, which Schedule P includes in its incurred claims."""

_OTHER_MEASURES = r"(.* )?(incur\w*|reported|bulk|ibnr|case|outstanding|prem\w*|exposures?|counts?|reserves?\w*)( .*)?"
PAID_CLAIMS = TableKind(
    "origin, development and amount, or for developments across the columns",
    (ORIGIN, DEVELOPMENT, PAID_AMOUNT, LINE),
    f"{LABELS}|{ORIGIN.synonyms}|{DEVELOPMENT.synonyms}|{LINE.synonyms}|{_OTHER_MEASURES}|{TOTAL}|"
    "latest|ultimate|grcode|grname|single",
    holds_money=True,
    other_meanings=((r"^(?!.*\bpaid\b).*\b(incurred|reported|counts?|numbers? of claims)\b", "amounts paid"),),
)
"""A table of paid claims. Their chain ladder needs none of the table's other measures."""
REPORTED_CLAIMS = replace(
    PAID_CLAIMS,
    fields=(ORIGIN, DEVELOPMENT, REPORTED_AMOUNT, LINE, BULK_RESERVE),
    harmless=f"{PAID_CLAIMS.harmless}|{PAID_AMOUNT.synonyms}",
    other_meanings=((r"^(?!.*\b(incurred|reported)\b).*\b(paid|outstanding|counts?)\b", "paid plus case reserves"),),
)
"""A table of paid claims plus case reserves."""
