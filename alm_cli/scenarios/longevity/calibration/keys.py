"""`calibration.longevity`, and the keys of `model.longevity` that it gives."""

from statistics import NormalDist
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError, listing, located
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.calibration.alignment import Series
from alm_cli.scenarios.calibration.files.history import Span
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.longevity.calibration.estimates import fit_trend
from alm_cli.scenarios.longevity.calibration.files import read_history
from alm_cli.spec.document import At
from alm_cli.spec.fields import OneOrMore, Section, Whole
from alm_cli.spec.tables import Table

_Age = Annotated[Whole, Field(ge=0, le=109)]
_PANDEMIC_YEARS = (1918, 2020, 2021)
_LOWEST_RATE_AT_60 = 0.0003
_YEARLY_RISE = 0.09
"""With these, Gompertz's law gives about a tenth of the lightest mortality that has been seen, at any age."""


class LongevityHistory(Section):
    deaths: Table | None = None
    exposures: Table | None = None
    """Each by year and age."""
    death_rates: Table | None = None
    """In place of both: the deaths over the exposure."""
    sex: Literal["male", "female", "total"] = "total"
    ages: tuple[_Age, _Age] = (60, 89)
    """The first and the last."""
    exclude_years: OneOrMore[Whole] | None = None

    @model_validator(mode="after")
    def _has_counts_or_rates(self) -> Self:
        if self.given("deaths", "exposures", "death_rates") not in (["deaths", "exposures"], ["death_rates"]):
            raise ValueError("give both deaths and exposures, or death_rates alone.")
        return self

    def index(self, at: At, inputs: Inputs) -> Series:
        """The mean over the ages of the logarithm of the death rate, dated at each year's end."""
        if self.death_rates:
            years, rates = self._read("death_rates", at, inputs)
        else:
            years, rates = self._deaths_over_exposures(at, inputs)
        table = self.death_rates or self.deaths
        label = table.file if table and table.file else str(at)
        dates = (years - 1969).astype("datetime64[Y]").astype("datetime64[D]") - 1
        return Series(label, dates, np.log(rates).mean(axis=1, keepdims=True))

    def _read(self, key: str, at: At, inputs: Inputs) -> tuple[Vector, Matrix]:
        ages = min(self.ages), max(self.ages)
        return inputs.read(getattr(self, key), at / key, read_history, key, self.sex, ages)

    def _deaths_over_exposures(self, at: At, inputs: Inputs) -> tuple[Vector, Matrix]:
        years, deaths = self._read("deaths", at, inputs)
        same_years, exposures = self._read("exposures", at, inputs)
        if not np.array_equal(years, same_years):
            raise InputError(f"{at}: the deaths and the exposures are for different years. Give both for the same.")
        rates = deaths / exposures
        if np.median(rates) > 1:
            raise InputError(f"{at}: most deaths are above their exposures, so the two seem swapped. Swap them back.")
        if rates.max() >= 1:
            raise InputError(f"{at}: there must be fewer deaths than exposure. Check the tables, or choose other ages.")
        ages = np.arange(min(self.ages), max(self.ages) + 1)
        lowest = _LOWEST_RATE_AT_60 * np.exp(_YEARLY_RISE * (ages - 60))
        if np.median(rates / lowest) < 1:
            inputs.warnings.append(
                f"{at}: the deaths are about {np.median(rates):.2g} of the exposures, which is too low to be credible. "
                "Check their units. If the deaths are rates already, give them as death_rates, with no exposures."
            )
        return years, rates


def calibrate_longevity(result: Calibration, spec: LongevityHistory, series: Series, span: Span, at: At) -> None:
    """Where the history goes on after the span, says where those years fell in the forecast."""
    years: Vector = series.dates.astype("datetime64[Y]").astype(float) + 1970
    first, last = (day.year if day else default for day, default in ((span.start, 0), (span.end, 9999)))
    index, is_kept = series.values[:, 0], ~np.isin(years, spec.exclude_years or ())
    used = is_kept & (years >= first) & (years <= last)
    with located(at):
        trend = fit_trend(years[used], index[used], result.confidence)
    result.keys["model"]["longevity"] = {"volatility": trend.volatility, "trend_volatility": trend.trend_volatility}
    result.others["passing noise in mortality, which is left out"] = trend.noise
    result.others["latest yearly improvement"] = float(
        -np.diff(trend.forecast(years[used][-1] + np.arange(1, 3))[0])[0]
    )
    later = is_kept & np.isin(years - years[used][-1], (5, 10, 20))
    for year, seen, mean, deviation in zip(years[later], index[later], *trend.forecast(years[later]), strict=True):
        result.others[f"percentile of {year:.0f} in the forecast"] = 100 * NormalDist(mean, deviation).cdf(seen)
    if odd := [year for year in _PANDEMIC_YEARS if year in years[used]]:
        cure = at.add(f"exclude_years: [{listing(map(str, odd))}]")
        result.warnings.append(f"{at}: a pandemic's deaths are taken as a change in mortality. To leave it out: {cure}")
