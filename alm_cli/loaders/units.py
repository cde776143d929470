"""Amounts and rates: numbers whose unit must be known before they are used."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import CURRENCY_CODES, words
from alm_cli.loaders.numbers import read_numbers

AMOUNT_UNITS = {"ones": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
RATE_UNITS = {"decimal": 1.0, "percent": 100.0, "basis_points": 10_000.0}
PROBABILITY_UNITS = {"decimal": 1.0, "percent": 100.0, "per_mille": 1000.0}
TIME_UNITS = {"years": 1.0, "quarters": 4.0, "months": 12.0, "days": float(DAYS_PER_YEAR)}
LARGEST_PLAIN_RATE = 0.2
"""Rates of no stated unit are decimals if none is larger than this; otherwise they may be percent."""
_LOWEST_PLAIN_RATE = -0.05
_LARGEST_FORMATTED_RATE = 0.1

_MONEY = rf"(?:[$€£¥]|\b(?:{CURRENCY_CODES}))"
_SCALES = {
    "billions": rf"billion|\bbn\b|\bmrd\b|{_MONEY} ?bn?\b",
    "millions": rf"million|\b(mn|mio|mm|mln)\b|{_MONEY} ?m\b|\bm({CURRENCY_CODES}|€)\b|\(m\)",
    "thousands": (
        rf"thousand|lakh|crore|tausend|(?<![\d.,])(1[,.]?)?000s?\b|\btsd\b|{_MONEY} ?k\b|\b[kt]({CURRENCY_CODES}|"
        r"€)|\(k\)"
    ),
}
_RATE_HINTS = {"basis_points": r"\b(bps?|basis points?)\b", "percent": r"%|\b(pct|per ?cent|prozent|pourcent)\b"}


def stated_unit(column: Column, units: Mapping[str, float]) -> str | None:
    """The unit that the spec gives this column: by name, or as the one for every column of its kind."""
    stated = column.source.options.units
    column.source.consulted |= {("units", name) for name in (column.name, *units)}
    unit = stated.get(column.name)
    if unit and unit not in units:
        raise InputError(f"{column.source.at / 'units'}: {column.name} cannot be in {unit}. Use {' or '.join(units)}.")
    return unit or (stated["any"] if stated.get("any") in units else None)


def scale_named(text: str) -> str | None:
    return next((unit for unit, pattern in _SCALES.items() if re.search(pattern, text.replace("_", " "), re.I)), None)


def read_amounts(column: Column, blank: Mask | None = None) -> Vector:
    """In the file's own unit, with NaN for blanks."""
    if column.cells.merged is not None:
        column.refuse(
            column.cells.merged,
            "this amount is merged over several cells, and could be each one's or their sum. Unmerge them, and give "
            "each its own.",
        )
    nil = column.cells.matching(r"^([$€£¥] *[-–—]|[-–—] *[$€£¥]?)$", "$€£¥-–")  # The accounting format's zero.
    numbers = read_numbers(column, blank=nil if blank is None else nil | blank)
    column.refuse(numbers.has_unit, "{} is a percentage, not an amount. Correct the cell, or choose another column.")
    if nil.any():
        numbers.values[nil] = 0
        column.note("a dash is read as zero")
    return numbers.values


def amount_scale(column: Column) -> float:
    """Amounts are never scaled on a heading's word alone: the spec's other amounts may be in the same unit."""
    column.source.reading.note_currencies(column.hint, f'column "{column.heading}"')
    if unit := stated_unit(column, AMOUNT_UNITS):
        column.note(f"in {unit}")
        return AMOUNT_UNITS[unit]
    if named := scale_named(column.hint):
        cures = (
            f"units: {u}" if column.name == "amount" else f"units: {{{column.name}: {u}}}" for u in (named, "ones")
        )
        raise InputError(
            f'{column.sheet.label}, column "{column.heading}": the heading says the amounts are in {named}. '
            "Say whether to multiply them up or keep them as they are." + column.add(*cures)
        )
    return 1.0


