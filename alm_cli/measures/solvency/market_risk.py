"""The standard formula's market module (Regulation 2015/35, articles 164 to 188)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import sqrt

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.curves.adjustments import moved_annually
from alm_cli.curves.shocks import Direction, InterestShock, QuotedCurves, Regime
from alm_cli.liabilities.basis import VolatilityAdjustment
from alm_cli.measures.solvency.bond_risk import BondRisk, Exposure
from alm_cli.measures.solvency.rules import SECTOR_CHARGES, Rule
from alm_cli.scenarios.stress import Stress

_CURRENCY_SHOCK, _AMONG_EQUITIES = 0.25, 0.75


@dataclass(frozen=True, eq=False)
class MarketRisk:
    regime: Regime
    rules: Mapping[str, Rule]
    curves: Mapping[str | None, QuotedCurves]
    """By currency, the curves on which the shocks to interest rates are sized. None is the spec's own."""
    sectors: Mapping[str, str]
    """Each sector's class."""
    symmetric_adjustment: float
    bond_risk: BondRisk

    def charges(
        self, sheet: BalanceSheet, bonds: Sequence[Exposure], negligible: float
    ) -> tuple[dict[str, float], Direction]:
        """The module's parts, and the direction in which interest rates hurt more."""
        today = sheet.value().excess_of_assets

        def loss(stressed: BalanceSheet) -> float:
            fall = today - stressed.value().excess_of_assets
            return fall if fall > negligible else 0.0

        def interest(direction: Direction) -> float:
            """A gain in one currency does not offset a loss in another (article 165)."""
            return sum(loss(self._at_shocked_rates(sheet, code, direction)) for code in (None, *sheet.currencies))

        up = interest("up")
        down = interest("down")
        type_1, type_2, buildings = (loss(sheet.stressed(self._sector_shock(kind))) for kind in SECTOR_CHARGES)
        currency = sum(
            max(loss(sheet.stressed(Stress(currencies={code: side * _CURRENCY_SHOCK}))) for side in (1, -1))
            for code in sheet.currencies
        )
        other_investments = sum(value for sector, value in sheet.fund.amounts.items() if sector not in (BONDS, CASH))
        charges = {
            "interest": max(up, down),
            "equity": sqrt(type_1**2 + type_2**2 + 2 * _AMONG_EQUITIES * type_1 * type_2),
            "property": buildings,
            "spread": self.bond_risk.spread(bonds),
            "concentration": self.bond_risk.concentration(bonds, other_investments),
            "currency": currency,
        }
        return charges, "up" if up > down else "down"

    def _at_shocked_rates(self, sheet: BalanceSheet, currency: str | None, direction: Direction) -> BalanceSheet:
        """The sheet once one currency's rates have been shocked. Any spread on its curve is held."""
        shock = InterestShock(direction, self.regime, self.rules["interest"].columns)
        basic, adjusted = self.curves[currency]
        curve = moved_annually(sheet.market.curve_of(currency), basic.curve, shock.applied_to(basic.curve, basic))
        if adjustment := sheet.basis.adjustment(currency):
            with_adjustment = moved_annually(adjustment.adjusted, adjusted, shock.applied_to(adjusted, basic))
            basis = sheet.basis.with_adjustment(VolatilityAdjustment(currency, with_adjustment, curve))
            sheet = replace(sheet, basis=basis)
        return sheet.stressed(Stress(own_curves={currency: curve}))

    def _sector_shock(self, kind: str) -> Stress:
        fall = SECTOR_CHARGES[kind] + (0 if kind == "property" else self.symmetric_adjustment)
        return Stress(sectors={sector: -fall for sector, own in self.sectors.items() if own == kind})
