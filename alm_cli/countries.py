"""Countries: their codes (ISO 3166), names and currencies, and which belong to the European Economic Area."""

import re
import unicodedata
from datetime import date

# The two-letter code, the three-letter code, the currency, and the names in lower case.
_TABLE = """
AT AUT EUR austria, osterreich, oesterreich
BE BEL EUR belgium, belgique, belgie, belgien
BG BGR EUR bulgaria, bulgarien
CY CYP EUR cyprus, zypern
CZ CZE CZK czechia, czech, tschechien
DE DEU EUR germany, deutschland, allemagne, germania
DK DNK DKK denmark, danmark, danemark
EE EST EUR estonia, estland
ES ESP EUR spain, espana, spanien, espagne, spagna
FI FIN EUR finland, suomi, finnland
FR FRA EUR france, french, francaise, frankreich, francia
GR GRC EUR greece, hellenic, griechenland
HR HRV EUR croatia, kroatien
HU HUN HUF hungary, ungarn
IE IRL EUR ireland, irland
IS ISL ISK iceland
IT ITA EUR italy, italia, italiana, italian, italien, italie
LI LIE CHF liechtenstein
LT LTU EUR lithuania, litauen
LU LUX EUR luxembourg, luxemburg
LV LVA EUR latvia, lettland
MT MLT EUR malta
NL NLD EUR netherlands, nederland, niederlande, holland, pays bas
NO NOR NOK norway, norge, norwegen
PL POL PLN poland, polska, polen
PT PRT EUR portugal, portuguese
RO ROU RON romania, rumanien
SE SWE SEK sweden, sverige, schweden
SI SVN EUR slovenia, slowenien
SK SVK EUR slovakia, slovak, slowakei
GB GBR GBP united kingdom, great britain, united kingdom great britain and northern ireland
AE ARE AED united arab emirates
AR ARG ARS argentina
AU AUS AUD australia
BR BRA BRL brazil
CA CAN CAD canada
CH CHE CHF switzerland, swiss, schweiz, suisse
CL CHL CLP chile
CN CHN CNY china
CO COL COP colombia
EG EGY EGP egypt
HK HKG HKD hong kong
ID IDN IDR indonesia
IL ISR ILS israel
IN IND INR india
JP JPN JPY japan
KR KOR KRW korea, south korea, korea south
MX MEX MXN mexico, united mexican states
MY MYS MYR malaysia
NG NGA NGN nigeria
NZ NZL NZD new zealand
PA PAN PAB panama
PE PER PEN peru
PH PHL PHP philippines
QA QAT QAR qatar
RS SRB RSD serbia
RU RUS RUB russia, russian
SA SAU SAR saudi arabia
SG SGP SGD singapore
TH THA THB thailand
TR TUR TRY turkey, turkiye
TW TWN TWD taiwan
UA UKR UAH ukraine
US USA USD united states, united states america, u s, u s a
UY URY UYU uruguay
ZA ZAF ZAR south africa
"""
_ROWS = [line.split(maxsplit=3) for line in _TABLE.strip().splitlines()]
_CURRENCY_BY_CODE = {code: currency for code, _, currency, _ in _ROWS}
_CODE_BY_NAME = {name: code for code, _, _, names in _ROWS for name in names.split(", ")}
_CODE_BY_OTHER_CODE = {long_code.lower(): code for code, long_code, _, _ in _ROWS} | {"uk": "GB", "el": "GR"}

_EUROPEAN_ECONOMIC_AREA = "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK"
_DAY_OF_LEAVING_THE_AREA = {"GB": date(2021, 1, 1)}
_BEFORE_THE_EURO = {"HR": ("HRK", date(2023, 1, 1)), "BG": ("BGN", date(2026, 1, 1))}
"""A country's former currency, and the day on which the euro replaced it."""
_NOT_COUNTRIES = r"x.|eu|na|q[m-z]|zz"
"""Codes that ISINs and custodians use for markets and for international bodies."""
_FORMS_OF_ADDRESS = (
    r"\b(the|of|federal|people s|republic|republik|republique|repubblica|bundesrepublik|kingdom(?<!united kingdom)|"
    r"grand duchy|commonwealth|confederation|federation|state|government|govt|treasury|international|bonds?|notes?)\b"
)


def _bare_name(text: str) -> str:
    """The text in lower case, without accents, punctuation or words such as "Republic of"."""
    unaccented = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    unpunctuated = " ".join(re.findall(r"[a-z0-9]+", unaccented.lower()))
    words = re.sub(_FORMS_OF_ADDRESS, " ", unpunctuated).split()
    return " ".join(words)


def country_named(text: str) -> str | None:
    """The two-letter code for a code or a name, such as DEU or Federal Republic of Germany. None if it is neither."""
    name = _bare_name(text)
    if name in _CODE_BY_NAME:
        return _CODE_BY_NAME[name]
    if name in _CODE_BY_OTHER_CODE:
        return _CODE_BY_OTHER_CODE[name]
    is_code = re.fullmatch("[a-z]{2}", name) and not re.fullmatch(_NOT_COUNTRIES, name)
    return name.upper() if is_code else None


def state_named(text: str) -> str | None:
    """The code of the state whose name is the text before any coupon or date.

    A code does not count as a name here, since a company may be called by one.
    """
    before_any_digit = re.sub(r"\d.*", "", text)
    return _CODE_BY_NAME.get(_bare_name(before_any_digit))


def currency_of(country: str, day: date | None) -> str | None:
    """A country's own currency on a day, or its latest if there is no day. None if the country is not in our table."""
    if day and country in _BEFORE_THE_EURO:
        former_currency, first_day_of_euro = _BEFORE_THE_EURO[country]
        if day < first_day_of_euro:
            return former_currency
    return _CURRENCY_BY_CODE.get(country)


def is_own_currency(currency: str, country: str, day: date | None) -> bool:
    """Whether a currency is a country's own on a day.

    For a country that is not in our table, this uses the rule that a currency's code starts with its country's.
    """
    domestic_currency = currency_of(country, day)
    if domestic_currency:
        return currency == domestic_currency
    return currency.startswith(country)


def is_member_state(country: str, day: date | None) -> bool:
    """Whether a country belongs to the European Economic Area on a day."""
    if country in _DAY_OF_LEAVING_THE_AREA:
        return day is not None and day < _DAY_OF_LEAVING_THE_AREA[country]
    return country in _EUROPEAN_ECONOMIC_AREA.split()
