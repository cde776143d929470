"""The fixed payments of each kind of holding, for 1 of its face or notional amount."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.labels import Instrument
from alm_cli.cash_flows import DAYS_PER_YEAR, MINUTE, WEEK, CashFlows
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.files.bonds import COUPON, ISSUE_DATE, MATURITY
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.headings import Field, words
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.loaders.times import holds_dates, needed_date

START = Field("start", r"(swap |forward )?(start|effective)( date)?|value date|starts( in)?|years to start")
FORWARD_RATE = Field("forward_rate", r"(forward|fwd|contract|strike|deal|agreed) (fx |exchange )?(rate|price)|strike")
SCHEDULE_FIELDS = (START, FORWARD_RATE)
_DAYS_PER_CALENDAR_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class Schedule:
    fixed: CashFlows
    """A bond's payments, or the fixed leg of a derivative."""
    accrued: float = 0.0
    """The interest that a bond has earned since its last coupon, as far as that is fixed."""
    floats_from: float | None = None
    """The time from which interest is earned or paid at the short rate."""
    years_floated: float = 0.0
    """For how long interest that is not yet paid has already run at the short rate."""


def read_schedules(
    table: Table, kinds: Kinds, bonds: Sequence[TermBond | DatedBond], margins: Vector, day: date | None
) -> tuple[list[Schedule], Vector]:
    """Each row's schedule, and the years from today to the start of each swap, which are NaN where none is given."""
    ends = np.array([_years_to_maturity(bond) for bond in bonds])
    starts = _starts(table, kinds, ends, day)
    forward_rates = _forward_rates(table, kinds.are(Instrument.FORWARD))
    coupons = table.optional(COUPON)
    lacks_coupon = is_missing(coupons.cells) if coupons else np.ones(len(bonds), bool)
    schedules = []
    rows = zip(kinds.instruments, bonds, np.nan_to_num(starts).tolist(), strict=True)
    for row, (instrument, bond, start) in enumerate(rows):
        match instrument:
            case Instrument.FIXED:
                payments = bond.payments()
                schedules.append(Schedule(payments.flows, payments.accrued))
            case Instrument.FLOATING:
                schedules.append(_floating_note(bond, margins[row], is_coupon_set=not lacks_coupon[row]))
            case Instrument.SWAP:
                schedules.append(_swap(bond, margins[row], max(start, 0.0)))
            case Instrument.INFLATION_SWAP:
                fixed_leg = (1 + bond.coupon) ** _tenor(bond, start, ends[row])
                schedules.append(Schedule(CashFlows.of([ends[row]], [fixed_leg])))
            case Instrument.FORWARD:
                schedules.append(Schedule(CashFlows.of([ends[row]], [forward_rates[row]])))
    return schedules, starts


def _years_to_maturity(bond: TermBond | DatedBond) -> float:
    return bond.maturity if isinstance(bond, TermBond) else (bond.maturity - bond.settlement).days / DAYS_PER_YEAR


def _periods(bond: TermBond | DatedBond) -> tuple[CashFlows, float]:
    """The years for which each coupon pays, and the years of the current period that have passed."""
    unit = replace(bond, coupon=1.0).payments()
    years = unit.flows.amounts.copy()
    years[-1] -= 1
    return CashFlows(unit.flows.times, years), unit.accrued


def _floating_note(bond: TermBond | DatedBond, margin: float, is_coupon_set: bool) -> Schedule:
    """A note's coupon is the current period's, and its later ones are its margin. With none, it floats throughout."""
    periods, years_passed = _periods(bond)
    rates = np.full(len(periods.times), margin)
    if is_coupon_set:
        rates[0] = bond.coupon
    amounts = rates * periods.amounts
    amounts[-1] += 1
    fixed = CashFlows(periods.times, amounts)
    if is_coupon_set:
        return Schedule(fixed, bond.coupon * years_passed, floats_from=float(periods.times[0]))
    return Schedule(fixed, margin * years_passed, floats_from=0.0, years_floated=years_passed)


