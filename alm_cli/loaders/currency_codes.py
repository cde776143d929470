"""The codes and signs by which a table may name a currency."""

import re

CURRENCY_CODES = (
    "AED|ARS|AUD|BGN|BMD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EUR|GBP|HKD|HRK|HUF|IDR|ILS|INR|ISK|JPY|KRW|MXN|MYR|NGN|"
    "NOK|NZD|PHP|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|USD|ZAR"
)
"""A regular expression for the codes that are recognised."""
_CURRENCY = re.compile(rf"(?<![A-Za-z])[kmT]?({CURRENCY_CODES})(?:m|k|bn)?(?![A-Za-z])|(€|£|US\$)")
_CODE_BY_OTHER_NAME = {"€": "EUR", "£": "GBP", "US$": "USD", "RMB": "CNY"}


def currencies_in(text: str) -> list[str]:
    """The codes of the currencies that a heading or label names. $ and ¥ could each be several, so they name none."""
    return [_CODE_BY_OTHER_NAME.get(code or symbol, code) for code, symbol in _CURRENCY.findall(text)]
