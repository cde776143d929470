"""Each model's forecast of the year ahead, and where in it the year's outcome fell."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import chndtr, ndtr

from alm_cli import pipeline
from alm_cli.arrays import Indices, Vector
from alm_cli.reporting.tables import rows_of
from alm_cli.scenarios.calibration.keys.estimation import log_returns_over_cash
from alm_cli.scenarios.calibration.keys.spec import CalibrationSpec
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.credit.calibration import keys as credit
from alm_cli.scenarios.currencies.calibration.keys import currency_series_name
from alm_cli.scenarios.inflation.calibration import keys as inflation
from alm_cli.scenarios.sectors.calibration.keys import total_returns
from alm_cli.spec.nodes import KeyPath

_NORMAL_SCORES = np.linspace(-3.25, 3.25, 27)
"""The points at which a sector's simulated distribution is taken, to be interpolated between."""
_SECTOR_PATHS = 50_000


class Placed(NamedTuple):
    """Some outcomes of one series, with their percentiles in their forecasts."""

    outcome: str
    """What an outcome is, in words."""
    starts: Indices
    outcomes: Vector
    percentiles: Vector


@dataclass(frozen=True, eq=False)
class YearsAhead:
    """The years that follow some dates of a history, all forecast by one fit to the time before them."""

    spec: CalibrationSpec
    full_fit: Calibration
    """The fit to the whole history. Only its data are used."""
    model: Mapping[str, Any]
    """The `model` section that was fitted to the past alone."""
    starts: Indices
    """The places in the history at which the years start."""
    per_year: int
    at: KeyPath

    def placed(self, name: str) -> Placed:
        """The outcomes of the series of this name."""
        if name in self.spec.sectors:
            return self._sector(name)
        if name == "rates":
            return self._short_rate()
        if name == "spreads":
            return self._spreads()
        if name == "inflation":
            return self._inflation()
        return self._currency(name)

    def _series(self, name: str) -> Vector:
        return np.asarray(self.full_fit.history.values[name][:, 0])

    def _year_change(self, levels: Vector) -> Vector:
        return np.asarray(levels[self.starts + self.per_year] - levels[self.starts])

    def _sector(self, name: str) -> Placed:
        returns = total_returns(self.full_fit, self.spec.sectors, self.at / "sectors")
        excess_returns = log_returns_over_cash(returns, self.full_fit, self.spec, self.at)[name]
        dates_without_return = len(self.full_fit.history.dates) - len(excess_returns)
        log_index = np.cumsum(np.pad(excess_returns, (dates_without_return, 0)))
        log_returns = self._year_change(log_index)
        percentiles = _sector_percentiles(self.model, name, log_returns)
        return Placed("the year's return over cash", self.starts, np.expm1(log_returns), percentiles)

    def _short_rate(self) -> Placed:
        rates = self._series("rates")
        changes = self._year_change(rates)
        opening = rates[self.starts]
        percentiles = _short_rate_percentiles(self.model["rates"], opening, opening + changes)
        return Placed("the year's change in the short rate", self.starts, changes, percentiles)

    def _spreads(self) -> Placed:
        """The spread's log change is normal, with mean nil."""
        has_benchmark = credit.BENCHMARK in self.full_fit.history.values
        benchmark = self._series(credit.BENCHMARK) if has_benchmark else 0
        log_changes = self._year_change(np.log(self._series(credit.SERIES) - benchmark))
        keys = self.model["credit"]
        deviation = _one_year_deviation(keys["spread_volatility"], keys["mean_reversion"])
        return Placed("the year's relative change", self.starts, np.expm1(log_changes), ndtr(log_changes / deviation))

    def _inflation(self) -> Placed:
        """The year's inflation is the integral of a mean-reverting rate, which starts at the year before's.

        With speed a, volatility s and B = (1 - exp(-a)) / a, it is normal. Its mean is the past mean plus B times the
        year before's excess over that. Its variance is (s / a)^2 (1 - 2 B + (1 - exp(-2 a)) / (2 a)).
        """
        log_prices = np.log(self._series(inflation.SERIES))
        keys = self.model["inflation"]
        speed = max(keys["mean_reversion"], 1e-3)
        persistence = -np.expm1(-speed) / speed

        first_start = self.starts[0]
        past_mean = (log_prices[first_start] - log_prices[0]) * self.per_year / first_start
        year_before = log_prices[self.starts] - log_prices[self.starts - self.per_year]
        expected = past_mean + persistence * (year_before - past_mean)
        variance_factor = 1 - 2 * persistence + _one_year_deviation(1, speed) ** 2
        deviation = keys["volatility"] / speed * np.sqrt(variance_factor)

        log_changes = self._year_change(log_prices)
        outcome = "the year's inflation, expected to revert from the year before's to its past mean"
        return Placed(outcome, self.starts, np.expm1(log_changes), ndtr((log_changes - expected) / deviation))

    def _currency(self, code: str) -> Placed:
        """The exchange rate is lognormal, with today's rate as its mean."""
        log_changes = self._year_change(np.log(self._series(currency_series_name(code))))
        volatility = self.model["currencies"][code]["volatility"]
        percentiles = ndtr(log_changes / volatility + volatility / 2)
        return Placed("the year's relative change, with no drift", self.starts, np.expm1(log_changes), percentiles)


