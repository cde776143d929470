"""A portfolio's expected payments, gathered into a few dozen groups of lives that die and lapse about equally fast.

Each payment rests on one status: a member, a spouse, a joint life, or a member's survival to the start of a guarantee.
A spouse's pension counts as an annuity on the spouse less one on the joint life, a_x|y = a_y - a_xy.

A group is known by an integer key, which packs its bands of mortality and lapse with the kind of status:

    key = 2 * (1 + mortality band + 1000 * lapse band + offset of the status) + (1 if the lives are assured)
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.liabilities.life.cohort import Cohort, member_survival, spouse_survival
from alm_cli.liabilities.life.mortality_basis import TINY
from alm_cli.liabilities.life.policies import HALF_A_DAY
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.life.schedule import Schedule
from alm_cli.liabilities.outgo import SamplingContext

# A life's band follows from its mean force over the next few years. The widths are in logarithms of that force.
_MORTALITY_BAND_WIDTH = 0.1
_MORTALITY_BAND_YEARS = 5
_LAPSE_BAND_WIDTH = 0.3
_LAPSE_BAND_YEARS = 3
_LOWEST_BANDED_FORCE = 1e-5
_HIGHEST_FORCE = 5.0
_ALL_BUT_ZERO = 1e-100

_CERTAIN_KEY = 0
"""The key of the group for payments that no death affects."""
_LAPSE_BAND_OFFSET = 1000
_JOINT_LIFE_OFFSET = 10**6
"""The offset that keeps joint lives in groups of their own, since their forces level off higher."""
_GUARANTEE_YEAR_OFFSET = 2 * _JOINT_LIFE_OFFSET
"""The offset for each year until a guarantee starts, which keeps those that start in each year apart."""
_NO_INDEX_SLOT = 0
"""The slot for payments that follow no price index. The portfolio's price indices take the slots from 1."""


class Contingency(IntEnum):
    """The event on which a payment is made."""

    SURVIVAL = 0
    DEATH = 1
    LAPSE = 2


@dataclass(frozen=True, eq=False)
class DecrementGroups:
    """The groups' expected payments, which are exact on the tables, and their mean forces of decrement."""

    expected_outgo: NDArray[np.float64]
    """The outgo by `Contingency`, slot of price index, grid point and group."""
    forces_of_mortality: Matrix
    """The mean force of mortality, with a row for each group and a column for each year."""
    forces_of_lapse: Matrix
    is_assured: Mask
    """Whether each group's lives have a death benefit, and so are hit by pandemics."""
    last_increase_times: Matrix
    """The mean time of the last increase by inflation, for the payments of each slot at each grid point."""


class _Label(NamedTuple):
    """A heading under which expected payments are added up."""

    contingency: Contingency
    index_slot: int
    group_key: int


class _Stream(NamedTuple):
    """A cohort's payments on one contingency and one status."""

    contingency: Contingency
    group_keys: Indices
    """The group of each row."""
    expected: Matrix
    """The expected amounts for one life of each row."""
    is_benefit: bool = True
    """False for premiums and expenses, which follow no price index."""


class _DeferredGuarantees(NamedTuple):
    """Guarantees that have yet to start. Their payments depend on survival to the start, and on no later death."""

    is_guaranteed: Mask
    """Whether each row's payment at each time falls under such a guarantee."""
    has_one: Mask
    """Whether each row has such a guarantee, as a single column."""
    survival: Matrix
    """The member's survival to each whole year, which stays level from the annuity's start."""
    key_offsets: Indices


def group_by_decrements(portfolio: PolicyPortfolio, context: SamplingContext) -> DecrementGroups:
    """Sorts a portfolio's payments into groups, and places them on the grid."""
    grouping = _Grouping(portfolio, context)
    for schedule in portfolio.schedules:
        grouping.add_schedule(schedule)
    return grouping.groups()


