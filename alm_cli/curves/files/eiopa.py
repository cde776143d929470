"""EIOPA's monthly Term_Structures workbook: annual spot rates as decimals, a column per currency or country.

Only the two unshocked sheets are read. The shocked ones, and the menu's title, are formulas whose saved results
can be stale; the date comes from the curve's own identifier, such as EUR_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30.
"""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np

from alm_cli.countries import country_named, currency_of
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_quotes import PublisherConventions, read_quotes
from alm_cli.curves.quotes import Quotes
from alm_cli.date_spellings import possible_dates
from alm_cli.errors import InputError, suggest
from alm_cli.loaders.headings import PUBLISHED
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.terms import read_terms
from alm_cli.loaders.text import fold_case

_BASIC_SHEET = "RFR_spot_no_VA"
_ADJUSTED_SHEET = "RFR_spot_with_VA"
_CONVENTIONS = PublisherConventions(kind="zero", compounding="annual", unit="decimal")
_IDENTIFIER = re.compile(r"[A-Z]+_(?P<day>\d\d?)_(?P<month>\d\d?)_(?P<year>\d{4})_")
_TOP_ROWS = 20
"""The curves' names, identifiers and parameters lie within this many rows."""


def read(source: Source, options: CurveTable) -> MarketData | None:
    """The curve with or without the volatility adjustment; None if the workbook is not EIOPA's."""
    sheet_names = {fold_case(name) for name in source.sheet_names}
    if not sheet_names & {fold_case(_BASIC_SHEET), fold_case(_ADJUSTED_SHEET)}:
        return None
    usual_sheet = _ADJUSTED_SHEET if options.volatility_adjustment else _BASIC_SHEET
    sheet_name = options.sheet or usual_sheet
    if fold_case(sheet_name) not in (fold_case(usual_sheet), fold_case(_ADJUSTED_SHEET)):
        raise InputError(
            f"{source.at / 'sheet'}: EIOPA's sheets are chosen by  volatility_adjustment: true  or false. The shocked "
            "sheets can hold stale formula results, so use  shock: up  or  shock: down  for those. Remove the key."
        )

    market_data = _read_sheet(source, options, sheet_name)
    if fold_case(sheet_name) == fold_case(_ADJUSTED_SHEET):
        with source.unrecorded():
            basic = _read_sheet(source, options, _BASIC_SHEET)
            return replace(market_data, basic_quotes=basic.quotes, alpha=basic.alpha)
    return market_data


def _read_sheet(source: Source, options: CurveTable, sheet_name: str) -> MarketData:
    """One curve's column: its name and identifier, then its parameters, and then its annual spot rates."""
    sheet = source.sheet(sheet_name)
    top_rows = [sheet.row(row) for row in range(min(len(sheet), _TOP_ROWS))]
    header, label_index = _find_layout(top_rows, sheet.label)
    names = top_rows[header]
    table = Table(source, PUBLISHED, sheet, header, names)
    identifiers = top_rows[header + 1]
    first_curve = label_index + 1
    curve_index = first_curve + _curve_position(source, options, names[first_curve:], identifiers[first_curve:])
    identifier = identifiers[curve_index]

    parameters = {
        cells[label_index]: float(cells[curve_index])
        for cells in top_rows
        if re.fullmatch(r"-?[\d.]+", cells[curve_index])
    }
    quotes = _read_spot_rates(table, label_index, curve_index, options)
    curve_date = _curve_date(source, identifier)
    source.reading.note(f"EIOPA's {names[curve_index]} curve of {curve_date or 'an unknown date'}: {identifier}")
    if curve_date is None:
        source.reading.warnings.append(
            f"{source.label}: the workbook gives no date. Check that it is the one you meant."
        )

    last_liquid_point = parameters.get("LLP") or parameters.get("FSP")
    ultimate_percent = parameters.get("UFR")
    convergence_years = parameters.get("Convergence")
    return MarketData(
        quotes,
        curve_date,
        currency=_currency(identifier, curve_date),
        last_liquid_point=last_liquid_point,
        ultimate_forward_rate=ultimate_percent / 100 if ultimate_percent else None,
        convergence_point=last_liquid_point + convergence_years if last_liquid_point and convergence_years else None,
        alpha=parameters.get("alpha"),
    )


