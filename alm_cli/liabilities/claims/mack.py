"""Mack's (1993) standard error of a chain-ladder reserve, and when it comes to light (Merz and Wuthrich 2008).

A step whose factor was estimated on claims of S, and which claims of O have yet to make, adds to the variance in
proportion to O + O^2 / S. As diagonals arrive, claims pass from O to S. What the variance falls by in a year is Merz
and Wuthrich's one-year variance, their result 3.5.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.chain_ladder import ChainLadder


@dataclass(frozen=True, eq=False)
class Mack:
    """Its figures raise InputError where the model has none, unless it `is_lenient`."""

    ladder: ChainLadder
    is_lenient: bool = False
    """Negative amounts count by their size, and a step with no variance of its own takes the nearest there is."""

    @property
    def error(self) -> float:
        return float(np.sqrt(self.variance_left[0]))

    def error_within(self, years: float) -> float:
        left = self.variance_left
        return float(np.sqrt(left[0] - left[min(round(years / self.ladder.triangle.period), len(left) - 1)]))

    def variance_after(self, periods: int) -> Vector:
        """The variance that is left once some periods have passed, and after each further one."""
        return self.variance_left[min(periods, len(self.variance_left) - 1) :]

    @cached_property
    def variance_left(self) -> Vector:
        """Today, and after each coming period."""
        ladder, triangle, steps = self.ladder, self.ladder.triangle, len(self.ladder.factors)
        for row, column in np.argwhere(triangle.cumulative < 0)[: 1 - self.is_lenient]:
            raise InputError(f"Mack's model allows no negative cumulative amount, as at {triangle.cell(row, column)}.")
        is_open, arriving = ladder.wait[:, :steps] >= 0, np.zeros((len(ladder.payments) + 1, steps))
        places = ladder.wait[:, :steps][is_open] + 1, np.nonzero(is_open)[1]
        np.add.at(arriving, places, abs(ladder.completed[:, :steps][is_open]))
        arrived = np.cumsum(arriving, axis=0)
        still_open, matters = arrived[-1] - arrived, (arrived[-1] > 0) & (ladder.bases != 0)
        for step in np.flatnonzero(matters & np.isnan(self._variances))[:1].tolist():
            row = int(np.argmax(triangle.cumulative[:, step] > 0))
            raise InputError(f"There are too few points to estimate a variance after {triangle.cell(row, step)}.")
        growth_after = 1 / ladder.developed[1 : steps + 1]
        sizes = np.where(matters, self._variances * growth_after**2, 0)
        bases = np.where(matters, abs(ladder.bases) + arrived, 1)
        return np.asarray((still_open * (1 + still_open / bases)) @ sizes + self._tail_variance_left)

    @property
    def tail_variance(self) -> float:
        """A stated tail is certain. A fitted one has its line's error, and the last step's scatter in proportion."""
        ladder = self.ladder
        if not (tail := ladder.fitted_tail):
            return 0.0
        growth = float(np.prod(tail.factors)) - 1
        amount = abs(np.diff(ladder.completed) * (ladder.wait >= 0))[:, len(ladder.factors) :].sum() / growth
        scatter = np.nan_to_num(self._variances[-1]) * growth / tail.last_growth
        return float((amount * tail.error) ** 2 + amount * scatter)

    @property
    def tail_payments(self) -> Vector:
        """The share of the tail that is paid in each coming period."""
        ladder = self.ladder
        in_tail = (ladder.wait >= 0) & (np.arange(ladder.wait.shape[1]) >= len(ladder.factors))
        paid = np.bincount(ladder.wait[in_tail], abs(np.diff(ladder.completed)[in_tail]), len(ladder.payments))
        return np.asarray(paid / (paid.sum() or 1))

    @property
    def _tail_variance_left(self) -> Vector:
        return np.asarray(self.tail_variance * np.append(np.cumsum(self.tail_payments[::-1])[::-1], 0.0))

    @cached_property
    def _variances(self) -> Vector:
        """From the ratios that start above zero or, with fewer than two, by Mack's rule from the two steps before."""
        ladder, variances = self.ladder, list[float]()
        for step, factor in enumerate(ladder.factors):
            starts, ends = ladder.triangle.cumulative[:, step : step + 2].T
            usable = (starts > 0) & ladder.counted[:, step]
            if usable.sum() > 1:
                variances.append(np.sum((ends - factor * starts)[usable] ** 2 / starts[usable]) / (usable.sum() - 1))
            elif step > 1:
                variances.append(np.min([variances[-1] ** 2 / (variances[-2] or 1), *variances[-2:]]))
            else:
                variances.append(np.nan)
        found = np.array(variances)
        if self.is_lenient and len(known := np.flatnonzero(~np.isnan(found))):
            return np.asarray(np.interp(np.arange(len(found)), known, found[known]))
        return found