class _Grouping:
    """The running totals from which the groups are made."""

    def __init__(self, portfolio: PolicyPortfolio, context: SamplingContext) -> None:
        """Starts every total at zero."""
        self._context = context
        self._slot_count = len(portfolio.price_indices) + 1
        last_time = max(float(schedule.times[-1]) for schedule in portfolio.schedules)
        self._year_count = max(int(np.ceil(last_time - MINUTE)), 1)
        self._point_count = len(context.grid.times)

        self._outgo = defaultdict[_Label, Vector](partial(np.zeros, self._point_count))
        # By group, three rows by year: the weights, the weighted forces of mortality, and the weighted forces of lapse.
        self._force_totals = defaultdict[int, Matrix](partial(np.zeros, (3, self._year_count)))
        # By slot and grid point: the sizes of the benefits, and their sizes times the time of their last increase.
        self._increase_totals = np.zeros((2, self._slot_count, self._point_count))

    def add_schedule(self, schedule: Schedule) -> None:
        """Adds up a schedule's cohorts at its own times, and then moves the totals to the grid."""
        outgo = defaultdict[_Label, Vector](partial(np.zeros, len(schedule.times)))
        increase_totals = np.zeros((2, self._slot_count, len(schedule.times)))
        for cohort in schedule.cohorts():
            self._add_outgo(cohort, outgo)
            if self._slot_count > 1:
                increase_totals[:, :, : len(cohort.times)] += self._cohort_increase_totals(cohort)

        placement = self._context.grid.placement(schedule.times, self._context.curve)
        for label, amounts in outgo.items():
            self._outgo[label] += placement.place_amounts(amounts)
        for position in np.ndindex(increase_totals.shape[:2]):
            self._increase_totals[position] += placement.place_amounts(increase_totals[position])

    def groups(self) -> DecrementGroups:
        """The groups of all that has been added, in the order of their keys."""
        keys = sorted({label.group_key for label in self._outgo})
        group_of_key = {key: group for group, key in enumerate(keys)}
        outgo = np.zeros((len(Contingency), self._slot_count, self._point_count, len(keys)))
        for label, amounts in self._outgo.items():
            outgo[label.contingency, label.index_slot, :, group_of_key[label.group_key]] = amounts

        force_totals = np.array([self._force_totals[key] for key in keys])
        weights, weighted_mortality, weighted_lapses = force_totals.transpose(1, 0, 2)
        benefit_sizes, weighted_increase_times = self._increase_totals
        return DecrementGroups(
            expected_outgo=outgo,
            forces_of_mortality=weighted_mortality / np.maximum(weights, TINY),
            forces_of_lapse=weighted_lapses / np.maximum(weights, TINY),
            is_assured=np.array([key % 2 == 1 for key in keys]),
            last_increase_times=np.maximum(weighted_increase_times / np.maximum(benefit_sizes, TINY), 0),
        )

    def _add_outgo(self, cohort: Cohort, outgo: dict[_Label, Vector]) -> None:
        """Adds a cohort's expected payments to a schedule's, by contingency, price index and group."""
        policies = cohort.policies
        time_count = len(cohort.times)
        outgo[_Label(Contingency.SURVIVAL, _NO_INDEX_SLOT, _CERTAIN_KEY)][:time_count] += cohort.certain
        for stream in self._streams(cohort):
            slots = policies.indexation + 1 if stream.is_benefit else _NO_INDEX_SLOT
            codes, has_code = _membership(stream.group_keys * self._slot_count + slots)
            totals = (has_code * policies.count) @ stream.expected
            for code, total in zip(codes, totals, strict=True):
                key, slot = divmod(code, self._slot_count)
                outgo[_Label(stream.contingency, slot, key)][:time_count] += total

    def _cohort_increase_totals(self, cohort: Cohort) -> tuple[Matrix, Matrix]:
        """The size of a cohort's payments by slot and time, and that size times the time of their last increase."""
        sizes = abs(cohort.if_alive) * cohort.survival + cohort.on_death * cohort.death_probabilities
        if cohort.spouse_survival is not None:
            sizes += cohort.to_spouse * cohort.spouse_survival * (1 - cohort.survival)
        is_in_slot = cohort.policies.indexation + 1 == np.arange(self._slot_count)[:, None]
        lives_by_slot = is_in_slot * cohort.policies.count
        return lives_by_slot @ sizes, lives_by_slot @ (sizes * cohort.last_increase_times)

    def _streams(self, cohort: Cohort) -> Iterator[_Stream]:
        """Yields a cohort's payments, split by the contingency and the status on which they rest."""
        policies = cohort.policies
        last_year = max(int(cohort.times[-1]), 0) + 1
        years = np.arange(min(last_year, self._year_count) + 1.0)
        survival = member_survival(cohort.mortality, policies, years)
        persistency = _persistency_to(cohort, years)
        weights = _yearly_weights(cohort, years)
        is_assured = policies.pays_on_death | cohort.on_death.any(axis=1)
        member_keys = self._assign_groups(survival, persistency, weights, is_assured)

        in_force = cohort.in_force
        benefits = cohort.if_alive
        expenses_less_premiums = cohort.expenses - cohort.premiums
        if np.any(expenses_less_premiums):
            benefits = benefits - expenses_less_premiums
            yield _Stream(Contingency.SURVIVAL, member_keys, in_force * expenses_less_premiums, is_benefit=False)

        is_certain = (cohort.survival == 1) & (policies.guaranteed_until > 0)[:, None]
        if is_certain.any():
            yield _Stream(Contingency.SURVIVAL, np.full_like(member_keys, _CERTAIN_KEY), benefits * is_certain)
            benefits = benefits * ~is_certain

        deferred = _deferred_guarantees(cohort, survival)
        if deferred:
            keys = self._assign_groups(
                deferred.survival, persistency, weights * deferred.has_one, is_assured, deferred.key_offsets
            )
            yield _Stream(Contingency.SURVIVAL, keys, in_force * benefits * deferred.is_guaranteed)
            benefits = benefits * ~deferred.is_guaranteed

        yield _Stream(Contingency.SURVIVAL, member_keys, in_force * benefits)
        if cohort.on_death.any():
            yield _Stream(Contingency.DEATH, member_keys, cohort.expected_death_claims)
        if np.any(cohort.on_surrender):
            yield _Stream(Contingency.LAPSE, member_keys, np.asarray(cohort.expected_surrenders))
        if cohort.spouse_survival is not None:
            pensions = cohort.to_spouse * cohort.spouse_survival * ~is_certain
            spouse_weights = weights * policies.spouse_share[:, None]
            yield from self._spouse_streams(cohort, pensions, years, survival, spouse_weights, deferred)

    def _spouse_streams(
        self,
        cohort: Cohort,
        pensions: Matrix,
        years: Vector,
        members: Matrix,
        weights: Matrix,
        deferred: _DeferredGuarantees | None,
    ) -> Iterator[_Stream]:
        """Yields spouses' pensions as if they were paid whenever the spouse is alive, and then the part to take off.

        `members` is the members' survival to each of the whole `years`.
        """
        spouses = spouse_survival(cohort.mortality, cohort.policies, years)
        no_lapses = np.ones((1, len(years)))
        yield _Stream(Contingency.SURVIVAL, self._assign_groups(spouses, no_lapses, weights), pensions)

        if deferred:
            offsets = _JOINT_LIFE_OFFSET + deferred.key_offsets
            keys = self._assign_groups(
                spouses * deferred.survival, no_lapses, weights * deferred.has_one, key_offsets=offsets
            )
            yield _Stream(Contingency.SURVIVAL, keys, -pensions * cohort.survival * deferred.is_guaranteed)
            pensions = pensions * ~deferred.is_guaranteed

        keys = self._assign_groups(spouses * members, no_lapses, weights, key_offsets=_JOINT_LIFE_OFFSET)
        yield _Stream(Contingency.SURVIVAL, keys, -pensions * cohort.survival)

    def _assign_groups(
        self,
        survival: Matrix,
        persistency: Matrix,
        weights: Matrix,
        is_assured: Mask | bool = False,
        key_offsets: Indices | int = 0,
    ) -> Indices:
        """Gives each row the key of a group, and adds its forces in every year to that group's weighted mean.

        The probabilities are to each whole year from 0, and the weights are for each year between them.
        """
        mortality = _yearly_forces(survival)
        lapses = _yearly_forces(persistency)
        mortality_bands = _bands(mortality[:, :_MORTALITY_BAND_YEARS], _MORTALITY_BAND_WIDTH)
        lapse_bands = _bands(lapses[:, :_LAPSE_BAND_YEARS], _LAPSE_BAND_WIDTH)
        group_numbers = 1 + mortality_bands + _LAPSE_BAND_OFFSET * lapse_bands + key_offsets
        keys: Indices = 2 * group_numbers + np.asarray(is_assured, np.intp)

        distinct_keys, has_key = _membership(keys)
        in_group = has_key.astype(float)
        weights = weights * survival[:, 1:]
        totals = [in_group @ weights, in_group @ (weights * mortality), in_group @ (weights * lapses)]
        for key, group_totals in zip(distinct_keys, np.stack(totals, axis=1), strict=True):
            self._force_totals[key][:, : group_totals.shape[1]] += group_totals
        return keys


