"""The conventions of a table of bonds."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from alm_cli.curves.bonds import DayCount, Frequency, day_count_named
from alm_cli.spec.fields import Date, Section, Whole


class BondConventions(Section):
    """For the rows of a table of bonds that do not give their own."""

    frequency: Frequency | None = None
    """Coupons a year."""
    day_count: Annotated[DayCount, BeforeValidator(lambda text: day_count_named(str(text)) or text)] = "actual/actual"
    end_of_month: bool = True
    """A bond that matures on a month's last day pays every coupon on a last day."""
    ex_dividend_days: Annotated[Whole, Field(ge=0, le=20)] = 0
    """A buyer who settles after this many business days before a coupon does not get it."""
    holidays: tuple[Date, ...] = ()
    """Weekdays that are not business days."""


class PriceConventions(BondConventions):
    prices: Literal["clean", "dirty"] | None = None
    """By default what the heading says, or else clean."""
    settlement_days: Annotated[Whole, Field(ge=0, le=10)] = 0
    """Business days from the date of the prices until they are paid."""
