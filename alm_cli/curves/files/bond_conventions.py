"""The keys that give the conventions of a table of bonds."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from alm_cli.curves.bonds import Frequency
from alm_cli.curves.day_counts import DayCount, day_count_named
from alm_cli.spec.fields import Date, WholeNumber
from alm_cli.spec.section import Section


def _usual_day_count_name(value: Any) -> Any:
    return day_count_named(str(value)) or value


class BondConventions(Section):
    """The conventions for the rows of a table of bonds that do not give their own."""

    frequency: Frequency | None = None
    """The number of coupons in a year, for bonds and for par or swap rates. If it is left out and no column gives it,
    holdings pay once a year, with a warning, and bond prices are refused."""
    day_count: Annotated[DayCount, BeforeValidator(_usual_day_count_name)] = "actual/actual"
    """How the days between two dates become years of interest. `actual/actual` is ICMA's, and `30/360` is the bond
    basis. Other usual spellings, such as ACT/ACT, are accepted."""
    end_of_month: bool = True
    """Whether a bond that matures on a month's last day pays every coupon on a last day."""
    ex_dividend_days: Annotated[WholeNumber, Field(ge=0, le=20)] = 0
    """The length of the ex-dividend period, in business days. A buyer who settles after this many business days before
    a coupon does not get it."""
    holidays: tuple[Date, ...] = ()
    """The dates, other than weekends, that are not business days."""


class PriceConventions(BondConventions):
    """The conventions of a table of bonds with their market prices."""

    prices: Literal["clean", "dirty"] | None = None
    """Whether the prices leave out accrued interest (`clean`) or include it (`dirty`). If this is left out they are
    what the heading says, or else clean."""
    settlement_days: Annotated[WholeNumber, Field(ge=0, le=10)] = 0
    """The number of business days from the date of the prices until they are paid."""
