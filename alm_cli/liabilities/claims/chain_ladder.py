"""A claims triangle, its chain-ladder projection, and Mack's standard error."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.errors import InputError


@dataclass(frozen=True, eq=False)
class Triangle:
    cumulative: Matrix
    """A row per origin and a column per development period; NaN in the future, and before records began."""
    diagonal: Indices
    """For each origin, the column that ends today. For old origins it may lie beyond the last column."""
    period: float
    """Years per column."""
    origins: Sequence[str]
    developments: Sequence[str]

    @cached_property
    def known(self) -> Mask:
        """The cells up to the last diagonal, whether or not they were recorded."""
        return np.arange(self.cumulative.shape[1]) <= self.diagonal[:, None]

    @cached_property
    def has_ratio(self) -> Mask:
        """For each origin and step of development, whether both its ends were recorded."""
        return ~np.isnan(np.diff(self.cumulative))

    @cached_property
    def latest(self) -> Vector:
        latest: Vector = self.cumulative[np.arange(len(self.cumulative)), self.known.sum(axis=1) - 1]
        return latest

    def cell(self, row: int, column: int) -> str:
        return f"origin {self.origins[row]}, development {self.developments[column]}"


@dataclass(frozen=True, eq=False)
class ChainLadder:
    """Volume-weighted. A zero is an amount like any other, and negative increments are kept."""

    triangle: Triangle
    tail_factor: float = 1.0
    tail_periods: int = 1

    @cached_property
    def bases(self) -> Vector:
        """For each step of development, the amounts at its start of the origins that have made it."""
        bases: Vector = np.where(self.triangle.has_ratio, self.triangle.cumulative[:, :-1], 0).sum(axis=0)
        return bases

    @cached_property
    def factors(self) -> Vector:
        """Where nothing was paid at either end of a step, there is no development."""
        triangle = self.triangle
        ends = np.where(self.triangle.has_ratio, self.triangle.cumulative[:, 1:], 0).sum(axis=0)
        needed = (~triangle.known[:, 1:] & (triangle.latest != 0)[:, None]).any(axis=0)
        usable = (self.bases > 0) & (ends > 0)
        for step in np.flatnonzero(needed & ~usable & ((self.bases != 0) | (ends != 0)))[:1]:
            raise InputError(
                f"from development {triangle.developments[step]} to {triangle.developments[step + 1]} the claims "
                "go from "
                f"{self.bases[step]:,.6g} to {ends[step]:,.6g} in total, which gives no development factor. "
                "Reserve this line another way, and give its cash_flows."
            )
        return np.where(usable, ends / np.where(usable, self.bases, 1), 1.0)

    @cached_property
    def tail(self) -> Vector:
        """Further factors, which pay the tail in equal parts."""
        count = self.tail_periods if self.tail_factor != 1 else 0
        reached = 1 + (self.tail_factor - 1) * np.arange(count + 1) / max(count, 1)
        factors: Vector = reached[1:] / reached[:-1]
        return factors

    @cached_property
    def completed(self) -> Matrix:
        """The cumulative amounts, projected to the end of the tail, and back to before records began."""
        square = np.pad(self.triangle.cumulative, ((0, 0), (0, len(self.tail))), constant_values=np.nan)
        for step, factor in enumerate(np.append(self.factors, self.tail)):
            square[:, step + 1] = np.where(np.isnan(square[:, step + 1]), square[:, step] * factor, square[:, step + 1])
        for step, factor in reversed(list(enumerate(self.factors))):
            square[:, step] = np.where(np.isnan(square[:, step]), square[:, step + 1] / factor, square[:, step])
        return square

    @cached_property
    def wait(self) -> Indices:
        """For each origin and step, in which coming period it is paid: 0 for the next, negative if it is past."""
        return np.arange(self.completed.shape[1] - 1) - self.triangle.diagonal[:, None]

    @cached_property
    def payments(self) -> Vector:
        """By coming period."""
        future = self.wait >= 0
        return np.bincount(self.wait[future], np.diff(self.completed)[future], 1).astype(float)

    def mack_error(self) -> float:
        """Of the total reserve (Mack 1993), taking the tail factor as certain. Raises InputError if there is none."""
        triangle, steps = self.triangle, len(self.factors)
        for row, column in np.argwhere(triangle.cumulative < 0)[:1]:
            raise InputError(f"Mack's model allows no negative cumulative amount, as at {triangle.cell(row, column)}.")
        open_amounts = np.where(triangle.known[:, 1:], 0, self.completed[:, :steps]).sum(axis=0)
        growth_after = np.cumprod(np.append(self.factors, self.tail_factor)[::-1])[::-1][1:]
        variances, error = list[float](), 0.0
        for step in range(steps):
            variances.append(self._variance(step, variances))
            if open_amounts[step] and self.bases[step]:
                if np.isnan(variances[-1]):
                    row = int(np.argmax(triangle.cumulative[:, step] > 0))
                    raise InputError(
                        f"There are too few points to estimate a variance after {triangle.cell(row, step)}."
                    )
                error += (
                    variances[-1]
                    * growth_after[step] ** 2
                    * open_amounts[step]
                    * (1 + open_amounts[step] / self.bases[step])
                )
        return float(np.sqrt(error))

    def _variance(self, step: int, earlier: list[float]) -> float:
        """From the ratios that start above zero or, with fewer than two, by Mack's rule from the two steps before."""
        starts, ends = self.triangle.cumulative[:, step], self.triangle.cumulative[:, step + 1]
        usable = (starts > 0) & ~np.isnan(ends)
        if usable.sum() > 1:
            return float(
                np.sum((ends - self.factors[step] * starts)[usable] ** 2 / starts[usable]) / (usable.sum() - 1)
            )
        if len(earlier) < 2:
            return np.nan
        return float(np.min([earlier[-1] ** 2 / (earlier[-2] or 1), *earlier[-2:]]))
