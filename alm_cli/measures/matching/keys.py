"""`measures.matching`."""

from datetime import date
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from alm_cli.capabilities import Capability
from alm_cli.curves.curve import Curve
from alm_cli.curves.files.bond_prices import read_bond_prices
from alm_cli.curves.keys.bonds import PriceConventions
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError
from alm_cli.loaders.source import Source
from alm_cli.measures.duration.keys import KeyRates
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.matching.immunisation import Immunisation
from alm_cli.measures.matching.measure import Matching
from alm_cli.measures.matching.presentation import PRESENTATION
from alm_cli.measures.measure import Measure
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Rate, Whole, Years
from alm_cli.spec.tables import Table


class PricedBondTable(Table, PriceConventions):
    """Bonds that can be bought: coupon, maturity and price per 100."""


class MatchingSpec(MeasureKeys):
    key = "matching"
    example: ClassVar[Example] = {
        "bonds": [{"coupon": 0.03, "maturity": years, "frequency": 1} for years in (1, 2, 4, 7, 12, 30)]
    }
    presentation = PRESENTATION
    bonds: PricedBondTable | None = None
    """By default, the instruments that the curve was fitted to. Bonds without prices are priced on the curve."""
    reinvestment_rate: Rate = 0.0
    """Annual: what surplus cash earns until it is needed."""
    moments: Annotated[Whole, Field(ge=1, le=8)] | None = None
    """Match the present value and this many duration moments."""
    key_rates: KeyRates | None = None
    """Match the present value and the durations at these terms."""
    cash_flow_years: Years | None = None
    """Cover the payments for this long, and match the present value and duration."""

    def build(self, at: At, subject: Subject) -> Measure:
        """The curve's own instruments are repriced, so that they move with its shock and spread."""
        cure = "Use the measure duration, which gives the asset duration required."
        subject.require(Capability.FIXED_LIABILITIES, at, cure)
        fitted, bonds = subject.curve.market, self._bonds(at, subject)
        prices = bonds.prices * fitted.fit.discount(np.array([bonds.settlement]))
        if not self.bonds:
            prices = prices + [fitted.curve.value(bond) - fitted.fit.value(bond) for bond in bonds.instruments]
        conditions = self.given("moments", "key_rates", "cash_flow_years")
        if conditions and not bonds.bonds:
            raise InputError(f"{at / conditions[0]}: it chooses from a list of bonds.\n" + at.add("bonds: bonds.csv"))
        immunisation = Immunisation(self.moments, self.key_rates or (), self.cash_flow_years)
        return Matching(bonds, prices, self.reinvestment_rate, immunisation)

    def _bonds(self, at: At, subject: Subject) -> Quotes:
        fitted, table = subject.curve.market, self.bonds
        if table:
            return subject.inputs.read(table, at / "bonds", _read_bonds, table, subject.day, fitted.curve)
        if not fitted.quotes:
            raise InputError(f"{at}: a flat curve has no instruments to match with.\n" + at.add("bonds: bonds.csv"))
        if fitted.quotes.kind == "bond_prices":
            return fitted.quotes
        return fitted.quotes.until(fitted.market_end or np.inf)


def _read_bonds(source: Source, table: PricedBondTable, day: date | None, curve: Curve) -> Quotes:
    return read_bond_prices(source, table, day, curve=curve).quotes
