"""What a curve's file says."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes


@dataclass(frozen=True, eq=False)
class MarketData:
    """A file's quotes for one date, with whatever its publisher says of them."""

    quotes: Quotes
    curve_date: date | None = None
    currency: str | None = None
    published_curve: Curve | None = None
    """The publisher's own formula, where the file gives one."""
    basic_quotes: Quotes | None = None
    """The quotes without the volatility adjustment, if `quotes` includes one."""
    last_liquid_point: float | None = None
    """The term beyond which the quotes are the publisher's extrapolation."""
    ultimate_forward_rate: float | None = None
    convergence_point: float | None = None
    alpha: float | None = None
    """The speed at which the publisher's basic curve converges."""
    quote_details: Mapping[str, Vector] = field(default_factory=dict)
    """More columns about each quote, for the results."""
