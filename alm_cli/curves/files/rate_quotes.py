"""Turns a column of terms and a column of rates or discount factors into quotes, and settles what they mean."""

import re
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.curves.curve import PERIODS_PER_YEAR, Compounding
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.rate_headings import HEADINGS_BY_KIND
from alm_cli.curves.quotes import QuoteKind, Quotes
from alm_cli.errors import InputError, counted
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.rates import read_rates, refuse_change_of_units
from alm_cli.loaders.text import words

MOST_QUOTES = 2000
_LARGEST_DISCOUNT_FACTOR = 3
_COMPOUNDING_BY_FREQUENCY: dict[int | None, Compounding] = {1: "annual", 2: "semiannual", 4: "quarterly", 12: "monthly"}


@dataclass(frozen=True)
class PublisherConventions:
    """How a recognised publisher quotes its rates and writes its dates."""

    kind: QuoteKind
    compounding: Compounding
    unit: str
    date_order: str | None = None


def read_quotes(
    term_column: Column,
    terms: Vector,
    quote_column: Column,
    options: CurveTable,
    publisher: PublisherConventions | None = None,
    may_be_missing: bool = False,
) -> Quotes:
    """The instruments to fit, in order of term. `terms` are the years that have been read from `term_column`.

    The spec may not contradict a publisher's conventions. A quote at term 0 is left out, and so is a missing one if
    quotes `may_be_missing`.
    """
    if publisher:
        _refuse_contradiction(quote_column, options, publisher)
    kind = _kind(quote_column, options, publisher)
    compounding = _compounding(quote_column, options, kind, publisher)

    term_column.refuse(terms < 0, "{} is negative. Correct the cell.")
    if kind == "forward":
        term_column.refuse(
            terms == 0, "{} ends no period: a forward rate runs from the previous term to its own. Shift the terms."
        )
    has_no_quote = is_missing(quote_column.cells)
    if not may_be_missing:
        quote_column.refuse(
            has_no_quote, "{} is not a quote. Fill it in or, if there is none for this term, delete the row."
        )
    if kind == "discount":
        factors = read_numbers(quote_column, small=True, blank=has_no_quote).values
        is_wrong_today = (terms == 0) & ~has_no_quote & (factors != 1)
        quote_column.refuse(is_wrong_today, "{} must be 1, as the discount factor at term 0.")

    rows = _usable_rows_in_order(term_column, terms, quote_column, has_no_quote)
    term_column = term_column.take(rows)
    terms = terms[rows]
    quote_column = quote_column.take(rows)
    is_repeated = np.diff(terms, prepend=-1) < 1e-6
    cure = term_column.cure_by_adding("where: {HEADING: VALUE}")
    term_column.refuse(is_repeated, "{} repeats a term. Keep one quote for each." + cure)

    if kind == "discount":
        values = factors[rows]
        is_impossible = (values <= 0) | (values > _LARGEST_DISCOUNT_FACTOR)
        quote_column.refuse(is_impossible, "{} is not a discount factor: the price today of 1, not of 100.")
    elif publisher:
        values = read_rates(quote_column, publisher.unit)
    else:
        values = read_rates(quote_column)
        refuse_change_of_units(quote_column, values)

    labels = [counted(term, "year") for term in terms]
    with np.errstate(invalid="ignore"):
        quotes = Quotes.of_rates(kind, labels, terms, values, compounding)
    quote_column.refuse(~(quotes.prices > 0), "{} gives no positive price. Check it, and the compounding.")
    description = "discount factors" if kind == "discount" else f"{kind} rates, {compounding}"
    quote_column.source.reading.note(
        f"{len(rows)} {description}: {values[0]:.6g} at {labels[0]} to {values[-1]:.6g} at {labels[-1]}"
    )
    return quotes


def _usable_rows_in_order(term_column: Column, terms: Vector, quote_column: Column, has_no_quote: Mask) -> Indices:
    """The rows that have a quote at a term other than 0, in order of term."""
    is_unusable = has_no_quote | (terms == 0)
    if is_unusable.any():
        unused_terms = [term_column.cells[int(row)] for row in np.flatnonzero(is_unusable)]
        quote_column.note("no quote used at " + ", ".join(unused_terms))

    usable_rows = np.flatnonzero(~is_unusable)
    if not 0 < len(usable_rows) <= MOST_QUOTES:
        raise InputError(
            f"{quote_column.sheet.label}: it has {len(usable_rows):,} quotes, and a curve takes 1 to {MOST_QUOTES:,}."
        )
    return usable_rows[np.argsort(terms[usable_rows], kind="stable")]


def _refuse_contradiction(quote_column: Column, options: CurveTable, publisher: PublisherConventions) -> None:
    for key, convention in {"quotes": publisher.kind, "compounding": publisher.compounding}.items():
        if getattr(options, key) not in (None, convention):
            raise InputError(
                f"{quote_column.source.at / key}: this publisher's {key} is {convention}. Remove the key or, in a run, "
                "set it to null."
            )


def _kind(quote_column: Column, options: CurveTable, publisher: PublisherConventions | None) -> QuoteKind:
    """What the quotes are: as the spec says, or else the publisher, or else the heading."""
    if options.quotes:
        return options.quotes
    if publisher:
        return publisher.kind
    if "discount_factor" in options.columns:
        return "discount"

    heading = words(quote_column.heading)
    kinds = [kind for kind, pattern in HEADINGS_BY_KIND.items() if re.search(rf"\b({pattern})\b(?! rate)", heading)]
    if len(kinds) == 1:
        return kinds[0]
    if options.compounding and Field("rate").closeness(quote_column.heading):
        return "zero"
    raise InputError(
        f"{quote_column.sheet.label}: nothing says whether these are zero, par, swap or forward rates, or discount "
        "factors.\n" + quote_column.source.at.cure_by_adding("quotes: zero", "quotes: par", "quotes: discount")
    )


def _compounding(
    quote_column: Column, options: CurveTable, kind: QuoteKind, publisher: PublisherConventions | None
) -> Compounding:
    """The compounding that the spec or the publisher states. A heading that says otherwise stops the run."""
    label = quote_column.sheet.label
    at = quote_column.source.at
    compounding = options.compounding
    if not compounding and publisher and publisher.kind == kind:
        compounding = publisher.compounding

    in_heading = re.search(r"\b(continuous|semi ?annual|annual|quarterly|monthly)(ly)?\b", words(quote_column.heading))
    if in_heading and compounding and in_heading[1].replace(" ", "") != compounding:
        raise InputError(
            f'{at / "compounding"}: it is {compounding}, but the heading in {label} is "{quote_column.heading}". '
            "Correct one of them."
        )

    if kind in ("par", "swap"):
        compounding = _COMPOUNDING_BY_FREQUENCY.get(options.frequency) or compounding
        if compounding and compounding in PERIODS_PER_YEAR and options.compounding in (None, compounding):
            return compounding
        cure = at.cure_by_adding("frequency: 1", "frequency: 2") + " Remove any compounding that differs from it."
        raise InputError(
            f"{label}: a {kind} rate compounds as often as its coupons are paid, and that is not settled.\n{cure}"
        )
    if not compounding and kind != "discount":
        cure = at.cure_by_adding("compounding: annual", "compounding: semiannual", "compounding: continuous")
        raise InputError(f"{label}: nothing says how these {kind} rates compound.\n{cure}")
    return compounding or "annual"
