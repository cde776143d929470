"""The translated lognormal with three given moments (Jacques and Pansera 2002, section 6.1)."""

from dataclasses import dataclass
from math import asinh, expm1, log1p, sinh, sqrt
from statistics import NormalDist


@dataclass(frozen=True)
class TranslatedLognormal:
    """Of either sign of skewness. As that goes to zero it becomes the normal."""

    mean: float
    standard_deviation: float
    skewness: float

    @property
    def _shape(self) -> tuple[float, float]:
        """The lognormal part's coefficient of variation v, which solves v^3 + 3v = skewness, and the spread
        of its log.
        """
        variation = 2 * sinh(asinh(self.skewness / 2) / 3) if abs(self.skewness) > 1e-100 else 1e-100
        return variation, variation * sqrt(log1p(variation**2) / variation**2)

    def quantile(self, level: float) -> float:
        variation, spread = self._shape
        return (
            self.mean
            + self.standard_deviation * expm1(spread * NormalDist().inv_cdf(level) - spread**2 / 2) / variation
        )

    def probability(self, at_most: float) -> float:
        if not self.standard_deviation:
            return float(at_most >= self.mean)
        variation, spread = self._shape
        if (growth := variation * (at_most - self.mean) / self.standard_deviation) <= -1:
            return float(variation < 0)
        return NormalDist().cdf(log1p(growth) / spread + spread / 2)
