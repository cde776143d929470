"""The `assets` section."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.fixed_sales import FixedSales
from alm_cli.assets.fund import BONDS, CASH, LEAST_BACKING, Fund
from alm_cli.assets.keys.holdings import Holdings
from alm_cli.assets.keys.spec import AssetsSpec, BondsSpec
from alm_cli.assets.matched import Matcher
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.sector import Portfolio
from alm_cli.assets.rolled import RolledZero
from alm_cli.assets.strategies import BuyAndHold, ConstantMix, Strategy
from alm_cli.cash_flows import CashFlows
from alm_cli.errors import InputError
from alm_cli.scenarios.market_state import MarketState
from alm_cli.spec.document import At

STRATEGIES: dict[str, Strategy] = {
    "constant_mix": ConstantMix,
    "glide_path": ConstantMix,
    "fixed_sales": FixedSales,
    "buy_and_hold": BuyAndHold,
}
_STEADY_BACKING = 0.25
"""With less than this share of their notional amount beside them, rebalancing changes the size of swaps greatly."""


class Assets(NamedTuple):
    fund: Fund
    strategy: Strategy
    matcher: Matcher | None = None


@dataclass(frozen=True, eq=False)
class FundBuilder:
    spec: AssetsSpec
    at: At
    market: MarketState
    stated_in: MarketState | None
    """The market in which the spec's values were stated, if it is not this run's."""
    holdings: Holdings | None
    spreads_move: bool
    warnings: list[str]

    def build(self, sectors: Iterable[str], liabilities: CashFlows, central_estimate: float) -> Assets:
        """`sectors` are all that are ever held. With no stated value, the fund is worth the central estimate."""
        strategy = STRATEGIES[self.spec.strategy]
        fund = self._repriced(self._stated(sectors, self._bond_sector(liabilities), central_estimate))
        self._warn_if_scaled(fund)
        fund = fund.backing_its_swaps(self.market.curve)
        self._check_backing(fund, strategy)
        if not (fund.bonds and self.spec.bonds and self.spec.bonds.matched):
            return Assets(fund, strategy)
        matcher = Matcher(self._buyer(self.spec.bonds), strategy)
        matched = matcher.fund_for(liabilities, fund, self.market.curve)
        if matched is None:
            raise InputError(
                f"{self.at / 'bonds'}: the liabilities' net value is not always positive, so bonds that match them "
                "cannot be a share of these assets. Use  bonds: {duration: YEARS}  or holdings."
            )
        return Assets(*matched, matcher)

    def _bond_sector(self, liabilities: CashFlows) -> BondSector | None:
        spec = self.spec.bonds
        if spec is None:
            return None
        if spec.duration is not None:
            return RolledZero(spec.duration, spec.credit_spread)
        if spec.maturity:
            return self._buyer(spec)(CashFlows.of([spec.maturity], [1.0]))
        return self.holdings.bonds if self.holdings else self._buyer(spec)(liabilities)

    def _buyer(self, spec: BondsSpec) -> Callable[[CashFlows], BondSector]:
        return partial(_promising, spec.credit_spread, self.spreads_move)

    @property
    def _is_at_own_value(self) -> bool:
        return bool(self.holdings) and not self.spec.mix and self.spec.market_value is None

    @property
    def states_a_value(self) -> bool:
        return self._is_at_own_value or self.spec.market_value is not None or self.spec.amounts is not None

    def _stated(self, sectors: Iterable[str], bonds: BondSector | None, central_estimate: float) -> Fund:
        """The fund with the shares and the value that the spec gives it."""
        spec = self.spec
        if spec.amounts is None and not self._is_at_own_value:
            shares = dict(spec.mix or {BONDS if spec.bonds else CASH: 1.0})
            value = central_estimate if spec.market_value is None else spec.market_value
        else:
            shares = self._amounts()
            value = sum(shares.values())
        held = sorted({*sectors, *(sector for sector in shares if shares[sector])})
        return Fund(
            value,
            {sector: shares.get(sector, 0) / sum(shares.values()) for sector in held},
            bonds if BONDS in held else None,
            {point.time: point.mix for point in spec.glide_path},
            keeps_its_mix=bool(spec.mix),
        )

    def _amounts(self) -> dict[str, float]:
        amounts = dict(self.spec.amounts or {})
        if self.holdings:
            amounts[BONDS] = self.market.curve.value(self.holdings.bonds.flows)
            amounts[CASH] = amounts.get(CASH, 0.0) + self.holdings.cash
        notional = self.holdings.bonds.swap_notional if self.holdings else 0.0
        if notional and sum(amounts.values()) < LEAST_BACKING * notional:
            raise self._too_little_backing(sum(amounts.values()), notional, "the assets are")
        if not sum(amounts.values()):
            raise InputError(
                f"{self.at / 'amounts'}: they are all zero, which gives no mix. Use  market_value: 0  with a mix."
            )
        return amounts

    def _repriced(self, fund: Fund) -> Fund:
        """A value that was stated in another market moves with the bonds, if the spec says that it should."""
        if not (self.stated_in and self.states_a_value and fund.bonds) or self._is_at_own_value:
            return fund
        if not fund.amounts[BONDS]:
            return fund
        if self.spec.reprice_bonds is None:
            self.warnings.append(
                f"{self.at}: the market is shocked or changed, but the bonds keep their stated market value, so only "
                "the liabilities move. Say whether that value is from before the change, and is to be repriced.\n"
                + self.at.add("reprice_bonds: true", "reprice_bonds: false")
            )
        if not self.spec.reprice_bonds:
            return fund
        as_stated = replace(fund, bonds=fund.bonds.repriced(self.stated_in))
        return as_stated.with_bonds(fund.bonds, self.stated_in.curve, self.market.curve)

    def _warn_if_scaled(self, fund: Fund) -> None:
        own_value = self.market.curve.value(self.holdings.bonds.flows) if self.holdings else 0.0
        share = fund.amounts.get(BONDS, 0.0)
        if own_value and not self._is_at_own_value and abs(share / own_value - 1) > 0.01:
            self.warnings.append(
                f"{self.at}: the holdings are worth {own_value:,.0f}, and are scaled to the mix's "
                f"{share:,.0f}. To hold them as they are, give the other sectors as amounts, in place of mix and "
                "market_value."
            )

    def _check_backing(self, fund: Fund, strategy: Strategy) -> None:
        """A strategy that trades takes swaps and their backing as one sector, which must then be well above nil."""
        if not (fund.bonds and fund.has_swaps):
            return
        value = self.market.curve.value(fund.bonds.flows)
        notional = fund.bonds.swap_notional
        borrowed = min(fund.amounts.get(CASH, 0.0), 0.0)
        if (strategy.sells and borrowed) or value < (1 - 1e-9) * LEAST_BACKING * notional:
            raise self._too_little_backing(value + borrowed, notional, "the holdings are")
        if strategy.sells and self.holdings and self.holdings.lends_by_default:
            self.warnings.append(
                f"{self.at}: beside a swap, however small, what the bonds pay is lent as cash. With no swap it would "
                "buy more of the same bonds. That can move simulated figures by a tenth. Say which is meant.\n"
                + (self.at / "bonds" / "holdings").add("proceeds: reinvested", "proceeds: cash")
            )
        if strategy.sells and fund.has_several_sectors and value < _STEADY_BACKING * notional:
            self.warnings.append(
                f"{self.at}: swaps on {notional:,.0f} have only {value:,.0f} of bonds and cash beside them, so "
                f"{self.spec.strategy} trades them heavily as their value moves. For a hedge that keeps its size:\n"
                + self.at.add("strategy: buy_and_hold")
            )

    def _too_little_backing(self, value: float, notional: float, subject: str) -> InputError:
        return InputError(
            f"{self.at / 'bonds' / 'holdings'}: {subject} worth {value:,.2f}, which is too little to carry swaps on "
            f"{notional:,.2f} as one sector. List the cash or bonds that back the swaps among the holdings, with a row "
            "such as {name: cash, face: AMOUNT}; or give the other assets as amounts, with  strategy: buy_and_hold"
        )


def _promising(spread: float, spreads_move: bool, flows: CashFlows) -> BondSector:
    """Bonds of many issuers that promise these payments."""
    return Portfolio([Bond(flows, spread)], common_spread=spread, is_plain=not (spread and spreads_move))
