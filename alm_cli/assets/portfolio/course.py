"""A portfolio followed along a batch of paths: what it pays, is worth and stands at in the books, at each point.

Every issuer is followed to its last payment, and pays or defaults on its own. At the first year's end and at the
review, each is also valued on its own. At other points the issuers are pooled for valuing: all the bonds' value at
their starting ratings, on the path's own rates, spreads and indices, is multiplied by the share of it that the path's
ratings leave. That share is found on today's forward curve at two multiples of spreads, and its logarithm is taken to
be linear in the multiple, as it is for any one payment.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property, partial

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.assets.portfolio.interpolation import spread_nodes, term_nodes
from alm_cli.assets.portfolio.pool import Pool
from alm_cli.assets.portfolio.standing import Standing
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.credit.migration import year_ends
from alm_cli.scenarios.indices import Multiples
from alm_cli.scenarios.market import Market

_POOLED_MULTIPLES = (1.0, 2.0)
_PROBES = np.array([0.5, 3.0, 10.0, 30.0])
"""Terms whose prices tell one starting curve from another."""


class PoolCourse:
    """`alive` has a row of points for each of the pool's bonds that has an option."""

    def __init__(self, pool: Pool, market: Market) -> None:
        rates = market.rates
        self.pool, self.rates, self.multiples = pool, rates, Multiples.of(pool.indices, market)
        self.log_spreads: Paths | None = market.states.get(SPREADS) if pool.is_risky else None
        width = max(rates.log_growth.shape[1], market.paths if market.states else 1)
        self.paid, self.value, self.book = np.zeros((3, len(rates.times), width))
        self._with_options = [number for number, bond in enumerate(pool.bonds) if bond.option]
        self.alive = np.ones((len(self._with_options), len(rates.times), width if pool.borrowers else 1), np.float32)
        self.is_one_path = width == 1
        self.key = None if self.is_one_path else self.starting_prices(_PROBES).tobytes()

    def starting_prices(self, times: Vector) -> Vector:
        prices: Vector = self.rates.bonds.prices_at(0, times)[:, 0]
        return prices

    def add_year(self, span: range, held: Standing | None, fallen: Standing | None, exact: Collection[int]) -> None:
        """From one year's end to the next. The first point's payments belong to the year before."""
        pool, rows = self.pool, slice(span.start, span.stop)
        if span.start >= pool.last_point and span.start:
            return
        year, ledger = _Year(self, span, exact), pool.kept(("ledger", span), partial(pool.ledger, span))
        held = held if pool.borrowers else None
        paid, self.book[rows] = self._from_ledger(span, held.alive(ledger) if held else ledger.T)
        first = int(span.start > 0)
        self.paid[rows][first:] = paid[first:]
        self.value[rows] = year.worth(held, span) if held and span.start else year.whole
        if held and self._with_options:
            chosen = np.eye(len(ledger))[:, pool.borrower_of[self._with_options]]
            self.alive[:, span.start :] = held.alive(chosen)[:, None]
        if fallen and pool.borrowers:
            missed = self._from_ledger(span, fallen.alive(ledger))[0][-1] * (len(span) > 1)
            self.paid[span[-1]] += pool.borrowers.model.recovery * (year.worth(fallen, span[-1:])[0] + missed) - missed

    def _from_ledger(self, span: range, totals: Paths) -> tuple[Paths, Paths]:
        """Payments and book values."""
        fixed, balances, book = np.split(totals, 3)
        if balances[1:].any():
            grown = balances[1:] * np.exp(self.rates.log_growth[span.start : span.stop - 1])
            fixed = fixed + np.pad(grown, ((1, 0), (0, 0)))
        reached = self.multiples.reached(slice(span.start, span.stop)) if self.multiples else 1.0
        return fixed * reached, book * reached


