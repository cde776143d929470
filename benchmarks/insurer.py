"""A whole insurer: 50,000 pensioners, 2,000 rated bonds from 400 issuers, and every main risk random."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

import alm_cli
from benchmarks.credit import CREDIT, rated_bonds
from benchmarks.examples import Spec
from benchmarks.pensions import LONGEVITY, pensioners
from benchmarks.processes import peak_megabytes
from benchmarks.timing import alm, best_seconds, report

HEADLINES = ["pad", "cost_of_mismatch", "target_capital"]


def insurer(lives: int = 50_000, bonds: int = 2000, paths: int = 10_000) -> Spec:
    held = rated_bonds(bonds, bonds // 5)
    held.assign(face=(held["face"] * lives / 50_000 * 1.4).round()).to_csv(
        file := f"bonds_{bonds}_{lives}.csv", index=False
    )
    return {
        "valuation_date": "2025-12-31",
        "curve": {"flat": 0.035, "compounding": "annual"},
        "inflation": 0.025,
        "liabilities": [pensioners(lives)],
        "assets": {"amounts": {"equity": 8000.0 * lives, "cash": 4000.0 * lives}, "bonds": {"holdings": file}},
        "model": {
            "rates": {"type": "hull_white", "mean_reversion": 0.05, "volatility": 0.009},
            "sectors": {"equity": {"volatility": 0.18, "risk_premium": 0.04}},
            "credit": CREDIT,
            "inflation": {"volatility": 0.01, "mean_reversion": 0.3},
            "longevity": LONGEVITY,
            "correlations": {"equity": {"spreads": -0.5, "defaults": 0.4}, "rates": {"inflation": 0.3}},
        },
        "simulation": {"paths": paths},
        "measures": ["solvency"],
    }


def _written(name: str, spec: Spec) -> tuple[str, ...]:
    Path(f"{name}.yaml").write_text(yaml.safe_dump(spec))
    return "run", f"{name}.yaml", "-q"


def _requirements(spec: Spec, seeds: range, **simulation: object) -> np.ndarray:
    """For each seed, the value and its error."""
    runs = {f"seed_{seed}": {"simulation": {"seed": seed}} for seed in seeds[1:]}
    rows = alm_cli.run(
        spec | {"simulation": {"seed": seeds[0], "steps_per_year": 1} | simulation, "runs": runs}
    ).summary
    return rows.query("measure == 'capital_requirement' and segment == 'total'")[["value", "std_error"]].to_numpy(float)


def errors() -> None:
    """On the same insurer at a tenth of its size, in yearly steps, so that it can be run many times."""
    spec = insurer(lives=5000, bonds=200)
    ((truth, _),) = _requirements(spec, range(1000, 1001), paths=200_000)
    values, errors = _requirements(spec, range(150), paths=4000).T
    print(
        f"  the 95% interval of the requirement covers {np.mean(abs(values - truth) <= 1.96 * errors):.1%} of 150 seeds"
    )


def gain_for_defaults() -> None:
    credit = {key: value for key, value in CREDIT.items() if key not in ("spread_volatility", "mean_reversion")}
    spec = insurer(lives=50) | {
        "model": {"credit": credit},
        "liabilities": [{"cash_flows": [{"time": 1, "amount": 1}]}],
    }
    spec["assets"] = {"bonds": spec["assets"]["bonds"]}
    aimed, plain = (_requirements(spec, range(1), paths=60_000, sampling=how)[0, 1] for how in ("auto", "plain"))
    print(
        f"  gain over plain paths for the requirement, with 400 issuers and no other risk: {(plain / aimed) ** 2:.1f}"
    )


def _callable_bonds() -> None:
    random, today = np.random.default_rng(0), np.datetime64("2025-12-31")
    bonds = pd.DataFrame({"face": 1000, "coupon": random.integers(24, 48, 1000) / 800, "frequency": 2})
    bonds["maturity"] = today + random.integers(5 * 365, 20 * 365, 1000)
    bonds.to_csv("plain.csv", index=False)
    bonds.assign(first_call=today + random.integers(300, 1500, 1000), call_price=100).to_csv("calls.csv", index=False)
    spec = {
        "valuation_date": "2025-12-31",
        "curve": {"flat": 0.04, "compounding": "annual"},
        "liabilities": [{"cash_flows": [{"time": year, "amount": 7e4} for year in range(1, 21)]}],
        "model": {"rates": {"type": "hull_white", "mean_reversion": 0.08, "volatility": 0.01}},
        "simulation": {"paths": 2000},
    }
    runs = (_written(name, spec | {"assets": {"bonds": {"holdings": f"{name}.csv"}}}) for name in ("calls", "plain"))
    report(
        "1,000 callable bonds, against plain ones",
        *best_seconds(*(partial(alm, *r) for r in runs), repeats=1),
        "10 or less",
    )


def _smith_wilson() -> None:
    runs = []
    for count in 600, 20:
        terms = np.linspace(0.1, 30, count).round(3).tolist()
        curve = {"rows": [{"term": term, "rate": 0.02 + 0.01 * term / (term + 5)} for term in terms]}
        curve |= {
            "quotes": "par",
            "compounding": "semiannual",
            "fit": {"method": "smith_wilson", "ultimate_forward_rate": 0.033},
        }
        spec = {
            "curve": curve,
            "liabilities": [{"cash_flows": [{"time": 40, "amount": 1}]}],
            "measures": ["central_estimate"],
        }
        runs.append(partial(alm, *_written(f"quotes_{count}", spec)))
    report("Smith-Wilson on 600 par quotes, against 20", *best_seconds(*runs, repeats=2), "10 or less")


def main() -> None:
    spec = insurer()
    central, solvency = _written("central", spec | {"measures": ["central_estimate"]}), _written("solvency", spec)
    runs = [central, solvency, (*solvency, "--workers", "1"), _written("headlines", spec | {"measures": HEADLINES})]
    alone, ratio, one_worker, headlines = best_seconds(*(partial(alm, *run) for run in runs), repeats=1)
    row = alm_cli.load_results("results/solvency/latest").summary.query("measure == 'capital_requirement'").iloc[0]
    print(f"  the requirement's standard error: {row['std_error'] / row['value']:.2%}")
    report("solvency, against the central estimate", ratio, alone, "8 or less")
    report("its peak memory, against 1 GB", peak_megabytes(*solvency), 1000, "1 or less", "MB")
    report("the four headline figures, against the central estimate", headlines, alone, "20 or less")
    report("solvency on one worker, against two", one_worker, ratio, "1.7 or more")
    stresses = {f"stress {n}": {"rates": n / 1000, "spreads": 0.01, "mortality": -n / 100} for n in range(1, 21)}
    mixed = {name: keys | ({"mortality": 0} if n % 4 else {}) for n, (name, keys) in enumerate(stresses.items())}
    larger = {
        "twenty stresses, five of them to mortality": (spec | {"measures": {"stresses": mixed}}, alone, "5 or less"),
        "twenty stresses, all to mortality": (spec | {"measures": {"stresses": stresses}}, alone, "5 or less"),
        "ten times the policies": (insurer(lives=500_000), ratio, "11 or less"),
        "ten times the bonds": (insurer(bonds=20_000), ratio, "11 or less"),
        "ten times the paths": (insurer(paths=100_000), ratio, "11 or less"),
    }
    for number, (what, (own, peer, target)) in enumerate(larger.items()):
        report(what, *best_seconds(partial(alm, *_written(f"larger_{number}", own)), repeats=1), peer, target)
    _callable_bonds()
    _smith_wilson()
    gain_for_defaults()
    errors()
