"""The `limits` section."""

import re
from typing import Annotated, Literal, Self

from pydantic import model_validator

from alm_cli.spec.fields import Level, Number, Section, Text, or_word

Bound = Annotated[Number | Literal["assets"], or_word("assets")]


class LimitSpec(Section):
    """Applies to every row of the summary that it describes."""

    measure: Text
    method: Text | None = None
    segment: Text | None = None
    """By default total or, for a measure that has none, every segment."""
    scenario: Text | None = None
    level: Level | None = None
    at_most: Bound | None = None
    """A number, or `assets` for the market value held."""
    at_least: Bound | None = None

    @model_validator(mode="after")
    def _has_a_bound(self) -> Self:
        if self.at_most is None and self.at_least is None:
            raise ValueError("a limit needs a bound. Add  at_most: NUMBER  or  at_least: NUMBER")
        for bound in (self.at_most, self.at_least) if re.search("probability|percentile", self.measure) else ():
            if isinstance(bound, str) or not 0 <= (bound or 0) <= 1:
                raise ValueError(f"{self.measure} lies between 0 and 1. Write its bound like 0.95 or 95%.")
        return self