class _Year:
    """Values a pool at the points of a span."""

    def __init__(self, course: PoolCourse, span: range, exact: Collection[int]) -> None:
        self._course, self._pool, self._span, self._exact = course, course.pool, span, exact
        self._times = course.rates.times
        logs = course.log_spreads
        self._logs = None if logs is None else logs[span.start : span.stop]
        self._spreads = spread_nodes(self._logs)

    def _kept(self, name: object, make: Callable[[], Paths]) -> Paths:
        return self._pool.kept(self._course.key and (name, self._spreads, self._course.key), make)

    def _discounting(self, point: int, times: Vector) -> Matrix:
        """One path has its own prices. Many have the starting curve's, times their ratios to those at a few terms."""
        course = self._course
        if course.is_one_path:
            prices = course.rates.bonds.prices_at(point, times)
            return prices * course.multiples.projected(point, times) if course.multiples else prices
        now, terms = self._times[point], term_nodes(self._pool.end - self._times[point])
        weights = terms.weights(np.log1p(times - now)).T * course.starting_prices(times)[:, None]
        return weights / course.starting_prices(now + np.expm1(terms.points))

    def _value(self, point: int, table: Paths) -> Vector:
        """From multiple of spreads x discount factor, perhaps x path."""
        course, factors = self._course, np.ones((1, 1))
        if not course.is_one_path:
            now = self._times[point]
            times = now + np.expm1(term_nodes(self._pool.end - now).points)
            factors = course.rates.bonds.prices_at(point, times)
            factors = factors * course.multiples.projected(point, times) if course.multiples else factors
        by_multiple = table @ factors if table.ndim == 2 else np.einsum("mfp,fp->mp", table, factors)
        if self._logs is not None:
            by_multiple = by_multiple * self._spreads.weights(self._logs[point - self._span.start])
        value: Vector = by_multiple.sum(axis=0)
        return value

    @cached_property
    def whole(self) -> Paths:
        """At the starting ratings."""
        multiples = np.exp(self._spreads.points)
        tables = self._kept(self._span, partial(self._pool.whole, self._span, multiples, self._discounting))
        values = np.empty((len(self._span), self._course.value.shape[1]))
        for row, point in enumerate(self._span):
            values[row] = self._value(point, tables[row])
        return values

    def worth(self, standing: Standing, points: range) -> Paths:
        """At the span's last few points."""
        values = np.empty((len(points), self._course.value.shape[1]))
        singly = [point for point in points if point in self._exact]
        if len(singly) < len(points):
            values[:] = (self.whole * self._share(standing))[-len(points) :]
        for point in singly:
            make = partial(self._pool.by_rating, point, np.exp(self._spreads.points), self._discounting)
            totals = standing.total(self._kept(point, make))
            values[point - points.start] = self._value(point, totals.reshape(self._spreads.count, -1, totals.shape[1]))
        return values

    def _share(self, standing: Standing) -> Paths:
        pool, span = self._pool, self._span
        assert pool.borrowers
        multiples = _POOLED_MULTIPLES[: 1 if self._logs is None else 2]
        table = pool.kept(("pooled", span, multiples), partial(pool.on_forward_curve, span, multiples))
        start = table[np.arange(len(table)), pool.borrowers.ratings].sum(axis=0)[:, None]
        shares = standing.total(table) / np.where(start, start, 1)
        shares[shares < 1e-12] = 0
        if self._logs is None:
            return shares
        first, second = np.split(shares, 2)
        ratio = np.divide(second, first, out=np.ones_like(first), where=first * second > 0)
        share: Paths = first * ratio ** (np.exp(self._logs) - 1)
        return share


def valued_singly(ends: Sequence[int], revaluation_date: int | None) -> Collection[int]:
    """The points at which the issuers are not pooled."""
    return {*ends[1:2], *([revaluation_date] if revaluation_date else [])}


def follow_pools(pools: Sequence[Pool], market: Market, revaluation_date: int | None) -> list[PoolCourse]:
    courses, ends = [PoolCourse(pool, market) for pool in pools], year_ends(market.rates.times).tolist()
    borrowers = next(filter(None, (pool.borrowers for pool in pools)), None)
    standings = borrowers.years(market.states.get(DEFAULTS)) if borrowers else iter(())
    exact = valued_singly(ends, revaluation_date)
    for year, (start, end) in enumerate(zip(ends, [*ends[1:], len(market.rates.times) - 1], strict=True)):
        if year and start >= max(pool.last_point for pool in pools):
            break
        held = next(standings, None)
        fallen = next(standings, None) if year + 1 < len(ends) else None
        for course in courses:
            course.add_year(range(start, end + 1), held, fallen, exact)
    return courses
