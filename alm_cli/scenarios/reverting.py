"""A state that reverts to zero, dx = -speed x dt + volatility dW, and its integral: both exact at any step.

It is the state of a Hull-White model on a curve of zero rates, so that model's steps and bond prices serve.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.curve import FlatCurve
from alm_cli.curves.decay import annuity
from alm_cli.scenarios.market import RatePaths
from alm_cli.scenarios.rates.gaussian import GaussianRates, hull_white
from alm_cli.scenarios.risk import Shocks


@lru_cache(8)
def reverting_model(speed: float, volatility: float) -> GaussianRates:
    return hull_white(FlatCurve(0.0, "continuous"), speed, volatility)


def reverting_paths(model: GaussianRates, times: Vector, shocks: Shocks, driver: str, sign: int = 1) -> RatePaths:
    """Driven by one of the economy's correlated Brownian motions or, with a sign of -1, by its opposite."""
    return model.simulate(times, _Driven(shocks, driver, sign))


def reverting_multiple(speed: float, volatility: float, times: Vector, shocks: Shocks, driver: str) -> Paths:
    """The logarithm of a multiple of mean 1: the state, less half its variance."""
    state = reverting_paths(reverting_model(speed, volatility), times, shocks, driver).bonds.states[0]
    return state - volatility**2 * annuity(2 * speed, times)[:, None] / 2


@dataclass(frozen=True, eq=False)
class _Driven:
    """Gives a rate model another driver's normals in place of the short rate's."""

    shocks: Shocks
    driver: str
    sign: int

    @property
    def paths(self) -> int:
        return self.shocks.draws.paths

    @property
    def first(self) -> int:
        return self.shocks.draws.first

    def normal(self, source: str) -> Vector:
        return self.shocks.draws.normal(f"{self.driver}: {source}")

    def generator(self, source: str) -> Generator:
        return self.shocks.draws.generator(f"{self.driver}: {source}")

    def normals(self, source: str) -> Paths:
        step = self.shocks.step
        normals: Paths = self.shocks.brownian(self.driver, self.sign, 0 * step) / np.sqrt(step)
        return normals

    def minor_normals(self, source: str) -> Paths:
        return self.shocks.draws.minor_normals(f"{self.driver}: {source}")
