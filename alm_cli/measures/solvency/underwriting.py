"""The standard formula's charges for insurance and operational risk, today and in each year of the run-off."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import sqrt
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.liability import PolicyByPolicy
from alm_cli.measures.solvency.life_risk import LifeLosses, life_charges, life_losses
from alm_cli.measures.solvency.margin import run_off_dates
from alm_cli.measures.solvency.rules import SEGMENTS, Rule

LIFE_BUSINESS, NO_RISK = "life", "none"


class ByBusiness(NamedTuple):
    life: float = 0.0
    non_life: float = 0.0


def operational_risk(premiums: ByBusiness, provisions: ByBusiness, basic_scr: float) -> float:
    """The charge for operational risk (Regulation 2015/35, article 204).

    Premiums and provisions are gross of reinsurance.
    """
    on_premiums = 0.04 * premiums.life + 0.03 * premiums.non_life
    on_provisions = 0.0045 * max(provisions.life, 0) + 0.03 * max(provisions.non_life, 0)
    return min(max(on_premiums, on_provisions), 0.3 * basic_scr)


@dataclass(frozen=True, eq=False)
class Underwriting:
    rules: Mapping[str, Rule]
    segments: Mapping[str, str]
    """Each block's segment."""
    premiums: Mapping[str, float]
    """A year's gross premiums, by block and in the block's own currency."""
    catastrophe: float
    """The charge for non-life catastrophes, as the spec supplies it."""
    health: float
    """The charge for health risk, likewise."""
    with_cover: frozenset[str]
    """The blocks whose premium risk is cut for non-proportional reinsurance."""

    def life(self, sheet: BalanceSheet) -> dict[str, float]:
        """The parts of today's life module."""
        dates = np.zeros(1) if sheet.basis.adjustments else run_off_dates(sheet.book)  # The risk margin shares these.
        charges = life_charges(self._life_losses(sheet, dates).values(), dates)
        return {name: float(by_date[0]) for name, by_date in charges.items()}

    def non_life(self, sheet: BalanceSheet) -> float:
        """Today's non-life module. Business that is yet to be earned is charged by its premium, not as a reserve."""
        blocks = sheet.book.blocks
        reserves = {name: value for name, value in sheet.value().net.items() if not blocks[name].is_unearned}
        return self._non_life(self._net_premiums(sheet), reserves, self.catastrophe)

    def operational(self, sheet: BalanceSheet, basic_scr: float) -> float:
        valuation, blocks = sheet.value(), sheet.book.blocks
        sources = {name: block.source for name, block in blocks.items()}
        own = {name: source.annual_premiums() for name, source in sources.items() if isinstance(source, PolicyByPolicy)}
        premiums = {name: amount * blocks[name].gross.scale for name, amount in (own | dict(self.premiums)).items()}
        provisions = {name: valuation.bound[name] * value for name, value in valuation.gross.items()}
        return operational_risk(self._by_business(premiums), self._by_business(provisions), basic_scr)

    def run_off(self, sheet: BalanceSheet) -> Vector:
        """The requirement on each anniversary for the bound business then in force, with no adjustment to the curve.

        It has no market risk, and life and non-life business do not diversify (article 38).
        """
        sheet = replace(sheet, basis=DiscountBasis())
        curve, blocks = sheet.market.curve, sheet.book.blocks
        dates = run_off_dates(sheet.book)
        discount = curve.discount(dates)
        losses = self._life_losses(sheet, dates)
        life = {name: charge / discount for name, charge in life_charges(losses.values(), dates).items()}
        net = {name: block.bound * _values_on(dates, block.expected, curve) for name, block in blocks.items()}
        gross = {name: block.bound * _values_on(dates, block.gross.expected, curve) for name, block in blocks.items()}
        gross |= {name: own.provisions / discount for name, own in losses.items()}
        sizes = np.sum([abs(values) for values in gross.values()], axis=0)
        unexpired, catastrophe = self._unexpired(sheet)

        requirements = np.zeros(len(dates))
        for year in range(len(dates)):
            reserves = {name: values[year] for name, values in net.items() if year or not blocks[name].is_unearned}
            provisions = self._by_business({name: values[year] for name, values in gross.items()})
            life_scr = self.rules["life"].aggregate({name: charge[year] for name, charge in life.items()})
            non_life_scr = (
                self._non_life({}, reserves, 0.0) if year else self._non_life(unexpired, reserves, catastrophe)
            )
            health = self.health * sizes[year] / (sizes[0] or 1)
            non_life_scr = self.rules["basic"].aggregate({"non_life": non_life_scr, "health": health})
            life_scr += operational_risk(ByBusiness(), ByBusiness(life=provisions.life), life_scr)
            non_life_scr += operational_risk(ByBusiness(), ByBusiness(non_life=provisions.non_life), non_life_scr)
            requirements[year] = life_scr + non_life_scr
        return requirements

    def _life_losses(self, sheet: BalanceSheet, dates: Vector) -> dict[str, LifeLosses]:
        losses = {name: life_losses(b, sheet.market, sheet.basis, dates) for name, b in sheet.book.blocks.items()}
        return {name: own for name, own in losses.items() if own}

    def _net_premiums(self, sheet: BalanceSheet) -> dict[str, float]:
        """The premiums in the spec's currency, after any quota share."""
        return {name: amount * sheet.book.blocks[name].scale for name, amount in self.premiums.items()}

    def _unexpired(self, sheet: BalanceSheet) -> tuple[dict[str, float], float]:
        """The net premiums that are under contract and yet to be earned, and their share of the catastrophe charge."""
        unexpired = {
            name: block.bound * block.scale * self.premiums.get(name, block.premium)
            for name, block in sheet.book.blocks.items()
            if block.is_unearned
        }
        whole = self._by_business(self._net_premiums(sheet)).non_life
        share = min(self._by_business(unexpired).non_life / whole, 1) if whole else 0.0
        return unexpired, share * self.catastrophe

    def _by_business(self, amounts: Mapping[str, float]) -> ByBusiness:
        non_life = sum(amount for name, amount in amounts.items() if self.segments[name] in SEGMENTS)
        return ByBusiness(self._in_segment(amounts, LIFE_BUSINESS), non_life)

    def _in_segment(self, amounts: Mapping[str, float], segment: str) -> float:
        return max(sum(amount for name, amount in amounts.items() if self.segments[name] == segment), 0)

    def _non_life(self, premiums: Mapping[str, float], reserves: Mapping[str, float], catastrophe: float) -> float:
        """The non-life module, from volumes that are net of reinsurance (articles 114 to 117)."""
        table = self.rules["segments"].columns
        with_cover = {name: amount for name, amount in premiums.items() if name in self.with_cover}
        deviations = {}
        for row, segment in enumerate(SEGMENTS):
            relief = (1 - table["np_factor"][row]) * self._in_segment(with_cover, segment)
            premium = (self._in_segment(premiums, segment) - relief) * table["premium"][row]
            reserve = self._in_segment(reserves, segment) * table["reserve"][row]
            deviations[segment] = sqrt(premium**2 + premium * reserve + reserve**2)
        premium_and_reserve = 3 * self.rules["among_segments"].aggregate(deviations)
        return self.rules["non_life"].aggregate(
            {"premium_and_reserve": premium_and_reserve, "catastrophe": catastrophe}
        )


def _values_on(dates: Vector, flows: CashFlows, curve: Curve) -> Vector:
    """The value on each date of the payments that are still to come. One that is due today has not yet been made."""
    return curve.forward_values(flows, np.where(dates > 0, dates + MINUTE, 0), dates)
