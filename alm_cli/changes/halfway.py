"""A run that has some sections from an earlier valuation, and some from a later one."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.fund import BONDS
from alm_cli.assets.keys.building import Assets, FundBuilder
from alm_cli.assets.keys.holdings import Quoted
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.sector import Portfolio
from alm_cli.cash_flows import MINUTE
from alm_cli.curves.keys.building import RunCurve
from alm_cli.errors import InputError
from alm_cli.job.run import RunBuilder
from alm_cli.liabilities.book import Book
from alm_cli.options.contracts import WithSpread
from alm_cli.scenarios.economy import Economy
from alm_cli.simulation.projection import Projection

_A_WEEK = 0.02


class Earlier(NamedTuple):
    stated: Quoted
    """The market in which its bonds were priced."""
    projection: Projection


class Spreads(NamedTuple):
    """Those of the later valuation."""

    bonds: BondSector
    widening: float
    """Of the spread that the spec gives for all bonds."""

    def differ_from(self, held: BondSector) -> bool:
        return (
            any(abs(move) > 1e-9 for move in self._moves(held)) if isinstance(held, Portfolio) else bool(self.widening)
        )

    def applied_to(self, held: Portfolio) -> Portfolio:
        return replace(held, bonds=list(map(_widened, held.bonds, self._moves(held))))

    def _moves(self, held: Portfolio) -> list[float]:
        """A bond is known by its issuer and maturity. One that has gone moves as the rest of its rating did."""
        later, by_rating = defaultdict(list), defaultdict(list)
        for bond in self.bonds.bonds if isinstance(self.bonds, Portfolio) else ():
            later[bond.issuer, bond.is_risky, tuple(index.name for index in bond.indices)].append(bond)
        moves = {}
        for bond in held.bonds:
            alike = later[bond.issuer, bond.is_risky, tuple(index.name for index in bond.indices)]
            same = [other for other in alike if abs(other.fixed.times[-1] - bond.fixed.times[-1]) < _A_WEEK]
            if same:
                moves[bond] = min((other.spread - bond.spread for other in same), key=abs)
                by_rating[bond.rating].append(moves[bond])
        usual = {rating: float(np.median(own)) for rating, own in by_rating.items()}
        return [moves.get(bond, usual.get(bond.rating, self.widening * bond.is_risky)) for bond in held.bonds]


def _widened(bond: Bond, move: float) -> Bond:
    wider = replace(bond, spread=bond.spread + move)
    return (
        wider.holding(replace(bond.option, contract=WithSpread(bond.option.contract, move))) if bond.option else wider
    )


@dataclass(frozen=True, eq=False)
class Halfway(RunBuilder):
    renewed: Mapping[str, date | None]
    """The sections from the later one, with its date."""
    years: float
    """By how much the liabilities and assets of the earlier one have aged."""
    earlier: Earlier | None
    """None until time has passed or the market has moved."""
    later: Spreads | None

    @property
    def _holds_the_old_assets(self) -> bool:
        return bool(self.earlier) and "assets" not in self.renewed

    def day(self, section: str) -> date | None:
        return self.renewed.get(section, self.spec.valuation_date)

    def book(self, market: Quoted, economy: Economy) -> Book:
        book = super().book(market, economy)
        return book.aged(self.years) if self.years and "liabilities" not in self.renewed else book

    def stated(self, market: Quoted, curve: RunCurve) -> Quoted:
        """Each bond keeps the spread that it had."""
        return self.earlier.stated if self.earlier and self._holds_the_old_assets else super().stated(market, curve)

    def holdings(self, market: Quoted, stated: Quoted, economy: Economy) -> BondSector | None:
        bonds = super().holdings(market, stated, economy)
        if not (bonds and self._holds_the_old_assets):
            return bonds
        bonds = bonds.aged(self.years) if self.years else bonds
        return self.later.applied_to(bonds) if self.later and isinstance(bonds, Portfolio) else bonds

    def assets(self, builder: FundBuilder, sectors: Iterable[str], book: Book) -> Assets:
        """The old positions at this step's prices, less what the liabilities were expected to pay on the way.

        All but the bonds that are held to maturity earn the old curve's rate. Assets that the spec leaves to equal the
        liabilities go on doing so.
        """
        built, spec = super().assets(builder, sectors, book), self.spec.assets
        if not (self.earlier and self._holds_the_old_assets):
            return built
        first, curve = self.earlier.projection.fund, self.earlier.projection.curve
        bonds = built.fund.bonds
        if bonds and self.years and spec.bonds and spec.bonds.maturity:
            bonds = bonds.aged(self.years)
        if spec.market_value is None and spec.amounts is None and not (builder.holdings and not spec.mix):
            return built._replace(fund=replace(built.fund, bonds=bonds))
        growth = 1 / float(curve.discount(np.array([self.years]))[0])
        amounts = {sector: first.market_value * weight * growth for sector, weight in first.weights.items()}
        earning = 1.0
        if first.bonds:
            held = builder.holdings or first.bonds.aged(self.years)
            is_widened = bool(builder.holdings) and isinstance(held, Portfolio)
            flows = held.flows.growing(-self.later.widening) if self.later and not is_widened else held.flows
            amounts[BONDS] = first.bond_scale(curve) * builder.curve.value(flows) * (growth if held.is_rolled else 1)
            earning -= 0 if held.is_rolled else first.weights[BONDS]
        owed = self.earlier.projection.book.expected
        due = (owed.times <= self.years + MINUTE) & bool(self.years)
        paid = float(owed.amounts[due] @ (1 + earning * (growth * curve.discount(owed.times[due]) - 1)))
        if (left := (total := sum(amounts.values())) - paid) < 0:
            raise InputError("the earlier assets do not cover the payments that fell due.")
        weights = (
            built.fund.weights if spec.mix or not total else {s: amounts.get(s, 0) / total for s in built.fund.weights}
        )
        return built._replace(fund=replace(built.fund, market_value=left, weights=weights, bonds=bonds))
