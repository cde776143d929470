"""The keys under `calibration.spreads`, and the keys of `model.credit` that spreads and default rates give."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, located
from alm_cli.scenarios.calibration.alignment import FEWEST_PERIODS
from alm_cli.scenarios.calibration.intervals import Interval, standard_deviation
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.calibration.series import Series
from alm_cli.scenarios.rates.calibration.short_rates import fit_short_rate
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.tables import TableOptions

SERIES = "calibration.spreads"
"""The name that the spread, or the risky yield, has in a `History`."""
BENCHMARK = "calibration.spreads.over"
"""The name that the risk-free yield has in a `History`."""

_WIDEST_USUAL_SPREAD = 0.03
"""The median above which a series with no benchmark may be a yield, and not a spread."""


class SpreadHistory(TableOptions):
    """A credit spread by date, or a yield with the risk-free yield that it is over."""

    over: TableOptions | None = None
    """The risk-free yield of a like term, by date. Left out, the series is taken to be a spread already."""


def calibrate_spreads(result: Calibration, at: KeyPath) -> Vector:
    """Adds the spread's volatility and mean reversion to the result, and gives its shocks.

    The spread's logarithm reverts as a Vasicek rate does, so each is regressed on the one before.
    """
    history = result.history
    has_benchmark = BENCHMARK in history.values
    spreads = history.values[SERIES][:, 0]
    if has_benchmark:
        spreads = spreads - history.values[BENCHMARK][:, 0]
    if spreads.min() <= 0:
        raise InputError(
            f"{at}: the spread is {spreads.min():.2%} at {history.dates[np.argmin(spreads)]}, and the model's is "
            "always positive. Check which series is over which, or choose another span."
        )
    if not has_benchmark and np.median(spreads) > _WIDEST_USUAL_SPREAD:
        result.warnings.append(
            f"{at}: at about {np.median(spreads):.1%}, this may be a yield, which moves far less in proportion than "
            f"its spread. If it is: {at.cure_by_adding('over: FILE')}"
        )

    with located(at):
        fit = fit_short_rate(np.log(spreads), history.step, is_square_root=False, confidence=result.confidence)
    credit_keys = result.keys["model"].setdefault("credit", {})
    credit_keys["spread_volatility"] = fit.volatility
    credit_keys["mean_reversion"] = fit.mean_reversion
    result.others["mean spread in the history"] = float(spreads.mean())
    result.others["latest spread"] = float(spreads[-1])
    result.warn_if_averaged(str(at), fit.shocks, noun="changes", cure="Use closing yields, or  frequency: yearly")
    return fit.shocks


def calibrate_defaults(result: Calibration, series: Series, at: KeyPath) -> None:
    """Adds the correlation c between issuers to the result, from yearly default rates.

    Among many issuers, the normal score of a year's default rate has the variance v = c / (1 - c) (Vasicek 2002, "The
    distribution of loan portfolio value"). So c = v / (1 + v), where v is the sample variance of the scores.
    """
    from scipy.special import ndtri

    default_rates = series.values[:, 0]
    if series.frequency != "yearly" or len(default_rates) <= FEWEST_PERIODS:
        raise InputError(f"{at}: it needs a default rate for each of more than {FEWEST_PERIODS} years. Give those.")
    if not 0 < default_rates.min() < default_rates.max():
        raise InputError(
            f"{at}: the rate is {default_rates.min():.2%} at {series.dates[np.argmin(default_rates)]}. It must vary "
            "and be positive in every year: give that of a wider or lower-rated group."
        )

    scores = ndtri(default_rates)
    deviation = standard_deviation(scores - scores.mean(), parameter_count=1, confidence=result.confidence)
    correlation = Interval(
        _issuer_correlation(deviation.value), _issuer_correlation(deviation.low), _issuer_correlation(deviation.high)
    )
    result.keys["model"].setdefault("credit", {})["issuer_correlation"] = correlation
    result.others["mean default rate in the history"] = float(default_rates.mean())


def _issuer_correlation(score_deviation: float) -> float:
    return score_deviation**2 / (1 + score_deviation**2)
