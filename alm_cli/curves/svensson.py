"""Nelson-Siegel and Svensson curves.

The instantaneous forward rate is a level, a slope that dies away, and one hump or two:

    f(t) = level + slope exp(-t / scale_1) + the sum over humps j of hump_j (t / scale_j) exp(-t / scale_j)

One hump gives the curve of Nelson and Siegel (1987), "Parsimonious modeling of yield curves". Two give that of Svensson
(1994), "Estimating and interpreting forward interest rates: Sweden 1992-1994". The level, slope and humps are their
betas, and the scales their taus.
"""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.decay import annuity
from alm_cli.curves.least_squares import ErrorMeasure, best_parameters, error_weights, refuse_too_few
from alm_cli.curves.quotes import Quotes

_STARTING_SCALES = (0.3, 0.8, 2.0, 5.0, 12.0, 28.0)
_SCALE_BOUNDS = (0.05, 60.0)
_LEVEL_BOUNDS = (-0.3, 0.9)
_SHAPE_BOUNDS = (-30.0, 30.0)  # The best fit often has two large humps, at close scales, that nearly cancel.


@dataclass(frozen=True)
class SvenssonCurve(Curve):
    """The curve P(t) = exp(-the integral of f to t), for Svensson's forward rate f or Nelson and Siegel's."""

    level: float
    slope: float
    humps: tuple[float, ...]
    scales: tuple[float, ...]
    """Each hump's scale, in years. The slope shares the first."""

    def discount(self, times: Vector) -> Vector:
        betas = np.array([self.level, self.slope, *self.humps])
        log_growths: Vector = _integrated_loadings(times, self.scales) @ betas
        return np.exp(-log_growths)

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters, under the names that the results give them."""
        humps = {f"hump_{number}": hump for number, hump in enumerate(self.humps, 1)}
        scales = {f"scale_{number}": scale for number, scale in enumerate(self.scales, 1)}
        return {"level": self.level, "slope": self.slope, **humps, **scales}


def _integrated_loadings(times: Vector, scales: tuple[float, ...]) -> Matrix:
    """The integral to each time of what each beta multiplies: a column for the level, the slope and each hump.

    With b = scale (1 - exp(-t / scale)), these are t for the level, b for the slope, and b - t exp(-t / scale) for a
    hump.
    """
    slope_integral = annuity(1 / scales[0], times)
    hump_integrals = [annuity(1 / scale, times) - times * np.exp(-times / scale) for scale in scales]
    return np.stack([times, slope_integral, *hump_integrals], axis=-1)


def fit_svensson(quotes: Quotes, humps: int, measure: ErrorMeasure) -> SvenssonCurve:
    """The curve with this many humps that has the least squared errors.

    The search has many local minima, so it starts from a spread of scales.
    """
    refuse_too_few(quotes, 2 + 2 * humps, "Nelson-Siegel" if humps == 1 else "Svensson")
    durations = quotes.money_durations / quotes.prices

    def build(parameters: Vector) -> SvenssonCurve:
        level, slope, *humps_and_scales = parameters.tolist()
        return SvenssonCurve(level, slope, tuple(humps_and_scales[:humps]), tuple(humps_and_scales[humps:]))

    def starting_parameters(scales: tuple[float, ...]) -> Vector:
        """A start at these scales. Its betas are from a regression that takes each yield as a zero rate."""
        zero_rate_loadings = _integrated_loadings(durations, scales) / durations[:, None]
        betas = np.linalg.lstsq(zero_rate_loadings, quotes.yields)[0]
        return np.append(betas, scales)

    bounds = [_LEVEL_BOUNDS] + [_SHAPE_BOUNDS] * (1 + humps) + [_SCALE_BOUNDS] * humps
    starts = (starting_parameters(scales) for scales in permutations(_STARTING_SCALES, humps))
    return build(best_parameters(build, quotes, error_weights(quotes, measure), starts, bounds))