def refuse_one_unit_for_unlike(columns: Iterable[Column]) -> None:
    """For amounts that are read together: a unit that only some of their headings name may not be the others'."""
    unstated = [column for column in columns if column.name not in column.source.options.units]
    named = {column.name: scale_named(column.hint) or "ones" for column in unstated}
    if len(set(named.values())) > 1:
        each = ", ".join(f"{name}: {unit}" for name, unit in named.items())
        raise InputError(
            f"{unstated[0].source.at / 'units'}: the headings of {listing(named)} suggest different units. "
            f"Give each its own, as  units: {{{each}}}"
        )


def read_rates(column: Column, published: str | None = None) -> Vector:
    """Decimals, with NaN for blanks. `published` is the unit that the file's publisher is known to use."""
    numbers = read_numbers(column, small=True)
    rates, bare = numbers.values, ~numbers.has_unit & (np.nan_to_num(numbers.values) != 0)
    stated = stated_unit(column, RATE_UNITS)
    if not bare.any():
        return rates
    unit = stated or published or _evident_unit(column, rates, bare, bool(numbers.has_unit.any()))
    column.note(f"rates in {unit.replace('_', ' ')}" if unit != "decimal" else "rates as decimals")
    if stated in ("percent", "basis_points") and np.nanmax(abs(rates[bare])) < _LARGEST_FORMATTED_RATE:
        column.source.reading.warnings.append(
            f'{column.sheet.label}, column "{column.heading}": read in {stated}, every rate is below '
            f"{_LARGEST_FORMATTED_RATE} of one. "
            "If the cells already hold decimals, as a spreadsheet's percent format does, remove units."
        )
    rates = np.where(bare, rates / RATE_UNITS[unit], rates)
    column.refuse((abs(rates) >= 1) & ~bare, "{} is 100% or more, which is not a credible rate. Correct the cell.")
    column.refuse(
        abs(rates) >= 1,
        f"{{}} is 100% or more when read as {unit}. If the column changes units part-way, put it in one unit."
        + column.add("units: percent" if unit == "decimal" else "units: basis_points"),
    )
    return rates


def _evident_unit(column: Column, rates: Vector, bare: Mask, others_have_units: bool) -> str:
    """Percent or decimal, where the heading or the other cells show it. A rate that could be either stops the run."""
    hint = f"{column.hint} {words(column.hint)}"
    hinted = next((unit for unit, pattern in _RATE_HINTS.items() if re.search(pattern, hint, re.I)), None)
    eighths = column.name == "coupon" and (rates[bare] == 0.125).all()  # A real coupon in percent, and in decimals.
    large = bare & (
        (rates > LARGEST_PLAIN_RATE)
        | (rates < _LOWEST_PLAIN_RATE) & (column.name == "rate")
        | (rates < -LARGEST_PLAIN_RATE)
        | eighths
    )
    cure = column.add("units: percent", "units: decimal")
    if others_have_units and (large.any() or np.isnan(column.cells.number[bare]).any()):
        raise column.error(int(np.argmax(bare)), "{} has no percent sign, though other rates here do." + cure)
    if hinted and large.any():
        return hinted
    if hinted:  # A spreadsheet stores 2.1% as 0.021, whatever its heading says.
        raise column.error(int(np.argmax(bare)), f"the heading says {hinted}, but {{}} may be a decimal." + cure)
    if large.any():
        mixed = " Other rates here look like decimals: check that the units do not change part-way."
        changes = (abs(rates[bare]) * 30 < abs(rates[large]).min()).any()
        raise column.error(int(np.argmax(large)), "{} may be a rate in percent." + (mixed if changes else "") + cure)
    return "decimal"


def refuse_change_of_units(column: Column, rates: Vector) -> None:
    """For rates in order of term or date: a jump of about a hundredfold, between steady stretches, is not a
    market's.
    """
    size = np.log10(np.maximum(abs(rates), 1e-12))
    jumps = np.diff(size)
    sudden = (abs(abs(jumps) - 2) < 0.25) & (np.maximum(size[:-1], size[1:]) > np.log10(0.005))
    steady = np.pad(sudden | (abs(jumps) < 0.3), 1, constant_values=True)
    marked = read_numbers(column, small=True).has_unit
    for row in np.flatnonzero(sudden & steady[:-2] & steady[2:] & ~marked[1:])[:1]:
        raise column.error(
            int(row) + 1,
            f'{{}} follows "{column.cells[int(row)]}", so the units seem to change between decimal and percent. '
            "Put the rates in one unit, or write a percent sign in each cell.",
        )
