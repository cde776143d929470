"""The par bonds that a cash-flow test buys with spare cash, or issues to borrow."""

from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Paths, Vector, sum_of_products


class StepPayments(NamedTuple):
    """What some bonds pay at one step, on each path."""

    interest: Vector
    principal: Vector


class ParBonds:
    """A changing holding of par bonds on each path, which pay interest at every step."""

    def __init__(self, step_times: Vector, paths: int) -> None:
        self._step_lengths = np.diff(step_times, prepend=0.0)
        # The principal and its yearly interest: in all, and by the step at which the bonds mature.
        self.principal = np.zeros(paths)
        self._yearly_interest = np.zeros(paths)
        self._principal_maturing = np.zeros((len(step_times), paths))
        self._yearly_interest_maturing = np.zeros((len(step_times), paths))

    def add(self, principal: Vector, coupon_rate: Vector, maturity_step: int) -> None:
        yearly_interest = principal * coupon_rate
        self.principal += principal
        self._yearly_interest += yearly_interest
        self._principal_maturing[maturity_step] += principal
        self._yearly_interest_maturing[maturity_step] += yearly_interest

    def collect(self, step: int) -> StepPayments:
        """The payments that fall due at a step. The bonds that mature then leave the holding."""
        interest = self._yearly_interest * self._step_lengths[step]
        self.principal -= self._principal_maturing[step]
        self._yearly_interest -= self._yearly_interest_maturing[step]
        return StepPayments(interest, self._principal_maturing[step])

    def keep_share(self, share: Vector, step: int) -> None:
        """Cuts every bond that is still held after a step to this share of itself."""
        self.principal *= share
        self._yearly_interest *= share
        self._principal_maturing[step + 1 :] *= share
        self._yearly_interest_maturing[step + 1 :] *= share

    def market_value(self, step: int, discount_factors: Paths) -> Vector:
        """The value just after a step, given its discount factors to each later step up to the last maturity."""
        later = slice(step + 1, step + 1 + len(discount_factors))
        yearly_interest = np.cumsum(self._yearly_interest_maturing[later][::-1], axis=0)[::-1]
        coupons = yearly_interest * self._step_lengths[later, None]
        return sum_of_products(coupons + self._principal_maturing[later], discount_factors)
