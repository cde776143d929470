"""Splits a figure's variance between the liabilities, investment, and their interaction (Taylor 1990, eq. 8.4).

The paper's three terms are estimated from the paths by this project's own method. On each path, let

    I  = the figure with the liabilities' own randomness removed
    L  = the figure less I, which is the effect of that randomness
    L' = the effect of the same randomness on a neighbouring path's market

L and L' have only the liabilities' randomness in common, so

    investment = Var(I)        liability = Cov(L, L')        interaction = Var(L - L') / 2
"""

from collections.abc import Callable, Iterator

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.findings import Estimate, Finding, figure
from alm_cli.simulation.projection import Batch, Observations
from alm_cli.simulation.sample import Sample

TOTAL = "total"
"""The name under which the figure itself is observed."""
_INVESTMENT = "investment"
_EFFECT_ON_NEIGHBOUR = "effect on neighbour"
_NEIGHBOUR_WEIGHT = "weight of neighbour"


def observe_variance_split(batch: Batch, value_of: Callable[[Paths], Vector]) -> dict[str, Vector]:
    """A figure on each path and, if the liabilities are random, what is needed to split its variance.

    `value_of` gives the figure on each path from the outgo.
    """
    paid = batch.outgo.paid
    observations = {TOTAL: batch.per_path(value_of(paid))}
    insurance_risks = batch.projection.economy.insurance_risks & batch.market.process_paths.keys()
    if not (batch.projection.book.has_process_risk or insurance_risks):
        return observations

    mean_outgo = batch.mean_outgo_given_market
    observations[_INVESTMENT] = batch.per_path(value_of(mean_outgo))

    # Each path's departure from its mean outgo is moved to the next path, and its effect there is moved back.
    swapped_outgo = mean_outgo + np.roll(paid - mean_outgo, 1, axis=1)
    effect = value_of(swapped_outgo) - observations[_INVESTMENT]
    observations[_EFFECT_ON_NEIGHBOUR] = np.roll(effect, -1)
    observations[_NEIGHBOUR_WEIGHT] = np.roll(batch.weights, -1)
    return observations


def variance_shares(figure_name: str, sample: Sample, observations: Observations) -> Iterator[Finding]:
    """Each part's share of the three together. A path and its neighbour count with the product of their weights."""
    if _EFFECT_ON_NEIGHBOUR not in observations:
        return
    pairs = Sample(sample.weights * observations[_NEIGHBOUR_WEIGHT], sample.replicate_size)

    def centred(values: Vector) -> Vector:
        return values - pairs.mean(values).value

    effect = centred(observations[TOTAL] - observations[_INVESTMENT])
    effect_on_neighbour = centred(observations[_EFFECT_ON_NEIGHBOUR])
    investment = centred(observations[_INVESTMENT])
    terms = {
        "liability": effect * effect_on_neighbour,
        "investment": investment**2,
        "interaction": (effect - effect_on_neighbour) ** 2 / 2,
    }
    all_terms = terms["liability"] + terms["investment"] + terms["interaction"]
    variance = pairs.mean(all_terms).value
    mean_square = pairs.mean(observations[TOTAL] ** 2).value

    for method, term in terms.items():
        if variance <= 1e-24 * mean_square:
            yield figure(figure_name, method, None, note="There is no spread to split.")
        else:
            share = pairs.mean(term).value / variance
            std_error = pairs.mean((term - share * all_terms) / variance).std_error  # The delta method for a ratio.
            yield figure(figure_name, method, Estimate(share, std_error))
