"""One-year capital with 3,000 rated bonds from 500 issuers, and the error of pooling issuers in later years."""

from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
import yaml

import alm_cli
from benchmarks.examples import Spec
from benchmarks.processes import peak_megabytes
from benchmarks.timing import ROOT, alm, best_seconds, report

SPREADS = {"AAA": 0.004, "AA": 0.006, "A": 0.009, "BBB": 0.015, "BB": 0.03, "B": 0.05, "CCC": 0.1}
CREDIT = {
    "spread_volatility": 0.4,
    "mean_reversion": 0.3,
    "transitions": str(ROOT / "sample_data" / "transitions.csv"),
    "recovery": 0.4,
    "issuer_correlation": 0.2,
    "spreads": SPREADS,
}


def rated_bonds(count: int, issuers: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    ratings = random.choice(list(SPREADS), issuers, p=[0.04, 0.14, 0.36, 0.36, 0.07, 0.02, 0.01])
    issuer = np.arange(count) % issuers
    return pd.DataFrame(
        {
            "face": random.lognormal(0, 0.7, count).round(3) * 3e9 / count,
            "coupon": random.integers(8, 56, count) / 800,
            "maturity": np.datetime64("2025-12-31") + random.integers(30, 30 * 365, count),
            "frequency": 2,
            "issuer": [f"issuer {number}" for number in issuer],
            "rating": ratings[issuer],
            "spread": (pd.Series(ratings[issuer]).map(SPREADS) * random.lognormal(0, 0.3, count)).clip(upper=0.19),
        }
    )


def _spec(bonds: pd.DataFrame, name: str, measures: Spec, paths: int) -> Spec:
    bonds.to_csv(f"{name}.csv", index=False)
    credit = {"credit": CREDIT, "correlations": {"spreads": {"defaults": -0.5}}} if "rating" in bonds else {}
    return {
        "valuation_date": "2025-12-31",
        "curve": {"flat": 0.035, "compounding": "annual"},
        "liabilities": [{"cash_flows": [{"time": year, "amount": 3e8 * 0.94**year} for year in range(1, 31)]}],
        "assets": {"bonds": {"holdings": f"{name}.csv"}},
        "model": {"rates": {"type": "hull_white", "mean_reversion": 0.05, "volatility": 0.009}} | credit,
        "simulation": {"paths": paths},
        "measures": measures,
    }


def _time_and_memory() -> None:
    bonds = rated_bonds(3000, 500)
    for name, table in ("rated", bonds), ("free", bonds.iloc[:, :4]):
        Path(f"{name}.yaml").write_text(yaml.safe_dump(_spec(table, name, {"target_capital": {}}, 100_000)))
    seconds = best_seconds(lambda: alm("run", "rated.yaml"), lambda: alm("run", "free.yaml"), repeats=3)
    report("time for 100,000 paths, against the same bonds free of risk", *seconds, "4 or less")
    memory = (peak_megabytes("run", f"{name}.yaml", "-q") for name in ("rated", "free"))
    report("peak memory", *memory, "600 MB or less", "MB")


def _pooling() -> None:
    """The same paths, with the issuers pooled and with each valued on its own at every point."""
    for count, issuers in (300, 100), (20, 10):
        spec = _spec(rated_bonds(count, issuers), "pooled", {"pad": {}}, 4000)
        spec["simulation"] |= {"steps_per_year": 2, "sampling": "plain"}
        pooled = alm_cli.run(spec).summary.query("measure == 'pad' and method == 'total'")
        with patch(
            "alm_cli.assets.portfolio.own_spread_bonds.exact_valuation_points", lambda ends, points: range(10**4)
        ):
            exact = alm_cli.run(spec).summary.query("measure == 'pad' and method == 'total'")
        for level, ours, theirs in zip(pooled["level"], pooled["value"], exact["value"], strict=True):
            report(f"the {level:.1%} PAD with {issuers} issuers pooled, against each valued", ours, theirs, unit="")


def main() -> None:
    _time_and_memory()
    _pooling()
