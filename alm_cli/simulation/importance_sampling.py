"""Chooses a run's design: the directions to stratify, and the shifts towards the tails that the measures report.

The rules and their constants are this project's own. They affect only precision, since the weights remove any bias.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.design import MOST_DIRECTIONS, Component, Design
from alm_cli.simulation.observer import Observer
from alm_cli.simulation.pilot import SMALLEST_SHIFT, Pilot, TailDirection
from alm_cli.simulation.projection import Projection

_REPLICATE_SIZES = (1000, 500, 250, 100, 50)
_FEWEST_REPLICATES = 40
FEWEST_PATHS = _REPLICATE_SIZES[-1] * _FEWEST_REPLICATES
"""A run of fewer paths than this has no design."""

_SHORTEST_NEW_PART = 0.02
"""A direction joins the basis only if its part outside the basis is longer than this."""
_MOST_SHIFTS = 12
_CLOSEST_SHIFTS = 0.75
"""Paths shifted to one point serve any other that is within this many standard deviations of it."""
_TAIL_STANDARD_DEVIATION = 0.6
"""The standard deviation of a shifted component whose direction explains its figure fully."""
_HIGH_CORRELATION = 0.9
_SHIFTED_SHARE_IF_EXPLAINED = 0.6
_SHIFTED_SHARE_OTHERWISE = 0.3


def choose_design(projection: Projection, grid: Grid, observers: Sequence[Observer], paths: int) -> Design | None:
    """The design for a run of this many paths.

    There is none if no direction moves any figure, as when all the risk is mortality or reserve risk.
    """
    observers = [observer for observer in observers if observer.tails]
    if not observers:
        return None
    horizons = [grid.times[grid.point(observer.horizon)] for observer in observers]
    pilot = Pilot(projection, grid, horizons)
    if not pilot.normals_per_source:
        return None
    tails = [tail for observer in observers for tail in pilot.tail_directions(observer)]
    if not tails:
        return None

    basis = _orthonormal_basis([tail.direction for tail in tails])
    shifted_components = _shifted_components(tails, basis)
    shifted_share = _shifted_share(projection, tails) if shifted_components else 0.0
    first_axis = np.eye(basis.shape[1])[0]
    components = [Component(share=1 - shifted_share, direction=first_axis)]
    for component in shifted_components:
        components.append(replace(component, share=shifted_share / len(shifted_components)))

    basis_by_source = {source: rows for source, rows in pilot.split_by_source(basis).items() if rows.any()}
    replicate_size = max(size for size in _REPLICATE_SIZES if size * _FEWEST_REPLICATES <= paths)
    return Design(basis_by_source, components, replicate_size)


def _shifted_share(projection: Projection, tails: Sequence[TailDirection]) -> float:
    """The share of the paths that is shifted towards the tails.

    The true distribution keeps the rest, which caps the weights. It keeps more if the directions explain some figure
    poorly.
    """
    is_explained = not projection.book.has_process_risk and min(tail.correlation for tail in tails) > _HIGH_CORRELATION
    return _SHIFTED_SHARE_IF_EXPLAINED if is_explained else _SHIFTED_SHARE_OTHERWISE


def _orthonormal_basis(directions: Sequence[Vector]) -> Matrix:
    """Orthonormal columns that span the first few distinct directions, by the Gram-Schmidt process."""
    basis = directions[0][:, None]
    for direction in directions[1:]:
        new_part = direction - basis @ (basis.T @ direction)
        length = np.linalg.norm(new_part)
        if length > _SHORTEST_NEW_PART and basis.shape[1] < MOST_DIRECTIONS:
            basis = np.column_stack([basis, new_part / length])
    return basis


def _shifted_components(tails: Sequence[TailDirection], basis: Matrix) -> list[Component]:
    """A component for each distant tail that no other already serves, furthest first. Their shares are not yet set.

    The less of a figure that its direction explains, the closer its component stays to the true distribution. With z
    the tail's normal score, rho the correlation and s the standard deviation for a figure that is fully explained:

        shift = z rho,   variance = 1 - rho^2 (1 - s^2)
    """
    distant_tails = [tail for tail in tails if not tail.is_minor and tail.score * tail.correlation > SMALLEST_SHIFT]
    distant_tails.sort(key=lambda tail: -round(tail.score, 6))

    components: list[Component] = []
    centres = [np.zeros(basis.shape[1])]
    for tail in distant_tails:
        direction = basis.T @ tail.direction
        centre = tail.score * tail.correlation * direction
        distances = np.linalg.norm(centres - centre, axis=1)
        if len(components) < _MOST_SHIFTS and distances.min() > _CLOSEST_SHIFTS:
            length_in_basis = float(np.linalg.norm(direction))
            correlation = tail.correlation * length_in_basis
            variance = 1 - correlation**2 * (1 - _TAIL_STANDARD_DEVIATION**2)
            component = Component(
                share=0.0,
                direction=direction / length_in_basis,
                shift=tail.score * correlation,
                standard_deviation=variance**0.5,
            )
            components.append(component)
            centres.append(centre)
    return components
