"""The `bonds` sector as a list of bonds, each at its own spread. Every table of holdings becomes one."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.bond_sector import BondSector, Listing, SimulatedBonds, modified_durations
from alm_cli.assets.portfolio.bonds import Bond, Payments, cash_held
from alm_cli.assets.portfolio.plain import PlainBonds
from alm_cli.assets.portfolio.pooled import PooledBonds
from alm_cli.assets.portfolio.standing import Borrowers
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.findings import Detail
from alm_cli.options.together import Options
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.indices import expected_growth
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.risk import INTEREST_RATES

_UNDISCOUNTED = FlatCurve(0.0, "continuous")


def priced(bonds: Iterable[Bond]) -> list[Bond]:
    """The same bonds, of which those with options now have their expected payments."""
    bonds = list(bonds)
    Options.priced(bond.option for bond in bonds if bond.option)
    return [bond.at_expected_payments() for bond in bonds]


@dataclass(frozen=True, eq=False)
class Portfolio(BondSector):
    bonds: Sequence[Bond]
    migration: Migration | None = None
    common_spread: float = 0.0
    """The `credit_spread`. The factor `bonds` earns it, so it is taken out of what that factor adds."""
    is_plain: bool = False
    """Whether every bond has the common spread, which cannot move, so that the quick way along paths will serve."""
    reconciliation: Detail | None = None
    lends_proceeds: bool = False
    """Whether the proceeds of bonds that are held beside derivatives are lent as cash, and not reinvested."""

    @cached_property
    def _payments(self) -> Payments:
        return Payments.of(self.bonds)

    @cached_property
    def _spreads(self) -> Vector:
        """Each bond's spread."""
        return np.array([bond.spread for bond in self.bonds])

    @cached_property
    def _borrowers(self) -> Borrowers | None:
        can_default = self.migration and self.migration.transitions and any(bond.is_risky for bond in self.bonds)
        return Borrowers.of(self.bonds, self.migration) if self.migration and can_default else None

    @cached_property
    def flows(self) -> CashFlows:
        """Interest at the short rate stands as the fixed payments that have its value at any rates."""
        return self._payments.at_spreads(self._spreads)

    @cached_property
    def dates(self) -> CashFlows:
        return CashFlows.of(self._payments.times, abs(self._payments.amounts))

    @cached_property
    def options(self) -> Options:
        return Options(bond.option for bond in self.bonds if bond.option)

    @property
    def option_spreads(self) -> Vector:
        return np.array([bond.spread - self.common_spread for bond in self.bonds if bond.option])

    @cached_property
    def swap_notional(self) -> float:
        swaps = (bond for bond in self.bonds if bond.is_swap)
        return sum(swap.notional * float(expected_growth(swap.indices, np.zeros(1))[0]) for swap in swaps)

    @property
    def backing(self) -> float:
        return sum(bond.balance for bond in self.bonds if bond.is_backing)

    def cost_of_changed_exercise(self, multiple: float, curve: Curve) -> tuple[float, float]:
        moves = np.array([bond.is_risky * max(bond.spread, 0) * (multiple - 1) for bond in self.bonds])
        if not any(bond.option and move for bond, move in zip(self.bonds, moves, strict=True)):
            return 0.0, 0.0
        exercised_as_now = curve.value(self._payments.at_spreads(self._spreads + moves))
        return curve.value(self.flows) - exercised_as_now, exercised_as_now - curve.value(self.widened(moves).flows)

    @property
    def exposures(self) -> tuple[str, ...]:
        credit = (SPREADS, DEFAULTS) if any(bond.is_risky for bond in self.bonds) else ()
        return INTEREST_RATES, *credit, *dict.fromkeys(index.exposure for bond in self.bonds for index in bond.indices)

    @property
    def follows(self) -> set[str]:
        names = {index.name for bond in self.bonds for index in bond.indices}
        can_be_downgraded = self._borrowers and self._borrowers.model.spread_changes.any()
        if can_be_downgraded or any(bond.is_risky and bond.spread > 0 for bond in self.bonds):
            names.add(SPREADS)
        return names | ({DEFAULTS} if self._borrowers else set())

    def income(self, risk_premium: float) -> CashFlows:
        payments = self._payments
        is_risky = np.array([bond.is_risky for bond in self.bonds])[payments.bond]
        kept = np.exp((risk_premium - self.common_spread) * payments.times) * self._expected_shares
        return CashFlows.of(payments.rate_times, payments.amounts * np.where(is_risky, kept, 1))

    @cached_property
    def _expected_shares(self) -> Vector | float:
        """The share of each payment that defaults are expected to leave."""
        return self._borrowers.expected_shares(self.bonds, self._payments) if self._borrowers else 1.0

    def listing(self, curve: Curve) -> Listing:
        """A floating note counts as a fixed one with its forward coupons. Each yield is in its bond's own currency."""
        payments = self._payments
        values = payments.values(curve, self._spreads)
        forward = payments.amounts * curve.discount(payments.rate_times) / curve.discount(payments.times)
        forward /= payments.forward_premiums(self.bonds)
        is_swap = np.array([bond.is_swap for bond in self.bonds])
        durations = modified_durations(payments.bond, CashFlows(payments.times, forward), np.where(is_swap, 0, values))
        ratings = [bond.rating for bond in self.bonds]
        issuers = [bond.issuer for bond in self.bonds]
        return Listing(values, durations, ratings, issuers, [bond.bond_class for bond in self.bonds])

    def repriced(self, market: MarketState) -> "Portfolio":
        bonds = [bond.repriced(market) for bond in self.bonds]
        if all(new is old for new, old in zip(bonds, self.bonds, strict=True)):
            return self
        return replace(self, bonds=priced(bonds))

    def widened(self, moves: Vector | float) -> "Portfolio":
        each = np.broadcast_to(moves, len(self.bonds)).tolist()
        bonds = priced(bond.widened(move) for bond, move in zip(self.bonds, each, strict=True))
        return replace(self, bonds=bonds, is_plain=False)

    def aged(self, years: float, curve: Curve) -> tuple["Portfolio | None", float]:
        paid = sum(bond.paid_within(years, curve) for bond in self.bonds)
        left = priced(filter(None, (bond.aged(years) for bond in self.bonds)))
        return (replace(self, bonds=left, reconciliation=None) if left else None), paid

    def with_cash(self, amount: float) -> "Portfolio":
        return replace(self, bonds=[*self.bonds, cash_held(amount, max(self.dates.end, 1.0))])

    def on_grid(self, grid: Grid, curve: Curve, revaluation_dates: Collection[float]) -> SimulatedBonds:
        fixed = self.flows
        if self.options:
            fixed = self._payments.at_spreads(self._spreads, np.array([not bond.option for bond in self.bonds]))
        if self.is_plain:
            return PlainBonds(fixed, grid, curve, self.options, partial(self._plain_book_values, curve))
        return PooledBonds(
            bonds=self.bonds,
            borrowers=self._borrowers,
            common_spread=self.common_spread,
            grid=grid,
            curve=curve,
            revaluation_points=frozenset(map(grid.point, revaluation_dates)),
            at_no_spread=PlainBonds(fixed, grid, curve, self.options),
            lends_proceeds=self.lends_proceeds,
        )

    def _plain_book_values(self, curve: Curve, times: Vector) -> Vector:
        """Bonds with coupons stand at face value. Those without grow towards it on today's forward curve."""
        faces, zeros = self._faces_and_zeros
        unpaid = _UNDISCOUNTED.forward_values(faces, times + MINUTE, times)
        return unpaid * np.exp(-self.common_spread * times) + curve.forward_values(zeros, times + MINUTE, times)

    @cached_property
    def _faces_and_zeros(self) -> tuple[CashFlows, CashFlows]:
        """The face amounts of the bonds with coupons, and the payments of the others. Options are in neither."""
        at_par = [(bond.maturity, bond.book[1]) for bond in self.bonds if bond.book and not bond.option]
        faces = CashFlows.of([maturity for maturity, _ in at_par], [face for _, face in at_par])
        is_zero = np.array([not (bond.book or bond.option) for bond in self.bonds])
        return faces, self._payments.at_spreads(self._spreads, is_zero)
