"""The placeholder {date}, which lets one spec serve for any valuation date."""

import re

from alm_cli.errors import InputError
from alm_cli.spec.fields import read_date
from alm_cli.spec.nodes import Node, replace_texts

_PLACEHOLDER = re.compile(r"\{(?:valuation_)?date(?::([^{}]*))?\}")


def fill_in_date(text: str, date: object, place: str) -> str:
    """The text with the valuation date in place of `{date}`, or in a format in place of `{date:%Y%m%d}`."""
    if not _PLACEHOLDER.search(text):
        return text
    try:
        day = read_date(date)
    except ValueError:
        raise InputError(
            f"{place}: {text} needs a date. Give --valuation-date YYYY-MM-DD, or valuation_date."
        ) from None
    return _PLACEHOLDER.sub(lambda placeholder: day.strftime(placeholder[1] or "%Y-%m-%d"), text)


def fill_in_dates(document: Node) -> Node:
    """The spec with its valuation date filled in to every text, except in a table's rows."""
    date_node = document.child("valuation_date")
    date = date_node.value if date_node else None
    return replace_texts(document, lambda node: fill_in_date(node.value, date, node.place), skipped_keys={"rows"})