def _membership(codes: Indices) -> tuple[list[int], Mask]:
    """The distinct codes, and a matrix with a row for each that says which entries have it."""
    distinct, positions = np.unique(codes, return_inverse=True)
    return distinct.tolist(), positions == np.arange(len(distinct))[:, None]


def _yearly_forces(survival: Matrix) -> Matrix:
    """The mean force of decrement in each year, -ln(p), from the probabilities of lasting to each whole year."""
    log_survival = np.log(np.maximum(survival, _ALL_BUT_ZERO))
    return np.asarray(np.minimum(-np.diff(log_survival, axis=1), _HIGHEST_FORCE))


def _bands(forces: Matrix, band_width: float) -> Indices:
    """The number of the band in which each row's mean force lies, counting from 0."""
    mean_forces = np.maximum(forces.mean(axis=1), _LOWEST_BANDED_FORCE)
    log_ratios = np.log(mean_forces / _LOWEST_BANDED_FORCE)
    bands: Indices = np.rint(log_ratios / band_width).astype(np.intp)
    return bands


def _persistency_to(cohort: Cohort, years: Vector) -> Matrix:
    """The probability of not having lapsed by each of these times. It is a single row if there are no lapses."""
    if cohort.persistency is None:
        return np.ones((1, len(years)))
    from_today = np.pad(cohort.persistency, ((0, 0), (1, 0)), constant_values=1)
    return from_today[:, np.searchsorted(cohort.times, years + MINUTE)]


