"""The terms of policies."""

from dataclasses import dataclass, fields, replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR

HALF_A_DAY = 0.5 / DAYS_PER_YEAR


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
    guaranteed_until: Indices
    """The last period of an annuity that is paid whether or not the life survives; or 0."""
    indexation: Indices
    """Which of the portfolio's indices the benefit follows; or -1."""
    spouse_share: Vector
    married: Vector
    """The chance that there is a spouse."""
    spouse_table: Indices
    spouse_age: Vector
    """Today."""
    row: Indices
    """Among those that were read."""

    def take(self, rows: Indices) -> "Policies":
        return Policies(*(getattr(self, field.name)[rows] for field in fields(self)))

    def grouped(self) -> "Policies":
        """Like policies as one entry, in an order that does not depend on the file's."""
        terms = np.array([getattr(self, field.name) for field in fields(self)[1:-1]], dtype=float)
        order = np.lexsort(terms)
        starts = np.flatnonzero(np.append(True, np.diff(terms[:, order]).any(axis=0)))
        return replace(self.take(order[starts]), count=np.add.reduceat(self.count[order], starts))


@dataclass(frozen=True, eq=False)
class Running:
    """How policies lapse and what they cost to run. Each figure is by policy year, and its last carries on."""

    lapses: Vector | None = None
    surrender_values: Vector | None = None
    """As a share of the benefit."""
    per_policy: Vector | None = None
    """Expenses a year."""
    of_premium: Vector | None = None
    expense_inflation: float = 0.0

    @property
    def has_expenses(self) -> bool:
        return self.per_policy is not None or self.of_premium is not None
