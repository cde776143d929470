"""The columns of holdings that say what each is: its type, indexation, currency, issuer and rating."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.curves.files.bonds import MATURITY, SAYS_NO
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.currencies import currency_code, currency_columns
from alm_cli.loaders.headings import Field, as_yaml, folded, quoted, words
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.reading import currencies_in
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.units import RATE_UNITS, read_rates, stated_unit
from alm_cli.scenarios.credit.ratings import (
    DEFAULT,
    GOVERNMENT,
    SPELLINGS,
    UNRATED,
    listed_as,
    rating_named,
    second_best,
)
from alm_cli.scenarios.currencies.keys import rate_wanted
from alm_cli.scenarios.inflation.keys import inflation_wanted

TYPE = Field("type", r"(coupon|rate|interest|bond|asset|security|instrument|swap) type|instrument|asset class|kind")
MARGIN = Field("margin", r"(quoted|floating|coupon|reset) (margin|spread)")
INDEXATION = Field("indexation", r"(index|inflation) linked")
CURRENCY = Field("currency")
ISSUER = Field("issuer", r"issuer (name|id|code)|obligor|(ultimate )?parent|emittent")
RATING = Field("rating", r"((credit|composite|bond|issue|s p|moody s|moodys|fitch) )?rating|credit quality( step)?|cqs")
KIND_FIELDS = (TYPE, MARGIN, INDEXATION, CURRENCY, ISSUER, RATING)

_FLOATING = r"(?i)^(frns?|flt|float(ers?)?|floating([ -]rate)?( (note|bond)s?)?|variable)$"
_PLAIN = r"(?i)^(fix|fxd|fixed([ -](rate|coupon))?|zero([ -]coupon)?|conventional|nominal)$"
_SWAP = r"(?i)^((swap|irs)\W+)?({}r?|{}[ -]fixed)(\W+(swap|irs))?$"
_LINKED = r"(?i)^((index|inflation)[ -]?linked( (bond|gilt)s?)?|linkers?|tips|ilb)$"
_FOLLOWS_PRICES = r"(?i)^(inflation|rpi|cpi[hu]?|cpi-u|hicpx?t?|y|yes|true|1|(index|inflation)[ -]?linked)$"


@dataclass(frozen=True)
class Known:
    """What the rest of the spec gives, so that a row that needs more can be named."""

    home: str | None
    rates: tuple[tuple[str, float], ...]
    """Of the other currencies, on the day of the prices."""
    has_inflation: bool
    models_credit: bool
    ratings: tuple[str, ...]
    """Those of the transitions, if there are any."""


@dataclass(frozen=True, eq=False)
class Kinds:
    is_floating: Mask
    swaps: Vector
    """1 if it receives the fixed rate, -1 if it pays that, and otherwise 0."""
    is_indexed: Mask
    margins: Vector

    @property
    def is_described(self) -> Mask:
        """As anything but a plain bond."""
        return np.asarray(self.is_floating | (self.swaps != 0) | self.is_indexed)


def read_kinds(table: Table, known: Known) -> Kinds:
    """Any other type is only a label. Its column is left for the check that looks for kinds we cannot value."""
    patterns = _FLOATING, _SWAP.format("receive", "receive"), _SWAP.format("paye?", "pay"), _LINKED
    found = np.zeros((len(patterns), len(table.rows)), bool)
    labelled = (i for i in table.unused() if TYPE.closeness(table.headings[i]))
    for index in {*match(table.source, table.headings, TYPE), *labelled}:
        cells = table.translated(table.cells(index), TYPE.name)
        own = np.array([cells.matching(pattern) for pattern in patterns])
        found |= own
        if (own.any(axis=0) | cells.matching(_PLAIN) | is_missing(cells)).all():
            table.settle([index])
    is_floating, receives, pays, is_indexed = found
    marker = table.required(MATURITY)
    if column := table.optional(INDEXATION):
        says_yes, says_no = column.cells.matching(_FOLLOWS_PRICES), column.cells.matching(SAYS_NO)
        says_yes, says_no = says_yes | (column.cells.number == 1), says_no | (column.cells.number == 0)
        column.refuse(~(says_yes | says_no | is_missing(column.cells)), "{} is no indexation. Write inflation or none.")
        is_indexed, marker = is_indexed | says_yes, column
    swaps = receives.astype(float) - pays
    marker.refuse(
        is_indexed & (is_floating | receives | pays), "only a fixed-coupon bond can be indexed. Leave it out."
    )
    if not known.has_inflation:
        cure = inflation_wanted(table.source.at)
        marker.refuse(is_indexed, f"this bond is index-linked, but the spec gives no inflation to follow.\n{cure}")
    return Kinds(is_floating, swaps, is_indexed, _margins(table, is_floating, swaps != 0))


def read_margins(column: Column) -> Vector:
    """Margins and spreads are small, so a bare 0.15 in a file is far likelier to be in percent than a rate is."""
    rates = read_rates(column)
    if column.source.options.rows is None and not stated_unit(column, RATE_UNITS):
        is_bare = rates == read_numbers(column, small=True).values
        is_bare &= ~read_numbers(column, small=True).has_unit & (rates != 0)
        is_doubtful = is_bare.any() and np.median(abs(rates[is_bare])) > 0.05
        cure = column.add(*(f"units: {{{column.name}: {unit}}}" for unit in ("percent", "decimal")))
        column.refuse(is_bare & is_doubtful, "{} may be in percent." + cure)
    return rates


def _margins(table: Table, is_floating: Mask, is_swap: Mask) -> Vector:
    margins, cure = np.full(len(table.rows), np.nan), "\n" + table.source.at.add("defaults: {margin: 0}")
    if (is_floating | is_swap).any() and (column := table.optional(MARGIN)):
        rows = np.flatnonzero((is_floating | is_swap) & ~is_missing(column.cells))
        margins[rows] = read_margins(column.take(rows))
    table.required(MATURITY).refuse(
        is_floating & np.isnan(margins),
        "this floating-rate note has no margin over the short rate. Give it in a column margin or, if there is none:"
        + cure,
    )
    return np.asarray(np.nan_to_num(margins))


def read_currencies(table: Table, known: Known, cash_labels: Mapping[int, str]) -> list[str | None]:
    """By row, with None for the spec's own. If the spec names none, the table's account sees that they are alike."""
    codes: list[str | None] = [None] * len(table.rows)
    others, index = dict(known.rates), _currency_column(table) if known.home else None
    if index is not None:
        column = table.column(index, CURRENCY.name)
        table.converted.add(index)
        labels, which = column.cells.distinct()
        is_blank = is_missing(column.cells)
        named = [currency_code(label) for label in labels]
        codes = [None if is_blank[row] or named[n] == known.home else named[n] for row, n in enumerate(which)]
        if any(codes) and table.source.options.rows is None:
            is_cash = np.isin(np.arange(len(codes)), list(cash_labels))
            column.refuse(
                is_blank & ~is_cash, "the currency is blank. Fill it in." + column.add("defaults: {currency: CODE}")
            )
        for code in sorted({code for code in codes if code} - others.keys()):
            cure = f"\n{rate_wanted(table.source.at, code)} If the amounts are in {known.home} already:  ignore: "
            column.refuse(np.array(codes) == code, f"{{}} has no rate.{cure}[{as_yaml(column.heading)}]")
        cash_labels = {row: label for row, label in cash_labels.items() if is_blank[row]}
    for row, label in cash_labels.items():
        codes[row] = next((code for code in currencies_in(label) if code in others), None)
        if not codes[row]:
            table.source.reading.note_currencies(label, quoted(label))
    return codes


def _currency_column(table: Table) -> int | None:
    """A fund's list may give its own currency in one column, and each bond's in another."""
    if CURRENCY.name in table.source.options.columns:
        return table.find(CURRENCY)

    def claim(index: int) -> tuple[bool, int]:
        is_own = re.match(r"(market|local|issue|bond|security|instrument) ", words(table.headings[index]))
        return bool(is_own), len(table.cells(index).distinct()[0])

    return max(currency_columns(table), key=claim, default=None)


def read_credit(table: Table, known: Known, is_swap: Mask) -> tuple[list[str], list[str | None]]:
    """Each row's issuer and rating. A bond with no issuer is its own, and a swap is taken to be secured."""
    issuers = [f"the bond in {table.sheet.line(row)}" for row in table.rows]
    named = match(table.source, table.headings, ISSUER)[:1]
    for index in named:
        labels, which = table.translated(table.cells(index), ISSUER.name).distinct()
        is_blank = is_missing(table.translated(table.cells(index), ISSUER.name))
        issuers = [own if blank else folded(labels[n]) for own, blank, n in zip(issuers, is_blank, which, strict=True)]
        table.read.add(index)
    ratings = _ratings(table, known, is_swap)
    if known.ratings and not named and sum(rating != GOVERNMENT for rating in ratings) > 1:
        table.warn(
            "no column gives the issuer, so each bond is taken to have its own, which understates defaults if some "
            f"share one. {table.source.at.add('columns: {issuer: HEADING}')}"
        )
    return issuers, ratings


