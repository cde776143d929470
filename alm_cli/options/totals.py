"""Totals over a fund's positions with options. Where there are many bonds, they go in bundles."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import cached_property, partial

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.options.bundle import Bundle, HeldBond, Scales
from alm_cli.options.contracts import Contract, OptionBond, WithSpread
from alm_cli.options.lattice import chain_until
from alm_cli.options.position import Position, ProjectedPosition
from alm_cli.scenarios.market_paths import RatePaths

FEWEST_IN_BUNDLES = 20

Scaling = Callable[[Indices, int], Scales]
"""A function that gives the scales of the options with some indices, at a grid point."""


def growing_at(spreads: Vector, times: Vector) -> Scaling:
    """The scaling under which each option earns its continuous spread."""

    def scales(indices: Indices, point: int) -> Scales:
        growth = np.exp(spreads[indices, None] * times[point])
        return Scales(paid=growth, value=growth)

    return scales


class Options(tuple[Position, ...]):
    """The positions of one holder, which are priced and projected together."""

    @classmethod
    def priced(cls, positions: Iterable[Position]) -> "Options":
        """The same positions, of which those in bundles now know their expected payments."""
        options = cls(positions)
        if all(option.is_priced for option in options):
            return options
        for indices, bundle in options._bundles:
            for index, flows in zip(indices.tolist(), bundle.expected, strict=True):
                options[index].keep_expected(flows)
        return options

    @cached_property
    def _bundles(self) -> list[tuple[Indices, Bundle]]:
        """Each bundle, with its bonds' indices among the options. Bonds that share a chain and curves go together."""
        if len(self) < FEWEST_IN_BUNDLES:
            return []
        longest_first = sorted(range(len(self)), key=lambda index: -self[index].contract.times[-1])
        indices_by_market = defaultdict(list)
        holdings_by_market = defaultdict(list)
        for index in longest_first:
            option = self[index]
            contract, spread = _without_spread(option.contract)
            if option.dynamics and isinstance(contract, OptionBond):
                market = (chain_until(option.dynamics, contract.times[-1]), option.curve, option.model_curve)
                indices_by_market[market].append(index)
                holdings_by_market[market].append(HeldBond(contract, spread, option.balance))
        return [
            (np.array(indices), Bundle(holdings_by_market[market], *market))
            for market, indices in indices_by_market.items()
        ]

    def paid(self, rates: RatePaths, spreads: Vector, in_scenario: bool = False) -> Paths:
        """The options' total payments at each grid point, each grown at its spread."""
        if in_scenario or spreads.any():
            paid, _ = self.project(rates, growing_at(spreads, rates.times), valued_points=(), in_scenario=in_scenario)
            return paid
        return rates.memo.get(self, lambda: self.project_unscaled(rates, valued_points=())[0])

    def project_unscaled(self, rates: RatePaths, valued_points: Collection[int]) -> tuple[Paths, Paths]:
        """The payments and values that `project` gives when nothing is scaled. The payments are kept for `paid`."""
        no_scaling = growing_at(np.zeros(len(self)), rates.times)
        paid, value = self.project(rates, no_scaling, valued_points)
        rates.memo.keep(self, paid)
        return paid, value

    def project(
        self, rates: RatePaths, scaling: Scaling, valued_points: Collection[int], in_scenario: bool = False
    ) -> tuple[Paths, Paths]:
        """The options' total payments at each grid point, and their total value after those at the `valued_points`.

        With `in_scenario`, decisions rest on the day's curve alone. A bundle can then give only one path's payments.
        """
        paths = rates.log_growth.shape[1]
        total_paid = np.zeros((len(rates.times), paths))
        total_value = np.zeros((len(rates.times), paths))

        is_bundled = np.zeros(len(self), bool)
        needs_single_projections = in_scenario and (valued_points or paths > 1)
        if not needs_single_projections:
            for indices, bundle in self._bundles:
                paid, value = bundle.project(rates, partial(scaling, indices), set(valued_points), in_scenario)
                total_paid = total_paid + paid
                total_value = total_value + value
                is_bundled[indices] = True

        for index in np.flatnonzero(~is_bundled).tolist():
            option = self[index]
            projected = option.project_in_scenario(rates) if in_scenario else option.project_on_paths(rates)
            paid, value = scale_projection(projected, partial(scaling, np.array([index])), valued_points)
            total_paid = total_paid + paid
            total_value = total_value + value
        return total_paid, total_value


def _without_spread(contract: Contract) -> tuple[Contract, float]:
    """The contract that lies under any credit spreads, and the total of those spreads."""
    spread = 0.0
    while isinstance(contract, WithSpread):
        spread += contract.spread
        contract = contract.contract
    return contract, spread


def scale_projection(
    projected: ProjectedPosition, scales_at: Callable[[int], Scales], valued_points: Collection[int]
) -> tuple[Paths, Paths]:
    """One option's scaled payments at each grid point, and its scaled value after those at the `valued_points`."""
    paying_points = np.flatnonzero(projected.paid.any(axis=1)).tolist()
    paid_by_point = {}
    value_by_point = {}
    for point in sorted({*paying_points, *valued_points}):
        scales = scales_at(point)
        paid = projected.paid[point] * scales.paid[0]
        if scales.lost is not None:
            paid = paid - projected.repaid[point] * scales.lost[0]
        if point in valued_points:
            value = projected.value_after(point)
            value_by_point[point] = value * scales.value[0]
            if scales.recovered is not None:
                paid = paid + value * scales.recovered[0]
        paid_by_point[point] = paid

    points = len(projected.paid)
    return _as_paths(paid_by_point, points), _as_paths(value_by_point, points)


def _as_paths(rows: dict[int, Vector], points: int) -> Paths:
    """An array with these rows at their grid points, and zeros at the others."""
    paths = max((len(row) for row in rows.values()), default=1)
    table = np.zeros((points, paths))
    for point, row in rows.items():
        table[point] = row
    return table
