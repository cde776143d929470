"""A portfolio under a stress; and each policy's value on later dates, with a stress applied from then on.

A policy's payments are strands, each of which lasts as long as some life does. The value of a strand after a date, for
those who are expected to be left then, is its stressed value times the chance of reaching that date on the base
assumptions, over that chance under the stress. So one projection for each stress serves every date.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Mask, Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.liability import PolicyValues
from alm_cli.liabilities.life.cohort import Cohort, member_survival, spouse_survival
from alm_cli.liabilities.life.policies import HALF_A_DAY
from alm_cli.liabilities.life.schedule import Portfolio
from alm_cli.scenarios.indices import Indices
from alm_cli.scenarios.stress import NO_STRESS, Stress


def changes_in(portfolio: Portfolio, stress: Stress) -> Stress:
    """The part of a stress to assumptions that the portfolio feels."""
    running = portfolio.running
    felt = Stress(mortality=stress.mortality, extra_deaths=stress.extra_deaths)
    if running.lapses is not None and stress.lapses:
        felt = replace(felt, lapses=stress.lapses, largest_fall_in_lapses=stress.largest_fall_in_lapses)
    if running.has_expenses:
        felt = replace(felt, expenses=stress.expenses)
    if running.per_policy is not None:
        inflation = 0.0 if running.follows_its_block else stress.inflation
        felt = replace(felt, expense_inflation=stress.expense_inflation + inflation)
    return felt


def stressed_portfolio(portfolio: Portfolio, stress: Stress) -> Portfolio:
    running, basis = portfolio.running, portfolio.basis
    lapses = running.lapses
    if lapses is not None:
        lapses = np.minimum(lapses + np.maximum(lapses * stress.lapses, -stress.largest_fall_in_lapses), 1)
    running = replace(
        running.dearer(1 + stress.expenses),
        lapses=lapses,
        expense_inflation=running.expense_inflation + stress.expense_inflation,
    )
    basis = replace(
        basis,
        multiplier=basis.multiplier * (1 + stress.mortality),
        next_years_extra=basis.next_years_extra + stress.extra_deaths,
    )
    return replace(portfolio, basis=basis, running=running)


def repriced_portfolio(portfolio: Portfolio, indices: Indices) -> Portfolio:
    """The portfolio with another market's expected inflation."""
    running = portfolio.running
    bounded = tuple(replace(own, index=indices.counterpart(own.index)) for own in portfolio.indices)
    if running.block_index:
        running = replace(running, block_index=indices.counterpart(running.block_index))
    return replace(portfolio, indices=bounded, running=running)


def policy_values_from(
    portfolio: Portfolio, stresses: Sequence[Stress], curve: Curve, dates: Vector
) -> Iterator[PolicyValues]:
    felt = [changes_in(portfolio, stress) for stress in stresses]
    projections = [_Projection(portfolio, stress) if stress != NO_STRESS else None for stress in felt]
    for times, cohort in portfolio.cohorts():
        base = _Strands(cohort, times, curve, dates[dates < times[-1] + HALF_A_DAY])
        stressed = [projection.next_values(base) if projection else base.values for projection in projections]
        figures = [base.values, *stressed, _surrender_strain(portfolio, base)]
        totals = np.zeros((len(figures), len(cohort.survival), len(dates)))
        totals[:, :, : len(base.dates)] = np.array(figures) * cohort.policies.count[:, None]
        yield PolicyValues(cohort.policies.row, totals[0], list(totals[1:-1]), totals[-1])


class _Projection:
    """A portfolio's cohorts under one stress. They come in the same order as on the base assumptions."""

    def __init__(self, portfolio: Portfolio, stress: Stress) -> None:
        self._is_for_one_year = bool(stress.extra_deaths)
        inflation = 1 + portfolio.running.expense_inflation
        self._extra_inflation = float(np.log1p(stress.expense_inflation / inflation))
        lasting = stressed_portfolio(portfolio, replace(stress, extra_deaths=0.0, expense_inflation=0.0))
        self._lasting = None if replace(stress, extra_deaths=0.0) == NO_STRESS else lasting.cohorts()
        if self._is_for_one_year:
            self._first_year = _with_basis(lasting, next_years_extra=stress.extra_deaths).cohorts()
            self._every_year = _with_basis(lasting, every_years_extra=stress.extra_deaths).cohorts()

    def next_values(self, base: "_Strands") -> Matrix:
        """The stressed values of the next cohort, whose strands on the base assumptions are given."""
        lasting = base.of(next(self._lasting)[1]) if self._lasting else base
        values = lasting.values_for(base)
        if self._extra_inflation:
            values = values + lasting.extra_expenses(base, self._extra_inflation)
        if self._is_for_one_year:
            extra = base.of(next(self._every_year)[1]).values_for_a_year(lasting, base) - lasting.values_for(base)
            extra[:, 0] = (next(self._first_year)[1].means - lasting.cohort.means) @ base.discount
            values = values + extra
        return values


