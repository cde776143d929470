"""The translated lognormal with three given moments (Jacques and Pansera 2002, section 6.1, eq. 6.1 and 6.2)."""

from dataclasses import dataclass
from math import asinh, expm1, log1p, sinh, sqrt
from statistics import NormalDist

_LEAST_SKEWNESS = 1e-100


@dataclass(frozen=True)
class TranslatedLognormal:
    """A constant plus or minus a lognormal, by the sign of the skewness. As that goes to zero it becomes the normal.

        X = mean + standard deviation * (exp(s Z - s^2 / 2) - 1) / v

    Z is standard normal. v is the lognormal part's coefficient of variation, and s is the standard deviation of its
    logarithm. They both take the sign of the skewness.
    """

    mean: float
    standard_deviation: float
    skewness: float

    @property
    def _variation(self) -> float:
        """v, which is the real root of v^3 + 3 v = skewness."""
        if abs(self.skewness) > _LEAST_SKEWNESS:
            return 2 * sinh(asinh(self.skewness / 2) / 3)
        return _LEAST_SKEWNESS

    @property
    def _log_sd(self) -> float:
        """s, where s^2 = ln(1 + v^2)."""
        variation = self._variation
        return variation * sqrt(log1p(variation**2) / variation**2)

    def quantile(self, level: float) -> float:
        log_sd = self._log_sd
        score = NormalDist().inv_cdf(level)
        lognormal_less_one = expm1(log_sd * score - log_sd**2 / 2)
        return self.mean + self.standard_deviation * lognormal_less_one / self._variation

    def probability(self, at_most: float) -> float:
        """The distribution function."""
        if not self.standard_deviation:
            return 1.0 if at_most >= self.mean else 0.0
        lognormal_less_one = self._variation * (at_most - self.mean) / self.standard_deviation
        if lognormal_less_one <= -1:  # The point lies beyond the distribution's one finite end.
            return 1.0 if self._variation < 0 else 0.0
        log_sd = self._log_sd
        return NormalDist().cdf(log1p(lognormal_less_one) / log_sd + log_sd / 2)
