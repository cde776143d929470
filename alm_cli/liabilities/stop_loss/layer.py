"""The layer that a stop loss covers. With S the cumulative payments to date:

cumulative recoveries = min(max(S - attachment, 0), limit)
"""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Paths, Vector


@dataclass(frozen=True)
class Layer:
    """The cumulative payments from an attachment point up to a limit above it."""

    attachment: float
    limit: float
    """The most that is recovered. It is infinite if the cover is unlimited."""

    def recoveries(
        self, payments: Paths, residuals: Paths | None = None, residual_scales: Vector | float = 1.0
    ) -> Paths:
        """What is recovered at each grid point, on each path.

        If the cumulative payments may yet differ by one of some equally likely `residuals`, which have a column each,
        the recoveries are the mean over those. On each path the residuals are multiplied by its `residual_scales`.
        """
        points = np.flatnonzero(payments.any(axis=1))
        excess = np.cumsum(payments[points], axis=0) - self.attachment
        shifts = np.zeros((1, len(points), 1)) if residuals is None else residuals.T[:, points, None]
        recovered_by_shift = (np.clip(excess + shift * residual_scales, 0, self.limit) for shift in shifts)
        cumulative_recoveries = sum(recovered_by_shift) / len(shifts)

        recoveries = np.zeros_like(payments)
        recoveries[points] = np.diff(cumulative_recoveries, axis=0, prepend=0.0)
        return recoveries

    def after_paying(self, total_paid: float) -> "Layer":
        """What is left of the layer for later payments."""
        recovered = max(total_paid - self.attachment, 0)
        return Layer(attachment=max(self.attachment - total_paid, 0), limit=max(self.limit - recovered, 0))
