"""How much of a figure's spread comes from the liabilities, from investment, and from the two together.

Taylor (1990), eq. 8.4. Take from each path the value with the liabilities' luck removed: its variance is the investment
part. What remains is compared with the same luck on a neighbouring path's market. The part that the two share is the
liability part, and the rest is interaction.
"""

from collections.abc import Callable, Iterator

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.findings import Estimate, Finding, figure
from alm_cli.simulation.projection import Batch, Observations
from alm_cli.simulation.sample import Sample


def observe_split(batch: Batch, value: Callable[[Paths], Vector]) -> dict[str, Vector]:
    """`value` takes outgo to one number a path."""
    outgo = batch.outgo
    seen = {"total": batch.per_path(value(outgo.paid))}
    if not batch.projection.book.is_random and not (
        batch.projection.economy.insurance_risks & batch.market.states.keys()
    ):
        return seen
    seen["investment"] = batch.per_path(value(batch.given_the_market))
    moved = value(batch.given_the_market + np.roll(outgo.paid - batch.given_the_market, 1, axis=1)) - seen["investment"]
    return seen | {"luck_elsewhere": np.roll(moved, -1), "weight_elsewhere": np.roll(batch.weights, -1)}


def variance_shares(measure: str, sample: Sample, seen: Observations) -> Iterator[Finding]:
    """Each part's share of the three together. A path and its neighbour count with the product of their weights."""
    if "luck_elsewhere" not in seen:
        return
    pairs = Sample(sample.weights * seen["weight_elsewhere"], sample.replicate_size)
    luck, elsewhere = seen["total"] - seen["investment"], seen["luck_elsewhere"]
    luck, elsewhere, investment = (v - pairs.mean(v).value for v in (luck, elsewhere, seen["investment"]))
    parts = {"liability": luck * elsewhere, "investment": investment**2, "interaction": (luck - elsewhere) ** 2 / 2}
    whole = parts["liability"] + parts["investment"] + parts["interaction"]
    variance = pairs.mean(whole).value
    for method, part in parts.items():
        if variance <= 1e-24 * pairs.mean(seen["total"] ** 2).value:
            yield figure(measure, method, None, note="There is no spread to split.")
        else:
            share = pairs.mean(part).value / variance
            yield figure(measure, method, Estimate(share, pairs.mean((part - share * whole) / variance).std_error))
