"""The volume-weighted chain ladder.

With C[i, k] the cumulative claims of origin i at development k:

    link ratio          F[i, k] = C[i, k + 1] / C[i, k]
    development factor  f[k] = sum of C[i, k + 1] / sum of C[i, k], over the origins i whose link ratios are averaged
    ultimate            U[i] = latest C[i, k] x f[k] x f[k + 1] x ... x the tail factor
    reserve             R[i] = U[i] - latest C[i, k]

Source: Mack (1993), "Distribution-free calculation of the standard error of chain ladder reserve estimates".
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.tails import FittedTail, TailCurve, fit_tail
from alm_cli.liabilities.claims.triangle import Triangle


@dataclass(frozen=True, eq=False)
class ChainLadder:
    """A triangle's projection to ultimate. A zero is an amount like any other, and negative increments are kept."""

    triangle: Triangle
    tail_factor: float = 1.0
    """The development that is assumed after the triangle's last column."""
    tail_periods: int = 1
    """The number of periods over which that tail is paid."""
    recent_ratio_count: int | None = None
    """How many of each step's latest link ratios are averaged. None averages them all."""
    excluded_ratios: tuple[tuple[int, int], ...] = ()
    """The origin and step of each link ratio that is left out."""
    selected_factors: tuple[tuple[int, float], ...] = ()
    """The step and value of each development factor that is chosen by judgement."""
    tail_curve: TailCurve | None = None
    """The curve to fit to the development factors, in place of the tail factor."""

    @property
    def uses_every_link_ratio(self) -> bool:
        """Whether each development factor is the average of all its link ratios, with no judgement applied."""
        return not (self.recent_ratio_count or self.excluded_ratios or self.selected_factors)

    @cached_property
    def is_averaged(self) -> Mask:
        """Whether each link ratio counts in its development factor, by origin and step."""
        is_averaged = self.triangle.has_link_ratio.copy()
        if self.recent_ratio_count:
            rank_from_latest = np.cumsum(is_averaged[::-1], axis=0)[::-1]
            is_averaged &= rank_from_latest <= self.recent_ratio_count
        for origin, step in self.excluded_ratios:
            is_averaged[origin, step] = False
        return is_averaged

    @cached_property
    def denominators(self) -> Vector:
        """The denominator of each development factor: the claims at its step's start, over the averaged origins."""
        denominators: Vector = np.where(self.is_averaged, self.triangle.cumulative[:, :-1], 0).sum(axis=0)
        return denominators

    @cached_property
    def development_factors(self) -> Vector:
        """The factor f[k] for each step of the triangle. It is 1 where nothing was paid at either end of the step."""
        numerators = np.where(self.is_averaged, self.triangle.cumulative[:, 1:], 0).sum(axis=0)
        is_estimable = (self.denominators > 0) & (numerators > 0)
        self._refuse_missing_factors(numerators, is_estimable)

        factors = np.ones(len(numerators))
        factors[is_estimable] = numerators[is_estimable] / self.denominators[is_estimable]
        for step, selected_factor in self.selected_factors:
            factors[step] = selected_factor
        return factors

    def _refuse_missing_factors(self, numerators: Vector, is_estimable: Mask) -> None:
        """Stops if an origin with claims has yet to make a step whose claims give no factor, and none is selected."""
        triangle = self.triangle
        is_ahead = ~triangle.is_past[:, 1:]
        is_needed = (is_ahead & (triangle.latest != 0)[:, None]).any(axis=0)
        for step, _ in self.selected_factors:
            is_needed[step] = False

        has_claims = (self.denominators != 0) | (numerators != 0)
        is_missing = is_needed & has_claims & ~is_estimable
        if is_missing.any():
            step = int(np.argmax(is_missing))
            raise InputError(
                f"from development {triangle.developments[step]} to {triangle.developments[step + 1]} the claims "
                f"go from {self.denominators[step]:,.6g} to {numerators[step]:,.6g} in total, which gives no "
                "development factor. Choose one under reserving.factors, or reserve this line another way and give "
                "its cash_flows."
            )

    @cached_property
    def fitted_tail(self) -> FittedTail | None:
        """The tail that is fitted to the development factors, if a curve was asked for."""
        if not self.tail_curve:
            return None
        return fit_tail(self.development_factors, self.tail_curve, self.triangle.period_years)

    @cached_property
    def tail_factors(self) -> Vector:
        """The development factors of the steps after the triangle. A stated tail is paid in equal parts."""
        if self.fitted_tail:
            return self.fitted_tail.factors
        if self.tail_factor == 1:
            return np.ones(0)
        periods_paid = np.arange(self.tail_periods + 1)
        cumulative_factors = 1 + (self.tail_factor - 1) * periods_paid / max(self.tail_periods, 1)
        factors: Vector = cumulative_factors[1:] / cumulative_factors[:-1]
        return factors

    @cached_property
    def factors_with_tail(self) -> Vector:
        """The development factors of every step: the triangle's, and then the tail's."""
        return np.append(self.development_factors, self.tail_factors)

    @cached_property
    def completed_triangle(self) -> Matrix:
        """The cumulative claims, projected to the end of the tail, and back to before records began."""
        tail_columns = len(self.tail_factors)
        claims = np.pad(self.triangle.cumulative, ((0, 0), (0, tail_columns)), constant_values=np.nan)

        for step, factor in enumerate(self.factors_with_tail):
            is_blank = np.isnan(claims[:, step + 1])
            claims[is_blank, step + 1] = claims[is_blank, step] * factor

        for step in reversed(range(len(self.development_factors))):
            is_blank = np.isnan(claims[:, step])
            claims[is_blank, step] = claims[is_blank, step + 1] / self.development_factors[step]
        return claims

    @property
    def increments(self) -> Matrix:
        """The claims of each step, past or projected, by origin and step."""
        return np.diff(self.completed_triangle)

    def with_expected_diagonals(self, periods: int) -> "ChainLadder":
        """The chain ladder with further diagonals that are just as it expects, which leave its factors as they were."""
        later = replace(self.triangle, diagonal=self.triangle.diagonal + periods)
        is_new = later.is_past & ~self.triangle.is_past
        projected = self.completed_triangle[:, : is_new.shape[1]]
        cumulative = np.where(is_new, projected, self.triangle.cumulative)
        return replace(self, triangle=replace(later, cumulative=cumulative))

    @cached_property
    def payment_periods(self) -> Indices:
        """The calendar period of each origin's each step: 0 for the next period, and negative for those past."""
        steps = np.arange(self.completed_triangle.shape[1] - 1)
        return steps - self.triangle.diagonal[:, None]

    @cached_property
    def is_future(self) -> Mask:
        """Whether each step is still to be paid, by origin and step."""
        return self.payment_periods >= 0

    @cached_property
    def payments(self) -> Vector:
        """The expected payments in each future calendar period."""
        periods = self.payment_periods[self.is_future]
        return np.bincount(periods, weights=self.increments[self.is_future], minlength=1).astype(float)

    @cached_property
    def development_pattern(self) -> Vector:
        """The share of the ultimate that is reached at each column, the tail's columns included."""
        cumulative_factors = np.append(1.0, np.cumprod(self.factors_with_tail))
        return np.asarray(cumulative_factors / cumulative_factors[-1])

    @cached_property
    def shares_developed(self) -> Vector:
        """The share of its ultimate that each origin has reached today.

        An origin that is older than the triangle is wide has run through some of the tail.
        """
        last_column = len(self.development_pattern) - 1
        return self.development_pattern[np.minimum(self.triangle.diagonal, last_column)]

    @cached_property
    def reserves(self) -> Vector:
        """Each origin's reserve: the sum of its future increments."""
        future_increments = np.where(self.is_future, self.increments, 0)
        return np.asarray(future_increments.sum(axis=1))
