"""Reading any curve's file: by its publisher's conventions if it is recognised, else by the spec's."""

from datetime import date

from alm_cli.curves.files import bank_of_england, eiopa, federal_reserve, us_treasury
from alm_cli.curves.files.bond_conventions import PriceConventions
from alm_cli.curves.files.bond_prices import read_bond_prices
from alm_cli.curves.files.curve_dates import refuse_stale_curve
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_tables import read_rate_table
from alm_cli.curves.quotes import QuoteKind
from alm_cli.errors import InputError, counted
from alm_cli.loaders.source import Source


def read_market(source: Source, options: CurveTable, valuation_date: date | None) -> tuple[MarketData, str]:
    """The file's quotes, and a note that is empty unless they are of another day than the valuation date."""
    market_data = _read_by_layout(source, options, valuation_date)
    if market_data.quotes.kind != "bond_prices":
        _refuse_bond_conventions(source, options, market_data.quotes.kind)
    if market_data.currency:
        source.reading.currencies.setdefault(market_data.currency, "its publisher")
    return market_data, _check_date(source, options, market_data.curve_date, valuation_date)


def _read_by_layout(source: Source, options: CurveTable, valuation_date: date | None) -> MarketData:
    """The quotes, from the first reader that recognises the file."""
    market_data = eiopa.read(source, options)
    if market_data:
        return market_data
    if options.volatility_adjustment:
        raise InputError(f"{source.at / 'volatility_adjustment'}: only EIOPA's workbook has one. Use spread instead.")
    if options.quotes == "bond_prices":
        return read_bond_prices(source, options, valuation_date, options.max_age_days)

    spec_gives_layout = options.terms or options.columns or options.header or options.name
    if options.file and not spec_gives_layout:
        for read in (bank_of_england.read, federal_reserve.read, us_treasury.read):
            market_data = read(source, options, valuation_date)
            if market_data:
                return market_data
    return read_rate_table(source, options, valuation_date)


def _refuse_bond_conventions(source: Source, options: CurveTable, kind: QuoteKind) -> None:
    """Raises an `InputError` for a key that applies only to bond prices. Par and swap rates may have a frequency."""
    for key, field in PriceConventions.model_fields.items():
        applies = key == "frequency" and kind in ("par", "swap")
        if getattr(options, key) != field.default and not applies:
            raise InputError(f"{source.at / key}: this does not apply to {kind} quotes. Remove it.")


def _check_date(source: Source, options: CurveTable, curve_date: date | None, valuation_date: date | None) -> str:
    """Warns of a curve that is not of the valuation date, or refuses it if it is too old. Gives the note, if any."""
    if curve_date is None and options.max_age_days is not None:
        source.reading.warnings.append(
            f"{source.at / 'max_age_days'}: this has no effect, as {source.label} has no date. Remove it."
        )
    if curve_date is None or valuation_date is None or curve_date == valuation_date:
        return ""
    if options.max_age_days is not None:
        refuse_stale_curve(source, curve_date, valuation_date, options.max_age_days)

    age_days = (valuation_date - curve_date).days
    direction = "before" if age_days > 0 else "after"
    gap = counted(abs(age_days), "day")
    note = f"The curve is dated {curve_date}, {gap} {direction} the valuation date, {valuation_date}."
    source.reading.warnings.append(f"{source.label}: {note} Check that this is the curve you meant.")
    return note
