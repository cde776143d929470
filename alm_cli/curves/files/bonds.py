"""Tables of fixed-coupon bonds."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Mask, Vector
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.day_counts import DayCount, day_count_named
from alm_cli.curves.files.bond_conventions import BondConventions
from alm_cli.curves.files.other_bond_kinds import KnownFeatures, refuse_other_kinds
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.payments import read_frequencies
from alm_cli.loaders.rates import read_rates
from alm_cli.loaders.table import Table
from alm_cli.loaders.terms import read_terms
from alm_cli.loaders.text import as_yaml, words
from alm_cli.loaders.times import holds_dates, require_valuation_date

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
_WITHOUT_COUPONS = r"(?i)\b(bills?|strips?|zero|zc|discount|commercial paper)\b"
_LOWEST_COUPON = -0.03
# A two-digit year is taken to be no more than this many years in the past.
_YEARS_SINCE_MATURITY = 10
_YEARS_SINCE_ISSUE = 80


def read_bonds(
    table: Table, conventions: BondConventions, settlement: date | None, features: KnownFeatures | None = None
) -> Sequence[TermBond | DatedBond]:
    """A bond for each row of the table. Maturities are all in years or all dates, and dates need a settlement date."""
    features = features or KnownFeatures()
    refuse_other_kinds(table, features)
    maturity_column = table.required_column(MATURITY)
    maturity_column.refuse_blanks()
    coupons = _read_coupons(table, features)
    needs_frequency = ((coupons != 0) & ~features.pays_once) | features.floats
    frequencies = _read_frequencies(table, conventions, needs_frequency)

    if holds_dates(maturity_column):
        settlement = require_valuation_date(maturity_column, settlement)
        return _dated_bonds(table, conventions, settlement, maturity_column, coupons.tolist(), frequencies)

    terms = read_terms(maturity_column)
    maturity_column.refuse(terms <= 0, "{} is not in the future. Remove bonds that have matured.")
    # Without maturity dates, any columns of day counts and other dates have no bearing.
    table.mark_accounted_for(
        index for field in BOND_FIELDS for index in matching_columns(table.source, table.headings, field)
    )
    rows = zip(coupons.tolist(), terms.tolist(), frequencies, strict=True)
    return [TermBond(coupon, term, frequency) for coupon, term, frequency in rows]


def read_maturity_dates(column: Column, today: date) -> NDArray[np.datetime64]:
    """The dates in a column of maturities, whose two-digit years lie mostly in the future."""
    return read_dates(column, today.year - _YEARS_SINCE_MATURITY)


def _dated_bonds(
    table: Table,
    conventions: BondConventions,
    settlement: date,
    maturity_column: Column,
    coupons: list[float],
    frequencies: list[int],
) -> list[DatedBond]:
    """The bonds of a table whose maturities are dates, with any day counts and first coupon periods."""
    maturities = read_maturity_dates(maturity_column, settlement)
    has_matured = maturities <= np.datetime64(settlement)
    maturity_column.refuse(has_matured, f"{{}} is not after {settlement}. Remove bonds that have matured.")
    is_too_far = maturities > np.datetime64(f"{settlement.year + LONGEST_TERM}")
    maturity_column.refuse(is_too_far, "{} is too far away. Correct the cell.")

    count = len(maturities)
    issue_column = table.optional_column(ISSUE_DATE)
    first_coupon_column = table.optional_column(FIRST_COUPON)
    day_counts = _read_day_counts(table.optional_column(DAY_COUNT), conventions.day_count, count)
    earliest_year = settlement.year - _YEARS_SINCE_ISSUE
    issue_dates = _read_optional_dates(issue_column, earliest_year, count)
    first_coupons = _read_optional_dates(first_coupon_column, earliest_year, count)
    bonds = [
        DatedBond(
            coupon=coupons[row],
            maturity=maturity,
            frequency=frequencies[row],
            settlement=settlement,
            day_count=day_counts[row],
            end_of_month=conventions.end_of_month,
            ex_dividend_days=conventions.ex_dividend_days,
            holidays=conventions.holidays,
            issue_date=issue_dates[row],
            first_coupon=first_coupons[row],
        )
        for row, maturity in enumerate(maturities.tolist())
    ]

    if issue_column:
        issue_column.refuse(
            np.array([_is_issued_too_late(bond) for bond in bonds]),
            "{} is not before the first coupon and the maturity. Correct the cell.",
        )
    if first_coupon_column:
        first_coupon_column.refuse(
            np.array([_has_unusable_first_coupon(bond) for bond in bonds]),
            "{} must be one of the coupon dates counted back from maturity, and the bond needs an issue_date.",
        )
    return bonds


def _is_issued_too_late(bond: DatedBond) -> bool:
    return bond.issue_date is not None and bond.issue_date >= (bond.first_coupon or bond.maturity)


def _has_unusable_first_coupon(bond: DatedBond) -> bool:
    if bond.first_coupon is None:
        return False
    return bond.issue_date is None or bond.first_coupon not in bond.coupon_dates(bond.issue_date)


def _read_optional_dates(column: Column | None, earliest_year: int, count: int) -> list[Any]:
    """A date for each row, or None where its cell or the whole column is missing."""
    dates = np.full(count, np.datetime64("NaT", "D"))
    if column:
        rows = np.flatnonzero(~is_missing(column.cells))
        if len(rows):
            dates[rows] = read_dates(column.take(rows), earliest_year)
    return list(dates.tolist())


def _read_coupons(table: Table, features: KnownFeatures) -> Vector:
    """Each row's coupon rate. A missing one is zero only in a row that says it is a bill or a strip, or needs none."""
    needs_no_coupon = features.may_lack_coupon | features.has_no_coupon
    if needs_no_coupon.all() and table.find(COUPON) is None:
        return np.zeros(len(table.rows))
    column = table.required_column(COUPON)
    column.refuse(
        ~column.cells.is_filled & ~needs_no_coupon, "the cell is blank. Fill it in. Write 0 for a bond without coupons."
    )
    if re.search(r"\breal\b", words(column.hint)) and not features.is_not_plain.any():
        raise column.error(0, f"a real coupon is that of an index-linked bond. {features.cure}")

    lacks_coupon = is_missing(column.cells)
    if lacks_coupon.any():
        _refuse_unless_bills(table, column, lacks_coupon & ~needs_no_coupon)
        bills = np.count_nonzero(lacks_coupon & ~features.floats & ~features.has_no_coupon)
        if bills:
            column.note(f"{bills:,} bills or strips have no coupon")

    coupons = np.zeros(len(column))
    rows_with_coupons = np.flatnonzero(~lacks_coupon & ~features.has_no_coupon)
    coupons[rows_with_coupons] = read_rates(column.take(rows_with_coupons))
    column.refuse((coupons < 0) & ~features.may_be_negative, "{} is negative. Correct the cell.")
    column.refuse(coupons < _LOWEST_COUPON, "{} is not a credible rate. Correct it, or write it with its percent sign.")
    return coupons


