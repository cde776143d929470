"""What the reader of holdings knows from the rest of the spec."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SpecContext:
    """What the rest of the spec gives, so that a row that needs more can be named."""

    home_currency: str | None
    exchange_rates: tuple[tuple[str, float], ...]
    """The code of each other currency, with its price in the home currency on the day of the bonds' prices."""
    has_inflation: bool
    models_credit: bool
    transition_ratings: tuple[str, ...]
    """The ratings of the transition matrix, if there is one."""
