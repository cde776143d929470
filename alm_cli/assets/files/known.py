"""What the reader of holdings knows from the rest of the spec."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Known:
    """What the rest of the spec gives, so that a row that needs more can be named."""

    home: str | None
    rates: tuple[tuple[str, float], ...]
    """Of the other currencies, on the day of the prices."""
    has_inflation: bool
    models_credit: bool
    ratings: tuple[str, ...]
    """Those of the transitions, if there are any."""
