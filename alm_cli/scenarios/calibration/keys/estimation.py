"""The estimation of a whole model, one risk after another, from the histories that the `calibration` section names."""

from datetime import date
from math import log1p

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.keys.building import build_curve
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import Problems, located
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.calibration.alignment import History, align
from alm_cli.scenarios.calibration.intervals import correlations
from alm_cli.scenarios.calibration.keys.reading import Histories, read_histories
from alm_cli.scenarios.calibration.keys.spec import CalibrationSpec
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.calibration.span import Span
from alm_cli.scenarios.credit.calibration.keys import calibrate_defaults, calibrate_spreads
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.currencies.calibration.keys import calibrate_currency
from alm_cli.scenarios.index import INFLATION
from alm_cli.scenarios.inflation.calibration.keys import calibrate_inflation
from alm_cli.scenarios.keys.home_currency import home_currency
from alm_cli.scenarios.longevity.calibration.keys import calibrate_longevity
from alm_cli.scenarios.rates.calibration.keys import calibrate_rates
from alm_cli.scenarios.sectors.calibration.duration_model import duration_model_keys
from alm_cli.scenarios.sectors.calibration.keys import calibrate_sectors, total_returns
from alm_cli.spec.nodes import KeyPath


def calibrate(
    spec: CalibrationSpec, curve_spec: CurveSpec | None, day: date | None, currency: str | None, root: KeyPath
) -> Calibration:
    """Reads every history, brings them to one frequency and span, and estimates each risk from them.

    `curve_spec`, `day` and `currency` are the spec's curve, valuation date and currency.
    """
    at = root / "calibration"
    span = Span(spec.start, spec.end or day)
    inputs = InputReader()
    problems = Problems()
    histories = read_histories(spec, at, span, home_currency(currency), inputs, problems)
    curve = None
    if curve_spec:
        with problems.collect():
            curve = build_curve(curve_spec, root / "curve", day, inputs).for_liabilities
    problems.raise_any()

    with located(at):
        history = _common_history(histories, spec.frequency, span)
    result = Calibration(history, spec.confidence, keys={"model": {}})
    result.warnings += [warning for reading in inputs.readings for warning in reading.warnings]
    result.warnings += [*inputs.warnings, *history.warnings]

    shocks = {}
    if spec.rates:
        assert histories.rate_terms is not None
        shocks["rates"] = calibrate_rates(result, spec.rates, histories.rate_terms, curve, at / "rates")
    returns = total_returns(result, spec.sectors, at / "sectors")
    if returns:
        excess_returns = log_returns_over_cash(returns, result, spec, at)
        calibrate_sectors(result, spec.sectors, spec.market, at / "sectors", excess_returns)
        shocks |= excess_returns
    shocks |= _calibrate_other_market_risks(result, spec, histories, at)
    if spec.longevity:
        assert histories.mortality
        calibrate_longevity(result, spec.longevity, histories.mortality, span, at / "longevity")

    if returns or len(shocks) > 1:
        result.keys["model"]["correlations"] = correlations(shocks, spec.confidence)
    if spec.duration_model:
        _add_duration_model(result, returns, at / "duration_model")
    return result


def log_returns_over_cash(
    returns: dict[str, Vector], result: Calibration, spec: CalibrationSpec, at: KeyPath
) -> dict[str, Vector]:
    """Each sector's log returns over cash, which earns the mean of the short rates at each period's two ends."""
    if spec.rates:
        short_rates = result.history.values["rates"][:, 0]
    else:
        short_rates = np.full(len(result.history.dates), log1p(spec.cash_rate or 0))
        if spec.cash_rate is None:
            result.warnings.append(
                f"{at}: nothing says what cash earned, so each risk_premium is the whole expected return, and is too "
                "high by that much.\n" + at.cure_by_adding("cash_rate: RATE", "rates: {file: ..., compounding: ...}")
            )
    cash_returns = (short_rates[:-1] + short_rates[1:]) / 2 * result.history.step
    return {name: np.log1p(values) - cash_returns[-len(values) :] for name, values in returns.items()}


def _common_history(histories: Histories, frequency: str | None, span: Span) -> History:
    """The aligned series. If there are only yearly ones that stand apart, the history holds just their dates."""
    if histories.to_align:
        return align(histories.to_align, frequency)
    yearly_series = histories.default_rates or histories.mortality
    assert yearly_series
    dates = yearly_series.dates[span.includes_years(yearly_series.years)]
    return History("yearly", dates, values={}, warnings=[])


def _calibrate_other_market_risks(
    result: Calibration, spec: CalibrationSpec, histories: Histories, at: KeyPath
) -> dict[str, Vector]:
    """Adds the keys of credit, inflation and currencies to the result, and gives their drivers' shocks by name."""
    shocks = {}
    if spec.spreads:
        shocks[SPREADS] = calibrate_spreads(result, at / "spreads")
    if histories.default_rates:
        calibrate_defaults(result, histories.default_rates, at / "defaults")
    if spec.inflation:
        with located(at / "inflation"):
            shocks[INFLATION] = calibrate_inflation(result)
    for code in spec.currencies or ():
        shocks[code] = calibrate_currency(result, code, at / "currencies" / code)
    return shocks


def _add_duration_model(result: Calibration, returns: dict[str, Vector], at: KeyPath) -> None:
    with located(at):
        result.keys["measures"] = {"target_capital": {"duration_model": duration_model_keys(result, returns)}}
    result.warnings.append(
        "These keys name a measure, so a spec that takes them in gets no other by default. List any that it needs."
    )
