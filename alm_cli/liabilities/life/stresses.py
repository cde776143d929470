"""A portfolio under a stress to its assumptions, or in another market."""

from dataclasses import replace

import numpy as np

from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.scenarios.indices import MarketIndices
from alm_cli.scenarios.stress import Stress


def applicable_stress(portfolio: PolicyPortfolio, stress: Stress) -> Stress:
    """The part of a stress that changes assumptions which this portfolio has."""
    assumptions = portfolio.lapses_and_expenses
    applicable = Stress(mortality=stress.mortality, extra_deaths=stress.extra_deaths)
    if assumptions.has_lapses and stress.lapses:
        applicable = replace(applicable, lapses=stress.lapses, largest_fall_in_lapses=stress.largest_fall_in_lapses)
    if assumptions.has_expenses:
        applicable = replace(applicable, expenses=stress.expenses)
    if assumptions.expenses_per_policy is not None:
        # Expenses that follow the block's index feel a change in inflation through that index.
        general_inflation = 0.0 if assumptions.expenses_follow_block_index else stress.inflation
        applicable = replace(applicable, expense_inflation=stress.expense_inflation + general_inflation)
    return applicable


def stressed_portfolio(portfolio: PolicyPortfolio, stress: Stress) -> PolicyPortfolio:
    """The portfolio with its mortality, lapses and expenses as a stress leaves them."""
    assumptions = portfolio.lapses_and_expenses
    lapse_rates = assumptions.lapse_rates
    if lapse_rates is not None:
        changes = np.maximum(lapse_rates * stress.lapses, -stress.largest_fall_in_lapses)
        lapse_rates = np.minimum(lapse_rates + changes, 1)
    lapses_and_expenses = replace(
        assumptions.with_expenses_scaled(1 + stress.expenses),
        lapse_rates=lapse_rates,
        expense_inflation=assumptions.expense_inflation + stress.expense_inflation,
    )

    mortality = replace(
        portfolio.mortality,
        multiplier=portfolio.mortality.multiplier * (1 + stress.mortality),
        extra_rate_next_year=portfolio.mortality.extra_rate_next_year + stress.extra_deaths,
    )
    return replace(portfolio, mortality=mortality, lapses_and_expenses=lapses_and_expenses)


def repriced_portfolio(portfolio: PolicyPortfolio, indices: MarketIndices) -> PolicyPortfolio:
    """The portfolio with another market's expected inflation. It is the same object if that changes nothing."""
    assumptions = portfolio.lapses_and_expenses
    indices_in_use = [bounded.index for bounded in portfolio.price_indices]
    if assumptions.block_index:
        indices_in_use.append(assumptions.block_index)
    if all(indices.counterpart(index) is index for index in indices_in_use):
        return portfolio

    price_indices = tuple(
        replace(bounded, index=indices.counterpart(bounded.index)) for bounded in portfolio.price_indices
    )
    if assumptions.block_index:
        assumptions = replace(assumptions, block_index=indices.counterpart(assumptions.block_index))
    return replace(portfolio, price_indices=price_indices, lapses_and_expenses=assumptions)
