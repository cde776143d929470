"""Each holding's class of debt: whether a state or a multilateral owes it, or it is covered or securitised."""

from collections.abc import Sequence
from dataclasses import replace

from alm_cli.assets.bond_class import BondClass, Debt
from alm_cli.assets.files.debt_labels import debt_of_type
from alm_cli.assets.files.debt_wording import Wording, wordings
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.names import lot_names
from alm_cli.assets.files.sovereigns import EUROPEAN_UNION, Sovereigns
from alm_cli.loaders.table import Table
from alm_cli.spec.nodes import KeyPath

_WHICH_STATE = (
    "this is marked as a government's bond, but its country, ISIN and name do not settle which state's it is. Give "
    "that in a column country, as a code such as DE or as a name. If the issuer is the state's name, that will serve, "
    "with  columns: {country: HEADING, issuer: HEADING}  If the bonds in doubt are all one state's:\n"
)
_WHICH_CURRENCY = "a government's bond is charged by whether it is in that state's own currency, which is not named.\n"
_NOT_LISTED = (
    "this supranational is not one of those that the rules list, so it is charged as a company. If it is one, give its "
    "full name as the issuer, or write multilateral in a column sector."
)
_MORTGAGE_POOL = (
    "this pool of mortgages is charged as a company's bond. A securitisation can bear many times as much: if it is "
    "one, write securitisation in a column sector."
)
_UNMARKED_STATE = (
    "this seems to be a state's bond or the like, but no type or sector says just that, so it is charged as a "
    "company's. In a column sector, write government, multilateral or corporate."
)
_NOT_NAMED_AS_A_STATE = (
    "this is marked as a government's bond, and is charged as its state's own, but its name is not that of a state. An "
    "agency's or a region's bond is charged as a company's: for that, write agency in a column sector. If it is the "
    "state's, give the state as its issuer."
)


def read_classes(
    table: Table, kinds: Kinds, *, issuers: Sequence[str], currencies: Sequence[str], is_mortgage_pool: Sequence[bool]
) -> list[BondClass]:
    """Each row's class. Nothing is refused here, since only some measures need it. An unknown currency is empty."""
    sovereigns = Sovereigns(table)
    lots = lot_names(table)
    classes = []
    for row, wording in enumerate(wordings(kinds.descriptions, issuers)):
        debt = Debt.DERIVATIVE if kinds.is_derivative[row] else wording.debt
        if debt is Debt.ORDINARY and sovereigns.is_us_treasury(row):
            debt = Debt.STATE
        place = f"{table.sheet.label}, {table.sheet.line(table.rows[row])}"

        if debt is Debt.STATE:
            bond_class = _class_of_state_debt(sovereigns, row, wording, currencies[row], table.source.at)
        else:
            bond_class = BondClass(debt, caution=_caution(debt, wording, is_mortgage_pool[row]))
        single_name = "" if issuers[row] else (bond_class.country or lots[row])
        classes.append(replace(bond_class, place=place, single_name=single_name))

    for index, column in kinds.descriptions.sectors.items():
        labels, _ = column.cells.distinct()
        if any(map(debt_of_type, labels)):
            table.used_columns.add(index)
    return classes


def _class_of_state_debt(sovereigns: Sovereigns, row: int, wording: Wording, currency: str, at: KeyPath) -> BondClass:
    """The class of a row that is marked as a government's bond, with a question if its state or currency is unknown."""
    country = sovereigns.country_of(row, wording)
    if country == EUROPEAN_UNION:
        return BondClass(Debt.MULTILATERAL)
    if not country:
        return BondClass(Debt.STATE, question=_WHICH_STATE + at.cure_by_adding("defaults: {country: CODE}"))
    if not currency:
        top_of_spec = KeyPath(at.root, ())
        return BondClass(Debt.STATE, question=_WHICH_CURRENCY + top_of_spec.cure_by_adding("currency: CODE"))
    is_doubtful = wording.is_named_unlike_a_state and not sovereigns.is_us_treasury(row)
    caution = _NOT_NAMED_AS_A_STATE if is_doubtful else ""
    return BondClass(Debt.STATE, country=country, currency=currency, caution=caution)


def _caution(debt: Debt, wording: Wording, is_mortgage_pool: bool) -> str:
    """Why a bond that is charged as a company's may not be one. It is empty if there is no such doubt."""
    if debt is Debt.SUPRANATIONAL:
        return _NOT_LISTED
    if debt is Debt.ORDINARY and is_mortgage_pool:
        return _MORTGAGE_POOL
    if debt is Debt.ORDINARY and wording.looks_like_state_debt:
        return _UNMARKED_STATE
    return ""
