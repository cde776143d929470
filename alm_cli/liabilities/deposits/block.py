"""An account as a block of liabilities."""

from dataclasses import dataclass, replace

import numpy as np

from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.deposits.contract import Deposit
from alm_cli.liabilities.liability import (
    MASS_LAPSE,
    KnownCashFlows,
    Liability,
    LifeLosses,
    Outgo,
    Sampler,
    SamplingContext,
)
from alm_cli.options.position import Position
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.risk import Stress


@dataclass(frozen=True, eq=False)
class DepositBlock(Liability):
    position: Position
    responds: bool
    """Whether the payments depend on interest rates."""
    exposures: tuple[str, ...] = ()

    bears_claims = False

    @property
    def account(self) -> Position:
        return self.position

    @property
    def option(self) -> Position | None:
        return self.position if self.responds else None

    @property
    def expected(self) -> CashFlows:
        return self.position.expected

    def sampler(self, context: SamplingContext, source: str) -> Sampler:
        """What is paid along each path. At a review, the rest is replaced by its value on that path."""
        if not self.responds:
            return KnownCashFlows(self.expected).sampler(context, source)

        certain = KnownCashFlows(self.expected).sampler(context, source)

        def sample(market: Market, draws: Draws) -> Outgo:
            if self.position.dynamics and not market.rates.is_stochastic:
                return certain(market, draws)
            course = self.position.simulated(market.rates)
            paid = np.zeros((len(context.grid.times), course.paid.shape[1]))
            paid[: len(course.paid)] = course.paid
            if context.revaluation_date is None:
                return Outgo(paid, paid, paid)
            point, reestimated = context.grid.point(context.revaluation_date), paid.copy()
            reestimated[point] += course.value_after(point)
            reestimated[point + 1 :] = 0
            return Outgo(paid, reestimated, paid, revaluation=reestimated - paid)

        return sample

    def stressed(self, stress: Stress) -> Liability:
        position = self.position.stressed(stress)
        if stress.lapses and isinstance(position.contract, Deposit):
            position = replace(position, contract=position.contract.lapsing(1 + stress.lapses))
        return replace(self, position=position)

    def life_losses(self, curve: Curve) -> LifeLosses:
        """A mass lapse is paid the account, with no charge."""
        value = curve.value(self.expected)
        up, down = (curve.value(self.stressed(Stress(curve, lapses=change)).expected) - value for change in (0.5, -0.5))
        mass = MASS_LAPSE * (self.position.balance - value) if up or down else 0.0
        return LifeLosses(lapses_up=max(up, 0), lapses_down=max(down, 0), mass_lapse=max(mass, 0))

    def aged(self, years: float) -> Liability:
        position = self.position.aged(years)
        return replace(self, position=position) if position else super().aged(years)
