"""A whole insurer: 50,000 pensioners, 2,000 rated bonds from 400 issuers, and every main risk random."""

from functools import partial
from pathlib import Path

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


def main() -> None:
    spec = insurer()
    central, solvency = _written("central", spec | {"measures": ["central_estimate"]}), _written("solvency", spec)
    runs = [central, solvency, (*solvency, "--workers", "1"), _written("headlines", spec | {"measures": HEADLINES})]
    alone, ratio, one_worker, headlines = best_seconds(*(partial(alm, *run) for run in runs), repeats=2)
    row = alm_cli.load_results("results/solvency/latest").summary.query("measure == 'capital_requirement'").iloc[0]
    print(f"  the requirement's standard error: {row['std_error'] / row['value']:.2%}")
    report("solvency, against the central estimate", ratio, alone, "8 or less")
    report("its peak memory, against 1 GB", peak_megabytes(*solvency), 1000, "1 or less", "MB")
    report("the four headline figures, against the central estimate", headlines, alone, "20 or less")
    report("solvency on one worker, against two", one_worker, ratio, "1.7 or more")
    stresses = {f"stress {n}": {"rates": n / 1000, "spreads": 0.01, "mortality": -n / 100} for n in range(1, 21)}
    larger = {
        "twenty stresses": (spec | {"measures": {"stresses": stresses}}, alone, "5 or less"),
        "ten times the policies": (insurer(lives=500_000), ratio, "11 or less"),
        "ten times the bonds": (insurer(bonds=20_000), ratio, "11 or less"),
        "ten times the paths": (insurer(paths=100_000), ratio, "11 or less"),
    }
    for number, (what, (own, peer, target)) in enumerate(larger.items()):
        report(what, *best_seconds(partial(alm, *_written(f"larger_{number}", own)), repeats=1), peer, target)
