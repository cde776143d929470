"""Applies the life, non-life and operational modules to a balance sheet, today and in each year of the run-off."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.liability import PolicyByPolicy
from alm_cli.measures.solvency.risk_margin import run_off_dates
from alm_cli.measures.solvency.standard_formula.life_risk import LifeLosses, life_charges, life_losses
from alm_cli.measures.solvency.standard_formula.non_life_risk import Volumes, non_life_risk
from alm_cli.measures.solvency.standard_formula.operational_risk import ByBusiness, operational_risk
from alm_cli.measures.solvency.standard_formula.parameters import SEGMENTS
from alm_cli.measures.solvency.standard_formula.rules import Rule

# The segments that a block may have beside the non-life ones.
LIFE_SEGMENT = "life"
NO_SEGMENT = "none"


@dataclass(frozen=True, eq=False)
class Underwriting:
    """The book as the standard formula's underwriting modules see it."""

    rules: Mapping[str, Rule]
    segments: Mapping[str, str]
    """Each block's segment."""
    premiums: Mapping[str, float]
    """A year's gross premiums, by block and in the block's own currency."""
    catastrophe: float
    """The charge for non-life catastrophe risk, as the spec supplies it."""
    health: float
    """The charge for health risk, as the spec supplies it."""
    blocks_with_cover: frozenset[str]
    """The blocks whose premium risk is cut for non-proportional reinsurance."""

    def life_charges_today(self, sheet: BalanceSheet) -> dict[str, float]:
        """The charge for each sub-module of life risk."""
        # With no volatility adjustment the risk margin needs the same losses, so all its dates are valued at once.
        dates = np.zeros(1) if sheet.basis.adjustments else run_off_dates(sheet.book)
        charges = life_charges(_life_losses_by_block(sheet, dates).values(), dates)
        return {name: float(by_date[0]) for name, by_date in charges.items()}

    def non_life_scr_today(self, sheet: BalanceSheet) -> float:
        """The non-life module. Business that is yet to be earned is charged by its premium, not as a reserve."""
        blocks = sheet.book.blocks
        reserves = {name: value for name, value in sheet.value().net.items() if not blocks[name].is_unearned}
        return self._non_life_scr(premiums=self._net_premiums(sheet), reserves=reserves, catastrophe=self.catastrophe)

    def operational_risk_today(self, sheet: BalanceSheet, basic_scr: float) -> float:
        """The charge for operational risk. A life block's premiums are its policies', unless the spec gives them."""
        valuation = sheet.value()
        blocks = sheet.book.blocks
        local_premiums = {}
        for name, block in blocks.items():
            if isinstance(block.source, PolicyByPolicy):
                local_premiums[name] = block.source.annual_premiums()
        local_premiums.update(self.premiums)

        premiums = {name: amount * blocks[name].gross.scale for name, amount in local_premiums.items()}
        provisions = {name: valuation.bound_shares[name] * value for name, value in valuation.gross.items()}
        return operational_risk(self._by_business(premiums), self._by_business(provisions), basic_scr)

    def projected_scrs(self, sheet: BalanceSheet) -> Vector:
        """The SCR today and on each anniversary, for the bound business then in force. It is not discounted to today.

        These are the SCRs of the risk margin (article 38). The curve has no volatility adjustment, there is no market
        risk, and life and non-life business do not diversify. Operational risk is on the technical provisions alone. A
        supplied health charge runs off with the provisions.
        """
        sheet = replace(sheet, basis=DiscountBasis())
        curve = sheet.market.curve
        blocks = sheet.book.blocks
        dates = run_off_dates(sheet.book)
        discount_factors = curve.discount(dates)

        losses_by_block = _life_losses_by_block(sheet, dates)
        discounted_life_charges = life_charges(losses_by_block.values(), dates)
        future_life_charges = {name: charge / discount_factors for name, charge in discounted_life_charges.items()}

        net_best_estimates = {}
        gross_best_estimates = {}
        for name, block in blocks.items():
            net_best_estimates[name] = block.bound_share * _best_estimates(block.expected, curve, dates)
            if name in losses_by_block:
                gross_best_estimates[name] = losses_by_block[name].gross_best_estimate / discount_factors
            else:
                gross_best_estimates[name] = block.bound_share * _best_estimates(block.gross.expected, curve, dates)
        book_sizes = np.sum([abs(values) for values in gross_best_estimates.values()], axis=0)

        scrs = np.zeros(len(dates))
        for year in range(len(dates)):
            life_scr = self.rules["life"].aggregate(_in_year(future_life_charges, year))

            reserves = _in_year(net_best_estimates, year)
            if year == 0:
                non_life_scr = self._first_year_non_life_scr(sheet, reserves)
            else:
                non_life_scr = self._non_life_scr(premiums={}, reserves=reserves, catastrophe=0.0)
            health_scr = self.health * book_sizes[year] / (book_sizes[0] or 1)
            non_life_scr = self.rules["basic"].aggregate({"non_life": non_life_scr, "health": health_scr})

            provisions = self._by_business(_in_year(gross_best_estimates, year))
            no_premiums = ByBusiness()
            life_scr += operational_risk(no_premiums, ByBusiness(life=provisions.life), life_scr)
            non_life_scr += operational_risk(no_premiums, ByBusiness(non_life=provisions.non_life), non_life_scr)
            scrs[year] = life_scr + non_life_scr
        return scrs

    def _first_year_non_life_scr(self, sheet: BalanceSheet, net_best_estimates: Mapping[str, float]) -> float:
        """The non-life module in the first year, which alone has premium and catastrophe risk.

        Unexpired business is charged by the net premiums that are under contract and yet to be earned. It bears their
        share of the catastrophe charge.
        """
        blocks = sheet.book.blocks
        reserves = {name: value for name, value in net_best_estimates.items() if not blocks[name].is_unearned}
        unexpired_premiums = {
            name: block.bound_share * block.scale * self.premiums.get(name, block.premium)
            for name, block in blocks.items()
            if block.is_unearned
        }

        total_premium = self._by_business(self._net_premiums(sheet)).non_life
        unexpired_share = 0.0
        if total_premium:
            unexpired_share = min(self._by_business(unexpired_premiums).non_life / total_premium, 1)
        catastrophe = unexpired_share * self.catastrophe
        return self._non_life_scr(premiums=unexpired_premiums, reserves=reserves, catastrophe=catastrophe)

    def _non_life_scr(self, premiums: Mapping[str, float], reserves: Mapping[str, float], catastrophe: float) -> float:
        """The non-life module, from each block's premiums and reserves net of reinsurance."""
        premiums_with_cover = {name: amount for name, amount in premiums.items() if name in self.blocks_with_cover}
        volumes = {
            segment: Volumes(
                premium=self._segment_total(premiums, segment),
                premium_with_cover=self._segment_total(premiums_with_cover, segment),
                reserve=self._segment_total(reserves, segment),
            )
            for segment in SEGMENTS
        }
        return non_life_risk(volumes, catastrophe, self.rules)

    def _net_premiums(self, sheet: BalanceSheet) -> dict[str, float]:
        """Each block's premiums in the spec's currency, after any quota share."""
        return {name: amount * sheet.book.blocks[name].scale for name, amount in self.premiums.items()}

    def _by_business(self, by_block: Mapping[str, float]) -> ByBusiness:
        """The blocks' amounts added up for life and for non-life business. The life total is floored at zero."""
        non_life = sum(amount for name, amount in by_block.items() if self.segments[name] in SEGMENTS)
        return ByBusiness(life=self._segment_total(by_block, LIFE_SEGMENT), non_life=non_life)

    def _segment_total(self, by_block: Mapping[str, float], segment: str) -> float:
        """The sum of the amounts of the blocks in one segment, floored at zero."""
        total = sum(amount for name, amount in by_block.items() if self.segments[name] == segment)
        return max(total, 0)


def _life_losses_by_block(sheet: BalanceSheet, dates: Vector) -> dict[str, LifeLosses]:
    """The losses under the life shocks, for each block whose policies are known."""
    by_block = {}
    for name, block in sheet.book.blocks.items():
        losses = life_losses(block, sheet.market, sheet.basis, dates)
        if losses:
            by_block[name] = losses
    return by_block


def _best_estimates(flows: CashFlows, curve: Curve, dates: Vector) -> Vector:
    """The value on each date of the payments that are still to come. One that is due today has not yet been made."""
    cut_off_times = np.where(dates > 0, dates + MINUTE, 0)
    return curve.forward_values(flows, cut_off_times, dates)


def _in_year(by_name: Mapping[str, Vector], year: int) -> dict[str, float]:
    return {name: by_year[year] for name, by_year in by_name.items()}
