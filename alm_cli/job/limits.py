"""The `limits` section."""

import re
from typing import Annotated, Literal, Self

from pydantic import model_validator

from alm_cli.spec.fields import Level, Number, Text, or_word
from alm_cli.spec.section import Section

Bound = Annotated[Number | Literal["assets"], or_word("assets")]


class LimitSpec(Section):
    """A bound on every row of the summary that the other keys describe."""

    measure: Text
    """The figure to check, as the summary's column `measure` names it."""
    method: Text | None = None
    """The method to check. If it is left out, every method is checked."""
    segment: Text | None = None
    """The segment to check. If it is left out, that is `total` or, for a measure with no total, every segment."""
    scenario: Text | None = None
    """The scenario or stress to check. If it is left out, every one is checked."""
    level: Level | None = None
    """The confidence level to check. If it is left out, every level is checked."""
    at_most: Bound | None = None
    """The upper bound: a number in the figure's own unit, or `assets` for the market value held."""
    at_least: Bound | None = None
    """The lower bound: a number in the figure's own unit, or `assets` for the market value held."""

    @model_validator(mode="after")
    def _has_a_bound(self) -> Self:
        bounds = [bound for bound in (self.at_most, self.at_least) if bound is not None]
        if not bounds:
            raise ValueError("a limit needs a bound. Add  at_most: NUMBER  or  at_least: NUMBER")
        is_probability = re.search("probability|percentile", self.measure)
        if is_probability and any(isinstance(bound, str) or not 0 <= bound <= 1 for bound in bounds):
            raise ValueError(f"{self.measure} lies between 0 and 1. Write its bound like 0.95 or 95%.")
        return self
