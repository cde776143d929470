"""How a spec names a triangle, and says how it is to be reserved."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from alm_cli.liabilities.claims.block import Uncertainty
from alm_cli.liabilities.claims.methods import Member, Method
from alm_cli.liabilities.claims.tails import TailCurve
from alm_cli.spec.fields import Label, Number, Section, Share, Whole, decimal_within
from alm_cli.spec.tables import Table

Factor = Annotated[Number, Field(gt=0, le=1000)]
_Multiple = Annotated[Number, Field(ge=0, le=20)]


class ClaimsTable(Table):
    """Claims by origin and development."""

    amounts: Literal["cumulative", "incremental"]
    """Required, since a guess gives nonsense."""
    origin_period: Literal["year", "half_year", "quarter", "month"] | None = None
    """If the origins' labels do not show it. A listing of payments is grouped by it."""
    origins: Literal["down", "across"] | None = None
    """Whether the origins run down the rows or across the columns, if the labels do not show it."""
    blanks: Literal["zero"] | None = None
    """For incremental amounts: read a blank or absent cell, up to the last diagonal, as nothing paid."""
    repeated_rows: Literal["include"] | None = None
    """For a listing: rows with the same claim, dates and amount are separate payments."""
    tail_factor: Annotated[Number, Field(ge=0.5, le=10)] = 1.0

    @model_validator(mode="after")
    def _blanks_are_increments(self) -> Self:
        if self.blanks and self.amounts == "cumulative":
            raise ValueError("blanks is for incremental amounts. A cumulative amount does not fall to zero. Remove it.")
        return self


class TriangleTable(ClaimsTable):
    """Paid claims by origin and development."""

    tail_years: Annotated[Number, Field(gt=0, le=100)] = 1.0
    """The tail is paid evenly over this long after the last development."""
    inflation: Annotated[Number, decimal_within(-0.2, 0.5)] = 0.0
    """Annual, in future, on top of the past inflation that the chain ladder carries on."""
    scale_to_mean: bool = True
    """Bring the bootstrap's mean to the chain ladder's."""


class Ratio(Section):
    """The ratio from one cell to the next."""

    origin: Label
    development: Label


class Reserving(Section):
    short_forms = ("string",)
    method: Method = "chain_ladder"
    basis: Literal["paid", "reported"] = "paid"
    expected_loss_ratio: Annotated[Number, Field(gt=0), decimal_within(0, 5)] | None = None
    recent: Annotated[Whole, Field(ge=1)] | None = None
    """How many of each step's latest ratios are averaged."""
    exclude: list[Ratio] | None = None
    """Ratios that are not averaged."""
    factors: dict[Label, Factor] | None = None
    """Your own, by the development that each starts from."""
    tail: TailCurve | None = None
    """Fitted to the factors, in place of a tail_factor."""
    weights: dict[Member, Share] | None = None
    """Of the blend's members."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        return {"method": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _suits_the_method(self) -> Self:
        if self.method in ("bornhuetter_ferguson", "benktander") and self.expected_loss_ratio is None:
            raise ValueError(f"{self.method} needs a prior. Add  expected_loss_ratio: SHARE  or use cape_cod.")
        if self.method == "blend" and self.basis == "reported":
            raise ValueError("the blend uses paid and reported claims together. Remove basis.")
        if self.weights and abs(sum(self.weights.values()) - 1) > 0.005:
            raise ValueError(f"the weights sum to {sum(self.weights.values()):.4g}, not 1. Correct them.")
        return self


class UncertaintySpec(Section):
    """A model's name; or `calibrated`, with any of its constants changed."""

    short_forms = ("string",)
    type: Uncertainty = "calibrated"
    mack_multiple: _Multiple | None = None
    short_history: Annotated[Number, Field(ge=0, le=3)] | None = None
    systemic_error: Annotated[Number, decimal_within(0, 1)] | None = None
    disagreement_multiple: _Multiple | None = None
    symmetry: _Multiple | None = None
    tail_weight: Annotated[Number, Field(ge=1, le=1.6)] | None = None
    shared: Share | None = None

    @classmethod
    def long_form(cls, value: Any) -> Any:
        return {"type": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _constants_are_calibrated(self) -> Self:
        if self.constants and self.type != "calibrated":
            raise ValueError(f"{next(iter(self.constants))} is a constant of the calibrated model. Remove it.")
        return self

    @property
    def constants(self) -> dict[str, float]:
        return self.model_dump(exclude={"type"}, exclude_none=True)
