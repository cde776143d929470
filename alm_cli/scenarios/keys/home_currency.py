"""The currency in which a spec reports, and the check that its inputs are in that currency."""

from collections.abc import Collection

from alm_cli.errors import InputError, listing
from alm_cli.loaders.currency_codes import currencies_in
from alm_cli.loaders.reading import Reading
from alm_cli.spec.nodes import KeyPath


def home_currency(label: str | None) -> str | None:
    """The currency code in a label such as "EUR m". Three capitals on their own count even if they are not known."""
    text = (label or "").strip()
    known_codes = list(currencies_in(text.upper()))
    if known_codes:
        return known_codes[0]
    return text if len(text) == 3 and text.isupper() else None


def check_currencies(
    label: str | None, others: Collection[str], at: KeyPath, readings: list[Reading], warnings: list[str]
) -> None:
    """Checks the currencies that the tables name. `label` is the spec's `currency`, and `others` are the foreign ones.

    Unconverted amounts in a second currency stop the run. A label or a curve in another currency only gets a warning,
    since it may be deliberate, as under a peg.
    """
    _refuse_unconverted_amounts(others, at, readings)

    key_by_code = {code: reading.key for reading in reversed(readings) for code in reading.currencies}
    key_by_code |= dict.fromkeys(currencies_in((label or "").upper()), "currency")
    if len(key_by_code) > 1:
        places = " but ".join(f"{key} is for {code}" for code, key in key_by_code.items())
        warnings.append(f"{at / 'currency'}: {places}, and nothing is converted. Check them.")


def _refuse_unconverted_amounts(foreign_codes: Collection[str], at: KeyPath, readings: list[Reading]) -> None:
    """Raises InputError if a table's amounts are in a foreign currency, or if amounts are in two currencies."""
    reading_by_code = {code: reading for reading in readings if reading.holds_money for code in reading.currencies}
    unconverted_codes = reading_by_code.keys() & foreign_codes
    if unconverted_codes:
        code = min(unconverted_codes)
        reading = reading_by_code[code]
        raise InputError(
            f"{at}: {reading.key} is in {code} ({reading.currencies[code]}), but is not marked to be "
            f"converted. Add  currency: {code}  to its block or, for holdings,  defaults: {{currency: {code}}}"
        )
    if len(reading_by_code) > 1:
        places = listing(
            f"{code} in {reading.key} ({reading.currencies[code]})" for code, reading in reading_by_code.items()
        )
        raise InputError(
            f"{at}: the inputs name {places}, and nothing is converted. Put the amounts in one currency, or give "
            "each block its currency, with a rate under currencies."
        )
