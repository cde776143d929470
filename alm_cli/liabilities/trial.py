"""Paths of one block on its own, the same for every seed, for a mean that has no closed form."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.liabilities.outgo import SamplingContext
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.rates.gaussian import GaussianRates
from alm_cli.scenarios.risk import Process

_PATHS_IN_A_BATCH = 2000


@dataclass(frozen=True)
class TrialDraws:
    """The random numbers of one batch of trial paths. They depend only on the batch's number and the source of risk."""

    number: int
    """The batch's number."""
    steps: int
    """The number of steps in the time grid."""
    paths: int = _PATHS_IN_A_BATCH
    first: int = 0
    """The number of the batch's first path."""

    def generator(self, source: str) -> np.random.Generator:
        """A fresh generator of one source's random numbers."""
        digest = sha256(f"trial {source}".encode()).digest()
        return np.random.default_rng([self.number, int.from_bytes(digest[:16])])

    def normal(self, source: str) -> Vector:
        """A standard normal for each path, stratified: one from each of as many equally likely ranges as paths."""
        from scipy.special import ndtri

        random = self.generator(source)
        strata = random.permutation(self.paths)
        uniforms = (strata + random.random(self.paths)) / self.paths
        return np.asarray(ndtri(uniforms))

    def normals(self, source: str) -> Paths:
        """A standard normal for each step and path. The second half of the paths is antithetic to the first."""
        first_half = self.generator(source).standard_normal((self.steps, self.paths // 2))
        return np.hstack([first_half, -first_half])

    minor_normals = normals


def trial_market(processes: Sequence[Process], context: SamplingContext, batch: int) -> tuple[MarketPaths, TrialDraws]:
    """One batch of trial paths of these processes, with its random numbers.

    Rates follow the forward curve, so an index has the mean that gives a payment its value today.
    """
    draws = TrialDraws(number=batch, steps=len(context.grid.times) - 1)
    economy = Economy(GaussianRates(context.curve), processes=[process.without_scenario_file for process in processes])
    return economy.simulate(context.grid.times, draws), draws
