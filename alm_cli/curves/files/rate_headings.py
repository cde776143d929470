"""The headings under which a table of rates gives its terms, dates and quotes."""

from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.quotes import QuoteKind
from alm_cli.loaders.headings import Field

TERM = Field(
    "term",
    r"t|time|tenor|maturity|(term|time|years) to maturity|maturity date|years?|months?|days?|(rest)?laufzeit|jahre?",
)
DATE = Field(
    "date",
    r"(curve|valuation|observation|business|close of business|trade|price|quote) date|as of( date)?|time period|"
    r"datum|stichtag",
)
HEADINGS_BY_KIND: dict[QuoteKind, str] = {
    "discount": r"discount( factors?)?|dfs?|diskontfaktor",
    "zero": r"(zero( coupon)?|spot)( (rates?|yields?))?",
    "forward": r"(forward|fwd)( rates?)?",
    "par": r"par( (rates?|yields?))?",
    "swap": r"swap( rates?)?",
}
ANY_RATE = r"((interest|risk free|discount) )?(rates?|yields?)|value|quote|rfr|zins(satz)?|rendite|taux"
"""Headings that name a rate without saying which kind it is."""
_ANY_COMPOUNDING = r"((annual|continuous|semi ?annual)\w* )?"


def quote_fields(options: CurveTable) -> list[Field]:
    """The fields whose column could hold the quotes, likeliest first."""
    if options.quotes:
        patterns = [HEADINGS_BY_KIND[options.quotes], ANY_RATE]
    else:
        any_kind = "|".join(HEADINGS_BY_KIND.values())
        patterns = [HEADINGS_BY_KIND["zero"], any_kind, ANY_RATE]
    fields = [Field("rate", f"{_ANY_COMPOUNDING}({pattern})") for pattern in patterns]
    if "discount_factor" in options.columns or options.quotes == "discount":
        return [Field("discount_factor", HEADINGS_BY_KIND["discount"]), *fields]
    return fields
