"""The Ornstein-Uhlenbeck process, on which inflation, credit spreads and lapses are built.

    dX = -speed X dt + volatility dW,    X(0) = 0
    Var X(t) = volatility^2 (1 - exp(-2 speed t)) / (2 speed)

X is the state of a Hull-White model on a curve of zero rates. So that model's steps and bond prices serve, and both X
and its integral are simulated exactly, at any length of step.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.curve import FlatCurve
from alm_cli.curves.decay import annuity
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.rates.gaussian import GaussianRates, hull_white
from alm_cli.scenarios.shocks import Shocks


@lru_cache(8)
def reverting_model(speed: float, volatility: float) -> GaussianRates:
    """The Hull-White model whose state is X."""
    return hull_white(FlatCurve(0.0, "continuous"), mean_reversion=speed, volatility=volatility)


def reverting_paths(model: GaussianRates, times: Vector, shocks: Shocks, driver: str, sign: int = 1) -> RatePaths:
    """The model's paths, where W is one of the economy's correlated drivers or, with a sign of -1, its opposite."""
    return model.simulate(times, _DriverDraws(shocks, driver, sign))


def reverting_log_multiple(speed: float, volatility: float, times: Vector, shocks: Shocks, driver: str) -> Paths:
    """X - Var X / 2 at each grid point, which is the logarithm of a lognormal multiple of mean 1."""
    model = reverting_model(speed, volatility)
    state = reverting_paths(model, times, shocks, driver).bonds.states[0]
    variance = volatility**2 * annuity(2 * speed, times)[:, None]
    return state - variance / 2


@dataclass(frozen=True, eq=False)
class _DriverDraws:
    """Draws that give a rate model another driver's normals in place of the short rate's.

    Every other stream has the driver's name put before its own, which keeps it independent of the short rate's.
    """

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
        step_lengths = self.shocks.step_lengths
        no_drift = 0 * step_lengths
        normals: Paths = self.shocks.brownian(self.driver, self.sign, no_drift) / np.sqrt(step_lengths)
        return normals

    def minor_normals(self, source: str) -> Paths:
        return self.shocks.draws.minor_normals(f"{self.driver}: {source}")
