"""A run's markets: its own, and those in which its prices and values were stated."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from alm_cli.assets.keys.pricing import PricedHoldings
from alm_cli.curves.curve import Curve
from alm_cli.curves.keys.building import RunCurve
from alm_cli.job.run import Run
from alm_cli.job.spec import RunSpec
from alm_cli.liabilities.basis import DiscountBasis, VolatilityAdjustment
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.index import INFLATION
from alm_cli.scenarios.indices import MarketIndices
from alm_cli.scenarios.keys.indices import build_indices
from alm_cli.scenarios.market_state import MarketState
from alm_cli.spec.nodes import KeyPath


@dataclass(frozen=True, eq=False)
class Markets:
    """Builds the market data of one run."""

    spec: RunSpec
    at: KeyPath
    day: Callable[[str], date | None]
    """Gives the date at which a section's inputs stand."""
    inputs: InputReader
    base: Run | None
    """The base run, if this is another run on the same day."""

    def curves(self, curve: RunCurve) -> dict[str | None, RunCurve]:
        """Each currency's curve. None stands for the spec's own currency."""
        curves: dict[str | None, RunCurve] = {None: curve}
        for code, currency in (self.spec.currencies or {}).items():
            curves[code] = currency.built_curve(
                code, self.at / "currencies" / code, self.day("currencies"), self.inputs
            )
        return curves

    def basis(self, curve: RunCurve) -> DiscountBasis:
        """The volatility adjustment of each currency whose curve has one."""
        adjustments = []
        for code, currency_curve in self.curves(curve).items():
            if currency_curve.for_liabilities is not currency_curve.for_assets:
                adjustments.append(
                    VolatilityAdjustment(code, currency_curve.for_liabilities.curve, currency_curve.for_assets.curve)
                )
        return DiscountBasis(tuple(adjustments))

    def indices(self, curve: Curve) -> MarketIndices:
        """Expected inflation and exchange rates. The curve is needed only if there are other currencies."""
        spec = self.spec
        inflation = (spec.inflation, self.day("inflation"))
        currencies = (spec.currencies or {}, self.day("currencies"))
        own_curve = curve if spec.currencies else None
        return self.inputs.build_once(
            build_indices, inflation, currencies, spec.currency, own_curve, self.at, self.inputs
        )

    def unshocked(self, market: MarketState, curve: RunCurve) -> MarketState:
        """The run's market before any shock to its curve."""
        if curve.unshocked is market.curve:
            return market
        return replace(market, curve=curve.unshocked, indices=self.indices(curve.unshocked))

    def of_prices(self, market: MarketState, curve: RunCurve) -> MarketState:
        """Prices are from before any shock, and those that a run inherits are from the base run's market."""
        if self.spec.assets.reprice_bonds is False:
            return market
        if not (self.base and self._inherits_holdings(self.base)):
            return self.unshocked(market, curve)
        base_indices = self.base.priced_in.indices
        has_new_currency = market.indices.currencies.keys() - base_indices.currencies.keys()
        has_new_inflation = market.indices.inflation and not base_indices.inflation
        return market if has_new_currency or has_new_inflation else self.base.priced_in

    def of_stated_value(
        self, market: MarketState, curve: RunCurve, holdings: PricedHoldings | None
    ) -> MarketState | None:
        """A market value was stated before any shock and, if a run inherits it, in the base run's market.

        The answer is None if the bonds are worth the same there as in this run's own market.
        """
        stated_in = self.unshocked(market, curve)
        if self.base and self._inherits_value(self.base):
            stated_in = self.base.unshocked
            if holdings and self._moves_indices_of(holdings, self.base):
                return stated_in
        return None if stated_in.curve is market.curve else stated_in

    def _inherits_holdings(self, base: Run) -> bool:
        bonds = self.spec.assets.bonds
        base_bonds = base.spec.assets.bonds
        return bool(bonds and base_bonds and bonds.holdings == base_bonds.holdings)

    def _inherits_value(self, base: Run) -> bool:
        assets = self.spec.assets
        base_assets = base.spec.assets
        return assets.market_value == base_assets.market_value and assets.amounts == base_assets.amounts

    def _moves_indices_of(self, holdings: PricedHoldings, base: Run) -> bool:
        """Whether this run changes inflation or exchange rates, and the holdings follow any."""
        spec = self.spec
        has_moved = spec.inflation != base.spec.inflation or spec.currencies != base.spec.currencies
        index_names = {INFLATION, *(spec.currencies or ())}
        return has_moved and bool(holdings.bonds.processes_followed & index_names)
