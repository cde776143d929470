"""A book of pensioners with spouses and indexation; and lifelib's BasicTerm_M, from its own files."""

from functools import partial

import numpy as np
import pandas as pd

from benchmarks.basic_term import compare_with_lifelib
from benchmarks.timing import ROOT, Spec, alm, best_seconds, peak_megabytes, report, write_spec

LONGEVITY = {"volatility": 0.01, "trend_volatility": 0.002, "level_uncertainty": 0.03}
_LEVEL = 0
_CAPPED = 2


def pensioners(count: int) -> Spec:
    """The keys of a block of monthly pensions, whose policies are written to the working folder.

    About a third are level, a third follow inflation, and a third follow it between a floor and a cap.
    """
    random = np.random.default_rng(0)
    in_force_months = random.integers(0, 300, count)
    indexation_kinds = random.integers(0, 3, count)
    ages = random.uniform(58, 67, count) + in_force_months / 12
    spouse_shares = random.choice([0, 0.5], count, p=[0.4, 0.6])
    policies = {
        "product": "annuity",
        "sex": random.choice(["M", "F"], count),
        "attained_age": ages.round(2),
        "in_force_months": in_force_months,
        "frequency": 12,
        "current_annual_benefit": random.lognormal(8.3, 0.9, count).round(),
        "guarantee": 5,
        "spouse_share": spouse_shares,
        "spouse_age": (ages + random.normal(-1, 3, count)).round(2),
        "indexation": np.where(indexation_kinds == _LEVEL, "none", "inflation"),
        "indexation_cap": np.where(indexation_kinds == _CAPPED, 0.05, np.nan),
        "indexation_floor": np.where(indexation_kinds == _CAPPED, 0, np.nan),
    }
    file = f"pensioners_{count}.csv"
    pd.DataFrame(policies).to_csv(file, index=False)

    mortality = {"file": str(ROOT / "sample_data" / "mortality.csv"), "improvement": 0.0125}
    return {"name": "pensions", "policies": file, "mortality": mortality, "deaths": "auto"}


def _write_pension_fund(count: int, measure: str) -> tuple[str, ...]:
    """Writes the spec of a fund of pensioners, and returns the command's arguments for running it."""
    spec = {
        "curve": {"flat": 0.035, "compounding": "annual"},
        "inflation": 0.025,
        "liabilities": [pensioners(count)],
        "assets": {"bonds": {"duration": 10}},
        "model": {"rates": {"type": "hull_white", "mean_reversion": 0.05, "volatility": 0.009}, "longevity": LONGEVITY},
        "simulation": {"paths": 10_000},
        "measures": [measure],
    }
    return write_spec(f"{measure}_{count}", spec)


def main() -> None:
    """Prints how time and memory grow with the book, the cost of one-year capital, and the comparison with lifelib."""
    small_run = _write_pension_fund(50_000, "central_estimate")
    large_run = _write_pension_fund(500_000, "central_estimate")
    capital_run = _write_pension_fund(50_000, "target_capital")
    small_seconds, large_seconds, capital_seconds = best_seconds(
        partial(alm, *small_run), partial(alm, *large_run), partial(alm, *capital_run), repeats=2
    )

    report("time for 500,000 pensioners, against 50,000", large_seconds, small_seconds, "11 or less")
    report("their peak memory, against 1.5 GB", peak_megabytes(*large_run), 1500, "1 or less", unit="MB")
    label = "one-year capital with longevity on 50,000, against their central estimate"
    report(label, capital_seconds, small_seconds, "4 or less")
    compare_with_lifelib()
