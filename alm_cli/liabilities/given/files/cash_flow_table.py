"""What a table of liability cash flows is: the keys that say how to read it, and the columns that it may have."""

from typing import Literal

from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.payments import AMOUNT, DATE, LABELS, TIME
from alm_cli.spec.fields import OneOrMore, Text
from alm_cli.spec.tables import TableOptions

PaymentTiming = Literal["start", "middle", "end"]


class CashFlowTable(TableOptions):
    """A table of payments: a row for each payment, a column for each block, or periods across the columns."""

    payment_timing: PaymentTiming | None = None
    """When, within each period, its amount is paid. Calendar periods need it. If it is left out, periods that are
    numbered are the times of payment."""
    blocks: OneOrMore[Text] | None = None
    """The headings of the columns to take, each as a block. If it is left out, the column of amounts or the one with
    the block's name is taken, or else every column of numbers."""
    blanks: Literal["zero"] | None = None
    """Reads a blank among the amounts as nothing paid. If it is left out, a blank is an error, except that one block
    among several may end early."""


BLOCK = Field("block")

_DERIVED_FROM_PAYMENTS = r"(.* )?(discount factors?|present values?|n?pv|discounted|cumulative)( .*)?"
_TITLE_OF_OTHER_AMOUNTS = r"^(?!.*\b(not|non|undiscounted|for)\b).*\b(cumulative|discounted|present values?)\b"
CASH_FLOWS = TableKind(
    "the time or date, and the amount",
    (TIME, DATE, AMOUNT, BLOCK),
    f"{LABELS}|{_DERIVED_FROM_PAYMENTS}",
    holds_money=True,
    other_meanings=((_TITLE_OF_OTHER_AMOUNTS, "the undiscounted payments of each period"),),
)
