"""The market value of a group of bonds on each path, at the grid points of one year.

At the first year's end and on each revaluation date, each obligor is valued on its own. At other points the obligors
are pooled: all the bonds' value at their starting ratings, on the path's own rates, spreads and indices, is multiplied
by the share of it that the path's rating states leave. The method is this project's own.
"""

from collections.abc import Callable, Collection, Hashable
from functools import cached_property, partial

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.assets.portfolio.bond_group import BondGroup
from alm_cli.assets.portfolio.interpolation import spread_nodes, term_nodes
from alm_cli.assets.portfolio.rating_states import RatingStates
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.index_paths import IndexMultiples
from alm_cli.scenarios.market_paths import MarketPaths

_TERMS_THAT_IDENTIFY_A_CURVE = np.array([0.5, 3.0, 10.0, 30.0])
_NEGLIGIBLE_SHARE = 1e-12


class GroupMarket:
    """The rates, indices and spreads that one group of bonds meets on a batch of paths."""

    def __init__(self, group: BondGroup, market: MarketPaths) -> None:
        self.rates = market.rates
        self.index_multiples = IndexMultiples.of(group.indices, market)
        self.log_spread_multiples: Paths | None = market.process_paths.get(SPREADS) if group.is_risky else None
        self.path_count = max(self.rates.log_growth.shape[1], market.path_count if market.process_paths else 1)
        self.is_one_path = self.path_count == 1
        # Batches that start from the same curve share their tables. Those of a single path are its own.
        self.curve_key = None if self.is_one_path else self.starting_prices(_TERMS_THAT_IDENTIFY_A_CURVE).tobytes()

    def starting_prices(self, times: Vector) -> Vector:
        """The discount factors from which every path starts."""
        prices: Vector = self.rates.bonds.prices_at(0, times)[:, 0]
        return prices

    def indexed_prices(self, point: int, times: Vector) -> Paths:
        """The value at a grid point of 1 that is expected at each later time and follows the indices: time x path."""
        prices = self.rates.bonds.prices_at(point, times)
        if not self.index_multiples:
            return prices
        return prices * self.index_multiples.projected(point, times)

    def with_indices(self, amounts: Paths, points: slice) -> Paths:
        """Expected amounts at some grid points, moved by what the indices have done on each path."""
        if not self.index_multiples:
            return amounts
        return amounts * self.index_multiples.at_points(points)


