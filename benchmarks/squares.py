"""Complete squares of claims, cut into a triangle and what was then paid."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.triangle import Triangle

_SCHEDULE_P = {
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
    company: str
    line: str
    first_origin: int
    paid: np.ndarray
    reported: np.ndarray
    premiums: np.ndarray

    def cut(self, start: int, size: int) -> "Square":
        rows = slice(start, start + size)
        parts = self.paid[rows, :size], self.reported[rows, :size], self.premiums[rows]
        return Square(self.company, self.line, self.first_origin + start, *parts)

    @property
    def known(self) -> np.ndarray:
        return np.tri(len(self.paid), dtype=bool)[::-1]

    def ladder(self, amounts: np.ndarray) -> ChainLadder:
        names = list(map(str, range(len(amounts))))
        return ChainLadder(
            Triangle(np.where(self.known, amounts, np.nan), np.arange(len(names))[::-1], 1, names, names)
        )

    @property
    def reserve(self) -> float:
        return float(self.ladder(self.paid).payments.sum())

    @property
    def outcome(self) -> float:
        """What was paid after the triangle's last diagonal, to the end of the square."""
        return float(self.paid[:, -1].sum() - np.diag(self.paid[::-1]).sum())

    @property
    def is_usable(self) -> bool:
        return bool((self.paid[self.known] > 0).all() and (self.premiums > 0).all() and self.reserve > 0)


def read_squares(path: Path, origins: range | None = None) -> Iterator[Square]:
    """From Schedule P's layout, or the columns company, line, origin, lag, paid, reported and premium."""
    table = pd.read_csv(path).rename(columns=lambda name: _SCHEDULE_P.get(re.sub(r"_\w\d?$", "", name), name))
    if "reported" not in table:
        table["reported"] = table["incurred"] - table["bulk"]
    table = table.assign(line=table.get("line", path.stem))
    table = table[table["origin"].isin(origins)] if origins else table
    size = int(table["lag"].max())
    for (company, line), cells in table.sort_values(["origin", "lag"]).groupby(["company", "line"]):
        if len(cells) == size**2 and cells["origin"].nunique() == size:
            paid, reported, premiums = (
                cells[name].to_numpy(float).reshape(size, size) for name in ("paid", "reported", "premium")
            )
            yield Square(str(company), line, int(cells["origin"].min()), paid, reported, premiums[:, 0])