def _yearly_weights(cohort: Cohort, years: Vector) -> Matrix:
    """Each row's weight in its group's mean force in each year: its sum assured or yearly annuity, while it runs."""
    policies = cohort.policies
    payments_a_year = np.where(policies.pays_annuity, policies.frequency, 1)
    sizes = policies.count * abs(policies.benefit) * payments_a_year
    end_times = np.where(policies.is_own_contract, np.inf, policies.years_until(policies.last_period))
    is_running = years[:-1] < end_times[:, None]
    return np.asarray((sizes[:, None] + _ALL_BUT_ZERO) * is_running)


def _deferred_guarantees(cohort: Cohort, yearly_survival: Matrix) -> _DeferredGuarantees | None:
    """The cohort's guarantees that have yet to start, if it has any."""
    policies = cohort.policies
    starts = policies.years_until(policies.deferred_periods)
    ends = policies.years_until(policies.guaranteed_until)
    has_one = (starts > HALF_A_DAY) & (ends > starts)
    if not has_one.any():
        return None

    is_within = (cohort.times >= starts[:, None] - HALF_A_DAY) & (cohort.times <= ends[:, None] + HALF_A_DAY)
    is_guaranteed = has_one[:, None] & is_within
    survival_to_start = (cohort.survival * is_guaranteed).max(axis=1, keepdims=True)
    start_years = np.where(has_one, np.ceil(starts), 0).astype(np.intp)
    return _DeferredGuarantees(
        is_guaranteed=is_guaranteed,
        has_one=has_one[:, None],
        survival=np.maximum(yearly_survival, survival_to_start),
        key_offsets=_GUARANTEE_YEAR_OFFSET * start_years,
    )
