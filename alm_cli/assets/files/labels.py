"""The words in which custodians say what a holding is. A type is understood only if every word of it is known."""

import re
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from alm_cli.assets.bond_class import Debt
from alm_cli.loaders.headings import words


class Instrument(Enum):
    """The value is what a message calls it."""

    FIXED = "fixed-coupon bond"
    FLOATING = "floating-rate note"
    SWAP = "interest-rate swap"
    INFLATION_SWAP = "inflation swap"
    FORWARD = "currency forward"


DERIVATIVES = (Instrument.SWAP, Instrument.INFLATION_SWAP, Instrument.FORWARD)


@dataclass(frozen=True)
class Meaning:
    """What one label says. It may say nothing of some of these."""

    is_known: bool = True
    instrument: Instrument | None = None
    is_derivative: bool = False
    """Whether it says so, perhaps without saying which."""
    is_indexed: bool = False
    is_bill: bool = False


# Patterns over a label's words, which are in lower case with no accents or punctuation.
_BILL = r"t ?bills?|bills?|strips?|zeros?|zc|zcb|discount|commercial paper|e?cp|bubills?|btf|bot|letras?|nullkupon\w*"
_STATE = (
    r"(central )?gov(ernment|t|ie)?s?|sovereigns?|treasur(y|ies)|tsy|ust|gilts?|central bank|bunds?|oats?|btps?|jgbs?|"
    r"tips|t ?bills?|staats(anleihe|obligatie)n?|bundesanleihen?|(obligations?|emprunts?) d etat|titoli di stato|"
    r"bundesobligation(en)?|bundesschatzanweisung(en)?|(bonos|obligaciones) del estado|olos?|t ?(note|bond)s?"
)
_OWN_NAMES = {
    "gilts?": "GB",
    "tips|ust|u ?s treasur(y|ies)": "US",
    "bunds?|bubills?|bundesobligation(en)?": "DE",
    "oats?": "FR",
    "btps?": "IT",
    "jgbs?": "JP",
}
_OF_A_STATES_BOND = (
    r"bonds?|notes?|debt|securit(y|ies)|paper|issues?|obligations?|fixed|income|interest|rate|coupon|nominal|"
    r"conventional|short|medium|long|term|dated|green|domestic|foreign|overseas|other|global|emerging|markets?|em|"
    r"(non )?(eea|eu|euro(zone|pean)?|oecd)|us|u s|uk|german|french|italian|spanish|dutch|japanese|federal|national|and"
)
"""The other words that a label may have, and still say that the central government owes the bond."""
_BESIDE_THE_STATE = (
    r"agenc\w+|guarant\w+|gtd|sponsored|owned|quasi|semi|sub sovereigns?|regional|state gov\w*|"
    r"local (authorit|gov)\w+|gov\w* (local|development)|municipal\w*|provinc\w+|corp\w*"
)
_SUPRANATIONAL = r"supra(nationals?|s)?|international organi[sz]ations?"
_MULTILATERAL = r"multilaterals?( development banks?)?|mdb"
_COVERED = r"covered|\w*pfandbrief\w*|obligations? foncieres?|cedulas?( hipotecarias?)?"
_SECURITISED = (
    r"abs|abcp|[rc]?mbs|c[dlm]os?|securiti[sz]\w+|(asset|mortgage) backed|collaterali[sz]ed( \w+ obligations?)?"
)
_FLOATING = r"frns?|flt|float(ers?|ing)?|variable"
_LINKED = r"(index|inflation) ?(linked|indexed|protected)|linkers?|tips|ilbs?"
_OF_ANY_BOND = (
    r"renta fija|issuer|miscellaneous|offentliche[rn]?|senior (non )?preferred|(non )?preferred senior|"
    r"bonds?|notes?|notesbonds|debts?|debentures?|obligations?|obbligazion[ei]|renten?|bonos?|"
    r"(unternehmens|industrie|banken?|kommunal|lander|nachrang|festzins|euro)?anleihen?|(bedrijfs)?obligaties?|"
    r"(inhaber|namens|bank)?schuldverschreibung(en)?|schuldschein\w*|festverzinslich\w*|wertpapiere?|securit(y|ies)|paper|instruments?|"
    r"investments?|issues?|e?mtns?|eurobonds?|yankee|placements?|loans?|deposits?|certificates?|cd|ncd|cash|"
    r"equivalents?|money|market|fi|fix|fxd|fixed|rate|coupon|income|interest|bearing|conventional|nominal|straight|"
    r"bullet|plain|vanilla|step|up|down|amorti[sz]ing|sinking( fund)?|callable|put+able|noncallable|"
    r"short|medium|long|term|time|dated|senior|sr|sub|subordinated|junior|secured|unsecured|"
    r"tier 2|t2|grade|high|yield|ig|hy|listed|unlisted|quoted|unquoted|144a|"
    r"green|social|sustainable|sustainability|domestic|foreign|overseas|global|international|emerging|markets|em|"
    r"euro|european|eur|us|u s|usd|uk|gbp|sterling|corp|corporates?|corporation|company|credits?|financials?|banks?|"
    r"industrials?|utilit(y|ies)|insurance|infrastructure|agenc(y|ies)|related|guaranteed|quasi|semi|non|public|private|"
    r"sector|states?|federal|regional|local|authorit(y|ies)|municipals?|munis?|provincial|ssa|taxable|tax|exempt|"
    r"go|general|revenue|afs|htm|fvoci|fvtpl|held|to|maturity|available|for|sale|trading|amorti[sz]ed|cost|"
    r"and|or|of|other|\d+"
)
_NOT_ONE_BOND = (
    r"\b(bank|term|senior|secured|mortgage) loans?\b|\bcredit linked\b|\bshort\b(?! (term|dated))|"
    r"^((interest )?rates?|other|certificates?|[\d ]+)$"
)
"""Each word of these may be known, but together they do not say that a row is a bond with fixed payments."""
_POOL = r"mortgages?|pools?|pass ?throughs?"

