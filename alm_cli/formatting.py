"""How amounts, shares, ratios, their standard errors and users' text are written, in the terminal and on the page."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from math import floor, log10
from typing import Literal, Self

Sign = Literal["", "+"]
"""A change is written with "+", so that it shows its sign either way."""

NO_FIGURE = "none"
NEARLY_CERTAIN = 0.99995
"""A probability of this or more would round to 100%, which no model can claim."""

_PAGE_UNITS = ((1e10, 1e9, "bn"), (1e6, 1e6, "m"), (1e4, 1e3, "k"), (0, 1, ""))
"""Each unit and its suffix, after the size from which a page uses it."""
_AXIS_UNITS = ((1e9, "bn"), (1e6, "m"), (1e3, "k"))
_MOST_DECIMALS = 8
_NEARLY_ONE = 0.995
_LEAST_RATIO_ERROR = 0.0005
"""A smaller standard error of a ratio would be written as 0.0%."""
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
"""Characters that move the cursor, change colours or reverse the text, and those that XML forbids."""


@dataclass(frozen=True)
class Formatter:
    """Writes the figures of one report on one scale: `in_full` for the terminal, or `rounded` for the page."""

    decimals: int = 2
    unit: float = 1
    suffix: str = ""
    is_rounded: bool = False
    """Whether figures are cut to the digits that their standard errors support."""

    @classmethod
    def in_full(cls, amounts: Iterable[float | None]) -> Self:
        """The scale that writes every digit of these amounts, with decimals unless they are large."""
        largest = _largest(amounts)
        if largest >= 100_000:
            return cls(decimals=0)
        return cls(decimals=2 if largest >= 10 else 4)

    @classmethod
    def rounded(cls, amounts: Iterable[float | None]) -> Self:
        """The scale that gives the largest of these amounts four digits, in thousands, millions or billions."""
        largest = _largest(amounts) or 1
        unit, suffix = next((unit, suffix) for least, unit, suffix in _PAGE_UNITS if largest >= least)
        decimals = _decimals_to_first_digit(largest / unit) + 3
        return cls(min(max(decimals, 0), _MOST_DECIMALS), unit, suffix, is_rounded=True)

    def amount(self, value: float | None, error: float | None = None, sign: Sign = "") -> str:
        """An amount of money. Its standard error is not written, but limits the digits of a rounded amount."""
        if value is None:
            return NO_FIGURE
        decimals = self._rounded_decimals(value, error) if self.is_rounded else self.decimals
        return f"{value / self.unit:{sign}z,.{decimals}f}{self.suffix}"

    def ratio(self, value: float | None, sign: Sign = "") -> str:
        """A ratio such as the solvency ratio, in whole percent. A change in one is in points."""
        if value is None:
            return NO_FIGURE
        if sign:
            return f"{100 * value:+z,.0f} points"
        if _NEARLY_ONE <= value < 1:  # A ratio that falls short must never read as 100%.
            return f"{floor(1000 * value) / 1000:.1%}"
        return f"{value:z,.0%}" if self.is_rounded else f"{value:z.0%}"

    def amount_error(self, error: float | None) -> str:
        """The standard error of an amount, or nothing if it has none."""
        if error is None:
            return ""
        if self.is_rounded:
            return self._rounded_error(error / self.unit, self.suffix)
        return f"± {self.amount(error)}"

    def share_error(self, error: float | None) -> str:
        """The standard error of a share or a probability, or nothing if it has none."""
        if not error:
            return ""
        if self.is_rounded:
            return self._rounded_error(100 * error, "%")
        return f"± {share(error)}"

    def ratio_error(self, error: float | None) -> str:
        """The standard error of a ratio, or nothing if it is too small to show."""
        if self.is_rounded:
            return self.share_error(error)
        if error and error >= _LEAST_RATIO_ERROR:
            return f"± {share(error, decimals=1)}"
        return ""

    @property
    def spreadsheet_format(self) -> str:
        """The number format in which a workbook shows an amount with this scale's decimals."""
        return "#,##0." + "0" * self.decimals if self.decimals else "#,##0"

    def _rounded_decimals(self, value: float, error: float | None) -> int:
        """An amount that is small beside the rest keeps two digits, but none finer than its error's first digit."""
        size = abs(value / self.unit)
        decimals = self.decimals
        most = self.decimals + 2
        if size > 10.0**-most:
            for_two_digits = _decimals_to_first_digit(size) + 1
            decimals = min(max(decimals, for_two_digits), most)
        if error:
            supported = max(_decimals_to_first_digit(error / self.unit), 0)
            decimals = min(decimals, supported)
        return decimals

    def _rounded_error(self, error: float, suffix: str) -> str:
        if not error:
            return ""
        decimals = min(max(_decimals_to_first_digit(error), 0), self.decimals + 3)
        return f"± {error:,.{decimals}f}{suffix}"


def share(value: float | None, sign: Sign = "", decimals: int = 2) -> str:
    """A share, in percent. It is the same on both scales."""
    return NO_FIGURE if value is None else f"{value:{sign}z.{decimals}%}"


def probability(value: float | None) -> str:
    """A probability is written as a share, but never as a certainty."""
    return "over 99.99%" if is_nearly_certain(value) else share(value)


def is_nearly_certain(value: float | None) -> bool:
    """Whether a probability would round to 100%."""
    return value is not None and value >= NEARLY_CERTAIN


def percent(level: float) -> str:
    """A confidence level, with only the digits that it needs: 75% or 99.5%."""
    return f"{100 * level:.6g}%"


def basis_points(move: float) -> str:
    """A move in a rate, in hundredths of one percent."""
    return f"{10_000 * move:+z,.0f} bp"


def with_error(figure: str, error: str) -> str:
    """A written figure, followed by its written standard error if it has one."""
    return f"{figure} {error}" if error else figure


def to_the_cent(amount: float) -> str:
    """An amount that the user will check against their own records."""
    return f"{amount:,.2f}"


def to_digits(value: float, digits: int, whole_from: float) -> str:
    """A figure that shares no scale with its neighbours: to so many significant digits, or whole if it is large."""
    return f"{value:,.0f}" if abs(value) >= whole_from else f"{value:,.{digits}g}"


def short_amount(amount: float, _position: object = None) -> str:
    """An amount on a chart's axis, in a unit of its own. Matplotlib passes the tick's position too."""
    for unit, suffix in _AXIS_UNITS:
        if abs(amount) >= unit:
            return f"{amount / unit:z.5g}{suffix}"
    return f"{amount:z.5g}"


def harmless(text: str) -> str:
    """The text with each control character spelt out, such as \\x1b. Its lines stay apart."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def on_one_line(text: str) -> str:
    """A name or a cell with its line breaks spelt out too, so that it cannot break a table or start a line."""
    return harmless(text).replace("\n", "\\n")


def _largest(amounts: Iterable[float | None]) -> float:
    return max((abs(amount or 0) for amount in amounts), default=0)


def _decimals_to_first_digit(size: float) -> int:
    """The decimal place of a number's first digit: 2 for 0.03, and -1 for 30."""
    return -floor(log10(size))
