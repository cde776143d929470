"""A search for the weights, summing to 1 and within bounds, at which a cost is least. It needs no derivatives."""

from collections.abc import Callable
from itertools import permutations

import numpy as np

from alm_cli.arrays import Vector

_FIRST_STEP = 0.25


def pattern_search(cost_of: Callable[[Vector], float], lowest: Vector, highest: Vector, precision: float) -> Vector:
    """The weights of least cost that the search finds.

    It starts from the best of a few mixes, and moves weight between each pair of sectors in turn. Whenever no move
    lowers the cost, the step is halved, until it is smaller than `precision`.
    """
    costs_and_mixes = [(cost_of(mix), mix) for mix in _starting_mixes(lowest, highest)]
    least_cost, best_mix = min(costs_and_mixes, key=lambda cost_and_mix: cost_and_mix[0])

    step = _FIRST_STEP
    while step >= precision:
        has_improved = False
        for seller, buyer in permutations(range(len(lowest)), 2):
            weight_moved = min(step, best_mix[seller] - lowest[seller], highest[buyer] - best_mix[buyer])
            if weight_moved <= 1e-12:
                continue
            mix = best_mix.copy()
            mix[seller] -= weight_moved
            mix[buyer] += weight_moved
            cost = cost_of(mix)
            if cost < least_cost:
                least_cost = cost
                best_mix = mix
                has_improved = True
        if not has_improved:
            step /= 2
    return best_mix


def _starting_mixes(lowest: Vector, highest: Vector) -> list[Vector]:
    """A central mix, and for each sector a corner at which that sector is filled first and the next ones after it."""
    room = highest - lowest
    free_weight = 1 - lowest.sum()
    mixes = [lowest + room * free_weight / (room.sum() or 1)]
    for first_sector in range(len(lowest)):
        order = np.roll(np.arange(len(lowest)), -first_sector)
        weight_placed = np.minimum(np.cumsum(room[order]), free_weight)
        corner = lowest.copy()
        corner[order] += np.diff(weight_placed, prepend=0)
        mixes.append(corner)
    return mixes
