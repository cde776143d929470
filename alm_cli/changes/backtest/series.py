"""Refitting on the past alone, and placing each following year in its forecast."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from scipy.special import chndtr, ndtr

from alm_cli import pipeline
from alm_cli.arrays import Vector
from alm_cli.changes.backtest.scoring import Trial
from alm_cli.errors import InputError, listing
from alm_cli.reporting.headlines import rows_of
from alm_cli.scenarios.calibration.intervals import Interval
from alm_cli.scenarios.calibration.keys import CalibrationSpec, over_cash
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.credit.calibration import keys as credit
from alm_cli.scenarios.currencies.calibration.keys import series_of
from alm_cli.scenarios.inflation.calibration import keys as inflation
from alm_cli.scenarios.sectors.calibration.keys import total_returns
from alm_cli.spec.document import At

_MOST_FITS, _FEWEST_YEARS = 12, 5
_SCORES = np.linspace(-3.25, 3.25, 27)
_Fit = Callable[[CalibrationSpec], Calibration]
_Placed = tuple[str, str, Vector, Vector]
"""The subject, its outcome in words, the outcomes and their percentiles."""


def series_trials(spec: CalibrationSpec, fit: _Fit, at: At, notes: list[str]) -> list[Trial]:
    """Each series is tested on the whole of its own span. A sector's is the one that it shares with the rates."""
    is_hjm = bool(spec.rates and spec.rates.type == "hjm")
    if untested := [*spec.given("defaults", "longevity"), *["rates"] * is_hjm]:
        notes.append(f"There is no back-test for calibration's {listing(untested)}.")
    parts: dict[str, dict[str, Any]] = {}
    for name in spec.sectors:
        sectors = {other: spec.sectors[other] for other in (name, spec.market) if other}
        parts[name] = {"sectors": sectors, "market": spec.market, "rates": spec.rates}
    parts |= {"rates": {"rates": spec.rates}} if spec.rates and not is_hjm else {}
    parts |= {name: {name: getattr(spec, name)} for name in spec.given("spreads", "inflation")}
    parts |= {code: {"currencies": {code: table}} for code, table in (spec.currencies or {}).items()}
    nothing = dict.fromkeys(("rates", "spreads", "defaults", "inflation", "currencies", "longevity", "market"))
    bare = spec.model_copy(update=nothing | {"sectors": {}, "duration_model": False})
    return list(
        filter(None, (_trial(name, bare.model_copy(update=own), fit, at, notes) for name, own in parts.items()))
    )


