"""Our ranges against what US insurers paid on accident years 1998 to 2007, which no constant was fitted to."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.stats import kstest

import alm_cli
from benchmarks.installed import package_folder
from benchmarks.squares import Square, read_squares
from benchmarks.timing import Spec

LEVELS = np.array([0.005, 0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.995])
MODELS: dict[str, Spec] = {
    "bootstrap": {},
    "calibrated": {"uncertainty": "calibrated"},
    "with blend": {"uncertainty": "calibrated", "reserving": "blend", "reported": "same_file", "premiums": "same_file"},
}
_PREMIUM_SHARE_IN_SCALE = 0.02
"""The share of premiums that joins the reserve in scaling a loss, so that a tiny reserve does not dominate."""


def _spec(square: Square, model_keys: Spec) -> Spec:
    """The spec of a square's known triangle.

    With no interest, and assets equal to the outcome, the probability of adequacy is the outcome's percentile.
    """
    rows = [
        {
            "origin": square.first_origin + int(origin),
            "development": int(lag) + 1,
            "premium": square.premiums[origin],
            "paid": square.paid[origin, lag],
            "reported": square.reported[origin, lag],
        }
        for origin, lag in np.argwhere(square.is_known)
    ]
    return {
        "curve": {"flat": 0},
        "liabilities": [{"triangle": {"rows": rows, "amounts": "cumulative"}} | model_keys],
        "assets": {"market_value": max(square.outcome, 0.0)},
        "simulation": {"paths": 10_000, "steps_per_year": 1},
        "measures": {"pad": {"levels": LEVELS.tolist(), "methods": "total"}},
    }


def _score(square: Square, model_keys: Spec) -> tuple[float, float]:
    """The outcome's percentile under one model, and the quantile loss. Both are NaN if the model gives no figure.

    With an excess of the outcome over the quantile at each level p:

        loss = sum over p of max(p x excess, (p - 1) x excess) / (reserve + 2% of premiums)
    """
    try:
        summary = alm_cli.run(_spec(square, model_keys), workers=1).summary
    except alm_cli.InputError:
        return np.nan, np.nan
    values = summary.set_index("measure")["value"]

    excesses = square.outcome - values["required_assets"].to_numpy(float)
    scale = square.reserve + _PREMIUM_SHARE_IN_SCALE * square.premiums.sum()
    loss = np.maximum(LEVELS * excesses, (LEVELS - 1) * excesses).sum() / scale

    if square.outcome < 0:
        # The assets were floored at zero, so the percentile is interpolated among the quantiles.
        percentile = float(np.interp(0, -excesses, LEVELS, left=0))
    else:
        percentile = values["probability_of_adequacy"]
    return percentile, loss


def score_models(square: Square) -> list[tuple[float, float]]:
    """The outcome's percentile and the quantile loss, under each model."""
    return [_score(square, model_keys) for model_keys in MODELS.values()]


def _format_row(model_name: str, percentiles: np.ndarray, losses: np.ndarray, bootstrap_losses: np.ndarray) -> str:
    """One model's row of the table. Its loss is relative to the bootstrap's, where both of them give a figure."""
    scored_percentiles = percentiles[~np.isnan(percentiles)]
    share_with_figure = len(scored_percentiles) / len(percentiles)
    share_over_995 = np.mean(scored_percentiles > 0.995)
    share_over_75 = np.mean(scored_percentiles > 0.75)
    share_covered = np.mean((scored_percentiles >= 0.05) & (scored_percentiles <= 0.95))
    distance_from_uniform = kstest(scored_percentiles, "uniform").statistic

    has_both_losses = ~np.isnan(losses + bootstrap_losses)
    relative_loss = losses[has_both_losses].sum() / bootstrap_losses[has_both_losses].sum()
    return (
        f"  {model_name:<12}{share_with_figure:>10.1%}{share_over_995:>12.1%}{share_over_75:>10.1%}"
        f"{share_covered:>12.1%}{distance_from_uniform:>7.3f}{relative_loss:>7.2f}"
    )


def print_table(squares: list[Square]) -> None:
    """Scores every model on squares of one size, and prints a row for each model."""
    with ProcessPoolExecutor() as pool:
        scores = list(pool.map(score_models, squares, chunksize=8))
    percentiles_by_model, losses_by_model = np.array(scores).T

    print(f"  {len(squares)} triangles of {len(squares[0].paid)} years from {squares[0].first_origin}")
    print(f"{'figure':>24}{'over 99.5%':>12}{'over 75%':>10}{'90% covers':>12}{'KS':>7}{'loss':>7}")
    for model_name, percentiles, losses in zip(MODELS, percentiles_by_model, losses_by_model, strict=True):
        print(_format_row(model_name, percentiles, losses, bootstrap_losses=losses_by_model[0]), flush=True)


def main() -> None:
    """Prints a table for the ten-year triangles, one for their last seven origins, and one for their first five."""
    file = package_folder("chainladder") / "utils" / "data" / "clrd2025.csv"
    squares = list(read_squares(file, origins=range(1998, 2008)))
    for start, size in (0, 10), (3, 7), (0, 5):
        cuts = [square.cut(start, size) for square in squares]
        print_table([cut for cut in cuts if cut.is_usable])
