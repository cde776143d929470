"""Complete squares of claims, cut into a triangle and what was then paid."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.triangle import Triangle

_SCHEDULE_P_COLUMNS = {
    "GRCODE": "company",
    "LOB": "line",
    "AccidentYear": "origin",
    "DevelopmentLag": "lag",
    "CumPaidLoss": "paid",
    "EarnedPremNet": "premium",
    "IncurLoss": "incurred",
    "IncurredLosses": "incurred",
    "BulkLoss": "bulk",
}


@dataclass(frozen=True, eq=False)
class Square:
    """One company's claims in one line, with as many years of development as origins, and every cell filled."""

    company: str
    line: str
    first_origin: int
    paid: np.ndarray
    """The cumulative paid claims, with a row for each origin and a column for each year of development."""
    reported: np.ndarray
    """The cumulative reported claims, in the same layout."""
    premiums: np.ndarray
    """The earned premium of each origin."""

    def cut(self, start: int, size: int) -> "Square":
        """The smaller square of `size` origins from row `start`, with their first `size` years of development."""
        rows = slice(start, start + size)
        return Square(
            self.company,
            self.line,
            first_origin=self.first_origin + start,
            paid=self.paid[rows, :size],
            reported=self.reported[rows, :size],
            premiums=self.premiums[rows],
        )

    @property
    def is_known(self) -> np.ndarray:
        """Whether each cell is in the triangle that was known at the end of the last origin year."""
        return np.tri(len(self.paid), dtype=bool)[::-1]

    def ladder(self, amounts: np.ndarray) -> ChainLadder:
        """The chain ladder on the known triangle of the paid or the reported claims."""
        size = len(amounts)
        names = [str(number) for number in range(size)]
        cumulative = np.where(self.is_known, amounts, np.nan)
        diagonal = np.arange(size)[::-1]
        return ChainLadder(Triangle(cumulative, diagonal, period_years=1, origins=names, developments=names))

    @property
    def reserve(self) -> float:
        """The paid chain ladder's reserve, with no tail."""
        return float(self.ladder(self.paid).payments.sum())

    @property
    def outcome(self) -> float:
        """What was paid after the triangle's last diagonal, to the end of the square."""
        paid_at_end = self.paid[:, -1].sum()
        paid_to_date = np.diag(self.paid[::-1]).sum()
        return float(paid_at_end - paid_to_date)

    @property
    def is_usable(self) -> bool:
        """Whether the known paid claims, the premiums and the reserve are all positive."""
        return bool((self.paid[self.is_known] > 0).all() and (self.premiums > 0).all() and self.reserve > 0)


def _our_column_name(heading: str) -> str:
    """Our name for a column. A Schedule P heading may end with the code of its line, as in CumPaidLoss_F2."""
    heading_without_line = re.sub(r"_\w\d?$", "", heading)
    return _SCHEDULE_P_COLUMNS.get(heading_without_line, heading)


def read_squares(path: Path, origins: range | None = None) -> Iterator[Square]:
    """The complete squares in a CSV file, using only the given origin years if there are any.

    The file has Schedule P's layout, or the columns company, line, origin, lag, paid, reported and premium.
    """
    table = pd.read_csv(path).rename(columns=_our_column_name)
    if "reported" not in table:
        table["reported"] = table["incurred"] - table["bulk"]
    if "line" not in table:
        table["line"] = path.stem
    if origins:
        table = table[table["origin"].isin(origins)]

    size = int(table["lag"].max())
    for (company, line), cells in table.sort_values(["origin", "lag"]).groupby(["company", "line"]):
        is_complete = len(cells) == size**2 and cells["origin"].nunique() == size
        if is_complete:
            yield Square(
                str(company),
                line,
                first_origin=int(cells["origin"].min()),
                paid=cells["paid"].to_numpy(float).reshape(size, size),
                reported=cells["reported"].to_numpy(float).reshape(size, size),
                premiums=cells["premium"].to_numpy(float).reshape(size, size)[:, 0],
            )
