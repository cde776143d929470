"""What each part of a balance sheet is worth."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Valuation:
    """The value of each sector of the fund and each block of the book, in one market."""

    assets: float
    """The market value of the fund."""
    sectors: Mapping[str, float]
    """The assets, by sector."""
    net: Mapping[str, float]
    """Each block's central estimate, net of reinsurance."""
    gross: Mapping[str, float]
    """Each block's central estimate, before reinsurance."""
    bound_shares: Mapping[str, float]
    """The share of each block that is under contract."""

    def of_blocks(self, names: Iterable[str]) -> float:
        """The central estimate of these blocks together, net of reinsurance."""
        return sum(self.net[name] for name in names)

    @property
    def liabilities(self) -> float:
        """The central estimate of every block, with any business that is only planned."""
        return self.of_blocks(self.net)

    @property
    def surplus(self) -> float:
        """The assets less the central estimate of every block."""
        return self.assets - self.liabilities

    @property
    def best_estimate(self) -> float:
        """The central estimate of the business that is under contract."""
        return sum(self.bound_shares[name] * value for name, value in self.net.items())

    @property
    def excess_of_assets(self) -> float:
        """The assets less the best estimate. Own funds are this less the risk margin."""
        return self.assets - self.best_estimate
