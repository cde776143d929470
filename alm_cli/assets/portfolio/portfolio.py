"""The `bonds` sector as a list of bonds, each at its own spread. Every table of holdings becomes one."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.bond_sector import BondListing, BondSector, SimulatedBonds
from alm_cli.assets.modified_duration import modified_durations
from alm_cli.assets.portfolio.bonds import Bond, cash_as_bond
from alm_cli.assets.portfolio.common_spread_bonds import CommonSpreadBonds
from alm_cli.assets.portfolio.obligors import Obligors
from alm_cli.assets.portfolio.own_spread_bonds import OwnSpreadBonds
from alm_cli.assets.portfolio.payments import Payments
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.findings import Detail
from alm_cli.options.totals import Options
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.index import expected_growth
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.risk import INTEREST_RATES

_UNDISCOUNTED = FlatCurve(0.0, "continuous")


def with_options_priced(bonds: Iterable[Bond]) -> list[Bond]:
    """The same bonds, of which those with options now have their expected payments."""
    bonds = list(bonds)
    Options.priced(bond.option for bond in bonds if bond.option)
    return [bond.at_expected_payments() for bond in bonds]


@dataclass(frozen=True, eq=False)
class BondPortfolio(BondSector):
    """A list of bonds, with the model of their ratings."""

    bonds: Sequence[Bond]
    migration: Migration | None = None
    common_spread: float = 0.0
    """The `credit_spread`. The factor `bonds` earns it, so it is taken out of what that factor adds."""
    has_one_fixed_spread: bool = False
    """Whether every bond has the common spread, which cannot move, so that `CommonSpreadBonds` can project them."""
    reconciliation: Detail | None = None
    lends_proceeds: bool = False
    """Whether the proceeds of bonds that are held beside derivatives are lent as cash, and not reinvested."""

    @cached_property
    def _payments(self) -> Payments:
        return Payments.of(self.bonds)

    @cached_property
    def _spreads(self) -> Vector:
        return np.array([bond.spread for bond in self.bonds])

    @property
    def _has_credit_risk(self) -> bool:
        return any(bond.is_risky for bond in self.bonds)

    @cached_property
    def _obligors(self) -> Obligors | None:
        """The bonds' obligors, or None if nobody can default."""
        if self.migration and self.migration.transitions and self._has_credit_risk:
            return Obligors.of(self.bonds, self.migration)
        return None

    @cached_property
    def priced_flows(self) -> CashFlows:
        """Interest at the short rate is given as the fixed payments that have its value at any rates."""
        return self._payments.at_spreads(self._spreads)

    @cached_property
    def payment_dates(self) -> CashFlows:
        return CashFlows.of(self._payments.due_times, abs(self._payments.amounts))

    @cached_property
    def options(self) -> Options:
        return Options(bond.option for bond in self.bonds if bond.option)

    @property
    def option_spreads(self) -> Vector:
        return np.array([bond.spread - self.common_spread for bond in self.bonds if bond.option])

    @cached_property
    def derivative_notional(self) -> float:
        today = np.zeros(1)
        derivatives = [bond for bond in self.bonds if bond.is_derivative]
        return sum(leg.notional * float(expected_growth(leg.indices, today)[0]) for leg in derivatives)

    @property
    def backing_cash(self) -> float:
        return sum(bond.floating_balance for bond in self.bonds if bond.is_backing_cash)

    def cost_of_changed_exercise(self, multiple: float, curve: Curve) -> tuple[float, float]:
        moves = np.array([max(bond.spread, 0) * (multiple - 1) if bond.is_risky else 0.0 for bond in self.bonds])
        if not any(bond.option and move for bond, move in zip(self.bonds, moves, strict=True)):
            return 0.0, 0.0
        value_today = curve.value(self.priced_flows)
        with_exercise_as_now = curve.value(self._payments.at_spreads(self._spreads + moves))
        with_changed_exercise = curve.value(self.widened(moves).priced_flows)
        return value_today - with_exercise_as_now, with_exercise_as_now - with_changed_exercise

    @property
    def exposures(self) -> tuple[str, ...]:
        to_credit = (SPREADS, DEFAULTS) if self._has_credit_risk else ()
        to_indices = dict.fromkeys(index.exposure for bond in self.bonds for index in bond.indices)
        return INTEREST_RATES, *to_credit, *to_indices

    @property
    def processes_followed(self) -> set[str]:
        names = {index.name for bond in self.bonds for index in bond.indices}
        ratings_move_spreads = self._obligors and self._obligors.model.spread_changes.any()
        if ratings_move_spreads or any(bond.is_risky and bond.spread > 0 for bond in self.bonds):
            names.add(SPREADS)
        if self._obligors:
            names.add(DEFAULTS)
        return names

    def expected_flows(self, risk_premium: float) -> CashFlows:
        payments = self._payments
        is_risky = np.array([bond.is_risky for bond in self.bonds])[payments.bond_numbers]
        after_common_losses = np.exp((risk_premium - self.common_spread) * payments.due_times)
        expected_shares = after_common_losses * self._shares_after_defaults
        return CashFlows.of(payments.rate_times, payments.amounts * np.where(is_risky, expected_shares, 1))

    @cached_property
    def _shares_after_defaults(self) -> Vector | float:
        """The share of each payment that the obligors' defaults are expected to leave."""
        return self._obligors.shares_after_defaults(self.bonds, self._payments) if self._obligors else 1.0

    def listing(self, curve: Curve) -> BondListing:
        """A floating note counts as a fixed one with its forward coupons. Each yield is in its bond's own currency."""
        payments = self._payments
        values = payments.values(curve, self._spreads)
        forward_amounts = payments.amounts * curve.discount(payments.rate_times) / curve.discount(payments.due_times)
        forward_amounts /= payments.forward_premiums(self.bonds)
        forward_flows = CashFlows(payments.due_times, forward_amounts)
        is_derivative = np.array([bond.is_derivative for bond in self.bonds])
        return BondListing(
            values=values,
            durations=modified_durations(payments.bond_numbers, forward_flows, np.where(is_derivative, 0, values)),
            ratings=[bond.rating for bond in self.bonds],
            issuers=[bond.issuer for bond in self.bonds],
            classes=[bond.bond_class for bond in self.bonds],
        )

    def repriced(self, market: MarketState) -> "BondPortfolio":
        bonds = [bond.repriced(market) for bond in self.bonds]
        if all(new is old for new, old in zip(bonds, self.bonds, strict=True)):
            return self
        return replace(self, bonds=with_options_priced(bonds))

    def widened(self, moves: Vector | float) -> "BondPortfolio":
        moves_by_bond = np.broadcast_to(moves, len(self.bonds)).tolist()
        bonds = [bond.widened(move) for bond, move in zip(self.bonds, moves_by_bond, strict=True)]
        return replace(self, bonds=with_options_priced(bonds), has_one_fixed_spread=False)

    def aged(self, years: float, curve: Curve) -> tuple["BondPortfolio | None", float]:
        paid = sum(bond.paid_within(years, curve) for bond in self.bonds)
        aged_bonds = [bond.aged(years) for bond in self.bonds]
        outstanding = with_options_priced(bond for bond in aged_bonds if bond)
        if not outstanding:
            return None, paid
        return replace(self, bonds=outstanding, reconciliation=None), paid

    def with_backing_cash(self, amount: float) -> "BondPortfolio":
        cash = cash_as_bond(amount, until=max(self.payment_dates.end, 1.0))
        return replace(self, bonds=[*self.bonds, cash])

    def on_grid(self, grid: Grid, curve: Curve, revaluation_dates: Collection[float]) -> SimulatedBonds:
        """The bonds on a grid, with the quick projection wherever that will serve."""
        fixed_flows = self.priced_flows
        if self.options:
            has_no_option = np.array([not bond.option for bond in self.bonds])
            fixed_flows = self._payments.at_spreads(self._spreads, has_no_option)
        if self.has_one_fixed_spread:
            book_values_at = partial(self._book_values_at_common_spread, curve)
            return CommonSpreadBonds(fixed_flows, grid, curve, self.options, book_values_at)
        return OwnSpreadBonds(
            bonds=self.bonds,
            obligors=self._obligors,
            common_spread=self.common_spread,
            grid=grid,
            curve=curve,
            revaluation_points=frozenset(map(grid.point, revaluation_dates)),
            without_own_spreads=CommonSpreadBonds(fixed_flows, grid, curve, self.options),
            lends_proceeds=self.lends_proceeds,
        )

    def _book_values_at_common_spread(self, curve: Curve, times: Vector) -> Vector:
        """Bonds with coupons are in the books at face value. Those without grow towards it on today's forward curve.

        Both are discounted at the common spread, which the projection puts back.
        """
        unpaid_faces = _UNDISCOUNTED.forward_values(self._faces_of_coupon_bonds, times + MINUTE, times)
        zero_coupon_values = curve.forward_values(self._zero_coupon_flows, times + MINUTE, times)
        return unpaid_faces * np.exp(-self.common_spread * times) + zero_coupon_values

    @cached_property
    def _faces_of_coupon_bonds(self) -> CashFlows:
        """The face amounts of the bonds that have coupons and no option."""
        maturities = []
        faces = []
        for bond in self.bonds:
            if bond.book_values and not bond.option:
                maturities.append(bond.maturity)
                faces.append(bond.book_values.at_maturity)
        return CashFlows.of(maturities, faces)

    @cached_property
    def _zero_coupon_flows(self) -> CashFlows:
        """The payments of the bonds that have neither coupons nor an option, discounted at their spread."""
        is_zero_coupon = np.array([not (bond.book_values or bond.option) for bond in self.bonds])
        return self._payments.at_spreads(self._spreads, is_zero_coupon)
