"""The terms of policies."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.liabilities.life.mortality_basis import Lives

HALF_A_DAY = 0.5 / DAYS_PER_YEAR
"""Times that are closer than this, in years, are on the same day."""
STANDARD_PRODUCT = -1
"""The `contract` of a policy that is none of the user's own contracts."""
NOT_INDEXED = -1
"""The `indexation` of a policy whose benefit follows no price index."""


@dataclass(frozen=True, eq=False)
class CustomProduct:
    """A product of the user's own, as amounts of outgo at times from issue.

    The amounts are x, y and z of Jacques and Pansera (2002), equation 4.3, with the opposite sign.
    """

    times: Vector
    certain: Vector
    if_alive: Vector
    on_death: Vector
    """The benefit for a death since the previous time."""


@dataclass(frozen=True, eq=False)
class Policies:
    """The terms of policies, with an entry for each row of the policy file. A row stands for `count` like lives.

    Periods are numbered from 1, starting at issue, with `frequency` of them to a year. Amounts are for one life.
    `grouped` sorts by the fields in this order, so the order decides which life gets which random numbers.
    """

    count: Vector
    table: Indices
    """The position of the member's mortality table in the basis."""
    issue_age: Vector
    years_in_force: Vector
    mortality_multiplier: Vector
    frequency: Indices
    contract: Indices
    """The position of one of the user's own contracts, which `benefit` scales; or `STANDARD_PRODUCT`."""
    benefit: Vector
    """The sum assured, or each annuity payment, before any growth."""
    pays_on_death: Mask
    pays_annuity: Mask
    pays_at_maturity: Mask
    deferred_periods: Indices
    """The number of periods before cover or the annuity starts."""
    last_period: Indices
    benefit_growth: Vector
    """The rate at which the benefit grows in each year after its first."""
    benefit_step: Vector
    """The amount by which the benefit grows in each year after its first."""
    premium: Vector
    """The regular premium for each period."""
    premium_periods: Indices
    single_premium: Vector
    guaranteed_until: Indices
    """The last period of an annuity that is paid whether or not the life survives; or 0."""
    indexation: Indices
    """The position, among the portfolio's price indices, of the one that the benefit follows; or `NOT_INDEXED`."""
    spouse_share: Vector
    """The share of the annuity that goes on to a surviving spouse."""
    proportion_married: Vector
    """The probability that there is a spouse."""
    spouse_table: Indices
    spouse_age: Vector
    """The spouse's age today."""
    is_alive: Mask
    """False for a policy that goes on paying after its member's death. Only a portfolio that has aged has such rows."""
    row: Indices
    """The policy's position among the rows that were read."""

    @classmethod
    def concatenate(cls, parts: Sequence["Policies"]) -> "Policies":
        """The rows of all the parts, in order."""
        columns = []
        for field in fields(cls):
            columns.append(np.concatenate([getattr(part, field.name) for part in parts]))
        return cls(*columns)

    def take(self, rows: Indices) -> "Policies":
        return Policies(*(getattr(self, field.name)[rows] for field in fields(self)))

    def grouped(self) -> "Policies":
        """The policies with one entry for each set of like ones, in an order that does not depend on the file's."""
        term_names = [field.name for field in fields(self) if field.name not in ("count", "row")]
        terms = np.array([getattr(self, name) for name in term_names], dtype=float)
        order = np.lexsort(terms)
        differs_from_previous = np.diff(terms[:, order]).any(axis=0)
        group_starts = np.flatnonzero(np.append(True, differs_from_previous))
        counts = np.add.reduceat(self.count[order], group_starts)
        return replace(self.take(order[group_starts]), count=counts)

    @property
    def row_count(self) -> int:
        return len(self.count)

    @property
    def members(self) -> Lives:
        """The lives on which the policies were written, as against their spouses."""
        return Lives(self.table, self.issue_age, self.years_in_force, self.mortality_multiplier)

    @property
    def attained_age(self) -> Vector:
        return self.issue_age + self.years_in_force

    @property
    def has_spouse(self) -> Mask:
        return self.spouse_share > 0

    @property
    def is_own_contract(self) -> Mask:
        return np.asarray(self.contract != STANDARD_PRODUCT)

    @property
    def is_indexed(self) -> Mask:
        return np.asarray(self.indexation != NOT_INDEXED)

    @property
    def has_fixed_growth(self) -> Mask:
        """Whether the benefit changes each year at a fixed rate or by a fixed amount."""
        return np.asarray((self.benefit_growth != 0) | (self.benefit_step != 0))

    @property
    def has_level_benefit(self) -> Mask:
        """Whether the policy is a standard product whose benefit never changes."""
        return ~(self.has_fixed_growth | self.is_indexed | self.is_own_contract)

    @property
    def next_period(self) -> Indices:
        """The first period of each policy that ends today or later. Period 0 ends at issue."""
        return np.ceil((self.years_in_force - HALF_A_DAY) * self.frequency).astype(np.intp)

    @property
    def lapses_end_period(self) -> Indices:
        """The first period at whose end the policy cannot lapse: its last, or the last of an annuity's deferment."""
        return np.where(self.pays_annuity, self.deferred_periods, self.last_period)

    def years_until(self, period: Indices) -> Vector:
        """The time from today to the end of a period of each policy, which is negative if that is past."""
        return np.asarray(period / self.frequency - self.years_in_force)

    def full_terms(self, contracts: Sequence[CustomProduct]) -> Vector:
        """The years from issue to each policy's last payment."""
        # The last entry is a placeholder for standard products to pick.
        contract_terms = np.array([*(contract.times[-1] for contract in contracts), np.nan])
        return np.where(self.is_own_contract, contract_terms[self.contract], self.last_period / self.frequency)
