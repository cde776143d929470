"""The `calibration` section, which only `alm calibrate` uses."""

from collections.abc import Callable
from datetime import date
from functools import partial
from math import log1p
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.arrays import Vector
from alm_cli.curves.keys.building import build_curve
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import Problems, located, suggest
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.calibration.alignment import History, Series, align
from alm_cli.scenarios.calibration.files.history import (
    Span,
    read_exchange_history,
    read_index_history,
    read_rate_history,
    read_yield_history,
)
from alm_cli.scenarios.calibration.intervals import correlations
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.credit.calibration import keys as credit
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.currencies.calibration.keys import CurrencyHistory, calibrate_currency, series_of
from alm_cli.scenarios.currencies.keys import Currency
from alm_cli.scenarios.indices import INFLATION
from alm_cli.scenarios.inflation.calibration import keys as inflation
from alm_cli.scenarios.keys.indices import home_currency
from alm_cli.scenarios.longevity.calibration.keys import LongevityHistory, calibrate_longevity
from alm_cli.scenarios.rates.calibration.keys import RateHistory, calibrate_rates
from alm_cli.scenarios.sectors.calibration.keys import (
    SectorHistory,
    calibrate_sectors,
    duration_model_keys,
    total_returns,
)
from alm_cli.spec.document import At
from alm_cli.spec.fields import Date, Level, Rate, Section, Text
from alm_cli.spec.tables import Table

_DEFAULTS, _LONGEVITY = "calibration.defaults", "calibration.longevity"


class CalibrationSpec(Section):
    rates: RateHistory | None = None
    cash_rate: Rate | None = None
    """Annual. Without a history of rates, what cash earned, over which the sectors' premiums are measured."""
    sectors: dict[str, SectorHistory] = Field(default={})
    spreads: credit.SpreadHistory | None = None
    defaults: Table | None = None
    """The share of many issuers that defaulted, by year."""
    inflation: Table | None = None
    """A price index by date."""
    currencies: dict[Currency, CurrencyHistory] | None = None
    longevity: LongevityHistory | None = None
    market: Text | None = None
    """The sector against which betas are measured."""
    duration_model: bool = False
    """Also estimate the inputs of target capital's `duration` method."""
    frequency: Literal["daily", "weekly", "monthly", "quarterly", "yearly"] | None = None
    start: Date | None = None
    end: Date | None = None
    """By default, the valuation date if there is one."""
    confidence: Annotated[Level, Field(ge=0.5, le=0.99)] = 0.95

    @model_validator(mode="after")
    def _has_a_history(self) -> Self:
        has_others = self.sectors or self.currencies or self.given("spreads", "defaults", "inflation", "longevity")
        if not self.rates and (self.duration_model or not has_others):
            raise ValueError("this needs a history of rates. Add  rates: {file: ..., compounding: ...}")
        if self.rates and self.cash_rate is not None:
            raise ValueError("the history of rates already says what cash earned. Remove cash_rate.")
        return self

    @model_validator(mode="after")
    def _names_are_usable(self) -> Self:
        if self.market and self.market not in self.sectors:
            raise ValueError(
                f'the market "{self.market}" is not one of the sectors. {suggest(self.market, self.sectors)}'
            )
        if taken := sorted(self.sectors.keys() & {"cash", "bonds", "rates"}):
            raise ValueError(f'"{taken[0]}" follows the rates, and cannot be a sector. Use another name.')
        if taken := sorted(
            self.sectors.keys() & {*self.given("spreads", "defaults", "inflation"), *(self.currencies or ())}
        ):
            raise ValueError(f'"{taken[0]}" is both a sector and a risk of its own. Give the sector another name.')
        return self


