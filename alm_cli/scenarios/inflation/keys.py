"""`inflation`, and `model.inflation`."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any, Self

from pydantic import model_validator

from alm_cli.curves.keys.building import build_curve
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.indices import ABOVE_EXPECTATION, INFLATION, Index
from alm_cli.scenarios.inflation.process import DEPARTURE, PRICE_INDEX, Inflation
from alm_cli.scenarios.keys.risk import RiskKeys, RiskSetting, idle_process
from alm_cli.scenarios.risk import Process
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, MeanReversion, Number, Section, decimal_within, is_written_number


def inflation_wanted(spec: At) -> str:
    """The cure for an indexed amount when the spec gives no inflation."""
    return At(spec.root, ()).add("inflation: ANNUAL_RATE", "inflation: FILE")


class ExpectedInflation(CurveSpec):
    """An annual rate, or a table of rates by term that is read as a curve is."""

    short_forms = ("number",)

    @classmethod
    def long_form(cls, value: Any) -> Any:
        return {"flat": value, "compounding": "annual"} if is_written_number(value) else super().long_form(value)

    @model_validator(mode="after")
    def _is_not_for_discounting(self) -> Self:
        for key in self.given("shock", "investor", "nominal"):
            raise ValueError(f"{key} applies to interest rates, not to inflation. Remove it.")
        return self

    def index(self, at: At, day: date | None, inputs: Inputs) -> Index:
        curve = build_curve(self.model_copy(update={"nominal": False}), at, day, inputs).fitted.curve
        return Index(INFLATION, INFLATION, other=curve)


class InflationModel(Section):
    volatility: Annotated[Number, decimal_within(0, 0.2)]
    """Of the rate of inflation."""
    mean_reversion: MeanReversion


class InflationKeys(RiskKeys):
    inflation: InflationModel | None = None
    """How the rate of inflation departs from what is expected."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"inflation": {"inflation": {"volatility": 0.01 * size, "mean_reversion": 0.3}}}

    def driver_names(self) -> list[str]:
        return [INFLATION] if self.inflation else []

    def scenario_columns(self) -> list[str]:
        return [PRICE_INDEX, DEPARTURE] if self.inflation else []

    def processes(self, setting: RiskSetting) -> Iterator[Process]:
        if model := self.inflation:
            index, scenarios = setting.indices.inflation or ABOVE_EXPECTATION, setting.file_with(PRICE_INDEX)
            yield Inflation(model.volatility, model.mean_reversion, index, setting.rates, scenarios)

    def idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterator[Idle]:
        if self.inflation:
            why = "when no block or bond has  indexation: inflation"
            yield from idle_process(at / "inflation", INFLATION, why, economy, is_simulated)
