"""The accounts of a test in one named scenario: its lowest surplus, its dividends, and the year-by-year table."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.findings import Detail, Figure, Finding, figure
from alm_cli.measures.adequacy.investment_year import CashFlowTest, StepAccounts

_BALANCES = ("assets", "liabilities")
"""The columns that are read at each year's end. The others are added up over the year."""
_SMALL_SHARE_OF_BOOK = 1e-5
_ROUNDING_SHARE_OF_BOOK = 1e-9


@dataclass(frozen=True, eq=False)
class ScenarioAccounts:
    """A test on a single path, with its accounts at every step."""

    test: CashFlowTest
    scenario: str
    method: str
    tax_rate: float
    book_size: float
    """The gross value of the liabilities, which sets the scale of small amounts."""

    def report(self, with_dividends: bool) -> Iterator[Finding]:
        yield self._lowest_surplus()
        columns = dict(self._columns)
        if with_dividends:
            columns["dividends"] = self._dividends()
            yield self._dividend_value(columns["dividends"])
        yield self._yearly_table(columns)

    @property
    def _times(self) -> Vector:
        return self.test.rates.times[self.test.step_points]

    @cached_property
    def _columns(self) -> dict[str, Vector]:
        """Each item of the accounts, with an entry for each step."""
        by_step_and_item = np.array(self.test.accounts(self.tax_rate))[..., 0]
        return dict(zip(StepAccounts._fields, by_step_and_item.T, strict=True))

    @property
    def _book_surplus(self) -> Vector:
        return self._columns["assets"] - self._columns["liabilities"]

    @cached_property
    def _accumulation_factors(self) -> Vector:
        """What 1 more of cash at each step adds at the horizon. Each step's addition is tried on a path of its own."""
        small_amount = _SMALL_SHARE_OF_BOOK * self.book_size
        with_more_cash = self.test.surplus(self.tax_rate, added_cash=small_amount * np.eye(len(self._times)))
        accumulated_surplus = self._columns["assets"][-1]
        factors: Vector = (with_more_cash - accumulated_surplus) / small_amount
        return factors

    @property
    def _least_sound_surplus(self) -> float:
        """The surplus below which it is negative by more than rounding error."""
        return -_ROUNDING_SHARE_OF_BOOK * self.book_size

    def _lowest_surplus(self) -> Figure:
        negative_times = self._times[self._book_surplus < self._least_sound_surplus]
        note = ""
        if len(negative_times):
            note = f"The book surplus is negative on the way, first at {negative_times[0]:.4g} years."
        return figure("lowest_surplus", self.method, float(self._book_surplus.min()), scenario=self.scenario, note=note)

    def _dividends(self) -> Vector:
        """The dividend at each step, if today's book surplus and all later earnings are paid out."""
        surplus_today = self._book_surplus[0]
        accounts = self.test.accounts(self.tax_rate, added_cash=np.array([[-surplus_today]]), pays_dividends=True)
        return np.append(surplus_today, [step.earnings[0] for step in accounts[1:]])

    def _dividend_value(self, dividends: Vector) -> Figure:
        """The dividends accumulated to the horizon and discounted back to today, both after tax."""
        factors = self._accumulation_factors
        policy = self.test.policy
        note = ""
        if policy.borrowing_spread or policy.sells_before_borrowing:
            note = "Borrowing or sales make this differ from the cash-flow surplus, since factors then do not add."
        value = dividends @ factors / factors[0]
        return figure("dividend_value", self.method, value, scenario=self.scenario, note=note)

    def _yearly_table(self, columns: dict[str, Vector]) -> Detail:
        """The accounts by year, with the factors that carry 1 more of cash to the horizon and back to today."""
        years = np.ceil(self._times - MINUTE)
        first_steps = np.flatnonzero(np.diff(years, prepend=-1))
        last_steps = np.append(first_steps[1:], len(years)) - 1
        flows = {name: column for name, column in columns.items() if name not in _BALANCES}
        factors = self._accumulation_factors
        lowest_surpluses = np.minimum.reduceat(self._book_surplus, first_steps)
        return Detail(
            "adequacy",
            {
                "scenario": [self.scenario] * len(last_steps),
                "method": [self.method] * len(last_steps),
                "time": self._times[last_steps],
                **{name: np.add.reduceat(column, first_steps) for name, column in flows.items()},
                **{name: columns[name][last_steps] for name in _BALANCES},
                "surplus": self._book_surplus[last_steps],
                "accumulation_factor": factors[last_steps],
                "discount_factor": factors[last_steps] / factors[0],
                "flag": ["negative surplus" if low < self._least_sound_surplus else "" for low in lowest_surpluses],
            },
        )
