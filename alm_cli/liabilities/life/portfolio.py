"""A portfolio: policies with the assumptions on which they are projected, sorted by the times at which they pay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.liabilities.life.lapses_and_expenses import LapsesAndExpenses
from alm_cli.liabilities.life.mortality_basis import MortalityBasis
from alm_cli.liabilities.life.policies import HALF_A_DAY, STANDARD_PRODUCT, CustomProduct, Policies
from alm_cli.liabilities.life.schedule import Schedule
from alm_cli.memo import Memo
from alm_cli.scenarios.inflation.bounded import BoundedIndex

_MOST_PAYMENT_DAYS = 400
"""The most different times of the next payment that are kept as they are. Any more are rounded to whole days."""
_DECIMALS_OF_A_TIME = 9


@dataclass(frozen=True, eq=False)
class PolicyPortfolio:
    """Policies, and everything that is needed to project them."""

    policies: Policies
    mortality: MortalityBasis
    contracts: Sequence[CustomProduct] = ()
    lapses_and_expenses: LapsesAndExpenses = field(default_factory=LapsesAndExpenses)
    price_indices: Sequence[BoundedIndex] = ()
    """The price indices that benefits follow: one for each pair of a floor and a cap."""
    counts_are_expected: bool = False
    """Whether the counts are the expected survivors of whole lives, and so may be sampled as lives."""
    memo: Memo = field(default_factory=Memo, init=False, repr=False)
    """What has been worked out for the portfolio, which every run and measure shares."""

    @property
    def has_one_decrement(self) -> bool:
        """Whether each policy's payments depend only on when its one life dies."""
        return not self.lapses_and_expenses.has_lapses and not self.policies.spouse_share.any()

    def with_policies(self, policies: Policies) -> "PolicyPortfolio":
        return replace(self, policies=policies)

    def take(self, rows: Indices) -> "PolicyPortfolio":
        return self.with_policies(self.policies.take(rows))

    def grouped(self) -> "PolicyPortfolio":
        """The portfolio with one row for each set of like policies."""
        return self.with_policies(self.policies.grouped())

    def cohorts(self) -> Iterator[Cohort]:
        """Yields all the policies, a few at a time."""
        if self.policies.row_count:
            for schedule in self.schedules:
                yield from schedule.cohorts()

    @cached_property
    def schedules(self) -> list[Schedule]:
        """The policies, sorted into sets that pay at the same times.

        A standard product's times follow from its frequency and an offset, which is the time to its next payment.
        For the user's own contracts the offset is the time in force.
        """
        policies = self.policies
        next_period = policies.next_period
        to_next_payment = policies.years_until(next_period)
        to_next_payment = np.where(to_next_payment <= HALF_A_DAY, 0, to_next_payment)
        offsets = np.where(policies.is_own_contract, policies.years_in_force, to_next_payment)
        if len(np.unique(offsets.round(_DECIMALS_OF_A_TIME))) > _MOST_PAYMENT_DAYS:
            offsets = (offsets * DAYS_PER_YEAR).round() / DAYS_PER_YEAR

        timings = np.array([offsets.round(_DECIMALS_OF_A_TIME), policies.frequency, policies.contract])
        longest_first = next_period - policies.last_period
        order = np.lexsort([longest_first, *timings])
        differs_from_previous = np.diff(timings[:, order]).any(axis=0)
        row_sets = np.split(order, np.flatnonzero(differs_from_previous) + 1)
        return [self._schedule(policies.take(rows), next_period[rows], offsets[rows[0]]) for rows in row_sets]

    def _schedule(self, policies: Policies, next_period: Indices, offset: float) -> Schedule:
        """The schedule of policies that have the same timing, the longest first."""
        if policies.contract[0] == STANDARD_PRODUCT:
            contract = None
            time_count = policies.last_period[0] - next_period[0] + 1
            times = offset + np.arange(time_count) / policies.frequency[0]
        else:
            contract = self.contracts[policies.contract[0]]
            is_to_come = contract.times >= offset - HALF_A_DAY
            times = np.maximum(contract.times[is_to_come] - offset, 0)
        return Schedule(
            times, policies, self.mortality, next_period, contract, self.lapses_and_expenses, self.price_indices
        )
