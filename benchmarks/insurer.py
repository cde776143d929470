"""A whole insurer: 50,000 pensioners, 2,000 rated bonds from 400 issuers, and every main risk random."""

from functools import partial

import numpy as np
import pandas as pd

import alm_cli
from benchmarks.credit import CREDIT_MODEL, RATING_RISK, rated_bonds
from benchmarks.pensions import LONGEVITY, pensioners
from benchmarks.timing import (
    STANDARD_ERRORS_FOR_95_PERCENT,
    Spec,
    alm,
    best_seconds,
    compare_times,
    peak_megabytes,
    report,
    write_spec,
)

HEADLINE_MEASURES = ["pad", "cost_of_mismatch", "target_capital"]


def insurer(lives: int = 50_000, bond_count: int = 2000, paths: int = 10_000) -> Spec:
    """The spec of an insurer whose assets are in proportion to its lives. Its tables go to the working folder."""
    bonds = rated_bonds(bond_count, issuer_count=bond_count // 5)
    bonds["face"] = (bonds["face"] * lives / 50_000 * 1.4).round()
    bonds_file = f"bonds_{bond_count}_{lives}.csv"
    bonds.to_csv(bonds_file, index=False)
    return {
        "valuation_date": "2025-12-31",
        "curve": {"flat": 0.035, "compounding": "annual"},
        "inflation": 0.025,
        "liabilities": [pensioners(lives)],
        "assets": {"amounts": {"equity": 8000.0 * lives, "cash": 4000.0 * lives}, "bonds": {"holdings": bonds_file}},
        "model": {
            "rates": {"type": "hull_white", "mean_reversion": 0.05, "volatility": 0.009},
            "sectors": {"equity": {"volatility": 0.18, "risk_premium": 0.04}},
            "credit": CREDIT_MODEL,
            "inflation": {"volatility": 0.01, "mean_reversion": 0.3},
            "longevity": LONGEVITY,
            "correlations": {"equity": {"spreads": -0.5, "defaults": 0.4}, "rates": {"inflation": 0.3}},
        },
        "simulation": {"paths": paths},
        "measures": ["solvency"],
    }


def _report_measures(spec: Spec) -> tuple[float, float]:
    """Prints the cost of each set of measures. Returns the seconds for the central estimate and for solvency."""
    central_run = write_spec("central", spec | {"measures": ["central_estimate"]})
    solvency_run = write_spec("solvency", spec)
    headlines_run = write_spec("headlines", spec | {"measures": HEADLINE_MEASURES})
    central_seconds, solvency_seconds, one_worker_seconds, headlines_seconds = best_seconds(
        partial(alm, *central_run),
        partial(alm, *solvency_run),
        partial(alm, *solvency_run, "--workers", "1"),
        partial(alm, *headlines_run),
        repeats=1,
    )

    summary = alm_cli.load_results("results/solvency/latest").summary
    scr = summary.query("measure == 'capital_requirement'").iloc[0]
    print(f"  the SCR's standard error: {scr['std_error'] / scr['value']:.2%}")
    report("solvency, against the central estimate", solvency_seconds, central_seconds, "8 or less")
    report("its peak memory, against 1 GB", peak_megabytes(*solvency_run), 1000, "1 or less", unit="MB")
    report("the four headline figures, against the central estimate", headlines_seconds, central_seconds, "20 or less")
    report("solvency on one worker, against two", one_worker_seconds, solvency_seconds, "1.7 or more")
    return central_seconds, solvency_seconds


def _seconds_to_run(name: str, spec: Spec) -> float:
    arguments = write_spec(name, spec)
    (seconds,) = best_seconds(partial(alm, *arguments), repeats=1)
    return seconds


def _twenty_stresses(mortality_every: int) -> Spec:
    """Twenty stresses to rates and spreads. One in each `mortality_every`, from the first, also lightens mortality."""
    stresses = {}
    for number in range(1, 21):
        stresses_mortality = (number - 1) % mortality_every == 0
        mortality = -number / 100 if stresses_mortality else 0
        stresses[f"stress {number}"] = {"rates": number / 1000, "spreads": 0.01, "mortality": mortality}
    return stresses


def _report_stresses(spec: Spec, central_seconds: float) -> None:
    """Prints the time for twenty stresses, against that for the central estimate."""
    stresses_by_label = {
        "twenty stresses, five of them to mortality": _twenty_stresses(mortality_every=4),
        "twenty stresses, all to mortality": _twenty_stresses(mortality_every=1),
    }
    for number, (label, stresses) in enumerate(stresses_by_label.items()):
        seconds = _seconds_to_run(f"stresses_{number}", spec | {"measures": {"stresses": stresses}})
        report(label, seconds, central_seconds, "5 or less")


def _report_scaling(solvency_seconds: float) -> None:
    """Prints the time for solvency with ten times the size, against that for the usual size."""
    specs_by_label = {
        "ten times the policies": insurer(lives=500_000),
        "ten times the bonds": insurer(bond_count=20_000),
        "ten times the paths": insurer(paths=100_000),
    }
    for number, (label, spec) in enumerate(specs_by_label.items()):
        report(label, _seconds_to_run(f"larger_{number}", spec), solvency_seconds, "11 or less")


def _report_callable_bonds() -> None:
    """Prints the time for a fund of callable bonds, against that for the same bonds with no calls."""
    random = np.random.default_rng(0)
    today = np.datetime64("2025-12-31")
    bond_count = 1000
    bonds = pd.DataFrame({"face": 1000, "coupon": random.integers(24, 48, bond_count) / 800, "frequency": 2})
    bonds["maturity"] = today + random.integers(5 * 365, 20 * 365, bond_count)
    bonds.to_csv("plain.csv", index=False)
    callable_bonds = bonds.assign(first_call=today + random.integers(300, 1500, bond_count), call_price=100)
    callable_bonds.to_csv("calls.csv", index=False)

    spec: Spec = {
        "valuation_date": "2025-12-31",
        "curve": {"flat": 0.04, "compounding": "annual"},
        "liabilities": [{"cash_flows": [{"time": year, "amount": 7e4} for year in range(1, 21)]}],
        "model": {"rates": {"type": "hull_white", "mean_reversion": 0.08, "volatility": 0.01}},
        "simulation": {"paths": 2000},
    }
    callable_run = write_spec("calls", spec | {"assets": {"bonds": {"holdings": "calls.csv"}}})
    plain_run = write_spec("plain", spec | {"assets": {"bonds": {"holdings": "plain.csv"}}})
    compare_times(
        "1,000 callable bonds, against plain ones",
        partial(alm, *callable_run),
        partial(alm, *plain_run),
        target="10 or less",
        repeats=1,
    )


def _smith_wilson_spec(quote_count: int) -> Spec:
    """A spec that values one payment on a curve fitted to par quotes, which are evenly spaced out to thirty years."""
    terms = np.linspace(0.1, 30, quote_count).round(3).tolist()
    return {
        "curve": {
            "rows": [{"term": term, "rate": 0.02 + 0.01 * term / (term + 5)} for term in terms],
            "quotes": "par",
            "compounding": "semiannual",
            "fit": {"method": "smith_wilson", "ultimate_forward_rate": 0.033},
        },
        "liabilities": [{"cash_flows": [{"time": 40, "amount": 1}]}],
        "measures": ["central_estimate"],
    }


def _report_smith_wilson() -> None:
    """Prints the time to fit a curve to many quotes, against that for few."""
    many_quotes_run = write_spec("quotes_600", _smith_wilson_spec(600))
    few_quotes_run = write_spec("quotes_20", _smith_wilson_spec(20))
    compare_times(
        "Smith-Wilson on 600 par quotes, against 20",
        partial(alm, *many_quotes_run),
        partial(alm, *few_quotes_run),
        target="10 or less",
        repeats=2,
    )


def _scr_estimates(spec: Spec, seeds: range, **simulation: object) -> tuple[np.ndarray, np.ndarray]:
    """The SCR for each seed, and its standard error, from a simulation in yearly steps."""
    settings = {"seed": seeds[0], "steps_per_year": 1} | simulation
    runs = {f"seed_{seed}": {"simulation": {"seed": seed}} for seed in seeds[1:]}
    summary = alm_cli.run(spec | {"simulation": settings, "runs": runs}).summary
    rows = summary.query("measure == 'capital_requirement' and segment == 'total'")
    return rows["value"].to_numpy(float), rows["std_error"].to_numpy(float)


def _report_gain_for_defaults() -> None:
    """Prints the SCR's variance on plain paths over that with importance sampling, when only ratings are random."""
    spec = insurer(lives=50)
    spec["model"] = {"credit": RATING_RISK}
    spec["liabilities"] = [{"cash_flows": [{"time": 1, "amount": 1}]}]
    spec["assets"] = {"bonds": spec["assets"]["bonds"]}

    _, default_errors = _scr_estimates(spec, seeds=range(1), paths=60_000, sampling="auto")
    _, plain_errors = _scr_estimates(spec, seeds=range(1), paths=60_000, sampling="plain")
    gain = (plain_errors[0] / default_errors[0]) ** 2
    print(f"  gain over plain paths for the SCR, with 400 issuers and no other risk: {gain:.1f}")


def _report_coverage() -> None:
    """Prints how often the SCR's 95% interval holds the true value.

    The insurer is a tenth of its usual size, so that it can be run many times.
    """
    spec = insurer(lives=5000, bond_count=200)
    (true_scr,), _ = _scr_estimates(spec, seeds=range(1000, 1001), paths=200_000)
    scrs, standard_errors = _scr_estimates(spec, seeds=range(150), paths=4000)
    is_covered = abs(scrs - true_scr) <= STANDARD_ERRORS_FOR_95_PERCENT * standard_errors
    print(f"  the 95% interval of the SCR covers {np.mean(is_covered):.1%} of 150 seeds")


def main() -> None:
    """Prints the insurer's costs in time and memory, and then the precision of its SCR."""
    spec = insurer()
    central_seconds, solvency_seconds = _report_measures(spec)
    _report_stresses(spec, central_seconds)
    _report_scaling(solvency_seconds)
    _report_callable_bonds()
    _report_smith_wilson()
    _report_gain_for_defaults()
    _report_coverage()
