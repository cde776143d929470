"""The market risk module (Regulation 2015/35, articles 164 to 188)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import sqrt

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.curves.adjustments import with_annual_rates_moved
from alm_cli.curves.shocks import Direction, InterestShock, QuotedCurves, Regime
from alm_cli.liabilities.basis import VolatilityAdjustment
from alm_cli.measures.solvency.standard_formula.bond_exposures import BondAssumptions, BondExposure
from alm_cli.measures.solvency.standard_formula.concentration_risk import concentration_risk
from alm_cli.measures.solvency.standard_formula.parameters import SECTOR_SHOCKS
from alm_cli.measures.solvency.standard_formula.rules import Rule
from alm_cli.measures.solvency.standard_formula.spread_risk import spread_risk
from alm_cli.scenarios.stress import Stress

_CURRENCY_SHOCK = 0.25
_EQUITY_TYPES_CORRELATION = 0.75

_Loss = Callable[[BalanceSheet], float]
"""Gives the loss in own funds from today's balance sheet to a shocked one."""


@dataclass(frozen=True, eq=False)
class MarketRisk:
    """Works out the sub-modules of market risk for a balance sheet."""

    regime: Regime
    rules: Mapping[str, Rule]
    curves: Mapping[str | None, QuotedCurves]
    """Each currency's market curves, on which its interest rate shocks are sized. None is the spec's own currency."""
    sector_classes: Mapping[str, str]
    """Each sector's class: type 1 equity, type 2 equity or property."""
    symmetric_adjustment: float
    """The amount added to the equity shocks (article 172)."""
    bond_assumptions: BondAssumptions

    def charges(
        self, sheet: BalanceSheet, bonds: Sequence[BondExposure], negligible: float
    ) -> tuple[dict[str, float], Direction]:
        """The charge for each sub-module, and the direction in which interest rates hurt more.

        A shock's loss is the fall in the assets less the best estimate. A gain, or a negligible loss, counts as zero.
        """
        excess_today = sheet.value().excess_of_assets

        def loss_in(shocked_sheet: BalanceSheet) -> float:
            fall = excess_today - shocked_sheet.value().excess_of_assets
            return fall if fall > negligible else 0.0

        loss_if_rates_rise = self._interest_rate_risk(sheet, "up", loss_in)
        loss_if_rates_fall = self._interest_rate_risk(sheet, "down", loss_in)
        other_investments = sum(value for sector, value in sheet.fund.amounts.items() if sector not in (BONDS, CASH))
        charges = {
            "interest": max(loss_if_rates_rise, loss_if_rates_fall),
            "equity": self._equity_risk(sheet, loss_in),
            "property": self._property_risk(sheet, loss_in),
            "spread": spread_risk(bonds, self.rules, self.bond_assumptions),
            "concentration": concentration_risk(bonds, other_investments, self.rules),
            "currency": _currency_risk(sheet, loss_in),
        }
        direction: Direction = "up" if loss_if_rates_rise > loss_if_rates_fall else "down"
        return charges, direction

    def _interest_rate_risk(self, sheet: BalanceSheet, direction: Direction, loss_in: _Loss) -> float:
        """The loss if rates rise (article 166) or fall (article 167), summed over the currencies.

        Each currency is shocked by itself, and a gain in one does not offset a loss in another (article 165).
        """
        currencies = (None, *sheet.currencies)
        shocked_sheets = (self._with_shocked_rates(sheet, currency, direction) for currency in currencies)
        return sum(loss_in(shocked_sheet) for shocked_sheet in shocked_sheets)

    def _with_shocked_rates(self, sheet: BalanceSheet, currency: str | None, direction: Direction) -> BalanceSheet:
        """The sheet once one currency's rates have been shocked. Any spread on its curve is held."""
        shock = InterestShock(direction, self.regime, self.rules["interest"].columns)
        basic, adjusted = self.curves[currency]
        shocked_basic = shock.applied_to(basic.curve, basic)
        asset_curve = with_annual_rates_moved(sheet.market.curve_of(currency), basic.curve, shocked_basic)

        volatility_adjustment = sheet.basis.adjustment(currency)
        if volatility_adjustment:
            shocked_adjusted = shock.applied_to(adjusted, basic)
            liability_curve = with_annual_rates_moved(volatility_adjustment.adjusted, adjusted, shocked_adjusted)
            basis = sheet.basis.with_adjustment(VolatilityAdjustment(currency, liability_curve, asset_curve))
            sheet = replace(sheet, basis=basis)
        return sheet.stressed(Stress(curves_by_currency={currency: asset_curve}))

    def _equity_risk(self, sheet: BalanceSheet, loss_in: _Loss) -> float:
        """The charge for equity risk (articles 168 and 169)."""
        type_1 = loss_in(self._with_shocked_sectors(sheet, "equity_type_1", self.symmetric_adjustment))
        type_2 = loss_in(self._with_shocked_sectors(sheet, "equity_type_2", self.symmetric_adjustment))
        return sqrt(type_1**2 + type_2**2 + 2 * _EQUITY_TYPES_CORRELATION * type_1 * type_2)

    def _property_risk(self, sheet: BalanceSheet, loss_in: _Loss) -> float:
        """The charge for property risk (article 174)."""
        return loss_in(self._with_shocked_sectors(sheet, "property"))

    def _with_shocked_sectors(self, sheet: BalanceSheet, shocked_class: str, adjustment: float = 0.0) -> BalanceSheet:
        fall = SECTOR_SHOCKS[shocked_class] + adjustment
        sectors = [sector for sector, sector_class in self.sector_classes.items() if sector_class == shocked_class]
        return sheet.stressed(Stress(sectors=dict.fromkeys(sectors, -fall)))


def _currency_risk(sheet: BalanceSheet, loss_in: _Loss) -> float:
    """The charge for currency risk (article 188): the worse of a rise and a fall, summed over foreign currencies."""
    charges = []
    for currency in sheet.currencies:
        loss_if_it_rises = loss_in(sheet.stressed(Stress(currencies={currency: _CURRENCY_SHOCK})))
        loss_if_it_falls = loss_in(sheet.stressed(Stress(currencies={currency: -_CURRENCY_SHOCK})))
        charges.append(max(loss_if_it_rises, loss_if_it_falls))
    return sum(charges)
