"""Policies, and the amounts that they pay for certain, if alive and on death (Jacques and Pansera 2002, eq. 4.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.liabilities.life.mortality import Basis

HALF_A_DAY = 0.5 / DAYS_PER_YEAR
_MOST_PAYMENT_DAYS = 400  # Beyond this many different next payment times, they are rounded to whole days.
_CELLS_AT_ONCE = 60_000  # Keeps a cohort's arrays in the processor's cache.


@dataclass(frozen=True, eq=False)
class Contract:
    """Amounts at times from issue. A death benefit is for death since the previous time."""

    times: Vector
    certain: Vector
    if_alive: Vector
    on_death: Vector


@dataclass(frozen=True, eq=False)
class Policies:
    """One entry per row of the policy file. Periods are counted from issue, `frequency` to a year."""

    count: Vector
    table: Indices
    issue_age: Vector
    in_force: Vector
    multiplier: Vector
    frequency: Indices
    contract: Indices
    """Which of the user's own contracts, scaled by `benefit`; -1 for the products that follow."""
    benefit: Vector
    pays_on_death: Mask
    pays_annuity: Mask
    pays_at_maturity: Mask
    deferred_periods: Indices
    last_period: Indices
    benefit_growth: Vector
    benefit_step: Vector
    premium: Vector
    premium_periods: Indices
    single_premium: Vector

    def take(self, rows: Indices) -> "Policies":
        return Policies(*(getattr(self, field.name)[rows] for field in fields(self)))

    def grouped(self) -> "Policies":
        """Like policies as one entry, in an order that does not depend on the file's."""
        terms = np.array([getattr(self, field.name) for field in fields(self)[1:]], dtype=float)
        order = np.lexsort(terms)
        starts = np.flatnonzero(np.append(True, np.diff(terms[:, order]).any(axis=0)))
        return replace(self.take(order[starts]), count=np.add.reduceat(self.count[order], starts))


@dataclass(frozen=True, eq=False)
class Cohort:
    """A few policies that pay at the same times: a row for one life of each, and a column per time."""

    policies: Policies
    basis: Basis
    survival: Matrix
    if_alive: Matrix
    on_death: Matrix
    certain: Vector
    """For all the lives together."""

    def survival_to(self, time: float) -> Vector:
        return _survival(self.basis, self.policies, np.array([time]))[:, 0]

    def given_alive_at(self, time: float) -> "Cohort":
        alive = self.survival_to(time)[:, None]
        policies = replace(self.policies, count=self.policies.count * alive[:, 0])
        return replace(self, policies=policies, survival=np.minimum(self.survival / np.maximum(alive, 1e-300), 1))

    @property
    def deaths(self) -> Matrix:
        """The probability of death between each time and the one before."""
        deaths = np.empty_like(self.survival)
        deaths[:, 0] = 1 - self.survival[:, 0]
        np.subtract(self.survival[:, :-1], self.survival[:, 1:], out=deaths[:, 1:])
        return deaths

    @property
    def means(self) -> Matrix:
        means = self.deaths
        means *= self.on_death
        means += self.survival * self.if_alive
        return means


def _survival(basis: Basis, policies: Policies, times: Vector) -> Matrix:
    return basis.survival(policies.table, policies.issue_age, policies.in_force, policies.multiplier, times)


@dataclass(frozen=True, eq=False)
class Schedule:
    """The policies whose payments fall on one set of times, the longest first."""

    times: Vector
    policies: Policies
    basis: Basis
    next_period: Indices
    contract: Contract | None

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
            amounts = (
                self._own(policies, self.contract)
                if self.contract
                else self._standard(policies, self.next_period[rows], length)
            )
            yield Cohort(policies, self.basis, _survival(self.basis, policies, self.times[:length]), *amounts)

    def _own(self, policies: Policies, contract: Contract) -> tuple[Matrix, Matrix, Vector]:
        due = slice(len(contract.times) - len(self.times), None)
        if_alive, on_death = (
            np.outer(policies.benefit, amounts[due]) for amounts in (contract.if_alive, contract.on_death)
        )
        return if_alive, on_death, float(policies.count @ policies.benefit) * contract.certain[due]

    def _standard(self, policies: Policies, first: Indices, length: int) -> tuple[Matrix, Matrix, Vector]:
        """Premiums are in advance; annuities in arrears; death benefits at the end of the period of death."""
        columns, last = np.arange(length, dtype=np.int16), policies.last_period - first

        def before(period: Indices) -> Mask:
            return columns < (period - first).astype(np.int16)[:, None]

        benefit = policies.benefit[:, None]
        if policies.benefit_growth.any() or policies.benefit_step.any():
            years = np.maximum((first - policies.deferred_periods - 1)[:, None] + columns, 0) // policies.frequency[0]
            benefit = (benefit + policies.benefit_step[:, None] * years) * (
                1 + policies.benefit_growth[:, None]
            ) ** years
        # What fell due in arrears on the valuation date has been paid.
        covered = before(policies.last_period + 1) & ~before(
            np.maximum(policies.deferred_periods + 1, first + (self.times[0] == 0))
        )
        benefit = benefit * covered
        if_alive = -policies.premium[:, None] * before(policies.premium_periods)
        if policies.pays_annuity.any():
            if_alive += benefit * policies.pays_annuity[:, None]
        rows = np.flatnonzero(policies.pays_at_maturity)
        if_alive[rows, last[rows]] += benefit[rows, last[rows]]
        if_alive[:, 0] -= policies.single_premium * (first == 0)
        benefit[~policies.pays_on_death] = 0
        return if_alive, benefit, np.zeros(length)


@dataclass(frozen=True, eq=False)
class Portfolio:
    policies: Policies
    basis: Basis
    contracts: Sequence[Contract] = ()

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
            return Schedule(times, policies, self.basis, period, None)
        contract = self.contracts[policies.contract[0]]
        return Schedule(
            np.maximum(contract.times[contract.times >= wait - HALF_A_DAY] - wait, 0),
            policies,
            self.basis,
            period,
            contract,
        )
