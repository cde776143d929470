"""Building the fund that the `assets` section describes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.cash_flow_matching import CashFlowMatcher
from alm_cli.assets.constant_duration import ConstantDurationFund
from alm_cli.assets.fixed_sales import FixedSales
from alm_cli.assets.fund import BONDS, CASH, LEAST_BACKING, Fund
from alm_cli.assets.keys.pricing import PricedHoldings
from alm_cli.assets.keys.spec import AssetsSpec, BondsSpec
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.portfolio import BondPortfolio
from alm_cli.assets.strategies import BuyAndHold, ConstantMix, Strategy
from alm_cli.cash_flows import CashFlows
from alm_cli.errors import InputError
from alm_cli.scenarios.market_state import MarketState
from alm_cli.spec.nodes import KeyPath

STRATEGIES: dict[str, Strategy] = {
    "constant_mix": ConstantMix,
    "glide_path": ConstantMix,
    "fixed_sales": FixedSales,
    "buy_and_hold": BuyAndHold,
}
_STEADY_BACKING = 0.25
"""The backing, as a share of derivatives' notional amount, below which rebalancing changes their size greatly."""
_LARGEST_SILENT_SCALING = 0.01
_ROUNDING_ERROR = 1e-9


class Assets(NamedTuple):
    """A run's fund and its strategy. There is a matcher if the bonds are to match the liabilities."""

    fund: Fund
    strategy: Strategy
    matcher: CashFlowMatcher | None = None


