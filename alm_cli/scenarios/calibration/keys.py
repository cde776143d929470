"""The `calibration` section, which only `alm calibrate` uses."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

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
from alm_cli.spec.fields import Date, Level, Section, Text


class CalibrationSpec(Section):
    rates: RateHistory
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
    with located(at / "rates"):
        rates, shocks = calibrate_rates(result, spec.rates, terms, curve)
    result.keys["model"] = {"rates": rates}
    returns = total_returns(result, spec.sectors, at / "sectors")
    calibrate_sectors(result, spec.market, at / "sectors", returns, shocks)
    if spec.duration_model:
        with located(at / "duration_model"):
            result.keys["measures"] = {"target_capital": {"duration_model": duration_model_keys(result, returns)}}
        result.warnings.append(
            "These keys name a measure, so a spec that takes them in gets no other by default. List any that it needs."
        )
    return result
