"""One-year capital with 3,000 rated bonds from 500 issuers, and the error of pooling issuers in later years."""

from functools import partial
from unittest.mock import patch

import numpy as np
import pandas as pd

import alm_cli
from alm_cli.assets.portfolio import own_spread_bonds
from benchmarks.timing import ROOT, Spec, alm, compare_times, peak_megabytes, report, write_spec

SPREADS_BY_RATING = {"AAA": 0.004, "AA": 0.006, "A": 0.009, "BBB": 0.015, "BB": 0.03, "B": 0.05, "CCC": 0.1}
SPREAD_RISK = {"spread_volatility": 0.4, "mean_reversion": 0.3}
RATING_RISK = {
    "transitions": str(ROOT / "sample_data" / "transitions.csv"),
    "recovery": 0.4,
    "issuer_correlation": 0.2,
    "spreads": SPREADS_BY_RATING,
}
CREDIT_MODEL = SPREAD_RISK | RATING_RISK
_SHARES_OF_ISSUERS_BY_RATING = [0.04, 0.14, 0.36, 0.36, 0.07, 0.02, 0.01]
_EVERY_GRID_POINT = range(10**4)


def rated_bonds(bond_count: int, issuer_count: int) -> pd.DataFrame:
    """A table of random holdings with terms of up to thirty years, spread evenly over rated issuers."""
    random = np.random.default_rng(0)
    issuer_ratings = random.choice(list(SPREADS_BY_RATING), issuer_count, p=_SHARES_OF_ISSUERS_BY_RATING)
    issuers = np.arange(bond_count) % issuer_count
    ratings = issuer_ratings[issuers]
    rating_spreads = pd.Series(ratings).map(SPREADS_BY_RATING)
    return pd.DataFrame(
        {
            "face": random.lognormal(0, 0.7, bond_count).round(3) * 3e9 / bond_count,
            "coupon": random.integers(8, 56, bond_count) / 800,
            "maturity": np.datetime64("2025-12-31") + random.integers(30, 30 * 365, bond_count),
            "frequency": 2,
            "issuer": [f"issuer {number}" for number in issuers],
            "rating": ratings,
            "spread": (rating_spreads * random.lognormal(0, 0.3, bond_count)).clip(upper=0.19),
        }
    )


def _bond_fund(bonds: pd.DataFrame, name: str, measures: Spec, paths: int) -> Spec:
    """The spec of a fund that holds the bonds, which are written to NAME.csv. Rated bonds bring credit risk."""
    bonds.to_csv(f"{name}.csv", index=False)
    model: Spec = {"rates": {"type": "hull_white", "mean_reversion": 0.05, "volatility": 0.009}}
    if "rating" in bonds:
        model |= {"credit": CREDIT_MODEL, "correlations": {"spreads": {"defaults": -0.5}}}
    return {
        "valuation_date": "2025-12-31",
        "curve": {"flat": 0.035, "compounding": "annual"},
        "liabilities": [{"cash_flows": [{"time": year, "amount": 3e8 * 0.94**year} for year in range(1, 31)]}],
        "assets": {"bonds": {"holdings": f"{name}.csv"}},
        "model": model,
        "simulation": {"paths": paths},
        "measures": measures,
    }


def _report_time_and_memory() -> None:
    """Compares one-year capital on rated bonds with that on the same bonds free of credit risk."""
    bonds = rated_bonds(bond_count=3000, issuer_count=500)
    risk_free_bonds = bonds[["face", "coupon", "maturity", "frequency"]]
    measures: Spec = {"target_capital": {}}
    rated_run = write_spec("rated", _bond_fund(bonds, "rated", measures, paths=100_000))
    risk_free_run = write_spec("free", _bond_fund(risk_free_bonds, "free", measures, paths=100_000))

    compare_times(
        "time for 100,000 paths, against the same bonds free of risk",
        partial(alm, "run", "rated.yaml"),
        partial(alm, "run", "free.yaml"),
        target="4 or less",
        repeats=3,
    )
    report("peak memory", peak_megabytes(*rated_run), peak_megabytes(*risk_free_run), "600 MB or less", unit="MB")


def _total_pads(spec: Spec) -> pd.DataFrame:
    return alm_cli.run(spec).summary.query("measure == 'pad' and method == 'total'")


def _report_pooling_error() -> None:
    """Compares the PAD on the same paths, with the issuers pooled and with each valued on its own at every point."""
    for bond_count, issuer_count in (300, 100), (20, 10):
        spec = _bond_fund(rated_bonds(bond_count, issuer_count), "pooled", measures={"pad": {}}, paths=4000)
        spec["simulation"] |= {"steps_per_year": 2, "sampling": "plain"}
        pooled = _total_pads(spec)
        with patch.object(own_spread_bonds, "exact_valuation_points", lambda *_: _EVERY_GRID_POINT):
            exact = _total_pads(spec)

        for level, pooled_pad, exact_pad in zip(pooled["level"], pooled["value"], exact["value"], strict=True):
            label = f"the {level:.1%} PAD with {issuer_count} issuers pooled, against each valued"
            report(label, pooled_pad, exact_pad, unit="")


def main() -> None:
    """Prints the cost of credit risk in time and memory, and then the error of pooling."""
    _report_time_and_memory()
    _report_pooling_error()