@dataclass(frozen=True, eq=False)
class FundBuilder:
    """The builder of one run's fund, from the `assets` section and the run's market."""

    spec: AssetsSpec
    at: KeyPath
    market: MarketState
    stated_market: MarketState | None
    """The market in which the spec's values were stated, if it is not this run's."""
    holdings: PricedHoldings | None
    spreads_move: bool
    warnings: list[str]

    def build(self, sectors: Iterable[str], liabilities: CashFlows, central_estimate: float) -> Assets:
        """The assets. `sectors` are all that are ever held. With no stated value, they equal the central estimate."""
        strategy = STRATEGIES[self.spec.strategy]
        fund = self._fund_as_stated(sectors, self._bond_sector(liabilities), central_estimate)
        fund = self._reprice(fund)
        self._warn_if_scaled(fund)
        fund = fund.with_derivatives_backed(self.market.curve)
        self._check_backing(fund, strategy)
        if not (fund.bonds and self.spec.bonds and self.spec.bonds.matched):
            return Assets(fund, strategy)

        matcher = CashFlowMatcher(self._bond_buyer(self.spec.bonds), strategy)
        matched = matcher.fund_for(liabilities, fund, self.market.curve)
        if matched is None:
            raise InputError(
                f"{self.at / 'bonds'}: the liabilities' net value is not always positive, so bonds that match them "
                "cannot be a share of these assets. Use  bonds: {duration: YEARS}  or holdings."
            )
        matched_fund, matched_strategy = matched
        return Assets(matched_fund, matched_strategy, matcher)

    def _bond_sector(self, liabilities: CashFlows) -> BondSector | None:
        """The bonds of whichever kind the spec names."""
        bonds = self.spec.bonds
        if bonds is None:
            return None
        if bonds.duration is not None:
            return ConstantDurationFund(bonds.duration, bonds.credit_spread)
        buy_bonds = self._bond_buyer(bonds)
        if bonds.maturity:
            return buy_bonds(CashFlows.of([bonds.maturity], [1.0]))
        if self.holdings:
            return self.holdings.bonds
        return buy_bonds(liabilities)

    def _bond_buyer(self, bonds: BondsSpec) -> Callable[[CashFlows], BondSector]:
        return partial(_diversified_bonds, spread=bonds.credit_spread, spreads_move=self.spreads_move)

    @property
    def _holdings_set_the_value(self) -> bool:
        """Whether there are holdings that count at their own value, and are not scaled to a mix or a market value."""
        return bool(self.holdings) and not self.spec.mix and self.spec.market_value is None

    @property
    def states_a_value(self) -> bool:
        """Whether the spec gives the assets a value, so that they are not set to the central estimate."""
        return self._holdings_set_the_value or self.spec.market_value is not None or self.spec.amounts is not None

    def _fund_as_stated(self, sectors: Iterable[str], bonds: BondSector | None, central_estimate: float) -> Fund:
        """The fund with the shares and the value that the spec gives it."""
        spec = self.spec
        if spec.amounts is None and not self._holdings_set_the_value:
            default_sector = BONDS if spec.bonds else CASH
            shares = dict(spec.mix or {default_sector: 1.0})
            market_value = central_estimate if spec.market_value is None else spec.market_value
        else:
            shares = self._amounts()
            market_value = sum(shares.values())

        held_today = [sector for sector, share in shares.items() if share]
        ever_held = sorted({*sectors, *held_today})
        total = sum(shares.values())
        return Fund(
            market_value,
            weights={sector: shares.get(sector, 0) / total for sector in ever_held},
            bonds=bonds if BONDS in ever_held else None,
            glide_path={point.time: point.mix for point in spec.glide_path},
            keeps_its_mix=bool(spec.mix),
        )

    def _amounts(self) -> dict[str, float]:
        """Each sector's market value, with any holdings at their own."""
        amounts = dict(self.spec.amounts or {})
        notional = 0.0
        if self.holdings:
            amounts[BONDS] = self.market.curve.value(self.holdings.bonds.priced_flows)
            amounts[CASH] = amounts.get(CASH, 0.0) + self.holdings.cash
            notional = self.holdings.bonds.derivative_notional

        total = sum(amounts.values())
        if notional and total < LEAST_BACKING * notional:
            raise self._too_little_backing("the assets are", value=total, notional=notional)
        if not total:
            raise InputError(
                f"{self.at / 'amounts'}: they are all zero, which gives no mix. Use  market_value: 0  with a mix."
            )
        return amounts

    def _reprice(self, fund: Fund) -> Fund:
        """A value that was stated in another market moves with the bonds, if the spec says that it should."""
        if not (self.stated_market and self.states_a_value and fund.bonds) or self._holdings_set_the_value:
            return fund
        if not fund.amounts[BONDS]:
            return fund
        if self.spec.reprice_bonds is None:
            self.warnings.append(
                f"{self.at}: the market is shocked or changed, but the bonds keep their stated market value, so only "
                "the liabilities move. Say whether that value is from before the change, and is to be repriced.\n"
                + self.at.cure_by_adding("reprice_bonds: true", "reprice_bonds: false")
            )
        if not self.spec.reprice_bonds:
            return fund
        in_stated_market = replace(fund, bonds=fund.bonds.repriced(self.stated_market))
        return in_stated_market.with_bonds(fund.bonds, before=self.stated_market.curve, after=self.market.curve)

    def _warn_if_scaled(self, fund: Fund) -> None:
        """Warns if a mix or a market value gives the holdings a value other than their own."""
        holdings_value = self.market.curve.value(self.holdings.bonds.priced_flows) if self.holdings else 0.0
        if not holdings_value or self._holdings_set_the_value:
            return
        scaled_value = fund.amounts.get(BONDS, 0.0)
        if abs(scaled_value / holdings_value - 1) > _LARGEST_SILENT_SCALING:
            self.warnings.append(
                f"{self.at}: the holdings are worth {holdings_value:,.0f}, and are scaled to the mix's "
                f"{scaled_value:,.0f}. To hold them as they are, give the other sectors as amounts, in place of mix "
                "and market_value."
            )

    def _check_backing(self, fund: Fund, strategy: Strategy) -> None:
        """A strategy that trades takes derivatives and their backing as one sector, which must be well above nil."""
        if not (fund.bonds and fund.has_derivatives):
            return
        value = self.market.curve.value(fund.bonds.priced_flows)
        notional = fund.bonds.derivative_notional
        negative_cash = min(fund.amounts.get(CASH, 0.0), 0.0)
        least_value = (1 - _ROUNDING_ERROR) * LEAST_BACKING * notional
        if (strategy.sells_before_horizon and negative_cash) or value < least_value:
            raise self._too_little_backing("the holdings are", value=value + negative_cash, notional=notional)

        if strategy.sells_before_horizon and self.holdings and self.holdings.lends_by_default:
            self.warnings.append(
                f"{self.at}: beside a swap, however small, what the bonds pay is lent as cash. With no swap it would "
                "buy more of the same bonds. That can move simulated figures by a tenth. Say which is meant.\n"
                + (self.at / "bonds" / "holdings").cure_by_adding("proceeds: reinvested", "proceeds: cash")
            )
        if strategy.sells_before_horizon and fund.has_several_sectors and value < _STEADY_BACKING * notional:
            self.warnings.append(
                f"{self.at}: swaps on {notional:,.0f} have only {value:,.0f} of bonds and cash beside them, so "
                f"{self.spec.strategy} trades them heavily as their value moves. For a hedge that keeps its size:\n"
                + self.at.cure_by_adding("strategy: buy_and_hold")
            )

    def _too_little_backing(self, opening_words: str, value: float, notional: float) -> InputError:
        return InputError(
            f"{self.at / 'bonds' / 'holdings'}: {opening_words} worth {value:,.2f}, which is too little to carry swaps "
            f"on {notional:,.2f} as one sector. List the cash or bonds that back the swaps among the holdings, with a "
            "row such as {name: cash, face: AMOUNT}; or give the other assets as amounts, with  strategy: buy_and_hold"
        )


def _diversified_bonds(flows: CashFlows, spread: float, spreads_move: bool) -> BondSector:
    """Bonds of many issuers that promise these payments."""
    spread_can_move = spread and spreads_move
    return BondPortfolio([Bond(flows, spread)], common_spread=spread, has_one_fixed_spread=not spread_can_move)
