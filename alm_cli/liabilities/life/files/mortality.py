"""Mortality tables: the Society of Actuaries' two formats, or any table of age and q."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.errors import InputError, listing, suggest
from alm_cli.liabilities.life.files import society_of_actuaries
from alm_cli.liabilities.life.files.ages import AGE, Ages, read_ages
from alm_cli.liabilities.life.files.central_rates import MortalityMeasure
from alm_cli.liabilities.life.files.death_rates import read_probabilities, read_survivors
from alm_cli.liabilities.life.files.mortality_words import (
    age_basis_in,
    class_words,
    sex_in,
    smoking_in,
    smoking_in_titles,
    without_cross_references,
)
from alm_cli.liabilities.life.mortality import (
    OLDEST_AGE,
    MortalityTable,
    by_attained_age_to_issue_age,
)
from alm_cli.loaders.account import is_identifier
from alm_cli.loaders.adding_up import choice_of_rows
from alm_cli.loaders.column import Column
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, quoted, words
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.scenarios.longevity.files import CENTRAL_RATE, FORCE, quantities_in, titles_of

DEATH_RATE = Field("q", r"q ?[xy]|(mortality|death) (rate|probability)|mortality|rate|probability of death")
SURVIVORS = Field("survivors", r"l ?[xy]")
SEX = Field("sex", r"gender|geschlecht|sexe")
CLASS = Field("class", r"(risk|underwriting|mortality) class|smoker( status)?|(mortality )?table")
_OTHER_FUNCTIONS = (
    rf"(.* )?([pmdeatl] ?[xy]|{CENTRAL_RATE}|{FORCE}|μ|survival|deaths|exposures?|life expectancy)( .*)?|p|mu|x \d+"
)
_MORTALITY = Kind(
    "age and q", (AGE, DEATH_RATE, SURVIVORS, SEX, CLASS), f"{_OTHER_FUNCTIONS}|year|period|country", picks_table=True
)
_SELECT_RATE = re.compile(r"q_?[({]?\[x(-\d+)?\](\+\d+)?[)}]?")
_ULTIMATE_RATE = re.compile(r"q_?[({]?x(\+\d+)?[)}]?")
_DURATION = re.compile(r"((duration|dur|year|select|policy year) )?\d\d?|ult(imate)?")


def read_mortality(
    source: Source, select_by: str | None = None, stated: MortalityMeasure | None = None
) -> dict[str, MortalityTable]:
    """A table for each sex or class in the file; under "" if it holds just one that no heading names."""
    if published := society_of_actuaries.read(source, select_by, stated):
        tables = {"": published}
    else:
        tables = _read_any(source, select_by, stated)
    for name, table in tables.items():
        if table.doubt:
            source.reading.warnings.append(
                f"{', '.join(filter(None, [source.label, name]))}: {table.doubt} as mortality. Check the table and "
                "its units."
            )
    bases = {table.age_basis for table in tables.values() if table.age_basis}
    source.reading.note(f"age basis: {listing(bases).replace('_', ' ') or 'not stated'}")
    return tables


def _read_any(source: Source, select_by: str | None, stated: MortalityMeasure | None) -> dict[str, MortalityTable]:
    """The tables in a file of ages and rates, named by the sex or class of their columns or rows."""
    table = open_table(source, _MORTALITY, having(source, AGE))
    age_columns = match(source, table.headings, AGE)
    table.set_aside_notes(age_columns[0])
    table.settle(age_columns)
    groups, all_rows, tables = list(_groups_of_rows(table)), table.rows, {}
    columns = _select_columns(table)
    rates = {} if columns else _rate_columns(table, age_columns, stated)
    for group, table.rows in groups:
        if columns:
            tables[group] = _select_table(table, age_columns[0], columns, select_by, stated)
        for name, (index, field) in rates.items():
            ages = max([age_columns[0], *(age for age in age_columns if age < index)])
            tables[f"{name} {group}".strip()] = _one_table(table, ages, index, field, stated)
    table.rows = all_rows
    tables = _described(table, tables)
    ages_known = np.flatnonzero(~np.isnan([found.ultimate for found in tables.values()]).all(axis=0))
    source.reading.note(
        f"ages {ages_known[0]} to {ages_known[-1]}" + (f", for {listing(tables)}" if any(tables) else "")
    )
    return _chosen(source, tables)


def _described(table: Table, tables: dict[str, MortalityTable]) -> dict[str, MortalityTable]:
    """Adds whose each table is. The titles speak for them all, unless their own names tell them apart."""
    titles = without_cross_references(table.titles)
    title = " ".join(titles)
    _, *names = titles_of(table)
    age_basis = age_basis_in(" ".join([*table.titles, *names, *table.headings]))
    sexes = {name: sex_in(class_words(name)) for name in tables}
    statuses = {name: smoking_in(name) or rates.smoking for name, rates in tables.items()}
    sex_of_all = sex_by_name = status_of_all = status_by_name = None
    if not any(sexes.values()) and sex_in(title, *names):
        sex_of_all = sex_in(title)
        sex_by_name = None if sex_of_all else sex_in(" ".join([title, *names]))
    if len(tables) == 1:
        sex_of_all = sex_of_all or sex_by_name
    if not any(map(smoking_in, tables)):
        status_of_all = smoking_in_titles(titles)
        status_by_name = None if status_of_all else smoking_in(title, *names)
    return {
        name: replace(
            rates,
            sex=sexes[name] or sex_of_all,
            smoking=statuses[name] or status_of_all,
            sex_by_name=sex_by_name,
            smoking_by_name=None if statuses[name] else status_by_name,
            age_basis=age_basis,
        )
        for name, rates in tables.items()
    }


def _chosen(source: Source, tables: dict[str, MortalityTable]) -> dict[str, MortalityTable]:
    """One table stands for every life, unless its name says whose it is."""
    wanted = source.options.table
    if wanted and ("table", "") not in source.consulted:  # Otherwise it was a title, and only that table was read.
        source.consulted.add(("table", ""))
        found = {name: table for name, table in tables.items() if class_words(name) == class_words(wanted)}
        if not found:
            cure = suggest(wanted, tables) if any(tables) else "It holds just one. Remove the key."
            raise InputError(f'{source.at / "table"}: {source.label} has no table "{wanted}". {cure}')
        tables = found
    return {"": next(iter(tables.values()))} if len(tables) == 1 else tables


def _groups_of_rows(table: Table) -> Iterator[tuple[str, Indices]]:
    """Tables that are stacked, with a column that names the sex or class of each."""
    names, rows = np.full(len(table.rows), "", object), table.rows
    for field in SEX, CLASS:
        index = table.find(field)
        if (
            index is None
            or table.cells(index).matching(r"^\d+[.,]\d*[1-9]").any()
            or (table.cells(index).number % 1 > 0).any()
        ):
            continue  # Under the heading Smoker there may be the smokers' rates.
        column = table.column(index, field.name)
        column.refuse_blanks()
        labels, which = column.labels()
        names += np.array([f" {label}" for label in labels], object)[which]
    for name in dict.fromkeys(names):
        yield name.strip(), rows[names == name]


def _rate_columns(
    table: Table, age_columns: list[int], stated: MortalityMeasure | None
) -> dict[str, tuple[int, Field]]:
    """By the sex or class that each is for. Where there are rates, the other functions follow from them."""
    source, headings = table.source, table.headings
    numeric = [i for i in table.unused() if table.is_numeric(i) and not is_identifier(headings[i])]
    others = [i for i in numeric if not re.fullmatch(_MORTALITY.harmless, words(headings[i]))]
    central = [i for i in numeric if "central rates" in quantities_in(headings[i])]
    field, indices = DEATH_RATE, match(source, headings, DEATH_RATE)
    if source.options.columns.keys() & {"q", "survivors"}:
        field = DEATH_RATE if "q" in source.options.columns else SURVIVORS
        indices = [table.require(field)]
        table.settle(numeric)  # The tables that were not chosen.
    elif central and stated == "central_rates":
        table.settle(indices)
        indices = central
    elif indices:
        indices = sorted({*indices, *(index for index in others if sex_in(class_words(headings[index])))})
    elif survivors := match(source, headings, SURVIVORS):
        field, indices = SURVIVORS, survivors
    elif central and not others:
        indices = central
    elif numeric and not others and all(re.fullmatch(_OTHER_FUNCTIONS, words(headings[i])) for i in numeric):
        raise InputError(
            f"{table.place}: no column gives the q, and {listing(quoted(headings[i]) for i in numeric)} is another "
            "function. Add a column q, with each year's probability of death, which is 1 - p; or a column mx, with "
            "the deaths over the exposure."
        )
    else:
        indices = others or [table.require(DEATH_RATE)]
    has_y = any(re.fullmatch(r"[ql] ?y", words(heading)) for heading in headings)
    names = [_column_name(table, index, age_columns, has_y, is_alone=len(indices) == 1) for index in indices]
    if len(set(names)) < len(names):
        table.find(field)
        raise InputError(f"{table.place}: nothing says whose rates each column holds. Head them male and female.")
    return {name: (index, field) for name, index in zip(names, indices, strict=True)}


def _column_name(table: Table, index: int, age_columns: list[int], has_y: bool, is_alone: bool) -> str:
    """Its heading, with any label above or below it. Beside qy, which is the women's, qx is the men's."""
    heading = table.headings[index]
    if has_y and (letter := re.fullmatch(r"[ql] ?([xy])", words(heading))):
        return "male" if letter[1] == "x" else "female"
    own = "" if not class_words(heading) else heading
    above = table.sheet.row(table.header - 1)[: index + 1] if table.header > 0 else []
    label = next(filter(None, reversed(above)), "")
    below = table.column(index, "").hint.removeprefix(heading)
    is_label = len(label.split()) <= 3 and (sex_in(class_words(label)) or len(age_columns) > 1)
    name = " ".join(filter(None, [label if is_label else "", sex_in(below), own]))
    return "" if is_alone and not sex_in(class_words(name)) else name


def _one_table(
    table: Table, age_column: int, index: int, field: Field, stated: MortalityMeasure | None
) -> MortalityTable:
    """Of two tables side by side, one may end before the other."""
    rows = np.flatnonzero(table.cells(age_column).filled | table.cells(index).filled)
    ages = _ages(table, table.column(age_column, "age").take(rows))
    column = table.column(index, field.name).take(rows)
    ultimate = np.full(OLDEST_AGE + 1, np.nan)
    if field is SURVIVORS:
        if stated:
            raise InputError(f"{table.source.at / 'holds'}: {table.place} gives survivors, not rates. Remove the key.")
        ultimate[ages.values] = read_survivors(column, ages.values)
    else:
        ultimate[ages.values] = read_probabilities(table, column, ages.values, stated)
        ages.fill_younger(ultimate)
    return MortalityTable(ultimate, smoking=smoking_in(column.hint))


def _select_columns(table: Table) -> list[int]:
    """Those of a select table, in order, the ultimate rates last."""
    if table.source.options.columns.keys() & {"q", "survivors"}:
        return []
    bare = {index: table.headings[index].replace(" ", "").casefold() for index in table.unused()}
    if select := [index for index, heading in bare.items() if _SELECT_RATE.fullmatch(heading)]:
        ultimate = [index for index, heading in bare.items() if _ULTIMATE_RATE.fullmatch(heading)]
        if len(ultimate) != 1:
            raise InputError(f"{table.place}: the select rates need one column of ultimate rates, headed like qx+2.")
        return select + ultimate
    durations = [index for index in bare if _DURATION.fullmatch(words(table.headings[index]))]
    numbers = [int(number) for index in durations for number in re.findall(r"\d+", bare[index])]
    counts_years = numbers[:1] in ([0], [1]) and (np.diff(numbers) == 1).all()
    is_plain = 0 in numbers or not all(bare[index].isdigit() for index in durations) or len(numbers) > 4
    return durations if len(durations) > 1 and counts_years and is_plain else []


def _select_table(
    table: Table, age_column: int, columns: list[int], select_by: str | None, stated: MortalityMeasure | None
) -> MortalityTable:
    """A row holds q[x], q[x]+1, qx+2 for one age at issue; or q[x], q[x-1]+1, qx for one attained age."""
    last = table.headings[columns[-1]].replace(" ", "").casefold()
    if _ULTIMATE_RATE.fullmatch(last):
        select_by = "issue_age" if "+" in last else "attained_age"
    elif said := re.match(r"(issue|attained) age", words(table.headings[age_column])):
        select_by = select_by or f"{said[1]}_age"
    if select_by is None:
        raise InputError(
            f"{table.place}: this is a select table, and nothing says whether each row is for one age at issue or one "
            f"attained age.\n{table.source.at.add('select_by: issue_age', 'select_by: attained_age')}"
        )
    ages = _ages(table, table.column(age_column, "age")).values
    rates = np.full((OLDEST_AGE + 1, len(columns)), np.nan)
    rates[ages] = np.column_stack(
        [read_probabilities(table, table.column(index, "q"), ages, stated) for index in columns]
    )
    select, ultimate = rates[:, :-1], rates[:, -1]
    table.source.reading.note(f"select rates for {select.shape[1]} years, by {select_by.replace('_', ' ')}")
    if select_by == "attained_age":
        return MortalityTable(ultimate, by_attained_age_to_issue_age(select))
    return MortalityTable(np.append(np.full(select.shape[1], np.nan), ultimate)[: OLDEST_AGE + 1], select)


def _ages(table: Table, column: Column) -> Ages:
    """Whole ages, each once and with none missing."""
    found = read_ages(column)
    ages = found.values
    order = np.argsort(ages, kind="stable")
    steps = np.diff(ages[order], prepend=ages.min() - 1)
    if (steps == 0).any():
        cure = column.add(choice_of_rows(table), "columns: {class: HEADING}")
        raise column.error(
            int(order[np.argmax(steps == 0)]),
            "the age {} is repeated. Choose one table, or say which column names the class of each." + cure,
        )
    column.take(order).refuse(steps > 1, "the ages just before {} are missing. Give a rate for every age.")
    return found