_SIDES = r"rec(eiver?)?|rcv|pay(er)?|fix(ed)?|float(ing)?|buy|bought|purchase|sell|sold|sale|long|short"
_OF_ANY_DERIVATIVE = r"derivatives?|derivate?|otc|cleared|hedges?|hedging|contracts?|and|or|of"
_DERIVATIVE_WORDS = {
    Instrument.INFLATION_SWAP: (
        r"(?=.*\b(swaps?|rec(eiver?)?|rcv|pay(er)?)\b).*\b(inflation|rpi|cpi|hicp)\b|.*\bzci?is\b",
        r"swaps?|inflation|linked|rpi|cpi|hicp|zci?is|zc|zero|coupon|rate",
    ),
    Instrument.FORWARD: (
        r"(?=.*\b(fx|currency|exchange|buy|bought|purchase|sell|sold|sale)\b).*\b(forwards?|fwd)\b|devisentermin\w*",
        r"forwards?|fwd|fx|currency|foreign|exchange|outright|devisentermin\w*",
    ),
    Instrument.SWAP: (
        r".*\b(swaps?|irs|ois|zinsswaps?|rec(eiver?)?|pay(er)?)\b",
        r"swaps?|irs|ois|zinsswaps?|interest|rate|overnight|index(ed)?|forward|start(ing)?|plain|vanilla|"
        r"eur|usd|gbp|sonia|sofr|estr|euribor",
    ),
}
"""For each derivative: what marks it, and the other words that its label may have."""
_UNVALUED = (
    r"swaptions?|cdx|itraxx|trs|ccs|ccirs|xccy|(cross currency|currency|fx|basis|credit default|total return|equity|"
    r"variance|asset|year on year|yoy) swaps?|year on year|yoy|fra \d+ ?x ?\d+|forward rate agreements?|"
    r"(interest rate|inflation|rpi|cpi|lpi) (caps?|floors?|collars?)|(call|put|fx|currency|equity|bond) options?|"
    r"(bund|bobl|schatz|gilt|bond|note|treasury|index) futures?|(bond|gilt) forwards?"
)
_UNVALUED_TYPES = r"fras?|ndfs?|cfds?|caps?|floors?|collars?|options?|forwards?|warrants?"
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


