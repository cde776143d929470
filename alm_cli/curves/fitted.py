"""A curve, with the account of how it was made."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes
from alm_cli.curves.ultimate_rate import UltimateRateTail


@dataclass(frozen=True, eq=False)
class FittedCurve:
    """A finished curve, with the quotes and the fit that it came from."""

    curve: Curve
    """The curve that the valuation uses: extrapolated, shocked and with any spread."""
    fit: Curve
    """The curve as it was fitted, before any extrapolation, shock or spread. This is compared with the quotes."""
    quotes: Quotes | None = None
    extrapolated_from: float | None = None
    """The term beyond which the curve is extrapolated, by us or by its publisher."""
    parameters: Mapping[str, float] = field(default_factory=dict)
    """The parameters of the fit and the extrapolation, under the names that the results give them."""
    note: str = ""
    """What anyone who uses a figure on this curve must know."""
    tail: UltimateRateTail | None = None
    """How the curve reaches an ultimate forward rate, if it is known to have one."""
