"""The summary's rows on a page: each is written as an amount, a ratio or a share, by its kind of headline."""

from collections.abc import Iterable
from dataclasses import dataclass

from alm_cli.formatting import Formatter, Sign, probability, share
from alm_cli.measures.presentation import Row
from alm_cli.reporting.headlines import is_share

_LARGEST_PROBABILITY = 1 + 1e-9


@dataclass(frozen=True)
class Amounts:
    formatter: Formatter

    @classmethod
    def for_rows(cls, rows: Iterable[Row]) -> "Amounts":
        """The page's scale is that of the balance sheet among these headline figures."""
        sides = (row["value"] for row in rows if row["measure"] in ("central_estimate", "market_value"))
        return cls(Formatter.rounded(sides))

    def shown(self, row: Row, value: float | None = None, sign: Sign = "") -> str:
        """The row's figure, or another of its kind."""
        if value is None:
            value = row["value"]
        if value is None or not is_share(row["measure"]):
            return self.formatter.amount(value, row.get("std_error"), sign)
        if "ratio" in row["measure"]:
            return self.formatter.ratio(value, sign)
        if sign or value > _LARGEST_PROBABILITY:
            return share(value, sign)
        return probability(value)

    def error(self, row: Row) -> str:
        """The row's standard error, or nothing if it has none."""
        if is_share(row["measure"]):
            return self.formatter.share_error(row.get("std_error"))
        return self.formatter.amount_error(row.get("std_error"))
