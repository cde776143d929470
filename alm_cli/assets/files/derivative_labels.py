"""What a type or a name says of a derivative: whether the row is one, which it is, and which side is held."""

import re
from typing import NamedTuple

from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.vocabulary import has_words
from alm_cli.loaders.text import words


class DerivativeWords(NamedTuple):
    """The patterns for one derivative's label."""

    mark: str
    """The pattern that marks a label as this derivative's."""
    other_words: str
    """The other words that its label may have."""


DERIVATIVE_WORDS = {
    Instrument.INFLATION_SWAP: DerivativeWords(
        r"(?=.*\b(swaps?|rec(eiver?)?|rcv|pay(er)?)\b).*\b(inflation|rpi|cpi|hicp)\b|.*\bzci?is\b",
        r"swaps?|inflation|linked|rpi|cpi|hicp|zci?is|zc|zero|coupon|rate",
    ),
    Instrument.FORWARD: DerivativeWords(
        r"(?=.*\b(fx|currency|exchange|buy|bought|purchase|sell|sold|sale)\b).*\b(forwards?|fwd)\b|devisentermin\w*",
        r"forwards?|fwd|fx|currency|foreign|exchange|outright|devisentermin\w*",
    ),
    Instrument.SWAP: DerivativeWords(
        r".*\b(swaps?|irs|ois|zinsswaps?|rec(eiver?)?|pay(er)?)\b",
        r"swaps?|irs|ois|zinsswaps?|interest|rate|overnight|index(ed)?|forward|start(ing)?|plain|vanilla|"
        r"eur|usd|gbp|sonia|sofr|estr|euribor",
    ),
}
"""The derivatives that can be valued, in the order in which their marks are tried."""
SIDES = r"rec(eiver?)?|rcv|pay(er)?|fix(ed)?|float(ing)?|buy|bought|purchase|sell|sold|sale|long|short"
OF_ANY_DERIVATIVE = r"derivatives?|derivate?|otc|cleared|hedges?|hedging|contracts?|and|or|of"
UNSUPPORTED = (
    r"swaptions?|cdx|itraxx|trs|ccs|ccirs|xccy|(cross currency|currency|fx|basis|credit default|total return|equity|"
    r"variance|asset|year on year|yoy) swaps?|year on year|yoy|fra \d+ ?x ?\d+|forward rate agreements?|"
    r"(interest rate|inflation|rpi|cpi|lpi) (caps?|floors?|collars?)|(call|put|fx|currency|equity|bond) options?|"
    r"(bund|bobl|schatz|gilt|bond|note|treasury|index) futures?|(bond|gilt) forwards?"
)
"""The derivatives that cannot be valued."""
UNSUPPORTED_TYPES = r"fras?|ndfs?|cfds?|caps?|floors?|collars?|options?|forwards?|warrants?"
"""Words that are sure to mean a derivative only as the whole of a type."""
_DERIVATIVE_NAMES = (
    r"swaps?|swp|rec(eive)? .* pay|pay .* rec(eive)?|"
    r"zinsswaps?|irs|ois|cds|zci?is|derivatives?|(fx|currency|exchange) (forwards?|fwd)|devisentermin\w*|"
    r"(rec(eive)?|rcv|pay) (fix(ed)?|float(ing)?|inflation)|(reverse )?repos?"
)
_PERHAPS_DERIVATIVE = r"forwards?|fwd|futures?|fut|options?|caps?|floors?|collars?|warrants?|receiver|payer|hedge"
_COMPANY = (
    r"corp\w*|inc|plc|ltd|limited|llc|lp|s ?a|ag|n ?v|b ?v|spa|gmbh|co|group|holdings?|trust|bank|fund\w+|financ\w+"
)


def marked_derivative(plain_label: str) -> Instrument | None:
    """The first derivative whose mark a label has."""
    for instrument, patterns in DERIVATIVE_WORDS.items():
        if re.match(patterns.mark, plain_label):
            return instrument
    return None


def side_of(label: str, instrument: Instrument) -> int:
    """1 if a label says that the fund receives a swap's fixed rate, receives inflation, or buys a currency.

    It is -1 for the other side, and 0 if the label does not say. A bare "receiver" is not enough for an inflation swap.
    """
    plain = words(label)
    if instrument is Instrument.FORWARD:
        return _side(plain, long="b|buy|bought|purchase|long", short="s|sell|sold|sale|short")
    fixed_side = _side_of_leg(plain, "fix(ed)?( rate)?")
    if instrument is Instrument.INFLATION_SWAP:
        return _side_of_leg(plain, "inflation|rpi|cpi|hicp") or -fixed_side
    floating_side = _side_of_leg(plain, "float(ing)?( rate)?")
    bare_side = _side(plain, long="r|rec(eiver?)?|rcv", short="p|pay(er)?")
    return fixed_side or -floating_side or bare_side


def _side_of_leg(plain_label: str, leg: str) -> int:
    return _side(plain_label, long=f"(rec(eive)?|rcv) ({leg})|({leg}) receiver", short=f"pay ({leg})|({leg}) payer")


def _side(plain_label: str, long: str, short: str) -> int:
    """1 if a label has only the words of the long side, -1 if only those of the short side, and otherwise 0."""
    is_long = has_words(plain_label, long)
    is_short = has_words(plain_label, short)
    if is_long == is_short:
        return 0
    return 1 if is_long else -1


def is_a_floating_leg(label: str) -> bool:
    """Whether a label of a swap speaks of its floating side, and not of its fixed one."""
    plain = words(label)
    speaks_of_floating = has_words(plain, r"float(ing)?|flt|variable|(inflation|index) leg")
    return speaks_of_floating and not has_words(plain, r"fix(ed)?|fxd")


def is_documented_swap_type(label: str) -> bool:
    """Whether a label is one of the manual's own types of swap, which always stand for both legs."""
    return bool(re.fullmatch("(inflation )?(receiver|payer)", words(label)))


def names_an_unsupported_derivative(name: str) -> bool:
    """Whether a name is that of a derivative that cannot be valued, such as a swaption."""
    return has_words(words(name), UNSUPPORTED)


def derivative_named(name: str) -> Instrument | None:
    """The derivative that a name speaks of, where that is not a plain swap."""
    instrument = marked_derivative(words(name))
    return None if instrument is Instrument.SWAP else instrument


def names_a_derivative(name: str) -> bool:
    """Whether a name is surely a derivative's. "Cash and/or Derivatives" and a company called CDS are not."""
    plain = words(name)
    is_excused = has_words(plain, f"cash|{_COMPANY}") and not has_words(plain, "swaps?|irs|ois|fix(ed)?|fx")
    return has_words(plain, _DERIVATIVE_NAMES) and not is_excused


def may_name_a_derivative(name: str) -> bool:
    """Whether a name could be a derivative's. Words such as Forward and Future are in companies' names too."""
    plain = words(name)
    return has_words(plain, f"{_PERHAPS_DERIVATIVE}|derivatives?") and not has_words(plain, _COMPANY)
