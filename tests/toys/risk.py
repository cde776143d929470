"""A toy risk: a lognormal index of prices, under `model.prices`."""

from dataclasses import dataclass

from alm_cli.scenarios.keys.risk import RiskKeys
from alm_cli.scenarios.risk import Factor
from alm_cli.spec.fields import Share
from alm_cli.spec.section import Section


@dataclass(frozen=True)
class Prices(Factor):
    volatility: float
    name = "prices"
    covers = ("inflation",)
    risk_premium = 0.0

    def simulate(self, rates, shocks):
        return shocks.brownian(self.name, self.volatility, -(self.volatility**2) / 2 * shocks.step_lengths)


class PricesSpec(Section):
    volatility: Share


class PricesKeys(RiskKeys):
    prices: PricesSpec | None = None
    """An index of prices."""

    def driver_names(self):
        return [Prices.name] if self.prices else []

    def factors(self, context):
        return [Prices(self.prices.volatility)] if self.prices else []
