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
from alm_cli.curves.files.bond_prices import NAME
from alm_cli.loaders.headings import Field, folded, words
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
    r"european stability mechanism|(international|intl) (bank|bk)( for)? recon\w*( and)? dev\w*|world bank|"
    r"(international|intl) (finance|fin) corp\w*|(international|intl) development association|"
    r"(inter american|asian|african|council of europe|caribbean|islamic) (development|dev) (bank|bk)|"
    r"(nordic|european|asian infrastructure) (investment|invt?) (bank|bk)|"
    r"european (bank|bk)( for)? recon\w*( and)? dev\w*|"
    r"european investment fund|multilateral investment guarantee agency|"
    r"(international|intl) finance facility for immuni[sz]ation|europaische investitionsbank|"
    r"banque europeenne d investissement|eib|ebrd|ibrd|efsf|iadb|afdb|iffim|aiib"
)
_LISTED_INITIALS = r"ecb|eu|imf|bis|esm|ifc|ida|adb|asia|ceb|coe|nib|eif|miga|isdb"
"""These count only in a row that is marked as a supranational's or a government's, since companies share them."""
_AFTER_A_NAME = r"( (the|e?mtn|regs|bonds?|notes?|frn|green|[a-z]{2,4}$))*( \d.*)?"
_LIKE_A_STATE = (
    r"(republic|kingdom|government|govt) of|(us|u s|uk|hm) treasury|treasury (gilt|note|bond|bill)s?|bundesrepublik|"
    r"^(ukt[bi]?|dbri?|obl|bko|bubill|bund|oat|frtr|btf|btps?|bots?|ccts?|spgb|pgb|ragb|bgb|olo|nether|dsl|"
    r"rfgb|jgb|ust|t|tii) \d"
)
"""Words in the name of a state's bond, and the tickers that start one."""
_PERHAPS_A_STATE = (
    r"^(the )?state$|governments?|govt|gov|sovereign|treasury|tsy|gilts?|central bank|bundes\w+|bunds?|oats?|btps?|"
    r"bonos|bills?|tips|tesoro|tresor|debt (management|office)"
)
_US_TREASURY = re.compile(r"(US)?912(79|81|82|83)\w{4,5}")
"""The CUSIPs of the United States Treasury, alone or in an ISIN."""

