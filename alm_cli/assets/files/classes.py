"""Each holding's class of debt: whether a state or a multilateral owes it, or it is covered or securitised."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from alm_cli.assets.bond_class import BondClass, Debt
from alm_cli.assets.files import labels
from alm_cli.assets.files.descriptions import Descriptions, for_each_row
from alm_cli.assets.files.kinds import Kinds
from alm_cli.countries import country_named, state_named
from alm_cli.loaders.headings import Field, words
from alm_cli.loaders.table import Table, match
from alm_cli.spec.document import At

COUNTRY = Field(
    "country",
    r"(issuer|risk) country|country (code|iso|of (the )?(issuer|risk|domicile|incorporation))|"
    r"domicile|location|land|pays",
)
CODE = Field("id", r"isin( code)?|cusip|sedol|identifier|(bond|security) id")
_ISIN = re.compile(r"([A-Z]{2})[A-Z0-9]{9}\d")
_BY_PRECEDENCE = (Debt.COVERED, Debt.SECURITISATION, Debt.MULTILATERAL, Debt.SUPRANATIONAL, Debt.STATE)

# The ECB, and the bodies in articles 117(2) and 118 of Regulation (EU) 575/2013.
_LISTED_BODIES = (
    r"european central bank|european union|european community|european atomic energy community|euratom|"
    r"international monetary fund|bank for international settlements|european financial stability facility|"
    r"european stability mechanism|(international|intl) (bank|bk) for recon\w*( and)? dev\w*|world bank|"
    r"(international|intl) (finance|fin) corp\w*|(international|intl) development association|"
    r"(inter american|asian|african|council of europe|caribbean|islamic) (development|dev) (bank|bk)|"
    r"(nordic|european|asian infrastructure) (investment|invt?) (bank|bk)|"
    r"european (bank|bk) for recon\w*( and)? dev\w*|"
    r"european investment fund|multilateral investment guarantee agency|"
    r"(international|intl) finance facility for immuni[sz]ation|europaische investitionsbank|"
    r"banque europeenne d investissement|eib|ebrd|ibrd|efsf|iadb|afdb|iffim|aiib"
)
_LISTED_INITIALS = r"ecb|eu|imf|bis|esm|ifc|ida|adb|asia|ceb|coe|nib|eif|miga|isdb"
"""These count only in a row that is marked as a supranational's or a government's, since companies share them."""
_LIKE_A_STATE = (
    r"(republic|kingdom|government|govt) of|(us|u s|uk|hm) treasury|treasury (gilt|note|bond|bill)s?|bundesrepublik"
)

_EUROPEAN_UNION = "EU"
"""The start of the ISINs of the Union and its funds."""

_WHICH_STATE = (
    "this is marked as a government's bond, but neither a country nor an ISIN tells which state's it is. Give that in "
    "a column country, as a code such as DE or as a name. If the issuer is the state's name, that will serve, with  "
    "columns: {country: HEADING, issuer: HEADING}  If the bonds in doubt are all one state's:\n"
)
_WHICH_CURRENCY = "a government's bond is charged by whether it is in that state's own currency, which is not named.\n"
_NOT_LISTED = (
    "this supranational is not one of those that the rules list, so it is charged as a company. If it is one, give its "
    "full name as the issuer, or give it the type multilateral."
)
_POOL = (
    "this pool of mortgages is charged as a company's bond. A securitisation can bear many times as much: if it is "
    "one, give it the type securitisation."
)
_UNMARKED_STATE = (
    "this seems to be a state's bond, but no type or sector says just that, so it is charged as a company's. Give it "
    "the type government, or else the type corporate."
)


@dataclass(frozen=True)
class _Wording:
    """What a row says of its debt. Many rows say the same."""

    types: tuple[str, ...]
    """Its types and sectors."""
    names: tuple[str, ...]
    """Its issuer, and then its names."""

    @property
    def is_not_the_states(self) -> bool:
        return any(map(labels.is_not_the_states, self.types))

    @cached_property
    def debt(self) -> Debt:
        """By the row's types and sectors or, where those say nothing, by its names."""
        said = set(map(labels.debt_of_type, self.types))
        is_public = bool(said & {Debt.STATE, Debt.SUPRANATIONAL})
        listed = f"{_LISTED_BODIES}|{_LISTED_INITIALS}" if is_public else f"{_LISTED_BODIES}|ecb$"
        if any(re.match(rf"(the )?({listed})\b", words(name.casefold())) for name in self.names):
            return Debt.MULTILATERAL
        if self.is_not_the_states:
            said.discard(Debt.STATE)
        said |= set(map(labels.debt_of_name, self.names))
        return next((debt for debt in _BY_PRECEDENCE if debt in said), Debt.ORDINARY)

    @cached_property
    def seems_a_states(self) -> bool:
        is_named_so = any(state_named(name) or labels.has(_LIKE_A_STATE, words(name)) for name in self.names)
        return (is_named_so or any(map(labels.speaks_of_a_state, self.types))) and not self.is_not_the_states


