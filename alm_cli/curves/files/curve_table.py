"""The keys that say how to read a curve's table."""

from typing import Annotated

from pydantic import Field

from alm_cli.curves.curve import Compounding
from alm_cli.curves.files.bond_conventions import PriceConventions
from alm_cli.curves.quotes import QuoteKind
from alm_cli.spec.fields import Text, WholeNumber
from alm_cli.spec.tables import TableOptions


class CurveTable(TableOptions, PriceConventions):
    """A table of quotes or a publisher's file, and which of its curves to take."""

    name: Text | None = None
    """Which of the file's curves to take, such as Euro: a column's heading, a row's label, or one of EIOPA's names or
    codes. It can be left out if there is only one curve for the date."""
    volatility_adjustment: bool = False
    """Whether to take EIOPA's curve with the volatility adjustment. The adjustment discounts the liabilities only:
    assets are priced, and earn, on the basic curve."""
    nominal: bool | None = None
    """Whether the curve is nominal. If this is left out, a file that speaks of real yields, inflation or break-evens is
    refused. `false` says that such a curve is meant, and `true` that those words are beside the point."""
    quotes: QuoteKind | None = None
    """What the table holds: zero (spot) rates, forward rates from each term to the next, discount factors, par or swap
    rates, or bonds with their prices. If this is left out, the publisher or the column's heading must say."""
    compounding: Compounding | None = None
    """How the flat rate or the table's rates compound. It can be left out for a recognised publisher, for discount
    factors and bond prices, and for par or swap rates that have a `frequency`."""
    terms: dict[str, Text] | None = None
    """The headings to use in a table with a curve in each row, each with its term, such as 10Y. If this is left out,
    the headings must show their own terms."""
    max_age_days: Annotated[WholeNumber, Field(ge=0)] | None = None
    """The most days before the valuation date that the curve may be dated. If this is left out, the limit is 7 for a
    file of many dates, and a file of one date only gives a warning."""
