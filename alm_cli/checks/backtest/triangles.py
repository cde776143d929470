"""Back-tests of reserves: hiding a triangle's latest diagonals, and placing what was then paid in the forecast."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alm_cli.checks.backtest.scoring import Trial
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.trial import TrialDraws

_PATHS = 10_000
_SMALLEST_TRIANGLE = 4
"""The fewest origins, and the fewest development periods, that hiding must leave."""
_MOST_YEARS_HIDDEN = 24


class _Cut(NamedTuple):
    """What was paid in the hidden years, and its percentile in the forecast of them."""

    paid: float
    percentile: float


def triangle_trial(name: str, block: ClaimsBlock, warnings: list[str]) -> Trial | None:
    """Each cut hides another year. Only one of its k hidden years is new, so it counts as 1 / k of a trial."""
    triangle = block.estimate.paid.triangle
    periods_per_year = max(round(1 / triangle.period_years), 1)
    cuts: dict[int, _Cut] = {}
    for years in range(1, _MOST_YEARS_HIDDEN + 1):
        hidden_periods = years * periods_per_year
        origins_left = np.sum(triangle.diagonal >= hidden_periods)
        developments_left = min(triangle.diagonal.max() - hidden_periods + 1, len(triangle.developments))
        if min(origins_left, developments_left) < _SMALLEST_TRIANGLE:
            break
        try:
            cuts[years] = _cut(block, hidden_periods, seed=years)
        except InputError as error:
            warnings.append(f"{name}, with {years} years hidden, has no forecast: {error}")

    if not cuts:
        warnings.append(f"{name} is not tested: hiding a year must leave {_SMALLEST_TRIANGLE} origins and a forecast.")
        return None
    ladder = block.estimate.ladder
    if ladder.selected_factors or ladder.excluded_ratios or block.estimate.expected_loss_ratio:
        warnings.append(
            f"{name}: selected factors and excluded ratios are hindsight, and are not used. A loss ratio is."
        )
    return Trial(
        subject=name,
        outcome="what was paid in the hidden years, before any reinsurance or tail",
        starts=[f"{years} hidden" for years in cuts],
        outcomes=np.array([cut.paid for cut in cuts.values()]),
        percentiles=np.array([cut.percentile for cut in cuts.values()]),
        independent_trials=sum(1 / years for years in cuts),
    )


def _cut(block: ClaimsBlock, hidden_periods: int, seed: int) -> _Cut:
    """Reserves the block as it stood that many periods ago, and sets what followed against the simulated payments."""
    today = block.estimate
    triangle = today.paid.triangle
    had_begun = triangle.diagonal >= hidden_periods
    then = replace(
        today,
        paid=_as_it_was(today.paid, hidden_periods),
        reported=_as_it_was(today.reported, hidden_periods) if today.reported else None,
        premiums=None if today.premiums is None else today.premiums[had_begun],
    )
    payments_by_period = replace(block, estimate=then).sample_payments(TrialDraws(seed, 0, _PATHS))
    forecast = payments_by_period[:hidden_periods].sum(axis=0)

    # The forecast reaches no further than the earlier triangle's last development period.
    last_columns = np.minimum(triangle.diagonal[had_begun], len(then.paid.triangle.developments) - 1)
    paid_since = triangle.cumulative[had_begun, last_columns] - then.paid.triangle.latest
    paid = float(paid_since.sum())
    percentile = np.mean(forecast < paid) + np.mean(forecast == paid) / 2
    return _Cut(paid, float(percentile))


def _as_it_was(ladder: ChainLadder, hidden_periods: int) -> ChainLadder:
    """The chain ladder on the triangle without its latest diagonals, and without any factors chosen since."""
    triangle = ladder.triangle
    had_begun = triangle.diagonal >= hidden_periods
    diagonal = triangle.diagonal[had_begun] - hidden_periods
    development_count = diagonal.max() + 1
    cells = triangle.cumulative[had_begun, :development_count]
    was_known = np.arange(cells.shape[1]) <= diagonal[:, None]
    earlier = replace(
        triangle,
        cumulative=np.where(was_known, cells, np.nan),
        diagonal=diagonal,
        origins=[origin for origin, is_kept in zip(triangle.origins, had_begun, strict=True) if is_kept],
        developments=triangle.developments[: cells.shape[1]],
    )
    if np.isnan(earlier.latest).any():
        raise InputError("records had not begun.")
    return ChainLadder(earlier, recent_ratio_count=ladder.recent_ratio_count)
