"""The keys of the `calibration` section."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from alm_cli.errors import suggest
from alm_cli.scenarios.credit.calibration.keys import SpreadHistory
from alm_cli.scenarios.currencies.calibration.files import CurrencyHistory
from alm_cli.scenarios.currencies.keys import Currency
from alm_cli.scenarios.longevity.calibration.keys import LongevityHistory
from alm_cli.scenarios.rates.calibration.files import RateHistory
from alm_cli.scenarios.sectors.calibration.keys import SectorHistory
from alm_cli.spec.fields import Date, Level, Rate, Text
from alm_cli.spec.section import Section
from alm_cli.spec.tables import TableOptions


class CalibrationSpec(Section):
    """The histories from which `alm calibrate` estimates a model. A risk that has no history here is not estimated."""

    rates: RateHistory | None = None
    """A history of the short rate, or of zero rates by term, which gives `model.rates`."""
    cash_rate: Rate | None = None
    """The annual rate that cash earned, over which the sectors' premiums are measured if there is no history of rates.

    Where both are left out, each premium is the whole expected return, and a warning says so.
    """
    sectors: dict[str, SectorHistory] = Field(default={})
    """A history of each sector's index, by its name, which gives `model.sectors`."""
    spreads: SpreadHistory | None = None
    """A history of a credit spread, which gives `spread_volatility` and `mean_reversion` under `model.credit`."""
    defaults: TableOptions | None = None
    """The share of many issuers that defaulted in each year, which gives `model.credit.issuer_correlation`."""
    inflation: TableOptions | None = None
    """A price index by date, for 15 years or more, which gives `model.inflation`."""
    currencies: dict[Currency, CurrencyHistory] | None = None
    """A history of each currency's exchange rate, by its code, which gives `model.currencies`."""
    longevity: LongevityHistory | None = None
    """A population's mortality by year and age, which gives the two volatilities of `model.longevity`."""
    market: Text | None = None
    """The sector against which betas are measured. Left out, each sector gets a risk premium of its own."""
    duration_model: bool = False
    """Whether to estimate the inputs of target capital's `duration` method too. That needs a history of rates."""
    frequency: Literal["daily", "weekly", "monthly", "quarterly", "yearly"] | None = None
    """The frequency to which the series are brought. Left out, it is that of the sparsest series."""
    start: Date | None = None
    """The first date to use. Left out, it is the first that the series share."""
    end: Date | None = None
    """The last date to use. Left out, it is the last that the series share, up to any valuation date."""
    confidence: Annotated[Level, Field(ge=0.5, le=0.99)] = 0.95
    """The confidence level of the intervals."""

    @model_validator(mode="after")
    def _has_a_history(self) -> Self:
        has_others = self.sectors or self.currencies or self.keys_set("spreads", "defaults", "inflation", "longevity")
        if not self.rates and (self.duration_model or not has_others):
            raise ValueError("this needs a history of rates. Add  rates: {file: ..., compounding: ...}")
        if self.rates and self.cash_rate is not None:
            raise ValueError("the history of rates already says what cash earned. Remove cash_rate.")
        return self

    @model_validator(mode="after")
    def _names_are_usable(self) -> Self:
        """The market must be a sector, and no sector may have the name of another risk."""
        if self.market and self.market not in self.sectors:
            raise ValueError(
                f'the market "{self.market}" is not one of the sectors. {suggest(self.market, self.sectors)}'
            )
        reserved = sorted(self.sectors.keys() & {"cash", "bonds", "rates"})
        if reserved:
            raise ValueError(f'"{reserved[0]}" follows the rates, and cannot be a sector. Use another name.')
        other_risks = {*self.keys_set("spreads", "defaults", "inflation"), *(self.currencies or ())}
        clashes = sorted(self.sectors.keys() & other_risks)
        if clashes:
            raise ValueError(f'"{clashes[0]}" is both a sector and a risk of its own. Give the sector another name.')
        return self
