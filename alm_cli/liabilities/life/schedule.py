"""Policies sorted by the times at which they pay, and what each pays then."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.liabilities.life.cohort import Cohort, member_survival, spouse_survival
from alm_cli.liabilities.life.mortality import Basis
from alm_cli.liabilities.life.policies import HALF_A_DAY, Contract, Policies, Running
from alm_cli.memo import Memo
from alm_cli.scenarios.inflation.bounded import BoundedIndex

_MOST_PAYMENT_DAYS = 400  # Beyond this many different next payment times, they are rounded to whole days.
_CELLS_AT_ONCE = 60_000  # Keeps a cohort's arrays in the processor's cache.


@dataclass(frozen=True, eq=False)
class Schedule:
    """The policies whose payments fall on one set of times, the longest first."""

    times: Vector
    policies: Policies
    basis: Basis
    next_period: Indices
    contract: Contract | None
    running: Running
    indices: Sequence[BoundedIndex]

    def take(self, rows: Indices) -> "Schedule":
        return replace(self, policies=self.policies.take(rows), next_period=self.next_period[rows])

    def cohorts(self) -> Iterator[Cohort]:
        """Each covers only as many of the times as it needs."""
        start = 0
        while start < len(self.next_period):
            length = (
                len(self.times) if self.contract else self.policies.last_period[start] - self.next_period[start] + 1
            )
            rows = np.arange(start, min(start + max(_CELLS_AT_ONCE // length, 1), len(self.next_period)))
            policies, start = self.policies.take(rows), rows[-1] + 1
            survival = member_survival(self.basis, policies, self.times[:length])
            if self.contract:
                yield Cohort(policies, self.basis, survival, *self._own(policies, self.contract))
            else:
                yield self._standard(policies, self.next_period[rows], survival)

    def _own(self, policies: Policies, contract: Contract) -> tuple[Matrix, Matrix, Vector]:
        due = slice(len(contract.times) - len(self.times), None)
        if_alive, on_death = (
            np.outer(policies.benefit, amounts[due]) for amounts in (contract.if_alive, contract.on_death)
        )
        on_death[~policies.is_alive] = 0
        return if_alive, on_death, float(policies.count @ policies.benefit) * contract.certain[due]

    def _standard(self, policies: Policies, first: Indices, survival: Matrix) -> Cohort:
        """Premiums are in advance; annuities in arrears; death benefits at the end of the period of death."""
        length = survival.shape[1]
        columns, last = np.arange(length, dtype=np.int16), policies.last_period - first

        def before(period: Indices) -> Mask:
            return columns < (period - first).astype(np.int16)[:, None]

        sizes, index_times = self._benefits(policies, first, columns)
        # What fell due in arrears on the valuation date has been paid.
        unpaid = first + (self.times[0] == 0)
        benefit = sizes * (
            before(policies.last_period + 1) & ~before(np.maximum(policies.deferred_periods + 1, unpaid))
        )
        premiums = policies.premium[:, None] * before(policies.premium_periods)
        premiums[:, 0] += policies.single_premium * (first == 0)
        if_alive = -premiums
        if policies.pays_annuity.any():
            if_alive += benefit * policies.pays_annuity[:, None]
        rows = np.flatnonzero(policies.pays_at_maturity)
        if_alive[rows, last[rows]] += benefit[rows, last[rows]]
        if policies.guaranteed_until.any():
            start = policies.deferred_periods - first
            at_start = np.where(start >= 0, survival[np.arange(len(start)), np.clip(start, 0, length - 1)], 1)
            np.copyto(
                survival, at_start[:, None], where=before(policies.guaranteed_until + 1) & (columns > start[:, None])
            )
        cohort = Cohort(
            policies, self.basis, survival, if_alive, benefit, np.zeros(length), premiums, index_times=index_times
        )
        if policies.spouse_share.any():
            alive = spouse_survival(self.basis, policies, self.times[:length])
            cohort = replace(cohort, spouse=alive, to_spouse=benefit * policies.spouse_share[:, None])
        benefit[~policies.pays_on_death] = 0
        if self.running.has_expenses:
            cohort = self._with_expenses(cohort, first[:, None] + columns, before(policies.last_period))
        if self.running.lapses is not None:
            ends = np.where(policies.pays_annuity, policies.deferred_periods, policies.last_period)
            cohort = self._with_lapses(
                cohort, first[:, None] + columns, before(ends) & ~before(np.maximum(unpaid, 1)), sizes
            )
        return cohort

    def _benefits(
        self, policies: Policies, first: Indices, columns: NDArray[np.int16]
    ) -> tuple[Matrix, Matrix | float]:
        """Their sizes at each time, and the time of the last anniversary at which inflation raised them."""
        benefit, frequency = policies.benefit[:, None], int(policies.frequency[0])
        if policies.benefit_growth.any() or policies.benefit_step.any():
            years = np.maximum((first - policies.deferred_periods - 1)[:, None] + columns, 0) // frequency
            every_year = np.arange(years.max() + 1)
            sizes = (benefit + policies.benefit_step[:, None] * every_year) * (
                1 + policies.benefit_growth[:, None]
            ) ** every_year
            benefit = np.take_along_axis(sizes, years, axis=1)
        if (policies.indexation < 0).all():
            return benefit, 0.0
        this_year = np.maximum(first + (self.times[0] == 0) - 1, 0) // frequency
        raises = np.maximum((first - 1 - frequency * this_year)[:, None] + columns, 0) // frequency
        anniversaries = (this_year - policies.in_force)[:, None] + np.arange(raises.max() + 1)
        anniversaries[:, 0], growth = 0, np.ones(anniversaries.shape)
        for number in np.unique(policies.indexation[policies.indexation >= 0]).tolist():
            rows, index = policies.indexation == number, self.indices[number]
            growth[rows, 1:] = np.cumprod(index.increases(anniversaries[rows, 1:]), axis=1)
            if index.has_options:
                growth[rows] *= index.option_value(anniversaries[rows])
        return benefit * np.take_along_axis(growth, raises, axis=1), np.take_along_axis(anniversaries, raises, axis=1)

    def _with_expenses(self, cohort: Cohort, periods: Indices, is_running: Mask) -> Cohort:
        """In advance, while the policy runs: for the member, and then for any spouse."""
        running, frequency = self.running, int(cohort.policies.frequency[0])
        years, growth = periods // frequency, running.expense_growth(self.times[: periods.shape[1]])
        upkeep = _by_year(running.per_policy, years) * (growth / frequency) * is_running
        expenses = upkeep + _by_year(running.of_premium, years) * cohort.premiums
        to_spouse = (
            cohort.to_spouse
            if cohort.spouse is None
            else cohort.to_spouse + upkeep * (np.asarray(cohort.to_spouse) > 0)
        )
        return replace(
            cohort, if_alive=cohort.if_alive + expenses, expenses=expenses, to_spouse=to_spouse, upkeep=upkeep
        )

    def _with_lapses(self, cohort: Cohort, periods: Indices, can_lapse: Mask, sizes: Matrix) -> Cohort:
        """At each period's end but the last. An annuity can lapse only before it starts."""
        assert self.running.lapses is not None
        frequency = int(cohort.policies.frequency[0])
        years = np.maximum(periods - 1, 0) // frequency
        staying = np.where(can_lapse, _by_year((1 - self.running.lapses) ** (1 / frequency), years), 1)
        values = sizes * _by_year(self.running.surrender_values, years)
        return replace(cohort, persisting=np.cumprod(staying, axis=1, dtype=float), on_surrender=values)


