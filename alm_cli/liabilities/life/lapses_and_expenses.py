"""The assumptions on how policies lapse, and on what they cost to run."""

from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.scenarios.index import Index


@dataclass(frozen=True, eq=False)
class LapsesAndExpenses:
    """A block's lapses and expenses. Each vector has a figure for each policy year, and its last carries on."""

    lapse_rates: Vector | None = None
    """The yearly rates of lapse."""
    surrender_values: Vector | None = None
    """The amount paid on a lapse, as a share of the benefit."""
    expenses_per_policy: Vector | None = None
    """The expenses of one policy for a year, in today's money."""
    expenses_of_premium: Vector | None = None
    """The expenses that are a share of each premium."""
    expense_inflation: float = 0.0
    block_index: Index | None = None
    """The price index that multiplies all the block's payments, if there is one."""
    has_own_inflation: bool = False
    """Whether the spec gives the expenses' inflation, which then stands in place of what that index expects."""

    @property
    def has_lapses(self) -> bool:
        return self.lapse_rates is not None

    @property
    def has_expenses(self) -> bool:
        return self.expenses_per_policy is not None or self.expenses_of_premium is not None

    @property
    def expenses_follow_block_index(self) -> bool:
        """Whether expenses grow with the block's price index, and with nothing else."""
        return bool(self.block_index) and not self.has_own_inflation

    def expense_growth(self, times: Vector) -> Vector:
        """The factor by which expenses per policy have grown at each time, before the block's own indexation."""
        growth: Vector = (1 + self.expense_inflation) ** times
        if self.block_index and self.has_own_inflation:
            return growth / self.block_index.expected(times)
        return growth

    def with_expenses_scaled(self, factor: float) -> "LapsesAndExpenses":
        per_policy = None if self.expenses_per_policy is None else self.expenses_per_policy * factor
        of_premium = None if self.expenses_of_premium is None else self.expenses_of_premium * factor
        return replace(self, expenses_per_policy=per_policy, expenses_of_premium=of_premium)

    def aged(self, years: float) -> "LapsesAndExpenses":
        """The same assumptions, with expenses in the money of a later day."""
        if self.expenses_per_policy is None:
            return self
        growth = self.expense_growth(np.array([years]))
        return replace(self, expenses_per_policy=self.expenses_per_policy * growth)
