"""A deposit as a source of payments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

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
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.longevity.lapses import LAPSES
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress


class _AccountValues(NamedTuple):
    """An account's values on one date, in that date's money."""

    value: float
    surrender_strain: float
    stressed_values: list[float]


@dataclass(frozen=True, eq=False)
class DepositBlock(Liability):
    """An account that is owed to its holders, with the terms on which it is credited and surrendered."""

    position: Position
    terms: Deposit
    years_elapsed: float = 0.0
    """The years by which the position has aged since the terms were stated."""

    @property
    def responds_to_rates(self) -> bool:
        return self.terms.responds_to_rates

    @property
    def risks(self) -> Risks:
        exposures = (LAPSES,) if self.terms.can_lapse else ()
        return Risks(exposures, is_life=True)

    @property
    def expected(self) -> CashFlows:
        return self.position.expected

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        """Projects the account along each path. On a revaluation date, the rest is replaced by its value there."""
        sample_expected = KnownCashFlows(self.expected).sampler(context, stream)
        if not self.responds_to_rates:
            return sample_expected

        def sample(market: MarketPaths, draws: Draws) -> Outgo:
            """The account's payments on a batch of paths. They have no process risk."""
            if self.position.dynamics and not market.rates.is_stochastic:
                return sample_expected(market, draws)
            projection = self.position.project_on_paths(market.rates)
            paid = np.zeros((len(context.grid.times), projection.paid.shape[1]))
            paid[: len(projection.paid)] = projection.paid
            if context.revaluation_date is None:
                return Outgo(paid, reestimated=paid, systematic=paid)

            revaluation_point = context.grid.point(context.revaluation_date)
            reestimated = paid.copy()
            reestimated[revaluation_point] += projection.value_after(revaluation_point)
            reestimated[revaluation_point + 1 :] = 0
            return Outgo(paid, reestimated, systematic=paid, revaluation=reestimated - paid)

        return sample

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        position = self.position.repriced(market)
        repriced = self if position is self.position else replace(self, position=position)
        return repriced._with_lapses_stressed(stress)

    def _with_lapses_stressed(self, stress: Stress) -> "DepositBlock":
        if not (stress.lapses and self.terms.can_lapse):
            return self
        terms = self.terms.with_lapses_stressed(1 + stress.lapses, stress.largest_fall_in_lapses)
        contract = self.position.contract
        stressed_contract = replace(contract, contract=terms) if isinstance(contract, AgedContract) else terms
        return replace(self, position=replace(self.position, contract=stressed_contract), terms=terms)

    def aged(self, years: float) -> Liability:
        return self._in_force_after(years) or NO_POLICIES_LEFT

    def _in_force_after(self, years: float) -> "DepositBlock | None":
        """The account this much later, or None if it has matured."""
        position = self.position.aged(years) if years else self.position
        if not position:
            return None
        return replace(self, position=position, years_elapsed=self.years_elapsed + years)

    def policy_values(self, stresses: Sequence[Stress], curve: Curve, dates: Vector) -> Iterator[PolicyValues]:
        """The account as one policy. On each date it is what the forward curve would leave, priced on that curve."""
        values = np.zeros((1, len(dates)))
        surrender_strains = np.zeros((1, len(dates)))
        stressed_values = np.zeros((len(stresses), 1, len(dates)))
        for column, date in enumerate(dates.tolist()):
            account = self._in_force_after(date)
            if not account:
                continue
            discount_factor = float(curve.discount(np.array([date]))[0])
            on_date = account._values_on(date, stresses, curve)
            values[0, column] = discount_factor * on_date.value
            surrender_strains[0, column] = discount_factor * on_date.surrender_strain
            stressed_values[:, 0, column] = discount_factor * np.array(on_date.stressed_values)
        yield PolicyValues(np.zeros(1, np.intp), values, list(stressed_values), surrender_strains)

    def _values_on(self, date: float, stresses: Sequence[Stress], curve: Curve) -> _AccountValues:
        """The values of an account that has aged to a date, on the forward curves for that date."""
        account = self
        if date:
            curve = ForwardCurve(curve, date)
            forward_position = replace(self.position, curve=ForwardCurve(self.position.curve, date))
            account = replace(self, position=forward_position)
        value = curve.value(account.expected)

        reference_term = np.array([self.terms.reference_term])
        market_rate = float(account.position.curve.zero_rate(reference_term, "annual")[0])
        surrender_value = self.position.balance * self.terms.surrender_value(self.years_elapsed, market_rate)
        stressed_accounts = (account._with_lapses_stressed(stress) for stress in stresses)
        return _AccountValues(
            value,
            surrender_strain=surrender_value - value if self.terms.can_lapse else 0.0,
            stressed_values=[curve.value(stressed.expected) for stressed in stressed_accounts],
        )

    def with_policies(self, rows: Indices) -> Liability:
        return self if len(rows) else NO_POLICIES_LEFT

    def gains_from_deaths(self) -> bool:
        return False

    def annual_premiums(self) -> float:
        return 0.0