def _swap(bond: TermBond | DatedBond, margin: float, start: float) -> Schedule:
    """The margin is on the floating leg, so it comes off the fixed rate. Neither leg runs before the start."""
    if start and isinstance(bond, DatedBond):
        bond = replace(bond, issue_date=bond.settlement + timedelta(round(start * DAYS_PER_YEAR)))
    periods, years_passed = _periods(bond)
    if start and isinstance(bond, TermBond):
        is_running = periods.times > start + MINUTE
        years = np.minimum(periods.amounts, periods.times - start)
        periods, years_passed = CashFlows(periods.times[is_running], years[is_running]), 0.0
    return Schedule(periods.scaled(bond.coupon - margin), floats_from=start, years_floated=years_passed)


def _tenor(bond: TermBond | DatedBond, start: float, end: float) -> float:
    """The years for which an inflation swap's fixed rate compounds. Dates a few days off give a whole number."""
    if isinstance(bond, TermBond):
        return end - start
    years = (end - start) * DAYS_PER_YEAR / _DAYS_PER_CALENDAR_YEAR
    return round(years) if abs(years - round(years)) < WEEK else years


def _starts(table: Table, kinds: Kinds, ends: Vector, day: date | None) -> Vector:
    """A swap's start is in its own column, or else is its issue date."""
    is_swap = kinds.are(Instrument.SWAP, Instrument.INFLATION_SWAP)
    starts = np.full(len(ends), np.nan)
    for field in (ISSUE_DATE, START) if is_swap.any() else ():
        column = table.optional(field)
        if column is None or is_missing(column.cells)[is_swap].all():
            continue
        rows = np.flatnonzero(is_swap & ~is_missing(column.cells))
        starts[rows] = _years_from_today(column.take(rows), day)
        _refuse_tenors(table, abs(starts) > WEEK)
        column.refuse(starts > ends - MINUTE, "{} is not before the swap's maturity. Correct the cell.")
        column.refuse(
            kinds.are(Instrument.INFLATION_SWAP) & (starts > WEEK),
            "{} is in the future, and an inflation swap that has not yet started cannot be valued. Leave it out, and "
            "count its value under another sector.",
        )
    return starts


def _refuse_tenors(table: Table, starts_another_day: Mask) -> None:
    """A maturity in years is counted from today, but a swap's tenor is counted from its start."""
    maturity = table.required(MATURITY)
    if words(maturity.heading).split()[0] in ("tenor", "term") and "maturity" not in words(maturity.heading):
        maturity.refuse(
            starts_another_day & (not holds_dates(maturity)),
            "{} may be counted from the swap's start or from today. Give its last day, under the heading maturity.",
        )


def _years_from_today(column: Column, day: date | None) -> Vector:
    if not holds_dates(column):
        years = read_numbers(column, small=True).values
        column.refuse(abs(years) > 100, "{} does not say when. Give a full date, or the years from today.")
        return years
    day = needed_date(column, day)
    return np.asarray((read_dates(column, day.year - 60) - np.datetime64(day)).astype(float) / DAYS_PER_YEAR)


def _forward_rates(table: Table, is_forward: Mask) -> Vector:
    rates = np.full(len(is_forward), np.nan)
    column = table.optional(FORWARD_RATE) if is_forward.any() else None
    if column:
        rows = np.flatnonzero(is_forward & ~is_missing(column.cells))
        rates[rows] = read_numbers(column.take(rows), small=True).values
    (column or table.required(MATURITY)).refuse(
        is_forward & ~(rates > 0),
        "this currency forward has no forward_rate. Give it on one row: the other currency, its amount as the face, "
        "and the agreed price of one unit in the spec's own currency as the forward_rate.",
    )
    return rates


def check_inflation_swaps(table: Table, kinds: Kinds, starts: Vector, index_ratios: Vector) -> None:
    """A swap that has been running needs both its start and the index's growth since then."""
    is_swap = kinds.are(Instrument.INFLATION_SWAP)
    marker = table.required(MATURITY)
    marker.refuse(
        is_swap & (starts < -WEEK) & np.isnan(index_ratios),
        "this inflation swap has been running, so it needs an index_ratio: the index now, over that at its start.",
    )
    is_new = is_swap & np.isnan(starts)
    marker.refuse(
        is_new & (abs(index_ratios - 1) > 0),
        "this inflation swap's index has grown, so it needs a start: the date from which its fixed rate compounds.",
    )
    if is_new.any() and table.source.options.rows is None:
        table.warn(
            f"the inflation swap on {table.sheet.line(table.rows[int(np.argmax(is_new))])} has no start, so it is "
            "taken to be struck today. Give each its start, and its index_ratio since then."
        )