def read_classes(
    table: Table, kinds: Kinds, issuers: Sequence[str], currencies: Sequence[str], is_pool: Sequence[bool]
) -> list[BondClass]:
    """Nothing is refused here, since only some measures need a bond's class. A currency may be empty if unknown."""
    classes = []
    states = _States(table)
    is_derivative = kinds.is_derivative
    for row, said in enumerate(_wordings(kinds.descriptions, issuers)):
        place = f"{table.sheet.label}, {table.sheet.line(table.rows[row])}"
        bond_class = BondClass(Debt.DERIVATIVE if is_derivative[row] else said.debt, place)
        if bond_class.debt is Debt.STATE:
            bond_class = states.classed(bond_class, row, said, currencies[row])
        elif bond_class.debt is Debt.SUPRANATIONAL:
            bond_class = replace(bond_class, caution=_NOT_LISTED)
        elif bond_class.debt is Debt.ORDINARY and (is_pool[row] or said.seems_a_states):
            bond_class = replace(bond_class, caution=_POOL if is_pool[row] else _UNMARKED_STATE)
        classes.append(bond_class)
    for index, column in kinds.descriptions.sectors.items():
        if any(map(labels.debt_of_type, column.cells.distinct()[0])):
            table.read.add(index)
    return classes


def _wordings(descriptions: Descriptions, issuers: Sequence[str]) -> Iterator[_Wording]:
    """Each row's wording. Rows that say the same share one, so that it is worked out once."""
    types = [for_each_row(column, str) for column in (*descriptions.types.values(), *descriptions.sectors.values())]
    names = [issuers, *(for_each_row(column, str) for column in descriptions.names.values())]
    seen: dict[_Wording, _Wording] = {}
    for row in range(len(issuers)):
        wording = _Wording(tuple(column[row] for column in types), tuple(column[row] for column in names))
        yield seen.setdefault(wording, wording)


class _States:
    """Finds which state owes a bond: by the column of countries, by the ISIN, or by a type such as gilt."""

    def __init__(self, table: Table) -> None:
        self._table = table
        indices = (index for index in range(len(table.headings)) if index not in table.ignored)
        self._codes = {index: table.cells(index) for index in indices if CODE.closeness(table.headings[index])}
        self._countries = {
            index: (table.cells(index), table.translated(table.cells(index), COUNTRY.name))
            for index in match(table.source, table.headings, COUNTRY)[:1]
        }

    def classed(self, bond_class: BondClass, row: int, said: _Wording, currency: str) -> BondClass:
        """A default country is for the rows that tell nothing themselves."""
        at = self._table.source.at
        country = (
            self._by_column(row, may_be_default=False)
            or self._by_isin(row, said)
            or next(filter(None, map(labels.country_of_type, said.types)), None)
            or self._by_column(row, may_be_default=True)
        )
        if country == _EUROPEAN_UNION:
            return replace(bond_class, debt=Debt.MULTILATERAL)
        if not country:
            return replace(bond_class, question=_WHICH_STATE + at.add("defaults: {country: CODE}"))
        if not currency:
            return replace(bond_class, question=_WHICH_CURRENCY + At(at.root, ()).add("currency: CODE"))
        return replace(bond_class, country=country, currency=currency, single_name="" if said.names[0] else country)

    def _by_column(self, row: int, may_be_default: bool) -> str | None:
        for index, (own, translated) in self._countries.items():
            if (own[row] or may_be_default) and (country := country_named(translated[row])):
                self._table.read.add(index)
                return country
        return None

    def _by_isin(self, row: int, said: _Wording) -> str | None:
        """An ISIN tells where a bond is registered, so it does not settle a bond whose name is another state's."""
        for index, codes in self._codes.items():
            if isin := _ISIN.fullmatch(codes[row].strip("'\" ").upper()):
                self._table.read.add(index)
                country = isin[1] if isin[1] == _EUROPEAN_UNION else country_named(isin[1])
                return country if set(map(state_named, said.names)) <= {None, country} else None
        return None