def _find_layout(top_rows: list[list[str]], sheet_label: str) -> tuple[int, int]:
    """The row of the curves' names, and the column that labels the parameters and the terms.

    That column is the one that says UFR. The names are in the first row above it that has anything further right.
    """
    rows_with_ufr = [row for row, cells in enumerate(top_rows) if "UFR" in cells]
    if rows_with_ufr:
        ufr_row = rows_with_ufr[0]
        label_index = top_rows[ufr_row].index("UFR")
        for row in range(ufr_row):
            if any(top_rows[row][label_index + 1 :]):
                return row, label_index
    raise InputError(f"{sheet_label}: this is not laid out as EIOPA publishes it. Use the workbook as downloaded.")


def _read_spot_rates(table: Table, label_index: int, curve_index: int, options: CurveTable) -> Quotes:
    """One curve's rates, from the rows whose labels are terms."""
    labels = table.sheet.columns[label_index]
    table.set_aside_preamble(lambda row: not looks_like_number(labels[table.rows[row]]))
    has_term = np.isfinite(labels.number[table.rows])
    has_rate = table.sheet.columns[curve_index].is_filled[table.rows]
    table.set_aside(~has_term & ~has_rate, "not data")

    term_column = replace(table.column(label_index, "term"), heading="term", hint="")
    terms = read_terms(term_column)
    return read_quotes(term_column, terms, table.column(curve_index, "rate"), options, _CONVENTIONS)


def _curve_position(source: Source, options: CurveTable, names: list[str], identifiers: list[str]) -> int:
    """The position of the curve that the spec names: by its name, the code that starts its identifier, or currency."""
    known_names = [name for name in names if name]
    if not options.name:
        cure = source.at.cure_by_adding("name: ONE OF THEM")
        raise InputError(
            f"{source.label}: EIOPA's workbook holds {len(known_names)} curves: {', '.join(known_names)}.\n{cure}"
        )

    codes = [_code(identifier) for identifier in identifiers]
    currencies = []
    for code, identifier in zip(codes, identifiers, strict=True):
        currency = _currency(identifier, _curve_date(source, identifier))
        # Liechtenstein uses the Swiss franc, but CHF means Switzerland's curve.
        currencies.append(currency if currency and code != "LI" else "")

    for keys in (names, codes, currencies):
        folded_keys = [fold_case(key) for key in keys]
        if fold_case(options.name) in folded_keys:
            return folded_keys.index(fold_case(options.name))
    raise InputError(
        f'{source.at / "name"}: {source.label} has no curve "{options.name}". {suggest(options.name, known_names)}'
    )


def _code(identifier: str) -> str:
    """The code that starts a curve's identifier: a country's, or EUR."""
    return identifier.partition("_")[0]


def _currency(identifier: str, curve_date: date | None) -> str | None:
    code = _code(identifier)
    if code == "EUR":
        return code
    country = country_named(code)
    return currency_of(country, curve_date) if country else None


def _curve_date(source: Source, identifier: str) -> date | None:
    """The date in a curve's identifier or, failing that, in the first cell of the workbook's menu."""
    match = _IDENTIFIER.match(identifier)
    if match:
        with suppress(ValueError):
            return date(int(match["year"]), int(match["month"]), int(match["day"]))
    if "Main_Menu" not in source.sheet_names:
        return None
    menu = source.sheet("Main_Menu")
    if not len(menu):
        return None
    dates_by_order = possible_dates(menu.row(0)[0])
    return dates_by_order.get("") or dates_by_order.get("day first")