def calibrate(
    spec: CalibrationSpec, curve_spec: CurveSpec | None, day: date | None, currency: str | None, root: At
) -> Calibration:
    """Reads every history, brings them to one frequency and span, and estimates each risk from them."""
    at, inputs, problems = root / "calibration", Inputs(), Problems()
    span, series, curve = Span(spec.start, spec.end or day), {}, None
    if spec.rates:
        with problems.collect():
            series["rates"], terms = inputs.read(spec.rates, at / "rates", read_rate_history, spec.rates, span)
    for name, read in _readers(spec, at, span, home_currency(currency), inputs).items():
        with problems.collect():
            series[name] = read()
    with problems.collect():
        curve = build_curve(curve_spec, root / "curve", day, inputs).fitted if curve_spec else None
    problems.raise_any()
    # These are yearly, and would bring every other series down to that.
    yearly = {name: series.pop(name) for name in (_DEFAULTS, _LONGEVITY) if name in series}
    with located(at):
        history = align(series, spec.frequency) if series else _yearly_history(next(iter(yearly.values())), span)
    result = Calibration(history, spec.confidence)
    result.warnings += [warning for reading in inputs.readings for warning in reading.warnings]
    result.warnings += [*inputs.warnings, *result.history.warnings]
    result.keys["model"], shocks = {}, {}
    if spec.rates:
        with located(at / "rates"):
            result.keys["model"]["rates"], shocks["rates"] = calibrate_rates(result, spec.rates, terms, curve)
        result.warn_if_averaged(
            str(at / "rates"), "changes", shocks["rates"], "Use closing rates, or  frequency: yearly"
        )
    returns = total_returns(result, spec.sectors, at / "sectors")
    excess = over_cash(returns, result, spec, at) if returns else {}
    calibrate_sectors(result, spec.sectors, spec.market, at / "sectors", excess)
    shocks |= excess | _other_risks(result, spec, yearly.get(_DEFAULTS), at)
    if spec.longevity:
        calibrate_longevity(result, spec.longevity, yearly[_LONGEVITY], span, at / "longevity")
    if excess or len(shocks) > 1:
        result.keys["model"]["correlations"] = correlations(shocks, spec.confidence)
    if spec.duration_model:
        with located(at / "duration_model"):
            result.keys["measures"] = {"target_capital": {"duration_model": duration_model_keys(result, returns)}}
        result.warnings.append(
            "These keys name a measure, so a spec that takes them in gets no other by default. List any that it needs."
        )
    return result


def _readers(
    spec: CalibrationSpec, at: At, span: Span, home: str | None, inputs: Inputs
) -> dict[str, Callable[[], Series]]:
    """By the name of each series but the rates'."""
    read, readers = inputs.read, dict[str, Callable[[], Series]]()
    for name, sector in spec.sectors.items():
        readers[name] = partial(
            read, sector, at / "sectors" / name, read_index_history, span, bool(sector.income_yield)
        )
    yields = {
        credit.SERIES: (spec.spreads, at / "spreads"),
        credit.BENCHMARK: (spec.spreads and spec.spreads.over, at / "spreads" / "over"),
        _DEFAULTS: (spec.defaults, at / "defaults"),
    }
    readers |= {name: partial(read, t, place, read_yield_history, span) for name, (t, place) in yields.items() if t}
    if prices := spec.inflation:
        readers[inflation.SERIES] = lambda: inflation.with_months_filled(
            read(prices, at / "inflation", read_index_history, span, True, "CPI"), inputs.warnings
        )
    for code, table in (spec.currencies or {}).items():
        place = at / "currencies" / code
        readers[series_of(code)] = partial(read, table, place, read_exchange_history, span, code, home, table.inverted)
    if spec.longevity:
        readers[_LONGEVITY] = partial(spec.longevity.index, at / "longevity", inputs)
    return readers


def _other_risks(result: Calibration, spec: CalibrationSpec, defaults: Series | None, at: At) -> dict[str, Vector]:
    """Adds the keys of credit, inflation and currencies, and gives their drivers' shocks."""
    shocks = {}
    if spec.spreads:
        shocks[SPREADS] = credit.calibrate_spreads(result, at / "spreads")
    if defaults:
        credit.calibrate_defaults(result, defaults, at / "defaults")
    if spec.inflation:
        with located(at / "inflation"):
            shocks[INFLATION] = inflation.calibrate_inflation(result)
    return shocks | {code: calibrate_currency(result, code, at / "currencies" / code) for code in spec.currencies or ()}


def over_cash(returns: dict[str, Vector], result: Calibration, spec: CalibrationSpec, at: At) -> dict[str, Vector]:
    """Log returns, less the mean of the short rates at each period's ends."""
    rates = np.full(len(result.history.dates), log1p(spec.cash_rate or 0))
    if spec.rates:
        rates = result.history.values["rates"][:, 0]
    elif spec.cash_rate is None:
        result.warnings.append(
            f"{at}: nothing says what cash earned, so each risk_premium is the whole expected return, and is too high "
            "by that much.\n" + at.add("cash_rate: RATE", "rates: {file: ..., compounding: ...}")
        )
    cash = (rates[:-1] + rates[1:]) / 2 * result.history.step
    return {name: np.log1p(values) - cash[-len(values) :] for name, values in returns.items()}


def _yearly_history(series: Series, span: Span) -> History:
    years = series.dates.astype("datetime64[Y]").astype(int) + 1970
    inside = (years >= (span.start or date.min).year) & (years <= (span.end or date.max).year)
    return History("yearly", series.dates[inside], {}, [])
