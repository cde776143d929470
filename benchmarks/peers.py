"""What an actuary would otherwise write: the annuity example with pyesg and NumPy, and QuantLib's path generator."""

import numpy as np
import pyesg
import QuantLib as ql

from benchmarks.examples import VASICEK, annuity_flows

STEPS = 360
_MEAN_REVERSION = VASICEK["mean_reversion"]
_LONG_RUN_MEAN = VASICEK["long_run_mean"]
_VOLATILITY = VASICEK["volatility"]
_INITIAL_RATE = VASICEK["initial_rate"]
_BATCH_PATHS = 2000


def pyesg_cost_of_mismatch(paths: int, seed: int) -> float:
    """The 99th percentile of the annuities' value on pyesg's paths, less their value at the long-run mean rate.

    The fund holds the premium and pays it out, so it never borrows, and a discounted sum is enough. Each month is
    discounted by the trapezium rule, at exp(-(opening rate + closing rate) / 24).
    """
    process = pyesg.OrnsteinUhlenbeckProcess(mu=_LONG_RUN_MEAN, sigma=_VOLATILITY, theta=_MEAN_REVERSION)
    rates = process.scenarios(x0=_INITIAL_RATE, dt=1 / 12, n_scenarios=paths, n_steps=STEPS, random_state=seed)
    outgo = annuity_flows()[1:]
    present_values = np.exp(np.cumsum(rates[:, 1:] + rates[:, :-1], axis=1) / -24) @ outgo
    central_estimate = np.exp(-_LONG_RUN_MEAN * np.arange(1, STEPS + 1) / 12) @ outgo
    return np.quantile(present_values, 0.99) - central_estimate


def quantlib_paths(paths: int) -> None:
    """Generates thirty years of monthly rates on each path with QuantLib. The paths are neither read nor valued."""
    uniforms = ql.UniformRandomSequenceGenerator(STEPS, ql.UniformRandomGenerator(1))
    normals = ql.GaussianRandomSequenceGenerator(uniforms)
    process = ql.OrnsteinUhlenbeckProcess(_MEAN_REVERSION, _VOLATILITY, _INITIAL_RATE, _LONG_RUN_MEAN)
    uses_brownian_bridge = False
    generator = ql.GaussianPathGenerator(process, 30.0, STEPS, normals, uses_brownian_bridge)
    for _ in range(paths):
        generator.next()


def draw_normals(paths: int) -> None:
    """Draws a standard normal for each step and path, and does nothing with them."""
    random = np.random.Generator(np.random.SFC64(1))
    batch = np.empty((STEPS, _BATCH_PATHS))
    for _ in range(paths // _BATCH_PATHS):
        random.standard_normal(out=batch)
