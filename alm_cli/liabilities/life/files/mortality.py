"""Files of mortality tables: the Society of Actuaries' two formats, or any table of age and q."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.errors import InputError, listing, suggest
from alm_cli.liabilities.life.files.ages import AGE
from alm_cli.liabilities.life.files.central_rates import MortalityMeasure
from alm_cli.liabilities.life.files.death_rates import (
    read_consecutive_ages,
    read_probabilities,
    read_rates_from_survivors,
)
from alm_cli.liabilities.life.files.mortality_words import (
    age_basis_in,
    class_words,
    sex_in,
    sex_of_class,
    without_cross_references,
)
from alm_cli.liabilities.life.files.rate_columns import (
    DEATH_RATE,
    HARMLESS_HEADINGS,
    SURVIVORS,
    RateColumn,
    find_rate_columns,
)
from alm_cli.liabilities.life.files.select_tables import find_select_columns, read_select_table
from alm_cli.liabilities.life.files.smoking_words import smoking_in, smoking_in_titles
from alm_cli.liabilities.life.files.society_tables import read_society_table
from alm_cli.liabilities.life.mortality_table import OLDEST_AGE, MortalityTable
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.scenarios.longevity.files import titles_of

_SEX = Field("sex", r"gender|geschlecht|sexe")
_CLASS = Field("class", r"(risk|underwriting|mortality) class|smoker( status)?|(mortality )?table")
_MORTALITY = TableKind("age and q", (AGE, DEATH_RATE, SURVIVORS, _SEX, _CLASS), HARMLESS_HEADINGS, picks_table=True)


def read_mortality(
    source: Source, select_by: str | None = None, holds: MortalityMeasure | None = None
) -> dict[str, MortalityTable]:
    """The file's table for each sex or class. It is under "" if the file holds just one."""
    society_table = read_society_table(source, select_by, holds)
    tables = {"": society_table} if society_table else _read_tables_by_age(source, select_by, holds)

    for name, table in tables.items():
        if table.why_not_credible:
            place = ", ".join(part for part in (source.label, name) if part)
            source.reading.warnings.append(
                f"{place}: {table.why_not_credible} as mortality. Check the table and its units."
            )
    age_bases = {table.age_basis for table in tables.values() if table.age_basis}
    source.reading.note(f"age basis: {listing(age_bases).replace('_', ' ') or 'not stated'}")
    return tables


def _read_tables_by_age(
    source: Source, select_by: str | None, holds: MortalityMeasure | None
) -> dict[str, MortalityTable]:
    """The tables in a file of ages and rates, named by the sex or class of their columns or rows."""
    table = open_table(source, _MORTALITY, row_naming(source, AGE))
    age_columns = matching_columns(source, table.headings, AGE)
    table.set_aside_notes(age_columns[0])
    table.mark_accounted_for(age_columns)
    stacked_tables = list(_stacked_tables(table))
    all_rows = table.rows
    select_columns = find_select_columns(table)
    rate_columns = {} if select_columns else find_rate_columns(table, age_columns, holds)

    tables = {}
    for class_of_rows, rows in stacked_tables:
        table.rows = rows
        if select_columns:
            tables[class_of_rows] = read_select_table(table, age_columns[0], select_columns, select_by, holds)
        for class_of_column, rate_column in rate_columns.items():
            ages_to_the_left = [index for index in age_columns if index < rate_column.position]
            age_column = max([age_columns[0], *ages_to_the_left])
            name = f"{class_of_column} {class_of_rows}".strip()
            tables[name] = _read_ultimate_table(table, age_column, rate_column, holds)
    table.rows = all_rows

    tables = _with_descriptions(table, tables)
    lacks_rate = np.isnan([mortality.ultimate for mortality in tables.values()])
    tabled_ages = np.flatnonzero(~lacks_rate.all(axis=0))
    classes = f", for {listing(tables)}" if any(tables) else ""
    source.reading.note(f"ages {tabled_ages[0]} to {tabled_ages[-1]}{classes}")
    return _tables_asked_for(source, tables)


