"""The premium of future business that is still to come in."""

from dataclasses import dataclass, replace
from functools import cached_property

from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.liability import KnownCashFlows, Liability, Risks
from alm_cli.liabilities.outgo import Sampler, SamplingContext
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress


@dataclass(frozen=True, eq=False)
class PremiumsDue(Liability):
    """Premiums whose amounts are not in doubt, less their expenses."""

    premiums: CashFlows
    """The premiums to be received, as positive amounts."""
    expense_ratio: float
    """The expenses, as a share of those premiums."""
    risks = Risks()

    @cached_property
    def expected(self) -> CashFlows:
        """The expenses less the premiums. Income is negative outgo."""
        return self.premiums.scaled(self.expense_ratio - 1)

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        return KnownCashFlows(self.expected).sampler(context, stream)

    def aged(self, years: float) -> Liability:
        return replace(self, premiums=self.premiums.aged(years))

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        if not stress.expenses:
            return self
        return replace(self, expense_ratio=self.expense_ratio * (1 + stress.expenses))
