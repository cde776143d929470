"""What the standard formula must ask, or warn of, before it charges a balance sheet."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from alm_cli.assets.bond_class import BondClass
from alm_cli.assets.bond_sector import Listing
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.shocks import QuotedCurves, shocked_one_by_one_from
from alm_cli.errors import InputError, counted
from alm_cli.measures.solvency.bond_risk import BondRisk, Exposure, Treatment, charged
from alm_cli.scenarios.credit.ratings import GOVERNMENT
from alm_cli.spec.document import At

_NOTABLE_SHARE = 0.05


def check_bonds(bond_risk: BondRisk, listing: Listing | None, at: At, warnings: list[str]) -> None:
    """Refuses bonds that cannot be classed from their rows, and points out those that may be classed wrongly."""
    exposures = bond_risk.exposures(listing)
    bonds = list(charged(exposures))
    problems = _remarks(bonds, lambda bond_class: bond_class.question)
    if not problems and any(not bond.rating for bond in bonds):
        cure = at.add("bonds: government", "bonds: RATING", "bonds: unrated")
        problems.append(f"{at}: some bonds have no rating. Give holdings with a column rating, or:\n{cure}")
    securitisations = (bond for bond in bonds if bond.treatment is Treatment.SECURITISATION)
    if lacking := [bond for bond in securitisations if bond_risk.securitisation_factor(bond.rating) is None]:
        cure = (at / "securitisation_factors").add(f"{lacking[0].rating or 'any'}: FACTOR")
        complaint = (
            "this is a securitisation, whose spread charge depends on its seniority and standard (article 178). Give "
            f"the charge for each year of its duration.\n{cure}"
        )
        problems.append(_about(lacking, complaint))
    if problems:
        raise InputError(*problems)
    by_class = [bond for bond in exposures if bond.rating != GOVERNMENT]
    warnings += _remarks(by_class, lambda bond_class: bond_class.caution)


def _remarks(bonds: Sequence[Exposure], remark_on: Callable[[BondClass], str]) -> list[str]:
    """Each different remark once, with the bonds that it is about."""
    by_remark = defaultdict(list)
    for bond in bonds:
        by_remark[remark_on(bond.bond_class)].append(bond)
    return [_about(own, remark) for remark, own in by_remark.items() if remark]


def _about(bonds: Sequence[Exposure], complaint: str) -> str:
    others = f" (and {counted(len(bonds) - 1, 'more bond')})" if len(bonds) > 1 else ""
    return f"{bonds[0].bond_class.place}{others}: {complaint}"


def warn_of_long_ends(
    sheet: BalanceSheet, curves: Mapping[str | None, QuotedCurves], at: At, warnings: list[str]
) -> None:
    """From 2027, a curve with no ultimate forward rate cannot be extrapolated afresh, which overstates the charge."""
    blocks = sheet.book.blocks.values()
    for code in (None, *sheet.currencies):
        term = shocked_one_by_one_from(curves[code].basic)
        owed = [block.expected for block in blocks if block.currency == code]
        if not (term and owed):
            continue
        flows = CashFlows.total(owed)
        values = abs(flows.amounts) * sheet.market.curve.discount(flows.times)
        share = values[flows.times > term + MINUTE].sum() / (values.sum() or 1)
        if share > _NOTABLE_SHARE:
            root = At(at.root, ())
            curve = root / "currencies" / code / "curve" if code else root / "curve"
            warnings.append(
                f"{curve}: from 2027 a shocked curve is extrapolated afresh to its ultimate forward rate, but this one "
                f"has none. Its rates past {term:.3g} years, which bear on {share:.0%} of the liabilities, are shocked "
                "one by one, and that can overstate the interest charge greatly.\n"
                + curve.add("extrapolation: {method: ultimate_forward_rate, ...}")
            )
