"""The market data that stands beside `curve`: expected inflation and other currencies."""

from collections.abc import Collection, Mapping
from datetime import date

from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError, Problems, listing
from alm_cli.loaders.inputs import Inputs
from alm_cli.loaders.reading import Reading, currencies_in
from alm_cli.scenarios.currencies.keys import CurrencySpec
from alm_cli.scenarios.indices import ABOVE_EXPECTATION, Index, Indices
from alm_cli.scenarios.inflation.keys import ExpectedInflation
from alm_cli.spec.document import At


def build_indices(
    inflation: tuple[ExpectedInflation | None, date | None],
    currencies: tuple[Mapping[str, CurrencySpec], date | None],
    label: str | None,
    curve: Curve | None,
    root: At,
    inputs: Inputs,
) -> Indices:
    """Each section comes with the date at which it stands. `label` is the spec's `currency`, and `curve` its curve."""
    (expected, day), (others, rates_day), problems = inflation, currencies, Problems()
    home = home_currency(label)
    if others and (home is None or home in others):
        complaint = f"{home} is the spec's own currency. Remove it from currencies."
        unnamed = "their rates are prices in the spec's own currency, which it does not name.\n" + root.add(
            "currency: CODE"
        )
        raise InputError(f"{root / 'currencies'}: {complaint if home else unnamed}")
    prices, rates = None, {}
    with problems.collect():
        prices = expected.index(root / "inflation", day, inputs) if expected else None
    for code, currency in others.items():
        assert curve
        with problems.collect():
            rates[code] = currency.index(code, root / "currencies" / code, curve, rates_day, inputs)
    problems.raise_any()
    return Indices(home, prices, rates)


def home_currency(label: str | None) -> str | None:
    """The code in a label such as "EUR m"."""
    text = (label or "").strip()
    return next(iter(currencies_in(text.upper())), text if len(text) == 3 and text.isupper() else None)


def stand_in_indices(has_inflation: bool, currencies: Mapping[str, CurrencySpec], label: str | None) -> Indices:
    """For reading the other sections, and finding their faults, when these cannot be read."""
    rates = {code: Index(code, code, currency.rate) for code, currency in currencies.items()}
    return Indices(home_currency(label), ABOVE_EXPECTATION if has_inflation else None, rates)


def check_currencies(
    label: str | None, others: Collection[str], at: At, readings: list[Reading], warnings: list[str]
) -> None:
    """Amounts in two currencies stop the run. A label or a curve in another may be deliberate, as under a peg."""
    amounts = {code: r for r in readings if r.holds_money for code in r.currencies}
    for code in sorted(amounts.keys() & others):
        raise InputError(
            f"{at}: {amounts[code].key} is in {code} ({amounts[code].currencies[code]}), but is not marked to be "
            f"converted. Add  currency: {code}  to its block or, for holdings,  defaults: {{currency: {code}}}"
        )
    if len(amounts) > 1:
        places = listing(f"{code} in {reading.key} ({reading.currencies[code]})" for code, reading in amounts.items())
        raise InputError(
            f"{at}: the inputs name {places}, and nothing is converted. Put the amounts in one currency, or give "
            "each block its currency, with a rate under currencies."
        )
    named = {code: reading.key for reading in reversed(readings) for code in reading.currencies}
    named |= dict.fromkeys(currencies_in((label or "").upper()), "currency")
    if len(named) > 1:
        places = " but ".join(f"{key} is for {code}" for code, key in named.items())
        warnings.append(f"{at / 'currency'}: {places}, and nothing is converted. Check them.")
