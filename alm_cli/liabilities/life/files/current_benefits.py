"""Benefits that a policy file gives as today's amount, rather than as the amount at the start."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.liabilities.life.files.policy_columns import A_CENT, PolicyColumns
from alm_cli.liabilities.life.policies import HALF_A_DAY, Policies
from alm_cli.loaders.text import as_yaml


def with_current_benefits(columns: PolicyColumns, policies: Policies) -> Policies:
    """Fills in the benefit at the start, where the file gives the next payment instead.

    After k whole years of cover, benefit at the start = next payment / (1 + growth) ** k - k * step.
    """
    current = _read_current_benefits(columns, policies)
    periods_ended = np.floor((policies.years_in_force + HALF_A_DAY) * policies.frequency)
    years_covered = np.maximum(periods_ended - policies.deferred_periods, 0) // policies.frequency
    at_start = current / (1 + policies.benefit_growth) ** years_covered - policies.benefit_step * years_covered

    lacks_current = np.isnan(current)
    _warn_if_meant_as_current(columns, policies, lacks_current & policies.pays_annuity & (years_covered > 0))
    return replace(policies, benefit=np.where(lacks_current, policies.benefit, at_start))


def _read_current_benefits(columns: PolicyColumns, policies: Policies) -> Vector:
    """The next payment, or NaN. Each row must give either this or its benefit at the start, and not both."""
    per_period = columns.amount("current_benefit")
    yearly = columns.amount("current_annual_benefit")
    columns.refuse(
        "current_annual_benefit",
        (yearly > 0) & ~policies.pays_annuity,
        "{} is a yearly amount, which only an annuity has. Use current_benefit.",
    )
    from_yearly = yearly / policies.frequency
    current = columns.either("current_benefit", per_period, "current_annual_benefit", from_yearly, tolerance=A_CENT)

    has_benefit = ~np.isnan(policies.benefit)
    has_current = ~np.isnan(current)
    columns.refuse(
        "benefit",
        ~has_benefit & ~has_current,
        "this policy has no benefit. Fill it in, or name its column."
        + columns.product.cure_by_adding("columns: {benefit: HEADING}"),
    )
    columns.refuse(
        "current_benefit",
        has_benefit & has_current,
        "{} stands beside a benefit at the start. Name one of them under ignore.",
    )
    return current


def _warn_if_meant_as_current(columns: PolicyColumns, policies: Policies, is_in_payment: Mask) -> None:
    """Warns that the benefit of a growing annuity in payment may be today's amount, unless the spec maps its column."""
    column = columns.column("benefit")
    grows = (policies.benefit_growth != 0) | (policies.benefit_step > 0)
    is_doubtful = is_in_payment & (grows | policies.is_indexed)
    if not is_doubtful.any() or column.name in column.source.options.columns:
        return
    current_name = "current_annual_benefit" if column.name == "annual_benefit" else "current_benefit"
    cures = [f"columns: {{{name}: {as_yaml(column.heading)}}}" for name in (current_name, column.name)]
    taken_as = "the first payment, and is grown from the annuity's start" if grows.any() else "the next payment"
    column.warn(
        f"it is taken as {taken_as}. Say whether it is today's amount, or is as taken." + column.cure_by_adding(*cures)
    )
