"""The method `split`, which shares the probability of failure between insurance risk and market risk.

If insurance risk takes a share s of the probability of failure p (Djehiche and Horfelt 2004, section 8),

    target capital = quantile of the liabilities' value at 1 - s * p
                   * capital per unit of accruing liability at 1 - (1 - s) * p

The assets can then fail only if one of the two quantiles is exceeded, so the figure is prudent (lemma 8.1).
"""

from dataclasses import dataclass
from math import hypot

import numpy as np

from alm_cli.findings import Estimate
from alm_cli.measures.capital.lognormal_bound import LognormalBound
from alm_cli.simulation.sample import Distribution

_SHARES_TRIED = np.linspace(0.02, 0.98, 49).tolist()


@dataclass(frozen=True, eq=False)
class ProbabilitySplit:
    """The target capital at one level, as a function of insurance risk's share of the probability of failure."""

    level: float
    liability_values: Distribution
    """The distribution of the liabilities' value on today's curve."""
    assets_per_liability: Distribution
    """The distribution of the assets that 1 of accruing liability requires."""
    bound: LognormalBound | None
    """The closed form that stands in for `assets_per_liability`, if the model has one."""

    def insurance_level(self, insurance_share: float) -> float:
        return 1 - insurance_share * (1 - self.level)

    def market_level(self, insurance_share: float) -> float:
        return 1 - (1 - insurance_share) * (1 - self.level)

    def best_insurance_share(self) -> float:
        """The share that needs least capital, to the nearest 2%."""
        return float(min(_SHARES_TRIED, key=self.capital))

    def capital(self, insurance_share: float) -> float:
        market_level = self.market_level(insurance_share)
        factor = self.bound.factor(market_level) if self.bound else self.assets_per_liability.value_at(market_level)
        return self.liability_values.value_at(self.insurance_level(insurance_share)) * factor

    def std_error(self, insurance_share: float) -> float:
        """The capital's standard error, with the errors of its two factors taken as independent."""
        value = self.liability_values.quantile(self.insurance_level(insurance_share))
        market_level = self.market_level(insurance_share)
        if self.bound:
            factor = Estimate(self.bound.factor(market_level))
        else:
            factor = self.assets_per_liability.quantile(market_level)
        return hypot((value.std_error or 0) * factor.value, (factor.std_error or 0) * value.value)