def _ratings(table: Table, known: Known, is_swap: Mask) -> list[str | None]:
    """Where nothing depends on them, a table's ratings may be in any state."""
    is_needed = known.models_credit or table.source.options.rows is not None
    found = match(table.source, table.headings, RATING)
    if not found and known.ratings and not is_swap.all():
        cure = table.source.at.add("columns: {rating: HEADING}", "defaults: {rating: BBB}")
        raise InputError(
            f"{table.place}: model.credit.transitions needs each bond's rating, and none is given.\n{cure}"
        )
    if not found:
        return [GOVERNMENT if swap else None for swap in is_swap]
    columns, opinions = [table.column(index, RATING.name) for index in found], []
    for column in columns:
        labels, which = column.cells.distinct()
        named = [rating_named(label) for label in labels]
        opinions.append([GOVERNMENT if swap else named[number] for swap, number in zip(is_swap, which, strict=True)])
        _check_spellings(column, opinions[-1], is_needed)
    ratings = [second_best(list(filter(None, row))) for row in zip(*opinions, strict=True)]
    if len(columns) > 1:
        columns[0].note("of several ratings, the second best is taken")
    if known.ratings:
        lacking = np.array([r != GOVERNMENT and not listed_as(r or UNRATED, known.ratings) for r in ratings])
        columns[0].refuse(
            lacking,
            f"{{}} has no row in model.credit.transitions, which has {listing(known.ratings, 25)}. Say which to take:"
            + _translation(columns[0], lacking),
        )
    return ratings


def _translation(column: Column, rows: Mask) -> str:
    label = column.cells[int(np.argmax(rows))]
    return column.add(f"values: {{rating: {{{as_yaml(label)}: BBB}}}}" if label else "defaults: {rating: BBB}")


def _check_spellings(column: Column, ratings: list[str | None], is_needed: bool) -> None:
    unknown = np.array([rating is None for rating in ratings])
    cure = f"{SPELLINGS} Or translate it:{_translation(column, unknown)}"
    if is_needed:
        column.refuse(unknown, f"{{}} is not a rating. {cure}")
        column.refuse(
            np.array([rating == DEFAULT for rating in ratings]),
            "{} is a bond in default, whose payments are not its promised ones. Count its value under another sector.",
        )
    elif unknown.any():
        column.warn(f"{quoted(column.cells[int(np.argmax(unknown))])} is not a rating, and is taken as none. {cure}")
