"""The fixed payments of each kind of holding, for 1 of its face or notional amount."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.swap_starts import read_swap_starts
from alm_cli.cash_flows import DAYS_PER_YEAR, MINUTE, WEEK, CashFlows
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.files.bonds import COUPON, MATURITY
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table

FORWARD_RATE = Field("forward_rate", r"(forward|fwd|contract|strike|deal|agreed) (fx |exchange )?(rate|price)|strike")
_DAYS_PER_CALENDAR_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class HoldingSchedule:
    """What 1 of a holding's face or notional amount pays, and when it starts to float."""

    fixed_flows: CashFlows
    """A bond's payments, or the fixed leg of a derivative."""
    accrued: float = 0.0
    """The interest that a bond has earned since its last coupon, as far as that is fixed."""
    floats_from: float | None = None
    """The time from which interest is earned or paid at the short rate."""
    years_floated: float = 0.0
    """The years for which interest that is not yet paid has already run at the short rate."""


def read_schedules(
    table: Table, kinds: Kinds, bonds: Sequence[TermBond | DatedBond], margins: Vector, valuation_date: date | None
) -> tuple[list[HoldingSchedule], Vector]:
    """Each row's schedule, and the years from today to the start of each swap, which are NaN where none is given."""
    maturities = np.array([_years_to_maturity(bond) for bond in bonds])
    swap_starts = read_swap_starts(table, kinds, maturities, valuation_date)
    forward_rates = _read_forward_rates(table, kinds.are(Instrument.FORWARD))
    coupons = table.optional_column(COUPON)
    lacks_coupon = is_missing(coupons.cells) if coupons else np.ones(len(bonds), bool)

    starts = np.nan_to_num(swap_starts).tolist()
    schedules = []
    for row, bond in enumerate(bonds):
        match kinds.instruments[row]:
            case Instrument.FIXED:
                payments = bond.payments()
                schedule = HoldingSchedule(payments.flows, payments.accrued)
            case Instrument.FLOATING:
                schedule = _floating_note(bond, margins[row], is_coupon_set=not lacks_coupon[row])
            case Instrument.SWAP:
                schedule = _swap(bond, margins[row], start=max(starts[row], 0.0))
            case Instrument.INFLATION_SWAP:
                fixed_leg = (1 + bond.coupon) ** _tenor(bond, start=starts[row], end=maturities[row])
                schedule = HoldingSchedule(CashFlows.of([maturities[row]], [fixed_leg]))
            case Instrument.FORWARD:
                schedule = HoldingSchedule(CashFlows.of([maturities[row]], [forward_rates[row]]))
        schedules.append(schedule)
    return schedules, swap_starts


def _years_to_maturity(bond: TermBond | DatedBond) -> float:
    if isinstance(bond, TermBond):
        return bond.maturity
    return (bond.maturity - bond.settlement).days / DAYS_PER_YEAR


def _accrual_periods(bond: TermBond | DatedBond) -> tuple[CashFlows, float]:
    """The years for which each coupon pays, as amounts on its date; and the years of this period that have passed.

    They are the coupons and the accrued interest of the same bond at a rate of 100%.
    """
    payments = replace(bond, coupon=1.0).payments()
    years = payments.flows.amounts.copy()
    years[-1] -= 1  # The last payment includes the face amount.
    return CashFlows(payments.flows.times, years), payments.accrued


def _floating_note(bond: TermBond | DatedBond, margin: float, is_coupon_set: bool) -> HoldingSchedule:
    """A note's coupon is the current period's, and its later ones are its margin. With none, it floats throughout."""
    periods, years_passed = _accrual_periods(bond)
    rates = np.full(len(periods.times), margin)
    if is_coupon_set:
        rates[0] = bond.coupon
    amounts = rates * periods.amounts
    amounts[-1] += 1
    fixed_flows = CashFlows(periods.times, amounts)
    if is_coupon_set:
        return HoldingSchedule(fixed_flows, accrued=bond.coupon * years_passed, floats_from=float(periods.times[0]))
    return HoldingSchedule(fixed_flows, accrued=margin * years_passed, floats_from=0.0, years_floated=years_passed)


def _swap(bond: TermBond | DatedBond, margin: float, start: float) -> HoldingSchedule:
    """A swap's margin is on the floating leg, so it comes off the fixed rate. Neither leg runs before the start."""
    if start and isinstance(bond, DatedBond):
        days_to_start = round(start * DAYS_PER_YEAR)
        bond = replace(bond, issue_date=bond.settlement + timedelta(days_to_start))
    periods, years_passed = _accrual_periods(bond)
    if start and isinstance(bond, TermBond):
        is_after_start = periods.times > start + MINUTE
        years = np.minimum(periods.amounts, periods.times - start)
        periods = CashFlows(periods.times[is_after_start], years[is_after_start])
        years_passed = 0.0
    return HoldingSchedule(periods.scaled(bond.coupon - margin), floats_from=start, years_floated=years_passed)


def _tenor(bond: TermBond | DatedBond, start: float, end: float) -> float:
    """The years for which an inflation swap's fixed rate compounds. Dates a few days off give a whole number."""
    if isinstance(bond, TermBond):
        return end - start
    years = (end - start) * DAYS_PER_YEAR / _DAYS_PER_CALENDAR_YEAR
    whole_years = round(years)
    return whole_years if abs(years - whole_years) < WEEK else years


def _read_forward_rates(table: Table, is_forward: Mask) -> Vector:
    """Each currency forward's agreed price for one unit, in the spec's currency. It is NaN for other rows."""
    rates = np.full(len(is_forward), np.nan)
    column = table.optional_column(FORWARD_RATE) if is_forward.any() else None
    if column:
        rows = np.flatnonzero(is_forward & ~is_missing(column.cells))
        rates[rows] = read_numbers(column.take(rows), small=True).values
    column_to_blame = column or table.required_column(MATURITY)
    column_to_blame.refuse(
        is_forward & ~(rates > 0),
        "this currency forward has no forward_rate. Give it on one row: the other currency, its amount as the face, "
        "and the agreed price of one unit in the spec's own currency as the forward_rate.",
    )
    return rates
