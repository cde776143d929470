"""The bonds that match the liabilities (Taylor 1990, section 4.1), and the cheapest that cover them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import FlatCurve
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import listing
from alm_cli.findings import Detail, Finding, figure, notes
from alm_cli.measures.matching.immunisation import Condition, Immunisation, cheapest
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True, eq=False)
class Matching(Measure):
    bonds: Quotes
    prices: Vector
    """Today's cost of 1 of each bond's face value."""
    reinvestment_rate: float
    immunisation: Immunisation

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        yield from self._exact(projection)
        yield from self._portfolio("long_only", self._cheapest_cover(projection.book.expected), "")
        liabilities, carry = projection.book.expected, FlatCurve(self.reinvestment_rate, "annual")
        for method, conditions in self.immunisation.conditions(projection.curve, liabilities, carry):
            cash = CashFlows.of([0.0], [float(method == "horizon")])  # Only payments on given dates call for any.
            found = cheapest(conditions, [cash, *self.bonds.instruments], np.append(1.0, self.prices), liabilities)
            if isinstance(found, Condition):
                why = f"No long-only holding of these bonds also matches {found.name}. Add longer or shorter bonds."
                yield figure("matching_cost", method, None, note=why)
            else:
                yield from self._portfolio(method, found, "")

    def _exact(self, projection: Projection) -> Iterator[Finding]:
        """Eq. 4.1.6. A payment between two maturities is shared between them, keeping its value and duration."""
        liabilities, longest = projection.book.expected, self.bonds.terms[-1]
        if liabilities.end > longest + MINUTE:
            why = f"The liabilities run to {liabilities.end:.4g} years, and the longest bond to {longest:.4g}."
            yield figure("matching_cost", "exact", None, note=why)
            return
        dates = Grid(np.unique(np.append(0.0, self.bonds.terms)), steps_per_year=1)
        proceeds = np.column_stack(
            [np.eye(len(dates.times))[0], *(dates.place(b, projection.curve) for b in self.bonds.instruments)]
        )
        holdings = np.linalg.lstsq(proceeds, dates.place(liabilities, projection.curve))[0].astype(float)
        holdings[abs(holdings) < 1e-11 * abs(holdings).max()] = 0
        short = [label for label, face in zip(self.bonds.labels, holdings[1:], strict=True) if face < 0]
        held = (bond for bond, face in zip(self.bonds.instruments, holdings[1:], strict=True) if face)
        moved = not all(map(dates.holds, [liabilities, *held]))
        note = notes(
            f"Needs short positions in: {listing(short, 4)}." if short else "",
            "Payments between maturities are matched in value and duration, not by date." if moved else "",
        )
        yield from self._portfolio("exact", holdings, note)

    def _cheapest_cover(self, liabilities: CashFlows) -> Vector:
        """A linear programme: cash today and bonds, of least cost, such that the cash in hand is never negative.

        With all amounts discounted at the reinvestment rate, income so far must always reach outgo so far.
        """
        from scipy.optimize import linprog

        carry, times = FlatCurve(self.reinvestment_rate, "annual"), self.bonds.times[1:]
        income = np.cumsum(self.bonds.trades[:, 1:] * carry.discount(times), axis=1).T
        income = np.column_stack([np.ones(len(times) + 1), np.vstack([np.zeros(len(self.bonds)), income])])
        outgo = np.zeros(len(income))  # The most that is owed before each next receipt.
        owed = np.cumsum(liabilities.amounts * carry.discount(liabilities.times))
        np.maximum.at(outgo, np.searchsorted(times, liabilities.times + MINUTE), owed)
        binding, scale = outgo > np.maximum.accumulate(np.append(0.0, outgo[:-1])), outgo.max()
        if not scale:
            return np.zeros(income.shape[1])
        options = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
        solved = linprog(np.append(1.0, self.prices), -income[binding], -outgo[binding] / scale, options=options)
        if not solved.success:
            raise ArithmeticError(f"the linear programme failed: {solved.message}")
        holdings: Vector = np.maximum(solved.x, 0) * scale
        return holdings

    def _portfolio(self, method: str, holdings: Vector, note: str) -> Iterator[Finding]:
        """`holdings` is cash today, then the face value of each bond."""
        prices, held = np.append(1.0, self.prices), np.flatnonzero(holdings)
        if holdings.min() >= 0 and len(bonds := np.flatnonzero(holdings[1:])) and self.bonds.bonds:
            coupons, maturities, frequencies = zip(*(self.bonds.bonds[index] for index in bonds.tolist()), strict=True)
            yield Detail(
                "holdings",
                {
                    "method": [method] * len(bonds),
                    "face": holdings[1:][bonds],
                    "coupon": [f"{100 * coupon:.10g}%" for coupon in coupons],
                    "maturity": list(maturities),
                    "frequency": list(map(str, frequencies)),
                },
            )
            if holdings[0]:
                note = notes(note, f"Beside the holdings, it needs {holdings[0]:,.2f} in cash.")
        yield figure("matching_cost", method, float(holdings @ prices), note=note)
        yield Detail(
            "matching",
            {
                "method": [method] * len(held),
                "bond": [["cash", *self.bonds.labels][index] for index in held],
                "maturity": np.append(0.0, self.bonds.terms)[held],
                "face": holdings[held],
                "price": 100 * prices[held],
                "cost": (holdings * prices)[held],
                "position": ["short" if face < 0 else "long" for face in holdings[held]],
            },
        )
