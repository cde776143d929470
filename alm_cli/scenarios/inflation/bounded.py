"""An amount that follows each year's inflation within a floor and a cap. Under random inflation the bounds are options.

    growth to year n = the product over years 1 to n of min(max(I(year) / I(year - 1), 1 + floor), 1 + cap)

Here I is the price index. The method of valuing this is our own. Let Y be inflation's departure from what is expected.
Given Y at a year's start, that year's log inflation and Y at its end are jointly normal. So the mean of the product is
found on a grid of Y, one year at a time, with Black's formula for each year's increase. Inflation is taken as
independent of interest rates.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, running_product
from alm_cli.curves.decay import annuity, annuity_product_integral
from alm_cli.scenarios.index import Index
from alm_cli.scenarios.index_paths import IndexMultiples
from alm_cli.scenarios.inflation.process import Inflation, InflationPaths

_MOST_YEARS = 130
_ONE_YEAR = np.array(1.0)
_TIME_TOLERANCE = 1e-6

# The grid of Y reaches five standard deviations of Y after 60 years on each side. It has at least 1.5 nodes for each
# standard deviation of one year's shock.
_GRID_YEARS = np.array(60.0)
_GRID_DEVIATIONS = 5
_NODES_PER_DEVIATION = 1.5
_FEWEST_NODES_EACH_SIDE = 20


@dataclass(frozen=True)
class BoundedIndex:
    """A price index whose yearly increases are held between a floor and a cap, as a pension's often are."""

    index: Index
    floor: float
    """The least yearly rate of increase, or minus infinity if there is none."""
    cap: float
    """The greatest yearly rate of increase, or infinity if there is none."""
    model: Inflation | None
    """The model of inflation, or None if inflation is certain."""

    @property
    def has_options(self) -> bool:
        """Whether there is a floor or a cap, and inflation is random."""
        return bool(self.model and self.model.volatility and self._is_bounded)

    def increases(self, ends: Vector) -> Vector:
        """The bounded growth factor for the year that ends at each time, if inflation is as expected."""
        unbounded = self._expected_level(ends) / self._expected_level(ends - 1)
        return np.clip(unbounded, 1 + self.floor, 1 + self.cap)

    def option_value(self, times: Vector) -> Vector:
        """The mean growth to each time, over the growth if inflation is as expected."""
        whole_years = np.arange(_MOST_YEARS + 1.0)
        ratios = self._mean_growth / self._growth_as_expected(whole_years)
        return np.asarray(np.interp(times, whole_years, ratios))

    def multiples(self, paths: InflationPaths, times: Vector, point: int, years: int) -> Paths:
        """The growth to each whole year from 0 to `years`, as it is expected at a grid point, over its mean today.

        With options, only the years that have begun take the path's own inflation. Later years take their mean growth,
        given the path's Y.
        """
        now = times[point]
        years_begun = int(np.ceil(now - _TIME_TOLERANCE))
        last_path_year = min(years_begun, years) if self.has_options else years
        whole_years = np.arange(years + 1.0)
        price_multiples = _price_multiples(paths, times, point, whole_years, last_path_year)
        if not self._is_bounded:
            return price_multiples

        levels = price_multiples * self.index.expected(whole_years[: len(price_multiples)])[:, None]
        increases = np.clip(levels[1:] / levels[:-1], 1 + self.floor, 1 + self.cap)
        growth = running_product(increases)
        if not self.has_options:
            return np.asarray(growth / self._growth_as_expected(whole_years)[:, None])

        assert self.model
        decay_to_year_end = np.exp(-self.model.mean_reversion * max(last_path_year - now, 0))
        departure = np.asarray(paths.departure)[point] * decay_to_year_end
        growth_on_grid = self._mean_growth_from(last_path_year)[: years - last_path_year]
        later_growth = [np.interp(departure, self._departure_grid, row) * growth[-1] for row in growth_on_grid]
        return np.asarray(np.vstack([growth, *later_growth]) / self._mean_growth[: years + 1, None])

    @property
    def _is_bounded(self) -> bool:
        return bool(np.isfinite([self.floor, self.cap]).any())

    def _expected_level(self, times: Vector) -> Vector:
        """The expected price index at each time. Inflation before today is taken as that of the first year."""
        first_year_growth = self.index.expected(np.ones(1))
        return self.index.expected(np.maximum(times, 0)) * first_year_growth ** np.minimum(times, 0)

    def _growth_as_expected(self, whole_years: Vector) -> Vector:
        """The bounded growth to each of the years 0, 1, 2 and so on, if inflation is as expected."""
        return running_product(self.increases(whole_years[1:]))

    @cached_property
    def _mean_growth(self) -> Vector:
        """The mean growth from today to each whole year. Y starts at 0, which is the middle of the grid."""
        middle = len(self._departure_grid) // 2
        return np.append(1.0, self._mean_growth_from(0)[:, middle])

    @cached_property
    def _departure_grid(self) -> Vector:
        """The evenly spaced values of Y, symmetric about 0."""
        assert self.model
        twice_speed = 2 * self.model.mean_reversion
        one_year_variance = annuity(twice_speed, _ONE_YEAR)
        long_run_variance = annuity(twice_speed, _GRID_YEARS)
        half_width = _GRID_DEVIATIONS * float(np.sqrt(long_run_variance / one_year_variance))
        nodes_each_side = int(np.ceil(max(_NODES_PER_DEVIATION * half_width, _FEWEST_NODES_EACH_SIDE)))
        scores = np.linspace(-half_width, half_width, 2 * nodes_each_side + 1)
        return scores * self.model.volatility * float(np.sqrt(one_year_variance))

    @lru_cache(32)  # noqa: B019  A run has few bounds, and equal ones share.
    def _mean_growth_from(self, start_year: int) -> Matrix:
        """The mean growth from a whole year, with a row for each later year and a column for each starting Y."""
        product = np.eye(len(self._departure_grid))
        rows = []
        for year in range(start_year, _MOST_YEARS):
            product = product @ self._transition_with_growth(year)
            rows.append(product.sum(axis=1))
        return np.array(rows)

    @lru_cache(8 * _MOST_YEARS)  # noqa: B019
    def _transition_with_growth(self, year: int) -> Matrix:
        """The probability of moving from each Y to each other over a year, times the mean increase given both.

        With k the mean reversion and B = (1 - exp(-k)) / k, let e = Y_end - exp(-k) Y_start be the year's shock, and
        j the year's integral of Y less B Y_start. The year's log inflation is then normal, with

            mean = log(expected increase) - (the year's rise in Var J) / 2 + B Y_start + e Cov(j, e) / Var e
            variance = Var j - Cov(j, e)^2 / Var e

        J is the integral of Y from time 0, and Cov(j, e) = volatility^2 B^2 / 2.
        """
        assert self.model
        speed = self.model.mean_reversion
        variance = self.model.volatility**2
        ending_departures = self._departure_grid
        starting_departures = self._departure_grid[:, None]

        shocks = ending_departures - np.exp(-speed) * starting_departures
        shock_variance = variance * annuity(2 * speed, _ONE_YEAR)
        densities = np.exp(-(shocks**2) / (2 * shock_variance))
        probabilities = densities / densities.sum(axis=1, keepdims=True)

        integral_variances = variance * annuity_product_integral(speed, speed, np.array([year, year + 1, 1.0]))
        variance_to_start, variance_to_end, variance_within_year = integral_variances
        one_year_annuity = annuity(speed, _ONE_YEAR)
        covariance = variance * one_year_annuity**2 / 2

        expected_levels = self.index.expected(np.array([year, year + 1.0]))
        drift = np.log(expected_levels[1] / expected_levels[0]) - (variance_to_end - variance_to_start) / 2
        log_mean = drift + one_year_annuity * starting_departures + covariance / shock_variance * shocks
        log_variance = max(variance_within_year - covariance**2 / shock_variance, 1e-20)
        mean_increases = _bounded_lognormal_mean(log_mean, float(np.sqrt(log_variance)), self.floor, self.cap)
        return np.asarray(probabilities * mean_increases)


