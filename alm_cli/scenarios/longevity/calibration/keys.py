"""`calibration.longevity`, and the keys of `model.longevity` that it gives."""

from statistics import NormalDist
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing, located
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.calibration.alignment import Series
from alm_cli.scenarios.calibration.files.history import Span
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.longevity.calibration.estimates import fit_trend
from alm_cli.scenarios.longevity.calibration.files import read_counts
from alm_cli.spec.document import At
from alm_cli.spec.fields import OneOrMore, Section, Whole
from alm_cli.spec.tables import Table

_Age = Annotated[Whole, Field(ge=0, le=109)]
_PANDEMIC_YEARS = (1918, 2020, 2021)


class LongevityHistory(Section):
    deaths: Table
    exposures: Table
    """Each by year and age."""
    sex: Literal["male", "female", "total"] = "total"
    ages: tuple[_Age, _Age] = (60, 89)
    """The first and the last."""
    exclude_years: OneOrMore[Whole] | None = None

    def index(self, at: At, inputs: Inputs) -> Series:
        """The mean over the ages of the logarithm of the death rate, dated at each year's end."""
        ages = min(self.ages), max(self.ages)
        (years, deaths), (same_years, exposures) = (
            inputs.read(getattr(self, key), at / key, read_counts, key, self.sex, ages)
            for key in ("deaths", "exposures")
        )
        if not np.array_equal(years, same_years) or (deaths >= exposures).any():
            raise InputError(f"{at}: the two tables need the same years, and fewer deaths than exposure. Check them.")
        dates = (years - 1969).astype("datetime64[Y]").astype("datetime64[D]") - 1
        return Series(self.deaths.file or str(at), dates, np.log(deaths / exposures).mean(axis=1, keepdims=True))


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
