"""The loss over the coming year on each simulated path, whose quantile is the SCR."""

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.liabilities.outgo import BookOutgo
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.simulation.projection import Batch

ONE_YEAR = 1.0


def one_year_loss(batch: Batch, outgo: Paths, market: MarketPaths | None = None) -> Vector:
    """The one-year loss on each path, if the book pays this outgo, in the batch's own market or in another.

        loss = surplus today - discount factor(1) * surplus in one year

    The surplus on both dates has any planned business, so only that business's departure from its plan counts.
    """
    projection = batch.projection
    surplus_next_year = batch.year_end(outgo, market).surplus
    discount_factor = projection.curve.discount(np.array([ONE_YEAR]))
    return batch.per_path(projection.sheet.value().surplus - surplus_next_year * discount_factor)


def earned_insurance_loss(batch: Batch, insurance_outgo: BookOutgo) -> Vector:
    """The year's loss from insurance risk on earned business.

    It is not reported. Importance sampling shifts paths towards its tail, to make the risk margin more precise.
    """
    projection = batch.projection
    excess_outgo = insurance_outgo.reestimated - projection.expected_outgo[:, None]
    for name, block in projection.book.blocks.items():
        if block.is_unearned:
            expected_outgo = projection.amounts_on_grid(block.expected)[:, None]
            excess_outgo = excess_outgo - (insurance_outgo.of_block(name).reestimated - expected_outgo)
    discount_factors = projection.curve.discount(projection.grid.times)
    return batch.per_path(discount_factors @ excess_outgo)