def _stacked_tables(table: Table) -> Iterator[tuple[str, Indices]]:
    """Yields the name and rows of each table, where a column names the sex or class of each row. Else there is one."""
    rows = table.rows
    names = np.full(len(rows), "", object)
    for field in _SEX, _CLASS:
        index = table.find(field)
        if index is None or _has_fractions(table.cells(index)):
            continue  # Under the heading Smoker there may be the smokers' rates.
        column = table.column(index, field.name)
        column.refuse_blanks()
        labels, label_of_row = column.labels()
        names += np.array([f" {label}" for label in labels], object)[label_of_row]
    for name in dict.fromkeys(names):
        yield name.strip(), rows[names == name]


def _has_fractions(cells: Cells) -> bool:
    return bool(cells.matching(r"^\d+[.,]\d*[1-9]").any() or (cells.number % 1 > 0).any())


def _read_ultimate_table(
    table: Table, age_column: int, rate_column: RateColumn, holds: MortalityMeasure | None
) -> MortalityTable:
    """The table in one column of rates or survivors. Of two tables side by side, one may end before the other."""
    rows = np.flatnonzero(table.cells(age_column).is_filled | table.cells(rate_column.position).is_filled)
    ages = read_consecutive_ages(table, table.column(age_column, "age").take(rows))
    column = table.column(rate_column.position, rate_column.field.name).take(rows)

    ultimate = np.full(OLDEST_AGE + 1, np.nan)
    if rate_column.field is SURVIVORS:
        if holds:
            raise InputError(f"{table.source.at / 'holds'}: {table.place} gives survivors, not rates. Remove the key.")
        ultimate[ages.values] = read_rates_from_survivors(column, ages.values)
    else:
        ultimate[ages.values] = read_probabilities(table, column, ages.values, holds)
        ages.fill_younger(ultimate)
    return MortalityTable(ultimate, smoking=smoking_in(column.hint))


def _with_descriptions(table: Table, tables: dict[str, MortalityTable]) -> dict[str, MortalityTable]:
    """Adds whose lives each table is for, and its age basis.

    The titles speak for all the tables, unless the tables' own names tell them apart.
    """
    title_lines = without_cross_references(table.titles)
    title = " ".join(title_lines)
    _, *file_names = titles_of(table)
    age_basis = age_basis_in(" ".join([*table.titles, *file_names, *table.headings]))

    sex_of_all = None
    sex_by_name = None
    if not any(sex_of_class(name) for name in tables) and sex_in(title, *file_names):
        sex_of_all = sex_in(title)
        sex_by_name = None if sex_of_all else sex_in(" ".join([title, *file_names]))
    if len(tables) == 1:
        sex_of_all = sex_of_all or sex_by_name

    smoking_of_all = None
    smoking_by_name = None
    if not any(smoking_in(name) for name in tables):
        smoking_of_all = smoking_in_titles(title_lines)
        smoking_by_name = None if smoking_of_all else smoking_in(title, *file_names)

    described = {}
    for name, mortality in tables.items():
        smoking_of_column = smoking_in(name) or mortality.smoking
        described[name] = replace(
            mortality,
            sex=sex_of_class(name) or sex_of_all,
            smoking=smoking_of_column or smoking_of_all,
            sex_by_name=sex_by_name,
            smoking_by_name=None if smoking_of_column else smoking_by_name,
            age_basis=age_basis,
        )
    return described


def _tables_asked_for(source: Source, tables: dict[str, MortalityTable]) -> dict[str, MortalityTable]:
    """The tables that the spec's key `table` picks, or else all of them. A single one is put under ""."""
    wanted = source.options.table
    was_a_title = ("table", "") in source.applied_options  # Then only the table with that title was read.
    if wanted and not was_a_title:
        source.applied_options.add(("table", ""))
        matching = {name: table for name, table in tables.items() if class_words(name) == class_words(wanted)}
        if not matching:
            cure = suggest(wanted, tables) if any(tables) else "It holds just one. Remove the key."
            raise InputError(f'{source.at / "table"}: {source.label} has no table "{wanted}". {cure}')
        tables = matching
    if len(tables) == 1:
        (only_table,) = tables.values()
        return {"": only_table}
    return tables
