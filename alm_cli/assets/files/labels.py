"""What a row's type says that it is. A type is understood only if every word of it is known."""

import re
from dataclasses import dataclass
from functools import lru_cache

from alm_cli.assets.files.derivative_labels import (
    DERIVATIVE_WORDS,
    OF_ANY_DERIVATIVE,
    SIDES,
    UNSUPPORTED,
    UNSUPPORTED_TYPES,
    marked_derivative,
)
from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.vocabulary import (
    BILL,
    COVERED,
    FLOATING,
    INDEX_LINKED,
    MULTILATERAL,
    OF_A_STATES_BOND,
    OF_ANY_BOND,
    SECURITISED,
    STATE,
    SUPRANATIONAL,
    has_only_words,
    has_words,
)
from alm_cli.loaders.text import words

_BOND_WORDS = (
    INDEX_LINKED,
    BILL,
    STATE,
    SUPRANATIONAL,
    MULTILATERAL,
    COVERED,
    "securiti[sz]ations?",
    FLOATING,
    OF_ANY_BOND,
    OF_A_STATES_BOND,
)
_NOT_ONE_BOND = (
    r"\b(bank|term|senior|secured|mortgage) loans?\b|\bcredit linked\b|\bshort\b(?! (term|dated))|"
    r"^((interest )?rates?|other|certificates?|[\d ]+)$"
)
"""Phrases whose words may each be known, but which do not say that a row is a bond with fixed payments."""
_MORTGAGE_POOL = r"mortgages?|pools?|pass ?throughs?"


@dataclass(frozen=True)
class Meaning:
    """What one label says of its row. It may say nothing of some of these."""

    is_known: bool = True
    instrument: Instrument | None = None
    is_derivative: bool = False
    """Whether the label says that the row is a derivative, perhaps without saying which."""
    is_indexed: bool = False
    is_bill: bool = False


@lru_cache(maxsize=4096)
def meaning_of_type(label: str) -> Meaning:
    """What a label in a column of types says."""
    plain = words(label)
    return _meaning_as_derivative(plain) or _meaning_as_bond(plain)


def _meaning_as_derivative(plain_label: str) -> Meaning | None:
    """What a label says if it speaks of a derivative. A bare side, such as "payer", does not say which that is."""
    instrument = marked_derivative(plain_label)
    if instrument:
        has_known_words = has_only_words(
            plain_label, DERIVATIVE_WORDS[instrument].other_words, SIDES, OF_ANY_DERIVATIVE
        )
        is_known = has_known_words and not has_words(plain_label, UNSUPPORTED)
        says_which = is_known and not has_only_words(plain_label, SIDES)
        return Meaning(is_known, instrument if says_which else None, is_derivative=True)
    if re.fullmatch(UNSUPPORTED_TYPES, plain_label):
        return Meaning(is_known=False, is_derivative=True)
    if has_words(plain_label, "derivatives?|derivate?") and not has_words(plain_label, "cash"):
        is_known = has_only_words(plain_label, OF_ANY_DERIVATIVE, "interest|rate|fx|currency|financial")
        return Meaning(is_known, is_derivative=True)
    return None


def _meaning_as_bond(plain_label: str) -> Meaning:
    """What a label says if it speaks of no derivative. One that joins bills to other bonds does not mark a bill."""
    is_known = has_only_words(plain_label, *_BOND_WORDS) and not re.search(_NOT_ONE_BOND, plain_label)
    is_floating = is_known and has_words(plain_label, FLOATING) and not has_words(plain_label, "fix|fixed|fxd|non")
    covers_other_bonds = has_words(plain_label.replace("discount notes", "discount"), "and|or|notes")
    return Meaning(
        is_known,
        Instrument.FLOATING if is_floating else None,
        is_indexed=is_known and has_words(plain_label, INDEX_LINKED) and not has_words(plain_label, "non"),
        is_bill=has_words(plain_label, BILL) and not covers_other_bonds,
    )


def may_be_a_mortgage_pool(label: str) -> bool:
    """Whether a type is one that a pool of mortgages would have."""
    return has_only_words(words(label), SECURITISED, _MORTGAGE_POOL, STATE, OF_ANY_BOND)


def names_a_bill(name: str) -> bool:
    """Whether a name is that of a bill, a strip or other paper with no coupon."""
    pattern = r"t ?bills?|(treasury|tsy|government|govt) bills?|bubills?|strips?|zero coupon|commercial paper"
    return has_words(words(name), pattern)
