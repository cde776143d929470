"""How the market data that stands beside `curve`, on inflation and other currencies, becomes a market's indices."""

from collections.abc import Mapping
from datetime import date

from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError, Problems
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.currencies.keys import CurrencySpec
from alm_cli.scenarios.index import ABOVE_EXPECTATION, Index
from alm_cli.scenarios.indices import MarketIndices
from alm_cli.scenarios.inflation.keys import ExpectedInflation
from alm_cli.scenarios.keys.home_currency import home_currency
from alm_cli.spec.nodes import KeyPath


def build_indices(
    inflation: tuple[ExpectedInflation | None, date | None],
    currencies: tuple[Mapping[str, CurrencySpec], date | None],
    label: str | None,
    curve: Curve | None,
    root: KeyPath,
    inputs: InputReader,
) -> MarketIndices:
    """The indices that the sections `inflation` and `currencies` describe.

    Each section comes with the date at which it stands. `label` is the spec's `currency`, and `curve` is its curve.
    """
    inflation_spec, inflation_date = inflation
    currency_specs, currencies_date = currencies
    home = home_currency(label)
    if currency_specs and home is None:
        raise InputError(
            f"{root / 'currencies'}: their rates are prices in the spec's own currency, which it does not name.\n"
            + root.cure_by_adding("currency: CODE")
        )
    if home in currency_specs:
        raise InputError(f"{root / 'currencies'}: {home} is the spec's own currency. Remove it from currencies.")

    problems = Problems()
    price_index = None
    if inflation_spec:
        with problems.collect():
            price_index = inflation_spec.index(root / "inflation", inflation_date, inputs)
    exchange_rates = {}
    for code, currency in currency_specs.items():
        assert curve
        with problems.collect():
            exchange_rates[code] = currency.index(code, root / "currencies" / code, curve, currencies_date, inputs)
    problems.raise_any()
    return MarketIndices(home, inflation=price_index, currencies=exchange_rates)


def stand_in_indices(has_inflation: bool, currencies: Mapping[str, CurrencySpec], label: str | None) -> MarketIndices:
    """Placeholders for indices that could not be read, so that the other sections' faults can still be found."""
    price_index = ABOVE_EXPECTATION if has_inflation else None
    exchange_rates = {code: Index(code, exposure=code, today=currency.rate) for code, currency in currencies.items()}
    return MarketIndices(home_currency(label), inflation=price_index, currencies=exchange_rates)
