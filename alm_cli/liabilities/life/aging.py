"""A portfolio on a later day, if deaths, lapses and inflation have been as expected."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.liabilities.life.cohort import member_survival, spouse_survival
from alm_cli.liabilities.life.policies import HALF_A_DAY, Policies
from alm_cli.liabilities.life.schedule import Portfolio


def aged_portfolio(portfolio: Portfolio, years: float) -> Portfolio:
    """Each row keeps the lives that are expected to be left.

    Where a death does not end the payments, as with a spouse or a guarantee, the dead get a row of their own.
    """
    policies = portfolio.policies.take(np.flatnonzero(_outlasts(portfolio, years)))
    basis = portfolio.basis
    on_the_day = np.array([years])
    alive = member_survival(basis, policies, on_the_day)[:, 0]
    lives = policies.count * _persistence(portfolio, policies, years)
    has_spouse = policies.spouse_share > 0
    married = np.where(has_spouse, spouse_survival(basis, policies, on_the_day)[:, 0], policies.married)
    later = replace(
        policies,
        in_force=policies.in_force + years,
        benefit=policies.benefit * _indexation_so_far(portfolio, policies, years),
        married=married,
        spouse_age=policies.spouse_age + years * has_spouse,
    )

    is_guaranteed = policies.guaranteed_until / policies.frequency > later.in_force + HALF_A_DAY
    has_started = policies.deferred_periods / policies.frequency < later.in_force - HALF_A_DAY
    at_start = np.where(is_guaranteed & has_started, _alive_at_start(portfolio, policies), alive)
    pays_for_certain = np.array([contract.certain.any() for contract in portfolio.contracts] + [False])[
        policies.contract
    ]
    dead = replace(later, is_alive=np.zeros(len(lives), bool))
    parts = [
        replace(later, count=lives * alive),
        replace(dead, count=lives * (at_start - alive)),
        replace(
            dead,
            count=lives * (1 - at_start) * (has_spouse | pays_for_certain),
            guaranteed_until=np.zeros_like(dead.guaranteed_until),
        ),
    ]
    left = Policies.joined([part.take(np.flatnonzero(part.count > 1e-12 * policies.count)) for part in parts])
    return replace(
        portfolio,
        policies=replace(left, row=np.arange(len(left.count))),
        basis=basis.aged(years),
        running=portfolio.running.aged(years),
        counts_are_expected=True,
    )


def _outlasts(portfolio: Portfolio, years: float) -> Mask:
    policies = portfolio.policies
    ends = np.array([contract.times[-1] for contract in portfolio.contracts] + [np.nan])[policies.contract]
    ends = np.where(policies.contract < 0, policies.last_period / policies.frequency, ends)
    return np.asarray(policies.in_force + years < ends - HALF_A_DAY)


def _periods_ended(policies: Policies, years: float) -> Indices:
    """How many of each policy's periods have ended this much later, counting one that ends on the day."""
    return np.floor((policies.in_force + years + HALF_A_DAY) * policies.frequency).astype(np.intp)


def _persistence(portfolio: Portfolio, policies: Policies, years: float) -> Vector:
    """The chance of not lapsing. Lapses come at each period's end but the last, and only before an annuity starts."""
    lapses = portfolio.running.lapses
    staying = np.ones(len(policies.count))
    if lapses is None or not len(staying):
        return staying
    first = _periods_ended(policies, 0.0) + 1
    ends = np.where(policies.pays_annuity, policies.deferred_periods, policies.last_period)
    last = np.minimum(_periods_ended(policies, years), ends - 1)
    for passed in range(int((last - first).max()) + 1):
        period = first + passed
        rate = lapses.take((period - 1) // policies.frequency, mode="clip")
        staying *= np.where(period <= last, (1 - rate) ** (1 / policies.frequency), 1)
    return staying


def _indexation_so_far(portfolio: Portfolio, policies: Policies, years: float) -> Vector:
    """What inflation has raised each benefit by, at the anniversaries on the way."""
    growth = np.ones(len(policies.count))
    this_year = _periods_ended(policies, 0.0) // policies.frequency
    raises = _periods_ended(policies, years) // policies.frequency - this_year
    for number, index in enumerate(portfolio.indices):
        for count in range(1, raises.max(initial=0) + 1):
            rows = (policies.indexation == number) & (raises >= count)
            growth[rows] *= index.increases((this_year + count - policies.in_force)[rows])
    return growth


def _alive_at_start(portfolio: Portfolio, policies: Policies) -> Vector:
    """The chance that each member is alive when the annuity starts, which brings its guarantee into force."""
    starts = np.maximum(policies.deferred_periods / policies.frequency - policies.in_force, 0)
    alive = policies.is_alive.astype(float)
    alive[starts == 0] = 1.0
    for start in np.unique(starts[(starts > 0) & (policies.guaranteed_until > 0)]).tolist():
        rows = np.flatnonzero(starts == start)
        alive[rows] = member_survival(portfolio.basis, policies.take(rows), np.array([start]))[:, 0]
    return alive
