"""An account as a source of payments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.adjustments import ForwardCurve
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.deposits.contract import Deposit
from alm_cli.liabilities.liability import NO_POLICIES_LEFT, KnownCashFlows, Liability, PolicyValues, Risks
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.options.contracts import AgedContract
from alm_cli.options.position import Position
from alm_cli.scenarios.longevity.process import LAPSES
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress


@dataclass(frozen=True, eq=False)
class DepositBlock(Liability):
    position: Position
    terms: Deposit
    elapsed: float = 0.0
    """The years by which the position has aged since the terms were stated."""

    @property
    def responds(self) -> bool:
        return self.terms.responds

    @property
    def risks(self) -> Risks:
        return Risks((LAPSES,) if self.terms.can_lapse else (), is_life=True)

    @property
    def expected(self) -> CashFlows:
        return self.position.expected

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        """Follows the account along each path. On a revaluation date, the rest is replaced by its value there."""
        certain = KnownCashFlows(self.expected).sampler(context, stream)
        if not self.responds:
            return certain

        def sample(market: Market, draws: Draws) -> Outgo:
            if self.position.dynamics and not market.rates.is_stochastic:
                return certain(market, draws)
            course = self.position.simulated(market.rates)
            paid = np.zeros((len(context.grid.times), course.paid.shape[1]))
            paid[: len(course.paid)] = course.paid
            if context.revaluation_date is None:
                return Outgo(paid, paid, paid)
            point = context.grid.point(context.revaluation_date)
            reestimated = paid.copy()
            reestimated[point] += course.value_after(point)
            reestimated[point + 1 :] = 0
            return Outgo(paid, reestimated, paid, revaluation=reestimated - paid)

        return sample

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        position = self.position.repriced(market)
        repriced = self if position is self.position else replace(self, position=position)
        return repriced._lapsing(stress)

    def _lapsing(self, stress: Stress) -> "DepositBlock":
        if not (stress.lapses and self.terms.can_lapse):
            return self
        terms = self.terms.lapsing(1 + stress.lapses, stress.largest_fall_in_lapses)
        contract = self.position.contract
        contract = replace(contract, contract=terms) if isinstance(contract, AgedContract) else terms
        return replace(self, position=replace(self.position, contract=contract), terms=terms)

    def aged(self, years: float) -> Liability:
        return self._aged(years) or NO_POLICIES_LEFT

    def _aged(self, years: float) -> "DepositBlock | None":
        position = self.position.aged(years) if years else self.position
        return replace(self, position=position, elapsed=self.elapsed + years) if position else None

    def policy_values(self, stresses: Sequence[Stress], curve: Curve, dates: Vector) -> Iterator[PolicyValues]:
        """The account is one policy. On each date it is what the forward curve would leave, priced on that curve."""
        figures = np.zeros((len(stresses) + 2, 1, len(dates)))
        for column, date in enumerate(dates.tolist()):
            if left := self._aged(date):
                discount = float(curve.discount(np.array([date]))[0])
                figures[:, 0, column] = discount * left._values(stresses, curve, date)
        yield PolicyValues(np.zeros(1, np.intp), figures[0], list(figures[2:]), figures[1])

    def _values(self, stresses: Sequence[Stress], curve: Curve, date: float) -> Vector:
        """The value of an account that has aged to a date, its surrender strain, and its value under each stress."""
        account = self
        if date:
            curve = ForwardCurve(curve, date)
            account = replace(self, position=replace(self.position, curve=ForwardCurve(self.position.curve, date)))
        value = curve.value(account.expected)
        market_rate = float(account.position.curve.zero_rate(np.array([self.terms.reference_term]), "annual")[0])
        surrender = self.position.balance * self.terms.surrender_value(self.elapsed, market_rate)
        strain = surrender - value if self.terms.can_lapse else 0.0
        return np.array([value, strain, *(curve.value(account._lapsing(stress).expected) for stress in stresses)])

    def only(self, rows: Indices) -> Liability:
        return self if len(rows) else NO_POLICIES_LEFT

    def gains_from_deaths(self) -> bool:
        return False

    def annual_premiums(self) -> float:
        return 0.0
