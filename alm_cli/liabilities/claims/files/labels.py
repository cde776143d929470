"""The wordings of origins and developments: prefixes such as "AY", and the phrases of published accounts."""

import re
from dataclasses import replace

from alm_cli.loaders.column import OPEN_END, Column
from alm_cli.loaders.text import words
from alm_cli.loaders.times import is_time

_PREFIX = r"(?i)^(dev(elopment)?|lag|dy|ay|uwy?)[ _.]*(?=\d+\W*$)"
_END_OF_ORIGIN = r"(at )?(the )?end of (the )?((accident|underwriting|origin|policy|loss|claim|reporting|first) )?year"
_NUMBER_WORDS = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen "
    "eighteen nineteen twenty"
)
_NUMBERS_BY_WORD = {word: number for number, word in enumerate(_NUMBER_WORDS.split(), 1)}
WITHOUT_DIGITS = r"^\D+$"
"""A pattern for a label that has no digit, and so can be neither an origin nor a development."""


def is_development_label(heading: str) -> bool:
    """Whether a heading could name a development, as "Dev 2", "24 months", "10+" and "One year later" do."""
    without_its_prefix = re.sub(_PREFIX, "", heading)
    bare_label = re.sub(f"(?i){OPEN_END}", "", without_its_prefix)
    return is_time(bare_label) or years_after_origin(heading) is not None


def without_prefix(column: Column) -> Column:
    """The column with "Dev 1" as 1, and "AY2024" as 2024, if its first label has such a prefix."""
    if not re.match(_PREFIX, column.cells[0]):
        return column
    bare_labels = {label: re.sub(_PREFIX, "", label) for label in column.cells.distinct()[0]}
    return replace(column, cells=column.cells.with_replacements(bare_labels))


def with_ages_in_months(column: Column) -> Column:
    """The column with "At end of accident year" as 12 months, "One year later" as 24, and so on."""
    if not column.cells.matching(r"(?i)end of").any():
        return column
    years_by_label = {label: years_after_origin(label) for label in column.cells.distinct()[0]}
    if 0 not in years_by_label.values():
        return column
    ages = {label: f"{12 * (years + 1)} months" for label, years in years_by_label.items() if years is not None}
    return replace(column, cells=column.cells.with_replacements(ages))


def years_after_origin(label: str) -> int | None:
    """The years since the origin ended, if the label is worded as in published accounts."""
    text = words(label)
    if re.fullmatch(_END_OF_ORIGIN, text):
        return 0
    years_later = re.fullmatch(r"(\w+) years? later", text)
    if not years_later:
        return None
    number = years_later[1]
    return int(number) if number.isdecimal() else _NUMBERS_BY_WORD.get(number)


def refuse_words(labels: Column, complaint: str) -> None:
    """Stops at rows whose labels have no digit, and says how to leave them out."""
    is_word = labels.cells.matching(WITHOUT_DIGITS)
    if is_word.any():
        labels.refuse(is_word, complaint + labels.cure_by_adding(labels.exclude_setting(is_word)))
