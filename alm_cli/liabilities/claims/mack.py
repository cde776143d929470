"""The prediction error of a chain-ladder reserve, over the whole run-off and over one year.

In Mack's model, given C[i, k], the next cumulative amount has mean f[k] C[i, k] and variance sigma[k]^2 C[i, k].
His mean squared error of prediction for the total reserve, gathered by step in place of by origin, is

    MSEP = sum over steps k of  sigma[k]^2 g[k]^2 (O[k] + O[k]^2 / S[k])

    g[k]  the product of the development factors after step k, the tail's included
    O[k]  the claims at the start of step k, actual or projected, of the origins that have yet to make it
    S[k]  the denominator of f[k]: the same claims, of the origins whose link ratios it averages

The term in O is the process variance, and the term in O^2 / S is the estimation variance.

As diagonals arrive, claims pass from O to S. What the MSEP falls by in a year is the variance of that year's claims
development result. That is a rearrangement of Merz and Wüthrich's formula, and the tests hold it to their figures.

Sources: Mack (1993), "Distribution-free calculation of the standard error of chain ladder reserve estimates",
theorem 3 and its corollary for the total.
Merz and Wüthrich (2008), "Modelling the claims development result for solvency purposes", result 3.5.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Mask, Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.chain_ladder import ChainLadder


@dataclass(frozen=True, eq=False)
class Mack:
    """Mack's model of a chain ladder. A figure that the model cannot give raises InputError, unless `is_lenient`."""

    ladder: ChainLadder
    is_lenient: bool = False
    """Whether negative amounts count by their size, and a step with no sigma of its own takes its neighbours'."""

    @property
    def prediction_error(self) -> float:
        """Mack's standard error of the total reserve, over the whole run-off."""
        return float(np.sqrt(self.remaining_variances[0]))

    def development_result_error(self, years: float) -> float:
        """The standard deviation of the claims development result over the coming years (Merz and Wüthrich)."""
        periods = round(years / self.ladder.triangle.period_years)
        variance_today = self.remaining_variances[0]
        variance_later = self.remaining_variances_after(periods)[0]
        return float(np.sqrt(variance_today - variance_later))

    def remaining_variances_after(self, periods: int) -> Vector:
        """The MSEP that remains once some periods have passed, and after each further one."""
        last_period = len(self.remaining_variances) - 1
        return self.remaining_variances[min(periods, last_period) :]

    @cached_property
    def remaining_variances(self) -> Vector:
        """The MSEP of the total reserve today, and what remains of it after each future period."""
        ladder = self.ladder
        steps = len(ladder.development_factors)
        if not self.is_lenient:
            self._refuse_negative_amounts()

        # These have a row for today and for the end of each future period, and a column for each step.
        newly_developed = self._newly_developed_claims()
        yet_to_develop = newly_developed[-1] - newly_developed  # O

        contributes = (newly_developed[-1] > 0) & (ladder.denominators != 0)
        self._refuse_missing_sigmas(contributes)
        denominators = np.where(contributes, abs(ladder.denominators) + newly_developed, 1)  # S
        factors_to_ultimate = 1 / ladder.development_pattern[1 : steps + 1]  # g
        step_weights = np.where(contributes, self._sigmas_squared * factors_to_ultimate**2, 0)

        process_and_estimation = yet_to_develop * (1 + yet_to_develop / denominators)  # O + O^2 / S
        return np.asarray(process_and_estimation @ step_weights + self._remaining_tail_variances)

    def _newly_developed_claims(self) -> Matrix:
        """The size of the claims that make each step between today and the end of each future period.

        There is a column for each step of the triangle. The first row is for today, and so is zero.
        """
        ladder = self.ladder
        steps = len(ladder.development_factors)
        origins, future_steps = np.nonzero(ladder.is_future[:, :steps])
        periods = ladder.payment_periods[origins, future_steps]
        opening_claims = abs(ladder.completed_triangle[origins, future_steps])

        by_period = np.zeros((len(ladder.payments) + 1, steps))
        np.add.at(by_period, (periods + 1, future_steps), opening_claims)
        return np.cumsum(by_period, axis=0)

    @cached_property
    def _sigmas_squared(self) -> Vector:
        """Mack's estimate of sigma[k]^2 for each step, or NaN where there is none.

        From the n averaged link ratios that start above zero:

            sigma[k]^2 = sum of (C[i, k + 1] - f[k] C[i, k])^2 / C[i, k], divided by n - 1

        With fewer than two, Mack's rule extrapolates from the two steps before:

            sigma[k]^2 = min(sigma[k - 1]^4 / sigma[k - 2]^2, sigma[k - 2]^2, sigma[k - 1]^2)
        """
        cumulative = self.ladder.triangle.cumulative
        estimates: list[float] = []
        for step, factor in enumerate(self.ladder.development_factors):
            is_used = (cumulative[:, step] > 0) & self.ladder.is_averaged[:, step]
            opening = cumulative[is_used, step]
            closing = cumulative[is_used, step + 1]
            if len(opening) > 1:
                weighted_squares = (closing - factor * opening) ** 2 / opening
                estimates.append(np.sum(weighted_squares) / (len(opening) - 1))
            elif step > 1:
                before_last, last = estimates[-2:]
                extrapolated = last**2 / (before_last or 1)
                estimates.append(np.min([extrapolated, before_last, last]))
            else:
                estimates.append(np.nan)

        sigmas_squared = np.array(estimates)
        estimated_steps = np.flatnonzero(~np.isnan(sigmas_squared))
        if self.is_lenient and len(estimated_steps):
            all_steps = np.arange(len(sigmas_squared))
            return np.asarray(np.interp(all_steps, estimated_steps, sigmas_squared[estimated_steps]))
        return sigmas_squared

    @property
    def tail_variance(self) -> float:
        """The variance of what is paid in a fitted tail. A stated tail is taken as certain.

        The formula is this project's own. With C the claims to which the tail factor T applies:

            estimation variance = (C x the standard error of T)^2
            process variance    = C x the last step's sigma^2 x (T - 1) / (the last step's fitted factor - 1)

        So the last step's sigma^2 is carried into the tail in proportion to the growth there.
        """
        ladder = self.ladder
        tail = ladder.fitted_tail
        if not tail:
            return 0.0
        tail_growth = float(np.prod(tail.factors)) - 1
        future_sizes = abs(ladder.increments * ladder.is_future)
        tail_reserve = future_sizes[:, len(ladder.development_factors) :].sum()
        opening_claims = tail_reserve / tail_growth
        tail_sigma_squared = np.nan_to_num(self._sigmas_squared[-1]) * tail_growth / tail.last_fitted_growth

        estimation_variance = (opening_claims * tail.standard_error) ** 2
        process_variance = opening_claims * tail_sigma_squared
        return float(estimation_variance + process_variance)

    @property
    def tail_payment_shares(self) -> Vector:
        """The share of the tail that is paid in each future period."""
        ladder = self.ladder
        is_tail_step = np.arange(ladder.is_future.shape[1]) >= len(ladder.development_factors)
        is_future_tail = ladder.is_future & is_tail_step
        sizes = abs(ladder.increments[is_future_tail])
        by_period = np.bincount(ladder.payment_periods[is_future_tail], weights=sizes, minlength=len(ladder.payments))
        return np.asarray(by_period / (by_period.sum() or 1))

    @property
    def _remaining_tail_variances(self) -> Vector:
        """The tail's variance today and after each future period. It runs off as the tail is paid."""
        unpaid_shares = np.cumsum(self.tail_payment_shares[::-1])[::-1]
        return np.asarray(self.tail_variance * np.append(unpaid_shares, 0.0))

    def _refuse_negative_amounts(self) -> None:
        triangle = self.ladder.triangle
        negative_cells = np.argwhere(triangle.cumulative < 0)
        if len(negative_cells):
            cell = triangle.cell_name(*negative_cells[0])
            raise InputError(f"Mack's model allows no negative cumulative amount, as at {cell}.")

    def _refuse_missing_sigmas(self, is_needed: Mask) -> None:
        triangle = self.ladder.triangle
        is_missing = is_needed & np.isnan(self._sigmas_squared)
        if is_missing.any():
            step = int(np.argmax(is_missing))
            origin = int(np.argmax(triangle.cumulative[:, step] > 0))
            cell = triangle.cell_name(origin, step)
            raise InputError(f"There are too few points to estimate a variance after {cell}.")
