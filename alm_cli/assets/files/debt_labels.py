"""What one type, sector or name says of a bond's class of debt."""

import re

from alm_cli.assets.bond_class import Debt
from alm_cli.assets.files.vocabulary import (
    BILL,
    COVERED,
    FLOATING,
    INDEX_LINKED,
    MULTILATERAL,
    OF_A_STATES_BOND,
    SECURITISED,
    STATE,
    SUPRANATIONAL,
    has_only_words,
    has_words,
)
from alm_cli.loaders.text import words

_DEBT_BY_PATTERN = {
    COVERED: Debt.COVERED,
    SECURITISED: Debt.SECURITISATION,
    MULTILATERAL: Debt.MULTILATERAL,
    SUPRANATIONAL: Debt.SUPRANATIONAL,
}
_COUNTRY_BY_BOND_NAME = {
    "gilts?": "GB",
    "tips|ust|u ?s treasur(y|ies)": "US",
    "bunds?|bubills?|bundesobligation(en)?": "DE",
    "oats?": "FR",
    "btps?": "IT",
    "jgbs?": "JP",
}
_BESIDE_THE_STATE = (
    r"agenc\w+|guarant\w+|gtd|sponsored|owned|quasi|semi|sub sovereigns?|regional|state gov\w*|"
    r"local (authorit|gov)\w+|gov\w* (local|development)|municipal\w*|provinc\w+|corp\w*"
)
"""Words for the issuers that are not the central government, though they may be related to it."""


def debt_of_type(label: str) -> Debt | None:
    """The class of debt that a type or a sector says, if it says any."""
    plain = words(label)
    for pattern, debt in _DEBT_BY_PATTERN.items():
        if has_words(plain, pattern) and not has_words(plain, f"(non|not|ex) ({pattern})"):
            return debt
    if _speaks_of_a_state(label) and has_only_words(plain, INDEX_LINKED, STATE, BILL, FLOATING, OF_A_STATES_BOND):
        return Debt.STATE
    return None


def debt_of_name(name: str) -> Debt | None:
    """The class of debt that a name makes plain."""
    plain = words(name)
    if has_words(plain, r"covered bonds?|\w*pfandbrief\w*|obligations? foncieres?|cedulas?"):
        return Debt.COVERED
    if has_words(plain, r"[rc]?mbs|c[dl]o|abcp|securiti[sz]ation|(asset|mortgage) backed"):
        return Debt.SECURITISATION
    return None


def _speaks_of_a_state(label: str) -> bool:
    return has_words(words(label), STATE)


def rules_out_state_debt(label: str) -> bool:
    """Whether a label says that a bond is a company's, or only related to the state."""
    is_mixed = _speaks_of_a_state(label) and bool(re.search(r"(?i)[&/]|\b(and|or)\b", label))
    return has_words(words(label), f"{_BESIDE_THE_STATE}|(non|ex) ({STATE})") and not is_mixed


def suggests_state_debt(label: str) -> bool:
    """Whether a type may mean state debt. "Government related" is a heading over agencies and sovereigns alike."""
    plain = words(label)
    if re.fullmatch("bills?", plain):
        return True
    return _speaks_of_a_state(label) and not has_words(plain, "related")


def country_of_type(label: str) -> str | None:
    """The code of the state whose bonds alone have this name."""
    plain = words(label)
    for pattern, country in _COUNTRY_BY_BOND_NAME.items():
        if has_words(plain, pattern):
            return country
    return None


def plain_type_for(label: str) -> str:
    """A type that is known to mean a plain bond, and keeps what this label says of the class of debt."""
    types = {Debt.SECURITISATION: "securitisation", Debt.COVERED: "covered bond", Debt.STATE: "government"}
    return types.get(debt_of_type(label) or Debt.ORDINARY, "bond")
