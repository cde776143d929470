"""The bonds that match the liabilities exactly (Taylor 1990, section 4.1), and the cheapest that cover or immunise."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import FlatCurve
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import listing
from alm_cli.findings import Detail, Finding, figure, notes
from alm_cli.measures.matching.cover import cheapest_cover
from alm_cli.measures.matching.immunisation import Condition, Immunisation, cheapest_portfolio
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True, eq=False)
class Matching(Measure):
    """The cost and contents of each matching portfolio.

    A portfolio's holdings are a vector of the cash today, followed by the face value of each bond.
    """

    bonds: Quotes
    bond_prices: Vector
    """Today's cost of 1 of each bond's face value."""
    reinvestment_rate: float
    """The annual rate that surplus cash earns until it is needed."""
    immunisation: Immunisation

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The exact match, the cheapest long-only cover, and each immunised portfolio that is asked for."""
        liabilities = projection.book.expected
        reinvestment_curve = FlatCurve(self.reinvestment_rate, "annual")
        yield from self._exact_match(projection)

        cover = cheapest_cover(self.bonds, self._prices, liabilities, reinvestment_curve)
        yield from self._report_portfolio("long_only", cover)

        for method, conditions in self.immunisation.conditions(liabilities, projection.curve, reinvestment_curve):
            # Only payments on given dates call for cash. For the other methods it pays nothing, so none is held.
            cash = CashFlows.of([0.0], [1.0 if method == "horizon" else 0.0])
            result = cheapest_portfolio(conditions, [cash, *self.bonds.instruments], self._prices, liabilities)
            if isinstance(result, Condition):
                why = f"No long-only holding of these bonds also matches {result.name}. Add longer or shorter bonds."
                yield figure("matching_cost", method, None, note=why)
            else:
                yield from self._report_portfolio(method, result)

    @property
    def _prices(self) -> Vector:
        """The price of 1 of cash, and of 1 of each bond's face value."""
        return np.append(1.0, self.bond_prices)

    def _exact_match(self, projection: Projection) -> Iterator[Finding]:
        """The portfolio that pays just what the liabilities do (Taylor 1990, eq. 4.1.6).

            proceeds @ holdings = liabilities

        The matrix of proceeds has a row for today and for each maturity. A payment between two maturities is shared
        between them, keeping its value and duration.
        """
        liabilities = projection.book.expected
        longest_term = self.bonds.terms[-1]
        if liabilities.end > longest_term + MINUTE:
            why = f"The liabilities run to {liabilities.end:.4g} years, and the longest bond to {longest_term:.4g}."
            yield figure("matching_cost", "exact", None, note=why)
            return

        maturities = Grid(np.unique(np.append(0.0, self.bonds.terms)), steps_per_year=1)
        cash_proceeds = np.zeros(len(maturities.times))
        cash_proceeds[0] = 1
        bond_proceeds = [maturities.place(bond, projection.curve) for bond in self.bonds.instruments]
        proceeds = np.column_stack([cash_proceeds, *bond_proceeds])
        outgo = maturities.place(liabilities, projection.curve)
        holdings = np.linalg.lstsq(proceeds, outgo)[0].astype(float)
        holdings[abs(holdings) < 1e-11 * abs(holdings).max()] = 0

        faces = holdings[1:]
        short_labels = [label for label, face in zip(self.bonds.labels, faces, strict=True) if face < 0]
        bonds_held = [bond for bond, face in zip(self.bonds.instruments, faces, strict=True) if face]
        is_matched_by_date = all(maturities.has_point_for_every_payment(flows) for flows in (liabilities, *bonds_held))
        note = notes(
            f"Needs short positions in: {listing(short_labels, 4)}." if short_labels else "",
            "" if is_matched_by_date else "Payments between maturities are matched in value and duration, not by date.",
        )
        yield from self._report_portfolio("exact", holdings, note)

    def _report_portfolio(self, method: str, holdings: Vector, note: str = "") -> Iterator[Finding]:
        """A portfolio's cost and contents. One of real bonds with no short position is also written for a spec."""
        cash = holdings[0]
        faces = holdings[1:]
        bonds_held = np.flatnonzero(faces)
        if holdings.min() >= 0 and len(bonds_held) and self.bonds.bonds:
            yield self._holdings_table(method, faces, bonds_held)
            if cash:
                note = notes(note, f"Beside the holdings, it needs {cash:,.2f} in cash.")
        yield figure("matching_cost", method, float(holdings @ self._prices), note=note)
        yield self._matching_table(method, holdings)

    def _holdings_table(self, method: str, faces: Vector, bonds_held: Indices) -> Detail:
        """The bonds held, in the form that `assets.bonds.holdings` reads."""
        terms_by_bond = [self.bonds.bonds[index] for index in bonds_held.tolist()]
        coupons, maturities, frequencies = zip(*terms_by_bond, strict=True)
        return Detail(
            "holdings",
            {
                "method": [method] * len(bonds_held),
                "face": faces[bonds_held],
                "coupon": [f"{100 * coupon:.10g}%" for coupon in coupons],
                "maturity": list(maturities),
                "frequency": [str(frequency) for frequency in frequencies],
            },
        )

    def _matching_table(self, method: str, holdings: Vector) -> Detail:
        """Each position in a portfolio, cash included, with its price per 100 and its cost."""
        held = np.flatnonzero(holdings)
        labels = ["cash", *self.bonds.labels]
        return Detail(
            "matching",
            {
                "method": [method] * len(held),
                "bond": [labels[index] for index in held],
                "maturity": np.append(0.0, self.bonds.terms)[held],
                "face": holdings[held],
                "price": 100 * self._prices[held],
                "cost": holdings[held] * self._prices[held],
                "position": ["short" if face < 0 else "long" for face in holdings[held]],
            },
        )
