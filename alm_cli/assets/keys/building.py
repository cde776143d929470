"""The `assets` section."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from alm_cli.assets.bond_sector import BondSector, HeldBonds, RolledZero
from alm_cli.assets.fixed_sales import FixedSales
from alm_cli.assets.fund import BONDS, CASH, Fund
from alm_cli.assets.keys.spec import AssetsSpec, BondsSpec
from alm_cli.assets.matched import Matcher
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.sector import Portfolio
from alm_cli.assets.strategies import BuyAndHold, ConstantMix, Strategy
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError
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


@dataclass(frozen=True, eq=False)
class FundBuilder:
    spec: AssetsSpec
    at: At
    curve: Curve
    stated_on: Curve | None
    """That of the market in which the spec's values were stated, if it is not this run's."""
    holdings: BondSector | None
    spreads_move: bool
    warnings: list[str]

    def build(self, sectors: Iterable[str], liabilities: CashFlows) -> Assets:
        """`sectors` are all that are ever held. With no stated value, the fund is worth the liabilities."""
        spec, bonds = self.spec, None
        if spec.bonds:
            bonds = self._bond_sector(spec.bonds, liabilities)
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
        matcher = Matcher(self._buyer(spec.bonds), STRATEGIES[spec.strategy])
        if (matched := matcher.fund_for(liabilities, fund, self.curve)) is None:
            raise InputError(
                f"{self.at / 'bonds'}: the liabilities' net value is not always positive, so bonds that match them "
                "cannot be a share of these assets. Use  bonds: {duration: YEARS}  or holdings."
            )
        return Assets(*matched, matcher)

    def _bond_sector(self, spec: BondsSpec, liabilities: CashFlows) -> BondSector:
        if spec.duration is not None:
            return RolledZero(spec.duration, spec.credit_spread)
        if spec.maturity:
            zero = CashFlows.of([spec.maturity], [1.0])
            return self._buyer(spec)(zero) if self.spreads_move and spec.credit_spread else HeldBonds(zero)
        return self.holdings or self._buyer(spec)(liabilities)

    def _buyer(self, spec: BondsSpec) -> Callable[[CashFlows], BondSector]:
        return partial(_promising, spec.credit_spread, self.curve if self.spreads_move else None)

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
        if not (value and bonds and shares.get(BONDS)) or self.stated_on is None or self._is_at_own_value:
            return shares, value
        if self.spec.reprice_bonds is None:
            self.warnings.append(
                f"{self.at}: the market is shocked or changed, but the bonds keep their stated market value, so only "
                "the liabilities move. Say whether that value is from before the change, and is to be repriced.\n"
                + self.at.add("reprice_bonds: true", "reprice_bonds: false")
            )
        if not self.spec.reprice_bonds:
            return shares, value
        before = bonds.value_as_stated(self.stated_on)
        moved = shares | {BONDS: shares[BONDS] * (self.curve.value(bonds.flows) / before)}
        return moved, value * (sum(moved.values()) / sum(shares.values()))

    def _warn_if_scaled(self, fund: Fund) -> None:
        own_value = self.curve.value(self.holdings.flows) if self.holdings else 0.0
        share = fund.market_value * fund.weights.get(BONDS, 0)
        if own_value and abs(share / own_value - 1) > 0.01:
            self.warnings.append(
                f"{self.at}: the holdings are worth {own_value:,.0f}, and are scaled to the mix's "
                f"{share:,.0f}. To hold them as they are, give the other sectors as amounts, in place of mix and "
                "market_value."
            )


def _promising(spread: float, curve: Curve | None, flows: CashFlows) -> BondSector:
    """Bonds that promise these payments. Given a curve, their spread can move."""
    if curve and spread:
        return Portfolio([Bond(flows, spread)], curve, common_spread=spread)
    return HeldBonds(flows.growing(-spread))
