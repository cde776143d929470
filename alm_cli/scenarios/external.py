"""Scenarios from another generator: zero rates by term, and returns, at each time of each scenario."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, sum_of_products
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.scenarios.economy import Economy, Market
from alm_cli.scenarios.joint_moments import JointMoments
from alm_cli.scenarios.rates import Draws, RatePaths


@dataclass(frozen=True, eq=False)
class ScenarioSet:
    times: Vector
    terms: Vector
    log_prices: Paths
    """By time, term and scenario."""
    log_growth: Mapping[str, Paths]
    """Over each step, for the sectors that the file gives; `cash` may be among them."""

    @property
    def count(self) -> int:
        return int(self.log_prices.shape[2])


class _TermSpline:
    """A cubic spline in the term, through 0 at term 0; beyond the last term its last chord carries on."""

    def __init__(self, terms: Vector) -> None:
        from scipy.interpolate import CubicSpline

        self._nodes, values = np.append(0.0, terms), np.eye(len(terms) + 1)[:, 1:]
        self._spline, self._onward = (
            CubicSpline(self._nodes, values),
            (values[-1] - values[-2]) / np.diff(self._nodes)[-1],
        )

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


class ExternalRates:
    """If the scenarios start from today's curve, interpolation keeps that curve's own shape between their terms."""

    def __init__(self, scenarios: ScenarioSet, today: Curve) -> None:
        self.scenarios, self._spline = scenarios, _TermSpline(scenarios.terms)
        start = scenarios.log_prices[0].mean(axis=1)
        fits = abs((start - today.log_discount(scenarios.terms)) / scenarios.terms).max() < 1e-7
        self._base = today if fits else FlatCurve(0.0, "continuous")
        self.curve = (
            today if fits else _StartingCurve(_Prices(np.zeros(1), self._base, self._spline, start[None, :, None]))
        )
        self.is_random = scenarios.count > 1

    def chosen(self, draws: Draws) -> slice:
        return slice(draws.first, draws.first + draws.paths) if self.is_random else slice(None)

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        chosen = self.chosen(draws)
        return RatePaths(times, self.cash_growth[: len(times) - 1, chosen], self._prices(len(times), chosen))

    @cached_property
    def cash_growth(self) -> Paths:
        """The file's own, or else that of the zero-coupon bond that lasts each step."""
        times = self.scenarios.times
        if "cash" in self.scenarios.log_growth:
            return self.scenarios.log_growth["cash"]
        return -self._prices(len(times), slice(None)).log_price(slice(-1), times[1:])

    def risk_premium(self, sector: str) -> float:
        """The sector's mean return over cash, as a continuous rate."""
        excess = np.exp(self.scenarios.log_growth[sector] - self.cash_growth).mean(axis=1)
        return float(np.log(excess).sum() / self.scenarios.times[-1])

    def expected_discount(self, times: Vector) -> Vector:
        """What risk-neutral scenarios would give. Real-world ones need not."""
        return self.curve.discount(times)

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        raise NotImplementedError("scenarios from a file have no moments in closed form")

    def _prices(self, points: int, chosen: slice) -> _Prices:
        times = self.scenarios.times[:points]
        forward = (
            self._base.log_discount(times[:, None] + self.scenarios.terms) - self._base.log_discount(times)[:, None]
        )
        return _Prices(
            times, self._base, self._spline, self.scenarios.log_prices[:points, :, chosen] - forward[..., None]
        )


@dataclass(frozen=True, eq=False)
class ExternalEconomy(Economy):
    rates: ExternalRates

    @property
    def is_random(self) -> bool:
        return self.rates.is_random or bool(self.credit and self.credit.default_rate)

    def simulate(self, times: Vector, draws: Draws) -> Market:
        rates, chosen = self.rates.simulate(times, draws), self.rates.chosen(draws)
        returns = self.rates.scenarios.log_growth
        excess = {name: returns[name][: len(times) - 1, chosen] - rates.log_growth for name in self.sectors}
        return Market(rates, excess | self._credit_growth(times, draws))
