"""Our ranges against what US insurers paid on accident years 1998 to 2007, which no constant was fitted to."""

import importlib.util
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from scipy.stats import kstest

import alm_cli
from benchmarks.examples import Spec
from benchmarks.squares import Square, read_squares

LEVELS = np.array([0.005, 0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.995])
MODELS = {
    "bootstrap": {},
    "calibrated": {"uncertainty": "calibrated"},
    "with blend": {"uncertainty": "calibrated", "reserving": "blend", "reported": "same_file", "premiums": "same_file"},
}


def _spec(square: Square, keys: Spec) -> Spec:
    """With no interest, and assets equal to the outcome, the probability of adequacy is the outcome's percentile."""
    rows = [
        {"origin": square.first_origin + int(origin), "development": int(lag) + 1, "premium": square.premiums[origin]}
        | {"paid": square.paid[origin, lag], "reported": square.reported[origin, lag]}
        for origin, lag in np.argwhere(square.known)
    ]
    return {
        "curve": {"flat": 0},
        "liabilities": [{"triangle": {"rows": rows, "amounts": "cumulative"}} | keys],
        "assets": {"market_value": max(square.outcome, 0.0)},
        "simulation": {"paths": 10_000, "steps_per_year": 1},
        "measures": {"pad": {"levels": LEVELS.tolist(), "methods": "total"}},
    }


def scored(square: Square) -> list[tuple[float, float]]:
    """For each model, the outcome's percentile and the quantile loss. NaN if it gives no figure."""
    found = []
    for keys in MODELS.values():
        try:
            rows = alm_cli.run(_spec(square, keys), workers=1).summary.set_index("measure")["value"]
        except alm_cli.InputError:
            found.append((np.nan, np.nan))
            continue
        gaps = square.outcome - rows["required_assets"].to_numpy(float)
        loss = np.maximum(LEVELS * gaps, (LEVELS - 1) * gaps).sum() / (square.reserve + 0.02 * square.premiums.sum())
        below = float(np.interp(0, -gaps, LEVELS, left=0)) if square.outcome < 0 else rows["probability_of_adequacy"]
        found.append((below, loss))
    return found


def table(squares: list[Square]) -> None:
    with ProcessPoolExecutor() as pool:
        percentiles, losses = np.array(list(pool.map(scored, squares, chunksize=8))).T
    print(f"  {len(squares)} triangles of {len(squares[0].paid)} years from {squares[0].first_origin}")
    print(f"{'figure':>24}{'over 99.5%':>12}{'over 75%':>10}{'90% covers':>12}{'KS':>7}{'loss':>7}")
    for name, own, loss in zip(MODELS, percentiles, losses, strict=True):
        both, seen = ~np.isnan(loss + losses[0]), own[~np.isnan(own)]
        print(
            f"  {name:<12}{len(seen) / len(own):>10.1%}{np.mean(seen > 0.995):>12.1%}{np.mean(seen > 0.75):>10.1%}"
            f"{np.mean((seen >= 0.05) & (seen <= 0.95)):>12.1%}{kstest(seen, 'uniform').statistic:>7.3f}"
            f"{loss[both].sum() / losses[0][both].sum():>7.2f}",
            flush=True,
        )


def main() -> None:
    package = importlib.util.find_spec("chainladder")
    assert package and package.origin
    squares = list(read_squares(Path(package.origin).parent / "utils" / "data" / "clrd2025.csv", range(1998, 2008)))
    for start, size in (0, 10), (3, 7), (0, 5):
        table([part for square in squares if (part := square.cut(start, size)).is_usable])
