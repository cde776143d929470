"""The outline of a run's balance sheet, by which its figures are worded."""

from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.balance_sheet.valuation import Valuation
from alm_cli.liabilities.block import Block
from alm_cli.presentation.outline import MORTALITY_VOLATILITY, PREMIUM_RISK, RESERVE_RISK, Outline
from alm_cli.scenarios.economy import Economy


def outline_of(sheet: BalanceSheet, valuation: Valuation, economy: Economy, assets_are_given: bool) -> Outline:
    """The outline of a balance sheet. `valuation` is that of its liabilities."""
    book = sheet.book
    random_blocks = book.random_blocks.values()
    sampled = {_process_risk(block) for block in random_blocks}
    are_linked = bool(book.correlations) or len(book.systemic_errors) > 1
    return Outline(
        assets_are_given=assets_are_given,
        assets={sector: float(amount) for sector, amount in sheet.fund.amounts.items()},
        groups={group: list(blocks) for group, blocks in book.groups.items()},
        planned_business=float(sum(share * valuation.net[name] for name, share in book.unbound_shares.items())),
        process_risks=[risk for risk in (RESERVE_RISK, PREMIUM_RISK, MORTALITY_VOLATILITY) if risk in sampled],
        blocks_are_independent=len(random_blocks) > 1 and not are_linked,
        rates_are_random=bool(economy.rates.is_random),
    )


def _process_risk(block: Block) -> str:
    if block.risks.is_life:
        return MORTALITY_VOLATILITY
    return PREMIUM_RISK if block.is_unearned else RESERVE_RISK
