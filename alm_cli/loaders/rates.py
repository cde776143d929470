"""A column of rates, which may be in decimals, percent or basis points."""

import re

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.loaders.cells import first_row
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.stated_units import RATE_UNITS, stated_unit
from alm_cli.loaders.text import words

LARGEST_PLAIN_RATE = 0.2
"""Rates of no stated unit are decimals if none is larger than this; otherwise they may be percent."""
_LOWEST_PLAIN_RATE = -0.05
_LARGEST_FORMATTED_RATE = 0.1
"""Numbers that are said to be in percent, and are all below this, are more likely to be decimals already."""
_AN_EIGHTH = 0.125
"""A coupon that is real both in percent and as a decimal."""
_RATIO_OF_MIXED_UNITS = 30
_PATTERN_BY_UNIT = {
    "basis_points": r"\b(bps?|basis points?)\b",
    "percent": r"%|\b(pct|per ?cent|prozent|pourcent)\b",
}

# A change of units is judged on the base-10 logarithms of successive rates.
_HUNDREDFOLD = 2
_HUNDREDFOLD_TOLERANCE = 0.25
_LARGEST_STEADY_STEP = 0.3
_SMALLEST_TELLING_RATE = 0.005
_SMALLEST_RATE = 1e-12


def read_rates(column: Column, published: str | None = None) -> Vector:
    """The rates as decimals, with NaN for blanks. `published` is the unit that the file's publisher is known to use."""
    numbers = read_numbers(column, small=True)
    needs_unit = ~numbers.has_unit & (np.nan_to_num(numbers.values) != 0)
    unit_in_spec = stated_unit(column, RATE_UNITS)
    if not needs_unit.any():
        return numbers.values

    unit = unit_in_spec or published or _evident_unit(column, numbers.values, needs_unit, bool(numbers.has_unit.any()))
    column.note("rates as decimals" if unit == "decimal" else f"rates in {unit.replace('_', ' ')}")
    is_scaled_by_spec = unit_in_spec in ("percent", "basis_points")
    if is_scaled_by_spec and np.nanmax(abs(numbers.values[needs_unit])) < _LARGEST_FORMATTED_RATE:
        column.warn(
            f"read in {unit}, every rate is below {_LARGEST_FORMATTED_RATE} of one. "
            "If the cells already hold decimals, as a spreadsheet's percent format does, remove units."
        )

    rates = np.where(needs_unit, numbers.values / RATE_UNITS[unit], numbers.values)
    is_too_large = abs(rates) >= 1
    column.refuse(is_too_large & ~needs_unit, "{} is 100% or more, which is not a credible rate. Correct the cell.")
    column.refuse(
        is_too_large,
        f"{{}} is 100% or more when read as {unit}. If the column changes units part-way, put it in one unit."
        + column.cure_by_adding("units: percent" if unit == "decimal" else "units: basis_points"),
    )
    return rates


def _evident_unit(column: Column, values: Vector, needs_unit: Mask, others_have_units: bool) -> str:
    """The unit that the heading or the other cells show. A rate that could be percent or decimal stops the run."""
    is_large = needs_unit & _are_large_for_decimals(column, values, needs_unit)
    cure = column.cure_by_adding("units: percent", "units: decimal")
    if others_have_units and (is_large.any() or np.isnan(column.cells.number[needs_unit]).any()):
        raise column.error(first_row(needs_unit), "{} has no percent sign, though other rates here do." + cure)

    unit_in_heading = _unit_in_heading(column)
    if unit_in_heading and is_large.any():
        return unit_in_heading
    if unit_in_heading:  # A spreadsheet stores 2.1% as 0.021, whatever its heading says.
        raise column.error(
            first_row(needs_unit), f"the heading says {unit_in_heading}, but {{}} may be a decimal." + cure
        )

    if is_large.any():
        complaint = "{} may be a rate in percent."
        smallest_large_value = abs(values[is_large]).min()
        if (abs(values[needs_unit]) * _RATIO_OF_MIXED_UNITS < smallest_large_value).any():
            complaint += " Other rates here look like decimals: check that the units do not change part-way."
        raise column.error(first_row(is_large), complaint + cure)
    return "decimal"


def _are_large_for_decimals(column: Column, values: Vector, needs_unit: Mask) -> Mask:
    """Where a number is too far from zero to be taken as a decimal without asking."""
    if column.name == "coupon" and (values[needs_unit] == _AN_EIGHTH).all():
        return needs_unit
    lowest = _LOWEST_PLAIN_RATE if column.name == "rate" else -LARGEST_PLAIN_RATE
    return (values > LARGEST_PLAIN_RATE) | (values < lowest)


def _unit_in_heading(column: Column) -> str | None:
    hint = f"{column.hint} {words(column.hint)}"
    units = (unit for unit, pattern in _PATTERN_BY_UNIT.items() if re.search(pattern, hint, re.I))
    return next(units, None)


def refuse_change_of_units(column: Column, rates: Vector) -> None:
    """Stops if rates in order of term or date jump about a hundredfold between steady stretches, as no market's do."""
    log_sizes = np.log10(np.maximum(abs(rates), _SMALLEST_RATE))
    steps = abs(np.diff(log_sizes))
    is_clear_of_zero = np.maximum(log_sizes[:-1], log_sizes[1:]) > np.log10(_SMALLEST_TELLING_RATE)
    is_jump = (abs(steps - _HUNDREDFOLD) < _HUNDREDFOLD_TOLERANCE) & is_clear_of_zero

    is_steady = np.pad(is_jump | (steps < _LARGEST_STEADY_STEP), 1, constant_values=True)
    is_between_steady_steps = is_steady[:-2] & is_steady[2:]
    has_unit = read_numbers(column, small=True).has_unit
    is_change_of_units = is_jump & is_between_steady_steps & ~has_unit[1:]
    if is_change_of_units.any():
        row_before = first_row(is_change_of_units)
        raise column.error(
            row_before + 1,
            f'{{}} follows "{column.cells[row_before]}", so the units seem to change between decimal and percent. '
            "Put the rates in one unit, or write a percent sign in each cell.",
        )