def _trial(name: str, spec: CalibrationSpec, fit: _Fit, at: At, notes: list[str]) -> Trial | None:
    """The first third is only learnt from. Where a refit fails, the fit before it stays in use, as it would have."""
    whole = fit(spec)
    dates, year = whole.history.dates, round(1 / whole.history.step)
    first, last = max(len(dates) // 3, _FEWEST_YEARS * year, 13), len(dates) - year
    gap, parts, model, failures = max(-(-(last - first) // _MOST_FITS), year), [], None, {}
    for start in range(first, last, gap):
        try:
            past = fit(spec.model_copy(update={"end": dates[start].item(), "frequency": whole.history.frequency}))
            model = _values(past.keys["model"])
        except InputError as error:
            failures[str(dates[start])] = error
        if model:
            starts = np.arange(start, min(start + gap, last))
            what, *placed = next(own[1:] for own in _placed(spec, whole, model, starts, year, at) if own[0] == name)
            parts.append((starts, *placed))
    if failures:
        kept = "An earlier fit is used where there is one" if parts else "It is not tested"
        notes.append(f"{name} has no fit to {listing(failures, 4)}. {kept}. The first: {next(iter(failures.values()))}")
    if not parts:
        notes += [f"{name} is not tested: it needs more than {(first + year) / year:.0f} years."] * (not failures)
        return None
    starts, outcomes, percentiles = map(np.concatenate, zip(*parts, strict=True))
    when = f"{what}, from {dates[starts[0]]} to {dates[-1]}"
    return Trial(name, when, list(map(str, dates[starts])), outcomes, percentiles, (len(starts) - 1) / year + 1)


def _values(keys: Any) -> Any:
    if isinstance(keys, dict):
        return {name: _values(value) for name, value in keys.items()}
    return keys.value if isinstance(keys, Interval) else keys


def _placed(
    spec: CalibrationSpec, whole: Calibration, model: Mapping[str, Any], starts: Any, year: int, at: At
) -> Iterator[_Placed]:
    series = {name: values[:, 0] for name, values in whole.history.values.items()}

    def change(levels: Vector) -> Vector:
        return np.asarray(levels[starts + year] - levels[starts])

    returns = total_returns(whole, spec.sectors, at / "sectors")
    for name, excess in (over_cash(returns, whole, spec, at) if returns else {}).items():
        logs = change(np.cumsum(np.pad(excess, (len(whole.history.dates) - len(excess), 0))))
        yield name, "the year's return over cash", np.expm1(logs), _sector_percentiles(model, name, logs)
    if (rates := model.get("rates")) and rates["type"] != "hjm":
        now = series["rates"][starts]
        yield (
            "rates",
            "the year's change in the short rate",
            change(series["rates"]),
            _rate_percentiles(rates, now, now + change(series["rates"])),
        )
    if spec.spreads:
        logs = change(np.log(series[credit.SERIES] - series.get(credit.BENCHMARK, 0)))
        spread = _reverting(model["credit"]["spread_volatility"], model["credit"]["mean_reversion"])
        yield "spreads", "the year's relative change", np.expm1(logs), ndtr(logs / spread)
    if spec.inflation:
        prices, speed = np.log(series[inflation.SERIES]), max(model["inflation"]["mean_reversion"], 1e-3)
        usual, kept = (prices[starts[0]] - prices[0]) * year / starts[0], -np.expm1(-speed) / speed
        expected = usual + kept * (prices[starts] - prices[starts - year] - usual)
        spread = model["inflation"]["volatility"] / speed * np.sqrt(1 - 2 * kept + _reverting(1, speed) ** 2)
        what = "the year's inflation, expected to revert from the year before's to its past mean"
        yield "inflation", what, np.expm1(change(prices)), ndtr((change(prices) - expected) / spread)
    for code in spec.currencies or ():
        logs, spread = change(np.log(series[series_of(code)])), model["currencies"][code]["volatility"]
        yield code, "the year's relative change, with no drift", np.expm1(logs), ndtr(logs / spread + spread / 2)


def _reverting(volatility: float, speed: float) -> float:
    """The standard deviation after a year."""
    return volatility * float(np.sqrt(-np.expm1(-2 * speed) / (2 * speed))) if speed > 1e-9 else volatility


def _rate_percentiles(keys: Mapping[str, Any], now: Vector, later: Vector) -> Vector:
    """Hull-White's drift is that of a curve that the history lacks, so it is given none."""
    speed, volatility = max(keys["mean_reversion"], 1e-6), keys["volatility"]
    mean, kept = keys.get("long_run_mean", now), np.exp(-speed)
    if keys["type"] != "cir":
        return np.asarray(ndtr((later - mean - kept * (now - mean)) / _reverting(volatility, speed)))
    scale = volatility**2 * (1 - kept) / (4 * speed)
    return np.asarray(chndtr(later / scale, 4 * speed * mean / volatility**2, now * kept / scale))


def _sector_percentiles(model: Mapping[str, Any], name: str, logs: Vector) -> Vector:
    """From a run of the model itself. What 1 grows to is the reciprocal of the assets that a payment of 1 needs."""
    spec = {
        "curve": {"flat": 0, "compounding": "continuous"},
        "liabilities": [{"cash_flows": [{"time": 1, "amount": 1}]}],
        "assets": {"mix": {name: 1}},
        "model": {key: model[key] for key in model.keys() & {"market_risk_premium"}}
        | {"sectors": {name: model["sectors"][name]}},
        "simulation": {"paths": 50_000, "sampling": "plain"},
        "measures": {"pad": {"levels": ndtr(_SCORES).round(6).tolist(), "methods": ["total"]}},
    }
    rows = rows_of(pipeline.run(spec, None, None, None), "summary")
    points = np.sort([-np.log(row["value"]) for row in rows if row["measure"] == "required_assets"])
    return np.asarray(ndtr(np.interp(logs, points, _SCORES)))
