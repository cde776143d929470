"""Finds where each figure's tail lies, from a few hundred paths that are the same for every seed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.rates.model import RATE_SOURCE
from alm_cli.simulation.design import MOST_DIRECTIONS, Component, Design, normal_scores
from alm_cli.simulation.projection import Batch, Observer, Projection
from alm_cli.simulation.streams import Streams

_PLAIN_PATHS = 250
_PILOT_BATCH = 10**8  # Beyond any batch of the run itself.
_SEGMENTS = 24
_NUDGE = 0.05
_TURNS = 2
_TAIL_DEVIATION = 0.6
_CLOSEST_AIMS = 0.75  # Standard deviations. Paths aimed at one point serve another this near.
_NEAREST_AIM = 1.2  # Nearer the centre, leaning gains less than it costs the other figures.
_SAME_DIRECTION = 0.95
_MOST_AIMS = 12
_REPLICATE_SIZES = (1000, 500, 250, 100, 50)
_FEWEST_REPLICATES = 40
FEWEST_PATHS = _REPLICATE_SIZES[-1] * _FEWEST_REPLICATES


class Tail(NamedTuple):
    """A quantile that a measure reports, of one of the numbers that it observes."""

    name: str
    level: float
    is_minor: bool = False
    """Paths are spread along its direction, but none are taken from the others to lean its way."""


class Watch(NamedTuple):
    observe: Observer
    tails: Sequence[Tail]
    horizon: float
    aim: Observer
    """As `observe`, but it need give only the numbers in `tails`."""


@dataclass(frozen=True, eq=False)
class _Aim:
    direction: Vector
    score: float
    correlation: float
    """Of the observed number with what its directions predict."""
    is_minor: bool


def choose_design(projection: Projection, grid: Grid, watches: Sequence[Watch], paths: int) -> Design | None:
    """None if no direction moves any figure, as when all the risk is in deaths or claims."""
    if not (watches := [watch for watch in watches if watch.tails]):
        return None
    pilot = _Pilot(projection, grid, [grid.times[grid.point(watch.horizon)] for watch in watches])
    if not pilot.rows or not (aims := [aim for watch in watches for aim in pilot.aims(watch)]):
        return None
    basis = _orthonormal([aim.direction for aim in aims])
    tails = _about_tails(aims, basis)
    # The true distribution keeps a share, which caps the weights. It keeps more for a figure that cannot be aimed at.
    is_explained = not projection.book.is_random and min(aim.correlation for aim in aims) > 0.9
    aimed = 0.6 if is_explained else 0.3
    if not tails:
        aimed = 0.0
    components = [Component(1 - aimed, np.eye(basis.shape[1])[0])]
    components += [replace(tail, share=aimed / len(tails)) for tail in tails]
    size = next(size for size in _REPLICATE_SIZES if size * _FEWEST_REPLICATES <= paths)
    return Design({source: part for source, part in pilot.by_source(basis).items() if part.any()}, components, size)


def _orthonormal(directions: Sequence[Vector]) -> Matrix:
    basis = directions[0][:, None]
    for direction in directions[1:]:
        rest = direction - basis @ (basis.T @ direction)
        if (length := np.linalg.norm(rest)) > 0.02 and basis.shape[1] < MOST_DIRECTIONS:
            basis = np.column_stack([basis, rest / length])
    return basis


def _about_tails(aims: Sequence[_Aim], basis: Matrix) -> list[Component]:
    """The less of a number that its direction explains, the closer its component stays to the true distribution."""
    tails, centres = list[Component](), [np.zeros(basis.shape[1])]
    far = (aim for aim in aims if not aim.is_minor and aim.score * aim.correlation > _NEAREST_AIM)
    for aim in sorted(far, key=lambda aim: -round(aim.score, 6)):
        direction = basis.T @ aim.direction
        centre = aim.score * aim.correlation * direction
        if len(tails) < _MOST_AIMS and np.linalg.norm(centres - centre, axis=1).min() > _CLOSEST_AIMS:
            kept = float(np.linalg.norm(direction))
            correlation = aim.correlation * kept
            deviation = (1 - correlation**2 * (1 - _TAIL_DEVIATION**2)) ** 0.5
            tails.append(Component(0.0, direction / kept, aim.score * correlation, deviation))
            centres.append(centre)
    return tails


class _Given(Streams):
    """Chosen normals, and zeros for any others."""

    def __init__(self, shocks: Mapping[str, Paths], paths: int, grid: Grid) -> None:
        super().__init__(0, 0, paths, grid)
        self.shocks.update(shocks)

    def _fresh(self, source: str, shape: tuple[int, ...]) -> Paths:
        return np.zeros(shape)


class _Pilot:
    """A point is one path's normals, every source's end to end."""

    def __init__(self, projection: Projection, grid: Grid, horizons: Sequence[float]) -> None:
        self._projection, self._grid = projection, grid
        streams = Streams(0, _PILOT_BATCH, _PLAIN_PATHS, grid)
        self._plain = projection.batch(grid, streams)
        self.rows = {source: len(streams.shocks[source]) for source in sorted(streams.shocks)}
        if self.rows:
            self._drawn = np.vstack([streams.shocks[source] for source in self.rows])
            breaks = np.ceil(np.array(horizons) * grid.steps_per_year - 1e-6)
            self._lengths = [_segment_lengths(rows, breaks) for rows in self.rows.values()]
            self._trial_batch = projection.trial_batches(grid)
            self._at_centre = self._around(np.zeros(len(self._drawn)))

    def by_source(self, points: Matrix) -> dict[str, Matrix]:
        return dict(zip(self.rows, np.split(points, np.cumsum([*self.rows.values()])[:-1]), strict=True))

    def aims(self, watch: Watch) -> Iterator[_Aim]:
        """For each tail that a measure reports, the directions of the normals in which its figure moves fastest."""
        plain, at_centre = watch.aim(self._plain), watch.aim(self._at_centre)
        ranked = sorted(watch.tails, key=lambda tail: (tail.name, tail.level < 0.5), reverse=True)
        for (name, side), group in groupby(ranked, lambda tail: (tail.name, 1 if tail.level >= 0.5 else -1)):
            if name not in plain or (first := self._steepest(side * at_centre[name])) is None:
                continue
            scores = {tail: side * NormalDist().inv_cdf(tail.level) for tail in group}
            directions, correlation = [first], _rank_correlation(first @ self._drawn, side * plain[name])
            if (radius := max(scores.values())) > _NEAREST_AIM:
                rise = partial(self._rise, watch.aim, name, side, at_centre[name][0])
                peaks = self._peaks(rise, first, radius)
                directions = [direction for direction, _ in peaks]
                predicted = np.max([abs(height) * direction @ self._drawn for direction, height in peaks], axis=0)
                correlation = max(correlation, _rank_correlation(predicted, side * plain[name]))
            yield from (
                _Aim(d, score, correlation, tail.is_minor) for d in directions for tail, score in scores.items()
            )

    def _rise(self, observe: Observer, name: str, side: int, centre: float, point: Vector) -> Vector:
        return side * (observe(self._around(point))[name] - centre)

    def _peaks(self, rise: Callable[[Vector], Vector], first: Vector, radius: float) -> list[tuple[Vector, float]]:
        """The worst direction at this distance, and how bad. With options, rates may hurt whichever way they move."""
        peak, height = self._climb(rise, first, radius)
        sources = np.repeat(list(self.rows), list(self.rows.values()))
        rates = np.where(np.char.startswith(sources, RATE_SOURCE), peak, 0)
        if rates.any():
            other = self._steepest(rise(-radius * rates / np.linalg.norm(rates)))
            if other is not None and other @ peak < _SAME_DIRECTION:
                other, other_height = self._climb(rise, other, radius)
                if other @ peak < _SAME_DIRECTION and other_height > height * (1 - 1 / radius):
                    return [(peak, height), (other, other_height)]
        return [(peak, height)]

    def _climb(self, rise: Callable[[Vector], Vector], direction: Vector, radius: float) -> tuple[Vector, float]:
        for _ in range(_TURNS):
            values = rise(radius * direction)
            if (turned := self._steepest(values)) is None or (closeness := turned @ direction) < 0.5:
                break
            direction = turned
            if closeness > 0.995:
                break
        return direction, float(values[0])

    def _around(self, point: Vector) -> Batch:
        """The point itself, then a small step from it in each segment of time of each source."""
        lengths = np.concatenate(self._lengths)
        points = np.repeat(point[:, None], len(lengths) + 1, axis=1)
        segment = np.repeat(np.arange(len(lengths)), lengths)
        points[np.arange(len(point)), segment + 1] += _NUDGE / np.sqrt(lengths[segment])
        return self._trial_batch(_Given(self.by_source(points), points.shape[1], self._grid))

    def _steepest(self, values: Vector) -> Vector | None:
        changes = np.where(abs(values[1:] - values[0]) > self._projection.negligible, values[1:] - values[0], 0)
        if not (changes.any() and np.isfinite(values).all()):
            return None
        parts = np.split(changes / abs(changes).max(), np.cumsum([len(lengths) for lengths in self._lengths])[:-1])
        gradient = np.concatenate(
            [_sloped(part / np.sqrt(lengths), lengths) for part, lengths in zip(parts, self._lengths, strict=True)]
        )
        direction: Vector = gradient / np.linalg.norm(gradient)
        return direction


def _rank_correlation(predicted: Vector, values: Vector) -> float:
    """By ranks, since a quantile does not mind how the values are stretched."""
    ranks = np.argsort(np.argsort([predicted, values], kind="stable"))
    first, second = normal_scores((ranks + 0.5) / len(values))
    return max(float(first @ second / (first @ first)), 0.0)


def _segment_lengths(rows: int, breaks: Vector) -> Indices:
    """Short at first, where shocks matter most, and ending at each measure's horizon."""
    edges = np.round(rows * np.linspace(0, 1, _SEGMENTS + 1) ** 1.5) if rows > _SEGMENTS else np.arange(rows + 1)
    return np.diff(np.union1d(edges, breaks[breaks < rows])).astype(np.intp)


def _sloped(means: Vector, lengths: Indices) -> Vector:
    """A value per step from a mean per segment, with the gentler of the slopes on either side: jumps stay sharp."""
    middles = np.cumsum(lengths) - lengths / 2
    between = np.diff(means) / np.diff(middles)
    before, after = np.append(0, between), np.append(between, 0)
    slopes = np.where(before * after > 0, np.sign(after) * np.minimum(abs(before), abs(after)), 0)
    segment = np.repeat(np.arange(len(lengths)), lengths)
    values: Vector = means[segment] + slopes[segment] * (np.arange(len(segment)) + 0.5 - middles[segment])
    return values
