"""`currencies`, and `model.currencies`."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Annotated

from pydantic import AfterValidator, Field

from alm_cli.curves.curve import Curve
from alm_cli.curves.keys.building import RunCurve, build_curve
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import InputError
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.currencies.process import ExchangeRate, rate_column
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.indices import Index, exchange_rate_of
from alm_cli.scenarios.keys.risk import RiskKeys, RiskSetting, idle_process
from alm_cli.scenarios.risk import Process
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, Number, Section, decimal_within


def _code(text: str) -> str:
    if not re.fullmatch("[A-Z]{3}", text):
        raise ValueError(f'"{text}" is not the code of a currency. Write three capitals, like USD.')
    return text


Currency = Annotated[str, AfterValidator(_code)]


def rate_wanted(spec: At, currency: str) -> str:
    """The cure for a currency that has no rate."""
    return (At(spec.root, ()) / "currencies").add(f"{currency}: {{rate: ..., curve: ...}}")


class CurrencySpec(Section):
    rate: Annotated[Number, Field(gt=0)]
    """The price of one unit, in the spec's own currency."""
    curve: CurveSpec
    """Its risk-free curve."""

    def built_curve(self, code: str, at: At, day: date | None, inputs: Inputs) -> RunCurve:
        with inputs.in_currency(code, at):
            return inputs.shared(build_curve, self.curve, at / "curve", day, inputs)

    def index(self, code: str, at: At, home: Curve, day: date | None, inputs: Inputs) -> Index:
        own = self.built_curve(code, at, day, inputs).market.curve
        return Index(code, exchange_rate_of(code), self.rate, own, home)


class CurrencyModel(Section):
    volatility: Annotated[Number, decimal_within(0, 1.5)]


class CurrenciesKeys(RiskKeys):
    currencies: dict[Currency, CurrencyModel] | None = None
    """How each currency's price moves about its forward rate."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"currencies": {"currencies": {"USD": {"volatility": 0.1 * size}}}}

    def driver_names(self) -> list[str]:
        return list(self.currencies or ())

    def scenario_columns(self) -> list[str]:
        return [rate_column(code) for code in self.currencies or ()]

    def processes(self, setting: RiskSetting) -> Iterator[Process]:
        for code, model in (self.currencies or {}).items():
            if code not in setting.indices.currencies:
                raise InputError(
                    f"{setting.at / 'currencies' / code}: {code} has no rate.\n{rate_wanted(setting.at, code)}"
                )
            index, scenarios = setting.indices.currencies[code], setting.file_with(rate_column(code))
            if scenarios and abs((start := scenarios.series[rate_column(code)][0, 0]) / index.today - 1) > 0.02:
                setting.inputs.warnings.append(
                    f"{setting.at / 'rates'}: {rate_column(code)} starts at {start:.4g}, and is scaled to the spec's "
                    f"{index.today:.4g}. Check that it is the price of one {code}, and not its inverse."
                )
            yield ExchangeRate(index, model.volatility, scenarios)

    def idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterator[Idle]:
        for code in self.currencies or ():
            why = f"when no block or bond is in {code}"
            yield from idle_process(at / "currencies" / code, code, why, economy, is_simulated)
