"""The class of debt that all of a row's types, sectors and names say together."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from alm_cli.assets.bond_class import Debt
from alm_cli.assets.files.debt_labels import debt_of_name, debt_of_type, rules_out_state_debt, suggests_state_debt
from alm_cli.assets.files.descriptions import Descriptions, for_each_row
from alm_cli.assets.files.vocabulary import has_words
from alm_cli.countries import state_named
from alm_cli.loaders.text import words

_BY_PRECEDENCE = (Debt.COVERED, Debt.SECURITISATION, Debt.MULTILATERAL, Debt.SUPRANATIONAL, Debt.STATE)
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
"""The European Central Bank, and the bodies in articles 117(2) and 118 of Regulation (EU) 575/2013."""
_LISTED_INITIALS = r"ecb|eu|imf|bis|esm|ifc|ida|adb|asia|ceb|coe|nib|eif|miga|isdb"
"""Initials that count only in a row that is marked as a supranational's or a government's, as companies share them."""
_AFTER_A_NAME = r"( (the|e?mtn|regs|bonds?|notes?|frn|green|[a-z]{2,4}$))*( \d.*)?"
"""The words and figures that may follow an issuer's name in the name of its bond."""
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
_THREE_LETTERS = r"[^\W\d_]{3}"


@dataclass(frozen=True)
class Wording:
    """What a row says of its debt. Many rows say the same."""

    types: tuple[str, ...]
    """The row's types and sectors."""
    names: tuple[str, ...]
    """The row's issuer, and then its names."""

    @cached_property
    def debt(self) -> Debt:
        """The first class, by precedence, that the row's types, sectors or names say. A listed body's name wins."""
        classes = set(map(debt_of_type, self.types))
        is_public = Debt.STATE in classes or Debt.SUPRANATIONAL in classes
        initials = _LISTED_INITIALS if is_public else "ecb$"
        if self._names_one_of(f"{_LISTED_BODIES}|{initials}"):
            return Debt.MULTILATERAL

        if self._rules_out_state_debt:
            classes.discard(Debt.STATE)
        classes |= set(map(debt_of_name, self.names))
        return next((debt for debt in _BY_PRECEDENCE if debt in classes), Debt.ORDINARY)

    @cached_property
    def looks_like_state_debt(self) -> bool:
        """Whether a row that is not marked as a state's or a multilateral's looks like one."""
        if self._rules_out_state_debt:
            return False
        is_named_so = self._names_a_state(_LIKE_A_STATE) or self._names_one_of(_LISTED_INITIALS)
        return is_named_so or any(map(suggests_state_debt, self.types))

    @cached_property
    def is_named_unlike_a_state(self) -> bool:
        """Whether a row has a name, and nothing in it suggests a state."""
        is_named = any(re.search(_THREE_LETTERS, name) for name in self.names)
        return is_named and not self._names_a_state(f"{_LIKE_A_STATE}|{_PERHAPS_A_STATE}")

    @property
    def _rules_out_state_debt(self) -> bool:
        return any(map(rules_out_state_debt, self.types))

    def _names_a_state(self, pattern: str) -> bool:
        return any(state_named(name) or has_words(words(name), pattern) for name in self.names)

    def _names_one_of(self, bodies: str) -> bool:
        pattern = f"(the )?({bodies}){_AFTER_A_NAME}"
        plain_names = (words(name.casefold()) for name in self.names)
        return any(re.fullmatch(pattern, name) for name in plain_names)


def wordings(descriptions: Descriptions, issuers: Sequence[str]) -> Iterator[Wording]:
    """Each row's wording. Rows that say the same share one, so that it is worked out once."""
    type_columns = [*descriptions.types.values(), *descriptions.sectors.values()]
    types = [for_each_row(column, str) for column in type_columns]
    names = [issuers, *(for_each_row(column, str) for column in descriptions.names.values())]
    shared: dict[Wording, Wording] = {}
    for row in range(len(issuers)):
        wording = Wording(
            types=tuple(labels[row] for labels in types),
            names=tuple(labels[row] for labels in names),
        )
        yield shared.setdefault(wording, wording)
