"""The keys under `currencies`, which are market data, and under `model.currencies`."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Annotated

from pydantic import AfterValidator, Field

from alm_cli.curves.curve import Curve
from alm_cli.curves.keys.building import RunCurve, build_curve
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import InputError
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.currencies.process import ExchangeRate, exchange_rate_column
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.index import Index, exchange_rate_of
from alm_cli.scenarios.keys.risk import RiskContext, RiskKeys, idle_process
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.risk import Process
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

_WIDEST_STARTING_GAP = 0.02
"""The most by which a file's first exchange rate may differ from the spec's, in proportion, without a warning."""


def _checked_code(text: str) -> str:
    if not re.fullmatch("[A-Z]{3}", text):
        raise ValueError(f'"{text}" is not the code of a currency. Write three capitals, like USD.')
    return text


Currency = Annotated[str, AfterValidator(_checked_code)]


def missing_rate_advice(spec: KeyPath, currency: str) -> str:
    """The advice on what to add to the spec, for a currency that has no exchange rate."""
    currencies_place = KeyPath(spec.root, ()) / "currencies"
    return currencies_place.cure_by_adding(f"{currency}: {{rate: ..., curve: ...}}")


class CurrencySpec(Section):
    """The market data of one foreign currency. Amounts are converted at the forward rates that it implies."""

    rate: Annotated[Number, Field(gt=0)]
    """The price today of one unit of the currency, in the spec's own currency."""
    curve: CurveSpec
    """The currency's risk-free curve."""

    def built_curve(self, code: str, at: KeyPath, day: date | None, inputs: InputReader) -> RunCurve:
        with inputs.in_currency(code, at):
            return inputs.build_once(build_curve, self.curve, at / "curve", day, inputs)

    def index(self, code: str, at: KeyPath, home_curve: Curve, day: date | None, inputs: InputReader) -> Index:
        """The currency's exchange rate, with the two curves that give its forward rates."""
        foreign_curve = self.built_curve(code, at, day, inputs).for_assets.curve
        return Index(
            code, exchange_rate_of(code), today=self.rate, foreign_curve=foreign_curve, denominator_curve=home_curve
        )


class CurrencyModel(Section):
    """The model of one exchange rate: its forward rate times a lognormal factor of mean 1."""

    volatility: Annotated[Number, decimal_within(0, 1.5)]
    """The yearly volatility of the logarithm of the exchange rate."""


class CurrenciesKeys(RiskKeys):
    """The keys of currency risk."""

    currencies: dict[Currency, CurrencyModel] | None = None
    """How each currency's price moves about its forward rate, by its code. A currency that is left out is certain."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"currencies": {"currencies": {"USD": {"volatility": 0.1 * size}}}}

    def driver_names(self) -> list[str]:
        return list(self.currencies or ())

    def scenario_columns(self) -> list[str]:
        return [exchange_rate_column(code) for code in self.currencies or ()]

    def processes(self, context: RiskContext) -> Iterator[Process]:
        """The exchange rate of each currency that has a model. Each needs its market data too."""
        for code, model in (self.currencies or {}).items():
            if code not in context.indices.currencies:
                raise InputError(
                    f"{context.at / 'currencies' / code}: {code} has no rate.\n{missing_rate_advice(context.at, code)}"
                )
            index = context.indices.currencies[code]
            scenarios = context.scenarios_with(exchange_rate_column(code))
            if scenarios:
                _warn_if_file_starts_elsewhere(scenarios, index, context)
            yield ExchangeRate(index, model.volatility, scenarios)

    def idle_keys(self, at: KeyPath, economy: Economy, is_simulated: bool) -> Iterator[IdleKey]:
        for code in self.currencies or ():
            reason = f"when no block or bond is in {code}"
            yield from idle_process(at / "currencies" / code, code, reason, economy, is_simulated)


def _warn_if_file_starts_elsewhere(scenarios: ScenarioSet, index: Index, context: RiskContext) -> None:
    column = exchange_rate_column(index.name)
    starting_rate = scenarios.series[column][0, 0]
    if abs(starting_rate / index.today - 1) > _WIDEST_STARTING_GAP:
        context.inputs.warnings.append(
            f"{context.at / 'rates'}: {column} starts at {starting_rate:.4g}, and is scaled to the spec's "
            f"{index.today:.4g}. Check that it is the price of one {index.name}, and not its inverse."
        )
