"""The standard formula's market module (Regulation 2015/35, articles 164 to 188)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil, hypot, sqrt
from typing import Literal

import numpy as np

from alm_cli.assets.bond_sector import Listing
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.curves.curve import Curve
from alm_cli.curves.shocks import Regime, ShockedCurve
from alm_cli.measures.solvency.rules import SECTOR_CHARGES, UNRATED_STEP, Rule
from alm_cli.scenarios.credit.ratings import GOVERNMENT, GRADES, grade_of
from alm_cli.scenarios.stress import Stress

Direction = Literal["up", "down"]
_CURRENCY_SHOCK, _AMONG_EQUITIES = 0.25, 0.75
_UNRATED_AS = 5
"""The step that an unrated bond has in its issuer's average."""


@dataclass(frozen=True, eq=False)
class MarketRisk:
    regime: Regime
    rules: Mapping[str, Rule]
    basic_curve: Curve
    """The curve on which the shocks to interest rates are sized."""
    sectors: Mapping[str, str]
    """Each sector's class."""
    rating: str
    """The rating of the bonds that have none of their own."""
    symmetric_adjustment: float

    def charges(self, sheet: BalanceSheet, negligible: float) -> tuple[dict[str, float], Direction]:
        """The module's parts, and the direction in which interest rates hurt more."""
        today = sheet.value().excess_of_assets

        def loss(stress: Stress) -> float:
            fall = today - sheet.stressed(stress).value().excess_of_assets
            return fall if fall > negligible else 0.0

        up = loss(self._interest_shock(sheet, "up"))
        down = loss(self._interest_shock(sheet, "down"))
        type_1, type_2, buildings = (loss(self._sector_shock(kind)) for kind in SECTOR_CHARGES)
        currency = sum(
            max(loss(Stress(currencies={code: side * _CURRENCY_SHOCK})) for side in (1, -1))
            for code in sheet.currencies
        )
        bonds = sheet.bonds
        charges = {
            "interest": max(up, down),
            "equity": sqrt(type_1**2 + type_2**2 + 2 * _AMONG_EQUITIES * type_1 * type_2),
            "property": buildings,
            "spread": self._spread(bonds) if bonds else 0.0,
            "concentration": self._concentration(bonds, sheet.fund.market_value) if bonds else 0.0,
            "currency": currency,
        }
        return charges, "up" if up > down else "down"

    def _interest_shock(self, sheet: BalanceSheet, direction: Direction) -> Stress:
        table = dict(self.rules["interest"].columns)
        return Stress(curve=ShockedCurve(sheet.market.curve, self.basic_curve, direction, self.regime, table))

    def _sector_shock(self, kind: str) -> Stress:
        fall = SECTOR_CHARGES[kind] + (0 if kind == "property" else self.symmetric_adjustment)
        return Stress(sectors={sector: -fall for sector, own in self.sectors.items() if own == kind})

    def _steps(self, bonds: Listing) -> dict[int, int]:
        """The credit quality step of each bond that is charged, by its place in the list."""
        ratings = (own or self.rating for own in bonds.ratings)
        return {
            place: GRADES.index(grade_of(rating)) if grade_of(rating) in GRADES else UNRATED_STEP
            for place, rating in enumerate(ratings)
            if rating != GOVERNMENT and bonds.values[place] > 0
        }

    def _spread(self, bonds: Listing) -> float:
        """The charge for spread risk (article 176). A duration counts as at least one year."""
        table = self.rules["spread"].columns
        total = 0.0
        for place, step in self._steps(bonds).items():
            duration = max(bonds.durations[place], 1)
            row = np.flatnonzero((table["step"] == step) & (table["duration_above"] < duration))[-1]
            share = table["charge"][row] + table["per_year"][row] * (duration - table["duration_above"][row])
            total += bonds.values[place] * min(share, 1)
        return total

    def _concentration(self, bonds: Listing, assets: float) -> float:
        """The charge for concentration (articles 182 to 186). An issuer's step is its bonds' mean, rounded up."""
        table = self.rules["concentration"].columns
        by_issuer = defaultdict(list)
        for place, step in self._steps(bonds).items():
            if issuer := bonds.issuers[place]:
                by_issuer[issuer].append((bonds.values[place], _UNRATED_AS if step == UNRATED_STEP else step))
        charges = []
        for values, steps in (np.array(held).T for held in by_issuer.values()):
            mean_step = ceil(values @ steps / values.sum() - 1e-9)
            row = np.searchsorted(table["step"], mean_step, side="right") - 1
            excess = max(values.sum() - table["threshold"][row] * assets, 0)
            charges.append(table["charge"][row] * excess)
        return hypot(*charges)
