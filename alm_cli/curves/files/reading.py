"""Reading any curve's file: by its publisher's conventions if it is recognised, else by the spec's."""

from datetime import date

from alm_cli.curves.files import bank_of_england, eiopa, federal_reserve, us_treasury
from alm_cli.curves.files.bond_prices import read_bond_prices
from alm_cli.curves.files.market import MarketData, refuse_older
from alm_cli.curves.files.rate_tables import read_rate_table
from alm_cli.curves.keys.bonds import PriceConventions
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import InputError, counted
from alm_cli.loaders.source import Source


def read_market(source: Source, options: CurveSpec, valuation_date: date | None) -> tuple[MarketData, str]:
    """The quotes, and a note if they are not of the valuation date."""
    data = eiopa.read(source, options)
    if data is None:
        if options.volatility_adjustment:
            raise InputError(
                f"{source.at / 'volatility_adjustment'}: only EIOPA's workbook has one. Use spread instead."
            )
        data = _read_other(source, options, valuation_date)
    if data.quotes.kind != "bond_prices":
        for key, field in PriceConventions.model_fields.items():
            if getattr(options, key) != field.default and (
                key != "frequency" or data.quotes.kind not in ("par", "swap")
            ):
                raise InputError(f"{source.at / key}: this does not apply to {data.quotes.kind} quotes. Remove it.")
    if data.currency:
        source.reading.currencies.setdefault(data.currency, "its publisher")
    if data.dated is None and options.max_age_days is not None:
        source.reading.warnings.append(
            f"{source.at / 'max_age_days'}: this has no effect, as {source.label} has no date. Remove it."
        )
    if data.dated is None or valuation_date is None or data.dated == valuation_date:
        return data, ""
    if options.max_age_days is not None:
        refuse_older(source, data.dated, valuation_date, options.max_age_days)
    days = (valuation_date - data.dated).days
    gap = f"{counted(abs(days), 'day')} {'before' if days > 0 else 'after'}"
    note = f"The curve is dated {data.dated}, {gap} the valuation date, {valuation_date}."
    source.reading.warnings.append(f"{source.label}: {note} Check that this is the curve you meant.")
    return data, note


def _read_other(source: Source, options: CurveSpec, valuation_date: date | None) -> MarketData:
    if options.quotes == "bond_prices":
        return read_bond_prices(source, options, valuation_date, options.max_age_days)
    if options.file and not (options.terms or options.columns or options.header or options.name):
        for read in bank_of_england.read, federal_reserve.read, us_treasury.read:
            if data := read(source, options, valuation_date):
                return data
    return read_rate_table(source, options, valuation_date)
