"""The over-dispersed Poisson bootstrap of the chain ladder, with process error.

With X a cell's incremental claims and m the chain ladder's fitted value of them:

    Pearson residual   r = (X - m) / sqrt(|m|)
    dispersion         phi = sum of r^2 / (cells - parameters), where parameters = origins + developments - 1
    pseudo-triangle    X* = m + r* sqrt(|m|), with each r* drawn from the residuals
    future payment     gamma, with the mean m* that the pseudo-triangle's chain ladder gives, and variance phi |m*|

The pseudo-triangles give the estimation error, and the gamma draws the process error.

A cell's variance is proportional to the size of its fitted amount, so negative increments are kept. Cells fitted at
zero, such as empty columns, stay at zero and count neither as data nor as parameters.

Source: England and Verrall (2002), "Stochastic claims reserving in general insurance".
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Mask, Matrix, Paths, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.rereserving import Rereserving
from alm_cli.liabilities.claims.triangle import Triangle

_LEAST_DENOMINATOR_SHARE = 0.25
"""A resampled factor's denominator is held at this share of its fitted value or more: near zero it would explode."""
_LARGEST_SHARE_HELD = 0.1
"""The share of samples that may have a denominator held, beyond which there is no bootstrap."""
_NEGLIGIBLE_CELL = 1e-12
"""The share of the largest fitted increment up to which a cell counts as fitted at zero."""
_NEGLIGIBLE_DISPERSION = 1e-9
_MOST_PILOT_CELLS = 2_000_000
_MOST_PILOT_SAMPLES = 40_000

_ResidualSampler = Callable[[int], Paths]
"""A function that draws residuals for some number of cells, with a row for each cell and a column for each sample."""


class _ProjectedStep(NamedTuple):
    """One step of development, as the chain ladders of many pseudo-triangles project it."""

    is_future: Mask
    """Whether each origin has yet to pay the step."""
    mean_payments: Paths
    """The mean payment of each such origin, with a column for each pseudo-triangle."""
    is_held: Mask
    """Whether each pseudo-triangle's denominator had to be held from nearing zero."""


