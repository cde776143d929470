"""Parts of specs with inflation and currencies, which several tests share."""

from tests.support import flat, payments

INFLATION = {"volatility": 0.01, "mean_reversion": 0.2}
USD = {"currency": "EUR", "currencies": {"USD": {"rate": 0.9, "curve": flat(0.045)}}}


def indexed(amounts, **keys):
    return [payments(amounts)[0] | {"indexation": "inflation"} | keys]
