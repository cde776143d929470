"""Curves quoted as rates or discount factors: a term per row, or a curve per row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import PERIODS_PER_YEAR, Compounding
from alm_cli.curves.files.market import MarketData, rows_of_latest_date
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.curves.quotes import QuoteKind, Quotes
from alm_cli.date_spellings import dates_in, looks_like_date
from alm_cli.errors import InputError, counted, suggest
from alm_cli.loaders.column import Column
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, same_text, words
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.sheet import Cells
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.times import holds_dates, is_time, read_terms, read_times, term_in
from alm_cli.loaders.units import read_rates, refuse_change_of_units

TERM = Field(
    "term",
    r"t|time|tenor|maturity|(term|time|years) to maturity|maturity date|years?|months?|days?|(rest)?laufzeit|jahre?",
)
DATE = Field(
    "date",
    r"(curve|valuation|observation|business|close of business|trade|price|quote) date|as of( date)?|time period|"
    r"datum|stichtag",
)
_KINDS: dict[QuoteKind, str] = {
    "discount": r"discount( factors?)?|dfs?|diskontfaktor",
    "zero": r"(zero( coupon)?|spot)( (rates?|yields?))?",
    "forward": r"(forward|fwd)( rates?)?",
    "par": r"par( (rates?|yields?))?",
    "swap": r"swap( rates?)?",
}
_ANY_RATE = r"((interest|risk free|discount) )?(rates?|yields?)|value|quote|rfr|zins(satz)?|rendite|taux"
MOST_QUOTES = 2000
_RATES = Kind(
    "a term and a rate, or for terms across the columns",
    (TERM, DATE, Field("rate"), Field("discount_factor")),
    "|".join([*_KINDS.values(), r"(.* )?(flags?|status)|curve|country|instrument|type"]),
)
_SPREAD = Field("spread", _ANY_RATE)
_NOT_NOMINAL = re.compile(
    r"\b(real (spot|zero|par|forward|yields?|rates?|curve|interest|discount)|inflation|break ?evens?|tips|"
    r"index linked|realzins\w*)\b"
)
_TREASURY_REAL_YIELDS = ["date", "5 yr", "7 yr", "10 yr", "20 yr", "30 yr"]


@dataclass(frozen=True)
class Conventions:
    """What a publisher is known to do."""

    kind: QuoteKind
    compounding: Compounding
    unit: str
    date_order: str | None = None


def read_rate_table(source: Source, options: CurveSpec, valuation_date: date | None) -> MarketData:
    """Rates with a term in each row, or with a term in each column and a date in each row."""

    def has_terms_down(headings: list[str]) -> bool:
        return any(match(source, headings, field) for field in (TERM, DATE))

    table = open_table(
        source,
        _RATES,
        lambda headings: has_terms_down(headings) and any(match(source, headings, f) for f in _value_fields(options)),
        lambda headings: bool(term_columns(headings, options)),
        lambda headings: bool(match(source, headings, TERM)),
    )
    is_long = any(match(source, table.headings, field) for field in _value_fields(options))
    if not is_long and (columns := term_columns(table.headings, options)):
        data = curve_per_row(table, columns, options, valuation_date)
    else:
        data = _term_per_row(table, options, valuation_date)
    read = [table.headings[index] for index in sorted(table.read)]
    is_treasury_real = list(map(words, table.headings)) == _TREASURY_REAL_YIELDS
    described = (
        "the US Treasury's real yields" if is_treasury_real else " ".join([*table.titles, table.sheet.name, *read])
    )
    refuse_unless_nominal(table, options, described)
    context = " ".join([*table.titles, *(table.sheet.columns[i][table.rows[-1]] for i in table.unused())])
    if not options.quotes and data.quotes.kind == "zero" and re.search(r"\b(swaps?|par|forwards?)\b", words(context)):
        raise InputError(
            f"{table.place}: the file speaks of swap, par or forward rates.\n"
            + source.at.add("quotes: swap", "quotes: zero")
        )
    if options.name or options.terms or options.columns.keys() & {"rate", "discount_factor"}:
        table.settle(filter(table.is_numeric, table.unused()))  # The curves that were not chosen.
    if data.dated is None and len(stated := dates_in(" ".join(table.titles))) == 1:
        return replace(data, dated=stated.pop())
    return data


def refuse_unless_nominal(table: Table, options: CurveSpec, described: str) -> None:
    """Discounting money amounts at a real or an inflation rate gives a plausible figure that means nothing."""
    said = _NOT_NOMINAL.search(words(described))
    if said and "nominal" not in words(described) and options.nominal is None:
        raise InputError(
            f'{table.sheet.label}: it speaks of "{said[0]}", so it seems not to be a nominal curve, which is what '
            "discounts amounts of money. Use the nominal curve. If all the amounts are in real terms, and this is a "
            "real curve, or if it is nominal after all, say so.\n"
            + table.source.at.add("nominal: false", "nominal: true")
        )


def _value_fields(options: CurveSpec) -> list[Field]:
    """From the likeliest to be what is wanted."""
    patterns = [
        *([_KINDS[options.quotes]] if options.quotes else [_KINDS["zero"], "|".join(_KINDS.values())]),
        _ANY_RATE,
    ]
    fields = [Field("rate", f"((annual|continuous|semi ?annual)\\w* )?({pattern})") for pattern in patterns]
    if "discount_factor" in options.columns or options.quotes == "discount":
        return [Field("discount_factor", _KINDS["discount"]), *fields]
    return fields


def term_columns(headings: list[str], options: CurveSpec) -> list[int]:
    """The columns headed by terms, if the row is not more likely the first of a table with no headings."""
    if options.terms:
        return [index for index, heading in enumerate(headings) if heading in options.terms]
    found = [index for index, heading in enumerate(headings) if term_in(heading) or looks_like_number(heading)]
    bare = [headings[index].replace(",", ".") for index in found if not term_in(headings[index])]
    if len(found) < 2 or any(map(looks_like_date, headings)) or not all(re.fullmatch(r"\d+(\.\d+)?", b) for b in bare):
        return []
    labelled = found[0] > 0 and (headings[0] or len(found) > 2) and not is_time(headings[0])
    return found if not bare or (labelled and (np.diff([float(b) for b in bare]) > 0).all()) else []


def chosen_row(
    table: Table, columns: Sequence[int], options: CurveSpec, valuation_date: date | None, order: str | None = None
) -> tuple[int, date | None]:
    """The row of a table with a curve per row, and its date."""
    if options.name:
        labels = table.column(0, "name")
        texts, which = labels.cells.distinct()
        table.rows = table.rows[np.array([same_text(text, options.name) for text in texts], dtype=bool)[which]]
        if not len(table.rows):
            raise InputError(
                f'{table.source.at / "name"}: {table.sheet.label} has no row "{options.name}". '
                f"{suggest(options.name, texts)}"
            )
    named = table.find(DATE)
    first_cells = table.sheet.columns[0].take(table.rows[:50])
    is_dated = 0 not in columns and any(looks_like_date(first_cells[row]) for row in range(len(first_cells)))
    key = named if named is not None else 0 if is_dated else None
    if key is not None:
        table.set_aside_preamble(lambda row: bool(re.match(r"#|\D*$", table.sheet.columns[key][table.rows[row]])))
    table.set_aside_notes(key or 0, key_is_label=True)
    if key is None:
        if len(table.rows) > 1:
            cure = table.source.at.add("columns: {date: HEADING}", "where: {HEADING: VALUE}")
            raise InputError(f"{table.place}: there are {len(table.rows):,} curves and no dates to choose by.\n{cure}")
        return int(table.rows[0]), None
    has_quotes = np.logical_or.reduce([~is_missing(table.cells(index)) for index in columns])
    column = table.column(key, "date")
    chosen, day = rows_of_latest_date(column, has_quotes, valuation_date, options.max_age_days, order)
    first, *repeats = np.flatnonzero(chosen).tolist()
    for row in repeats:
        if table.sheet.row(table.rows[row]) != table.sheet.row(table.rows[first]):
            other = table.sheet.line(table.rows[first])
            raise column.error(
                row, f"{{}} is also on {other}, with other quotes." + column.add("where: {HEADING: VALUE}")
            )
    table.rows = table.rows[[first]]
    return int(table.rows[0]), day


def curve_per_row(
    table: Table, columns: list[int], options: CurveSpec, valuation_date: date | None, known: Conventions | None = None
) -> MarketData:
    row, day = chosen_row(table, columns, options, valuation_date, known.date_order if known else None)
    terms = table.across(table.header, columns, "term", "terms")
    if options.terms:
        for heading in options.terms:
            table.named(heading, "terms")
        stated = Cells.of([options.terms[table.headings[index]] for index in columns])
        terms = Column(table.source, table.sheet, "term", "terms", stated, terms.place)
    values = table.across(row, columns, "rate", "quotes")
    return MarketData(quotes_from(terms, read_terms(terms), values, options, known, may_be_missing=True), day)


def _term_per_row(table: Table, options: CurveSpec, valuation_date: date | None) -> MarketData:
    """If there is a column of rates for each date, the latest that is not after the valuation date is taken."""
    named_term, named_date = table.find(TERM), table.find(DATE)
    key = named_term if named_term is not None else table.require(DATE)
    table.set_aside_notes(key)
    day = None
    if dated := [index for index, heading in enumerate(table.headings) if looks_like_date(heading)]:
        filled = np.array([table.cells(index).filled.any() for index in dated])
        dates = table.across(table.header, dated, "date", "dates")
        chosen, day = rows_of_latest_date(dates, filled, valuation_date, options.max_age_days)
        dates.refuse(chosen & (np.cumsum(chosen) > 1), "{} heads two columns. Keep one.")
        value = dated[int(np.argmax(chosen))]
    else:
        value = _value_column(table, options, {key, named_date})
    if named_date is not None and named_date != key:
        quoted = ~is_missing(table.cells(value))
        dates = table.column(named_date, "date")
        if len(dates.cells.distinct()[0]) < len(dates) or len(dates) == 1:  # Otherwise they are the maturity dates.
            chosen, day = rows_of_latest_date(dates, quoted, valuation_date, options.max_age_days)
            same_day = dates.cells.distinct()[1]
            table.rows = table.rows[np.isin(same_day, same_day[chosen])]
    terms = table.column(key, "term")
    times = read_times(terms, day or valuation_date) if holds_dates(terms) else read_terms(terms)
    return MarketData(quotes_from(terms, times, table.column(value, "rate"), options), day)


def _value_column(table: Table, options: CurveSpec, others: set[int | None]) -> int:
    if options.name:
        return table.named(options.name, "name")
    for field in _value_fields(options):
        if (index := table.find(field)) is not None:
            return index
    rest = [index for index in table.unused() if index not in others]
    return rest[0] if len(rest) == 1 else table.require(Field("rate"))


def quotes_from(
    terms: Column,
    times: Vector,
    values: Column,
    options: CurveSpec,
    known: Conventions | None = None,
    may_be_missing: bool = False,
) -> Quotes:
    """Terms and values as instruments to fit.

    `known` are a publisher's conventions, which the spec may not contradict.
    """
    for key, published in {"quotes": known.kind, "compounding": known.compounding}.items() if known else ():
        if getattr(options, key) not in (None, published):
            raise InputError(
                f"{values.source.at / key}: this publisher's {key} is {published}. Remove the key or, in a run, "
                "set it to null."
            )
    kind = _kind(values, options, known)
    compounding = _compounding(values, options, kind, known)
    terms.refuse(times < 0, "{} is negative. Correct the cell.")
    if kind == "forward":
        terms.refuse(
            times == 0, "{} ends no period: a forward rate runs from the previous term to its own. Shift the terms."
        )
    missing = is_missing(values.cells)
    values.refuse(
        missing & (not may_be_missing),
        "{} is not a quote. Fill it in or, if there is none for this term, delete the row.",
    )
    if kind == "discount":
        factors = read_numbers(values, small=True, blank=missing).values
        values.refuse((times == 0) & ~missing & (factors != 1), "{} must be 1, as the discount factor at term 0.")
    if (unusable := missing | (times == 0)).any():
        values.note("no quote used at " + ", ".join(terms.cells[int(row)] for row in np.flatnonzero(unusable)))
    rows = np.flatnonzero(~unusable)[np.argsort(times[~unusable], kind="stable")]
    if not 0 < len(rows) <= MOST_QUOTES:
        raise InputError(f"{values.sheet.label}: it has {len(rows):,} quotes, and a curve takes 1 to {MOST_QUOTES:,}.")
    terms, times, values = terms.take(rows), times[rows], values.take(rows)
    repeated = np.diff(times, prepend=-1) < 1e-6
    terms.refuse(repeated, "{} repeats a term. Keep one quote for each." + terms.add("where: {HEADING: VALUE}"))
    if kind == "discount":
        numbers = factors[rows]
        values.refuse((numbers <= 0) | (numbers > 3), "{} is not a discount factor: the price today of 1, not of 100.")
    else:
        numbers = read_rates(values, known.unit if known else None)
        if not known:
            refuse_change_of_units(values, numbers)
    with np.errstate(invalid="ignore"):
        quotes = Quotes.of_rates(kind, [counted(time, "year") for time in times], times, numbers, compounding)
    values.refuse(~(quotes.prices > 0), "{} gives no positive price. Check it, and the compounding.")
    what = "discount factors" if kind == "discount" else f"{kind} rates, {compounding}"
    values.source.reading.note(
        f"{len(rows)} {what}: {numbers[0]:.6g} at {quotes.labels[0]} to {numbers[-1]:.6g} at {quotes.labels[-1]}"
    )
    return quotes


def _kind(values: Column, options: CurveSpec, known: Conventions | None) -> QuoteKind:
    heading = words(values.heading)
    named = [kind for kind, pattern in _KINDS.items() if re.search(rf"\b({pattern})\b(?! rate)", heading)]
    if "discount_factor" in options.columns:
        named = ["discount"]
    if kind := options.quotes or (known.kind if known else named[0] if len(named) == 1 else None):
        return kind
    if options.compounding and Field("rate").closeness(values.heading):
        return "zero"
    raise InputError(
        f"{values.sheet.label}: nothing says whether these are zero, par, swap or forward rates, or discount factors.\n"
        + values.source.at.add("quotes: zero", "quotes: par", "quotes: discount")
    )


def _compounding(values: Column, options: CurveSpec, kind: QuoteKind, known: Conventions | None) -> Compounding:
    """As the spec or the publisher states it. A heading that says otherwise stops the run."""
    label, at = values.sheet.label, values.source.at
    stated = options.compounding or (known.compounding if known and known.kind == kind else None)
    said = re.search(r"\b(continuous|semi ?annual|annual|quarterly|monthly)(ly)?\b", words(values.heading))
    if said and stated and said[1].replace(" ", "") != stated:
        raise InputError(
            f'{at / "compounding"}: it is {stated}, but the heading in {label} is "{values.heading}". Correct one '
            "of them."
        )
    if kind in ("par", "swap"):
        by_frequency: dict[int | None, Compounding] = {1: "annual", 2: "semiannual", 4: "quarterly", 12: "monthly"}
        compounding = by_frequency.get(options.frequency) or stated
        if compounding and compounding in PERIODS_PER_YEAR and options.compounding in (None, compounding):
            return compounding
        cure = at.add("frequency: 1", "frequency: 2") + " Remove any compounding that differs from it."
        raise InputError(
            f"{label}: a {kind} rate compounds as often as its coupons are paid, and that is not settled.\n{cure}"
        )
    if not stated and kind != "discount":
        cure = at.add("compounding: annual", "compounding: semiannual", "compounding: continuous")
        raise InputError(f"{label}: nothing says how these {kind} rates compound.\n{cure}")
    return stated or "annual"


def read_spreads(source: Source) -> tuple[Vector, Vector]:
    """Terms in order, and the spread at each."""
    table = open_table(source, Kind("term and spread", (TERM, _SPREAD)), having(source, TERM, _SPREAD))
    table.set_aside_notes(table.require(TERM))
    terms, spreads = table.required(TERM), table.required(_SPREAD)
    spreads.refuse_blanks()
    times, values = read_terms(terms), read_rates(spreads)
    order = np.argsort(times, kind="stable")
    terms.take(order).refuse(np.diff(times[order], prepend=-1e-9) <= 0, "{} is negative or repeated. Correct the cell.")
    source.reading.note(f"{len(times)} spreads, from {values.min():.6g} to {values.max():.6g}")
    return times[order], values[order]
