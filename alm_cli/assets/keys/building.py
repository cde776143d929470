"""The `assets` section."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.bond_sector import BondSector, HeldBonds, RolledZero
from alm_cli.assets.files import Holdings, read_holdings
from alm_cli.assets.fixed_sales import FixedSales
from alm_cli.assets.fund import BONDS, CASH, Fund
from alm_cli.assets.keys.spec import AssetsSpec, BondsSpec
from alm_cli.assets.matched import Matcher
from alm_cli.assets.strategies import BuyAndHold, ConstantMix, Strategy
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.errors import InputError, located
from alm_cli.loaders.inputs import Inputs
from alm_cli.options.contracts import WithSpread
from alm_cli.options.pricing import Pricing
from alm_cli.scenarios.risk import Stress
from alm_cli.spec.document import At

STRATEGIES: dict[str, Strategy] = {
    "constant_mix": ConstantMix,
    "glide_path": ConstantMix,
    "fixed_sales": FixedSales,
    "buy_and_hold": BuyAndHold,
}


class Assets(NamedTuple):
    fund: Fund
    strategy: Strategy
    matcher: Matcher | None = None


def read_held_bonds(spec: AssetsSpec, at: At, day: date | None, inputs: Inputs, pricing: Pricing) -> HeldBonds | None:
    if not (spec.bonds and (table := spec.bonds.holdings)):
        return None
    place = at / "bonds" / "holdings"
    holdings = inputs.read(table, place, read_holdings, table, day)
    with located(place):
        return inputs.shared(_priced, holdings, spec.bonds.credit_spread, pricing)


def _priced(held: Holdings, spread: float, pricing: Pricing) -> HeldBonds:
    """Each payment is discounted at the credit spread, and each option is priced on the rate model."""

    def book_value(times: Vector) -> Vector:
        """Bonds with coupons stand at face value. Those without grow towards it on today's forward curve."""
        faces = FlatCurve(0.0, "continuous").forward_values(held.faces, times + MINUTE, times)
        zeros = pricing.curve.forward_values(held.zeros.growing(-spread), times + MINUTE, times)
        return faces * np.exp(-spread * times) + zeros

    plain = held.plain.growing(-spread)
    options = [pricing.position(WithSpread(contract, spread), face) for contract, face in held.options]
    return HeldBonds(plain, book_value=book_value, cash=held.cash).holding(plain, options)


@dataclass(frozen=True, eq=False)
class FundBuilder:
    spec: AssetsSpec
    at: At
    curve: Curve
    stated_on: Curve
    """The curve on which the spec's values were stated: the base run's, before any shock."""
    holdings: HeldBonds | None
    warnings: list[str]

    def build(self, sectors: Iterable[str], liabilities: CashFlows) -> Assets:
        """`sectors` are all that are ever held. With no stated value, the fund is worth the liabilities."""
        spec, bonds = self.spec, None
        if spec.bonds:
            bonds = _bond_sector(spec.bonds, liabilities.growing(-spec.bonds.credit_spread), self.holdings)
        shares, value = self._repriced(*self._stated(), bonds)
        held = sorted({*sectors, *(sector for sector in shares if shares[sector])})
        fund = Fund(
            self.curve.value(liabilities) if value is None else value,
            {sector: shares.get(sector, 0) / sum(shares.values()) for sector in held},
            bonds if BONDS in held else None,
            {point.time: point.mix for point in spec.glide_path},
        )
        self._warn_if_scaled(fund)
        if not (fund.bonds and spec.bonds and spec.bonds.matched):
            return Assets(fund, STRATEGIES[spec.strategy])
        matcher = Matcher(spec.bonds.credit_spread, STRATEGIES[spec.strategy])
        if (matched := matcher.fund_for(liabilities, fund, self.curve)) is None:
            raise InputError(
                f"{self.at / 'bonds'}: the liabilities' net value is not always positive, so bonds that match them "
                "cannot be a share of these assets. Use  bonds: {duration: YEARS}  or holdings."
            )
        return Assets(*matched, matcher)

    @property
    def _is_at_own_value(self) -> bool:
        return bool(self.holdings) and not self.spec.mix and self.spec.market_value is None

    def _stated(self) -> tuple[dict[str, float], float | None]:
        """Each sector's share, on any scale, and the value of the whole."""
        spec = self.spec
        if spec.amounts is None and not self._is_at_own_value:
            return dict(spec.mix or {BONDS if spec.bonds else CASH: 1.0}), spec.market_value
        amounts = dict(spec.amounts or {})
        if self.holdings:
            amounts[BONDS] = self.curve.value(self.holdings.flows)
            amounts[CASH] = amounts.get(CASH, 0.0) + self.holdings.cash
        if not sum(amounts.values()):
            raise InputError(
                f"{self.at / 'amounts'}: they are all zero, which gives no mix. Use  market_value: 0  with a mix."
            )
        return amounts, sum(amounts.values())

    def _repriced(
        self, shares: dict[str, float], value: float | None, bonds: BondSector | None
    ) -> tuple[dict[str, float], float | None]:
        """A value that was stated on another curve moves with the bonds, if the spec says that it should."""
        if not (value and bonds and shares.get(BONDS)) or self.stated_on is self.curve or self._is_at_own_value:
            return shares, value
        if self.spec.reprice_bonds is None:
            self.warnings.append(
                f"{self.at}: the curve is shocked or changed, but the bonds keep their stated market value, so only "
                "the liabilities move. Say whether that value is from before the change, and is to be repriced.\n"
                + self.at.add("reprice_bonds: true", "reprice_bonds: false")
            )
        if not self.spec.reprice_bonds:
            return shares, value
        before = self.stated_on.value(bonds.stressed(Stress(self.stated_on)).flows)
        moved = shares | {BONDS: shares[BONDS] * (self.curve.value(bonds.flows) / before)}
        return moved, value * (sum(moved.values()) / sum(shares.values()))

    def _warn_if_scaled(self, fund: Fund) -> None:
        own_value = self.curve.value(self.holdings.flows) if self.holdings else 0.0
        share = fund.market_value * fund.weights.get(BONDS, 0)
        if own_value and abs(share / own_value - 1) > 0.01:
            self.warnings.append(
                f"{self.at}: the holdings are worth {own_value:,.0f} on the curve, and are scaled to the mix's "
                f"{share:,.0f}. To hold them as they are, give the other sectors as amounts, in place of mix and "
                "market_value."
            )


def _bond_sector(spec: BondsSpec, liabilities: CashFlows, holdings: HeldBonds | None) -> BondSector:
    if spec.duration is not None:
        return RolledZero(spec.duration)
    return holdings or HeldBonds(CashFlows.of([spec.maturity], [1.0]) if spec.maturity else liabilities)
