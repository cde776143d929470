"""What the assets must meet up to the horizon, under either of the two views of the liability."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.measures.liability_value import liability_value
from alm_cli.simulation.projection import Batch


@dataclass(frozen=True)
class HorizonLiability:
    """How the liability is carried from today to the horizon."""

    horizon: float
    accrues: bool
    """Whether the liability grows at the short rate and the guarantee. Otherwise it is paid and revalued."""
    guarantee: float
    """The guaranteed rate, annual effective."""

    def outgo(self, batch: Batch, payments: Paths) -> Paths:
        """What the assets must pay at each point up to the horizon, if the book makes these payments.

        Unless the liability accrues, what falls due is paid, and the rest is revalued on each path's curve and paid at
        the horizon.
        """
        if self.accrues:
            return self.accrued_outgo(batch, liability_value(batch, payments))
        return batch.per_path(batch.year_end(payments).outgo)

    def accrued_outgo(self, batch: Batch, value_today: Vector) -> Paths:
        """One payment at the horizon T, of today's value accrued (Djehiche and Horfelt 2004, eq. 4.9).

        V(T) = V(0) * exp(integral of the short rate) * (1 + guarantee)^T
        """
        horizon_point = batch.projection.grid.point(self.horizon)
        cash_growth = np.exp(batch.market.rates.log_growth[:horizon_point].sum(axis=0))
        outgo = np.zeros((horizon_point + 1, len(batch.weights)))
        outgo[-1] = value_today * cash_growth * (1 + self.guarantee) ** self.horizon
        return outgo

    def guarantee_cost(self, central_estimate: float) -> float:
        """What the guarantee adds to today's value of the liability. It adds nothing unless the liability accrues."""
        if not self.accrues:
            return 0.0
        return float(central_estimate * ((1 + self.guarantee) ** self.horizon - 1))
