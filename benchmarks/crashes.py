"""The one-in-200 yearly fall in shares, against Shiller's history. Set SHILLER_WORKBOOK to his ie_data.xls."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np

import alm_cli
from alm_cli import pipeline
from alm_cli.scenarios.calibration.alignment import History
from alm_cli.scenarios.calibration.intervals import Interval
from benchmarks.timing import Spec

# Gross wealth ratios that a model's tails must reach, by years and percentile. American Academy of Actuaries (2005),
# Recommended Approach for Setting Regulatory Risk-Based Capital Requirements for Variable Annuities (C-3 Phase II).
ACADEMY_WEALTH_RATIOS: dict[int, dict[float, float]] = {
    1: {2.5: 0.78, 5: 0.84, 10: 0.90, 90: 1.28, 95: 1.35, 97.5: 1.42},
    5: {2.5: 0.72, 5: 0.81, 10: 0.94, 90: 2.17, 95: 2.45, 97.5: 2.72},
    10: {2.5: 0.79, 5: 0.94, 10: 1.16, 90: 3.63, 95: 4.36, 97.5: 5.12},
    20: {5: 1.51, 10: 2.10, 90: 9.02, 95: 11.70},
}
_FIRST_YEAR_TESTED = 1921
_NUMPY_EPOCH_YEAR = 1970


def _point_estimates(keys: Any) -> Any:
    """The same keys, with each interval replaced by its estimate."""
    if isinstance(keys, dict):
        return {name: _point_estimates(value) for name, value in keys.items()}
    return keys.value if isinstance(keys, Interval) else keys


def _fit_sector(workbook: str, model_type: str, end: str | None = None) -> tuple[Spec, History]:
    """The sector's keys, and the history that they came from. Cash earns nothing, so excess returns are total ones."""
    calibration = {"cash_rate": 0, "sectors": {"shares": {"file": workbook, "type": model_type}}, "end": end}
    result = pipeline.estimate({"calibration": calibration})
    return _point_estimates(result.keys["model"]["sectors"]["shares"]), result.history


def _wealth_ratios(sector: Spec, years: int, percentiles: Iterable[float]) -> np.ndarray:
    """What 1 in shares grows to, at each percentile. It is the reciprocal of the assets that a payment of 1 needs."""
    spec = {
        "curve": {"flat": 0, "compounding": "continuous"},
        "liabilities": [{"cash_flows": [{"time": years, "amount": 1}]}],
        "assets": {"mix": {"shares": 1}},
        "model": {"sectors": {"shares": sector}},
        "measures": {"pad": {"levels": [1 - percentile / 100 for percentile in percentiles]}},
    }
    required_assets = alm_cli.run(spec).summary.query("measure == 'required_assets'")["value"]
    return 1 / required_assets.to_numpy()


def _twelve_month_growth(history: History) -> np.ndarray:
    """What 1 in shares grew to over the twelve months from each month."""
    index = history.values["shares"][:, 0]
    return index[12:] / index[:-12]


def _backtest(workbook: str, model_type: str, history: History) -> list[bool]:
    """Whether each twelve-month span's fall exceeded the one-in-200 fall, as fitted before the span's decade."""
    growth = _twelve_month_growth(history)
    start_years = history.dates[:-12].astype("datetime64[Y]").astype(int) + _NUMPY_EPOCH_YEAR

    exceedances: list[bool] = []
    for decade_start in range(_FIRST_YEAR_TESTED, start_years.max() + 1, 10):
        sector, _ = _fit_sector(workbook, model_type, end=f"{decade_start - 1}-12-31")
        (one_in_200_growth,) = _wealth_ratios(sector, years=1, percentiles=[0.5])
        is_in_decade = (start_years >= decade_start) & (start_years < decade_start + 10)
        exceedances.extend(growth[is_in_decade] < one_in_200_growth)
    return exceedances


def _compare_with_history(workbook: str, model_type: str) -> Spec:
    """Prints a model's one-in-200 fall beside history's, and its back-test. Returns the fitted sector's keys."""
    sector, history = _fit_sector(workbook, model_type)
    (modelled_growth,) = _wealth_ratios(sector, years=1, percentiles=[0.5])
    historical_growth = np.quantile(_twelve_month_growth(history), 0.005)
    exceedances = _backtest(workbook, model_type, history)
    span_count = len(exceedances)

    print(f"  {model_type}, {history.dates[0]} to {history.dates[-1]}: {sector}")
    print(f"    a one-in-200 fall of {1 - modelled_growth:.1%}, against history's {1 - historical_growth:.1%}")
    print(f"    refitted each decade, exceeded in {np.mean(exceedances):.2%} of {span_count:,} twelve-month spans")
    return sector


def _compare_with_academy(sector: Spec) -> None:
    """Prints a sector's wealth ratios, each with the Academy's in brackets."""
    for years, academy_ratios in ACADEMY_WEALTH_RATIOS.items():
        modelled_ratios = _wealth_ratios(sector, years, percentiles=academy_ratios.keys())
        comparisons = [
            f"{percentile}% {modelled_ratio:.2f} ({academy_ratios[percentile]:.2f})"
            for percentile, modelled_ratio in zip(academy_ratios, modelled_ratios, strict=True)
        ]
        print(f"  {years} years, with the Academy's:", "; ".join(comparisons))


def main() -> None:
    """Compares both models with history, and the regime-switching model with the Academy's wealth ratios."""
    workbook = os.environ.get("SHILLER_WORKBOOK")
    if not workbook:
        print("  Not run, since the workbook was not named.")
        return

    _compare_with_history(workbook, "lognormal")
    switching_sector = _compare_with_history(workbook, "regime_switching")
    _compare_with_academy(switching_sector)
