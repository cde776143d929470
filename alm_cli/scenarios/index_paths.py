"""Price indices and exchange rates along a batch of paths, as multiples of their expected levels."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.scenarios.index import Index
from alm_cli.scenarios.market_paths import MarketPaths


@dataclass(frozen=True, eq=False)
class IndexPaths:
    """One index along a batch of paths. Its multiple is its simulated level over the level expected today."""

    log_multiple: Paths
    """The logarithm of the multiple at each grid point."""
    log_expected_growth: Callable[[int, Vector], Paths] | None = None
    """A function of a grid point and some later times, which gives the logarithm of the factor by which the multiple
    is then expected to grow until each time. None means that no growth is expected.
    """


@dataclass(frozen=True, eq=False)
class IndexMultiples:
    """The factor by which some indices together multiply expected payments, along a batch of paths."""

    paths: Sequence[IndexPaths]

    @classmethod
    def of(cls, indices: Iterable[Index], market: MarketPaths) -> "IndexMultiples | None":
        """The multiples of these indices along the market's paths, or None if none of them is random."""
        paths = [market.process_paths[index.name] for index in indices if index.name in market.process_paths]
        return cls(paths) if paths else None

    def at_points(self, points: slice) -> Paths:
        """The multiples for payments that fall at these grid points."""
        first, *others = (index.log_multiple[points] for index in self.paths)
        return np.exp(sum(others, first))

    def projected(self, point: int, times: Vector) -> Paths:
        """The multiples that are expected at a grid point for payments at later times, with a row for each time."""
        log_growths = (index.log_expected_growth(point, times) for index in self.paths if index.log_expected_growth)
        no_growth = np.zeros((len(times), 1))
        current = self.at_points(slice(point, point + 1))
        multiples: Paths = current * np.exp(sum(log_growths, no_growth))
        return multiples
