"""The over-dispersed Poisson bootstrap of the chain ladder, with process error.

A cell's variance is proportional to the size of its fitted amount, so negative increments are kept. Cells fitted at
zero, such as empty columns, stay at zero and count neither as data nor as parameters.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Mask, Paths, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.chain_ladder import ChainLadder

_LEAST_BASE = 0.25
"""A resampled factor's denominator is held at this share of its fitted value or more: near zero it would explode."""
_MOST_HELD = 0.1
_PILOT_CELLS = 2_000_000


class Bootstrap:
    """Raises InputError if the triangle cannot support it.

    A triangle whose last diagonals were projected shows too little scatter, so it takes that of an `earlier` bootstrap.
    """

    def __init__(self, ladder: ChainLadder, earlier: "Bootstrap | None" = None) -> None:
        self.ladder, triangle = ladder, ladder.triangle
        developed = np.append(1.0, np.cumprod(ladder.factors))
        fitted = np.outer(triangle.latest / developed[triangle.known.sum(axis=1) - 1], developed)
        self._fitted = np.where(triangle.known, np.diff(fitted, prepend=0.0), 0)
        self._bases = np.where(triangle.has_ratio, fitted[:, :-1], 0).sum(axis=0)
        least = 1e-12 * abs(self._fitted).max()
        self._spreads = np.sqrt(abs(self._fitted)) * (abs(self._fitted) > least)
        # An origin's first recorded cell takes in all that was paid before records began.
        recorded = ~np.isnan(triangle.cumulative)
        observed, expected = (np.diff(np.where(recorded, c, 0), prepend=0.0) for c in (triangle.cumulative, fitted))
        live = recorded & (abs(expected) > least)
        if (freedom := live.sum() - live.any(axis=0).sum() - live.any(axis=1).sum() + 1) < 1:
            raise InputError(
                f"There are too few points to estimate a variance: the {live.sum()} cells with claims, from "
                f"{triangle.cell(*divmod(int(np.argmax(live)), live.shape[1]))}, leave no degree of freedom."
            )
        residuals = (observed - expected)[live] / np.sqrt(abs(expected[live]))
        self.dispersion: float = float(np.sum(residuals**2) / freedom)
        # A cell alone in its row or column is fitted exactly, and its residual says nothing.
        pool = residuals[((live.sum(axis=0) > 1) & (live.sum(axis=1) > 1)[:, None])[live]]
        self._pool: Vector = (pool - pool.mean()) * np.sqrt(self.dispersion) / (pool.std() or 1)
        if earlier:
            self.dispersion = earlier.dispersion
            self._pool = earlier._pool
        self.mean, self.share_held = self._pilot()
        if self.share_held > _MOST_HELD:
            raise InputError(
                f"The bootstrap is unstable: in {self.share_held:.0%} of samples the claims behind a development "
                "factor "
                "nearly vanish, because they are small beside the triangle's noise."
            )

    @cached_property
    def scale(self) -> float:
        """What brings the bootstrap's mean reserve to the chain ladder's, unless the two are so small that
        this would distort it.
        """
        ratio = float(self.ladder.payments.sum() / (self.mean.sum() or np.inf))
        return ratio if 0.5 < ratio < 2 else 1.0

    def sample(self, random: Generator, paths: int, scaled: bool, seen_periods: int | None) -> tuple[Paths, Paths]:
        """Payments by coming period; and the same as reserved afresh once `seen_periods` more diagonals are known."""
        ladder, scale = self.ladder, self.scale if scaled else 1.0
        paid = np.zeros((len(ladder.payments), paths))
        reestimate = _Reestimate(ladder, paths, seen_periods) if seen_periods is not None else None

        def residuals(count: int) -> Paths:
            drawn: Paths = self._pool.take(random.integers(len(self._pool), size=(count, paths), dtype=np.uint32))
            return drawn

        for step, (future, means, _) in enumerate(self._projections(residuals, paths)):
            if self.dispersion > 1e-9:
                means = np.copysign(random.standard_gamma(abs(means) / self.dispersion), means) * self.dispersion
            paid[ladder.wait[future, step]] += scale * means
            if reestimate:
                reestimate.advance(step, future, scale * means)
        if scaled:
            paid += (ladder.payments - scale * self.mean)[:, None]
        return paid, paid if reestimate is None else np.concatenate(
            [paid[:seen_periods], reestimate.expected[seen_periods:]]
        )

    def _projections(self, residuals: Callable[[int], Paths], paths: int) -> Iterator[tuple[Mask, Paths, Mask]]:
        """For each step: the origins yet to pay it, their mean payments on each resampled triangle, and
        where it was held.
        """
        ladder, known = self.ladder, self.ladder.triangle.known.sum(axis=0)
        cumulative = self._fitted[:, :1] + self._spreads[:, :1] * residuals(known[0])
        for step in range(ladder.wait.shape[1]):
            held, rows = np.zeros(paths, bool), known[step + 1] if step < len(ladder.factors) else 0
            if step >= len(ladder.factors):
                growth = np.full(paths, ladder.tail[step - len(ladder.factors)] - 1)
            else:
                increments = self._fitted[:rows, step + 1, None] + self._spreads[:rows, step + 1, None] * residuals(
                    rows
                )
                counted = slice(int(np.argmax(ladder.triangle.has_ratio[:, step])), rows)
                base, least = cumulative[counted].sum(axis=0), _LEAST_BASE * self._bases[step]
                growth = increments[counted].sum(axis=0) / np.maximum(base, least) if least > 0 else np.zeros(paths)
                held = (base < least) & (growth != 0) & bool(ladder.triangle.latest[rows:].any())
                cumulative[:rows] += increments
            means = cumulative[rows:] * growth
            cumulative[rows:] += means
            future = ladder.wait[:, step] >= 0
            yield future, means[future[rows:]], held

    def _pilot(self) -> tuple[Vector, float]:
        """The mean payments, and the share of samples held. Each cell gets every residual equally often, which
        removes the first-order noise from the mean.
        """
        random = np.random.default_rng(0)
        rounds = max(min(_PILOT_CELLS // self._fitted.size, 40_000) // len(self._pool), 1)
        balanced, total = np.tile(self._pool, rounds), np.zeros(len(self.ladder.payments))
        ever_held = np.zeros(len(balanced), bool)

        def residuals(count: int) -> Paths:
            return random.permuted(np.tile(balanced, (count, 1)), axis=1)

        for step, (future, means, held) in enumerate(self._projections(residuals, len(balanced))):
            total[self.ladder.wait[future, step]] += means.mean(axis=1)
            ever_held |= held
        return total, float(ever_held.mean())


class _Reestimate:
    """The chain ladder as it will be redone, on the real triangle with the sampled diagonals added."""

    def __init__(self, ladder: ChainLadder, paths: int, seen_periods: int) -> None:
        self._ladder, self._seen_periods = ladder, seen_periods
        self._factors = np.append(ladder.factors, ladder.tail)
        self._cumulative = np.repeat(ladder.completed[:, :1], paths, axis=1)
        self.expected = np.zeros((len(ladder.payments), paths))

    def advance(self, step: int, future: Mask, sampled: Paths) -> None:
        ladder = self._ladder
        seen = ladder.wait[:, step] < self._seen_periods
        increments = np.empty_like(self._cumulative)
        increments[:], increments[future] = np.diff(ladder.completed)[:, step, None], sampled
        growth = np.full(increments.shape[1], self._factors[step] - 1)
        if step < len(ladder.factors) and ladder.bases[step] > 0:
            counted = seen & (future | ladder.triangle.has_ratio[:, step])
            base = np.maximum(self._cumulative[counted].sum(axis=0), _LEAST_BASE * ladder.bases[step])
            growth = increments[counted].sum(axis=0) / base
        increments[~seen] = self._cumulative[~seen] * growth
        self.expected[ladder.wait[~seen, step]] += increments[~seen]
        self._cumulative += increments