_EUROPEAN_UNION = "EU"
"""The start of the ISINs of the Union and its funds."""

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
_POOL = (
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
        if self._is_named(f"{_LISTED_BODIES}|{_LISTED_INITIALS}" if is_public else f"{_LISTED_BODIES}|ecb$"):
            return Debt.MULTILATERAL
        if self.is_not_the_states:
            said.discard(Debt.STATE)
        said |= set(map(labels.debt_of_name, self.names))
        return next((debt for debt in _BY_PRECEDENCE if debt in said), Debt.ORDINARY)

    @cached_property
    def seems_a_states(self) -> bool:
        """Whether a row that is not marked as a state's or a multilateral's looks like one."""
        is_named_so = self._names_a_state(_LIKE_A_STATE) or self._is_named(_LISTED_INITIALS)
        return (is_named_so or any(map(labels.may_be_the_states, self.types))) and not self.is_not_the_states

    @cached_property
    def is_named_otherwise(self) -> bool:
        """Whether a row has a name, and nothing in it suggests a state."""
        is_named = any(re.search(r"[^\W\d_]{3}", name) for name in self.names)
        return is_named and not self._names_a_state(f"{_LIKE_A_STATE}|{_PERHAPS_A_STATE}")

    def _names_a_state(self, pattern: str) -> bool:
        return any(state_named(name) or labels.has(pattern, words(name)) for name in self.names)

    def _is_named(self, bodies: str) -> bool:
        return any(re.fullmatch(f"(the )?({bodies}){_AFTER_A_NAME}", words(name.casefold())) for name in self.names)


def read_classes(
    table: Table, kinds: Kinds, issuers: Sequence[str], currencies: Sequence[str], is_pool: Sequence[bool]
) -> list[BondClass]:
    """Nothing is refused here, since only some measures need a bond's class. A currency may be empty if unknown."""
    classes = []
    states = _States(table)
    lots = _names_of_lots(table)
    for row, said in enumerate(_wordings(kinds.descriptions, issuers)):
        place = f"{table.sheet.label}, {table.sheet.line(table.rows[row])}"
        bond_class = BondClass(Debt.DERIVATIVE if kinds.is_derivative[row] else said.debt, place)
        if bond_class.debt is Debt.ORDINARY and states.is_us_treasury(row):
            bond_class = replace(bond_class, debt=Debt.STATE)
        if bond_class.debt is Debt.STATE:
            bond_class = states.classed(bond_class, row, said, currencies[row])
        elif bond_class.debt is Debt.SUPRANATIONAL:
            bond_class = replace(bond_class, caution=_NOT_LISTED)
        elif bond_class.debt is Debt.ORDINARY and (is_pool[row] or said.seems_a_states):
            bond_class = replace(bond_class, caution=_POOL if is_pool[row] else _UNMARKED_STATE)
        classes.append(replace(bond_class, single_name="" if issuers[row] else bond_class.country or lots[row]))
    for index, column in kinds.descriptions.sectors.items():
        if any(map(labels.debt_of_type, column.cells.distinct()[0])):
            table.read.add(index)
    return classes


def _names_of_lots(table: Table) -> list[str]:
    """For each row, what it shares with other lots of the same bond: its code or its name. Empty if it has neither."""
    names, codes = ([""] * len(table.rows),) * 2
    for index in match(table.source, table.headings, NAME)[:1]:
        names = for_each_row(table.look_at(index, ""), folded)
    for index in match(table.source, table.headings, CODE)[:1]:
        codes = for_each_row(table.look_at(index, ""), folded)
    first_names: dict[str, str] = {}
    return [
        first_names.setdefault(code, name or code) if code else name for name, code in zip(names, codes, strict=True)
    ]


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
        self._codes = {
            index: for_each_row(table.look_at(index, ""), lambda code: code.strip("'\" ").upper())
            for index in indices
            if CODE.closeness(table.headings[index])
        }
        self._countries = {
            index: (table.cells(index), table.translated(table.cells(index), COUNTRY.name))
            for index in match(table.source, table.headings, COUNTRY)[:1]
        }

    def classed(self, bond_class: BondClass, row: int, said: _Wording, currency: str) -> BondClass:
        """A default country is for the rows that tell nothing themselves.

        An ISIN or a column of places may tell only where a bond is listed, so neither outweighs another state's name.
        """
        at = self._table.source.at
        candidates = (
            self._by_column(row, may_be_default=False),
            "US" if self.is_us_treasury(row) else self._by_isin(row),
            *map(labels.country_of_type, said.types),
            self._by_column(row, may_be_default=True),
        )
        named = set(map(state_named, said.names))
        country = next((country for country in candidates if country and named <= {None, country}), None)
        if country == _EUROPEAN_UNION:
            return replace(bond_class, debt=Debt.MULTILATERAL)
        if not country:
            return replace(bond_class, question=_WHICH_STATE + at.add("defaults: {country: CODE}"))
        if not currency:
            return replace(bond_class, question=_WHICH_CURRENCY + At(at.root, ()).add("currency: CODE"))
        caution = _NOT_NAMED_AS_A_STATE if said.is_named_otherwise and not self.is_us_treasury(row) else ""
        return replace(bond_class, country=country, currency=currency, caution=caution)

    def is_us_treasury(self, row: int) -> bool:
        return any(_US_TREASURY.fullmatch(codes[row]) for codes in self._codes.values())

    def _by_column(self, row: int, may_be_default: bool) -> str | None:
        for index, (own, translated) in self._countries.items():
            if (own[row] or may_be_default) and (country := country_named(translated[row])):
                self._table.read.add(index)
                return country
        return None

    def _by_isin(self, row: int) -> str | None:
        for index, codes in self._codes.items():
            if isin := _ISIN.fullmatch(codes[row]):
                self._table.read.add(index)
                return isin[1] if isin[1] == _EUROPEAN_UNION else country_named(isin[1])
        return None
