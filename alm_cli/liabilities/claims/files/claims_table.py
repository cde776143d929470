"""The keys that say how to read a table of claims."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from alm_cli.spec.fields import Number
from alm_cli.spec.tables import TableOptions


class ClaimsTable(TableOptions):
    """A table of claims by origin and development, or a listing of their payments."""

    amounts: Literal["cumulative", "incremental"]
    """Whether each amount is the total so far (`cumulative`), or that of its own period (`incremental`). It must be
    given, since a wrong guess gives nonsense."""
    origin_period: Literal["year", "half_year", "quarter", "month"] | None = None
    """The length of an origin, if the labels do not show it. A listing of payments is grouped by it. If it is left out,
    origins that are only numbered are taken to be years, with a warning."""
    origins: Literal["down", "across"] | None = None
    """Whether the origins run down the rows or across the columns. If it is left out, the labels decide, and where they
    cannot, each row is taken as an origin."""
    blanks: Literal["zero"] | None = None
    """Reads a blank or absent cell of incremental amounts, up to the last diagonal, as nothing paid. In a listing it
    confirms that no payment is missing. If it is left out, a hole in the triangle is an error."""
    repeated_rows: Literal["include"] | None = None
    """Confirms that a listing's rows with the same claim, dates and amount are separate payments. If it is left out,
    they are still counted, with a warning."""
    tail_factor: Annotated[Number, Field(ge=0.5, le=10)] = 1.0
    """The development factor from the triangle's last column to ultimate. It is taken as certain."""

    @model_validator(mode="after")
    def _blanks_are_increments(self) -> Self:
        if self.blanks and self.amounts == "cumulative":
            raise ValueError("blanks is for incremental amounts. A cumulative amount does not fall to zero. Remove it.")
        return self
