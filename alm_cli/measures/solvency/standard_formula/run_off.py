"""The standard formula's SCR in each year of the run-off, for the risk margin (Regulation 2015/35, article 38)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.measures.solvency.risk_margin import run_off_dates
from alm_cli.measures.solvency.standard_formula.life_risk import life_charges
from alm_cli.measures.solvency.standard_formula.operational_risk import ByBusiness, operational_risk
from alm_cli.measures.solvency.standard_formula.underwriting import Underwriting, life_losses_by_block


def projected_scrs(underwriting: Underwriting, sheet: BalanceSheet) -> Vector:
    """The SCR today and on each anniversary, for the bound business then in force. It is not discounted to today.

    The curve has no volatility adjustment, there is no market risk, and life and non-life business do not diversify.
    Operational risk is on the technical provisions alone. A supplied health charge runs off with the provisions.
    """
    sheet = replace(sheet, basis=DiscountBasis())
    curve = sheet.market.curve
    blocks = sheet.book.blocks
    dates = run_off_dates(sheet.book)
    discount_factors = curve.discount(dates)

    life_losses = life_losses_by_block(sheet, dates)
    discounted_life_charges = life_charges(life_losses.values(), dates)
    future_life_charges = {name: charge / discount_factors for name, charge in discounted_life_charges.items()}

    net_best_estimates = {}
    gross_best_estimates = {}
    for name, block in blocks.items():
        net_best_estimates[name] = block.bound * _best_estimates(block.expected, curve, dates)
        if name in life_losses:
            gross_best_estimates[name] = life_losses[name].gross_best_estimate / discount_factors
        else:
            gross_best_estimates[name] = block.bound * _best_estimates(block.gross.expected, curve, dates)
    book_sizes = np.sum([abs(values) for values in gross_best_estimates.values()], axis=0)

    scrs = np.zeros(len(dates))
    for year in range(len(dates)):
        life_scr = underwriting.rules["life"].aggregate(_in_year(future_life_charges, year))

        reserves = _in_year(net_best_estimates, year)
        if year == 0:
            non_life_scr = _first_year_non_life_scr(underwriting, sheet, reserves)
        else:
            non_life_scr = underwriting.non_life_scr(premiums={}, reserves=reserves, catastrophe=0.0)
        health_scr = underwriting.health * book_sizes[year] / (book_sizes[0] or 1)
        non_life_scr = underwriting.rules["basic"].aggregate({"non_life": non_life_scr, "health": health_scr})

        provisions = underwriting.by_business(_in_year(gross_best_estimates, year))
        no_premiums = ByBusiness()
        life_scr += operational_risk(no_premiums, ByBusiness(life=provisions.life), life_scr)
        non_life_scr += operational_risk(no_premiums, ByBusiness(non_life=provisions.non_life), non_life_scr)
        scrs[year] = life_scr + non_life_scr
    return scrs


def _first_year_non_life_scr(
    underwriting: Underwriting, sheet: BalanceSheet, net_best_estimates: Mapping[str, float]
) -> float:
    """The non-life module in the first year, which alone has premium and catastrophe risk.

    Unexpired business is charged by the net premiums that are under contract and yet to be earned. It bears their
    share of the catastrophe charge.
    """
    blocks = sheet.book.blocks
    reserves = {name: value for name, value in net_best_estimates.items() if not blocks[name].is_unearned}
    unexpired_premiums = {
        name: block.bound * block.scale * underwriting.premiums.get(name, block.premium)
        for name, block in blocks.items()
        if block.is_unearned
    }

    total_premium = underwriting.by_business(underwriting.net_premiums(sheet)).non_life
    unexpired_share = 0.0
    if total_premium:
        unexpired_share = min(underwriting.by_business(unexpired_premiums).non_life / total_premium, 1)
    catastrophe = unexpired_share * underwriting.catastrophe
    return underwriting.non_life_scr(premiums=unexpired_premiums, reserves=reserves, catastrophe=catastrophe)


def _best_estimates(flows: CashFlows, curve: Curve, dates: Vector) -> Vector:
    """The value on each date of the payments that are still to come. One that is due today has not yet been made."""
    cut_off_times = np.where(dates > 0, dates + MINUTE, 0)
    return curve.forward_values(flows, cut_off_times, dates)


def _in_year(by_name: Mapping[str, Vector], year: int) -> dict[str, float]:
    return {name: by_year[year] for name, by_year in by_name.items()}
