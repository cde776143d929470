"""The words in which custodians describe bonds.

Each pattern is matched against a label's plain words, which are in lower case with no accents or punctuation.
"""

import re

BILL = r"t ?bills?|bills?|strips?|zeros?|zc|zcb|discount|commercial paper|e?cp|bubills?|btf|bot|letras?|nullkupon\w*"
STATE = (
    r"(central )?gov(ernment|t|ie)?s?|sovereigns?|treasur(y|ies)|tsy|ust|gilts?|central bank|bunds?|oats?|btps?|jgbs?|"
    r"tips|t ?bills?|staats(anleihe|obligatie)n?|bundesanleihen?|(obligations?|emprunts?) d etat|titoli di stato|"
    r"bundesobligation(en)?|bundesschatzanweisung(en)?|(bonos|obligaciones) del estado|olos?|t ?(note|bond)s?"
)
OF_A_STATES_BOND = (
    r"bonds?|notes?|debt|securit(y|ies)|paper|issues?|obligations?|fixed|income|interest|rate|coupon|nominal|"
    r"conventional|short|medium|long|term|dated|green|domestic|foreign|overseas|other|global|emerging|markets?|em|"
    r"(non )?(eea|eu|euro(zone|pean)?|oecd)|us|u s|uk|german|french|italian|spanish|dutch|japanese|federal|national|and"
)
"""The other words that a label may have, and still say that the central government owes the bond."""
SUPRANATIONAL = r"supra(nationals?|s)?|international organi[sz]ations?"
MULTILATERAL = r"multilaterals?( development banks?)?|mdb"
COVERED = r"covered|\w*pfandbrief\w*|obligations? foncieres?|cedulas?( hipotecarias?)?"
SECURITISED = (
    r"abs|abcp|[rc]?mbs|c[dlm]os?|securiti[sz]\w+|(asset|mortgage) backed|collaterali[sz]ed( \w+ obligations?)?"
)
FLOATING = r"frns?|flt|float(ers?|ing)?|variable"
INDEX_LINKED = r"(index|inflation) ?(linked|indexed|protected)|linkers?|tips|ilbs?"
OF_ANY_BOND = (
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
"""The words that may be in the type of any bond, and do not change what it pays."""


def has_words(plain_label: str, pattern: str) -> bool:
    """Whether some whole words of a label match a pattern."""
    return bool(re.search(rf"\b({pattern})\b", plain_label))


def has_only_words(plain_label: str, *patterns: str) -> bool:
    """Whether nothing is left of a label once the words that match each pattern have been taken out in turn."""
    remainder = plain_label
    for pattern in patterns:
        remainder = re.sub(rf"\b({pattern})\b", " ", remainder)
    return not remainder.strip()