def _by_year(figures: Vector | None, years: Indices) -> Matrix | float:
    if figures is None or len(figures) == 1:
        return 0.0 if figures is None else float(figures[0])
    return figures.take(years, mode="clip")


@dataclass(frozen=True, eq=False)
class Portfolio:
    policies: Policies
    basis: Basis
    contracts: Sequence[Contract] = ()
    running: Running = field(default_factory=Running)
    indices: Sequence[BoundedIndex] = ()
    counts_are_expected: bool = False
    """Whether the counts are the expected survivors of whole lives, and so may be sampled as lives."""
    memo: Memo = field(default_factory=Memo, init=False, repr=False)
    """What has been worked out for the portfolio, which every run and measure shares."""

    @property
    def has_one_decrement(self) -> bool:
        """Whether each policy's payments depend only on when its one life dies."""
        return self.running.lapses is None and not self.policies.spouse_share.any()

    def holding(self, policies: Policies) -> "Portfolio":
        return replace(self, policies=policies)

    def cohorts(self) -> Iterator[tuple[Vector, Cohort]]:
        """Each with its own times."""
        for schedule in self.schedules if len(self.policies.count) else ():
            yield from ((schedule.times[: len(cohort.certain)], cohort) for cohort in schedule.cohorts())

    @cached_property
    def schedules(self) -> list[Schedule]:
        policies = self.policies
        period = np.ceil((policies.in_force - HALF_A_DAY) * policies.frequency).astype(np.intp)
        wait = period / policies.frequency - policies.in_force
        wait = np.where(policies.contract >= 0, policies.in_force, np.where(wait <= HALF_A_DAY, 0, wait))
        if len(np.unique(wait.round(9))) > _MOST_PAYMENT_DAYS:
            wait = (wait * DAYS_PER_YEAR).round() / DAYS_PER_YEAR
        keys = np.array([wait.round(9), policies.frequency, policies.contract])
        order = np.lexsort([period - policies.last_period, *keys])
        starts = np.flatnonzero(np.diff(keys[:, order]).any(axis=0)) + 1
        return [self._schedule(policies.take(rows), period[rows], wait[rows[0]]) for rows in np.split(order, starts)]

    def _schedule(self, policies: Policies, period: Indices, wait: float) -> Schedule:
        """`wait` is the time to the next payment or, for the user's own contracts, the time in force."""
        if policies.contract[0] < 0:
            times = wait + np.arange(policies.last_period[0] - period[0] + 1) / policies.frequency[0]
            return Schedule(times, policies, self.basis, period, None, self.running, self.indices)
        contract = self.contracts[policies.contract[0]]
        return Schedule(
            np.maximum(contract.times[contract.times >= wait - HALF_A_DAY] - wait, 0),
            policies,
            self.basis,
            period,
            contract,
            self.running,
            self.indices,
        )
