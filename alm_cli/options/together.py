"""Sums over a fund's options. Where there are many bonds, they go in bundles."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Paths, Vector
from alm_cli.options.bundle import Bundle, Held
from alm_cli.options.contracts import OptionBond, WithSpread
from alm_cli.options.lattice import chain_until
from alm_cli.options.position import Position
from alm_cli.scenarios.market import RatePaths

FEWEST_IN_BUNDLES = 20
_paid: "WeakKeyDictionary[RatePaths, dict[tuple[Position, ...], Paths]]" = WeakKeyDictionary()
"""While a block's paths last, since several measures ask what the options pay on them."""


@lru_cache(1)
def _bundles(options: tuple[Position, ...]) -> list[tuple[list[int], Bundle]]:
    """Each with its bonds' places among the options."""
    groups = defaultdict(list)
    for place, option in sorted(enumerate(options), key=lambda pair: -pair[1].contract.times[-1]):
        contract, spread = option.contract, 0.0
        while isinstance(contract, WithSpread):
            spread += contract.spread
            contract = contract.contract
        if option.dynamics and isinstance(contract, OptionBond):
            key = chain_until(option.dynamics, contract.times[-1]), option.curve, option.model_curve
            groups[key].append((place, Held(contract, spread, option.balance)))
    return [([place for place, _ in own], Bundle([held for _, held in own], *key)) for key, own in groups.items()]


def _in_bundles(options: Sequence[Position]) -> list[tuple[list[int], Bundle]]:
    return _bundles(tuple(options)) if len(options) >= FEWEST_IN_BUNDLES else []


def priced_together(options: Sequence[Position]) -> Sequence[Position]:
    """The same positions, which now know their expected payments."""
    for places, bundle in [] if all(option.is_priced for option in options) else _in_bundles(options):
        for place, flows in zip(places, bundle.expected, strict=True):
            options[place].price_at(flows)
    return options


def followed_together(
    options: Sequence[Position],
    rates: RatePaths,
    spreads: Vector,
    valued: Sequence[int] = (),
    alive: NDArray[np.float32] | None = None,
    in_scenario: bool = False,
) -> tuple[Paths, Paths]:
    """What they pay at each point, and what is left at those that are `valued`.

    Each is grown at its spread, and scaled by its row of `alive`.
    """
    is_plain = alive is None and not (in_scenario or spreads.any()) and len(options) >= FEWEST_IN_BUNDLES
    if is_plain and not valued and (known := _paid.get(rates, {}).get(tuple(options))) is not None:
        return known, np.zeros_like(known)
    paid, left = np.zeros((2, len(rates.times), rates.log_growth.shape[1]))
    alone = dict(enumerate(options))
    for places, bundle in [] if in_scenario and (valued or paid.shape[1] > 1) else _in_bundles(options):
        own = bundle.follow(rates, spreads[places], None if alive is None else alive[places], {*valued}, in_scenario)
        paid, left = paid + own[0], left + own[1]
        for place in places:
            del alone[place]
    for place, option in alone.items():
        course = option.in_scenario(rates) if in_scenario else option.simulated(rates)
        size = np.exp(spreads[place] * rates.times)[:, None] * (1 if alive is None else alive[place])
        paid = paid + size * course.paid
        for point in valued:
            left[point] += size[point] * course.value_after(point)
    if is_plain:
        _paid.setdefault(rates, {})[tuple(options)] = paid
    return paid, left