def _one_year_deviation(volatility: float, speed: float) -> float:
    """The standard deviation of an Ornstein-Uhlenbeck process after a year: s sqrt((1 - exp(-2 a)) / (2 a))."""
    if not speed > 1e-9:
        return volatility
    return volatility * float(np.sqrt(-np.expm1(-2 * speed) / (2 * speed)))


def _short_rate_percentiles(keys: Mapping[str, Any], opening: Vector, closing: Vector) -> Vector:
    """The short rate a year on is normal (Vasicek 1977), or scaled non-central chi-squared (Cox, Ingersoll, Ross 1985).

    Hull-White's drift is that of a curve that the history lacks, so it is given none.
    """
    speed = max(keys["mean_reversion"], 1e-6)
    volatility = keys["volatility"]
    long_run_mean = keys.get("long_run_mean", opening)
    decay = np.exp(-speed)
    if keys["type"] != "cir":
        shock = closing - long_run_mean - decay * (opening - long_run_mean)
        return np.asarray(ndtr(shock / _one_year_deviation(volatility, speed)))
    scale = volatility**2 * (1 - decay) / (4 * speed)
    degrees_of_freedom = 4 * speed * long_run_mean / volatility**2
    non_centrality = opening * decay / scale
    return np.asarray(chndtr(closing / scale, degrees_of_freedom, non_centrality))


def _sector_percentiles(model: Mapping[str, Any], name: str, log_returns: Vector) -> Vector:
    """The percentiles come from a run of the model itself.

    What 1 grows to in a year is the reciprocal of the assets that a payment of 1 then needs.
    """
    sector_model = {"sectors": {name: model["sectors"][name]}}
    if "market_risk_premium" in model:
        sector_model["market_risk_premium"] = model["market_risk_premium"]
    spec = {
        "curve": {"flat": 0, "compounding": "continuous"},
        "liabilities": [{"cash_flows": [{"time": 1, "amount": 1}]}],
        "assets": {"mix": {name: 1}},
        "model": sector_model,
        "simulation": {"paths": _SECTOR_PATHS, "sampling": "plain"},
        "measures": {"pad": {"levels": ndtr(_NORMAL_SCORES).round(6).tolist(), "methods": ["total"]}},
    }
    summary = rows_of(pipeline.run(spec), "summary")
    assets_needed = [row["value"] for row in summary if row["measure"] == "required_assets"]
    quantiles = np.sort([-np.log(assets) for assets in assets_needed])
    return np.asarray(ndtr(np.interp(log_returns, quantiles, _NORMAL_SCORES)))
