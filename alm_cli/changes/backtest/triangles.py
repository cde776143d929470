"""Hiding a triangle's latest diagonals, and placing what was then paid in the forecast."""

from dataclasses import replace

import numpy as np

from alm_cli.changes.backtest.scoring import Trial
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.trial import TrialDraws

_PATHS, _FEWEST_COLUMNS, _MOST_CUTS = 10_000, 4, 24


def triangle_trial(name: str, block: ClaimsBlock, notes: list[str]) -> Trial | None:
    """Each cut hides another year. Only one of its k hidden years is new, so it counts as 1 / k of a trial."""
    whole = block.estimate.paid.triangle
    a_year, rows = max(round(1 / whole.period), 1), []
    for years in range(1, _MOST_CUTS + 1):
        hidden = years * a_year
        kept = whole.diagonal >= hidden
        if min(kept.sum(), whole.diagonal.max() - hidden + 1, len(whole.developments)) < _FEWEST_COLUMNS:
            break
        try:
            paid = _earlier(block.estimate.paid, hidden)
            reported, premiums = block.estimate.reported, block.estimate.premiums
            estimate = replace(
                block.estimate,
                paid=paid,
                reported=_earlier(reported, hidden) if reported else None,
                premiums=None if premiums is None else premiums[kept],
            )
            forecast = replace(block, estimate=estimate).sampled(TrialDraws(years, 0, _PATHS))[:hidden].sum(axis=0)
        except InputError as error:
            notes.append(f"{name}, with {years} years hidden, has no forecast: {error}")
            continue
        columns = np.minimum(whole.diagonal[kept], len(paid.triangle.developments) - 1)
        outcome = float((whole.cumulative[kept, columns] - paid.triangle.latest).sum())
        below = float(np.mean(forecast < outcome) + np.mean(forecast == outcome) / 2)
        rows.append((f"{years} hidden", outcome, below, 1 / years))
    ladder = block.estimate.ladder
    if not rows:
        notes.append(f"{name} is not tested: hiding a year must leave {_FEWEST_COLUMNS} origins and a forecast.")
        return None
    if ladder.selected or ladder.excluded or block.estimate.loss_ratio:
        notes.append(f"{name}: selected factors and excluded ratios are hindsight, and are not used. A loss ratio is.")
    starts, outcomes, percentiles, weights = zip(*rows, strict=True)
    what = "what was paid in the hidden years, before any reinsurance or tail"
    return Trial(name, what, starts, np.array(outcomes), np.array(percentiles), sum(weights))


def _earlier(ladder: ChainLadder, hidden: int) -> ChainLadder:
    whole = ladder.triangle
    kept = whole.diagonal >= hidden
    diagonal = whole.diagonal[kept] - hidden
    cells = whole.cumulative[kept, : diagonal.max() + 1]
    triangle = replace(
        whole,
        cumulative=np.where(np.arange(cells.shape[1]) <= diagonal[:, None], cells, np.nan),
        diagonal=diagonal,
        origins=[origin for origin, is_kept in zip(whole.origins, kept, strict=True) if is_kept],
        developments=whole.developments[: cells.shape[1]],
    )
    if np.isnan(triangle.latest).any():
        raise InputError("records had not begun.")
    return ChainLadder(triangle, recent=ladder.recent)