class Bootstrap:
    """The bootstrap of one chain ladder. Making it raises InputError if the triangle cannot support it.

    A triangle whose last diagonals were projected shows too little scatter, so it takes the dispersion and residuals
    of an `earlier` bootstrap.
    """

    dispersion: float
    """The scale parameter phi: a cell's variance, per unit of its mean."""
    mean_payments: Vector
    """The mean of the unscaled samples in each future period."""
    share_held: float
    """The share of samples in which some factor's denominator had to be held from nearing zero."""
    _residuals: Vector

    def __init__(self, ladder: ChainLadder, earlier: "Bootstrap | None" = None) -> None:
        """Fits the model, and runs a pilot to find its mean and whether it is stable."""
        self.ladder = ladder
        triangle = ladder.triangle
        fitted_cumulative = _fitted_cumulative(ladder)
        self._fitted_increments = np.where(triangle.is_past, np.diff(fitted_cumulative, prepend=0.0), 0)
        self._fitted_denominators = np.where(triangle.has_link_ratio, fitted_cumulative[:, :-1], 0).sum(axis=0)

        fitted_sizes = abs(self._fitted_increments)
        negligible_amount = _NEGLIGIBLE_CELL * fitted_sizes.max()
        self._residual_scales = np.where(fitted_sizes > negligible_amount, np.sqrt(fitted_sizes), 0.0)

        self.dispersion, self._residuals = _dispersion_and_residuals(triangle, fitted_cumulative, negligible_amount)
        if earlier:
            self.dispersion = earlier.dispersion
            self._residuals = earlier._residuals

        self.mean_payments, self.share_held = self._run_pilot()
        if self.share_held > _LARGEST_SHARE_HELD:
            raise InputError(
                f"The bootstrap is unstable: in {self.share_held:.0%} of samples the claims behind a development "
                "factor nearly vanish, because they are small beside the triangle's noise."
            )

    @cached_property
    def _scale_to_reserve(self) -> float:
        """The multiple that brings the bootstrap's mean reserve to the chain ladder's."""
        return scale_between(target=self.ladder.payments, sampled=self.mean_payments)

    def sample(
        self, random: Generator, paths: int, scales_to_reserve: bool, periods_to_revaluation: int | None
    ) -> tuple[Paths, Paths]:
        """Samples the payments in each future period, and the same as re-reserved on the revaluation date.

        With `scales_to_reserve`, each period's payments have the chain ladder's mean. With no revaluation date, the
        two arrays are one.
        """
        ladder = self.ladder
        scale = self._scale_to_reserve if scales_to_reserve else 1.0
        paid = np.zeros((len(ladder.payments), paths))
        rereserving = None
        if periods_to_revaluation is not None:
            rereserving = Rereserving(ladder, paths, periods_to_revaluation, _LEAST_DENOMINATOR_SHARE)

        def draw_residuals(cells: int) -> Paths:
            picks = random.integers(len(self._residuals), size=(cells, paths), dtype=np.uint32)
            residuals: Paths = self._residuals.take(picks)
            return residuals

        for step, projected in enumerate(self._project_pseudo_triangles(draw_residuals, paths)):
            payments = scale * self._with_process_error(projected.mean_payments, random)
            paid[ladder.payment_periods[projected.is_future, step]] += payments
            if rereserving:
                rereserving.add_step(step, projected.is_future, payments)

        if scales_to_reserve:
            paid += (ladder.payments - scale * self.mean_payments)[:, None]
        if rereserving is None:
            return paid, paid
        expected_later = rereserving.expected_payments[periods_to_revaluation:]
        return paid, np.concatenate([paid[:periods_to_revaluation], expected_later])

    def _with_process_error(self, means: Paths, random: Generator) -> Paths:
        """Draws a gamma payment for each mean m, with the sign of m and a variance of phi |m|."""
        if self.dispersion > _NEGLIGIBLE_DISPERSION:
            gammas = random.standard_gamma(abs(means) / self.dispersion)
            return np.asarray(np.copysign(gammas, means) * self.dispersion)
        return means

    def _project_pseudo_triangles(self, draw_residuals: _ResidualSampler, samples: int) -> Iterator[_ProjectedStep]:
        """Builds a pseudo-triangle for each sample and projects it by its own chain ladder, a step at a time.

        The origins that have made a step are always the first rows. The tail's factors are not resampled.
        """
        ladder = self.ladder
        triangle_steps = len(ladder.development_factors)
        origins_by_column = ladder.triangle.is_past.sum(axis=0)
        cumulative = self._pseudo_increments(0, origins_by_column[0], draw_residuals)

        for step in range(len(ladder.factors_with_tail)):
            if step < triangle_steps:
                past_origins = origins_by_column[step + 1]
                increments = self._pseudo_increments(step + 1, past_origins, draw_residuals)
                growth, is_held = self._pseudo_growth(step, cumulative, increments)
                cumulative[:past_origins] += increments
            else:
                past_origins = 0
                growth = np.full(samples, ladder.factors_with_tail[step] - 1)
                is_held = np.zeros(samples, bool)

            mean_payments = cumulative[past_origins:] * growth
            cumulative[past_origins:] += mean_payments
            is_future = ladder.is_future[:, step]
            yield _ProjectedStep(is_future, mean_payments[is_future[past_origins:]], is_held)

    def _pseudo_increments(self, column: int, origins: int, draw_residuals: _ResidualSampler) -> Paths:
        """X* = m + r* sqrt(|m|) in the first rows of one column of the triangle, for each sample."""
        fitted = self._fitted_increments[:origins, column, None]
        scales = self._residual_scales[:origins, column, None]
        return fitted + scales * draw_residuals(origins)

    def _pseudo_growth(self, step: int, opening_claims: Paths, increments: Paths) -> tuple[Vector, Mask]:
        """Each pseudo-triangle's development factor less 1 at a step, and whether its denominator was held.

        `increments` has a row for each origin that has made the step. A held denominator counts only if the factor
        then has claims to develop.
        """
        triangle = self.ladder.triangle
        past_origins, samples = increments.shape
        first_recorded = int(np.argmax(triangle.has_link_ratio[:, step]))
        averaged = slice(first_recorded, past_origins)

        denominators = opening_claims[averaged].sum(axis=0)
        least_denominator = _LEAST_DENOMINATOR_SHARE * self._fitted_denominators[step]
        if least_denominator > 0:
            growth = increments[averaged].sum(axis=0) / np.maximum(denominators, least_denominator)
        else:
            growth = np.zeros(samples)

        has_claims_to_develop = bool(triangle.latest[past_origins:].any())
        return growth, (denominators < least_denominator) & (growth != 0) & has_claims_to_develop

    def _run_pilot(self) -> tuple[Vector, float]:
        """The mean payments in each future period, and the share of samples held, from a fixed set of samples.

        The resampling is balanced: each cell gets every residual equally often, which removes the first-order noise
        from the mean.
        """
        random = np.random.default_rng(0)
        most_samples = min(_MOST_PILOT_CELLS // self._fitted_increments.size, _MOST_PILOT_SAMPLES)
        rounds = max(most_samples // len(self._residuals), 1)
        balanced_residuals = np.tile(self._residuals, rounds)
        samples = len(balanced_residuals)

        def draw_residuals(cells: int) -> Paths:
            return random.permuted(np.tile(balanced_residuals, (cells, 1)), axis=1)

        mean_payments = np.zeros(len(self.ladder.payments))
        is_ever_held = np.zeros(samples, bool)
        for step, projected in enumerate(self._project_pseudo_triangles(draw_residuals, samples)):
            periods = self.ladder.payment_periods[projected.is_future, step]
            mean_payments[periods] += projected.mean_payments.mean(axis=1)
            is_ever_held |= projected.is_held
        return mean_payments, float(is_ever_held.mean())


def scale_between(target: Vector, sampled: Vector) -> float:
    """The multiple that brings the total of the sampled payments to that of the target.

    The multiple is 1 if it would halve or double them. The totals are then so small that scaling would distort.
    """
    ratio = float(target.sum() / (sampled.sum() or np.inf))
    return ratio if 0.5 < ratio < 2 else 1.0


def _fitted_cumulative(ladder: ChainLadder) -> Matrix:
    """The cumulative claims that the development factors give, backwards and forwards from the last diagonal."""
    triangle = ladder.triangle
    cumulative_factors = np.append(1.0, np.cumprod(ladder.development_factors))
    latest_columns = triangle.is_past.sum(axis=1) - 1
    first_column = triangle.latest / cumulative_factors[latest_columns]
    return np.outer(first_column, cumulative_factors)


def _dispersion_and_residuals(
    triangle: Triangle, fitted_cumulative: Matrix, negligible_amount: float
) -> tuple[float, Vector]:
    """The dispersion phi, and the Pearson residuals to resample, adjusted to a mean of 0 and a variance of phi."""
    # An origin's first recorded cell takes in all that was paid before records began.
    is_recorded = ~np.isnan(triangle.cumulative)
    observed = np.diff(np.where(is_recorded, triangle.cumulative, 0), prepend=0.0)
    fitted = np.diff(np.where(is_recorded, fitted_cumulative, 0), prepend=0.0)
    is_data = is_recorded & (abs(fitted) > negligible_amount)

    cells_by_column = is_data.sum(axis=0)
    cells_by_origin = is_data.sum(axis=1)
    parameters = np.count_nonzero(cells_by_column) + np.count_nonzero(cells_by_origin) - 1
    degrees_of_freedom = is_data.sum() - parameters
    if degrees_of_freedom < 1:
        row, column = divmod(int(np.argmax(is_data)), is_data.shape[1])
        raise InputError(
            f"There are too few points to estimate a variance: the {is_data.sum()} cells with claims, from "
            f"{triangle.cell_name(row, column)}, leave no degree of freedom."
        )

    residuals = (observed - fitted)[is_data] / np.sqrt(abs(fitted[is_data]))
    dispersion = float(np.sum(residuals**2) / degrees_of_freedom)

    # A cell alone in its row or column is fitted exactly, and its residual says nothing.
    is_informative = (cells_by_column > 1) & (cells_by_origin > 1)[:, None]
    informative = residuals[is_informative[is_data]]
    centred = informative - informative.mean()
    return dispersion, centred * np.sqrt(dispersion) / (informative.std() or 1)