class YearValuation:
    """The values of a group of bonds at the points of one year. Obligors are not pooled at the `exact_points`."""

    def __init__(self, group: BondGroup, market: GroupMarket, points: range, exact_points: Collection[int]) -> None:
        self._group = group
        self._market = market
        self._points = points
        self._exact_points = exact_points
        self._log_spread_multiples: Paths | None = None
        if market.log_spread_multiples is not None:
            self._log_spread_multiples = market.log_spread_multiples[points.start : points.stop]
        self._spread_nodes = spread_nodes(self._log_spread_multiples)

    @cached_property
    def at_starting_ratings(self) -> Paths:
        """The value of all the bonds if no rating has changed, as point x path."""
        spread_multiples = np.exp(self._spread_nodes.positions)
        make_tables = partial(self._group.values_at_starting_ratings, self._points, spread_multiples, self._discounting)
        tables = self._shared_table(self._points, make_tables)

        values = np.empty((len(self._points), self._market.path_count))
        for row, point in enumerate(self._points):
            values[row] = self._value_on_paths(point, tables[row])
        return values

    def at_rating_states(self, states: RatingStates, points: range) -> Paths:
        """The value of the bonds of the obligors that count, as point x path. `points` must run to the year's last."""
        values = np.empty((len(points), self._market.path_count))
        exact_points = [point for point in points if point in self._exact_points]
        if len(exact_points) < len(points):
            values[:] = (self.at_starting_ratings * self._pooled_shares(states))[-len(points) :]
        for point in exact_points:
            values[point - points.start] = self._exact_value(states, point)
        return values

    def _exact_value(self, states: RatingStates, point: int) -> Vector:
        """The value on each path at one point, with each obligor valued at its own rating."""
        spread_multiples = np.exp(self._spread_nodes.positions)
        make_table = partial(self._group.values_by_obligor, point, spread_multiples, self._discounting)
        totals = states.sum_at_ratings(self._shared_table(point, make_table))
        return self._value_on_paths(point, totals.reshape(self._spread_nodes.count, -1, totals.shape[1]))

    def _pooled_shares(self, states: RatingStates) -> Paths:
        """The share of the value at starting ratings that the rating states leave, as point x path.

        The share is found on today's forward curve, at today's spreads and at twice those. Its logarithm is taken to be
        linear in the multiple m of spreads, as it is for any one payment:

            share(m) = share(1) x (share(2) / share(1)) ^ (m - 1).
        """
        if self._log_spread_multiples is None:
            return self._forward_shares(states, spread_multiples=(1.0,))
        at_todays, at_double = np.split(self._forward_shares(states, spread_multiples=(1.0, 2.0)), 2)
        ratios = np.divide(at_double, at_todays, out=np.ones_like(at_todays), where=at_todays * at_double > 0)
        shares: Paths = at_todays * ratios ** (np.exp(self._log_spread_multiples) - 1)
        return shares

    def _forward_shares(self, states: RatingStates, spread_multiples: tuple[float, ...]) -> Paths:
        """The share that the rating states leave on today's forward curve, as (multiple of spreads, point) x path."""
        group = self._group
        assert group.obligors
        make_table = partial(group.forward_values_by_obligor, self._points, spread_multiples)
        table = group.cached(("forward values", self._points, spread_multiples), make_table)

        at_starting_ratings = table[np.arange(len(table)), group.obligors.starting_ratings]
        starting_values = at_starting_ratings.sum(axis=0)[:, None]
        shares: Paths = states.sum_at_ratings(table) / np.where(starting_values != 0, starting_values, 1)
        shares[shares < _NEGLIGIBLE_SHARE] = 0
        return shares

    def _shared_table(self, name: Hashable, make_table: Callable[[], Paths]) -> Paths:
        """A table that serves every batch of paths with this starting curve and these spread nodes."""
        if self._market.curve_key is None:
            return make_table()
        return self._group.cached((name, self._spread_nodes, self._market.curve_key), make_table)

    def _discounting(self, point: int, times: Vector) -> Matrix:
        """The weights, as time x term node, that give a path's prices at these times from its prices at the nodes.

        With P for a path's price, P0 for the starting curve's, and w for the interpolation weights of the nodes T(j),

            P(t) = P0(t) x sum over j of w(j, t) P(T(j)) / P0(T(j)).

        A single path needs no interpolation: its one column is its own prices.
        """
        market = self._market
        if market.is_one_path:
            return market.indexed_prices(point, times)
        now = market.rates.times[point]
        nodes = term_nodes(self._group.last_time - now)
        weights = nodes.weights(np.log1p(times - now)).T * market.starting_prices(times)[:, None]
        return weights / market.starting_prices(now + np.expm1(nodes.positions))

    def _prices_at_term_nodes(self, point: int) -> Paths:
        """The prices that the weights of `_discounting` apply to, as term node x path."""
        if self._market.is_one_path:
            return np.ones((1, 1))
        now = self._market.rates.times[point]
        nodes = term_nodes(self._group.last_time - now)
        return self._market.indexed_prices(point, now + np.expm1(nodes.positions))

    def _value_on_paths(self, point: int, table: Paths) -> Vector:
        """Each path's value from a table of spread node x term node, which may have a third axis for the path."""
        prices = self._prices_at_term_nodes(point)
        by_spread_node = table @ prices if table.ndim == 2 else np.einsum("mfp,fp->mp", table, prices)
        if self._log_spread_multiples is not None:
            log_multiples = self._log_spread_multiples[point - self._points.start]
            by_spread_node = by_spread_node * self._spread_nodes.weights(log_multiples)
        values: Vector = by_spread_node.sum(axis=0)
        return values
