"""A portfolio under a stress, and under the standard formula's shocks (Regulation 2015/35, articles 137 to 143)."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.liabilities.liability import MASS_LAPSE, LifeLosses
from alm_cli.liabilities.life.expected import policy_values
from alm_cli.liabilities.life.schedule import Portfolio
from alm_cli.scenarios.risk import Stress

_MORTALITY, _LONGEVITY, _CATASTROPHE = 0.15, -0.2, 0.0015
_EXPENSES, _EXPENSE_INFLATION = 0.1, 0.01
_LAPSES, _LARGEST_FALL = 0.5, 0.2


def stressed_portfolio(portfolio: Portfolio, stress: Stress) -> Portfolio:
    """Itself, if the stress changes nothing that it has. Stresses that change the same things give the same one."""
    running = portfolio.running
    lapses, expenses = stress.lapses * (running.lapses is not None), stress.expenses * running.has_expenses
    inflation = stress.inflation if portfolio.indices or running.per_policy is not None else 0.0
    changes = stress.mortality, lapses, expenses, inflation
    return _changed(portfolio, *changes) if any(changes) else portfolio


@lru_cache(32)
def _changed(portfolio: Portfolio, mortality: float, lapses: float, expenses: float, inflation: float) -> Portfolio:
    running, prices = portfolio.running, Stress(FlatCurve(0.0, "annual"), inflation=inflation)
    running = replace(
        running,
        lapses=None if running.lapses is None else np.minimum(running.lapses * (1 + lapses), 1),
        per_policy=None if running.per_policy is None else running.per_policy * (1 + expenses),
        of_premium=None if running.of_premium is None else running.of_premium * (1 + expenses),
        expense_inflation=running.expense_inflation + inflation,
    )
    indices = tuple(replace(bounded, index=bounded.index.stressed(prices)) for bounded in portfolio.indices)
    basis = replace(portfolio.basis, multiplier=portfolio.basis.multiplier * (1 + mortality))
    return replace(portfolio, basis=basis, running=running, indices=indices)


@lru_cache(16)
def life_losses(portfolio: Portfolio, curve: Curve) -> LifeLosses:
    policies, running = portfolio.policies, portfolio.running
    values = policy_values(portfolio, curve.discount)["central_estimate"]

    def losses(shocked: Portfolio) -> Vector:
        return np.asarray(policy_values(shocked, curve.discount)["central_estimate"] - values)

    def harm(shocked: Portfolio) -> float:
        return float(np.maximum(losses(shocked), 0).sum())

    found = LifeLosses(
        longevity=harm(_changed(portfolio, _LONGEVITY, 0, 0, 0)),
        premiums=float(
            policies.count
            @ (
                policies.premium
                * policies.frequency
                * (policies.in_force * policies.frequency < policies.premium_periods)
            )
        ),
    )
    if not (policies.pays_annuity & (policies.premium == 0)).all():
        pandemic = replace(portfolio, basis=replace(portfolio.basis, next_years_extra=_CATASTROPHE))
        found = found._replace(mortality=harm(_changed(portfolio, _MORTALITY, 0, 0, 0)), catastrophe=harm(pandemic))
    if running.has_expenses:
        dearer = _changed(portfolio, 0, 0, _EXPENSES, 0)
        growth = running.expense_inflation + _EXPENSE_INFLATION
        found = found._replace(
            expense=float(losses(replace(dearer, running=replace(dearer.running, expense_inflation=growth))).sum())
        )
    can_lapse, paid = ~policies.pays_annuity, np.zeros(len(values))
    if running.lapses is not None:
        fewer = replace(running, lapses=running.lapses - np.minimum(_LAPSES * running.lapses, _LARGEST_FALL))
        found = found._replace(
            lapses_up=harm(_changed(portfolio, 0, _LAPSES, 0, 0)), lapses_down=harm(replace(portfolio, running=fewer))
        )
        can_lapse |= policies.in_force * policies.frequency < policies.deferred_periods
        if running.surrender_values is not None:
            year = np.maximum(np.ceil(policies.in_force - 1e-9) - 1, 0).astype(np.intp)
            paid = policies.count * policies.benefit * running.surrender_values.take(year, mode="clip")
    return found._replace(mass_lapse=MASS_LAPSE * float(np.maximum(paid - values, 0) @ can_lapse))
