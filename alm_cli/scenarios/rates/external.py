"""The rate model that replays another generator's scenarios, and interpolates bond prices between their terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, sum_of_products
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.rates.model import RateModel
from alm_cli.scenarios.rates.scenario_set import ScenarioSet

_SAME_RATE = 1e-7
"""Scenarios start from today's curve if their zero rates at time 0 are all this close to it."""


class _TermSpline:
    """A cubic spline in the term, which is 0 at term 0. Beyond the last term, its last chord carries on."""

    def __init__(self, terms: Vector) -> None:
        from scipy.interpolate import CubicSpline

        self._knots = np.append(0.0, terms)
        unit_values = np.eye(len(terms) + 1)[:, 1:]
        self._spline = CubicSpline(self._knots, unit_values)
        self._last_chord_slope = (unit_values[-1] - unit_values[-2]) / np.diff(self._knots)[-1]

    def weights(self, terms: Vector) -> Matrix:
        """The weights that give a value at each of these terms from the values at the file's terms."""
        capped_terms = np.minimum(terms, self._knots[-1])
        weights: Matrix = self._spline(capped_terms) + (terms - capped_terms)[..., None] * self._last_chord_slope
        return weights


@dataclass(frozen=True, eq=False)
class _InterpolatedPrices:
    """The `BondPrices` of a file: each log price is its forward value on a base curve, plus a splined deviation."""

    times: Vector
    base_curve: Curve
    spline: _TermSpline
    deviations: Paths
    """The file's log prices less their forward values on the base curve, by time, term and scenario."""
    states: Sequence[Paths] = ()

    def log_price(self, points: slice, maturities: Vector) -> Paths:
        times = self.times[points]
        log_forward_prices = self.base_curve.log_discount(maturities) - self.base_curve.log_discount(times)
        weights = self.spline.weights(maturities - times)
        log_price: Paths = log_forward_prices[:, None] + (weights[:, None] @ self.deviations[points])[:, 0]
        return log_price

    def prices_at(self, point: int, maturities: Vector) -> Paths:
        now = self.times[point : point + 1]
        log_forward_prices = self.base_curve.log_discount(maturities) - self.base_curve.log_discount(now)
        weights = self.spline.weights(maturities - now)
        prices: Paths = np.exp(log_forward_prices[:, None] + weights @ self.deviations[point])
        return prices

    def value_after(self, points: slice, flows: CashFlows) -> Paths:
        values = []
        for point in range(len(self.times))[points]:
            is_outstanding = (flows.times > self.times[point]) & (flows.amounts != 0)
            prices = self.prices_at(point, flows.times[is_outstanding])
            values.append(sum_of_products(flows.amounts[is_outstanding, None], prices))
        return np.array(values)


@dataclass(frozen=True, eq=False)
class _StartingCurve(Curve):
    """The curve from which the scenarios start, where that is not today's."""

    prices: _InterpolatedPrices

    def discount(self, times: Vector) -> Vector:
        factors: Vector = self.prices.prices_at(0, times.ravel())[:, 0].reshape(times.shape)
        return factors


class ExternalRates(RateModel):
    """Interest rates that are read from a file of scenarios, and not simulated.

    If the scenarios start from today's curve, interpolation keeps that curve's own shape between their terms.
    """

    lacks = frozenset(Capability) - {Capability.FIXED_LIABILITIES, Capability.FIXED_PAYMENTS}

    def __init__(self, scenarios: ScenarioSet, todays_curve: Curve) -> None:
        """Takes today's curve as the base of interpolation if the scenarios start from it, and otherwise zero rates."""
        self._scenarios = scenarios
        self._spline = _TermSpline(scenarios.terms)

        starting_log_prices = scenarios.log_prices[0].mean(axis=1)
        rate_gaps = (starting_log_prices - todays_curve.log_discount(scenarios.terms)) / scenarios.terms
        if abs(rate_gaps).max() < _SAME_RATE:
            self._base_curve = todays_curve
            self._curve = todays_curve
        else:
            self._base_curve = FlatCurve(0.0, "continuous")
            deviations = starting_log_prices[None, :, None]
            starting_prices = _InterpolatedPrices(np.zeros(1), self._base_curve, self._spline, deviations)
            self._curve = _StartingCurve(starting_prices)

    @property
    def curve(self) -> Curve:
        return self._curve

    @property
    def scenarios(self) -> ScenarioSet:
        return self._scenarios

    @property
    def is_random(self) -> bool:
        return self._scenarios.count > 1

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        """The scenarios of one batch. The times must be the file's own, or the first of them."""
        batch = self._scenarios.batch_scenarios(draws)
        log_growth = self._cash_log_growth[: len(times) - 1, batch]
        return RatePaths(times, log_growth, self._bond_prices(len(times), batch), are_from_file=True)

    def mean_return_over_cash(self, sector: str) -> float:
        """The sum over steps of log(the mean of the sector's growth / cash's growth), for each year of the file."""
        mean_excess_growth = np.exp(self._scenarios.log_growth[sector] - self._cash_log_growth).mean(axis=1)
        return float(np.log(mean_excess_growth).sum() / self._scenarios.times[-1])

    def expected_discount(self, times: Vector) -> Vector:
        """The starting curve's discount factors, which risk-neutral scenarios would give. Real-world ones need not."""
        return self.curve.discount(times)

    @cached_property
    def _cash_log_growth(self) -> Paths:
        """The log return on cash over each step: the file's, or else that of a zero-coupon bond for the step."""
        if "cash" in self._scenarios.log_growth:
            return self._scenarios.log_growth["cash"]
        times = self._scenarios.times
        prices = self._bond_prices(len(times), batch=slice(None))
        return -prices.log_price(slice(-1), times[1:])

    def _bond_prices(self, point_count: int, batch: slice) -> _InterpolatedPrices:
        times = self._scenarios.times[:point_count]
        maturities = times[:, None] + self._scenarios.terms
        log_forward_prices = self._base_curve.log_discount(maturities) - self._base_curve.log_discount(times)[:, None]
        deviations = self._scenarios.log_prices[:point_count, :, batch] - log_forward_prices[..., None]
        return _InterpolatedPrices(times, self._base_curve, self._spline, deviations)
