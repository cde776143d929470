"""The keys of `measures.matching`."""

from datetime import date
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from alm_cli.capabilities import Capability
from alm_cli.curves.curve import Curve
from alm_cli.curves.files.bond_conventions import PriceConventions
from alm_cli.curves.files.bond_prices import read_bond_prices
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError
from alm_cli.loaders.source import Source
from alm_cli.measures.duration.keys import KeyRates
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.matching.immunisation import Immunisation
from alm_cli.measures.matching.measure import Matching
from alm_cli.measures.matching.presentation import PRESENTATION
from alm_cli.measures.measure import Measure
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Rate, WholeNumber, Years
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.tables import TableOptions


class PricedBondTable(TableOptions, PriceConventions):
    """A table of the bonds that can be bought, each with its coupon, its maturity and its price per 100."""


class MatchingSpec(MeasureKeys):
    """The portfolios of bonds that match, cover or immunise the liabilities, and what each would cost."""

    key = "matching"
    example: ClassVar[Example] = {
        "bonds": [{"coupon": 0.03, "maturity": years, "frequency": 1} for years in (1, 2, 4, 7, 12, 30)]
    }
    presentation = PRESENTATION
    bonds: PricedBondTable | None = None
    """The bonds that can be bought. Those without prices are priced on the curve.

    Left out, they are the instruments that the curve was fitted to.
    """
    reinvestment_rate: Rate = 0.0
    """The annual rate that surplus cash earns until it is needed."""
    moments: Annotated[WholeNumber, Field(ge=1, le=8)] | None = None
    """Adds the cheapest portfolio that has the liabilities' present value and this many of their duration moments."""
    key_rates: KeyRates | None = None
    """Adds the cheapest portfolio with the liabilities' present value and their durations at these terms, in years."""
    cash_flow_years: Years | None = None
    """Adds the cheapest portfolio that meets the payments for this many years.

    It also has the liabilities' present value and duration.
    """

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure:
        """The measure. The curve's own instruments are repriced, so that they move with its shock and spread."""
        cure = "Use the measure duration, which gives the asset duration required."
        valuation_inputs.require(Capability.FIXED_LIABILITIES, at, cure)
        fitted = valuation_inputs.curve.for_assets
        bonds = self._available_bonds(at, valuation_inputs)
        prices = bonds.prices * fitted.fit.discount(np.array([bonds.settlement]))
        if not self.bonds:
            price_changes = [fitted.curve.value(bond) - fitted.fit.value(bond) for bond in bonds.instruments]
            prices = prices + price_changes

        immunising_keys = self.keys_set("moments", "key_rates", "cash_flow_years")
        if immunising_keys and not bonds.bonds:
            cure = at.cure_by_adding("bonds: bonds.csv")
            raise InputError(f"{at / immunising_keys[0]}: it chooses from a list of bonds.\n{cure}")
        immunisation = Immunisation(self.moments, self.key_rates or (), self.cash_flow_years)
        return Matching(bonds, prices, self.reinvestment_rate, immunisation)

    def _available_bonds(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Quotes:
        """The spec's table of bonds, or else the instruments that the curve was fitted to."""
        fitted = valuation_inputs.curve.for_assets
        if self.bonds:
            return valuation_inputs.reader.read(
                self.bonds, at / "bonds", _read_bonds, self.bonds, valuation_inputs.valuation_date, fitted.curve
            )
        if not fitted.quotes:
            cure = at.cure_by_adding("bonds: bonds.csv")
            raise InputError(f"{at}: a flat curve has no instruments to match with.\n{cure}")
        if fitted.quotes.kind == "bond_prices":
            return fitted.quotes
        return fitted.quotes.until(fitted.extrapolated_from or np.inf)


def _read_bonds(source: Source, table: PricedBondTable, valuation_date: date | None, curve: Curve) -> Quotes:
    return read_bond_prices(source, table, valuation_date, curve=curve).quotes
