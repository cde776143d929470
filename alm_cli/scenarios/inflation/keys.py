"""The keys under `inflation`, which are market data, and under `model.inflation`."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any, Self

from pydantic import model_validator

from alm_cli.curves.keys.building import build_curve
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.index import ABOVE_EXPECTATION, INFLATION, Index
from alm_cli.scenarios.inflation.process import DEPARTURE, PRICE_INDEX, Inflation
from alm_cli.scenarios.keys.risk import RiskContext, RiskKeys, idle_process
from alm_cli.scenarios.risk import Process
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import MeanReversion, Number, decimal_within, is_written_number
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section


def missing_inflation_advice(spec: KeyPath) -> str:
    """The advice on what to add to the spec, for an indexed amount when it gives no inflation."""
    return KeyPath(spec.root, ()).cure_by_adding("inflation: ANNUAL_RATE", "inflation: FILE")


class ExpectedInflation(CurveSpec):
    """Expected inflation: an annual rate, or a table of rates by term that is read as a curve is."""

    short_forms = ("number",)

    @classmethod
    def long_form(cls, value: Any) -> Any:
        if is_written_number(value):
            return {"flat": value, "compounding": "annual"}
        return super().long_form(value)

    @model_validator(mode="after")
    def _is_not_for_discounting(self) -> Self:
        interest_keys = self.keys_set("shock", "investor", "nominal")
        if interest_keys:
            raise ValueError(f"{interest_keys[0]} applies to interest rates, not to inflation. Remove it.")
        return self

    def index(self, at: KeyPath, day: date | None, inputs: InputReader) -> Index:
        """The price index, which is expected to grow as 1 / the discount factor of this curve."""
        curve_spec = self.model_copy(update={"nominal": False})
        curve = build_curve(curve_spec, at, day, inputs).for_liabilities.curve
        return Index(name=INFLATION, exposure=INFLATION, denominator_curve=curve)


class InflationModel(Section):
    """The model of inflation, whose rate departs from expectation by Y: dY = -mean_reversion Y dt + volatility dW."""

    volatility: Annotated[Number, decimal_within(0, 0.2)]
    """The yearly volatility of the rate of inflation, in absolute terms: 1% is 100 basis points."""
    mean_reversion: MeanReversion
    """The speed, per year, at which the rate of inflation returns to what was expected."""


class InflationKeys(RiskKeys):
    """The keys of inflation risk."""

    inflation: InflationModel | None = None
    """How the rate of inflation departs from what is expected. Left out, inflation is certain."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"inflation": {"inflation": {"volatility": 0.01 * size, "mean_reversion": 0.3}}}

    def driver_names(self) -> list[str]:
        return [INFLATION] if self.inflation else []

    def scenario_columns(self) -> list[str]:
        return [PRICE_INDEX, DEPARTURE] if self.inflation else []

    def processes(self, context: RiskContext) -> Iterator[Process]:
        if self.inflation:
            yield Inflation(
                volatility=self.inflation.volatility,
                mean_reversion=self.inflation.mean_reversion,
                index=context.indices.inflation or ABOVE_EXPECTATION,
                rates=context.rates,
                scenarios=context.scenarios_with(PRICE_INDEX),
            )

    def idle_keys(self, at: KeyPath, economy: Economy, is_simulated: bool) -> Iterator[IdleKey]:
        if self.inflation:
            reason = "when no block or bond has  indexation: inflation"
            yield from idle_process(at / "inflation", INFLATION, reason, economy, is_simulated)
