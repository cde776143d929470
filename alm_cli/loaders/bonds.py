"""Tables of fixed-coupon bonds."""

import re
from collections.abc import Sequence
from datetime import date
from typing import get_args

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.assets.bonds import DatedBond, DayCount, Frequency, TermBond
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.errors import InputError
from alm_cli.loaders.table.column import Column
from alm_cli.loaders.table.dates import read_dates
from alm_cli.loaders.table.headings import Field, words
from alm_cli.loaders.table.numbers import is_missing
from alm_cli.loaders.table.table import Table
from alm_cli.loaders.table.times import holds_dates, needed_date, read_terms
from alm_cli.loaders.table.units import read_rates
from alm_cli.spec.assets import BondConventions

COUPON = Field("coupon", r"coupon rate|cpn|interest rate|rate|kupon")
MATURITY = Field("maturity", r"(maturity|redemption) date|(years|time|term) to maturity|term|tenor|falligkeit")
FREQUENCY = Field("frequency", r"freq|(coupon|payment) freq(uency)?|(coupons|payments) (per|a)")
DAY_COUNT = Field("day_count", r"day count (basis|convention)")
ISSUE_DATE = Field("issue_date", r"(first issue|dated|accrual|interest accrual) date")
FIRST_COUPON = Field("first_coupon", r"first (coupon|dividend) date")
BOND_FIELDS = (COUPON, MATURITY, FREQUENCY, DAY_COUNT, ISSUE_DATE, FIRST_COUPON)

_FREQUENCIES = {"annual": 1, "annually": 1, "yearly": 1, "semiannual": 2, "semiannually": 2, "halfyearly": 2}
_FREQUENCIES |= {"quarterly": 4, "monthly": 12} | {f"{n}{zero}": n for n in get_args(Frequency) for zero in ("", ".0")}
_DAY_COUNTS: dict[str, DayCount] = {name: name for name in get_args(DayCount)}
_NOT_PLAIN = r"(?i)index.?linked|\bi/l\b|\bukti\b|inflation|linker|\btips\b|float|\bfrn\b|convertible|perpetual"
_OPTIONAL = r"(?i)(^|[^n]|[^o]n)(^|[ (,/])(callable|put+able|mbs\b)"


def read_bonds(
    table: Table, conventions: BondConventions, settlement: date | None, with_options: Mask | None = None
) -> Sequence[TermBond | DatedBond]:
    """`with_options` marks the rows whose options the caller has read."""
    _refuse_other_kinds(table, np.zeros(len(table.rows), bool) if with_options is None else with_options)
    maturity = table.column(table.require(MATURITY), "maturity")
    maturity.refuse_blanks()
    coupons = _coupons(table.column(table.require(COUPON), "coupon"))
    frequencies = _frequencies(table, conventions, coupons)
    if not holds_dates(maturity):
        terms = read_terms(maturity)
        maturity.refuse(terms <= 0, "{} is not in the future. Remove bonds that have matured.")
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
            *(read_dates(c, settlement.year - 80).tolist() if c else [None] * len(dates) for c in (issues, firsts)),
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


def _refuse_other_kinds(table: Table, with_options: Mask) -> None:
    """Valued as a plain bond, one with an option or an index would give a plausible wrong figure."""
    for index in sorted(table.unused(), key=lambda i: len(table.sheet.columns[i].distinct()[0])):
        heading, cells = table.headings[index], table.sheet.columns[index].take(table.rows)
        if re.search(r"\b(call|put)\b", words(heading)) and cells.filled.any():
            raise InputError(
                f'{table.place}: "{heading}" describes an option. Only holdings may have one, in the columns '
                "first_call, call_price, first_put and put_price. Map it with columns, or remove it."
            )
        if (other := cells.matching(_NOT_PLAIN) | (cells.matching(_OPTIONAL) & ~with_options)).any():
            column = table.column(index, "")
            plain = "[KIND, KIND]"
            column.refuse(
                other, "{} is not a plain fixed-coupon bond." + column.add(f'where: {{"{heading}": {plain}}}')
            )


def _coupons(column: Column) -> Vector:
    column.refuse_blanks(" Write 0 for a bond without coupons.")
    stated = np.flatnonzero(~is_missing(column.cells))
    coupons = np.zeros(len(column))
    coupons[stated] = read_rates(column.take(stated))
    if len(stated) < len(column):
        column.note(f"{len(column) - len(stated):,} bonds have no coupon")
    column.refuse(coupons < 0, "{} is negative. Correct the cell.")
    return coupons


def _frequencies(table: Table, conventions: BondConventions, coupons: Vector) -> list[int]:
    default = conventions.frequency or 1
    if (column := table.optional(FREQUENCY)) is None:
        if not conventions.frequency and coupons.any():
            cure = table.source.at.add("frequency: 1", "frequency: 2")
            table.source.reading.warnings.append(
                f"{table.sheet.label}: coupons are taken to be paid once a year. {cure}"
            )
        return [default] * len(coupons)
    unstated = ~column.cells.filled & bool(conventions.frequency)
    return [int(frequency) or default for frequency in read_frequencies(column, (coupons != 0) & ~unstated)]


def read_frequencies(column: Column, needed: Mask) -> Indices:
    """Payments a year; 0 where the cell gives none and none is needed."""
    if "month" in words(column.hint):
        raise column.error(
            0, "the heading speaks of months, but a frequency is the number of payments a year. Convert the column."
        )
    texts, which = column.cells.distinct()
    found: Indices = np.array([_FREQUENCIES.get(re.sub(r"[ _-]", "", text.lower()), 0) for text in texts])[which]
    column.refuse((found == 0) & needed, "{} is not a number of payments a year. Write 1, 2, 4 or 12.")
    return found


def _day_counts(column: Column | None, default: DayCount, count: int) -> list[DayCount]:
    if column is None:
        return [default] * count
    texts, which = column.cells.distinct()
    names = [
        re.sub(r"\bact\b", "actual", re.sub(r" ?\(?(icma|isma|fixed|f|us|bond basis)\)?$", "", text.lower())) or default
        for text in texts
    ]
    unknown = np.array([name not in _DAY_COUNTS for name in names])[which]
    column.refuse(unknown, f"{{}} is not a day count. Write one of: {', '.join(_DAY_COUNTS)}.")
    return [_DAY_COUNTS[names[index]] for index in which]
