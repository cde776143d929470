"""What an actuary would otherwise write: the annuity example with pyesg and NumPy, and QuantLib's path generator."""

import numpy as np
import pyesg
import QuantLib as ql

from benchmarks.examples import VASICEK, annuity_flows

STEPS = 360
_SPEED, _MEAN, _VOLATILITY, _START = (
    VASICEK[key] for key in ("mean_reversion", "long_run_mean", "volatility", "initial_rate")
)


def pyesg_cost_of_mismatch(paths: int, seed: int) -> float:
    process = pyesg.OrnsteinUhlenbeckProcess(mu=_MEAN, sigma=_VOLATILITY, theta=_SPEED)
    rates = process.scenarios(x0=_START, dt=1 / 12, n_scenarios=paths, n_steps=STEPS, random_state=seed)
    # The fund holds the premium and pays it out, so it never borrows, and a discounted sum is enough.
    outgo = annuity_flows()
    values = np.exp(np.cumsum(rates[:, 1:] + rates[:, :-1], axis=1) / -24) @ outgo[1:]
    return np.quantile(values, 0.99) - np.exp(-_MEAN * np.arange(1, STEPS + 1) / 12) @ outgo[1:]


def quantlib_paths(paths: int) -> None:
    """The paths are neither read nor valued."""
    uniforms = ql.UniformRandomSequenceGenerator(STEPS, ql.UniformRandomGenerator(1))
    process = ql.OrnsteinUhlenbeckProcess(_SPEED, _VOLATILITY, _START, _MEAN)
    generator = ql.GaussianPathGenerator(process, 30.0, STEPS, ql.GaussianRandomSequenceGenerator(uniforms), False)
    for _ in range(paths):
        generator.next()


def draw_normals(paths: int) -> None:
    random, block = np.random.Generator(np.random.SFC64(1)), np.empty((STEPS, 2000))
    for _ in range(paths // 2000):
        random.standard_normal(out=block)
