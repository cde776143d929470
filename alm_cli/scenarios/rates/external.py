"""Scenarios from another generator: zero rates by term, and returns, at each time of each scenario."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, sum_of_products
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.scenarios.market import Draws, RatePaths
from alm_cli.scenarios.rates.model import RateModel, ScenarioSet


class _TermSpline:
    """A cubic spline in the term, through 0 at term 0; beyond the last term its last chord carries on."""

    def __init__(self, terms: Vector) -> None:
        from scipy.interpolate import CubicSpline

        self._nodes, values = np.append(0.0, terms), np.eye(len(terms) + 1)[:, 1:]
        self._spline = CubicSpline(self._nodes, values)
        self._onward = (values[-1] - values[-2]) / np.diff(self._nodes)[-1]

    def weights(self, terms: Vector) -> Matrix:
        within = np.minimum(terms, self._nodes[-1])
        weights: Matrix = self._spline(within) + (terms - within)[..., None] * self._onward
        return weights


@dataclass(frozen=True, eq=False)
class _Prices:
    """What is interpolated is each log price less its forward value on the `base` curve."""

    times: Vector
    base: Curve
    spline: _TermSpline
    deviations: Paths
    states: Sequence[Paths] = ()

    def log_price(self, points: slice, maturities: Vector) -> Paths:
        times = self.times[points]
        forward = self.base.log_discount(maturities) - self.base.log_discount(times)
        log_price: Paths = (
            forward[:, None] + (self.spline.weights(maturities - times)[:, None] @ self.deviations[points])[:, 0]
        )
        return log_price

    def prices_at(self, point: int, maturities: Vector) -> Paths:
        now = self.times[point : point + 1]
        forward = self.base.log_discount(maturities) - self.base.log_discount(now)
        prices: Paths = np.exp(forward[:, None] + self.spline.weights(maturities - now) @ self.deviations[point])
        return prices

    def value_after(self, points: slice, flows: CashFlows) -> Paths:
        values = []
        for point in range(len(self.times))[points]:
            later = (flows.times > self.times[point]) & (flows.amounts != 0)
            values.append(sum_of_products(flows.amounts[later, None], self.prices_at(point, flows.times[later])))
        return np.array(values)


@dataclass(frozen=True, eq=False)
class _StartingCurve(Curve):
    prices: _Prices

    def discount(self, times: Vector) -> Vector:
        factors: Vector = self.prices.prices_at(0, times.ravel())[:, 0].reshape(times.shape)
        return factors


class ExternalRates(RateModel):
    """If the scenarios start from today's curve, interpolation keeps that curve's own shape between their terms."""

    lacks = frozenset(Capability) - {Capability.FIXED_LIABILITIES, Capability.FIXED_PAYMENTS}

    def __init__(self, scenarios: ScenarioSet, today: Curve) -> None:
        self._scenarios, self._spline = scenarios, _TermSpline(scenarios.terms)
        start = scenarios.log_prices[0].mean(axis=1)
        fits = abs((start - today.log_discount(scenarios.terms)) / scenarios.terms).max() < 1e-7
        self._base = today if fits else FlatCurve(0.0, "continuous")
        own = _StartingCurve(_Prices(np.zeros(1), self._base, self._spline, start[None, :, None]))
        self._curve = today if fits else own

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
        chosen = self._scenarios.chosen(draws)
        return RatePaths(times, self.cash_growth[: len(times) - 1, chosen], self._prices(len(times), chosen), True)

    @cached_property
    def cash_growth(self) -> Paths:
        """The file's own, or else that of the zero-coupon bond that lasts each step."""
        times = self._scenarios.times
        if "cash" in self._scenarios.log_growth:
            return self._scenarios.log_growth["cash"]
        return -self._prices(len(times), slice(None)).log_price(slice(-1), times[1:])

    def mean_return_over_cash(self, sector: str) -> float:
        excess = np.exp(self._scenarios.log_growth[sector] - self.cash_growth).mean(axis=1)
        return float(np.log(excess).sum() / self._scenarios.times[-1])

    def expected_discount(self, times: Vector) -> Vector:
        """What risk-neutral scenarios would give. Real-world ones need not."""
        return self.curve.discount(times)

    def _prices(self, points: int, chosen: slice) -> _Prices:
        times = self._scenarios.times[:points]
        forward = (
            self._base.log_discount(times[:, None] + self._scenarios.terms) - self._base.log_discount(times)[:, None]
        )
        return _Prices(
            times, self._base, self._spline, self._scenarios.log_prices[:points, :, chosen] - forward[..., None]
        )
