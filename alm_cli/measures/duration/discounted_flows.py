"""Figures of fixed payments on the curve that discounts them (Halliwell, sections 2 and 3)."""

from typing import NamedTuple

import numpy as np

from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve


class DiscountedFlows(NamedTuple):
    """Some payments as they will be made, and the curve that discounts them."""

    curve: Curve
    flows: CashFlows

    def modified_money_duration(self) -> float:
        """The fall in value per unit rise in annual zero rates: the sum of present value * time / (1 + rate)."""
        times = self.flows.times
        modified_durations = times / (1 + self.curve.zero_rate(times, "annual"))
        return self.curve.value(CashFlows(times, self.flows.amounts * modified_durations))

    def investment_income(self) -> float:
        """The present value of the interest that is earned on the amount still unpaid (section 3)."""
        unpaid_amounts = np.cumsum(self.flows.amounts[::-1])[::-1]
        falls_in_discount_factor = -np.diff(self.curve.discount(self.flows.times), prepend=1.0)
        return float(falls_in_discount_factor @ unpaid_amounts)

    def yield_in_coming_year(self) -> float:
        """What is paid in the coming year. What is in hand today is not paid, but earns the one-year rate."""
        due_within_year = float(self.flows.amounts[self.flows.times <= 1 + MINUTE].sum())
        one_year_rate = float(self.curve.zero_rate(np.ones(1), "annual")[0])
        return due_within_year - self._in_hand + self._in_hand * one_year_rate

    def value_after_one_year(self) -> float:
        """The value in a year's time if the curve keeps its shape, with what is in hand today."""
        is_later = self.flows.times > 1 + MINUTE
        later_flows = CashFlows(self.flows.times[is_later] - 1, self.flows.amounts[is_later])
        return self.curve.value(later_flows) + self._in_hand

    @property
    def _in_hand(self) -> float:
        return float(self.flows.amounts[self.flows.times == 0].sum())
