"""Scales of mortality improvement: by age, or by age and year."""

import re
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.mortality import AGE
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_in
from alm_cli.liabilities.life.files.society_of_actuaries import scale_cells
from alm_cli.liabilities.life.mortality import OLDEST_AGE
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.units import read_rates

_YEAR, _RATE, _SEX = (
    Field("year", "calendar year"),
    Field("improvement", r"(improvement )?rate"),
    Field("sex", "gender"),
)
_SCALE = Kind("age, and a rate or years across the columns", (AGE, _YEAR, _RATE, _SEX))


class Scale(NamedTuple):
    rates: Matrix
    """By age from 0, and by year; NaN at ages that it lacks."""
    first_year: int | None
    """None if it is the same in every year."""


def read_scales(source: Source) -> dict[str | None, Scale]:
    """By sex; under None if it serves both."""
    if published := scale_cells(source):
        name, cells = published
        try:
            numbers = np.array([[age, year or 0, rate.replace(",", ".")] for _, age, year, rate in cells], float)
        except ValueError:
            raise InputError(f'{source.label}: "{name}" has a cell that is not a number. Download it again.') from None
        source.reading.note(f"the Society of Actuaries' {name}")
        return {sex_in(name): _scale(source.label, *numbers.T)}
    table = open_table(source, _SCALE, having(source, AGE))
    table.set_aside_notes(table.require(AGE))
    ages, year, sex = table.required(AGE), table.optional(_YEAR), table.optional(_SEX)
    ages.refuse_blanks()
    labels, which = sex.cells.distinct() if sex else ([""], np.zeros(len(ages), np.intp))
    numbers = read_numbers(ages.without_open_end(), small=True).values
    found: dict[str | None, list[Matrix]] = {}
    unread = [index for index in table.unused() if table.is_numeric(index)]
    for index in unread if unread and table.find(_RATE) is None else [table.require(_RATE)]:
        column, heading = table.column(index, _RATE.name), table.headings[index]
        column.refuse_blanks()
        across = re.fullmatch(r"(\d{4})(\.0)?\+?", heading.strip())
        years = read_numbers(year).values if year else np.full(len(ages), float(across[1]) if across else 0.0)
        given = np.array([numbers, years, read_rates(column)])
        for number, label in enumerate(labels):
            found.setdefault(sex_in(class_words(label or heading)), []).append(given[:, which == number])
    return {name: _scale(table.sheet.label, *np.hstack(parts)) for name, parts in found.items()}


def _scale(label: str, ages: Vector, years: Vector, rates: Vector) -> Scale:
    """A scale that has fallen to nothing by its last age stays so."""
    if not ((ages % 1 == 0) & (ages >= 0) & (ages <= OLDEST_AGE) & (years % 1 == 0)).all() or np.ptp(years) > 400:
        raise InputError(f"{label}: its ages and years must be whole, with ages from 0 to {OLDEST_AGE}. Correct them.")
    if not (abs(rates) < 0.2).all():
        raise InputError(
            f"{label}: {rates[np.argmax(abs(rates))]:g} is no yearly improvement. Give rates, not factors."
        )
    table = np.full((OLDEST_AGE + 1, int(np.ptp(years)) + 1), np.nan)
    table[ages.astype(np.intp), (years - years.min()).astype(np.intp)] = rates
    inside = table[int(ages.min()) : int(ages.max()) + 1]
    if np.isnan(inside).any() or inside.size != len(rates):
        raise InputError(f"{label}: it needs one rate for each age and year between its first and last. Correct it.")
    if not inside[-1].any():
        table[int(ages.max()) :] = 0
    return Scale(table, int(years.min()) or None)
