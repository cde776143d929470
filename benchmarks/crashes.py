"""The one-in-200 yearly fall in shares, against Shiller's history. Set SHILLER_WORKBOOK to his ie_data.xls."""

import os

import numpy as np

import alm_cli
from alm_cli import pipeline
from alm_cli.scenarios.calibration.intervals import Interval

# Gross wealth ratios that a model's tails must reach, by years and percentile. American Academy of Actuaries (2005),
# Recommended Approach for Setting Regulatory Risk-Based Capital Requirements for Variable Annuities (C-3 Phase II).
ACADEMY = {
    1: {2.5: 0.78, 5: 0.84, 10: 0.90, 90: 1.28, 95: 1.35, 97.5: 1.42},
    5: {2.5: 0.72, 5: 0.81, 10: 0.94, 90: 2.17, 95: 2.45, 97.5: 2.72},
    10: {2.5: 0.79, 5: 0.94, 10: 1.16, 90: 3.63, 95: 4.36, 97.5: 5.12},
    20: {5: 1.51, 10: 2.10, 90: 9.02, 95: 11.70},
}


def _values(keys):
    if isinstance(keys, dict):
        return {name: _values(value) for name, value in keys.items()}
    return keys.value if isinstance(keys, Interval) else keys


def _fitted(file, kind, end=None):
    """The sector's keys, and the history that they came from. Cash earns nothing, so returns are whole."""
    calibration = {"cash_rate": 0, "sectors": {"shares": {"file": file, "type": kind}}, "end": end}
    result = pipeline.estimate({"calibration": calibration})
    return _values(result.keys["model"]["sectors"]["shares"]), result.history


def _wealth(sector, years, percentiles):
    """What 1 in shares grows to. It is the reciprocal of the assets that a payment of 1 needs."""
    spec = {
        "curve": {"flat": 0, "compounding": "continuous"},
        "liabilities": [{"cash_flows": [{"time": years, "amount": 1}]}],
        "assets": {"mix": {"shares": 1}},
        "model": {"sectors": {"shares": sector}},
        "measures": {"pad": {"levels": [1 - percentile / 100 for percentile in percentiles]}},
    }
    return 1 / alm_cli.run(spec).summary.query("measure == 'required_assets'")["value"].to_numpy()


def _backtest(file, kind, history):
    """Of the twelve-month spans that start in each decade, those below the 0.5% point fitted before it."""
    index = history.values["shares"][:, 0]
    growth = index[12:] / index[:-12]
    years, passed = history.dates[:-12].astype("datetime64[Y]").astype(int) + 1970, []
    for start in range(1921, years.max() + 1, 10):
        (point,) = _wealth(_fitted(file, kind, f"{start - 1}-12-31")[0], 1, [0.5])
        passed += list(growth[(years >= start) & (years < start + 10)] < point)
    return passed


def main():
    file = os.environ.get("SHILLER_WORKBOOK")
    if not file:
        print("  Not run, since the workbook was not named.")
        return
    for kind in "lognormal", "regime_switching":
        sector, history = _fitted(file, kind)
        index = history.values["shares"][:, 0]
        (ours,), theirs = _wealth(sector, 1, [0.5]), np.quantile(index[12:] / index[:-12], 0.005)
        passed = _backtest(file, kind, history)
        print(f"  {kind}, {history.dates[0]} to {history.dates[-1]}: {sector}")
        print(f"    a one-in-200 fall of {1 - ours:.1%}, against history's {1 - theirs:.1%}")
        print(f"    refitted each decade, passed in {np.mean(passed):.2%} of {len(passed):,} twelve-month spans")
    for years, points in ACADEMY.items():
        pairs = zip(points.items(), _wealth(sector, years, points), strict=True)
        print(
            f"  {years} years, with the Academy's:", "; ".join(f"{p}% {ours:.2f} ({w:.2f})" for (p, w), ours in pairs)
        )