def _with_basis(portfolio: Portfolio, next_years_extra: float = 0.0, every_years_extra: float = 0.0) -> Portfolio:
    basis = replace(portfolio.basis, next_years_extra=next_years_extra, every_years_extra=every_years_extra)
    return replace(portfolio, basis=basis)


class _Strands:
    """One life of each of a cohort's rows, with a column for each date. The dates are whole years from 0."""

    def __init__(self, cohort: Cohort, times: Vector, curve: Curve, dates: Vector) -> None:
        self.cohort = cohort
        self.times = times
        self.dates = dates
        self.curve = curve
        self.discount = curve.discount(times)
        self._next = np.where(dates > 0, np.searchsorted(times, dates + HALF_A_DAY), 0)
        columns = np.arange(len(times))[:, None]
        self._after = self.discount[:, None] * (columns >= self._next)
        self._on_the_day = self.discount[:, None] * ((abs(times[:, None] - dates) <= HALF_A_DAY) & (dates > 0))

    def of(self, cohort: Cohort) -> "_Strands":
        """The strands of the same policies on other assumptions."""
        other = object.__new__(_Strands)
        shared = ("times", "dates", "curve", "discount", "_next", "_after", "_on_the_day")
        vars(other).update({name: getattr(self, name) for name in shared}, cohort=cohort)
        return other

    def _last_before(self, chances: Matrix) -> Matrix:
        """The chances at the last payment time up to each date, which are 1 before the first."""
        return np.where(self._next > 0, chances[:, np.maximum(self._next - 1, 0)], 1.0)

    @cached_property
    def _alive(self) -> Matrix:
        return member_survival(self.cohort.basis, self.cohort.policies, self.dates)

    @cached_property
    def _persisting(self) -> Matrix | float:
        return 1.0 if self.cohort.persisting is None else self._last_before(self.cohort.persisting)

    @property
    def in_force(self) -> Matrix:
        return self._alive * self._persisting

    @cached_property
    def _guarantee(self) -> tuple[Mask, Matrix] | None:
        """Which payments are guaranteed, and on each date the chance that the guarantee can still apply."""
        policies = self.cohort.policies
        if not policies.guaranteed_until.any():
            return None
        periods = np.rint((policies.in_force[:, None] + self.times) * policies.frequency[:, None])
        is_guaranteed = (periods > policies.deferred_periods[:, None]) & (periods <= policies.guaranteed_until[:, None])
        at_start = self.cohort.survival[np.arange(len(periods)), is_guaranteed.argmax(axis=1)]
        return is_guaranteed, np.maximum(self._alive, at_start[:, None])

    def _strands(self, member: Matrix, to_spouse: Matrix | float) -> list[tuple[Matrix, Matrix]]:
        """Expected payments, each beside the chance on each date that the lives on which they rest are left.

        `member` is paid under the member's policy, and `to_spouse` to a spouse who has outlived the member.
        """
        cohort = self.cohort
        parts = [(member, self._alive)]
        if self._guarantee:
            is_guaranteed, can_apply = self._guarantee
            parts = [(member * ~is_guaranteed, self._alive), (member * is_guaranteed, can_apply)]
        strands = [(amounts, alive * self._persisting) for amounts, alive in parts]
        if cohort.spouse is None:
            return strands
        pension = to_spouse * cohort.spouse
        joint = -pension * cohort.survival
        strands.append((pension, self._spouse))
        if not self._guarantee:
            return [*strands, (joint, self._spouse * self._alive)]
        during = (joint * is_guaranteed, self._spouse * can_apply)
        return [*strands, (joint * ~is_guaranteed, self._spouse * self._alive), during]

    @cached_property
    def _spouse(self) -> Matrix:
        return spouse_survival(self.cohort.basis, self.cohort.policies, self.dates)

    @cached_property
    def _tails(self) -> list[tuple[Matrix, Matrix]]:
        """Each strand's value after each date, beside its chance of lasting to that date."""
        cohort = self.cohort
        member = cohort.death_claims + cohort.in_force * cohort.if_alive + cohort.surrenders
        tails = [(amounts @ self._after, chance) for amounts, chance in self._strands(member, cohort.to_spouse)]
        in_advance = cohort.if_alive if cohort.policies.contract[0] >= 0 else cohort.expenses - cohort.premiums
        on_the_day = (cohort.in_force * in_advance) @ self._on_the_day
        tails[0] = (tails[0][0] + on_the_day - self._claims_outstanding, tails[0][1])
        return tails

    @property
    def _claims_outstanding(self) -> Matrix | float:
        """The claims that are still to be paid for deaths before each date. They are no longer business in force."""
        if not self.cohort.on_death.any():
            return 0.0
        is_due = (self._next < len(self.times)) & (self.dates > 0)
        columns = np.minimum(self._next, len(self.times) - 1)
        deaths = (self._last_before(self.cohort.survival) - self._alive) * self._persisting
        return np.asarray(deaths * self.cohort.on_death[:, columns] * self.discount[columns] * is_due)

    @cached_property
    def _certain(self) -> Matrix:
        sizes = self.cohort.policies.benefit
        shares = sizes / (float(self.cohort.policies.count @ sizes) or 1)
        return np.outer(shares, self.cohort.certain @ (self._after + self._on_the_day))

    @cached_property
    def values(self) -> Matrix:
        return sum((tail for tail, _ in self._tails), self._certain)

    def _rescaled(self, base: "_Strands") -> list[Matrix]:
        """For each strand, its chance of lasting to each date on the base assumptions, over that on these."""
        return [_ratio(theirs, ours) for (_, ours), (_, theirs) in zip(self._tails, base._tails, strict=True)]

    def values_for(self, base: "_Strands") -> Matrix:
        """The values on these assumptions from each date on, for the lives that the base assumptions leave then."""
        if base is self:
            return self.values
        parts = (tail * ratio for (tail, _), ratio in zip(self._tails, self._rescaled(base), strict=True))
        return sum(parts, self._certain)

    def values_for_a_year(self, afterwards: "_Strands", base: "_Strands") -> Matrix:
        """As `values_for`, if these assumptions hold for a year from each date, and others `afterwards`."""
        values = self._certain
        for (tail, chance), (later, later_chance), ratio in zip(
            self._tails, afterwards._tails, self._rescaled(base), strict=True
        ):
            change = np.zeros_like(tail)
            change[:, :-1] = (later * _ratio(chance, later_chance) - tail)[:, 1:]
            values = values + (tail + change) * ratio
        return values

    def extra_expenses(self, base: "_Strands", force: float) -> Matrix:
        """What it adds if expenses per policy grow faster, at this force, from each date on."""
        cohort = self.cohort
        growth = self._after * np.expm1(force * (self.times[:, None] - self.dates))
        strands = self._strands(
            cohort.in_force * cohort.upkeep, np.where(np.asarray(cohort.to_spouse) > 0, cohort.upkeep, 0.0)
        )
        parts = ((amounts @ growth) * ratio for (amounts, _), ratio in zip(strands, self._rescaled(base), strict=True))
        return sum(parts, np.zeros((1, 1)))


def _ratio(first: Matrix, second: Matrix) -> Matrix:
    return np.asarray(np.divide(first, second, out=np.ones_like(first), where=second > 1e-200))


def _surrender_strain(portfolio: Portfolio, base: _Strands) -> Matrix:
    """Any policy can lapse but an annuity, which can only in deferment and if the block has lapses."""
    policies, running = base.cohort.policies, portfolio.running
    in_force = policies.in_force[:, None] + base.dates
    can_lapse = np.broadcast_to(~policies.pays_annuity[:, None], in_force.shape)
    paid: Matrix | float = 0.0
    if running.lapses is not None:
        periods = in_force * policies.frequency[:, None]
        can_lapse = can_lapse | (periods < policies.deferred_periods[:, None])
        can_lapse = can_lapse & (in_force < (policies.last_period / policies.frequency)[:, None] - HALF_A_DAY)
    if running.lapses is not None and running.surrender_values is not None:
        years = np.maximum(np.ceil(in_force - 1e-9) - 1, 0).astype(np.intp)
        each = policies.benefit[:, None] * running.surrender_values.take(years, mode="clip")
        paid = each * base.in_force * base.curve.discount(base.dates)
    return np.asarray((paid - base.values) * can_lapse)