def _refuse_unless_bills(table: Table, coupon_column: Column, lacks_coupon: Mask) -> None:
    """Refuses the rows that lack a coupon, unless some cell of theirs says that they are bills or strips."""
    says_so_by_column = [table.cells(index).matching(_WITHOUT_COUPONS) for index in range(len(table.headings))]
    is_unexplained = lacks_coupon & ~np.logical_or.reduce(says_so_by_column)
    is_error_value = coupon_column.cells.matching("^#")
    coupon_column.refuse(is_unexplained & is_error_value, "{} is an error value, not a coupon. Fill it in.")

    mark = as_yaml(coupon_column.cells[int(np.argmax(is_unexplained))])
    cure = coupon_column.cure_by_adding(f"values: {{coupon: {{{mark}: 0}}}}")
    coupon_column.refuse(is_unexplained, "{} is not a coupon. Fill it in or, if these bonds pay none, say so." + cure)


def _read_frequencies(table: Table, conventions: BondConventions, is_needed: Mask) -> list[int]:
    """Each row's coupons a year: from its cell, or else from the spec, or else 1 with a warning if it matters."""
    default = conventions.frequency or 1
    column = table.optional_column(FREQUENCY)
    if column is None:
        if not conventions.frequency and is_needed.any():
            cure = table.source.at.cure_by_adding("frequency: 1", "frequency: 2")
            table.source.reading.warnings.append(
                f"{table.sheet.label}: coupons are taken to be paid once a year. {cure}"
            )
        return [default] * len(is_needed)

    if conventions.frequency:
        is_needed = is_needed & column.cells.is_filled  # The spec's frequency stands in a blank cell.
    return [int(frequency) or default for frequency in read_frequencies(column, is_needed)]


def _read_day_counts(column: Column | None, default: DayCount, count: int) -> list[DayCount]:
    """Each row's day count, or the default where its cell is blank or there is no such column."""
    if column is None:
        return [default] * count
    texts, text_of_row = column.cells.distinct()
    day_counts = [day_count_named(text) if text else default for text in texts]
    is_unknown = np.array([day_count is None for day_count in day_counts])[text_of_row]
    column.refuse(is_unknown, f"{{}} is not a day count. Write one of: {', '.join(get_args(DayCount))}.")
    return [day_counts[index] or default for index in text_of_row]
