"""The guard against taking a real or an inflation curve for a nominal one."""

import re

from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.errors import InputError
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words

_NOT_NOMINAL = re.compile(
    r"\b(real (spot|zero|par|forward|yields?|rates?|curve|interest|discount)|inflation|break ?evens?|tips|"
    r"index linked|realzins\w*)\b"
)


def refuse_unless_nominal(table: Table, options: CurveTable, description: str) -> None:
    """Raises an `InputError` if a curve's description speaks of real rates or inflation, and the spec is silent on it.

    Discounting amounts of money at such a rate gives a plausible figure that means nothing.
    """
    mention = _NOT_NOMINAL.search(words(description))
    if mention and "nominal" not in words(description) and options.nominal is None:
        raise InputError(
            f'{table.sheet.label}: it speaks of "{mention[0]}", so it seems not to be a nominal curve, which is what '
            "discounts amounts of money. Use the nominal curve. If all the amounts are in real terms, and this is a "
            "real curve, or if it is nominal after all, say so.\n"
            + table.source.at.cure_by_adding("nominal: false", "nominal: true")
        )
