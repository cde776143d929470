"""What the standard formula must ask, or warn of, about the bonds and curves before it charges a balance sheet."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from alm_cli.assets.bond_class import BondClass
from alm_cli.assets.bond_sector import BondListing
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.shocks import QuotedCurves, shocked_one_by_one_from
from alm_cli.errors import InputError, counted
from alm_cli.measures.solvency.standard_formula.bond_exposures import (
    BondAssumptions,
    BondExposure,
    Treatment,
    non_exempt,
)
from alm_cli.scenarios.credit.rating_scale import GOVERNMENT
from alm_cli.spec.nodes import KeyPath

_NOTABLE_SHARE_OF_LIABILITIES = 0.05


def check_bonds(assumptions: BondAssumptions, listing: BondListing | None, at: KeyPath) -> list[str]:
    """Refuses bonds that cannot be classed from their rows. Gives warnings about those that may be classed wrongly."""
    exposures = assumptions.exposures(listing)
    charged_bonds = non_exempt(exposures)

    problems = _messages(charged_bonds, lambda bond_class: bond_class.question)
    if not problems and any(not bond.rating for bond in charged_bonds):
        cure = at.cure_by_adding("bonds: government", "bonds: RATING", "bonds: unrated")
        problems.append(f"{at}: some bonds have no rating. Give holdings with a column rating, or:\n{cure}")
    problems += _securitisation_problems(charged_bonds, assumptions, at)
    if problems:
        raise InputError(*problems)

    classed_by_row = [bond for bond in exposures if bond.rating != GOVERNMENT]
    return _messages(classed_by_row, lambda bond_class: bond_class.caution)


def _securitisation_problems(bonds: Sequence[BondExposure], assumptions: BondAssumptions, at: KeyPath) -> Iterator[str]:
    """The problem, if any securitisation has no spread factor in the spec."""
    securitisations = [bond for bond in bonds if bond.treatment is Treatment.SECURITISATION]
    without_factor = [bond for bond in securitisations if assumptions.securitisation_factor(bond.rating) is None]
    if without_factor:
        cure = (at / "securitisation_factors").cure_by_adding(f"{without_factor[0].rating or 'any'}: FACTOR")
        complaint = (
            "this is a securitisation, whose spread charge depends on its seniority and standard (article 178). Give "
            f"the charge for each year of its duration.\n{cure}"
        )
        yield _message_about(without_factor, complaint)


def _messages(bonds: Sequence[BondExposure], remark_on: Callable[[BondClass], str]) -> list[str]:
    """One message for each different remark on the bonds' classes, which names the bonds that it is about."""
    bonds_by_remark = defaultdict(list)
    for bond in bonds:
        remark = remark_on(bond.bond_class)
        if remark:
            bonds_by_remark[remark].append(bond)
    return [_message_about(remarked_bonds, remark) for remark, remarked_bonds in bonds_by_remark.items()]


def _message_about(bonds: Sequence[BondExposure], complaint: str) -> str:
    others = f" (and {counted(len(bonds) - 1, 'more bond')})" if len(bonds) > 1 else ""
    return f"{bonds[0].bond_class.place}{others}: {complaint}"


def long_end_warnings(sheet: BalanceSheet, curves: Mapping[str | None, QuotedCurves], at: KeyPath) -> Iterator[str]:
    """Warns of each curve that has no ultimate forward rate, if much of the liabilities lies beyond its quotes.

    The rules of 2027 extrapolate a shocked curve afresh. Such a curve cannot be, which overstates the charge.
    """
    for currency in (None, *sheet.currencies):
        term = shocked_one_by_one_from(curves[currency].basic)
        flows_by_block = [block.expected for block in sheet.book.blocks.values() if block.currency == currency]
        if not (term and flows_by_block):
            continue

        flows = CashFlows.total(flows_by_block)
        values = abs(flows.amounts) * sheet.market.curve.discount(flows.times)
        share_beyond = values[flows.times > term + MINUTE].sum() / (values.sum() or 1)
        if share_beyond > _NOTABLE_SHARE_OF_LIABILITIES:
            root = KeyPath(at.root, ())
            curve_at = root / "currencies" / currency / "curve" if currency else root / "curve"
            cure = curve_at.cure_by_adding("extrapolation: {method: ultimate_forward_rate, ...}")
            yield (
                f"{curve_at}: from 2027 a shocked curve is extrapolated afresh to its ultimate forward rate, but this "
                f"one has none. Its rates past {term:.3g} years, which bear on {share_beyond:.0%} of the liabilities, "
                f"are shocked one by one, and that can overstate the interest charge greatly.\n{cure}"
            )
