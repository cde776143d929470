"""Finds where each figure's tail lies, from a few hundred pilot paths that are the same for every seed.

A path is fixed by its normals, so it is a point in a space with a dimension for each normal: those of every source of
risk, end to end. A figure's quantile at a normal score z is reached most easily at its worst point at distance z from
the origin. The search for that point starts along the figure's gradient at the origin, and turns to follow the gradient
where it lands. Gradients are finite differences on paths without process risk. The method is this project's own.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.rates.model import RATE_DRIVER
from alm_cli.simulation.design import normal_scores
from alm_cli.simulation.observer import Observe, Observer, Tail
from alm_cli.simulation.projection import Batch, Projection
from alm_cli.simulation.streams import Streams

SMALLEST_SHIFT = 1.2
"""A shift of fewer standard deviations than this gains less than it costs the other figures."""
_PLAIN_PATHS = 250
_PILOT_BATCH_NUMBER = 10**8  # Beyond any batch of the run itself.
_SEGMENTS = 24
"""The normals of one source are bumped together in this many segments of time."""
_BUMP = 0.05
"""The length of a finite difference, in standard deviations."""
_MOST_TURNS = 2

# Cosines of the angle between two directions.
_SHARPEST_TURN = 0.5
_SAME_DIRECTION = 0.95
_CONVERGED = 0.995

_LossesAround = Callable[[Vector], Vector]
"""Gives how much worse than at the origin a figure is: at a point, and then at each bump of that point."""


@dataclass(frozen=True, eq=False)
class TailDirection:
    """Where one tail of one figure lies among the normals."""

    direction: Vector
    """A unit vector, with an element for each normal of a path."""
    score: float
    """The standard normal quantile of the tail's level, measured outwards from the centre."""
    correlation: float
    """The rank correlation of the figure with what its directions predict."""
    is_minor: bool


class _WorstPoint(NamedTuple):
    """The direction in which a figure is worst at some distance, and how much worse it is than at the origin."""

    direction: Vector
    loss: float


class _ChosenStreams(Streams):
    """Streams that give chosen normals, and zeros for any others."""

    def __init__(self, shocks: Mapping[str, Paths], paths: int, grid: Grid) -> None:
        super().__init__(seed=0, batch=0, paths=paths, grid=grid)
        self.shocks.update(shocks)

    def _independent_normals(self, source: str, shape: tuple[int, ...]) -> Paths:
        return np.zeros(shape)


