"""A few policies' amounts for certain, if alive and on death (Jacques and Pansera 2002, eq. 4.3), and their chances."""

from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.liabilities.life.mortality import Basis
from alm_cli.liabilities.life.policies import Policies


def member_survival(basis: Basis, policies: Policies, times: Vector) -> Matrix:
    survival = basis.survival(policies.table, policies.issue_age, policies.in_force, policies.multiplier, times)
    survival[~policies.is_alive] = 0
    return survival


def spouse_survival(basis: Basis, policies: Policies, times: Vector) -> Matrix:
    """With the chance that there is one. A row that has none gets the member's, which then counts for nothing."""
    has_one, zeros = policies.spouse_share > 0, np.zeros(len(policies.count))
    ages = np.where(has_one, policies.spouse_age, policies.issue_age + policies.in_force)
    survival = basis.survival(np.where(has_one, policies.spouse_table, policies.table), ages, zeros, zeros + 1, times)
    survival *= (policies.married * has_one)[:, None]
    return survival


def falls(survival: Matrix) -> Matrix:
    """Between each time and the one before, from 1."""
    steps = np.empty_like(survival)
    steps[:, 0] = 1 - survival[:, 0]
    np.subtract(survival[:, :-1], survival[:, 1:], out=steps[:, 1:])
    return steps


@dataclass(frozen=True, eq=False)
class Cohort:
    """They pay at the same times. There is a row for one life of each, and a column per time."""

    policies: Policies
    basis: Basis
    survival: Matrix
    """Under a guarantee, it stays as it was at the annuity's start."""
    if_alive: Matrix
    on_death: Matrix
    certain: Vector
    """For all the lives together."""
    premiums: Matrix | float = 0.0
    expenses: Matrix | float = 0.0
    """Those two are counted in `if_alive`."""
    spouse: Matrix | None = None
    """The chance that a spouse is alive."""
    to_spouse: Matrix | float = 0.0
    """Paid if the spouse is alive and the member is not."""
    persisting: Matrix | None = None
    """The chance of not having lapsed, apart from death."""
    on_surrender: Matrix | float = 0.0
    index_times: Matrix | float = 0.0
    """The time of the last increase by inflation that each benefit has had."""
    upkeep: Matrix | float = 0.0
    """The part of the expenses that is per policy."""

    def in_whole_lives(self) -> "Cohort":
        """The cohort with whole counts, and amounts scaled so as to keep the variance of its payments."""
        lives = np.maximum(np.rint(self.policies.count), 1)
        if (lives == self.policies.count).all():
            return self
        sizes = np.sqrt(self.policies.count / lives)[:, None]
        return replace(
            self,
            policies=replace(self.policies, count=lives),
            if_alive=self.if_alive * sizes,
            on_death=self.on_death * sizes,
            to_spouse=self.to_spouse * sizes,
            on_surrender=self.on_surrender * sizes,
        )

    def survival_to(self, time: float) -> Vector:
        policies = self.policies
        alive = member_survival(self.basis, policies, np.array([time]))[:, 0]
        is_guaranteed = policies.guaranteed_until / policies.frequency - policies.in_force >= time - 1e-9
        if (is_guaranteed := is_guaranteed & (policies.guaranteed_until > 0)).any():
            start = policies.guaranteed_until - np.ceil(policies.in_force * policies.frequency - 1e-6)
            at_start = self.survival[
                np.arange(len(alive)), np.clip(start, 0, self.survival.shape[1] - 1).astype(np.intp)
            ]
            alive = np.where(is_guaranteed, np.maximum(alive, at_start), alive)
        return alive

    def given_alive_at(self, time: float) -> "Cohort":
        alive = self.survival_to(time)[:, None]
        policies = replace(self.policies, count=self.policies.count * alive[:, 0])
        return replace(self, policies=policies, survival=np.minimum(self.survival / np.maximum(alive, 1e-300), 1))

    @property
    def deaths(self) -> Matrix:
        """The probability of death between each time and the one before."""
        return falls(self.survival)

    @property
    def in_force(self) -> Matrix:
        return self.survival if self.persisting is None else self.survival * self.persisting

    @property
    def death_claims(self) -> Matrix:
        """Lapses come at a period's end, after its deaths."""
        claims = self.deaths
        claims *= self.on_death
        if self.persisting is not None:
            claims[:, 1:] *= self.persisting[:, :-1]
        return claims

    @property
    def surrenders(self) -> Matrix | float:
        return 0.0 if self.persisting is None else self.survival * falls(self.persisting) * self.on_surrender

    @property
    def means(self) -> Matrix:
        means = self.death_claims
        means += self.in_force * self.if_alive
        if self.persisting is not None:
            means += self.surrenders
        if self.spouse is not None:
            means += self.to_spouse * self.spouse * (1 - self.survival)
        return means
