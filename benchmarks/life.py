"""Expected flows, the moment method, and the cost and error of sampling deaths."""

import tracemalloc
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import alm_cli
from benchmarks.timing import ROOT, best_seconds, report

MORTALITY = str(ROOT / "sample_data" / "mortality.csv")


def book(rows: int, count: int = 1, years: int = 40, **more: Any) -> dict[str, Any]:
    """Monthly policies, no two alike, each with the given years still to run."""
    random = np.random.default_rng(0)
    in_force = random.integers(0, 120, rows)
    product = random.choice(["term", "endowment", "annuity"], rows)
    table = {
        "product": product,
        "sex": random.choice(["M", "F"], rows),
        "age": random.uniform(20, 55, rows).round(2),
        "in_force_months": in_force,
        "term_months": in_force + 12 * years,
        "premium": np.where(product == "annuity", 0, random.uniform(10, 90, rows).round(2)),
        "benefit": (np.where(product == "annuity", 100, 50_000) * random.lognormal(0, 0.5, rows)).round(),
        "frequency": 12,
        "count": count,
    }
    pd.DataFrame(table).to_csv(file := Path(f"policies_{rows}_{count}_{years}.csv"), index=False)
    block = {"name": "life", "policies": str(file), "mortality": MORTALITY} | more
    return {"curve": {"flat": 0.03, "compounding": "annual"}, "liabilities": [block], "measures": ["central_estimate"]}


def sampled(spec: dict[str, Any], paths: int) -> Any:
    return alm_cli.run(
        spec | {"measures": {"pad": {"levels": 0.995, "methods": "total"}}, "simulation": {"paths": paths}}
    )


def main() -> None:
    large = partial(alm_cli.run, book(100_000))
    seconds = best_seconds(large, lambda: np.exp(np.full((100_000, 480), -0.01)).sum(axis=0), repeats=3)
    report("100,000 policies, from the file, against NumPy's exponentials", *seconds, "at most 5")
    tracemalloc.start()
    large()
    report("their peak allocation, against 1 GB", tracemalloc.get_traced_memory()[1] / 1e6, 1000, "at most 1", "MB")
    tracemalloc.stop()

    for rates in "base", "cir":
        annuity = {
            "extends": str(ROOT / "configs" / "annuity_portfolio.yaml"),
            "runs": None,
            "simulation": {"paths": 100_000},
        }
        if rates == "cir":
            annuity["model"] = {
                "rates": {"type": "cir", "mean_reversion": 0.3, "long_run_mean": 0.06, "volatility": 0.08}
            }
        methods = (annuity | {"measures": {"cost_of_mismatch": {"methods": m}}} for m in ("moments", "simulation"))
        seconds = best_seconds(*(partial(alm_cli.run, spec) for spec in methods), repeats=2)
        report(
            f"moments of the annuities, against 100,000 paths ({'CIR' if rates == 'cir' else 'Vasicek'})",
            *seconds,
            "at most 1",
        )

    for what, more, fewer in (
        ("4,000 single lives, against 1,000", book(4000), book(1000)),
        ("10 groups of a million lives, against 10 of 10,000", book(10, 1_000_000), book(10, 10_000)),
        ("4,000 single lives with normal deaths, against exact", book(4000, deaths="normal"), book(4000)),
    ):
        report(what, *best_seconds(partial(sampled, more, 8000), partial(sampled, fewer, 8000), repeats=1))

    for lives in 100, 1000:
        exact, normal = (sampled(book(lives, years=10, deaths=deaths), 400_000) for deaths in ("exact", "normal"))
        margins = [results.summary.query("measure == 'pad'")["value"].item() for results in (normal, exact)]
        predicted = normal.diagnostics.query("check == 'normal_deaths_error'")["value"].item()
        report(
            f"99.5% PAD of {lives:,} lives, normal against exact", *margins, f"it reports {1 / (1 + predicted):.3f}", ""
        )