class Pilot:
    """A projection's pilot paths: plain ones to measure correlations, and bumped ones to measure gradients."""

    def __init__(self, projection: Projection, grid: Grid, horizons: Sequence[float]) -> None:
        """Simulates the plain paths, which also shows which sources draw normals, and the bumps of the origin."""
        self._projection = projection
        self._grid = grid
        streams = Streams(seed=0, batch=_PILOT_BATCH_NUMBER, paths=_PLAIN_PATHS, grid=grid)
        self._plain_batch = projection.batch(grid, streams)
        self.normals_per_source = {source: len(streams.shocks[source]) for source in sorted(streams.shocks)}
        if not self.normals_per_source:
            return

        self._plain_normals = np.vstack([streams.shocks[source] for source in self.normals_per_source])
        horizon_steps = np.ceil(np.array(horizons) * grid.steps_per_year - 1e-6)
        self._segments_by_source = [
            _segment_lengths(steps, horizon_steps) for steps in self.normals_per_source.values()
        ]
        self._batch_without_process_risk = projection.batches_without_process_risk(grid)
        origin = np.zeros(len(self._plain_normals))
        self._batch_around_origin = self._batch_around(origin)

    def split_by_source(self, points: Matrix) -> dict[str, Matrix]:
        """Each source's rows of an array that has a row for every normal of a path."""
        ends = np.cumsum(list(self.normals_per_source.values()))
        return dict(zip(self.normals_per_source, np.split(points, ends[:-1]), strict=True))

    def tail_directions(self, observer: Observer) -> Iterator[TailDirection]:
        """The directions in which a measure's figures move fastest, for each tail that the measure reports."""
        on_plain_paths = observer.observe_pilot(self._plain_batch)
        around_origin = observer.observe_pilot(self._batch_around_origin)
        ordered_tails = sorted(observer.tails, key=lambda tail: (tail.name, tail.level < 0.5), reverse=True)
        for (name, side), tails in groupby(ordered_tails, _name_and_side):
            if name not in on_plain_paths:
                continue
            steepest = self._steepest_direction(side * around_origin[name])
            if steepest is None:
                continue

            scores = {tail: side * NormalDist().inv_cdf(tail.level) for tail in tails}
            plain_losses = side * on_plain_paths[name]
            directions = [steepest]
            correlation = _rank_correlation(steepest @ self._plain_normals, plain_losses)

            distance = max(scores.values())
            if distance > SMALLEST_SHIFT:
                losses_around = partial(self._losses_around, observer.observe_pilot, name, side, around_origin[name][0])
                worst_points = self._worst_points(losses_around, steepest, distance)
                directions = [point.direction for point in worst_points]
                predictions = [(abs(point.loss) * point.direction) @ self._plain_normals for point in worst_points]
                correlation = max(correlation, _rank_correlation(np.max(predictions, axis=0), plain_losses))

            for direction in directions:
                for tail, score in scores.items():
                    yield TailDirection(direction, score, correlation, tail.is_minor)

    def _losses_around(self, observe: Observe, name: str, side: int, at_origin: float, point: Vector) -> Vector:
        figures = observe(self._batch_around(point))[name]
        return side * (figures - at_origin)

    def _worst_points(self, losses_around: _LossesAround, start: Vector, distance: float) -> list[_WorstPoint]:
        """The worst point at this distance, and a second if there is one nearly as bad in another direction.

        With options, rates may hurt whichever way they move. So a second search starts from the opposite move in rates.
        """
        worst = self._search(losses_around, start, distance)

        source_of_normal = np.repeat(list(self.normals_per_source), list(self.normals_per_source.values()))
        rate_move = np.where(np.char.startswith(source_of_normal, RATE_DRIVER), worst.direction, 0)
        if not rate_move.any():
            return [worst]
        opposite_point = -distance * rate_move / np.linalg.norm(rate_move)
        second_start = self._steepest_direction(losses_around(opposite_point))
        if second_start is not None and second_start @ worst.direction < _SAME_DIRECTION:
            second = self._search(losses_around, second_start, distance)
            is_distinct = second.direction @ worst.direction < _SAME_DIRECTION
            if is_distinct and second.loss > worst.loss * (1 - 1 / distance):
                return [worst, second]
        return [worst]

    def _search(self, losses_around: _LossesAround, direction: Vector, distance: float) -> _WorstPoint:
        """Goes this far in a direction, and turns to the gradient there, a few times over."""
        for _ in range(_MOST_TURNS):
            losses = losses_around(distance * direction)
            steepest = self._steepest_direction(losses)
            if steepest is None:
                break
            cosine = steepest @ direction
            if cosine < _SHARPEST_TURN:
                break
            direction = steepest
            if cosine > _CONVERGED:
                break
        return _WorstPoint(direction, float(losses[0]))

    def _batch_around(self, point: Vector) -> Batch:
        """Paths without process risk: the point itself, then a bump of it in each segment of time of each source."""
        lengths = np.concatenate(self._segments_by_source)
        paths = len(lengths) + 1
        points = np.repeat(point[:, None], paths, axis=1)
        segment_of_normal = np.repeat(np.arange(len(lengths)), lengths)
        points[np.arange(len(point)), segment_of_normal + 1] += _BUMP / np.sqrt(lengths[segment_of_normal])

        streams = _ChosenStreams(self.split_by_source(points), paths, self._grid)
        return self._batch_without_process_risk(streams)

    def _steepest_direction(self, values: Vector) -> Vector | None:
        """The unit gradient of a figure, from its values at a point and at that point's bumps.

        There is none if the figure does not move, or is not finite.
        """
        changes = values[1:] - values[0]
        changes = np.where(abs(changes) > self._projection.negligible, changes, 0)
        if not (changes.any() and np.isfinite(values).all()):
            return None

        ends = np.cumsum([len(lengths) for lengths in self._segments_by_source])
        changes_by_source = np.split(changes / abs(changes).max(), ends[:-1])
        gradients = []
        for source_changes, lengths in zip(changes_by_source, self._segments_by_source, strict=True):
            gradients.append(_values_per_step(source_changes / np.sqrt(lengths), lengths))
        gradient = np.concatenate(gradients)
        direction: Vector = gradient / np.linalg.norm(gradient)
        return direction


def _name_and_side(tail: Tail) -> tuple[str, int]:
    """The tail's figure, and its side: 1 for an upper tail and -1 for a lower one."""
    side = 1 if tail.level >= 0.5 else -1
    return tail.name, side


def _rank_correlation(predictions: Vector, values: Vector) -> float:
    """The correlation of the normal scores of the ranks, or 0 if that is negative.

    Ranks are used because a quantile does not mind how the values are stretched.
    """
    ranks = np.argsort(np.argsort([predictions, values], kind="stable"))
    predicted_scores, actual_scores = normal_scores((ranks + 0.5) / len(values))
    correlation = predicted_scores @ actual_scores / (predicted_scores @ predicted_scores)
    return max(float(correlation), 0.0)


def _segment_lengths(steps: int, horizon_steps: Vector) -> Indices:
    """The number of steps in each segment of time.

    Segments are short at first, where shocks matter most, and one ends at each measure's horizon.
    """
    graded_edges = np.round(steps * np.linspace(0, 1, _SEGMENTS + 1) ** 1.5)
    edges = graded_edges if steps > _SEGMENTS else np.arange(steps + 1)
    edges_with_horizons = np.union1d(edges, horizon_steps[horizon_steps < steps])
    return np.diff(edges_with_horizons).astype(np.intp)


def _values_per_step(means: Vector, lengths: Indices) -> Vector:
    """A value for each step, from a mean for each segment.

    Each segment takes the gentler of the slopes on either side of it (the minmod limiter), so that jumps stay sharp.
    """
    middles = np.cumsum(lengths) - lengths / 2
    slopes_between = np.diff(means) / np.diff(middles)
    slopes_before = np.append(0, slopes_between)
    slopes_after = np.append(slopes_between, 0)
    gentler_slopes = np.sign(slopes_after) * np.minimum(abs(slopes_before), abs(slopes_after))
    slopes = np.where(slopes_before * slopes_after > 0, gentler_slopes, 0)

    segment_of_step = np.repeat(np.arange(len(lengths)), lengths)
    from_middle = np.arange(len(segment_of_step)) + 0.5 - middles[segment_of_step]
    values: Vector = means[segment_of_step] + slopes[segment_of_step] * from_middle
    return values
