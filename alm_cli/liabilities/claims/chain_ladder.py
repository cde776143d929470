"""A claims triangle, and its chain-ladder projection."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.tails import FittedTail, TailCurve, fit_tail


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

    @property
    def origin_years(self) -> float:
        return self.period * float(-np.diff(self.diagonal).min(initial=-1))

    def cell(self, row: int, column: int) -> str:
        return f"origin {self.origins[row]}, development {self.developments[column]}"


@dataclass(frozen=True, eq=False)
class ChainLadder:
    """Volume-weighted. A zero is an amount like any other, and negative increments are kept."""

    triangle: Triangle
    tail_factor: float = 1.0
    tail_periods: int = 1
    recent: int | None = None
    """How many of each step's latest ratios are averaged. None is all."""
    excluded: tuple[tuple[int, int], ...] = ()
    """Ratios left out, by origin and step."""
    selected: tuple[tuple[int, float], ...] = ()
    """Factors chosen by judgement, by step."""
    tail_curve: TailCurve | None = None
    """In place of the tail factor."""

    @cached_property
    def counted(self) -> Mask:
        """The ratios that are averaged."""
        counted = self.triangle.has_ratio.copy()
        if self.recent:
            counted &= np.cumsum(counted[::-1], axis=0)[::-1] <= self.recent
        for origin, step in self.excluded:
            counted[origin, step] = False
        return counted

    @cached_property
    def bases(self) -> Vector:
        """For each step of development, the amounts at its start of the origins that have made it."""
        bases: Vector = np.where(self.counted, self.triangle.cumulative[:, :-1], 0).sum(axis=0)
        return bases

    @cached_property
    def factors(self) -> Vector:
        """Where nothing was paid at either end of a step, there is no development."""
        triangle = self.triangle
        ends = np.where(self.counted, self.triangle.cumulative[:, 1:], 0).sum(axis=0)
        needed = (~triangle.known[:, 1:] & (triangle.latest != 0)[:, None]).any(axis=0)
        usable, chosen = (self.bases > 0) & (ends > 0), np.full(len(ends), np.nan)
        for step, factor in self.selected:
            chosen[step], needed[step] = factor, False
        for step in np.flatnonzero(needed & ~usable & ((self.bases != 0) | (ends != 0)))[:1].tolist():
            raise InputError(
                f"from development {triangle.developments[step]} to {triangle.developments[step + 1]} the claims "
                "go from "
                f"{self.bases[step]:,.6g} to {ends[step]:,.6g} in total, which gives no development factor. "
                "Choose one under reserving.factors, or reserve this line another way and give its cash_flows."
            )
        return np.where(np.isnan(chosen), np.where(usable, ends / np.where(usable, self.bases, 1), 1.0), chosen)

    @cached_property
    def fitted_tail(self) -> FittedTail | None:
        return fit_tail(self.factors, self.tail_curve, self.triangle.period) if self.tail_curve else None

    @cached_property
    def tail(self) -> Vector:
        """Further factors, which pay a stated tail in equal parts."""
        if self.fitted_tail:
            return self.fitted_tail.factors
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

    def advanced(self, periods: int) -> "ChainLadder":
        """The ladder with further diagonals that are just as it expects, which leave its factors as they were."""
        triangle = self.triangle
        later = replace(triangle, diagonal=triangle.diagonal + periods)
        arrived = later.known & ~triangle.known
        cumulative = np.where(arrived, self.completed[:, : arrived.shape[1]], triangle.cumulative)
        return replace(self, triangle=replace(later, cumulative=cumulative))

    @cached_property
    def wait(self) -> Indices:
        """For each origin and step, in which coming period it is paid: 0 for the next, negative if it is past."""
        return np.arange(self.completed.shape[1] - 1) - self.triangle.diagonal[:, None]

    @cached_property
    def payments(self) -> Vector:
        """By coming period."""
        future = self.wait >= 0
        return np.bincount(self.wait[future], np.diff(self.completed)[future], 1).astype(float)

    @cached_property
    def developed(self) -> Vector:
        """The share of the ultimate that each column has reached, the tail's included."""
        reached = np.append(1.0, np.cumprod(np.append(self.factors, self.tail)))
        return np.asarray(reached / reached[-1])

    @cached_property
    def developed_today(self) -> Vector:
        """By origin. One that is older than the triangle is wide has run through some of the tail."""
        return self.developed[np.minimum(self.triangle.diagonal, len(self.developed) - 1)]

    @cached_property
    def reserves(self) -> Vector:
        """By origin."""
        return np.asarray(np.where(self.wait >= 0, np.diff(self.completed), 0).sum(axis=1))
