"""The keys under `calibration.longevity`, and the keys of `model.longevity` that they give."""

from statistics import NormalDist
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError, listing, located
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.calibration.series import Series, last_days_of_years
from alm_cli.scenarios.calibration.span import Span
from alm_cli.scenarios.longevity.calibration.estimates import fit_trend
from alm_cli.scenarios.longevity.calibration.files import read_mortality_history
from alm_cli.spec.fields import OneOrMore, WholeNumber
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section
from alm_cli.spec.tables import TableOptions

_Age = Annotated[WholeNumber, Field(ge=0, le=109)]
_PANDEMIC_YEARS = (1918, 2020, 2021)
_CHECKED_YEARS_AHEAD = (5, 10, 20)
"""The years after the span whose mortality, if the history has it, is placed in the forecast."""

# Gompertz's law with these two gives about a tenth of the lightest mortality that has been seen, at any age.
_LOWEST_RATE_AT_60 = 0.0003
_LOG_RISE_PER_YEAR_OF_AGE = 0.09


class LongevityHistory(Section):
    """A population's mortality by year and age, such as the Human Mortality Database's."""

    deaths: TableOptions | None = None
    """The number of deaths by year and age. Give this with `exposures`, or else `death_rates`."""
    exposures: TableOptions | None = None
    """The exposure to risk, in person-years, for the same years and ages as the deaths."""
    death_rates: TableOptions | None = None
    """The central death rates by year and age, which are deaths over exposures, in place of both."""
    sex: Literal["male", "female", "total"] = "total"
    """The column to read, in a table that has one for each sex."""
    ages: tuple[_Age, _Age] = (60, 89)
    """The first and the last age to use."""
    exclude_years: OneOrMore[WholeNumber] | None = None
    """Calendar years to leave out, such as those of a pandemic. Left out, every year in the span is used."""

    @model_validator(mode="after")
    def _has_counts_or_rates(self) -> Self:
        if self.keys_set("deaths", "exposures", "death_rates") not in (["deaths", "exposures"], ["death_rates"]):
            raise ValueError("give both deaths and exposures, or death_rates alone.")
        return self

    def mortality_index(self, at: KeyPath, inputs: InputReader) -> Series:
        """The mean over the ages of the logarithm of the death rate, dated at each year's end."""
        if self.death_rates:
            years, death_rates = self._read("death_rates", at, inputs)
        else:
            years, death_rates = self._deaths_over_exposures(at, inputs)
        table = self.death_rates or self.deaths
        label = table.file if table and table.file else str(at)
        return Series(label, last_days_of_years(years), np.log(death_rates).mean(axis=1, keepdims=True))

    def _read(self, key: str, at: KeyPath, inputs: InputReader) -> tuple[Vector, Matrix]:
        ages = (min(self.ages), max(self.ages))
        return inputs.read(getattr(self, key), at / key, read_mortality_history, key, self.sex, ages)

    def _deaths_over_exposures(self, at: KeyPath, inputs: InputReader) -> tuple[Vector, Matrix]:
        """The years, and the death rates by year and age, which must be credible."""
        years, deaths = self._read("deaths", at, inputs)
        exposure_years, exposures = self._read("exposures", at, inputs)
        if not np.array_equal(years, exposure_years):
            raise InputError(f"{at}: the deaths and the exposures are for different years. Give both for the same.")

        rates = deaths / exposures
        if np.median(rates) > 1:
            raise InputError(f"{at}: most deaths are above their exposures, so the two seem swapped. Swap them back.")
        if rates.max() >= 1:
            raise InputError(f"{at}: there must be fewer deaths than exposure. Check the tables, or choose other ages.")

        ages = np.arange(min(self.ages), max(self.ages) + 1)
        lowest_credible_rates = _LOWEST_RATE_AT_60 * np.exp(_LOG_RISE_PER_YEAR_OF_AGE * (ages - 60))
        if np.median(rates / lowest_credible_rates) < 1:
            inputs.warnings.append(
                f"{at}: the deaths are about {np.median(rates):.2g} of the exposures, which is too low to be credible. "
                "Check their units. If the deaths are rates already, give them as death_rates, with no exposures."
            )
        return years, rates


def calibrate_longevity(result: Calibration, spec: LongevityHistory, series: Series, span: Span, at: KeyPath) -> None:
    """Adds the keys of `model.longevity` to the result.

    Where the history goes on after the span, the result also says where those later years fell in the forecast.
    """
    years = series.years
    index = series.values[:, 0]
    is_included = ~np.isin(years, spec.exclude_years or ())
    is_fitted = is_included & span.includes_years(years)
    with located(at):
        fit = fit_trend(years[is_fitted], index[is_fitted], result.confidence)
    result.keys["model"]["longevity"] = {"volatility": fit.volatility, "trend_volatility": fit.trend_volatility}
    result.others["passing noise in mortality, which is left out"] = fit.noise

    last_year = fit.years[-1]
    next_two_means, _ = fit.forecast(last_year + np.arange(1, 3))
    result.others["latest yearly improvement"] = float(-np.diff(next_two_means)[0])

    is_checked = is_included & np.isin(years - last_year, _CHECKED_YEARS_AHEAD)
    means, deviations = fit.forecast(years[is_checked])
    for year, observed, mean, deviation in zip(years[is_checked], index[is_checked], means, deviations, strict=True):
        result.others[f"percentile of {year:.0f} in the forecast"] = 100 * NormalDist(mean, deviation).cdf(observed)

    pandemic_years = [str(year) for year in _PANDEMIC_YEARS if year in fit.years]
    if pandemic_years:
        cure = at.cure_by_adding(f"exclude_years: [{listing(pandemic_years)}]")
        result.warnings.append(f"{at}: a pandemic's deaths are taken as a change in mortality. To leave it out: {cure}")
