"""What a few policies pay at each time, and the probabilities that they pay it.

A life with the future lifetime T costs, at time t_i (Jacques and Pansera 2002, equation 4.3, with outgo positive):

    X_i = certain_i + if_alive_i * [T > t_i] + on_death_i * [t_(i-1) < T <= t_i]

Lapses and spouses' pensions are this project's additions to that model.
"""

from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.liabilities.life.mortality_basis import TINY, Lives, MortalityBasis
from alm_cli.liabilities.life.mortality_table import AN_INSTANT
from alm_cli.liabilities.life.policies import Policies

_PERIOD_TOLERANCE = 1e-6


def member_survival(mortality: MortalityBasis, policies: Policies, times: Vector) -> Matrix:
    """The probability t_p_x that each policy's member (a row) is alive at each time (a column)."""
    survival = mortality.survival(policies.members, times)
    survival[~policies.is_alive] = 0
    return survival


def spouse_survival(mortality: MortalityBasis, policies: Policies, times: Vector) -> Matrix:
    """The probability that each policy has a spouse who is alive at each time: proportion married * t_p_y.

    A row without a spouse is looked up at the member's age and table, and then counts for nothing.
    """
    has_spouse = policies.has_spouse
    spouses = Lives(
        table=np.where(has_spouse, policies.spouse_table, policies.table),
        issue_age=np.where(has_spouse, policies.spouse_age, policies.attained_age),
        years_in_force=np.zeros(policies.row_count),
        multiplier=np.ones(policies.row_count),
    )
    survival = mortality.survival(spouses, times)
    survival *= (policies.proportion_married * has_spouse)[:, None]
    return survival


def exit_probabilities(survival: Matrix) -> Matrix:
    """The fall in each row's survival probability between each time and the one before. It starts from 1."""
    exits = np.empty_like(survival)
    exits[:, 0] = 1 - survival[:, 0]
    np.subtract(survival[:, :-1], survival[:, 1:], out=exits[:, 1:])
    return exits


@dataclass(frozen=True, eq=False)
class Cohort:
    """A few policies that pay at the same times. A matrix has a row for one life of each, and a column for each time.

    Lapses come at a period's end, after its deaths.
    """

    policies: Policies
    mortality: MortalityBasis
    times: Vector
    survival: Matrix
    """The probability that the member is alive. Under a guarantee, it stays as it was at the annuity's start."""
    if_alive: Matrix
    """The outgo if the policy is in force: benefits and expenses, less premiums."""
    on_death: Matrix
    """The benefit for a death since the previous time."""
    certain: Vector
    """The outgo that depends on no life, for all the lives together."""
    premiums: Matrix | float = 0.0
    """The premiums that are counted in `if_alive`."""
    expenses: Matrix | float = 0.0
    """The expenses that are counted in `if_alive`."""
    expenses_per_policy: Matrix | float = 0.0
    """The part of `expenses` that does not depend on the premium."""
    spouse_survival: Matrix | None = None
    """The probability that there is a spouse who is alive."""
    to_spouse: Matrix | float = 0.0
    """The outgo if the spouse is alive and the member is not."""
    persistency: Matrix | None = None
    """The probability of not having lapsed, if there were no deaths."""
    on_surrender: Matrix | float = 0.0
    """The surrender value that is paid on a lapse."""
    last_increase_times: Matrix | float = 0.0
    """The time of the last increase by inflation that each benefit has had."""

    @property
    def death_probabilities(self) -> Matrix:
        """The probability of death between each time and the one before, if there were no lapses."""
        return exit_probabilities(self.survival)

    @property
    def in_force(self) -> Matrix:
        """The probability that the member has neither died nor lapsed."""
        return self.survival if self.persistency is None else self.survival * self.persistency

    @property
    def expected_death_claims(self) -> Matrix:
        claims = self.death_probabilities
        claims *= self.on_death
        if self.persistency is not None:
            claims[:, 1:] *= self.persistency[:, :-1]
        return claims

    @property
    def expected_surrenders(self) -> Matrix | float:
        if self.persistency is None:
            return 0.0
        return self.survival * exit_probabilities(self.persistency) * self.on_surrender

    @property
    def expected_outgo(self) -> Matrix:
        """The mean of all that one life costs at each time, apart from the `certain` amounts."""
        outgo = self.expected_death_claims
        outgo += self.in_force * self.if_alive
        if self.persistency is not None:
            outgo += self.expected_surrenders
        if self.spouse_survival is not None:
            outgo += self.to_spouse * self.spouse_survival * (1 - self.survival)
        return outgo

    def in_whole_lives(self) -> "Cohort":
        """The cohort with whole counts, and amounts scaled so as to keep the variance of its payments.

        The variance is proportional to count * amount ** 2, so amounts are multiplied by sqrt(count / whole count).
        """
        whole_counts = np.maximum(np.rint(self.policies.count), 1)
        if (whole_counts == self.policies.count).all():
            return self
        scale = np.sqrt(self.policies.count / whole_counts)[:, None]
        return replace(
            self,
            policies=replace(self.policies, count=whole_counts),
            if_alive=self.if_alive * scale,
            on_death=self.on_death * scale,
            to_spouse=self.to_spouse * scale,
            on_surrender=self.on_surrender * scale,
        )

    def survival_to(self, time: float) -> Vector:
        """The probability that each member is alive at a time. Within a guarantee, reaching its start is enough."""
        policies = self.policies
        survival = member_survival(self.mortality, policies, np.array([time]))[:, 0]
        guarantee_ends = policies.years_until(policies.guaranteed_until)
        is_guaranteed = (guarantee_ends >= time - AN_INSTANT) & (policies.guaranteed_until > 0)
        if not is_guaranteed.any():
            return survival

        # The last guaranteed column still holds the survival to the annuity's start.
        next_period = np.ceil(policies.years_in_force * policies.frequency - _PERIOD_TOLERANCE)
        columns = np.clip(policies.guaranteed_until - next_period, 0, len(self.times) - 1).astype(np.intp)
        survival_to_start = self.survival[np.arange(policies.row_count), columns]
        return np.where(is_guaranteed, np.maximum(survival, survival_to_start), survival)

    def survivors_at(self, time: float) -> "Cohort":
        """The lives that are expected to be alive at a time, with survival probabilities conditional on that."""
        survival_to_time = self.survival_to(time)
        survivors = replace(self.policies, count=self.policies.count * survival_to_time)
        conditional_survival = np.minimum(self.survival / np.maximum(survival_to_time[:, None], TINY), 1)
        return replace(self, policies=survivors, survival=conditional_survival)
