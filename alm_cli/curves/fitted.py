"""A curve, with the account of how it was made."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes
from alm_cli.curves.ultimate_rate import UltimateRateTail


@dataclass(frozen=True, eq=False)
class FittedCurve:
    curve: Curve
    """What the valuation uses: extrapolated, shocked and spread."""
    fit: Curve
    """Before any of that: what is compared with the quotes."""
    quotes: Quotes | None = None
    market_end: float | None = None
    """The term beyond which the curve is extrapolated, by us or by its publisher."""
    parameters: Mapping[str, float] = field(default_factory=dict)
    note: str = ""
    """What anyone who uses a figure on this curve must know."""
    tail: UltimateRateTail | None = None
    """How the curve reaches an ultimate forward rate, if it is known to have one."""
