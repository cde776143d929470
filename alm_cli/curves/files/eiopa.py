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
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_tables import Conventions, quotes_from
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.date_spellings import meanings
from alm_cli.errors import InputError, suggest
from alm_cli.loaders.headings import PUBLISHED, folded
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.times import read_terms

_BASIC, _ADJUSTED = "RFR_spot_no_VA", "RFR_spot_with_VA"
_CONVENTIONS = Conventions("zero", "annual", "decimal")
_IDENTIFIER = re.compile(r"([A-Z]+)_(\d\d?)_(\d\d?)_(\d{4})_")


def read(source: Source, options: CurveSpec) -> MarketData | None:
    """The curve with or without the volatility adjustment; None if the workbook is not EIOPA's."""
    sheets = {folded(name) for name in source.sheet_names}
    if not sheets & {folded(_BASIC), folded(_ADJUSTED)}:
        return None
    sheet = options.sheet or (_ADJUSTED if options.volatility_adjustment else _BASIC)
    if folded(sheet) != folded(_ADJUSTED) and (folded(sheet) != folded(_BASIC) or options.volatility_adjustment):
        raise InputError(
            f"{source.at / 'sheet'}: EIOPA's sheets are chosen by  volatility_adjustment: true  or false. The shocked "
            "sheets can hold stale formula results, so use  shock: up  or  shock: down  for those. Remove the key."
        )
    data = _read_sheet(source, options, sheet)
    if folded(sheet) == folded(_ADJUSTED):
        with source.unrecorded():
            basic = _read_sheet(source, options, _BASIC)
            return replace(data, basic=basic.quotes, alpha=basic.alpha)
    return data


def _read_sheet(source: Source, options: CurveSpec, sheet_name: str) -> MarketData:
    """One country's column: the parameters above, and the annual spot rates below."""
    sheet = source.sheet(sheet_name)
    top = [sheet.row(row) for row in range(min(len(sheet), 20))]
    label_row, labels = next(
        ((r, c) for r, row in enumerate(top) for c, cell in enumerate(row) if cell == "UFR"), (0, 0)
    )
    header = next((r for r in range(label_row) if any(top[r][labels + 1 :])), None)
    if header is None:
        raise InputError(f"{sheet.label}: this is not laid out as EIOPA publishes it. Use the workbook as downloaded.")
    table = Table(source, PUBLISHED, sheet, header, top[header])
    index = _curve_column(source, options, top[header][labels + 1 :], top[header + 1][labels + 1 :]) + labels + 1
    stated = {row[labels]: float(row[index]) for row in top if re.fullmatch(r"-?[\d.]+", row[index])}
    table.set_aside_preamble(lambda row: not looks_like_number(sheet.columns[labels][table.rows[row]]))
    table.set_aside(
        ~np.isfinite(sheet.columns[labels].number[table.rows]) & ~sheet.columns[index].filled[table.rows], "not data"
    )
    terms = replace(table.column(labels, "term"), heading="term", hint="")
    quotes = quotes_from(terms, read_terms(terms), table.column(index, "rate"), options, _CONVENTIONS)
    dated = _date(source, top[header + 1][index])
    source.reading.note(f"EIOPA's {top[header][index]} curve of {dated or 'an unknown date'}: {top[header + 1][index]}")
    if dated is None:
        source.reading.warnings.append(
            f"{source.label}: the workbook gives no date. Check that it is the one you meant."
        )
    liquid = stated.get("LLP") or stated.get("FSP")
    ultimate, period = stated.get("UFR"), stated.get("Convergence")
    return MarketData(
        quotes,
        dated,
        currency=_currency(top[header + 1][index], dated),
        last_liquid_point=liquid,
        ultimate_forward_rate=ultimate / 100 if ultimate else None,
        convergence_point=liquid + period if liquid and period else None,
        alpha=stated.get("alpha"),
    )


def _curve_column(source: Source, options: CurveSpec, names: list[str], identifiers: list[str]) -> int:
    """By its name, by the code that starts its identifier, or by its currency."""
    known = list(filter(None, names))
    if not options.name:
        cure = source.at.add("name: ONE OF THEM")
        raise InputError(f"{source.label}: EIOPA's workbook holds {len(known)} curves: {', '.join(known)}.\n{cure}")
    countries = [identifier.partition("_")[0] for identifier in identifiers]
    currencies = [_currency(identifier, _date(source, identifier)) or "" for identifier in identifiers]
    of_their_own = [code if country != "LI" else "" for country, code in zip(countries, currencies, strict=True)]
    for keys in names, countries, of_their_own:
        if folded(options.name) in (folded_keys := [folded(key) for key in keys]):
            return folded_keys.index(folded(options.name))
    raise InputError(
        f'{source.at / "name"}: {source.label} has no curve "{options.name}". {suggest(options.name, known)}'
    )


def _currency(identifier: str, dated: date | None) -> str | None:
    """By the code that starts a curve's identifier."""
    code = identifier.partition("_")[0]
    if code == "EUR":
        return code
    country = country_named(code)
    return currency_of(country, dated) if country else None


def _date(source: Source, identifier: str) -> date | None:
    if match := _IDENTIFIER.match(identifier):
        with suppress(ValueError):
            return date(int(match[4]), int(match[3]), int(match[2]))
    if "Main_Menu" in source.sheet_names and len(menu := source.sheet("Main_Menu")):
        found = meanings(menu.row(0)[0])
        return found.get("") or found.get("day first")
    return None
