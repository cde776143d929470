"""The `calibration` section, which only `alm calibrate` uses."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from alm_cli.curves.curve import Compounding
from alm_cli.errors import suggest
from alm_cli.spec.fields import Date, Level, Number, Rate, Section, Text, Whole, decimal_within, or_word
from alm_cli.spec.tables import Table


class RateHistory(Table):
    """A short rate by date or, for `hjm`, zero rates by date and term."""

    type: Literal["vasicek", "cir", "hull_white", "hjm"] = "vasicek"
    compounding: Compounding
    """A simple rate is taken to be for three months."""
    factors: Annotated[Whole, Field(ge=1, le=4)] = 2
    """For `hjm`."""


class Dividends(Section):
    dividend_yield: Annotated[Number, decimal_within(0.001, 0.5)]
    """Next year's dividend over today's price."""
    growth: Rate = 0.0


class SectorHistory(Table):
    """An index by date."""

    income_yield: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Continuous, for an index that leaves out dividends or rents."""
    unsmoothing: Annotated[Annotated[Number, Field(gt=0, le=1)] | Literal["estimate"], or_word("estimate")] | None = (
        None
    )
    """Geltner's weight on the true return, per period of the common frequency."""
    dividends: Dividends | None = None
    """Gives the sector's duration by dividend discounting."""


class CalibrationSpec(Section):
    rates: RateHistory
    sectors: dict[str, SectorHistory] = Field(default={})
    market: Text | None = None
    """The sector against which betas are measured."""
    duration_model: bool = False
    """Also estimate the inputs of target capital's `duration` method."""
    frequency: Literal["daily", "weekly", "monthly", "quarterly", "yearly"] | None = None
    start: Date | None = None
    end: Date | None = None
    """By default, the valuation date if there is one."""
    confidence: Annotated[Level, Field(ge=0.5, le=0.99)] = 0.95

    @model_validator(mode="after")
    def _names_are_usable(self) -> Self:
        if self.market and self.market not in self.sectors:
            raise ValueError(
                f'the market "{self.market}" is not one of the sectors. {suggest(self.market, self.sectors)}'
            )
        if taken := sorted(self.sectors.keys() & {"cash", "bonds", "rates"}):
            raise ValueError(f'"{taken[0]}" follows the rates, and cannot be a sector. Use another name.')
        return self
