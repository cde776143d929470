"""Amounts for a reader: in thousands or millions, to the digits that their errors support."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import floor, log10

from alm_cli.measures.presentation import NEARLY_CERTAIN, Row
from alm_cli.reporting.headlines import headline_kinds

_UNITS = ((1e10, 1e9, "bn"), (1e6, 1e6, "m"), (1e4, 1e3, "k"), (0, 1, ""))
"""From which size each is used."""


@dataclass(frozen=True)
class Amounts:
    unit: float
    suffix: str
    decimals: int
    """Enough for four digits of the largest."""

    @classmethod
    def for_rows(cls, rows: Iterable[Row]) -> "Amounts":
        """On the scale of the balance sheet among these headline figures."""
        sides = (row for row in rows if row["measure"] in ("central_estimate", "market_value"))
        size = max((abs(row["value"] or 0) for row in sides), default=0) or 1
        _, unit, suffix = next(row for row in _UNITS if size >= row[0])
        return cls(unit, suffix, min(max(3 - floor(log10(size / unit)), 0), 8))

    def money(self, value: float | None, error: float | None = None, sign: str = "") -> str:
        """An amount that is small beside the rest keeps two digits. None is finer than its error's first."""
        if value is None:
            return "none"
        scaled, decimals = value / self.unit, self.decimals
        if abs(scaled) > 10.0 ** -(decimals + 2):
            decimals = min(max(decimals, 1 - floor(log10(abs(scaled)))), decimals + 2)
        if error:
            decimals = min(decimals, max(-floor(log10(error / self.unit)), 0))
        return f"{scaled:{sign}z,.{decimals}f}{self.suffix}"

    def shown(self, row: Row, value: float | None = None, sign: str = "") -> str:
        """The row's figure, or another of its kind."""
        value, kind = row["value"] if value is None else value, headline_kinds().get(row["measure"])
        if value is None or not (kind and kind.is_share):
            return self.money(value, row.get("std_error"), sign)
        if "ratio" in row["measure"]:
            return f"{100 * value:+z,.0f} points" if sign else f"{value:z,.0%}"
        return "over 99.99%" if not sign and NEARLY_CERTAIN <= value <= 1 + 1e-9 else f"{value:{sign}z.2%}"

    def error(self, row: Row) -> str:
        if not (error := row.get("std_error")):
            return ""
        kind = headline_kinds().get(row["measure"])
        scaled, suffix = (100 * error, "%") if kind and kind.is_share else (error / self.unit, self.suffix)
        return f"± {scaled:,.{min(max(-floor(log10(scaled)), 0), self.decimals + 3)}f}{suffix}"
