"""The `calibration` section, which only `alm calibrate` uses."""

from datetime import date
from math import log1p
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.arrays import Vector
from alm_cli.curves.keys.building import build_curve
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import Problems, located, suggest
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.calibration.alignment import align
from alm_cli.scenarios.calibration.files.history import Span, read_index_history, read_rate_history
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.rates.calibration.keys import RateHistory, calibrate_rates
from alm_cli.scenarios.sectors.calibration.keys import (
    SectorHistory,
    calibrate_sectors,
    duration_model_keys,
    total_returns,
)
from alm_cli.spec.document import At
from alm_cli.spec.fields import Date, Level, Rate, Section, Text


class CalibrationSpec(Section):
    rates: RateHistory | None = None
    cash_rate: Rate | None = None
    """Annual. Without a history of rates, what cash earned, over which the sectors' premiums are measured."""
    sectors: dict[str, SectorHistory] = Field(default={})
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
        if not self.rates and (self.duration_model or not self.sectors):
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
        return self


def calibrate(spec: CalibrationSpec, curve_spec: CurveSpec | None, day: date | None, root: At) -> Calibration:
    """Reads every history, brings them to one frequency and span, and estimates each risk from them."""
    at, inputs, problems = root / "calibration", Inputs(), Problems()
    span, series, curve = Span(spec.start, spec.end or day), {}, None
    if spec.rates:
        with problems.collect():
            series["rates"], terms = inputs.read(spec.rates, at / "rates", read_rate_history, spec.rates, span)
    for name, table in spec.sectors.items():
        with problems.collect():
            series[name] = inputs.read(
                table,
                at / "sectors" / name,
                read_index_history,
                span,
                bool(table.income_yield),
            )
    with problems.collect():
        curve = build_curve(curve_spec, root / "curve", day, inputs).fitted if curve_spec else None
    problems.raise_any()
    with located(at):
        result = Calibration(align(series, spec.frequency), spec.confidence)
    result.warnings += [warning for reading in inputs.readings for warning in reading.warnings]
    result.warnings += result.history.warnings
    result.keys["model"], shocks = {}, {}
    if spec.rates:
        with located(at / "rates"):
            result.keys["model"]["rates"], shocks["rates"] = calibrate_rates(result, spec.rates, terms, curve)
    returns = total_returns(result, spec.sectors, at / "sectors")
    calibrate_sectors(result, spec.sectors, spec.market, at / "sectors", _over_cash(returns, result, spec, at), shocks)
    if spec.duration_model:
        with located(at / "duration_model"):
            result.keys["measures"] = {"target_capital": {"duration_model": duration_model_keys(result, returns)}}
        result.warnings.append(
            "These keys name a measure, so a spec that takes them in gets no other by default. List any that it needs."
        )
    return result


def _over_cash(returns: dict[str, Vector], result: Calibration, spec: CalibrationSpec, at: At) -> dict[str, Vector]:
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