def _price_multiples(paths: InflationPaths, times: Vector, point: int, whole_years: Vector, last_year: int) -> Paths:
    """The price index's multiple at each past whole year, and as projected from a grid point up to `last_year`."""
    multiples = IndexMultiples([paths])
    past_years = whole_years[whole_years <= times[point] + _TIME_TOLERANCE]
    past_points = np.minimum(np.searchsorted(times, past_years - _TIME_TOLERANCE), point)
    past_multiples = multiples.at_points(slice(point + 1))[past_points]
    projected_multiples = multiples.projected(point, whole_years[len(past_years) : last_year + 1])
    return np.concatenate([past_multiples, projected_multiples])


def _bounded_lognormal_mean(log_mean: Matrix, log_deviation: float, floor: float, cap: float) -> Matrix:
    """The mean of a lognormal that is held between 1 + floor and 1 + cap.

    It is 1 + floor + call(1 + floor) - call(1 + cap). Each call is by the formula of Black (1976, "The pricing of
    commodity contracts"), undiscounted:

        call(K) = F N(d + log_deviation) - K N(d),    d = (log_mean - log K) / log_deviation

    F is the lognormal's mean.
    """
    from scipy.special import ndtr

    forward = np.exp(log_mean + log_deviation**2 / 2)

    def call(strike: float) -> Matrix:
        score = (log_mean - np.log(strike)) / log_deviation
        return np.asarray(forward * ndtr(score + log_deviation) - strike * ndtr(score))

    floored_mean = 1 + floor + call(1 + floor) if floor > -1 else forward
    if np.isfinite(cap):
        return floored_mean - call(1 + cap)
    return floored_mean
