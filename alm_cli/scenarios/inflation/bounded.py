"""An amount that follows each year's inflation within a floor and a cap. Under random inflation the bounds are options.

A year's inflation and the rate at its end are jointly normal, given the rate at its start. So the mean of a product of
bounded increases is found on a grid of that rate, one year at a time, with Black's formula for each increase. It takes
inflation as independent of interest rates.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.curves.decay import annuity, annuity_product_integral
from alm_cli.scenarios.indices import Index, Multiples
from alm_cli.scenarios.inflation.process import Inflation, InflationPaths

_YEARS = 130
_ONE = np.array(1.0)


@dataclass(frozen=True)
class BoundedIndex:
    index: Index
    floor: float
    cap: float
    """Each a yearly rate, and infinite if there is none."""
    model: Inflation | None

    def increases(self, ends: Vector) -> Vector:
        """The factor for the year to each time, if inflation is as expected.

        Before today it was as in the first year.
        """

        def level(times: Vector) -> Vector:
            return self.index.expected(np.maximum(times, 0)) * self.index.expected(np.ones(1)) ** np.minimum(times, 0)

        return np.clip(level(ends) / level(ends - 1), 1 + self.floor, 1 + self.cap)

    @property
    def has_options(self) -> bool:
        return bool(self.model and self.model.volatility and np.isfinite([self.floor, self.cap]).any())

    @cached_property
    def _expected(self) -> Vector:
        """The mean growth to each whole year."""
        return np.append(1.0, self._onward(0)[:, len(self._rates) // 2])

    def option_value(self, times: Vector) -> Vector:
        """The mean growth to each time, over the growth at expected inflation."""
        years = np.arange(_YEARS + 1.0)
        return np.asarray(
            np.interp(times, years, self._expected / np.append(1.0, np.cumprod(self.increases(years[1:]))))
        )

    def multiples(self, paths: InflationPaths, times: Vector, point: int, years: int) -> Paths:
        """At each whole year from 0, its growth over the mean, as a grid point sees it."""
        whole, now, prices = np.arange(years + 1.0), times[point], Multiples([paths])
        known = min(int(np.ceil(now - 1e-6)), years) if self.has_options else years
        past = whole[whole <= now + 1e-6]
        reached = prices.reached(slice(point + 1))[np.minimum(np.searchsorted(times, past - 1e-6), point)]
        levels = np.concatenate([reached, prices.projected(point, whole[len(past) : known + 1])])
        if not self.has_options and not np.isfinite([self.floor, self.cap]).any():
            return levels
        levels = levels * self.index.expected(whole[: len(levels)])[:, None]
        grown = np.cumprod(np.clip(levels[1:] / levels[:-1], 1 + self.floor, 1 + self.cap), axis=0)
        grown = np.concatenate([np.ones_like(levels[:1]), grown])
        if not self.has_options:
            return np.asarray(grown / np.append(1.0, np.cumprod(self.increases(whole[1:])))[:, None])
        assert self.model
        rate = np.asarray(paths.departure)[point] * np.exp(-self.model.mean_reversion * max(known - now, 0))
        later = [np.interp(rate, self._rates, row) * grown[-1] for row in self._onward(known)[: years - known]]
        return np.asarray(np.vstack([grown, *later]) / self._expected[: years + 1, None])

    @cached_property
    def _rates(self) -> Vector:
        """The grid of departures from expected inflation."""
        assert self.model
        speed = 2 * self.model.mean_reversion
        reach = 5 * float(np.sqrt(annuity(speed, np.array(60.0)) / annuity(speed, _ONE)))
        half = int(np.ceil(max(1.5 * reach, 20)))
        return np.linspace(-reach, reach, 2 * half + 1) * self.model.volatility * float(np.sqrt(annuity(speed, _ONE)))

    @lru_cache(32)  # noqa: B019  A run has few bounds, and equal ones share.
    def _onward(self, start: int) -> Matrix:
        """From a whole year and each rate on the grid, the mean growth to each later year."""
        product, rows = np.eye(len(self._rates)), []
        for year in range(start, _YEARS):
            product = product @ self._step(year)
            rows.append(product.sum(axis=1))
        return np.array(rows)

    @lru_cache(8 * _YEARS)  # noqa: B019
    def _step(self, year: int) -> Matrix:
        """From each rate to each other: the chance of that, times the mean increase given both."""
        assert self.model
        speed, variance, rates = self.model.mean_reversion, self.model.volatility**2, self._rates
        of_rate, carried = variance * annuity(2 * speed, _ONE), annuity(speed, _ONE)
        before, after, of_year = variance * annuity_product_integral(speed, speed, np.array([year, year + 1, 1.0]))
        together, shocks = variance * carried**2 / 2, rates - np.exp(-speed) * rates[:, None]
        chances = np.exp(-(shocks**2) / (2 * of_rate))
        levels = self.index.expected(np.array([year, year + 1.0]))
        mean = (
            np.log(levels[1] / levels[0])
            - (after - before) / 2
            + carried * rates[:, None]
            + together / of_rate * shocks
        )
        increase = _bounded_mean(
            mean, float(np.sqrt(max(of_year - together**2 / of_rate, 1e-20))), self.floor, self.cap
        )
        return np.asarray(chances / chances.sum(axis=1, keepdims=True) * increase)


def _bounded_mean(mean: Matrix, deviation: float, floor: float, cap: float) -> Matrix:
    """Of a lognormal held between 1 + floor and 1 + cap."""
    from scipy.special import ndtr

    forward = np.exp(mean + deviation**2 / 2)

    def call(strike: float) -> Matrix:
        score = (mean - np.log(strike)) / deviation
        return np.asarray(forward * ndtr(score + deviation) - strike * ndtr(score))

    lower = 1 + floor + call(1 + floor) if floor > -1 else forward
    return lower - call(1 + cap) if np.isfinite(cap) else lower
