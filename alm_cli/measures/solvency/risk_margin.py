"""The risk margin, by the cost-of-capital method (Regulation 2015/35, articles 37 to 39)."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.curves.curve import Curve
from alm_cli.curves.shocks import Regime
from alm_cli.findings import Estimate, Figure, figure
from alm_cli.liabilities.book import Book

COST_OF_CAPITAL_RATES = {2016: 0.06, 2027: 0.0475}
"""The yearly cost of holding the SCR, by regime."""
_TAPER_PER_YEAR = 0.96
_LEAST_TAPER = 0.5


def run_off_dates(book: Book) -> Vector:
    """The times in years of today and of each later anniversary on which anything is still owed."""
    years = max(np.ceil(book.last_date - MINUTE), 1)
    return np.arange(years, dtype=np.float64)


@dataclass(frozen=True)
class CostOfCapital:
    """The cost of holding the SCR until the book has run off."""

    regime: Regime
    rate: float

    def risk_margin(self, scrs: Vector, curve: Curve) -> float:
        """The risk margin, from the SCR at each whole year t from today (article 37).

            risk margin = rate * sum over t of SCR(t) * discount factor(t + 1)

        Each year's cost is paid at that year's end. From 2027, SCR(t) is first tapered by max(0.96^t, 0.5).
        """
        years = np.arange(len(scrs), dtype=np.float64)
        if self.regime == 2027:
            scrs = scrs * np.maximum(_TAPER_PER_YEAR**years, _LEAST_TAPER)
        return self.rate * float(scrs @ curve.discount(years + 1))

    def risk_margin_row(self, method: str, risk_margin: Estimate) -> Figure:
        note = ""
        if self.regime == 2027 and risk_margin.value:
            note = "The taper was not checked against the Official Journal."
        return figure("risk_margin", method, risk_margin, note=note)
