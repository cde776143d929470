"""Which columns of a mortality table hold its ultimate rates, and for which sex or class each is."""

import re
from typing import NamedTuple

from alm_cli.errors import InputError, listing
from alm_cli.liabilities.life.files.central_rates import MortalityMeasure
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_in, sex_of_class
from alm_cli.loaders.account import is_identifier
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import quoted, words
from alm_cli.scenarios.longevity.files import CENTRAL_RATE, FORCE, quantities_in

DEATH_RATE = Field("q", r"q ?[xy]|(mortality|death) (rate|probability)|mortality|rate|probability of death")
SURVIVORS = Field("survivors", r"l ?[xy]")
_OTHER_FUNCTIONS = (
    rf"(.* )?([pmdeatl] ?[xy]|{CENTRAL_RATE}|{FORCE}|μ|survival|deaths|exposures?|life expectancy)( .*)?|p|mu|x \d+"
)
"""The headings of a life table's other functions, such as p_x, d_x and e_x."""
HARMLESS_HEADINGS = f"{_OTHER_FUNCTIONS}|year|period|country"
_MOST_WORDS_IN_A_LABEL = 3


class RateColumn(NamedTuple):
    """A column that gives one table's rates."""

    position: int
    field: Field
    """What the column holds: `DEATH_RATE` or `SURVIVORS`."""


def spec_names_rate_column(table: Table) -> bool:
    """Whether the spec's `columns` say which column gives the rates or the survivors."""
    return bool(table.source.options.columns.keys() & {"q", "survivors"})


def find_rate_columns(table: Table, age_columns: list[int], holds: MortalityMeasure | None) -> dict[str, RateColumn]:
    """The columns of rates, by the sex or class that each is for."""
    field, positions = _field_and_positions(table, holds)
    has_column_for_y = any(re.fullmatch(r"[ql] ?y", words(heading)) for heading in table.headings)
    names = [
        _class_of_column(
            table,
            position,
            has_column_for_y=has_column_for_y,
            is_side_by_side=len(age_columns) > 1,
            is_only_column=len(positions) == 1,
        )
        for position in positions
    ]
    if len(set(names)) < len(names):
        table.find(field)  # If the headings are rivals for the field, this raises the more helpful error.
        raise InputError(f"{table.place}: nothing says whose rates each column holds. Head them male and female.")
    return {name: RateColumn(position, field) for name, position in zip(names, positions, strict=True)}


def _field_and_positions(table: Table, holds: MortalityMeasure | None) -> tuple[Field, list[int]]:
    """The best source of rates in a table. Where there are rates, the other functions follow from them."""
    source = table.source
    headings = table.headings
    numeric = [
        index for index in table.unused_columns() if table.is_numeric(index) and not is_identifier(headings[index])
    ]
    unexplained = [index for index in numeric if not re.fullmatch(HARMLESS_HEADINGS, words(headings[index]))]
    central_rates = [index for index in numeric if "central rates" in quantities_in(headings[index])]
    death_rates = matching_columns(source, headings, DEATH_RATE)

    if spec_names_rate_column(table):
        field = DEATH_RATE if "q" in source.options.columns else SURVIVORS
        position = table.require(field)
        table.mark_accounted_for(numeric)  # The tables that were not chosen.
        return field, [position]
    if central_rates and holds == "central_rates":
        table.mark_accounted_for(death_rates)
        return DEATH_RATE, central_rates
    if death_rates:
        named_for_a_sex = [index for index in unexplained if sex_of_class(headings[index])]
        return DEATH_RATE, sorted({*death_rates, *named_for_a_sex})

    survivors = matching_columns(source, headings, SURVIVORS)
    if survivors:
        return SURVIVORS, survivors
    if unexplained:
        return DEATH_RATE, unexplained
    if central_rates:
        return DEATH_RATE, central_rates
    if numeric and all(re.fullmatch(_OTHER_FUNCTIONS, words(headings[index])) for index in numeric):
        functions = listing(quoted(headings[index]) for index in numeric)
        raise InputError(
            f"{table.place}: no column gives the q, and {functions} is another "
            "function. Add a column q, with each year's probability of death, which is 1 - p; or a column mx, with "
            "the deaths over the exposure."
        )
    return DEATH_RATE, [table.require(DEATH_RATE)]


def _class_of_column(
    table: Table, position: int, *, has_column_for_y: bool, is_side_by_side: bool, is_only_column: bool
) -> str:
    """The name of a column's sex or class: its heading, with any label above or below it.

    Beside qy, which is the women's, qx is the men's. An only column has no name, unless it is for one sex.
    """
    heading = table.headings[position]
    symbol = re.fullmatch(r"[ql] ?([xy])", words(heading))
    if has_column_for_y and symbol:
        return "male" if symbol[1] == "x" else "female"

    label_above = _label_above(table, position)
    text_below = table.column(position, "").hint.removeprefix(heading)
    is_short = len(label_above.split()) <= _MOST_WORDS_IN_A_LABEL
    label_names_class = is_short and (sex_of_class(label_above) or is_side_by_side)
    parts = [
        label_above if label_names_class else "",
        sex_in(text_below),
        heading if class_words(heading) else "",
    ]
    name = " ".join(part for part in parts if part)
    return "" if is_only_column and not sex_of_class(name) else name


def _label_above(table: Table, position: int) -> str:
    """The nearest text in the row above the headings, over this column or to its left; or ""."""
    if table.header_row <= 0:
        return ""
    labels = [cell for cell in table.sheet.row(table.header_row - 1)[: position + 1] if cell]
    return labels[-1] if labels else ""
