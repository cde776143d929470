"""The reading of every history that the `calibration` section names."""

from dataclasses import dataclass, field

from alm_cli.arrays import Vector
from alm_cli.errors import Problems
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.calibration.files.history import read_index_history, read_yield_history
from alm_cli.scenarios.calibration.keys.spec import CalibrationSpec
from alm_cli.scenarios.calibration.series import Series
from alm_cli.scenarios.calibration.span import Span
from alm_cli.scenarios.credit.calibration import keys as credit
from alm_cli.scenarios.currencies.calibration.files import read_exchange_history
from alm_cli.scenarios.currencies.calibration.keys import currency_series_name
from alm_cli.scenarios.inflation.calibration import keys as inflation
from alm_cli.scenarios.rates.calibration.files import read_rate_history
from alm_cli.spec.nodes import KeyPath


@dataclass
class Histories:
    """The series as they were read, before they are brought to one frequency and span."""

    to_align: dict[str, Series] = field(default_factory=dict)
    """The series that are estimated together, by name."""
    rate_terms: Vector | None = None
    """The term in years of each column of the rates."""
    default_rates: Series | None = None
    """The yearly default rates. They stand apart, since they would bring every other series down to yearly."""
    mortality: Series | None = None
    """The yearly index of mortality, which stands apart for the same reason."""


def read_histories(
    spec: CalibrationSpec, at: KeyPath, span: Span, home_currency: str | None, inputs: InputReader, problems: Problems
) -> Histories:
    """Every history that can be read. The faults of the others go to `problems`, so that all are reported at once."""
    histories = Histories()
    series = histories.to_align

    if spec.rates:
        with problems.collect():
            series["rates"], histories.rate_terms = inputs.read(
                spec.rates, at / "rates", read_rate_history, spec.rates, span
            )
    for name, sector in spec.sectors.items():
        is_price_only = bool(sector.income_yield)
        with problems.collect():
            series[name] = inputs.read(sector, at / "sectors" / name, read_index_history, span, is_price_only)

    if spec.spreads:
        with problems.collect():
            series[credit.SERIES] = inputs.read(spec.spreads, at / "spreads", read_yield_history, span)
    if spec.spreads and spec.spreads.over:
        with problems.collect():
            series[credit.BENCHMARK] = inputs.read(spec.spreads.over, at / "spreads" / "over", read_yield_history, span)
    if spec.defaults:
        with problems.collect():
            histories.default_rates = inputs.read(spec.defaults, at / "defaults", read_yield_history, span)

    if spec.inflation:
        is_price_only = True
        with problems.collect():
            prices = inputs.read(spec.inflation, at / "inflation", read_index_history, span, is_price_only, "CPI")
            series[inflation.SERIES] = inflation.with_months_filled(prices, inputs.warnings)
    for code, table in (spec.currencies or {}).items():
        with problems.collect():
            series[currency_series_name(code)] = inputs.read(
                table, at / "currencies" / code, read_exchange_history, span, code, home_currency, table.inverted
            )
    if spec.longevity:
        with problems.collect():
            histories.mortality = spec.longevity.mortality_index(at / "longevity", inputs)
    return histories
