"""Paths of one block on its own, the same for every seed, for a mean that has no closed form."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.liabilities.outgo import SamplingContext
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.rates.gaussian import GaussianRates
from alm_cli.scenarios.risk import Process

PATHS = 2000


@dataclass(frozen=True)
class TrialDraws:
    """Each normal has one value from each of as many equally likely ranges as there are paths."""

    number: int
    steps: int
    paths: int = PATHS
    first: int = 0

    def generator(self, source: str) -> np.random.Generator:
        return np.random.default_rng([self.number, int.from_bytes(sha256(f"trial {source}".encode()).digest()[:16])])

    def normal(self, source: str) -> Vector:
        from scipy.special import ndtri

        random = self.generator(source)
        return np.asarray(ndtri((random.permutation(self.paths) + random.random(self.paths)) / self.paths))

    def normals(self, source: str) -> Paths:
        half = self.generator(source).standard_normal((self.steps, self.paths // 2))
        return np.hstack([half, -half])

    minor_normals = normals


def trial_market(processes: Sequence[Process], context: SamplingContext, number: int) -> tuple[Market, TrialDraws]:
    """Rates follow the forward curve, so an index has the mean that gives a payment its value today."""
    draws = TrialDraws(number, len(context.grid.times) - 1)
    economy = Economy(GaussianRates(context.curve), processes=[process.modelled for process in processes])
    return economy.simulate(context.grid.times, draws), draws
