"""Expected flows, the moment method, and the cost and error of sampling deaths."""

import tracemalloc
from functools import partial

import numpy as np
import pandas as pd

import alm_cli
from alm_cli.reporting.results import Results
from benchmarks.timing import ROOT, Spec, compare_times, report

MORTALITY_FILE = str(ROOT / "sample_data" / "mortality.csv")


def life_book(row_count: int, lives_per_row: int = 1, years: int = 40, **block_keys: object) -> Spec:
    """The spec of a book of monthly policies, no two alike, each with the given years still to run.

    The policies are written to the working folder.
    """
    random = np.random.default_rng(0)
    in_force_months = random.integers(0, 120, row_count)
    products = random.choice(["term", "endowment", "annuity"], row_count)
    is_annuity = products == "annuity"
    median_benefits = np.where(is_annuity, 100, 50_000)
    policies = {
        "product": products,
        "sex": random.choice(["M", "F"], row_count),
        "age": random.uniform(20, 55, row_count).round(2),
        "in_force_months": in_force_months,
        "term_months": in_force_months + 12 * years,
        "premium": np.where(is_annuity, 0, random.uniform(10, 90, row_count).round(2)),
        "benefit": (median_benefits * random.lognormal(0, 0.5, row_count)).round(),
        "frequency": 12,
        "count": lives_per_row,
    }
    file = f"policies_{row_count}_{lives_per_row}_{years}.csv"
    pd.DataFrame(policies).to_csv(file, index=False)

    block = {"name": "life", "policies": file, "mortality": MORTALITY_FILE} | block_keys
    return {"curve": {"flat": 0.03, "compounding": "annual"}, "liabilities": [block], "measures": ["central_estimate"]}


def simulate_pad(spec: Spec, paths: int) -> Results:
    """Runs a spec for its total 99.5% PAD and no other measure."""
    measures = {"pad": {"levels": 0.995, "methods": "total"}}
    return alm_cli.run(spec | {"measures": measures, "simulation": {"paths": paths}})


def _exponential_per_policy_month() -> object:
    return np.exp(np.full((100_000, 480), -0.01)).sum(axis=0)


def _report_expected_flows() -> None:
    """Prints the time and memory for the central estimate of a large book."""
    value_book = partial(alm_cli.run, life_book(100_000))
    label = "100,000 policies, from the file, against NumPy's exponentials"
    compare_times(label, value_book, _exponential_per_policy_month, target="at most 5", repeats=3)

    tracemalloc.start()
    value_book()
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    report("their peak allocation, against 1 GB", peak_bytes / 1e6, 1000, "at most 1", unit="MB")


def _report_moment_method() -> None:
    """Prints the time for the annuities' cost of mismatch by moments, against that by simulation."""
    vasicek: Spec = {
        "extends": str(ROOT / "configs" / "annuity_portfolio.yaml"),
        "runs": None,
        "simulation": {"paths": 100_000},
    }
    cir_rates = {"type": "cir", "mean_reversion": 0.3, "long_run_mean": 0.06, "volatility": 0.08}
    cir = vasicek | {"model": {"rates": cir_rates}}

    for model_name, spec in ("Vasicek", vasicek), ("CIR", cir):
        compare_times(
            f"moments of the annuities, against 100,000 paths ({model_name})",
            partial(alm_cli.run, spec | {"measures": {"cost_of_mismatch": {"methods": "moments"}}}),
            partial(alm_cli.run, spec | {"measures": {"cost_of_mismatch": {"methods": "simulation"}}}),
            target="at most 1",
            repeats=2,
        )


def _compare_sampling_times(label: str, book: Spec, base_book: Spec) -> None:
    compare_times(label, partial(simulate_pad, book, 8000), partial(simulate_pad, base_book, 8000), repeats=1)


def _report_cost_of_sampling_deaths() -> None:
    """Prints how the time to sample deaths depends on the rows, on the lives in each, and on the method."""
    _compare_sampling_times("4,000 single lives, against 1,000", life_book(4000), life_book(1000))
    _compare_sampling_times(
        "10 groups of a million lives, against 10 of 10,000",
        life_book(10, lives_per_row=1_000_000),
        life_book(10, lives_per_row=10_000),
    )
    _compare_sampling_times(
        "4,000 single lives with normal deaths, against exact", life_book(4000, deaths="normal"), life_book(4000)
    )


def _report_error_of_normal_deaths() -> None:
    """Prints the PAD with normal deaths over that with exact ones, beside the ratio that the diagnostic predicts."""
    for lives in 100, 1000:
        exact = simulate_pad(life_book(lives, years=10, deaths="exact"), paths=400_000)
        normal = simulate_pad(life_book(lives, years=10, deaths="normal"), paths=400_000)
        exact_pad = exact.summary.query("measure == 'pad'")["value"].item()
        normal_pad = normal.summary.query("measure == 'pad'")["value"].item()
        predicted_error = normal.diagnostics.query("check == 'normal_deaths_error'")["value"].item()

        prediction = f"it reports {1 / (1 + predicted_error):.3f}"
        report(f"99.5% PAD of {lives:,} lives, normal against exact", normal_pad, exact_pad, prediction, unit="")


def main() -> None:
    """Prints each comparison as a ratio."""
    _report_expected_flows()
    _report_moment_method()
    _report_cost_of_sampling_deaths()
    _report_error_of_normal_deaths()
