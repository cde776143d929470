"""Back-tests of histories: refitting on the past alone, and placing each following year in its forecast."""

from collections.abc import Callable
from math import ceil
from typing import Any

import numpy as np

from alm_cli.checks.backtest.forecasts import Placed, YearsAhead
from alm_cli.checks.backtest.scoring import Trial
from alm_cli.errors import InputError, listing
from alm_cli.reporting.estimates import point_estimates
from alm_cli.scenarios.calibration.keys.spec import CalibrationSpec
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.spec.nodes import KeyPath

_MOST_FITS = 12
_FEWEST_YEARS_TO_FIT = 5
_FEWEST_OBSERVATIONS_TO_FIT = 13
_SERIES_KEYS = ("rates", "spreads", "defaults", "inflation", "currencies", "longevity", "market")

Fit = Callable[[CalibrationSpec], Calibration]


def series_trials(spec: CalibrationSpec, fit: Fit, at: KeyPath, warnings: list[str]) -> list[Trial]:
    """A trial for each series that can be tested."""
    untested = spec.keys_set("defaults", "longevity")
    if spec.rates and spec.rates.type == "hjm":
        untested.append("rates")
    if untested:
        warnings.append(f"There is no back-test for calibration's {listing(untested)}.")
    attempts = [_trial(name, alone, fit, at, warnings) for name, alone in _each_series_alone(spec).items()]
    return [trial for trial in attempts if trial]


def _each_series_alone(spec: CalibrationSpec) -> dict[str, CalibrationSpec]:
    """A calibration for each series, so that it is tested on the whole of its own span.

    A sector also needs the rates and the market sector, and so has the span that it shares with those.
    """
    keys: dict[str, dict[str, Any]] = {}
    for name in spec.sectors:
        sectors = {needed: spec.sectors[needed] for needed in (name, spec.market) if needed}
        keys[name] = {"sectors": sectors, "market": spec.market, "rates": spec.rates}
    if spec.rates and spec.rates.type != "hjm":
        keys["rates"] = {"rates": spec.rates}
    for name in spec.keys_set("spreads", "inflation"):
        keys[name] = {name: getattr(spec, name)}
    for code, history in (spec.currencies or {}).items():
        keys[code] = {"currencies": {code: history}}

    no_series: dict[str, Any] = dict.fromkeys(_SERIES_KEYS) | {"sectors": {}, "duration_model": False}
    return {name: spec.model_copy(update=no_series | series_keys) for name, series_keys in keys.items()}


def _trial(name: str, spec: CalibrationSpec, fit: Fit, at: KeyPath, warnings: list[str]) -> Trial | None:
    """The first third is only learnt from. Where a refit fails, the fit before it stays in use, as it would have."""
    full_fit = fit(spec)
    history = full_fit.history
    dates = history.dates
    per_year = round(1 / history.step)
    first_start = max(len(dates) // 3, _FEWEST_YEARS_TO_FIT * per_year, _FEWEST_OBSERVATIONS_TO_FIT)
    end_of_starts = len(dates) - per_year
    between_fits = max(ceil((end_of_starts - first_start) / _MOST_FITS), per_year)

    model = None
    failures: dict[str, InputError] = {}
    placed: list[Placed] = []
    for fit_at in range(first_start, end_of_starts, between_fits):
        past_only = spec.model_copy(update={"end": dates[fit_at].item(), "frequency": history.frequency})
        try:
            model = point_estimates(fit(past_only).keys["model"])
        except InputError as error:
            failures[str(dates[fit_at])] = error
        if model:
            starts = np.arange(fit_at, min(fit_at + between_fits, end_of_starts))
            placed.append(YearsAhead(spec, full_fit, model, starts, per_year, at).placed(name))

    if failures:
        outcome = "An earlier fit is used where there is one" if placed else "It is not tested"
        first_failure = next(iter(failures.values()))
        warnings.append(f"{name} has no fit to {listing(failures, 4)}. {outcome}. The first: {first_failure}")
    elif not placed:
        warnings.append(f"{name} is not tested: it needs more than {(first_start + per_year) / per_year:.0f} years.")
    if not placed:
        return None

    start_dates = dates[np.concatenate([part.starts for part in placed])]
    return Trial(
        subject=name,
        outcome=f"{placed[-1].outcome}, from {start_dates[0]} to {dates[-1]}",
        starts=[str(date) for date in start_dates],
        outcomes=np.concatenate([part.outcomes for part in placed]),
        percentiles=np.concatenate([part.percentiles for part in placed]),
        independent_trials=(len(start_dates) - 1) / per_year + 1,
    )
