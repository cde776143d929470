"""Exact sampling of policies with several decrements: the member's death, the spouse's death, and lapse."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.liabilities.life.mortality_basis import TINY
from alm_cli.liabilities.life.mortality_table import AN_INSTANT


class _Policy(NamedTuple):
    """One policy's probabilities and amounts at each time, as in a row of a `Cohort`."""

    survival: Vector
    spouse_survival: Vector
    persistency: Vector
    if_alive: Vector
    on_death: Vector
    to_spouse: Vector
    on_surrender: Vector


class _Exits(NamedTuple):
    """The period in which each decrement befalls one policy, on each path. It is past the last if it never does."""

    death: Indices
    spouse_death: Indices
    lapse: Indices


class SimulatedLives:
    """The fate of each of a cohort's lives on a batch of paths.

    Each member, spouse and policy ends when its probability of lasting falls below a uniform number of its own.
    """

    def __init__(self, cohort: Cohort, random: Generator, paths: int) -> None:
        self._cohort = cohort.in_whole_lives()
        self._paths = paths
        counts = self._cohort.policies.count.astype(np.intp)
        self._row_of_life = np.repeat(np.arange(len(counts)), counts)
        self._uniforms = random.random((len(_Exits._fields), len(self._row_of_life), paths))

    def deviations(self, known_until: float) -> Paths:
        """The outgo less its mean, at each time. After `known_until` it is as expected, given who is in force then."""
        cohort = self._cohort
        known_count = int(np.searchsorted(cohort.times, known_until + AN_INSTANT))
        mean = cohort.policies.count @ cohort.expected_outgo
        deviations = np.zeros((len(cohort.times), self._paths)) - mean[:, None]

        policies = _policies_in(cohort)
        for life, row in enumerate(self._row_of_life.tolist()):
            policy = policies[row]
            for_member, for_spouse, for_lapse = self._uniforms[:, life]
            exits = _Exits(
                death=_first_period_below(policy.survival, for_member),
                spouse_death=_first_period_below(policy.spouse_survival, for_spouse),
                lapse=_first_period_below(policy.persistency, for_lapse),
            )
            _add_actual_outgo(deviations[:known_count], policy, exits)
            if known_count < len(cohort.times):
                deviations[known_count:] += _expected_later_outgo(policy, exits, known_count)
        return np.asarray(deviations)


def _policies_in(cohort: Cohort) -> list[_Policy]:
    """Each of a cohort's rows, with a figure at every time even where it has no spouse or cannot lapse."""
    ones = np.ones_like(cohort.survival)
    rows = zip(
        cohort.survival,
        np.zeros_like(ones) if cohort.spouse_survival is None else cohort.spouse_survival,
        ones if cohort.persistency is None else cohort.persistency,
        cohort.if_alive,
        cohort.on_death,
        cohort.to_spouse * ones,
        cohort.on_surrender * ones,
        strict=True,
    )
    return [_Policy(*row) for row in rows]


def _first_period_below(falling_probabilities: Vector, uniforms: Vector) -> Indices:
    return np.searchsorted(-falling_probabilities, -uniforms)


def _add_actual_outgo(outgo: Paths, policy: _Policy, exits: _Exits) -> None:
    """Adds in place what one policy pays in the periods that `outgo` covers. In a period, death comes before lapse."""
    period_count = len(outgo)
    periods = np.arange(period_count)[:, None]
    exit_periods = np.minimum(exits.death, exits.lapse)
    outgo += policy.if_alive[:period_count, None] * (periods < exit_periods)
    if policy.to_spouse.any():
        is_widowed = (periods >= exits.death) & (periods < exits.spouse_death)
        outgo += policy.to_spouse[:period_count, None] * is_widowed

    ended_paths = np.flatnonzero(exit_periods < period_count)
    ended_in = exit_periods[ended_paths]
    is_death = exits.death[ended_paths] <= exits.lapse[ended_paths]
    outgo[ended_in, ended_paths] += np.where(is_death, policy.on_death[ended_in], policy.on_surrender[ended_in])


def _expected_later_outgo(policy: _Policy, exits: _Exits, known_count: int) -> Paths:
    """One policy's expected outgo after the known periods, given its state on each path at the end of them.

    A spouse's pension is an annuity on the spouse less one on the joint life.
    """
    survival = _conditional_from(policy.survival, known_count)
    spouse_survival = _conditional_from(policy.spouse_survival, known_count)
    persistency = _conditional_from(policy.persistency, known_count)
    later = slice(known_count, None)

    lapses = -np.diff(persistency)
    deaths = -np.diff(survival)
    on_member = survival[1:] * (persistency[1:] * policy.if_alive[later] + lapses * policy.on_surrender[later])
    on_member += deaths * persistency[:-1] * policy.on_death[later]
    on_spouse = spouse_survival[1:] * policy.to_spouse[later]
    on_joint_life = -on_spouse * survival[1:]

    is_in_force = np.minimum(exits.death, exits.lapse) >= known_count
    is_spouse_alive = exits.spouse_death >= known_count
    are_both_alive = is_spouse_alive & (exits.death >= known_count)
    states = np.array([is_in_force, is_spouse_alive, are_both_alive], float)
    return np.asarray(np.column_stack([on_member, on_spouse, on_joint_life]) @ states)


def _conditional_from(probabilities: Vector, known_count: int) -> Vector:
    """The probabilities of lasting to the last known time and to each later one, given lasting to the former."""
    from_last_known = np.append(1.0, probabilities)[known_count:]
    return np.asarray(from_last_known / max(from_last_known[0], TINY))
