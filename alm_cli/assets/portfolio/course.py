"""A portfolio followed along a batch of paths: what it pays, is worth and stands at in the books, at each point.

Every issuer is followed to its last payment, and pays or defaults on its own. At the first year's end and on each
revaluation date, it is also valued on its own. At other points the issuers are pooled for valuing: all the bonds' value
at their starting ratings, on the path's own rates, spreads and indices, is multiplied by the share of it that the
path's ratings leave. That share is found on today's forward curve at two multiples of spreads, and its logarithm is
taken to be linear in the multiple, as it is for any one payment.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property, partial
from typing import Protocol

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.assets.portfolio.interpolation import spread_nodes, term_nodes
from alm_cli.assets.portfolio.pool import Pool
from alm_cli.assets.portfolio.standing import Borrowers, CreditYear, Defaults, Standing, credit_years
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.indices import Multiples
from alm_cli.scenarios.market import Market

_POOLED_MULTIPLES = (1.0, 2.0)
_PROBES = np.array([0.5, 3.0, 10.0, 30.0])
"""Terms whose prices tell one starting curve from another."""


class PoolCourse:
    """A pool along a batch of paths. At the `exact` points, each issuer is valued on its own."""

    def __init__(self, pool: Pool, market: Market, exact: Collection[int]) -> None:
        self.pool = pool
        self.rates = market.rates
        self.is_risky = pool.is_risky
        self.last_point = pool.last_point
        self.multiples = Multiples.of(pool.indices, market)
        self.log_spreads: Paths | None = market.states.get(SPREADS) if pool.is_risky else None
        width = max(self.rates.log_growth.shape[1], market.paths if market.states else 1)
        self.paid, self.value, self.book = np.zeros((3, len(self.rates.times), width))
        self.is_one_path = width == 1
        self.key = None if self.is_one_path else self.starting_prices(_PROBES).tobytes()
        self._exact = exact

    def starting_prices(self, times: Vector) -> Vector:
        prices: Vector = self.rates.bonds.prices_at(0, times)[:, 0]
        return prices

    def amounts(self) -> list[Paths]:
        """What is paid at each point, what is then left, and its book value."""
        return [self.paid, self.value, self.book]

    def add_year(self, year: CreditYear) -> None:
        pool, span = self.pool, year.points
        if span.start >= pool.last_point and span.start:
            return
        rows = slice(span.start, span.stop)
        valuing = _Year(self, span, self._exact)
        ledger = pool.kept(("ledger", span), partial(pool.ledger, span))
        held = year.held if pool.borrowers else None
        paid, self.book[rows] = self._from_ledger(span, held.alive(ledger) if held else ledger.T)
        first = int(span.start > 0)
        self.paid[rows][first:] = paid[first:]
        self.value[rows] = valuing.worth(held, span) if held and span.start else valuing.whole
        if not (pool.borrowers and year.defaults):
            return
        recovery = pool.borrowers.model.recovery
        self._lose_repayments(year, year.defaults, 1 - recovery)
        if year.is_whole:
            missed = self._from_ledger(span, year.defaults.alive(ledger))[0][-1] * (len(span) > 1)
            self.paid[span[-1]] += recovery * (valuing.worth(year.defaults, span[-1:])[0] + missed) - missed

    def _lose_repayments(self, year: CreditYear, defaults: Defaults, share_lost: float) -> None:
        """A bond that matures before the year's end loses this share of its last payment if its issuer fails first."""
        span = year.points
        due = self.pool.kept(("repayments", span), partial(self.pool.repayments, span))
        within = span[1:-1] if year.is_whole else span[1:]
        for point in (point for point in within if due[:, point - span.start].any()):
            lost = defaults.before(year.share_passed(point)).alive(due[:, point - span.start, None])[0]
            reached = self.multiples.reached(slice(point, point + 1))[0] if self.multiples else 1.0
            self.paid[point] -= share_lost * lost * reached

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


def valued_singly(year_ends: Sequence[int], revaluation_points: Collection[int]) -> Collection[int]:
    """The points at which the issuers are not pooled."""
    return {*year_ends[1:2], *filter(None, revaluation_points)}


class _FollowedByYear(Protocol):
    last_point: int

    def add_year(self, year: CreditYear) -> None: ...


def follow_years(courses: Sequence[_FollowedByYear], borrowers: Borrowers | None, market: Market) -> None:
    """Shows each year's ratings and defaults to every course, until the last bond has been repaid."""
    last_point = max(course.last_point for course in courses)
    for year in credit_years(market.rates.times, borrowers, market.states.get(DEFAULTS)):
        for course in courses:
            course.add_year(year)
        if year.points.start >= last_point:
            break
