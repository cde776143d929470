"""A column of amounts of money, and whether they are in ones, thousands or millions."""

import re
from collections.abc import Iterable

from alm_cli.arrays import Mask, Vector
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.currency_codes import CURRENCY_CODES
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.stated_units import AMOUNT_UNITS, stated_unit

_CURRENCY = rf"(?:[$€£¥]|\b(?:{CURRENCY_CODES}))"
_PATTERN_BY_SCALE = {
    "billions": rf"billion|\bbn\b|\bmrd\b|{_CURRENCY} ?bn?\b",
    "millions": rf"million|\b(mn|mio|mm|mln)\b|{_CURRENCY} ?m\b|\bm({CURRENCY_CODES}|€)\b|\(m\)",
    "thousands": (
        rf"thousand|lakh|crore|tausend|(?<![\d.,])(1[,.]?)?000s?\b|\btsd\b|{_CURRENCY} ?k\b|"
        rf"\b[kt]({CURRENCY_CODES}|€)|\(k\)"
    ),
}
_ACCOUNTING_ZERO = r"^([$€£¥] *[-–—]|[-–—] *[$€£¥]?)$"
"""A dash, with or without a currency sign, as a spreadsheet's accounting format shows zero."""


def scale_named(text: str) -> str | None:
    """The largest of thousands, millions and billions that a heading or a note speaks of."""
    spaced = text.replace("_", " ")
    scales = (scale for scale, pattern in _PATTERN_BY_SCALE.items() if re.search(pattern, spaced, re.I))
    return next(scales, None)


def read_amounts(column: Column, blank: Mask | None = None) -> Vector:
    """The amounts in the file's own unit, with NaN for blanks and for the cells marked in `blank`."""
    if column.cells.merged is not None:
        column.refuse(
            column.cells.merged,
            "this amount is merged over several cells, and could be each one's or their sum. Unmerge them, and give "
            "each its own.",
        )
    is_dash = column.cells.matching(_ACCOUNTING_ZERO, first_letters="$€£¥-–")
    numbers = read_numbers(column, blank=is_dash if blank is None else is_dash | blank)
    column.refuse(numbers.has_unit, "{} is a percentage, not an amount. Correct the cell, or choose another column.")
    if is_dash.any():
        numbers.values[is_dash] = 0
        column.note("a dash is read as zero")
    return numbers.values


def amount_scale(column: Column) -> float:
    """The factor by which the spec multiplies the column's amounts.

    Amounts are never scaled on a heading's word alone, since the spec's other amounts may be in the same unit.
    """
    column.source.reading.note_currencies(column.hint, f'column "{column.heading}"')
    unit = stated_unit(column, AMOUNT_UNITS)
    if unit:
        column.note(f"in {unit}")
        return AMOUNT_UNITS[unit]

    scale = scale_named(column.hint)
    if scale:
        raise InputError(
            f'{column.sheet.label}, column "{column.heading}": the heading says the amounts are in {scale}. '
            "Say whether to multiply them up or keep them as they are."
            + column.cure_by_adding(_units_setting(column, scale), _units_setting(column, "ones"))
        )
    return 1.0


def _units_setting(column: Column, unit: str) -> str:
    return f"units: {unit}" if column.name == "amount" else f"units: {{{column.name}: {unit}}}"


def refuse_mixed_scales(columns: Iterable[Column]) -> None:
    """Stops if amounts that are read together have headings that suggest different units, and no unit by name."""
    unstated = [column for column in columns if column.name not in column.source.options.units]
    scale_by_name = {column.name: scale_named(column.hint) or "ones" for column in unstated}
    if len(set(scale_by_name.values())) > 1:
        settings = ", ".join(f"{name}: {scale}" for name, scale in scale_by_name.items())
        raise InputError(
            f"{unstated[0].source.at / 'units'}: the headings of {listing(scale_by_name)} suggest different units. "
            f"Give each its own, as  units: {{{settings}}}"
        )
