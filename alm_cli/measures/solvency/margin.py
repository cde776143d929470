"""The risk margin (Regulation 2015/35, articles 37 to 39), and the rows that follow from it and a requirement."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import hypot

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.curves.curve import Curve
from alm_cli.curves.shocks import Regime
from alm_cli.errors import listing
from alm_cli.findings import Estimate, Finding, figure, notes
from alm_cli.liabilities.book import Book
from alm_cli.simulation.projection import Projection

COSTS_OF_CAPITAL = {2016: 0.06, 2027: 0.0475}
_TAPER, _LEAST_TAPER = 0.96, 0.5


def run_off_dates(book: Book) -> Vector:
    """Today, and each later anniversary on which anything is still owed."""
    return np.arange(max(np.ceil(book.last_date - MINUTE), 1), dtype=np.float64)


@dataclass(frozen=True)
class Margin:
    regime: Regime
    cost_of_capital: float

    def cost_of(self, requirements: Vector, curve: Curve) -> float:
        """The cost of holding each year's requirement, from today on. It is paid at that year's end."""
        years = np.arange(len(requirements), dtype=np.float64)
        taper = np.maximum(_TAPER**years, _LEAST_TAPER) if self.regime == 2027 else 1
        return self.cost_of_capital * float((requirements * taper) @ curve.discount(years + 1))

    def rows(
        self,
        projection: Projection,
        method: str,
        requirement: Estimate,
        risk_margin: Estimate,
        level: float | None,
        note: str,
    ) -> Iterator[Finding]:
        """The risk margin, own funds and the ratio. The ratio's error takes those of its two parts as independent."""
        is_tapered = self.regime == 2027 and risk_margin.value
        unconfirmed = "The taper was not checked against the Official Journal." if is_tapered else ""
        yield figure("risk_margin", method, risk_margin, note=unconfirmed)

        planned = list(projection.book.planned)
        left_out = f"Leaves out business that is not yet under contract, in {listing(planned, 4)}." if planned else ""
        own_funds = risk_margin * -1 + projection.sheet.value().excess_of_assets
        yield figure("own_funds", method, own_funds, note=left_out)

        if not requirement.value > max(projection.negligible, 1e-7 * projection.fund.market_value):
            why = "No capital is required, so there is no ratio."
            yield figure("solvency_ratio", method, None, level=level, note=why)
            return
        ratio = own_funds.value / requirement.value
        if ratio < 0:
            note = notes(note, "Own funds are negative, so a larger requirement makes this ratio look better.")
        error = hypot(own_funds.std_error or 0, ratio * (requirement.std_error or 0)) / requirement.value
        yield figure("solvency_ratio", method, Estimate(ratio, error or None), level=level, note=note)
