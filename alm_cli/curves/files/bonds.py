"""Tables of fixed-coupon bonds."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple, get_args

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.curves.bonds import DatedBond, DayCount, TermBond, day_count_named
from alm_cli.curves.keys.bonds import BondConventions
from alm_cli.errors import InputError, counted
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.headings import Field, as_yaml, quoted, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.payments import read_frequencies
from alm_cli.loaders.sheet import Cells
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.times import holds_dates, needed_date, read_terms
from alm_cli.loaders.units import read_rates

COUPON = Field("coupon", r"coupon rate|cpn|interest rate|rate|kupon")
MATURITY = Field("maturity", r"(maturity|redemption) date|(years|time|term) to maturity|term|tenor|falligkeit")
FREQUENCY = Field("frequency", r"freq|(coupon|payment) freq(uency)?|(coupons|payments) (per|a)")
DAY_COUNT = Field("day_count", r"day count (basis|convention)")
ISSUE_DATE = Field("issue_date", r"(first issue|dated|accrual|interest accrual) date")
FIRST_COUPON = Field("first_coupon", r"first (coupon|dividend) date")
BOND_FIELDS = (COUPON, MATURITY, FREQUENCY, DAY_COUNT, ISSUE_DATE, FIRST_COUPON)

BOND_LABELS = (
    r"issuer|security|instrument|bond|gilt|sector|industry|(asset|security|instrument|bond) (class|type)|type|location|"
    r"country( of \w+)?|region|exchange|portfolio|fund|account|custodian|weight|effective date|(trade|purchase) date|"
    r"(.* )?(duration|convexity|dv01|pv01)|accrued( interest)?|(amount )?outstanding"
)
"""Headings that only describe a bond, or whose figures follow from its terms and price."""
YIELDS = r"(.* )?(yield|ytm|ytw|gry)( to (maturity|worst))?"
_NOT_PLAIN = (
    r"(?i)index.?link|\bi/l\b|\b(ukti|ukgi|tii|tips|dbri|obli|oat[e€]?i|btps?[e€]?i|spgbei|ilb)\b|oat€i|inflation|"
    r"linker|float|\bfrn\b|convertible|perpetual|\bperp\b|btp italia|"
    r"\b(sonia|sofr|euribor|libor|estr) ?[+-]|^variable$|"
    r"^((interest rate |credit default )?swaps?|irs|cds|(reverse )?repos?|equit(y|ies)|futures?)$|"
    r"^(derivatives?|derivate?|swaptions?|fx forwards?)$"
)
_FIXED_THEN_FLOATING = r"(?i)\b(fx|fxd|fix|fixed)[ /-]*(to[ -]*)?(frn|flt|float)"
_UNEVEN = r"(?i)\b(step.?(up|down)|amorti[sz]ing|sinking|defaulted|in default)\b"
_PERHAPS_INDEXED = r"(?i)\b(il|rpi|cpi|hicp|indexed|real return)\b"
_OPTIONAL = r"(?i)(^|[^n]|[^o]n)(^|[ (,/])(callable|put+able|mbs\b)"
_WITHOUT_COUPONS = r"(?i)\b(bills?|strips?|zero|zc|discount|commercial paper)\b"
SAYS_NO = r"(?i)^(n|no|false|0|none|nominal|fixed)$"
_NO_ROWS = np.zeros(1, bool)
_LOWEST_RATE = -0.03


class Described(NamedTuple):
    """What the caller has already read of each row. By default every row must be a plain bond."""

    has_option: Mask = _NO_ROWS
    is_not_plain: Mask = _NO_ROWS
    may_lack_coupon: Mask = _NO_ROWS
    has_no_coupon: Mask = _NO_ROWS
    may_be_negative: Mask = _NO_ROWS
    """Whether its coupon may be below zero."""
    floats: Mask = _NO_ROWS
    """Whether it has periods of interest, whatever its coupon."""
    pays_once: Mask = _NO_ROWS
    """Whether its coupon is rolled up, so that it needs no frequency."""
    cure: str = "Leave such bonds out."
    """The cure for a row of any other kind."""


def read_bonds(
    table: Table, conventions: BondConventions, settlement: date | None, described: Described | None = None
) -> Sequence[TermBond | DatedBond]:
    described = described or Described()
    _refuse_other_kinds(table, described)
    maturity = table.required(MATURITY)
    maturity.refuse_blanks()
    coupons = _coupons(table, described)
    frequencies = _frequencies(table, conventions, ((coupons != 0) & ~described.pays_once) | described.floats)
    if not holds_dates(maturity):
        terms = read_terms(maturity)
        maturity.refuse(terms <= 0, "{} is not in the future. Remove bonds that have matured.")
        table.settle(index for field in BOND_FIELDS for index in match(table.source, table.headings, field))
        return list(map(TermBond, coupons.tolist(), terms.tolist(), frequencies))
    settlement = needed_date(maturity, settlement)
    dates = read_dates(maturity, settlement.year - 10)
    maturity.refuse(
        dates <= np.datetime64(settlement), f"{{}} is not after {settlement}. Remove bonds that have matured."
    )
    maturity.refuse(dates > np.datetime64(f"{settlement.year + LONGEST_TERM}"), "{} is too far away. Correct the cell.")
    issues, firsts = (table.optional(field) for field in (ISSUE_DATE, FIRST_COUPON))
    shared = conventions.end_of_month, conventions.ex_dividend_days, conventions.holidays
    bonds = [
        DatedBond(coupon, day, frequency, settlement, day_count, *shared, issue, first)
        for coupon, day, frequency, day_count, issue, first in zip(
            coupons.tolist(),
            dates.tolist(),
            frequencies,
            _day_counts(table.optional(DAY_COUNT), conventions.day_count, len(dates)),
            *(_stated_dates(column, settlement.year - 80, len(dates)) for column in (issues, firsts)),
            strict=True,
        )
    ]
    if issues:
        late = [bool(b.issue_date and b.issue_date >= (b.first_coupon or b.maturity)) for b in bonds]
        issues.refuse(np.array(late), "{} is not before the first coupon and the maturity. Correct the cell.")
    if firsts:
        firsts.refuse(
            np.array(
                [bool(b.first_coupon and not (b.issue_date and b.first_coupon in b.cycle(b.issue_date))) for b in bonds]
            ),
            "{} must be one of the coupon dates counted back from maturity, and the bond needs an issue_date.",
        )
    return bonds


def _stated_dates(column: Column | None, earliest: int, count: int) -> list[Any]:
    dates = np.full(count, np.datetime64("NaT", "D"))
    if column and len(rows := np.flatnonzero(~is_missing(column.cells))):
        dates[rows] = read_dates(column.take(rows), earliest)
    return list(dates.tolist())


def _refuse_other_kinds(table: Table, described: Described) -> None:
    """Valued as a plain bond, one with an option or an index would give a plausible wrong figure."""
    for index in sorted(table.unused(), key=lambda i: len(table.cells(i).distinct()[0])):
        heading, cells = words(table.headings[index]), table.cells(index)
        says_yes = ~is_missing(cells) & ~cells.matching(SAYS_NO) & (cells.number != 0)
        if re.search(r"\b(call|put|callable|put+able)\b", heading) and not re.search("yield|duration|spread", heading):
            _refuse_option(table, index, says_yes & ~described.has_option if heading.endswith("able") else says_yes)
        if re.fullmatch(r"index(ation| ratio| linked)|inflation linked", heading):
            _refuse_rows(
                table, index, says_yes & (cells.number != 1) & ~cells.matching(r"^1([.,]0*)?$"), described.cure
            )
            table.settle([index])
        check_labels(table, index, cells, described)


def check_labels(table: Table, index: int, cells: Cells, described: Described) -> None:
    """Stops or warns where the words in a column say that a row is something that its terms do not."""
    is_plain = ~described.is_not_plain
    floats_later = cells.matching(_FIXED_THEN_FLOATING)
    _refuse_rows(table, index, cells.matching(_NOT_PLAIN) & ~floats_later & is_plain, described.cure)
    _refuse_rows(table, index, cells.matching(_OPTIONAL) & ~described.has_option, described.cure)
    _warn_of_rows(table, index, cells.matching(_UNEVEN), "level coupons and the whole face are taken to be paid")
    _warn_of_rows(table, index, floats_later & is_plain, "coupons that will float are taken to stay fixed")
    may_be_indexed = cells.matching(_PERHAPS_INDEXED) & is_plain
    _warn_of_rows(table, index, may_be_indexed, "what may be index-linked is taken as nominal")


def _refuse_option(table: Table, index: int, has_option: Mask) -> None:
    if has_option.any():
        raise InputError(
            f'{table.place}: "{table.headings[index]}" describes an option. Only holdings may have one, in the columns '
            "first_call, call_price, first_put and put_price. Map it with columns, or exclude those bonds."
        )
    table.settle([index])


def _refuse_rows(table: Table, index: int, rows: Mask, cure: str) -> None:
    if rows.any():
        column = table.column(index, "")
        column.refuse(
            rows,
            "{} is not a plain fixed-coupon bond: it seems to be index-linked, floating or a derivative, or to have an "
            f"option. {cure}" + column.add(column.excluding(rows)),
        )


def _warn_of_rows(table: Table, index: int, rows: Mask, assumption: str) -> None:
    if rows.any():
        first = table.cells(index)[int(np.argmax(rows))]
        table.warn(
            f"{assumption}, for {counted(int(rows.sum()), 'bond')} such as {quoted(first)}. Leave them out with "
            f"exclude or, to accept that: {table.source.at.add(f'ignore: [{as_yaml(table.headings[index])}]')}"
        )


def _coupons(table: Table, described: Described) -> Vector:
    """A missing coupon is zero only in a row that says it is a bill or a strip, or that needs none."""
    needs_none = described.may_lack_coupon | described.has_no_coupon
    if needs_none.all() and table.find(COUPON) is None:
        return np.zeros(len(table.rows))
    column = table.required(COUPON)
    column.refuse(
        ~column.cells.filled & ~needs_none, "the cell is blank. Fill it in. Write 0 for a bond without coupons."
    )
    if re.search(r"\breal\b", words(column.hint)) and not described.is_not_plain.any():
        raise column.error(0, f"a real coupon is that of an index-linked bond. {described.cure}")
    missing = is_missing(column.cells)
    if missing.any():
        says_none = [table.cells(index).matching(_WITHOUT_COUPONS) for index in range(len(table.headings))]
        unexplained = missing & ~np.logical_or.reduce(says_none) & ~needs_none
        mark = as_yaml(column.cells[int(np.argmax(unexplained))])
        column.refuse(unexplained & column.cells.matching("^#"), "{} is an error value, not a coupon. Fill it in.")
        column.refuse(
            unexplained,
            "{} is not a coupon. Fill it in or, if these bonds pay none, say so."
            + column.add(f"values: {{coupon: {{{mark}: 0}}}}"),
        )
        if bills := np.count_nonzero(missing & ~described.floats & ~described.has_no_coupon):
            column.note(f"{bills:,} bills or strips have no coupon")
    coupons, stated = np.zeros(len(column)), np.flatnonzero(~missing & ~described.has_no_coupon)
    coupons[stated] = read_rates(column.take(stated))
    column.refuse((coupons < 0) & ~described.may_be_negative, "{} is negative. Correct the cell.")
    column.refuse(coupons < _LOWEST_RATE, "{} is not a credible rate. Correct it, or write it with its percent sign.")
    return coupons


def _frequencies(table: Table, conventions: BondConventions, is_needed: Mask) -> list[int]:
    default = conventions.frequency or 1
    if (column := table.optional(FREQUENCY)) is None:
        if not conventions.frequency and is_needed.any():
            cure = table.source.at.add("frequency: 1", "frequency: 2")
            table.source.reading.warnings.append(
                f"{table.sheet.label}: coupons are taken to be paid once a year. {cure}"
            )
        return [default] * len(is_needed)
    unstated = ~column.cells.filled & bool(conventions.frequency)
    return [int(frequency) or default for frequency in read_frequencies(column, is_needed & ~unstated)]


def _day_counts(column: Column | None, default: DayCount, count: int) -> list[DayCount]:
    if column is None:
        return [default] * count
    texts, which = column.cells.distinct()
    names = [day_count_named(text) if text else default for text in texts]
    unknown = np.array([name is None for name in names])[which]
    column.refuse(unknown, f"{{}} is not a day count. Write one of: {', '.join(get_args(DayCount))}.")
    return [names[index] or default for index in which]
