"""What a method may need of the things that it measures. Each of them says what it lacks."""

from enum import Enum, auto


class Capability(Enum):
    """A property that a method needs of the liabilities, the assets or the model."""

    FIXED_LIABILITIES = auto()
    """The liabilities' payments do not respond to interest rates."""
    FIXED_PAYMENTS = auto()
    """Neither the liabilities' payments nor the bonds' respond to interest rates."""
    MOMENTS = auto()
    """Joint moments are known in closed form."""
    LOGNORMAL = auto()
    """Rates are Gaussian, and a fixed mix of long positions is lognormal in its parts."""
    FRESH_PATHS = auto()
    """More paths can be drawn, from a model that does not depend on the mix."""


_NEEDS_FIXED_PAYMENTS = "these settings need fixed payments, but some here respond to interest rates."
WHEN_LACKING = {
    Capability.FIXED_LIABILITIES: _NEEDS_FIXED_PAYMENTS,
    Capability.FIXED_PAYMENTS: _NEEDS_FIXED_PAYMENTS,
    Capability.MOMENTS: (
        "triangles, spouses, lapses, stop losses, correlated blocks and scenarios from a file have no moments in "
        "closed form."
    ),
    Capability.LOGNORMAL: (
        "the lognormal bound needs Gaussian rates (vasicek, hull_white, hjm or deterministic), a fixed mix, sectors "
        "without regimes, and bonds with no defaults or short positions. It cannot see spreads, inflation or exchange "
        "rates move."
    ),
    Capability.FRESH_PATHS: "the search needs fresh paths, and correlations that do not depend on the mix.",
}
"""The message for a method that needs a capability that is lacking."""
