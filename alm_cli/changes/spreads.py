"""How far the spreads of the bonds that were held have moved between two valuations."""

from collections import defaultdict

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.portfolio import BondPortfolio
from alm_cli.cash_flows import WEEK


def spread_moves(held: BondSector, later: BondSector, common_widening: float) -> Vector | float:
    """The move in each held bond's spread. `common_widening` is the change in the spread that the spec gives them all.

    A bond that has gone moves by the median of its rating or, failing that, by the common widening.
    """
    if not isinstance(held, BondPortfolio):
        return common_widening
    known_moves = _moves_of_bonds_still_held(held, later) if isinstance(later, BondPortfolio) else {}
    moves_by_rating = defaultdict(list)
    for bond in held.bonds:
        if bond in known_moves:
            moves_by_rating[bond.rating].append(known_moves[bond])
    median_moves = {rating: float(np.median(moves)) for rating, moves in moves_by_rating.items()}

    def move_of(bond: Bond) -> float:
        if bond in known_moves:
            return known_moves[bond]
        return median_moves.get(bond.rating, common_widening if bond.is_risky else 0.0)

    return np.array([move_of(bond) for bond in held.bonds])


def _moves_of_bonds_still_held(held: BondPortfolio, later: BondPortfolio) -> dict[Bond, float]:
    """A bond is known again by its issuer and maturity. Of several such bonds, the nearest in spread is taken."""
    later_by_identity = defaultdict(list)
    for bond in later.bonds:
        later_by_identity[_identity(bond)].append(bond)
    moves = {}
    for bond in held.bonds:
        candidates = later_by_identity[_identity(bond)]
        same_bonds = [other for other in candidates if abs(other.maturity - bond.maturity) < WEEK]
        if same_bonds:
            moves[bond] = min((other.spread - bond.spread for other in same_bonds), key=abs)
    return moves


def _identity(bond: Bond) -> tuple[str, bool, tuple[str, ...]]:
    return bond.issuer, bond.is_risky, tuple(index.name for index in bond.indices)
