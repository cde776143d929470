"""`calibration.spreads` and `calibration.defaults`, and the keys of `model.credit` that they give."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, located
from alm_cli.scenarios.calibration.alignment import FEWEST_PERIODS, Series
from alm_cli.scenarios.calibration.intervals import Interval, deviation
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.rates.calibration.short_rates import fit_short_rate
from alm_cli.spec.document import At
from alm_cli.spec.tables import Table

SERIES, BENCHMARK = "calibration.spreads", "calibration.spreads.over"


class SpreadHistory(Table):
    """A credit spread by date; or a yield, with the one that it is over."""

    over: Table | None = None
    """The risk-free yield of a like term."""


def calibrate_spreads(result: Calibration, at: At) -> Vector:
    """The spread's logarithm reverts as a Vasicek rate does. Adds the keys, and gives the shocks."""
    history = result.history
    spreads = history.values[SERIES][:, 0] - (history.values[BENCHMARK][:, 0] if BENCHMARK in history.values else 0)
    if spreads.min() <= 0:
        raise InputError(
            f"{at}: the spread is {spreads.min():.2%} at {history.dates[np.argmin(spreads)]}, and the model's is "
            "always positive. Check which series is over which, or choose another span."
        )
    if BENCHMARK not in history.values and np.median(spreads) > 0.03:
        result.warnings.append(
            f"{at}: at about {np.median(spreads):.1%}, this may be a yield, which moves far less in proportion than "
            f"its spread. If it is: {at.add('over: FILE')}"
        )
    with located(at):
        fit = fit_short_rate(np.log(spreads), history.step, False, result.confidence)
    result.keys["model"].setdefault("credit", {}).update(
        spread_volatility=fit.volatility, mean_reversion=fit.mean_reversion
    )
    result.others |= {"mean spread in the history": float(spreads.mean()), "latest spread": float(spreads[-1])}
    result.warn_if_averaged(str(at), "changes", fit.shocks, "Use closing yields, or  frequency: yearly")
    return fit.shocks


def calibrate_defaults(result: Calibration, series: Series, at: At) -> None:
    """Among many issuers, the normal score of a year's default rate has variance c / (1 - c) (Vasicek 2002)."""
    from scipy.special import ndtri

    rates = series.values[:, 0]
    if series.frequency != "yearly" or len(rates) <= FEWEST_PERIODS:
        raise InputError(f"{at}: it needs a default rate for each of more than {FEWEST_PERIODS} years. Give those.")
    if not 0 < rates.min() < rates.max():
        raise InputError(
            f"{at}: the rate is {rates.min():.2%} at {series.dates[np.argmin(rates)]}. It must vary and be positive in "
            "every year: give that of a wider or lower-rated group."
        )
    scores = ndtri(rates)
    spread = deviation(scores - scores.mean(), 1, result.confidence)
    shares = (limit**2 / (1 + limit**2) for limit in (spread.value, spread.low, spread.high))
    result.keys["model"].setdefault("credit", {})["issuer_correlation"] = Interval(*shares)
    result.others["mean default rate in the history"] = float(rates.mean())
