"""The two books on which the simulation is timed."""

from functools import cache
from pathlib import Path

import numpy as np

import alm_cli
from benchmarks.timing import ROOT, Spec

VASICEK: Spec = {
    "type": "vasicek",
    "mean_reversion": 0.3,
    "long_run_mean": 0.06,
    "volatility": 0.02,
    "initial_rate": 0.06,
}
CIR = VASICEK | {"type": "cir", "volatility": 0.08}


@cache
def annuity_flows() -> np.ndarray:
    """The expected outgo of Jacques and Pansera's annuities in each of months 0 to 360."""
    results = alm_cli.run(
        {"extends": str(ROOT / "configs/annuity_portfolio.yaml"), "measures": ["central_estimate"], "runs": None}
    )
    flows = results.cash_flows.query("segment == 'annuity' and run == 'base'")
    months = np.round(flows["time"] * 12).astype(int)
    return np.bincount(months, weights=flows["amount"], minlength=361)


def annuity(rates: Spec = VASICEK, **simulation: object) -> Spec:
    """The spec for the 99% cost of mismatch of the annuities' flows, which are written to the working folder."""
    file = "annuity_flows.csv"
    lines = [f"{month / 12},{amount}\n" for month, amount in enumerate(annuity_flows())]
    Path(file).write_text("time,amount\n" + "".join(lines))
    return {
        "curve": {"flat": 0.06, "compounding": "continuous"},
        "liabilities": [{"cash_flows": file}],
        "assets": {"market_value": 0, "mix": {"cash": 1}},
        "model": {"rates": rates},
        "simulation": simulation,
        "measures": {"cost_of_mismatch": {"levels": 0.99, "borrowing_spread": 0.02, "horizon": 30}},
    }


def mixed_fund(bonds: Spec | None = None, **simulation: object) -> Spec:
    """The spec for all four headline figures, on forty years of claims backed by bonds, equity, property and cash."""
    claims = [{"time": year, "amount": 5e6 * year * np.exp(-year / 5).item()} for year in range(1, 41)]
    return {
        "valuation_date": "2025-12-31",
        "curve": {"file": str(ROOT / "sample_data/curve.csv"), "quotes": "zero", "compounding": "annual"},
        "liabilities": [{"cash_flows": claims}],
        "assets": {
            "mix": {"bonds": 0.6, "equity": 0.25, "property": 0.1, "cash": 0.05},
            "bonds": bonds or {"duration": 7},
        },
        "model": {
            "rates": {"type": "hull_white", "mean_reversion": 0.08, "volatility": 0.009},
            "sectors": {
                "equity": {"volatility": 0.18, "risk_premium": 0.04},
                "property": {"volatility": 0.11, "risk_premium": 0.025},
            },
            "correlations": {"rates": {"equity": -0.15, "property": 0.13}, "equity": {"property": 0.24}},
        },
        "simulation": simulation,
    }