def has(pattern: str, plain: str) -> bool:
    """Whether some whole words of a label match."""
    return bool(re.search(rf"\b({pattern})\b", plain))


def _has_only(plain: str, *patterns: str) -> bool:
    left = plain
    for pattern in patterns:
        left = re.sub(rf"\b({pattern})\b", " ", left)
    return not left.strip()


@lru_cache(maxsize=4096)
def meaning_of_type(label: str) -> Meaning:
    plain = words(label)
    for instrument, (mark, others) in _DERIVATIVE_WORDS.items():
        if re.match(mark, plain):
            is_known = _has_only(plain, others, _SIDES, _OF_ANY_DERIVATIVE) and not has(_UNVALUED, plain)
            is_bare_side = _has_only(plain, _SIDES)
            return Meaning(is_known, instrument if is_known and not is_bare_side else None, is_derivative=True)
    if re.fullmatch(_UNVALUED_TYPES, plain):
        return Meaning(is_known=False, is_derivative=True)
    if has("derivatives?|derivate?", plain) and not has("cash", plain):
        return Meaning(_has_only(plain, _OF_ANY_DERIVATIVE, "interest|rate|fx|currency|financial"), is_derivative=True)
    vocabulary = _LINKED, _BILL, _STATE, _SUPRANATIONAL, _MULTILATERAL, _COVERED, "securiti[sz]ations?", _FLOATING
    is_known = _has_only(plain, *vocabulary, _OF_ANY_BOND, _OF_A_STATES_BOND) and not re.search(_NOT_ONE_BOND, plain)
    floats = is_known and has(_FLOATING, plain) and not has("fix|fixed|fxd|non", plain)
    return Meaning(
        is_known,
        Instrument.FLOATING if floats else None,
        is_indexed=is_known and has(_LINKED, plain) and not has("non", plain),
        is_bill=has(_BILL, plain) and not has("and|or|notes", plain.replace("discount notes", "discount")),
    )


def is_pool(label: str) -> bool:
    """Whether a type is one that a pool of mortgages would have."""
    return _has_only(words(label), _SECURITISED, _POOL, _STATE, _OF_ANY_BOND)


def side_of(label: str, instrument: Instrument) -> int:
    """1 if a label says that the fund receives a swap's fixed rate, receives inflation, or buys a currency.

    It is -1 for the other side, and 0 if the label does not say. A bare "receiver" is not enough for an inflation swap.
    """
    plain = words(label)
    if instrument is Instrument.FORWARD:
        return has("b|buy|bought|purchase|long", plain) - has("s|sell|sold|sale|short", plain)
    of_fixed = _side_of_leg("fix(ed)?( rate)?", plain)
    if instrument is Instrument.INFLATION_SWAP:
        return _side_of_leg("inflation|rpi|cpi|hicp", plain) or -of_fixed
    bare = has("r|rec(eiver?)?|rcv", plain) - has("p|pay(er)?", plain)
    return of_fixed or -_side_of_leg("float(ing)?( rate)?", plain) or bare


def _side_of_leg(leg: str, plain: str) -> int:
    receives = has(f"(rec(eive)?|rcv) ({leg})|({leg}) receiver", plain)
    pays = has(f"pay ({leg})|({leg}) payer", plain)
    return receives - pays


def is_a_floating_leg(label: str) -> bool:
    """Whether a label of a swap speaks of its floating side, and not of its fixed one."""
    plain = words(label)
    return has(r"float(ing)?|flt|variable|(inflation|index) leg", plain) and not has(r"fix(ed)?|fxd", plain)


