"""The terms of policies."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.scenarios.indices import Index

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
    is_alive: Mask
    """False for a policy that goes on paying after its member's death. Only a portfolio that has aged has such rows."""
    row: Indices
    """Among those that were read."""

    @classmethod
    def joined(cls, parts: Sequence["Policies"]) -> "Policies":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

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
    block_index: Index | None = None
    """The price index that multiplies all the block's payments, if there is one."""
    has_own_inflation: bool = False
    """Whether the spec gives the expenses' inflation, which then stands in place of what that index expects."""

    @property
    def follows_its_block(self) -> bool:
        """Whether expenses grow with the block's price index, and with nothing else."""
        return bool(self.block_index) and not self.has_own_inflation

    def expense_growth(self, times: Vector) -> Vector:
        """What expenses per policy have grown by at each time, before the block's own indexation."""
        growth: Vector = (1 + self.expense_inflation) ** times
        return growth / self.block_index.expected(times) if self.block_index and self.has_own_inflation else growth

    def dearer(self, factor: float) -> "Running":
        per_policy = None if self.per_policy is None else self.per_policy * factor
        of_premium = None if self.of_premium is None else self.of_premium * factor
        return replace(self, per_policy=per_policy, of_premium=of_premium)

    def aged(self, years: float) -> "Running":
        if self.per_policy is None:
            return self
        return replace(self, per_policy=self.per_policy * self.expense_growth(np.array([years])))

    @property
    def has_expenses(self) -> bool:
        return self.per_policy is not None or self.of_premium is not None
