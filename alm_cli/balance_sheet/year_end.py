"""A balance sheet on a later date, along a batch of paths."""

from collections.abc import Callable
from dataclasses import dataclass

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.strategies import Funding, InvestedFund
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths


@dataclass(frozen=True, eq=False)
class SheetPaths:
    """What a batch of paths does to both sides of a balance sheet."""

    grid: Grid
    market: MarketPaths
    invested: InvestedFund
    """The fund, following its strategy."""
    reestimated: Callable[[float], Paths]
    """The book's re-estimated cash flows for a date: what it has paid by then, and is then expected to pay later."""


@dataclass(frozen=True, eq=False)
class YearEnd:
    """A balance sheet on a revaluation date, on each path of a batch."""

    date: float
    """The revaluation date, in years from the valuation date."""
    outgo: Paths
    """What has been paid at each grid point up to the date. The last row also has the value of what is still owed."""
    invested: InvestedFund
    """The fund, following its strategy."""
    assets_today: float

    @property
    def surplus(self) -> Vector:
        """The assets less the liabilities on the date, for each path."""
        return self.invested.final_assets(self.assets_today, self.outgo)

    @property
    def funding(self) -> Funding:
        """The assets today that would leave no surplus on the date."""
        return self.invested.funding(self.outgo)