def is_our_swap_type(label: str) -> bool:
    return bool(re.fullmatch("(inflation )?(receiver|payer)", words(label)))


def names_an_unvalued_derivative(name: str) -> bool:
    return has(_UNVALUED, words(name))


def derivative_named(name: str) -> Instrument | None:
    """The derivative that a name speaks of, where that is not a plain swap."""
    plain = words(name)
    special = Instrument.INFLATION_SWAP, Instrument.FORWARD
    return next((instrument for instrument in special if re.match(_DERIVATIVE_WORDS[instrument][0], plain)), None)


def names_a_derivative(name: str) -> bool:
    """Whether a name is surely a derivative's. "Cash and/or Derivatives" and a company called CDS are not."""
    plain = words(name)
    is_excused = has(f"cash|{_COMPANY}", plain) and not has("swaps?|irs|ois|fix(ed)?|fx", plain)
    return has(_DERIVATIVE_NAMES, plain) and not is_excused


def may_name_a_derivative(name: str) -> bool:
    """Words such as Forward and Future are in companies' names too."""
    plain = words(name)
    return has(f"{_PERHAPS_DERIVATIVE}|derivatives?", plain) and not has(_COMPANY, plain)


def names_a_bill(name: str) -> bool:
    return has(
        r"t ?bills?|(treasury|tsy|government|govt) bills?|bubills?|strips?|zero coupon|commercial paper", words(name)
    )


def debt_of_type(label: str) -> Debt | None:
    """The class of debt that a type or a sector says, if it says any."""
    plain = words(label)
    for pattern, debt in (
        (_COVERED, Debt.COVERED),
        (_SECURITISED, Debt.SECURITISATION),
        (_MULTILATERAL, Debt.MULTILATERAL),
        (_SUPRANATIONAL, Debt.SUPRANATIONAL),
    ):
        if has(pattern, plain) and not has(f"(non|not|ex) ({pattern})", plain):
            return debt
    is_the_states = speaks_of_a_state(label) and _has_only(plain, _LINKED, _STATE, _BILL, _FLOATING, _OF_A_STATES_BOND)
    return Debt.STATE if is_the_states else None


def speaks_of_a_state(label: str) -> bool:
    return has(_STATE, words(label))


def debt_of_name(name: str) -> Debt | None:
    """The class of debt that a name makes plain."""
    plain = words(name)
    if has(r"covered bonds?|\w*pfandbrief\w*|obligations? foncieres?|cedulas?", plain):
        return Debt.COVERED
    return (
        Debt.SECURITISATION if has(r"[rc]?mbs|c[dl]o|abcp|securiti[sz]ation|(asset|mortgage) backed", plain) else None
    )


def is_not_the_states(label: str) -> bool:
    """Whether a label says that a bond is a company's, or only related to the state."""
    plain = words(label)
    is_mixed = speaks_of_a_state(label) and bool(re.search(r"(?i)[&/]|\b(and|or)\b", label))
    return has(f"{_BESIDE_THE_STATE}|(non|ex) ({_STATE})", plain) and not is_mixed


def may_be_the_states(label: str) -> bool:
    """Whether a type leaves it open. "Government related" is a heading over agencies and sovereigns alike."""
    plain = words(label)
    return (speaks_of_a_state(label) and not has("related", plain)) or bool(re.fullmatch("bills?", plain))


def country_of_type(label: str) -> str | None:
    """The state whose bonds alone have this name."""
    return next((country for pattern, country in _OWN_NAMES.items() if has(pattern, words(label))), None)


def plain_type_for(label: str) -> str:
    """A type that is known to mean a plain bond, and keeps what this label says of the class of debt."""
    types = {Debt.SECURITISATION: "securitisation", Debt.COVERED: "covered bond", Debt.STATE: "government"}
    return types.get(debt_of_type(label) or Debt.ORDINARY, "bond")
