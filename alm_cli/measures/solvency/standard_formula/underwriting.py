"""Takes from a balance sheet what the life, non-life and operational modules need, and gives their charges today."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.balance_sheet.sheet import BalanceSheet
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
        charges = life_charges(life_losses_by_block(sheet, dates).values(), dates)
        return {name: float(by_date[0]) for name, by_date in charges.items()}

    def non_life_scr_today(self, sheet: BalanceSheet) -> float:
        """The non-life module. Business that is yet to be earned is charged by its premium, not as a reserve."""
        blocks = sheet.book.blocks
        reserves = {name: value for name, value in sheet.value().net.items() if not blocks[name].is_unearned}
        return self.non_life_scr(premiums=self.net_premiums(sheet), reserves=reserves, catastrophe=self.catastrophe)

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
        provisions = {name: valuation.bound[name] * value for name, value in valuation.gross.items()}
        return operational_risk(self.by_business(premiums), self.by_business(provisions), basic_scr)

    def non_life_scr(self, premiums: Mapping[str, float], reserves: Mapping[str, float], catastrophe: float) -> float:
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

    def net_premiums(self, sheet: BalanceSheet) -> dict[str, float]:
        """Each block's premiums in the spec's currency, after any quota share."""
        return {name: amount * sheet.book.blocks[name].scale for name, amount in self.premiums.items()}

    def by_business(self, by_block: Mapping[str, float]) -> ByBusiness:
        """The blocks' amounts added up for life and for non-life business. The life total is floored at zero."""
        non_life = sum(amount for name, amount in by_block.items() if self.segments[name] in SEGMENTS)
        return ByBusiness(life=self._segment_total(by_block, LIFE_SEGMENT), non_life=non_life)

    def _segment_total(self, by_block: Mapping[str, float], segment: str) -> float:
        total = sum(amount for name, amount in by_block.items() if self.segments[name] == segment)
        return max(total, 0)


def life_losses_by_block(sheet: BalanceSheet, dates: Vector) -> dict[str, LifeLosses]:
    """The losses under the life shocks, for each block whose policies are known."""
    by_block = {}
    for name, block in sheet.book.blocks.items():
        losses = life_losses(block, sheet.market, sheet.basis, dates)
        if losses:
            by_block[name] = losses
    return by_block
