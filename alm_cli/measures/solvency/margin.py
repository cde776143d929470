"""The risk margin, and the rows that follow from it and a capital requirement."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import hypot

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.shocks import Regime
from alm_cli.findings import Estimate, Finding, figure, notes
from alm_cli.simulation.projection import Projection

COSTS_OF_CAPITAL = {2016: 0.06, 2027: 0.0475}
_TAPER, _LEAST_TAPER = 0.96, 0.5


@dataclass(frozen=True)
class Margin:
    regime: Regime
    cost_of_capital: float

    def per_unit(self, projection: Projection) -> tuple[float, str]:
        """For 1 of capital today, which runs off as the value of the payments still to come; and a note on that."""
        curve, book = projection.curve, projection.book
        earned = [block.expected for name, block in book.blocks.items() if name not in book.future]
        flows, note = CashFlows.total(earned) if earned else book.expected, ""
        years: Vector = np.arange(max(np.ceil(flows.end - MINUTE), 1), dtype=np.float64)
        driver = curve.forward_values(flows, years + MINUTE, years)
        if driver[0] <= 0 or driver.min() < -projection.negligible or driver.max() > 3 * driver[0]:
            sizes = CashFlows.total(CashFlows(part.times, abs(part.amounts)) for part in earned or [flows])
            driver = curve.forward_values(sizes, years + MINUTE, years)
            note = "Premiums offset payments, so capital runs off as the value of the net flows' sizes."
        taper = np.maximum(_TAPER**years, _LEAST_TAPER) if self.regime == 2027 else 1
        held = driver / driver[0] if driver[0] else 0 * driver
        unconfirmed = "The taper was not checked against the Official Journal." if self.regime == 2027 else ""
        return self.cost_of_capital * float((held * taper) @ curve.discount(years + 1)), notes(note, unconfirmed)

    def rows(
        self,
        projection: Projection,
        method: str,
        requirement: Estimate,
        insurance: Estimate,
        level: float | None,
        note: str,
    ) -> Iterator[Finding]:
        """`insurance` is today's capital for insurance risks alone. The ratio's error takes the two as independent."""
        factor, how = self.per_unit(projection)
        margin = insurance * factor
        own_funds = margin * -1 + (projection.fund.market_value - projection.curve.value(projection.book.expected))
        yield figure("risk_margin", method, margin, note=how if margin.value else "")
        yield figure("own_funds", method, own_funds)
        if not requirement.value > max(projection.negligible, 1e-7 * projection.fund.market_value):
            why = "No capital is required, so there is no ratio."
            yield figure("solvency_ratio", method, None, level=level, note=why)
            return
        ratio = own_funds.value / requirement.value
        if ratio < 0:
            note = notes(note, "Own funds are negative, so a larger requirement makes this ratio look better.")
        error = hypot(own_funds.std_error or 0, ratio * (requirement.std_error or 0)) / requirement.value
        yield figure("solvency_ratio", method, Estimate(ratio, error or None), level=level, note=note)
