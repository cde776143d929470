"""Liability blocks that are accounts: `gic` and `spda`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from alm_cli.spec.fields import Number, Rate, Section, Years, decimal_within

_Share = Annotated[Number, decimal_within(0, 1)]


class Lapses(Section):
    """The annual rate is base + sensitivity x (what the market pays over the account, less the threshold)."""

    base: _Share = 0.0
    sensitivity: Annotated[Number, Field(ge=0, le=1000)] = 0.0
    threshold: Annotated[Number, decimal_within(0, 0.2)] = 0.0
    maximum: _Share = 1.0

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.base > self.maximum:
            raise ValueError("the base rate is above the maximum. Correct one of them.")
        return self


class Crediting(Section):
    """From the first anniversary, the rate moves by this share of the way from credited_rate to market less spread."""

    market_share: _Share = 1.0
    spread: Rate = 0.0


class DepositSpec(Section):
    deposit: Annotated[Number, Field(gt=0)]
    """The account today."""
    credited_rate: Rate
    """Annual."""
    term: Years
    """Until the account is paid out. Anniversaries are counted back from then."""
    surrender_charges: tuple[_Share, ...] = ()
    """At each coming anniversary; then none."""
    lapses: Lapses = Field(default_factory=Lapses)
    market_value_adjustment: bool = False
    reference_term: Annotated[Number, Field(ge=0.08, le=30)] = 5.0
    """Of the zero rate that stands for the market."""


class GicSpec(DepositSpec):
    interest: Literal["compound", "paid"] = "compound"
    """Kept in the account, or paid on each anniversary."""


class SpdaSpec(DepositSpec):
    crediting: Crediting | None = None
    """Left out, credited_rate holds throughout."""
    guaranteed_rate: Rate = 0.0

    @model_validator(mode="after")
    def _honours_the_guarantee(self) -> Self:
        if self.given("guaranteed_rate") and self.guaranteed_rate > self.credited_rate:
            raise ValueError("credited_rate is below guaranteed_rate. Correct one of them.")
        return self
