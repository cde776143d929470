"""Sums over a fund's options. Where there are many bonds, they go in bundles."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import cached_property, partial

import numpy as np

from alm_cli import arrays
from alm_cli.arrays import Paths, Vector
from alm_cli.options.bundle import Bundle, Held, Scales
from alm_cli.options.contracts import OptionBond, WithSpread
from alm_cli.options.lattice import chain_until
from alm_cli.options.position import Course, Position
from alm_cli.scenarios.market import RatePaths

FEWEST_IN_BUNDLES = 20

Scaling = Callable[[arrays.Indices, int], Scales]
"""Gives the scales of the options in some places, at a grid point."""


def growing_at(spreads: Vector, times: Vector) -> Scaling:
    """The scaling under which each option earns its spread."""

    def scales(places: arrays.Indices, point: int) -> Scales:
        sizes = np.exp(spreads[places, None] * times[point])
        return Scales(sizes, sizes)

    return scales


class Options(tuple[Position, ...]):
    """The positions of one holder, which are priced and followed together."""

    @classmethod
    def priced(cls, positions: Iterable[Position]) -> "Options":
        """The same positions, which now know their expected payments."""
        options = cls(positions)
        for places, bundle in [] if all(option.is_priced for option in options) else options._bundles:
            for place, flows in zip(places.tolist(), bundle.expected, strict=True):
                options[place].price_at(flows)
        return options

    @cached_property
    def _bundles(self) -> list[tuple[arrays.Indices, Bundle]]:
        """Each bundle, with its bonds' places among the options."""
        if len(self) < FEWEST_IN_BUNDLES:
            return []
        groups = defaultdict(list)
        for place, option in sorted(enumerate(self), key=lambda pair: -pair[1].contract.times[-1]):
            contract, spread = option.contract, 0.0
            while isinstance(contract, WithSpread):
                spread += contract.spread
                contract = contract.contract
            if option.dynamics and isinstance(contract, OptionBond):
                key = chain_until(option.dynamics, contract.times[-1]), option.curve, option.model_curve
                groups[key].append((place, Held(contract, spread, option.balance)))
        return [
            (np.array([place for place, _ in members]), Bundle([held for _, held in members], *key))
            for key, members in groups.items()
        ]

    def paid(self, rates: RatePaths, spreads: Vector, in_scenario: bool = False) -> Paths:
        """What the options pay at each point, each grown at its spread."""
        if in_scenario or spreads.any():
            return self.follow(rates, growing_at(spreads, rates.times), (), in_scenario)[0]
        return rates.memo.get(self, lambda: self.follow_plainly(rates, ())[0])

    def follow_plainly(self, rates: RatePaths, valued: Collection[int]) -> tuple[Paths, Paths]:
        """As `follow`, with nothing scaled."""
        paid, left = self.follow(rates, growing_at(np.zeros(len(self)), rates.times), valued)
        rates.memo.keep(self, paid)
        return paid, left

    def follow(
        self, rates: RatePaths, scaling: Scaling, valued: Collection[int], in_scenario: bool = False
    ) -> tuple[Paths, Paths]:
        """What the options pay at each point, and what is left at the points that are `valued`."""
        can_bundle = not (in_scenario and (valued or rates.log_growth.shape[1] > 1))
        paid, left = np.zeros((2, len(rates.times), rates.log_growth.shape[1]))
        is_alone = np.ones(len(self), bool)
        for places, bundle in self._bundles if can_bundle else ():
            own_paid, own_left = bundle.follow(rates, partial(scaling, places), {*valued}, in_scenario)
            paid, left = paid + own_paid, left + own_left
            is_alone[places] = False
        for place in np.flatnonzero(is_alone).tolist():
            course = self[place].in_scenario(rates) if in_scenario else self[place].simulated(rates)
            own_paid, own_left = scaled(course, partial(scaling, np.array([place])), valued)
            paid, left = paid + own_paid, left + own_left
        return paid, left


def scaled(course: Course, scales_at: Callable[[int], Scales], valued: Collection[int]) -> tuple[Paths, Paths]:
    """What one option pays at each point, and what is left at the points that are `valued`."""
    paid, left = {}, {}
    for point in sorted({*np.flatnonzero(course.paid.any(axis=1)).tolist(), *valued}):
        scales = scales_at(point)
        paid[point] = course.paid[point] * scales.paid[0]
        if scales.lost is not None:
            paid[point] = paid[point] - course.repaid[point] * scales.lost[0]
        if point in valued:
            value = course.value_after(point)
            left[point] = value * scales.value[0]
            if scales.recovered is not None:
                paid[point] = paid[point] + value * scales.recovered[0]
    return _by_point(paid, len(course.paid)), _by_point(left, len(course.paid))


def _by_point(rows: dict[int, Vector], points: int) -> Paths:
    table = np.zeros((points, max(map(len, rows.values()), default=1)))
    for point, row in rows.items():
        table[point] = row
    return table
