"""Nelson-Siegel and Svensson curves."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.decay import annuity
from alm_cli.curves.least_squares import ErrorMeasure, best_fit, error_weights, refuse_too_few
from alm_cli.curves.quotes import Quotes

_STARTING_SCALES = (0.3, 0.8, 2.0, 5.0, 12.0, 28.0)
_SCALE_BOUNDS = (0.05, 60.0)
_LEVEL_BOUNDS = (-0.3, 0.9)
_SHAPE_BOUNDS = (-30.0, 30.0)  # The best fit often has two large humps, at close scales, that nearly cancel.


@dataclass(frozen=True)
class SvenssonCurve(Curve):
    """The forward rate is level + slope exp(-t / scale) + the sum of hump (t / scale) exp(-t / scale).

    The slope shares the first hump's scale. With one hump this is Nelson and Siegel's curve.
    """

    level: float
    slope: float
    humps: tuple[float, ...]
    scales: tuple[float, ...]

    def discount(self, times: Vector) -> Vector:
        growth: Vector = _integrals(times, self.scales) @ np.array([self.level, self.slope, *self.humps])
        return np.exp(-growth)

    @property
    def parameters(self) -> dict[str, float]:
        humps = {f"hump_{n}": hump for n, hump in enumerate(self.humps, 1)}
        return (
            {"level": self.level, "slope": self.slope} | humps | {f"scale_{n}": s for n, s in enumerate(self.scales, 1)}
        )


def _integrals(times: Vector, scales: tuple[float, ...]) -> Matrix:
    humps = (annuity(1 / scale, times) - times * np.exp(-times / scale) for scale in scales)
    return np.stack([times, annuity(1 / scales[0], times), *humps], axis=-1)


def fit_svensson(quotes: Quotes, humps: int, measure: ErrorMeasure) -> SvenssonCurve:
    """The search has many local minima, so it starts from a spread of scales, each with its regression on
    the yields.
    """
    refuse_too_few(quotes, 2 + 2 * humps, "Nelson-Siegel" if humps == 1 else "Svensson")
    durations = quotes.money_durations / quotes.prices

    def build(parameters: Vector) -> SvenssonCurve:
        level, slope, *rest = parameters.tolist()
        return SvenssonCurve(level, slope, tuple(rest[:humps]), tuple(rest[humps:]))

    def start(scales: tuple[float, ...]) -> Vector:
        return np.append(np.linalg.lstsq(_integrals(durations, scales) / durations[:, None], quotes.yields)[0], scales)

    bounds = [_LEVEL_BOUNDS, *[_SHAPE_BOUNDS] * (1 + humps), *[_SCALE_BOUNDS] * humps]
    starts = map(start, permutations(_STARTING_SCALES, humps))
    return build(best_fit(build, quotes, error_weights(quotes, measure), starts, bounds))
